/* What the balls add to Arb: the cuts, and the tails of series. */
#include "number/ball.h"

#include "number/derived_template.h"
#include "number/reference.h"
#include "tap.h"

static void test_cuts(acb_t a, acb_t z)
{
    static const struct {
        const char *name;
        void (*function)(num *z, const num *a, slong prec);
        double re, im;
    } cases[] = {{"sqrt", num_sqrt, -2, 0.1},
                 {"log", num_log, -2, -0.1},
                 {"atan above", num_atan, 0.1, 2},
                 {"atan below", num_atan, -0.1, -2}};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        bool finite[2];
        for (int wide = 0; wide < 2; wide++) {
            const nsd_bound radius = up_of(wide ? 0.11 : 0.09);
            acb_set_d_d(a, cases[k].re, cases[k].im);
            acb_add_error_mag(a, &radius);
            cases[k].function(z, a, 64);
            finite[wide] = acb_is_finite(z);
        }
        tap_ok(finite[0] && !finite[1], "a ball is refused just when it meets the cut of %s", cases[k].name);
    }
}

static void test_tails(acb_t a, acb_t z, acb_t truth)
{
    bool contained = true;
    bool narrow = true;
    for (int trial = 0; trial < 600; trial++) {
        const nsd_series series = {(nsd_series_family)(trial % 4), trial % 4 == NSD_ATAN_SERIES
                                                                       ? 1 + 2 * random_below(4)
                                                                       : 1 + random_below(8)};
        const double size = exp2(2 - 16 * pow(random_fraction(), 2));
        const double angle = 6.283185307179586 * random_fraction();
        const slong prec = 100 + random_below(200);
        acb_set_d_d(a, size * cos(angle), size * sin(angle));
        num_tail(z, a, series, prec);
        reference_tail(truth, a, series, 700);
        contained = contained && acb_contains(z, truth);
        narrow = narrow && acb_rel_accuracy_bits(z) > prec - 36;
    }
    tap_ok(contained, "the tails of series hold their values");
    tap_ok(narrow, "the tails of series do not cancel near zero");
}

int main(void)
{
    acb_ptr work = _acb_vec_init(3);
    test_cuts(work, work + 1);
    test_tails(work, work + 1, work + 2);
    _acb_vec_clear(work, 3);
    flint_cleanup();
    return tap_done();
}
