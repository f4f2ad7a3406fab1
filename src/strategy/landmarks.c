#include "strategy/landmarks.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/functions.h"

enum {
    FAR_STARTS = 3,
    MAX_ORDER = 16,
    MAX_ROOTS = 48,
    NEWTON_STEPS = 60,
    MAX_MISSES = 4,
    STARTS = 12,
    BEARINGS = 32,
    DESCENT_STEPS = 80,
    MARKS_PER_DESCENT = 4
};

/* Of a function that is no quotient of polynomials, only so many zeros are sought. */
enum { NEAREST_ROOTS = 6 };

static const double FULL_TURN = 6.283185307179586;

/* Newton's method, on a function that is divided by the zeros found so far. */
typedef struct {
    nsd_expr function, derivative;
    bool is_slope; /* its zeros are saddles, which need only the accuracy of their heights */
    nsd_spot roots[MAX_ROOTS];
    int count;
    /* It is also multiplied by these powers of the distances from its poles, lest the search run off to
     * infinity. */
    const nsd_spot *poles;
    int orders[NSD_MAX_SINGULAR], pole_count;
} root_search;

static root_search search_for(nsd_expr function, bool is_slope)
{
    return (root_search){
        .function = function, .derivative = nsd_derivative(function, 0), .is_slope = is_slope};
}

/* NaN where nothing is left of the function but a constant. */
static double complex newton_step(const root_search *s, nsd_spot z, double complex value)
{
    const double complex own = nsd_value_at(s->derivative, z) / value;
    double complex rate = own;
    double size = cabs(own);
    for (int k = 0; k < s->count + s->pole_count; k++) {
        const int pole = k - s->count;
        const double complex term = pole < 0 ? -1 / nsd_spot_between(s->roots[k], z)
                                             : s->orders[pole] / nsd_spot_between(s->poles[pole], z);
        rate += term;
        size += cabs(term);
    }
    return cabs(rate) > 1e-11 * size ? -1 / rate : NAN;
}

/* Takes the step if it scales the function by about 1 - gain, so that the search keeps to the nearest zeros.
 */
static bool try_step(const root_search *s, nsd_spot *z, double complex *value, double complex step,
                     double gain)
{
    const nsd_spot next = nsd_spot_moved(*z, step);
    const double complex found = nsd_value_at(s->function, next);
    double complex factor = found / *value;
    for (int k = 0; k < s->count; k++)
        factor *= nsd_spot_between(s->roots[k], *z) / nsd_spot_between(s->roots[k], next);
    for (int k = 0; k < s->pole_count; k++)
        for (int j = 0; j < s->orders[k]; j++)
            factor *= nsd_spot_between(s->poles[k], next) / nsd_spot_between(s->poles[k], *z);
    if (!(cabs(factor - (1 - gain)) < 0.7 * gain + 1e-14))
        return false;
    *z = next;
    *value = found;
    return true;
}

static bool converge(const root_search *s, nsd_spot *z)
{
    double complex value = nsd_value_at(s->function, *z);
    double complex before = 0;
    double reach = 1;
    for (int round = 0; round < NEWTON_STEPS && value != 0; round++) {
        const double complex step = newton_step(s, *z, value);
        const double size = cabs(nsd_spot_roughly(*z));
        if (!nsd_has_value(step) || size > 1e30)
            return false;
        if (cabs(step) < 1e-27 * (size + 1e-9) || (s->is_slope && cabs(step * value) < 1e-16)) {
            *z = nsd_spot_moved(*z, step);
            return true;
        }
        /* Towards a multiple zero, or a cluster, the steps form a geometric row. */
        const double complex ratio = step / before;
        before = step;
        if (fabs(cimag(ratio)) < 0.02 && creal(ratio) > 0.4 && creal(ratio) < 0.98 &&
            try_step(s, z, &value, step * rint(1 / (1 - creal(ratio))), 1))
            continue;
        double gain = fmin(1, reach / cabs(step));
        for (int halvings = 0; !try_step(s, z, &value, step * gain, gain); gain /= 2)
            if (++halvings > 12)
                return false;
        reach = 8 * gain * cabs(step);
    }
    return value == 0;
}

static bool is_near_root(const root_search *s, nsd_spot z, double fraction)
{
    for (int k = 0; k < s->count; k++)
        if (cabs(nsd_spot_between(s->roots[k], z)) <= fraction * cabs(nsd_spot_roughly(z)))
            return true;
    return false;
}

static bool add_root(root_search *s, nsd_spot start)
{
    if (s->count == MAX_ROOTS || is_near_root(s, start, 1e-6) || !converge(s, &start) ||
        is_near_root(s, start, 1e-12))
        return false;
    s->roots[s->count++] = start;
    return true;
}

/* The zeros of a function that is real on an axis come in pairs. */
static void add_mirror_images(root_search *s, nsd_spot root)
{
    const nsd_spot images[] = {{pair_neg(root.re), root.im}, {root.re, pair_neg(root.im)}};
    const double residual = cabs(nsd_value_at(s->function, root));
    for (int k = 0; k < 2; k++)
        if (cabs(nsd_value_at(s->function, images[k])) <= 16 * residual)
            (void)add_root(s, images[k]);
}

static void note_poles(root_search *s, const nsd_landscape *land)
{
    s->poles = land->singular;
    s->pole_count = land->singular_count;
    for (int k = 0; k < s->pole_count; k++) {
        const double complex offset = (0.8e-20 + 0.6e-20 * I) * (1 + cabs(nsd_spot_roughly(s->poles[k])));
        const double order = log2(cabs(nsd_value_at(s->function, nsd_spot_moved(s->poles[k], offset)) /
                                       nsd_value_at(s->function, nsd_spot_moved(s->poles[k], 2 * offset))));
        s->orders[k] = (int)fmin(MAX_ORDER, fmax(0, ceil(order - 0.1)));
    }
}

static bool has_functions(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool found = false;
    for (int k = 0; k < parts.count; k++)
        found |= parts.items[k]->function != NULL && !nsd_is_constant(parts.items[k]);
    nsd_list_clear(&parts);
    return found;
}

/* The starts lie on a spiral about the origin. A branch point may capture all that are near. */
static void find_roots(root_search *s, nsd_spot origin)
{
    const bool algebraic = !has_functions(s->function);
    const int most = FLINT_MIN(MAX_ROOTS, algebraic ? MAX_ROOTS : s->count + NEAREST_ROOTS);
    for (int k = 0, misses = 0; misses < MAX_MISSES && s->count < most; k++) {
        const double complex offset = 0.6 * pow(1.25, k % STARTS) * cexp(I * (1.2 + 2.4 * k));
        misses = add_root(s, nsd_spot_moved(origin, offset)) ? 0 : misses + 1;
        if (misses == 0)
            add_mirror_images(s, s->roots[s->count - 1]);
    }
    for (int k = 1; k <= FAR_STARTS && algebraic && s->pole_count > 0; k++)
        (void)add_root(s, nsd_spot_moved(origin, pow(1e6, k) * (1 + 0.3 * I)));
}

/* To the nearest singular point but those at `z` itself. */
static double gap_about(const nsd_landscape *land, nsd_spot z, bool *known)
{
    double gap = INFINITY;
    *known = false;
    for (int k = 0; k < land->singular_count; k++) {
        const double distance = cabs(nsd_spot_between(z, land->singular[k]));
        *known |= distance < 1e-20 * (1 + cabs(nsd_spot_roughly(z)));
        gap = distance < 1e-20 * (1 + cabs(nsd_spot_roughly(z))) ? gap : fmin(gap, distance);
    }
    return gap;
}

/* Appends what vanishes at the singular points. */
static void list_divisors(nsd_list *divisors, nsd_expr e)
{
    nsd_list_critical(divisors, e);
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    for (int k = 0; k < parts.count; k++) {
        nsd_expr part = parts.items[k];
        if (part->function == NULL || part->function->critical == NULL || nsd_is_constant(part) ||
            part->function->critical(nsd_argument(part)) != NULL)
            continue;
        nsd_list_push(divisors, part->function->cut != NULL ? part->function->cut(nsd_argument(part))
                                                            : nsd_power(part, nsd_whole(-1)));
    }
    nsd_list_clear(&parts);
}

/* Of (z - s) F' / F beside s, which is the order of a zero there. */
static bool is_regular(double complex order)
{
    return creal(order) > -1e-3 && cabs(order) < MAX_ORDER && fabs(cimag(order)) < 1e-3;
}

static bool is_false_pole(const nsd_landscape *land, nsd_spot z)
{
    const double complex offset = (0.8e-20 + 0.6e-20 * I) * (1 + cabs(nsd_spot_roughly(z)));
    return land->cuts.count == 0 && is_regular(nsd_value_at(land->slope, nsd_spot_moved(z, offset)) * offset);
}

static void find_singular_points(nsd_landscape *land, nsd_spot origin)
{
    nsd_list divisors = {0};
    list_divisors(&divisors, nsd_mul(nsd_exp(land->exponent), land->rest));
    for (int j = 0; j < divisors.count && land->singular_count < NSD_MAX_SINGULAR; j++) {
        root_search s = search_for(divisors.items[j], false);
        find_roots(&s, origin);
        for (int k = 0; k < s.count && land->singular_count < NSD_MAX_SINGULAR; k++) {
            bool known = false;
            (void)gap_about(land, s.roots[k], &known);
            if (!known && !is_false_pole(land, s.roots[k]))
                land->singular[land->singular_count++] = s.roots[k];
        }
    }
    nsd_list_clear(&divisors);
}

static double complex uphill_at(const nsd_landscape *land, nsd_spot z)
{
    const double complex slope = nsd_value_at(land->slope, z);
    return conj(slope) / cabs(slope);
}

/* The offset at which a line that comes down the slope must stop: about a wavelength above the point. */
static double complex offset_above(const nsd_landscape *land, nsd_spot singular)
{
    bool known = false;
    double radius = fmin(1, gap_about(land, singular, &known) / 4);
    double complex up = uphill_at(land, nsd_spot_moved(singular, radius * (0.8 + 0.6 * I)));
    for (int k = 0; k < 100; k++) {
        const double complex slope = nsd_value_at(land->slope, nsd_spot_moved(singular, radius * up));
        if (!(creal(slope * up) * radius > 1))
            break;
        up = conj(slope) / cabs(slope);
        radius /= cabs(slope) * radius > 1e3 ? 16 : 2;
    }
    return radius * up;
}

static void add_pass(nsd_landmarks *marks, nsd_landscape *land, nsd_spot z, nsd_pair ceiling)
{
    if (marks->count == NSD_MAX_LANDMARKS / 2 || !(nsd_rise(nsd_height_at(land, z), ceiling) > 0))
        return;
    for (int k = 0; k < marks->count; k++)
        if (cabs(nsd_spot_between(z, marks->sites[k].at)) < marks->sites[k].width / 8)
            return;
    const double width = nsd_width_at(land, z);
    z = nsd_spot_rounded(z, width);
    marks->sites[marks->count++] = (nsd_site){z, nsd_height_at(land, z), width};
    land->extent = fmax(land->extent, cabs(nsd_spot_roughly(z)));
}

static void add_low_site(nsd_landmarks *marks, const nsd_landscape *land, nsd_spot z, double step)
{
    z = nsd_spot_rounded(z, step);
    if (marks->count < NSD_MAX_LANDMARKS)
        marks->sites[marks->count++] = (nsd_site){z, nsd_height_at(land, z), step / 4};
}

/* Follows the steepest descent, and leaves a landmark where it has turned, and where it ends. */
static void descend(nsd_landmarks *marks, const nsd_landscape *land, nsd_spot z, double step)
{
    double complex down = -uphill_at(land, z);
    double complex marked = down;
    int left = MARKS_PER_DESCENT;
    for (int k = 0; k < DESCENT_STEPS && nsd_has_value(down); k++) {
        const nsd_spot next = nsd_spot_moved(z, step * down);
        const double complex slope = nsd_slope_at(land, next, 1);
        const double complex onward = -conj(slope) / cabs(slope);
        const double turn = cabs(onward - down);
        if (!(turn < 0.3)) {
            step /= 3;
            continue;
        }
        z = next;
        down = onward;
        if (cabs(nsd_spot_roughly(z)) > 2 * land->extent || cabs(slope) * step > 1e28)
            break;
        if (cabs(down - marked) > 0.35) {
            if (--left == 0)
                break;
            add_low_site(marks, land, z, step);
            marked = down;
        }
        step *= turn < 0.15 ? 2 : 1;
    }
    add_low_site(marks, land, z, step);
}

/* One descent for each valley that a circle about the site shows. */
static void descend_all_ways(nsd_landmarks *marks, const nsd_landscape *land, nsd_site from)
{
    nsd_spot rim[BEARINGS];
    nsd_pair heights[BEARINGS];
    for (int k = 0; k < BEARINGS; k++) {
        rim[k] = nsd_spot_moved(from.at, 2 * from.width * cexp(I * FULL_TURN * (k + 0.3) / BEARINGS));
        heights[k] = nsd_height_at(land, rim[k]);
    }
    for (int k = 0; k < BEARINGS; k++)
        if (nsd_rise(heights[k], heights[(k + 1) % BEARINGS]) > 0 &&
            nsd_rise(heights[k], heights[(k + BEARINGS - 1) % BEARINGS]) > 0)
            descend(marks, land, rim[k], from.width);
}

void nsd_find_landmarks(nsd_landmarks *marks, nsd_landscape *land, nsd_spot origin, nsd_pair ceiling)
{
    find_singular_points(land, origin);
    root_search saddles = search_for(land->slope, true);
    note_poles(&saddles, land);
    double complex offsets[NSD_MAX_SINGULAR];
    for (int k = 0; k < land->singular_count; k++) {
        offsets[k] = offset_above(land, land->singular[k]);
        if (nsd_has_value(offsets[k]))
            (void)add_root(&saddles, nsd_spot_moved(land->singular[k], offsets[k] * (1 + 0.1 * I)));
    }
    find_roots(&saddles, origin);
    for (int k = 0; k < saddles.count; k++)
        add_pass(marks, land, saddles.roots[k], ceiling);
    const int sources = marks->count;
    for (int k = 0; k < land->singular_count; k++)
        for (int side = 0; side < 3 && nsd_has_value(offsets[k]); side++)
            add_pass(
                marks, land,
                nsd_spot_moved(land->singular[k], offsets[k] * (side == 0 ? 1 : 1 + (3 - 2 * side) * 2 * I)),
                ceiling);
    marks->passes = marks->count;
    for (int k = 0; k < sources; k++)
        descend_all_ways(marks, land, marks->sites[k]);
}
