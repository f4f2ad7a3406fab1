#include "domain/outline.h"

#include <math.h>
#include <stdlib.h>

#include "expr/constant.h"

/* Work is counted in operations on short rationals. */
enum { WORK_LIMIT = 4000000, SYMBOLIC_WORK = 100, ROUGH_BITS = 64 };

/* Up to so many vertices, a polygon with inputs is left to the exact tests, whose answers can be recorded. */
enum { FEW_VERTICES = 32 };

/* Lemma "rough turn" in docs/proofs-charts.md needs these margins. */
static const double relative_margin = 0x1p-50;
static const double least_error = 0x1p-500;

static nsd_expr coordinate(const nsd_outline *outline, int vertex, int axis)
{
    return outline->numbers[2 * vertex + axis];
}

static void enclose_axis(nsd_outline *outline, int axis)
{
    acb_ptr balls = _acb_vec_init(outline->count);
    mag_t size;
    mag_t largest;
    fmpz_t shift;
    mag_init(size);
    mag_init(largest);
    fmpz_init(shift);
    for (int k = 0; k < outline->count; k++) {
        nsd_constant_ball(balls + k, nsd_sub(coordinate(outline, k, axis), coordinate(outline, 0, axis)),
                          ROUGH_BITS);
        acb_get_mag(size, balls + k);
        mag_max(largest, largest, size);
    }
    if (!mag_is_special(largest))
        fmpz_neg(shift, MAG_EXPREF(largest));
    for (int k = 0; k < outline->count; k++) {
        arb_ptr ball = acb_realref(balls + k);
        arb_mul_2exp_fmpz(ball, ball, shift);
        const double at = mag_is_inf(largest) ? 0 : arf_get_d(arb_midref(ball), ARF_RND_NEAR);
        const double radius = mag_is_inf(largest) ? INFINITY : mag_get_d(arb_radref(ball));
        outline->points[k].at[axis] = at;
        outline->points[k].error[axis] = 2 * radius + relative_margin * fabs(at) + least_error;
    }
    fmpz_clear(shift);
    mag_clear(largest);
    mag_clear(size);
    _acb_vec_clear(balls, outline->count);
}

static bool has_few_moving_vertices(const nsd_outline *outline)
{
    nsd_input_set inputs = 0;
    for (int k = 0; k < 2 * outline->count; k++)
        inputs |= outline->numbers[k]->inputs;
    return inputs != 0 && outline->count <= FEW_VERTICES;
}

bool nsd_outline_init(nsd_outline *outline, const nsd_domain *polygon)
{
    *outline = (nsd_outline){polygon->count / 2, polygon->numbers, NULL, WORK_LIMIT};
    outline->points = calloc((size_t)outline->count, sizeof *outline->points);
    if (outline->points == NULL)
        return false;
    if (has_few_moving_vertices(outline)) {
        for (int k = 0; k < outline->count; k++)
            outline->points[k].error[0] = outline->points[k].error[1] = INFINITY;
        return true;
    }
    enclose_axis(outline, 0);
    enclose_axis(outline, 1);
    return true;
}

void nsd_outline_clear(nsd_outline *outline)
{
    free(outline->points);
}

nsd_expr nsd_twice_area(const nsd_expr *a, const nsd_expr *b, const nsd_expr *c)
{
    return nsd_sub(nsd_mul(nsd_sub(b[0], a[0]), nsd_sub(c[1], a[1])),
                   nsd_mul(nsd_sub(b[1], a[1]), nsd_sub(c[0], a[0])));
}

/* Twice the signed area, with a bound on its error: lemma "rough turn". */
static double rough_area(double *error, const nsd_rough_point *a, const nsd_rough_point *b,
                         const nsd_rough_point *c)
{
    double products[2];
    *error = 0;
    for (int axis = 0; axis < 2; axis++) {
        const double u = b->at[axis] - a->at[axis];
        const double v = c->at[1 - axis] - a->at[1 - axis];
        const double u_error = b->error[axis] + a->error[axis];
        const double v_error = c->error[1 - axis] + a->error[1 - axis];
        products[axis] = u * v;
        *error += 2 * (fabs(u) * v_error + fabs(v) * u_error + u_error * v_error);
    }
    return products[0] - products[1];
}

/* Without the graph, which would keep every intermediate number. */
static int rational_turn(const nsd_expr *a, const nsd_expr *b, const nsd_expr *c)
{
    fmpq_t products[2];
    fmpq_t factor;
    fmpq_init(factor);
    for (int axis = 0; axis < 2; axis++) {
        fmpq_init(products[axis]);
        fmpq_sub(products[axis], &b[axis]->value, &a[axis]->value);
        fmpq_sub(factor, &c[1 - axis]->value, &a[1 - axis]->value);
        fmpq_mul(products[axis], products[axis], factor);
    }
    const int order = fmpq_cmp(products[0], products[1]);
    fmpq_clear(products[0]);
    fmpq_clear(products[1]);
    fmpq_clear(factor);
    return (order > 0) - (order < 0);
}

/* Charges an exact test for one of its numbers, and tells whether that is rational. */
static bool charge(nsd_outline *outline, nsd_expr number)
{
    const bool is_rational = number->operation == NSD_RATIONAL;
    outline->work_left -= is_rational ? 1 + (long)(fmpq_height_bits(&number->value) / 64) : SYMBOLIC_WORK / 6;
    return is_rational;
}

int nsd_outline_turn(nsd_outline *outline, int a, int b, int c)
{
    double error = 0;
    const double area = rough_area(&error, &outline->points[a], &outline->points[b], &outline->points[c]);
    if (fabs(area) > error)
        return area > 0 ? 1 : -1;
    if (outline->work_left < 0)
        return NSD_SIGN_UNKNOWN;
    const nsd_expr *corners[3] = {outline->numbers + 2 * (size_t)a, outline->numbers + 2 * (size_t)b,
                                  outline->numbers + 2 * (size_t)c};
    bool is_rational = true;
    for (int k = 0; k < 6; k++)
        is_rational = charge(outline, corners[k / 2][k % 2]) && is_rational;
    return is_rational ? rational_turn(corners[0], corners[1], corners[2])
                       : nsd_constant_sign(nsd_twice_area(corners[0], corners[1], corners[2]));
}

int nsd_outline_compare(nsd_outline *outline, int a, int b, int axis)
{
    const double difference = outline->points[a].at[axis] - outline->points[b].at[axis];
    if (fabs(difference) > outline->points[a].error[axis] + outline->points[b].error[axis])
        return difference > 0 ? 1 : -1;
    nsd_expr first = coordinate(outline, a, axis);
    nsd_expr second = coordinate(outline, b, axis);
    if (first == second)
        return 0;
    if (outline->work_left < 0)
        return NSD_SIGN_UNKNOWN;
    const bool first_is_rational = charge(outline, first);
    if (!charge(outline, second) || !first_is_rational)
        return nsd_constant_sign(nsd_sub(first, second));
    const int order = fmpq_cmp(&first->value, &second->value);
    return (order > 0) - (order < 0);
}

/* In balls, since the exact sum of many fractions can be huge. */
static int precise_orientation(const nsd_outline *outline, slong bits)
{
    acb_ptr balls = _acb_vec_init(3);
    acb_ptr area = balls + 2;
    for (int k = 0; k < outline->count; k++) {
        const int next = (k + 1) % outline->count;
        const int previous = (k + outline->count - 1) % outline->count;
        nsd_constant_ball(balls, nsd_sub(coordinate(outline, k, 0), coordinate(outline, 0, 0)), bits);
        nsd_constant_ball(balls + 1, nsd_sub(coordinate(outline, next, 1), coordinate(outline, previous, 1)),
                          bits);
        acb_addmul(area, balls, balls + 1, bits);
    }
    const int sign = arb_is_positive(acb_realref(area)) - arb_is_negative(acb_realref(area));
    _acb_vec_clear(balls, 3);
    return sign != 0 ? sign : NSD_SIGN_UNKNOWN;
}

static int exact_orientation(const nsd_outline *outline)
{
    const nsd_expr *first = outline->numbers;
    nsd_expr area = nsd_integer(first[0]->graph, 0);
    for (const nsd_expr *next = first + 2; next + 2 < first + 2 * (size_t)outline->count; next += 2)
        area = nsd_add(area, nsd_twice_area(first, next, next + 2));
    return nsd_constant_sign(area);
}

int nsd_outline_orientation(const nsd_outline *outline)
{
    double area = 0;
    double error = 0;
    for (int k = 1; k + 1 < outline->count; k++) {
        double term_error = 0;
        area += rough_area(&term_error, &outline->points[0], &outline->points[k], &outline->points[k + 1]);
        error += 2 * term_error + relative_margin * fabs(area);
    }
    if (fabs(area) > error)
        return area > 0 ? 1 : -1;
    if (has_few_moving_vertices(outline))
        return exact_orientation(outline);
    const int sign = precise_orientation(outline, 256);
    return sign != NSD_SIGN_UNKNOWN ? sign : precise_orientation(outline, 4096);
}

nsd_rough_box nsd_outline_box(const nsd_outline *outline, int a, int b, int c)
{
    const int vertices[3] = {a, b, c};
    nsd_rough_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int k = 0; k < 3; k++) {
        const nsd_rough_point *point = &outline->points[vertices[k]];
        for (int axis = 0; axis < 2; axis++) {
            box.low[axis] = fmin(box.low[axis], point->at[axis] - point->error[axis]);
            box.high[axis] = fmax(box.high[axis], point->at[axis] + point->error[axis]);
        }
    }
    return box;
}
