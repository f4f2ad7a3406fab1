#include "fixed/follow.h"

#include "expr/constant.h"

enum { CHAIN_BITS = 128, MAX_DISCS = 100000, MAX_HALVINGS = 2500, CORRECTIONS = 4 };

void nsd_follower_init(nsd_follower *follower, const nsd_leg *leg, const acb_t stretch, nsd_work *work)
{
    *follower = (nsd_follower){.leg = leg, .work = work, .radius = up_ball(stretch)};
    acb_init(follower->stretch);
    acb_set(follower->stretch, stretch);
    arb_init(follower->x);
    acb_init(follower->d);
}

void nsd_follower_clear(nsd_follower *follower)
{
    acb_clear(follower->stretch);
    arb_clear(follower->x);
    acb_clear(follower->d);
}

void nsd_evaluate_on_leg(acb_t out, nsd_expr e, const nsd_leg *leg, const acb_t d, slong prec)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES);
    acb_set(point + leg->variable, d);
    nsd_evaluate_ball(out, e, point, prec);
    _acb_vec_clear(point, NSD_VARIABLES);
}

/* Q(z) - x * stretch. */
static void find_miss(acb_t miss, const nsd_follower *follower, const acb_t z, const arb_t x, slong prec)
{
    nsd_evaluate_on_leg(miss, follower->leg->scale, follower->leg, z, prec);
    acb_mul(miss, miss, z, prec);
    acb_submul_arb(miss, follower->stretch, x, prec);
}

typedef struct {
    acb_t centre, slope, scratch;
    nsd_bound radius;
    nsd_bound least_slope; /* |s| / 2 */
} disc;

static bool is_one_to_one(disc *on, const nsd_leg *leg)
{
    acb_t wide;
    acb_init(wide);
    acb_set(wide, on->centre);
    acb_add_error_mag(wide, &on->radius);
    nsd_evaluate_on_leg(on->scratch, leg->scale, leg, wide, CHAIN_BITS);
    const bool holomorphic = acb_is_finite(on->scratch);
    nsd_evaluate_on_leg(on->scratch, leg->slope, leg, wide, CHAIN_BITS);
    acb_sub(on->scratch, on->scratch, on->slope, CHAIN_BITS);
    acb_clear(wide);
    return holomorphic && acb_is_finite(on->scratch) && bound_less(up_ball(on->scratch), on->least_slope);
}

/* A disc that holds the follower's point. */
static bool find_disc(disc *on, const nsd_follower *follower)
{
    acb_get_mid(on->centre, follower->d);
    nsd_evaluate_on_leg(on->slope, follower->leg->slope, follower->leg, on->centre, CHAIN_BITS);
    if (!acb_is_finite(on->slope))
        return false;
    acb_get_mid(on->slope, on->slope);
    on->least_slope = bound_shift(low_ball(on->slope), -1);
    on->radius = bound_shift(follower->radius, 1);
    for (int k = 0; k < MAX_HALVINGS && bound_less(up_radius(follower->d), on->radius); k++) {
        if (is_one_to_one(on, follower->leg))
            return true;
        on->radius = bound_shift(on->radius, -1);
    }
    return false;
}

static bool covers(disc *on, const nsd_follower *follower, const arb_t x)
{
    find_miss(on->scratch, follower, on->centre, x, CHAIN_BITS);
    return acb_is_finite(on->scratch) &&
           bound_less(up_ball(on->scratch), low_mul(on->radius, on->least_slope));
}

/* Widens the exact z to the path's point at an x that the disc covers. */
static bool enclose(acb_t z, disc *on, const nsd_follower *follower, const arb_t x, slong prec)
{
    acb_sub(on->scratch, z, on->centre, CHAIN_BITS);
    const bool inside = acb_is_finite(z) && bound_less(up_ball(on->scratch), on->radius);
    find_miss(on->scratch, follower, z, x, prec);
    if (!inside || !acb_is_finite(on->scratch))
        return false;
    const nsd_bound error = up_div(up_ball(on->scratch), on->least_slope);
    acb_add_error_mag(z, &error);
    return true;
}

/* Moves the follower on by half of what the disc covers. */
static bool advance(nsd_follower *follower, disc *on)
{
    const nsd_bound step =
        low_div(bound_shift(low_mul(on->radius, on->least_slope), -1), up_ball(follower->stretch));
    arf_t length;
    arf_init(length);
    arf_set_mag(length, &step);
    arb_add_arf(follower->x, follower->x, length, CHAIN_BITS);
    arb_get_mid_arb(follower->x, follower->x);
    arf_clear(length);
    acb_set(follower->d, on->centre);
    for (int k = 0; k < CORRECTIONS; k++) {
        find_miss(on->scratch, follower, follower->d, follower->x, CHAIN_BITS);
        acb_div(on->scratch, on->scratch, on->slope, CHAIN_BITS);
        acb_sub(follower->d, follower->d, on->scratch, CHAIN_BITS);
        acb_get_mid(follower->d, follower->d);
    }
    return covers(on, follower, follower->x) && enclose(follower->d, on, follower, follower->x, CHAIN_BITS);
}

bool nsd_follow_to(acb_t d, nsd_follower *follower, const arb_t x, slong prec)
{
    disc on;
    acb_init(on.centre);
    acb_init(on.slope);
    acb_init(on.scratch);
    while (!follower->lost) {
        follower->lost = ++follower->discs > MAX_DISCS || nsd_work_is_stopped(follower->work) ||
                         !find_disc(&on, follower) || !covers(&on, follower, follower->x);
        if (follower->lost)
            break;
        follower->radius = on.radius;
        if (covers(&on, follower, x)) {
            follower->lost = !enclose(d, &on, follower, x, prec);
            break;
        }
        follower->lost = !advance(follower, &on);
    }
    if (follower->lost) {
        find_miss(on.scratch, follower, d, x, prec);
        nsd_evaluate_on_leg(on.slope, follower->leg->slope, follower->leg, d, prec);
        const nsd_bound error = up_div(bound_shift(up_ball(on.scratch), 1), low_ball(on.slope));
        acb_add_error_mag(d, &error);
    }
    acb_clear(on.centre);
    acb_clear(on.slope);
    acb_clear(on.scratch);
    return !follower->lost;
}
