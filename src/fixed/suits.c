#include "fixed/suits.h"

#include "expr/constant.h"

enum { SAMPLE_BITS = 128 };

/* A phase may be real on its domain alone, as sqrt(1 - x^2) is, so only one that is typed with i is tried. */
static bool is_typed_with_i(const nsd_typed *phase)
{
    for (int k = 0; k < phase->count; k++)
        if (phase->steps[k].code == NSD_TYPED_LEAF && phase->steps[k].leaf->kind == NSD_IMAGINARY)
            return true;
    return false;
}

/* True if it is real at none of some points, of each sign and of very different sizes. */
static bool is_nowhere_real(const nsd_typed *phase)
{
    static const double sizes[] = {0.0013, 0.37, 0.71, 1.9, 41, 1300};
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_ptr value = point + NSD_VARIABLES;
    bool found = true;
    for (size_t j = 0; found && j < 2 * sizeof sizes / sizeof *sizes; j++) {
        for (int k = 0; k < NSD_VARIABLES; k++)
            acb_set_d(point + k, sizes[j / 2] * (1 + k / 17.0) * (j % 2 == 0 || k == NSD_DISTANCE ? 1 : -1));
        nsd_typed_evaluate(value, phase, point, SAMPLE_BITS);
        found = !arb_contains_zero(acb_imagref(value));
    }
    _acb_vec_clear(point, NSD_VARIABLES + 1);
    return found;
}

static const char *find_lack(const nsd_model *model)
{
    if (model->domain.shape == NSD_CONTOUR)
        return "a real domain, and cannot take a contour";
    if (model->domain.shape == NSD_SURFACE)
        return "a flat domain, and cannot take a curve or a surface";
    if (model->principal)
        return "an integrand without poles, and cannot take principal values";
    if (model->typed_phase.count == 0)
        return "a phase g, and finds no waves in f; give -g and --omega";
    if (model->complex_omega != NULL)
        return "a real omega; move the damping into f";
    if (is_typed_with_i(&model->typed_phase) && is_nowhere_real(&model->typed_phase))
        return "a phase g that is real on the domain; move the damping into f";
    return NULL;
}

nsd_status nsd_require_real_phase(const nsd_model *model, const char *subject, nsd_message *message)
{
    const char *lack = find_lack(model);
    return lack == NULL ? NSD_OK : nsd_fail(message, NSD_INVALID, "%s needs %s", subject, lack);
}
