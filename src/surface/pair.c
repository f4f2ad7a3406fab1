/* Two elements, as a signed sum of pieces: cones from the points where they are nearest, over faces that are
   cut up in the same way. Any apexes give the same sum, by lemma "cones" in docs/proofs-pairs.md. */
#include "surface/pair_chain.h"

#include "expr/inputs.h"

#include <math.h>
#include <stdlib.h>

/* How far the phase moves over the pair, and the powers of 2 in radians at which that changes. */
typedef enum { SLOW, BRISK, FAST } pace;
enum { SLOW_OCTAVES = 5, BRISK_OCTAVES = 8 };

/* A face is near if r falls below this fraction of its width. */
static const double NEAR = 0.15;

/* By how much the pieces about an apex outside may cancel, at each pace. */
static const double CANCELLATION[] = {200, 200, 1e4};

typedef struct {
    nsd_sheets *out;
    nsd_pair_polytope *polytope;
    nsd_pair_polytope *shifted; /* NULL, or the same with the offsets less the nearest point's */
    nsd_pair_point twins[NSD_PAIR_DIMENSION];
    nsd_pair_kernel kernel;
    pace pace;
} subdivision;

static bool is_near(subdivision *work, unsigned face)
{
    return !(nsd_pair_nearest(work->polytope, face)->distance >= NEAR * nsd_pair_width(work->polytope, face));
}

/* True if r still grows on the way to this point from each apex. */
static bool lies_ahead(const nsd_pair_point *point, const nsd_pair_chain *chain, int space)
{
    bool ahead = true;
    for (int j = 0; j < chain->count && ahead; j++) {
        const nsd_pair_point *apex = chain->apexes[j];
        ahead = (apex->normal_to & ~chain->faces[j]) == 0 ||
                nsd_pair_sign(nsd_sub(nsd_dot(&apex->offset, &point->offset, space), apex->square)) != -1;
    }
    return ahead;
}

static bool cancels_little(const subdivision *work, const nsd_pair_point *apex)
{
    return pow(1 + apex->overshoot, 1 + abs(work->kernel.degree)) <= CANCELLATION[work->pace];
}

/* The pieces about each further apex outside, at which the elements touch, cancel by another power of omega.
   At a fast pace they are so cheap that more digits make up for it. */
static bool has_left_enough(subdivision *work, const nsd_pair_chain *chain)
{
    const nsd_pair_point *last = chain->count > 0 ? chain->apexes[chain->count - 1] : NULL;
    return work->pace == BRISK && last != NULL && last->beyond != 0 && chain->apexes[0]->beyond == 0 &&
           nsd_is_zero(last->square) && !is_near(work, chain->faces[chain->count]);
}

/* True if the pieces about a foot outside its face would be neither singular nor much larger than their sum.
 */
static bool may_leave_for(subdivision *work, const nsd_pair_point *foot, const nsd_pair_chain *chain)
{
    const nsd_pair_kernel *kernel = &work->kernel;
    const nsd_pair_point *least = nsd_pair_nearest(work->polytope, 0);
    const double power = kernel->order + nsd_pair_rank(work->polytope, 0);
    const bool is_mild =
        power > 0 || (foot->distance > 0 &&
                      (power == 0 || (least->distance > 0 && 4 * foot->distance >= least->distance)));
    return kernel->is_tame && is_mild && !has_left_enough(work, chain) && cancels_little(work, foot) &&
           lies_ahead(foot, chain, work->polytope->space) && !nsd_pair_grows(kernel, least, foot);
}

/* True if, with the foot for its apex, the face has a direction along which a rule can take a variable away.
 */
static bool saves_variable(subdivision *work, const nsd_pair_chain *chain)
{
    nsd_pair_polytope *polytope = work->polytope;
    const unsigned face = chain->faces[chain->count];
    return work->kernel.degree != NSD_NO_DEGREE &&
           (nsd_pair_rank(polytope, face) < polytope->faces[face].dimension ||
            (chain->count > 0 && nsd_pair_same_offset(nsd_pair_foot(polytope, face),
                                                      chain->apexes[chain->count - 1], polytope->space)));
}

/* Where all apexes so far have the offset of the nearest point, another such in the hull of the last face; or
   NULL. It saves a variable, and its pieces have no offset that the pair has not. */
static const nsd_pair_point *twin_apex(subdivision *work, const nsd_pair_chain *chain)
{
    const nsd_pair_point *least = nsd_pair_nearest(work->polytope, 0);
    if (work->kernel.degree == NSD_NO_DEGREE || nsd_is_zero(least->square) || chain->count == 0 ||
        !nsd_pair_same_offset(least, chain->apexes[chain->count - 1], work->polytope->space))
        return NULL;
    if (work->shifted == NULL)
        work->shifted = nsd_pair_polytope_new(work->polytope->elements, &least->offset);
    const nsd_pair_point *foot = nsd_pair_foot(work->shifted, chain->faces[chain->count]);
    if (!nsd_is_zero(foot->square) || !cancels_little(work, foot))
        return NULL;
    nsd_pair_point *twin = &work->twins[chain->count];
    *twin = *foot;
    twin->offset = least->offset;
    twin->square = least->square;
    twin->distance = least->distance;
    twin->normal_to = least->normal_to;
    return twin;
}

/* For the chain's last face; or NULL if that is best left whole. */
static const nsd_pair_point *flat_apex(subdivision *work, const nsd_pair_chain *chain)
{
    const unsigned face = chain->faces[chain->count];
    const int dimension = work->polytope->faces[face].dimension;
    const bool near = is_near(work, face);
    if (face == 0 && work->pace == SLOW &&
        nsd_pair_nearest(work->polytope, 0)->distance >= nsd_pair_width(work->polytope, 0))
        return NULL;
    const nsd_pair_point *twin = twin_apex(work, chain);
    if (twin != NULL)
        return twin;
    const nsd_pair_point *foot = nsd_pair_foot(work->polytope, face);
    const nsd_pair_point *nearest = nsd_pair_nearest(work->polytope, face);
    const bool must_cut = near || work->pace == FAST;
    const bool gains = saves_variable(work, chain);
    const bool may_pay = gains || (near && nearest->distance > 0 && dimension > 1);
    if (foot->beyond == 0 ? gains : may_pay && may_leave_for(work, foot, chain))
        return foot;
    return must_cut || (gains && face == 0) ? nearest : NULL;
}

/* Curved elements are cut at their common corners alone. */
static const nsd_pair_point *curved_apex(const nsd_pair_polytope *polytope, unsigned face)
{
    for (int c = 0; c < polytope->corner_count; c++)
        if ((polytope->corners[c].on & face) == face && nsd_is_zero(polytope->corners[c].square))
            return &polytope->corners[c];
    return NULL;
}

static void subdivide(subdivision *work, const nsd_pair_chain *chain)
{
    const nsd_pair_polytope *polytope = work->polytope;
    const unsigned face = chain->faces[chain->count];
    const nsd_pair_point *apex = polytope->faces[face].dimension == 0 ? NULL
                                 : polytope->flat                     ? flat_apex(work, chain)
                                                                      : curved_apex(polytope, face);
    if (apex == NULL) {
        nsd_add_chain(work->out, &work->kernel, chain);
        return;
    }
    nsd_pair_chain longer = *chain;
    longer.apexes[longer.count++] = apex;
    for (int side = 0; side < NSD_PAIR_SIDES; side++) {
        if (!nsd_pair_has_facet(polytope, face, side) || (apex->on >> (unsigned)side & 1U) != 0)
            continue;
        longer.faces[longer.count] = face | 1U << (unsigned)side;
        longer.size = nsd_mul(chain->size, nsd_pair_depth(polytope, apex, side));
        subdivide(work, &longer);
    }
}

static pace pace_of(const subdivision *work)
{
    nsd_pair_polytope *polytope = work->polytope;
    const nsd_pair_point *points[NSD_PAIR_CORNERS + 1] = {nsd_pair_nearest(polytope, 0)};
    for (int c = 0; c < polytope->corner_count; c++)
        points[c + 1] = &polytope->corners[c];
    const int octaves =
        nsd_pair_octaves(&work->kernel, points, polytope->corner_count + 1, SLOW_OCTAVES, BRISK_OCTAVES + 1);
    return octaves == SLOW_OCTAVES ? SLOW : octaves <= BRISK_OCTAVES ? BRISK : FAST;
}

void nsd_add_pair_sheets(nsd_sheets *out, const nsd_sheet_request *request)
{
    const nsd_element *elements = request->surface->elements;
    nsd_graph *graph = request->phase->graph;
    /* The pieces depend on the corners in too many ways to be kept for other values. */
    for (int k = 0; k < 2 * elements->space; k++)
        nsd_need_values(elements[k % 2].point.at[k / 2]);
    if (nsd_record_is_void(graph))
        return;
    subdivision work = {.out = out, .polytope = nsd_pair_polytope_new(elements, NULL)};
    work.kernel = nsd_pair_kernel_of(request, work.polytope);
    work.kernel.may_cancel = nsd_pair_may_cancel(&work.kernel, work.polytope);
    work.pace = work.polytope->flat ? pace_of(&work) : SLOW;
    subdivide(&work, &(nsd_pair_chain){.size = nsd_integer(graph, 1)});
    flint_free(work.polytope);
    flint_free(work.shifted);
}
