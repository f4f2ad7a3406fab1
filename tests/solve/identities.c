/* Facts that need no reference value, on seeded random triangles and intervals. */
#include "solve/support.h"

#include <stdint.h>

enum { ROUNDS = 8, DIGITS = 10, BITS = 128, TEXT = 400 };

static uint64_t seed = 2718281828;

static int between(int low, int high)
{
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return low + (int)((seed >> 33U) % (unsigned)(high - low + 1));
}

/* Not finite unless it has all its digits. */
static void enclose(acb_t ball, const integral *keys)
{
    nsd_result *result = solve(keys, "digits=%d", DIGITS);
    nsd_result_get_acb(ball, result);
    if (!explain(is_proved_to(result, DIGITS), result))
        acb_indeterminate(ball);
    nsd_result_free(result);
}

static bool agree(const acb_t a, const acb_t b)
{
    return acb_is_finite(a) && acb_is_finite(b) && acb_overlaps(a, b);
}

/* The amplitude must be real. */
static void test_integral(const integral *whole, const char *first, const char *second, const integral *moved)
{
    acb_ptr balls = _acb_vec_init(3), value = balls, other = balls + 1, part = balls + 2;
    char name[TEXT], opposite[TEXT];
    snprintf(name, sizeof name, "%s at omega %s", whole->domain, whole->omega);
    enclose(value, whole);

    integral changed = *whole;
    changed.domain = first;
    enclose(other, &changed);
    changed.domain = second;
    enclose(part, &changed);
    acb_add(other, other, part, BITS);
    tap_ok(agree(value, other), "%s: the halves add up to the whole", name);

    changed = *whole;
    snprintf(opposite, sizeof opposite, "-%s", whole->omega);
    changed.omega = opposite;
    enclose(other, &changed);
    acb_conj(other, other);
    tap_ok(agree(value, other), "%s: -omega conjugates", name);

    enclose(other, moved);
    tap_ok(agree(value, other), "%s: a rigid motion changes nothing", name);

    for (int mode = NSD_MP; mode <= NSD_DOUBLE; mode++) {
        nsd_result *result = solve(whole, "mode=%s digits=4", mode_names[mode]);
        explain(tap_ok(reaches(result, value), "%s: %s is within its estimate of the certified value", name,
                       mode_names[mode]),
                result);
        nsd_result_free(result);
    }
    _acb_vec_clear(balls, 3);
}

/* The motion is x -> shift - x. */
static void test_interval(const char *omega)
{
    const int pole = between(-90, 90), height = between(1, 6), saddle = between(1, 99);
    const int cut = between(-90, 90), shift = between(-5, 5);
    char f[2][TEXT], g[2][TEXT], domain[3][TEXT], x[2][32] = {"x"};
    snprintf(x[1], sizeof x[1], "(%d-x)", shift);
    for (int k = 0; k < 2; k++) {
        snprintf(f[k], TEXT, "exp(%s)/((%s-(%d)/100)^2+1e-%d)", x[k], x[k], pole, height);
        snprintf(g[k], TEXT, "%s^3-%d/100*sin(%s)", x[k], saddle, x[k]);
    }
    snprintf(domain[0], TEXT, "interval(-1,%d/100)", cut);
    snprintf(domain[1], TEXT, "interval(%d/100,1)", cut);
    snprintf(domain[2], TEXT, "interval(%d,%d)", shift - 1, shift + 1);
    test_integral(&(integral){f[0], g[0], "interval(-1,1)", omega, NULL}, domain[0], domain[1],
                  &(integral){f[1], g[1], domain[2], omega, NULL});
}

/* The motion turns (1, 0) to (0.6, 0.8), and shifts by (2, -1). */
static void test_triangle(const char *omega)
{
    const double a = between(1, 9) / 10.0, b = between(3, 12) / 10.0, cut = between(1, 9) / 10.0;
    const double p = between(-3, 12) / 10.0, q = between(-2, 6) / 10.0, slant = between(0, 5) / 10.0;
    char g[2][TEXT], centre[2][TEXT], domain[4][TEXT];
    snprintf(g[0], TEXT, "r+%g*x", slant);
    snprintf(g[1], TEXT, "r+%g*(0.6*(x-2)+0.8*(y+1))", slant);
    snprintf(centre[0], TEXT, "%g,%g", p, q);
    snprintf(centre[1], TEXT, "%g,%g", 2 + 0.6 * p - 0.8 * q, -1 + 0.8 * p + 0.6 * q);
    snprintf(domain[0], TEXT, "polygon(0,0,1,0,%g,%g)", a, b);
    snprintf(domain[1], TEXT, "polygon(0,0,%g,0,%g,%g)", cut, a, b);
    snprintf(domain[2], TEXT, "simplex(1,0,%g,0,%g,%g)", cut, a, b);
    snprintf(domain[3], TEXT, "polygon(2,-1,2.6,-0.2,%g,%g)", 2 + 0.6 * a - 0.8 * b, -1 + 0.8 * a + 0.6 * b);
    test_integral(&(integral){"cos(y)/r", g[0], domain[0], omega, centre[0]}, domain[1], domain[2],
                  &(integral){"cos(0.6*(y+1)-0.8*(x-2))/r", g[1], domain[3], omega, centre[1]});
}

int main(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        char omega[32];
        snprintf(omega, sizeof omega, "%de%d", between(1, 9), round * 11 / (ROUNDS - 1));
        test_interval(omega);
        test_triangle(omega);
    }
    return tap_done();
}
