/* The choice of a number type, and the phase that doubles cannot hold. */
#include "descent/sum.h"

typedef struct {
    nsd_summer summer;
    nsd_plain_summer plain;
} kernel;

static kernel widest_kernel(void)
{
#ifdef NSD_HAVE_AVX512
    if (__builtin_cpu_supports("avx512f"))
        return (kernel){nsd_sum_avx512, nsd_plain_sum_avx512};
#endif
#ifdef NSD_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return (kernel){nsd_sum_avx2, nsd_plain_sum_avx2};
#endif
    return (kernel){nsd_sum_portable, nsd_plain_sum_portable};
}

nsd_summer nsd_summer_for(nsd_mode mode)
{
    return mode == NSD_DOUBLE ? widest_kernel().summer : mode == NSD_MP ? nsd_sum_mp : nsd_sum_ball;
}

nsd_plain_summer nsd_widest_plain_summer(void)
{
    return widest_kernel().plain;
}

void nsd_unit_phase(double *out, const nsd_constant *omega, const nsd_constant *phase)
{
    const double angle = omega->re * phase->re;
    if (phase->re == 0) {
        out[0] = 1;
        out[1] = 0;
        return;
    }
    if (fabs(angle) < NSD_PLAIN_ANGLE) {
        const double rest =
            fma(omega->re, phase->re, -angle) + omega->re * phase->rest + omega->rest * phase->re;
        const double small_cosine = fabs(rest) < 1e-8 ? 1 : cos(rest);
        const double small_sine = fabs(rest) < 1e-8 ? rest : sin(rest);
        out[0] = cos(angle) * small_cosine - sin(angle) * small_sine;
        out[1] = sin(angle) * small_cosine + cos(angle) * small_sine;
        return;
    }
    acb_t turn;
    acb_init(turn);
    acb_mul(turn, omega->ball, phase->ball, acb_bits(omega->ball) + acb_bits(phase->ball) + 2);
    acb_mul_onei(turn, turn);
    acb_exp(turn, turn, 64);
    const bool known = acb_is_finite(turn) && acb_rel_accuracy_bits(turn) > 50;
    out[0] = known ? arf_get_d(arb_midref(acb_realref(turn)), ARF_RND_NEAR) : NAN;
    out[1] = arf_get_d(arb_midref(acb_imagref(turn)), ARF_RND_NEAR);
    acb_clear(turn);
}
