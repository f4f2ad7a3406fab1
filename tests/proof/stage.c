#include "proof/stage.h"

static nsd_frame *frame_of(const nsd_region *region)
{
    nsd_frame *frame = nsd_frame_new(region, NULL, 0);
    nsd_frame_refine(frame);
    return frame;
}

void stage_open(stage *s, const char *f, const char *g, const char *box, double omega, unsigned legs,
                double folds)
{
    sample_open(&s->sample, f, g, box);
    nsd_region region = nsd_region_of(&s->sample.chart);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        const nsd_region parent = region;
        if (nsd_has(legs, k))
            (void)nsd_region_descend(&region, &parent, k, 1, folds);
    }
    s->frame = frame_of(&region);
    s->setting = (nsd_setting){low_of(omega), up_of(omega), NULL};
}

void stage_close(stage *s)
{
    nsd_frame_release(s->frame);
    sample_close(&s->sample);
}

nsd_claim stage_claim(const stage *s, nsd_claim_kind kind, int variable, double parameter, int depth)
{
    nsd_claim claim = {
        .kind = kind, .frame = nsd_frame_retain(s->frame), .variable = variable, .parameter = parameter};
    const int inner = nsd_has(nsd_claim_variables(&claim), 0) ? (1 << depth) - 1 : 0;
    claim.cuts = flint_malloc((2 * (size_t)inner + 1) * sizeof *claim.cuts);
    for (int k = 0; k <= 2 * inner; k++)
        claim.cuts[k] = (nsd_cut){k < inner ? 0 : -1, 2 * k + 1};
    for (int end = 0; kind == NSD_CLAIM_CONNECTOR && end < 2; end++) {
        nsd_region region;
        if (nsd_region_descend(&region, &s->frame->region, variable, 1 - 2 * end, parameter))
            claim.ends[end] = frame_of(&region);
    }
    return claim;
}
