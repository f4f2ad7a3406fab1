/* Samples on a closed curve: a part of look_template.h. What is holomorphic within the curve is largest on
   it, and a hazard has a zero within it just if it winds about zero. */

/* The sixteen samples' polygon must hold the ellipse. */
static const double POLYGON = 1.0196;

/* An exponent within a hazard may change by this much from one sample to the next. */
static const double FASTEST_WINDING = 2.5;

/* The curve runs along the upper half, and back along the lower one. */
static inline nsd_point on_curve(const num *upper, const num *lower, int j)
{
    j %= 2 * NUM_LANES;
    return j < NUM_LANES ? point_at(upper, j) : point_at(lower, 2 * NUM_LANES - 1 - j);
}

static bool is_clear_of(const num *upper, const num *lower, nsd_warning warning)
{
    const int signs = common_sign(&upper->re) + common_sign(&lower->re);
    if (warning != NSD_INNER_EXPONENT && (signs == 2 || (signs == -2 && warning != NSD_CUT_HAZARD)))
        return true;
    int winding = 0;
    for (int j = 0; j < 2 * NUM_LANES; j++) {
        const nsd_point a = on_curve(upper, lower, j);
        const nsd_point b = on_curve(upper, lower, j + 1);
        if (warning == NSD_INNER_EXPONENT) {
            if (!(fabs(a.re - b.re) + fabs(a.im - b.im) < FASTEST_WINDING))
                return false;
        } else if ((a.im > 0) != (b.im > 0) && !(a.re + (b.re - a.re) * (a.im / (a.im - b.im)) > 0)) {
            if (warning == NSD_CUT_HAZARD)
                return false;
            winding += a.im > 0 ? 1 : -1;
        }
    }
    return winding == 0;
}

typedef struct {
    num points[2]; /* t or q, on the two halves */
    reals stretch, heights, growth, all, lowness, radii;
    num upper[NSD_MAX_WATCHED];
    int variable, leg, line;
    bool clear;
} circuit;

static void see_watched(circuit *c, const nsd_scene *scene, int half)
{
    const nsd_lens *lens = scene->lens;
    for (int j = 0; j < lens->watched_count && c->clear; j++) {
        const nsd_watched *each = &lens->watched[j];
        if (!is_new(each, c->variable, c->line) || each->warning == NSD_EXPONENT)
            continue;
        num value = ((const num *)scene->slots)[each->slot];
        if (each->warning == NSD_SLOPE_HAZARD)
            deflate(&value, scene, c->variable, &c->points[half]);
        if (half == 1)
            c->clear = is_clear_of(&c->upper[j], &value, each->warning);
        else if (lens->mirrored && each->warning != NSD_INNER_EXPONENT)
            c->clear = is_clear_of(&value, &(num){value.re, -value.im}, each->warning);
        else if (lens->mirrored)
            c->clear = is_clear_of(&value, &value, each->warning);
        else
            c->upper[j] = value;
    }
}

static void see_half(circuit *c, const nsd_scene *scene, int half, double others)
{
    const num *slots = scene->slots;
    if (c->leg < 0)
        set_span(scene, c->variable, &c->points[half]);
    run_scene(scene, c->variable, &c->points[half]);
    const reals sizes = SIZE_OF(&slots[scene->lens->amplitude]) * others;
    const reals growth = ABSOLUTE(slots[scene->lens->phase].im);
    raise_to(&c->heights, &sizes);
    raise_to(&c->growth, &growth);
    c->all += sizes + growth;
    if (c->leg >= 0) {
        num q;
        num_mul(&q, &slots[c->variable], &slots[scene->lens->scale[c->leg]], PREC);
        const reals lowness = -(q.re * q.re + q.im * q.im);
        const reals radii = SIZE_OF(&slots[c->variable]);
        raise_to(&c->lowness, &lowness);
        raise_to(&c->radii, &radii);
    }
    see_watched(c, scene, half);
}

static nsd_circuit around(const nsd_scene *scene, int k, double size)
{
    const nsd_region *region = &scene->box->stencil->region;
    circuit c;
    c.variable = k;
    c.clear = true;
    c.heights = c.growth = c.all = c.radii = SPREAD(0);
    c.lowness = SPREAD(-INFINITY);
    c.stretch = SPREAD(1);
    for (c.leg = region->leg_count - 1; c.leg >= 0 && region->legs[c.leg].variable != k;)
        c.leg--;
    c.points[0] = (num){size * COSINES, size * SINES};
    if (c.leg < 0) {
        c.points[0] = (num){0.5 + POLYGON / 2 * sqrt(1 + size * size) * COSINES, POLYGON / 2 * size * SINES};
        place_on_span(&c.points[0], &c.stretch, &scene->box->sides[k]);
    }
    c.points[1] = (num){c.points[0].re, -c.points[0].im};
    double others = 0;
    for (c.line = 0; c.clear && (others = place_lines(scene, k, c.line)) > 0; c.line++)
        for (int half = 0; half < (scene->lens->mirrored ? 1 : 2); half++)
            see_half(&c, scene, half, others);
    nsd_circuit found = {.height = INFINITY, .grown = INFINITY, .radius = greatest(&c.radii)};
    found.clear = c.clear && isfinite(total(&c.all));
    if (!found.clear)
        return found;
    /* The oscillator may be largest on a line where the amplitude happens to vanish. */
    num grown = {scene->omega * c.growth, SPREAD(0)};
    num_exp(&grown, &grown, PREC);
    c.heights *= c.stretch;
    grown.re *= c.heights;
    found.height = greatest(&c.heights);
    found.grown = isfinite(total(&grown.re)) ? greatest(&grown.re) : INFINITY;
    found.least_q = sqrt(-greatest(&c.lowness));
    return found;
}
