/* Samples on a closed curve: a part of look_template.h. What is holomorphic within the curve is largest on
   it, and a hazard has a zero within it just if it winds about zero. */

/* The sixteen samples' polygon must hold the ellipse. */
static const double POLYGON = 1.0196;

/* The angle by which an exponential may turn what holds it, from one sample to the next. */
static const double FASTEST_WINDING = 2.5;

/* In e-folds: a peak that bends more may hide a higher one; and no rule could use a curve that rises more. */
static const double SHARP = 3;
static const double HOPELESS = 700;

/* Gap j of the curve lies between its samples j and j + 1. */
enum { GAPS = 2 * NUM_LANES };

typedef struct {
    const nsd_scene *scene;
    int variable, leg, line;
    double size, others; /* the stretch of the line */
    num points[2];       /* t or q, on the two halves */
    reals stretch, heights, growth, all, lowness, radii;
    num upper[NSD_MAX_WATCHED];
    unsigned gaps[NSD_STEEP + 1];   /* of this line, in which a hazard of each steepness is close */
    double peak_height, peak_grown; /* within such gaps */
    bool clear;
} circuit;

/* The curve runs along the upper half, and back along the lower one. */
static inline nsd_point on_curve(const num *upper, const num *lower, int j)
{
    j %= GAPS;
    return j < NUM_LANES ? point_at(upper, j) : point_at(lower, GAPS - 1 - j);
}

static bool turns_slowly(const num *upper, const num *lower, double winding)
{
    bool slow = true;
    for (int j = 0; j < GAPS && slow; j++) {
        const nsd_point a = on_curve(upper, lower, j);
        const nsd_point b = on_curve(upper, lower, j + 1);
        slow = ((a.re - b.re) * (a.re - b.re) + (a.im - b.im) * (a.im - b.im)) * winding * winding <
               FASTEST_WINDING * FASTEST_WINDING;
    }
    return slow;
}

/* Adds the gaps across which the hazard turns by over 50 degrees. */
static bool is_clear_of(unsigned *gaps, const num *upper, const num *lower, const nsd_watched *hazard)
{
    const int signs = common_sign(&upper->re) + common_sign(&lower->re);
    if (hazard->steepness == NSD_MILD && (signs == 2 || (signs == -2 && hazard->warning != NSD_CUT_HAZARD)))
        return true;
    int winding = 0;
    nsd_point b = on_curve(upper, lower, 0);
    for (int j = 0; j < GAPS; j++) {
        const nsd_point a = b;
        b = on_curve(upper, lower, j + 1);
        *gaps |= 1.2 * (a.re * b.re + a.im * b.im) < fabs(a.re * b.im - a.im * b.re) ? nsd_bit(j) : 0;
        if ((a.im > 0) == (b.im > 0) || a.re + (b.re - a.re) * (a.im / (a.im - b.im)) > 0)
            continue;
        if (hazard->warning == NSD_CUT_HAZARD)
            return false;
        winding += a.im > 0 ? 1 : -1;
    }
    return winding == 0;
}

static void see_watched(circuit *c, int half)
{
    const nsd_lens *lens = c->scene->lens;
    for (int j = 0; j < lens->watched_count && c->clear; j++) {
        const nsd_watched *each = &lens->watched[j];
        const bool is_known = each->steepness == NSD_MILD && !is_new(each, c->variable, c->line);
        if (is_known || !nsd_has(each->variables, c->variable) || each->warning == NSD_EXPONENT)
            continue;
        num lower = ((const num *)c->scene->slots)[each->slot];
        if (each->warning == NSD_SLOPE_HAZARD)
            deflate(&lower, c->scene, c->variable, &c->points[half]);
        if (half == 0)
            c->upper[j] = lower;
        if (half == 0 && !lens->mirrored)
            continue;
        if (half == 0 && each->warning != NSD_INNER_EXPONENT)
            lower.im = -lower.im;
        c->clear = each->warning == NSD_INNER_EXPONENT
                       ? turns_slowly(&c->upper[j], &lower, lens->winding)
                       : is_clear_of(&c->gaps[each->steepness], &c->upper[j], &lower, each);
    }
}

/* Takes points of the unit circle to the curve. */
static void place_on_curve(num *points, reals *stretch, const circuit *c)
{
    *stretch = SPREAD(1);
    if (c->leg >= 0) {
        *points = (num){c->size * points->re, c->size * points->im};
        return;
    }
    *points = (num){0.5 + POLYGON / 2 * sqrt(1 + c->size * c->size) * points->re,
                    POLYGON / 2 * c->size * points->im};
    place_on_span(points, stretch, &c->scene->box->sides[c->variable]);
}

static void run_on_curve(reals *sizes, reals *growth, circuit *c, const num *points)
{
    const num *slots = c->scene->slots;
    if (c->leg < 0)
        set_span(c->scene, c->variable, points);
    run_scene(c->scene, c->variable, points);
    *sizes = SIZE_OF(&slots[c->scene->lens->amplitude]) * c->others;
    *growth = c->scene->omega * ABSOLUTE(slots[c->scene->lens->phase].im);
    c->all += *sizes + *growth;
}

/* Adds the gaps beside each sample that stands out sharply, and so may be on the flank of a higher peak. */
static void see_peaks(circuit *c, const reals *growth, int half)
{
    const nsd_lens *lens = c->scene->lens;
    reals height = *growth;
    for (const nsd_watched *each = lens->watched; each < lens->watched + lens->watched_count; each++)
        if (each->warning >= NSD_EXPONENT && nsd_has(each->variables, c->variable))
            height += ABSOLUTE(((const num *)c->scene->slots)[each->slot].re);
    const double top = greatest(&height);
    for (int j = 0; j < NUM_LANES && top > SHARP && top < HOPELESS; j++) {
        const double bend = 2 * height[j] - height[FLINT_MAX(0, j - 1)] - height[FLINT_MIN(LAST, j + 1)];
        const int gap = half == 0 ? j : GAPS - 1 - j;
        if (bend > SHARP + 0.3 * height[j] && height[j] + bend / 2 > top)
            c->gaps[NSD_STEEP] |= nsd_bit(gap) | nsd_bit((gap + GAPS - 1) % GAPS);
    }
}

static void see_half(circuit *c, int half)
{
    const num *slots = c->scene->slots;
    reals sizes;
    reals growth;
    run_on_curve(&sizes, &growth, c, &c->points[half]);
    raise_to(&c->heights, &sizes);
    raise_to(&c->growth, &growth);
    if (c->leg >= 0) {
        num q;
        num_mul(&q, &slots[c->variable], &slots[c->scene->lens->scale[c->leg]], PREC);
        const reals lowness = -(q.re * q.re + q.im * q.im);
        const reals radii = SIZE_OF(&slots[c->variable]);
        raise_to(&c->lowness, &lowness);
        raise_to(&c->radii, &radii);
    }
    see_watched(c, half);
    see_peaks(c, &growth, half);
}

/* Infinite if it overflows. */
static double greatest_grown(const reals *heights, const reals *growth)
{
    num grown = REAL(*growth);
    num_exp(&grown, &grown, PREC);
    grown.re *= *heights;
    return isfinite(total(&grown.re)) ? greatest(&grown.re) : INFINITY;
}

static void zoom_into(circuit *c, int gap)
{
    const reals angles =
        ANGLE_STEP * ((LAST - gap - 0.5) + ((reals){0, 1, 2, 3, 4, 5, 6, 7} + 0.5) / NUM_LANES);
    num points;
    reals stretch;
    reals sizes;
    reals growth;
    turn_by(&points, &angles, true);
    place_on_curve(&points, &stretch, c);
    run_on_curve(&sizes, &growth, c, &points);
    sizes *= stretch;
    c->peak_height = larger(c->peak_height, greatest(&sizes));
    c->peak_grown = larger(c->peak_grown, greatest_grown(&sizes, &growth));
}

/* The integrand may peak between two samples where a steep hazard is close, or next to a sharp one. */
static void see_line_of_curves(circuit *c)
{
    const bool mirrored = c->scene->lens->mirrored;
    c->gaps[NSD_IN_PHASE] = c->gaps[NSD_STEEP] = 0;
    for (int half = 0; half < (mirrored ? 1 : 2); half++)
        see_half(c, half);
    for (unsigned left = c->clear ? c->gaps[NSD_IN_PHASE] | c->gaps[NSD_STEEP] : 0; left != 0;
         left &= left - 1) {
        const int gap = __builtin_ctz(left);
        const num growth = REAL(c->growth);
        const bool grows = on_curve(&growth, &growth, gap).re + on_curve(&growth, &growth, gap + 1).re > 2;
        if ((grows || nsd_has(c->gaps[NSD_STEEP], gap)) && (!mirrored || gap < NUM_LANES || gap == GAPS - 1))
            zoom_into(c, gap);
    }
}

static nsd_circuit around(const nsd_scene *scene, int k, double size)
{
    const nsd_region *region = &scene->box->stencil->region;
    circuit c;
    c.scene = scene;
    c.variable = k;
    c.size = size;
    c.clear = true;
    c.gaps[NSD_MILD] = 0;
    c.peak_height = c.peak_grown = 0;
    c.heights = c.growth = c.all = c.radii = SPREAD(0);
    c.lowness = SPREAD(-INFINITY);
    for (c.leg = region->leg_count - 1; c.leg >= 0 && region->legs[c.leg].variable != k;)
        c.leg--;
    c.points[0] = (num){COSINES, SINES};
    place_on_curve(&c.points[0], &c.stretch, &c);
    c.points[1] = (num){c.points[0].re, -c.points[0].im};
    for (c.line = 0; c.clear && (c.others = place_lines(scene, k, c.line)) > 0; c.line++)
        see_line_of_curves(&c);
    nsd_circuit found = {
        .no_hazard = c.clear, .height = INFINITY, .grown = INFINITY, .radius = greatest(&c.radii)};
    found.clear = c.clear && isfinite(total(&c.all));
    if (!found.clear)
        return found;
    /* The oscillator may be largest on a line where the amplitude happens to vanish. */
    c.heights *= c.stretch;
    found.height = larger(c.peak_height, greatest(&c.heights));
    found.grown = larger(c.peak_grown, greatest_grown(&c.heights, &c.growth));
    found.least_q = sqrt(-greatest(&c.lowness));
    return found;
}
