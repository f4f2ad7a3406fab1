/* Samples along a span: a part of look_template.h. */

static inline nsd_point point_at(const num *z, int lane)
{
    return (nsd_point){z->re[lane], z->im[lane]};
}

static inline nsd_point times(nsd_point a, nsd_point b)
{
    return (nsd_point){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline nsd_point difference_over(nsd_point a, nsd_point b, double divisor)
{
    const double factor = 1 / divisor;
    return (nsd_point){(a.re - b.re) * factor, (a.im - b.im) * factor};
}

/* Of either sign. */
static inline nsd_point root_of(nsd_point a)
{
    const double large = sqrt(0.5 * (fabs(a.re) + sqrt(a.re * a.re + a.im * a.im)));
    const double small = large > 0 ? 0.5 * a.im / large : 0;
    return a.re >= 0 ? (nsd_point){large, small} : (nsd_point){small, large};
}

static inline double clearance_of(nsd_point z)
{
    return sqrt(z.re * z.re + z.im * z.im) + sqrt((1 - z.re) * (1 - z.re) + z.im * z.im);
}

/* Where a zero lies for the variable s of a warp. The modulus and the angle of asinh follow from the
   distances to its branch points. */
static nsd_point unwarped(nsd_point zero, const nsd_warp *warp)
{
    const nsd_point z = {(zero.re - warp->focus) / warp->closeness, zero.im / warp->closeness};
    const double mean = (hypot(z.re, z.im + 1) + hypot(z.re, z.im - 1)) / 2;
    return (nsd_point){(copysign(acosh(fmax(1, mean)), z.re) - warp->from) / warp->reach,
                       asin(fmin(1, z.im / mean)) / warp->reach};
}

/* The nearer zero of the parabola through the smallest sample and its neighbours. Returns it, or one at
 * infinity. */
static nsd_point find_zero(nsd_sight *sight, const num *value, const reals *t, const nsd_warp *warp)
{
    const reals sizes = SIZE_OF(value);
    int least = 0;
    for (int k = 1; k < NUM_LANES; k++)
        least = sizes[k] < sizes[least] ? k : least;
    const double most = greatest(&sizes);
    if (sizes[least] > 0.97 * most)
        return (nsd_point){0, INFINITY};
    const int j = FLINT_MAX(1, FLINT_MIN(least, LAST - 1));
    const nsd_point middle = {value->re[j] / most, value->im[j] / most};
    const nsd_point left =
        difference_over(point_at(value, j), point_at(value, j - 1), most * ((*t)[j] - (*t)[j - 1]));
    const nsd_point right =
        difference_over(point_at(value, j + 1), point_at(value, j), most * ((*t)[j + 1] - (*t)[j]));
    const nsd_point a = difference_over(right, left, (*t)[j + 1] - (*t)[j - 1]);
    const nsd_point b = {left.re + a.re * ((*t)[j] - (*t)[j - 1]), left.im + a.im * ((*t)[j] - (*t)[j - 1])};
    const nsd_point square = times(b, b);
    const nsd_point product = times(a, middle);
    const nsd_point root = root_of((nsd_point){square.re - 4 * product.re, square.im - 4 * product.im});
    const double sign = root.re * b.re + root.im * b.im >= 0 ? 1 : -1;
    const nsd_point divisor = {b.re + sign * root.re, -b.im - sign * root.im};
    const double factor = -2 / (divisor.re * divisor.re + divisor.im * divisor.im);
    const nsd_point step = times(middle, divisor);
    const nsd_point zero = {(*t)[j] + factor * step.re, fabs(factor * step.im)};
    const double clearance = clearance_of(zero);
    if (warp->closeness > 0 && clearance < 1.5 && fabs(zero.re - warp->focus) > zero.im + warp->closeness)
        sight->warped_clearance = fmin(sight->warped_clearance, clearance_of(unwarped(zero, warp)));
    if (clearance < sight->clearance) {
        sight->clearance = clearance;
        sight->zero = zero;
    }
    return zero;
}

static nsd_point see_hazard(nsd_sight *sight, const num *value, const reals *t, nsd_warning warning,
                            const nsd_warp *warp)
{
    const int sign = common_sign(&value->re);
    if ((sign == 0 || (sign < 0 && warning == NSD_CUT_HAZARD)) && all_zero(&value->im))
        sight->singular = true;
    return find_zero(sight, value, t, warp);
}

static void see_slope(nsd_sight *sight, const num *slope, const reals *t)
{
    const int sign = common_sign(&slope->re);
    const reals lowness = -ABSOLUTE(slope->re);
    sight->rises |= sign >= 0;
    sight->falls |= sign <= 0;
    sight->least_slope = fmin(sight->least_slope, -greatest(&lowness));
    if (sign != 0)
        return;
    sight->turning_lines++;
    int j = 0;
    while ((slope->re[j] > 0) == (slope->re[j + 1] > 0))
        j++;
    sight->turn_from = (*t)[j];
    sight->turn_to = (*t)[j + 1];
}

/* By the parabola through each three samples in a row. One that stays far down hides nothing. */
static void see_exponent(nsd_sight *sight, const reals *value, const reals *t)
{
    static const double FAR_DOWN = -300;
    double curvature = 0;
    double steepness = 0;
    double top = -INFINITY;
    bool climbs = false;
    for (int j = 1; j < LAST; j++) {
        const double left = ((*value)[j] - (*value)[j - 1]) / ((*t)[j] - (*t)[j - 1]);
        const double right = ((*value)[j + 1] - (*value)[j]) / ((*t)[j + 1] - (*t)[j]);
        const double bend = (right - left) / ((*t)[j + 1] - (*t)[j - 1]);
        const double slope = left + bend * ((*t)[j] - (*t)[j - 1]);
        const double from = (j > 1 ? (*t)[j - 1] : 0) - (*t)[j];
        const double to = (j < LAST - 1 ? (*t)[j + 1] : 1) - (*t)[j];
        const double start = from * (slope + bend * from);
        const bool peaks = slope + 2 * bend * from > 0 && slope + 2 * bend * to < 0;
        const double rise = peaks ? -slope * slope / (4 * bend) : larger(start, to * (slope + bend * to));
        climbs |= rise > start + 1;
        top = larger(top, (*value)[j] + rise);
        curvature = larger(curvature, fabs(bend));
        steepness = larger(steepness, larger(fabs(left), fabs(right)));
    }
    /* What the parabolas leave out is taken to be a small part of their own variation. */
    if (top + 1e-3 * curvature < FAR_DOWN)
        return;
    sight->curvature = larger(sight->curvature, curvature);
    sight->steepness = larger(sight->steepness, steepness);
    sight->climbs |= climbs;
}

static void see_phase(nsd_sight *sight, const reals *phase, double omega)
{
    reals steps = SPREAD(0);
    for (int j = 0; j < LAST; j++)
        steps[j] = fabs((*phase)[j + 1] - (*phase)[j]);
    const reals sizes = ABSOLUTE(*phase);
    const double range = omega * total(&steps) / COSINES[LAST];
    const double rate = omega * greatest(&steps) / ANGLE_STEP;
    const double angle = omega * greatest(&sizes);
    sight->singular |= !isfinite(range);
    sight->range = range > sight->range ? range : sight->range;
    sight->least_range = range < sight->least_range ? range : sight->least_range;
    sight->rate = rate > sight->rate ? rate : sight->rate;
    sight->angle = angle > sight->angle ? angle : sight->angle;
}

/* All that the integrand's growth off the axis rests on, as one number. */
static void add_exponents(reals *sum, const nsd_scene *scene)
{
    const nsd_lens *lens = scene->lens;
    const num *slots = scene->slots;
    *sum = scene->omega * slots[lens->phase].re;
    for (const nsd_watched *each = lens->watched; each < lens->watched + lens->watched_count; each++)
        if (each->warning >= NSD_EXPONENT)
            *sum += slots[each->slot].re + slots[each->slot].im;
}

/* Lines lie close to the first and the last sample, and one where the spread is `seen`. */
static double find_liveliest(const reals *spread, const reals *t, double seen)
{
    const double most = greatest(spread);
    if (most <= 1 + 1.05 * larger(seen, larger((*spread)[0], (*spread)[LAST])))
        return -1;
    int lane = 0;
    while (lane < LAST && (*spread)[lane] != most)
        lane++;
    return (*t)[lane];
}

static void see_gap(nsd_sight *sight, double *on_line, nsd_point zero, bool moves)
{
    const double outside = larger(0, larger(-zero.re, zero.re - 1));
    if (moves && zero.im + outside < *on_line)
        *on_line = zero.im + outside;
    if (moves && outside == 0 && zero.im < sight->least_gap)
        sight->least_gap = zero.im;
}

/* An exponent is measured against 1, and a hazard against itself. */
static bool stirs(const num *value, nsd_warning warning)
{
    static const double STILL = 1e-3;
    const num change = {value->re - value->re[0], value->im - value->im[0]};
    const reals sizes = SIZE_OF(&change);
    return !(total(&sizes) < STILL * (warning >= NSD_EXPONENT ? 1 : fabs(value->re[0]) + fabs(value->im[0])));
}

static void see_line(nsd_sight *sight, const nsd_scene *scene, int k, const num *t)
{
    const nsd_lens *lens = scene->lens;
    const num *slots = scene->slots;
    const nsd_warp *warp = &scene->box->sides[k].warp;
    double gap = INFINITY;
    num slope;
    if (sight->lines == 0 || (scene->box->stencil->region.phase->variables & ~nsd_bit(k)) != 0)
        see_phase(sight, &slots[lens->phase].re, scene->omega);
    if (lens->sloped >= 0) {
        deflate(&slope, scene, k, t);
        see_slope(sight, &slope, &t->re);
    }
    for (const nsd_watched *each = lens->watched; each < lens->watched + lens->watched_count; each++) {
        if (!is_new(each, k, sight->lines))
            continue;
        if (scene->seeks_rest && !nsd_has(each->powers, k))
            sight->stirs |= stirs(&slots[each->slot], each->warning);
        if (each->warning >= NSD_EXPONENT)
            see_exponent(sight, &slots[each->slot].re, &t->re);
        else if (each->warning == NSD_SLOPE_HAZARD)
            (void)find_zero(sight, &slope, &t->re, warp);
        else
            see_gap(sight, &gap, see_hazard(sight, &slots[each->slot], &t->re, each->warning, warp),
                    lens->sloped >= 0 && nsd_has(each->variables, lens->sloped));
    }
    sight->widest_gap = larger(sight->widest_gap, gap);
}

static void along(nsd_sight *out, const nsd_scene *scene, int k)
{
    *out = (nsd_sight){.least_range = INFINITY,
                       .clearance = INFINITY,
                       .warped_clearance = INFINITY,
                       .least_slope = INFINITY,
                       .least_gap = INFINITY};
    num t = {0.5 + 0.5 * COSINES, SPREAD(0)};
    reals stretch = SPREAD(1);
    reals heights = SPREAD(0);
    reals all = SPREAD(0);
    reals highest = SPREAD(-INFINITY);
    reals lowness = highest;
    if (k >= 0) {
        place_on_span(&t, &stretch, &scene->box->sides[k]);
        set_span(scene, k, &t);
    }
    for (double others = 0; (others = place_lines(scene, k, out->lines)) > 0; out->lines++) {
        run_scene(scene, -1, NULL);
        const reals sizes = SIZE_OF(&((const num *)scene->slots)[scene->lens->amplitude]) * others;
        raise_to(&heights, &sizes);
        all += sizes;
        if (k >= 0)
            see_line(out, scene, k, &t);
        reals exponents;
        add_exponents(&exponents, scene);
        raise_to(&highest, &exponents);
        exponents = -exponents;
        raise_to(&lowness, &exponents);
    }
    highest += lowness;
    out->liveliest = find_liveliest(&highest, &t.re, highest[3]);
    out->liveliest_inside = find_liveliest(&highest, &t.re, 0);
    heights *= stretch;
    out->height = greatest(&heights);
    out->singular |= !isfinite(total(&all));
}
