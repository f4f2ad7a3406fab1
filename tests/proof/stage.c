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
    s->ends[0] = s->ends[1] = NULL;
    s->setting = (nsd_setting){low_of(omega), up_of(omega), NULL};
}

void stage_close(stage *s)
{
    nsd_frame_free(s->frame);
    nsd_frame_free(s->ends[0]);
    nsd_frame_free(s->ends[1]);
    sample_close(&s->sample);
}

nsd_cover even_cover(int variable, int depth)
{
    const int inner = (1 << depth) - 1;
    const nsd_cover cover = {flint_malloc((2 * (size_t)inner + 1) * sizeof(nsd_halving)), 2 * inner + 1,
                             false};
    for (int k = 0; k < cover.count; k++)
        cover.halvings[k] = (nsd_halving){k < inner ? variable : -1, 2 * k + 1};
    return cover;
}

nsd_claim stage_claim(stage *s, nsd_claim_kind kind, int variable, double parameter, int depth)
{
    nsd_claim claim = {.kind = kind, .frame = s->frame, .variable = variable, .parameter = parameter};
    claim.cover = even_cover(0, nsd_has(nsd_claim_variables(&claim), 0) ? depth : 0);
    for (int end = 0; kind == NSD_CLAIM_CONNECTOR && end < 2; end++) {
        nsd_region region;
        if (nsd_region_descend(&region, &s->frame->region, variable, 1 - 2 * end, parameter))
            claim.ends[end] = s->ends[end] = frame_of(&region);
    }
    return claim;
}
