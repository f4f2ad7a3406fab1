#include "proof/node.h"

#include "expr/calculus.h"
#include "expr/constant.h"

const nsd_frame *nsd_tree_frame(const nsd_tree *node)
{
    return node->frame;
}

nsd_tree *nsd_tree_child(nsd_tree *node, int index)
{
    return index >= 0 && index < node->child_count ? &node->children[index] : NULL;
}

static void forget(nsd_tree *node)
{
    for (int j = 0; j < node->child_count; j++)
        nsd_tree_clear(&node->children[j]);
    flint_free(node->children);
    flint_free(node->sheared);
    nsd_cover_clear(&node->cover);
    nsd_cover_clear(&node->escape_cover);
    nsd_cell_covers_clear(&node->cell_covers);
    nsd_cell_free(node->cell);
    nsd_cell_free(node->drafts[0]);
    nsd_cell_free(node->drafts[1]);
    *node = (nsd_tree){.frame = node->frame, .extra_bits = node->extra_bits};
}

void nsd_tree_clear(nsd_tree *node)
{
    forget(node);
    nsd_frame_free(node->frame);
}

/* Withdraws a choice that could not be carried out. */
static bool keep_if(bool done, nsd_tree *node)
{
    if (!done)
        forget(node);
    return done;
}

/* Starts a choice about one span, with room for so many children. False if the variable has no span. */
static bool begin(nsd_tree *node, nsd_choice choice, int variable, int children)
{
    forget(node);
    node->choice = choice;
    node->variable = variable;
    node->children = flint_malloc((size_t)children * sizeof *node->children);
    return variable >= 0 && variable < NSD_MAX_DIMENSION && nsd_has(node->frame->region.free, variable);
}

static const nsd_real_span *span_of(const nsd_tree *node)
{
    return &node->frame->region.spans[node->variable];
}

static bool add_child(nsd_tree *node, nsd_frame *frame)
{
    if (frame != NULL)
        node->children[node->child_count++] = (nsd_tree){.frame = frame, .extra_bits = node->extra_bits};
    return frame != NULL;
}

/* The frame proves that the span ascends. */
static bool add_part(nsd_tree *node, nsd_expr lower, nsd_expr upper, bool open)
{
    nsd_region part = node->frame->region;
    part.spans[node->variable] = (nsd_real_span){lower, upper, open};
    return nsd_is_constant(upper) && add_child(node, nsd_frame_new(&part, node->frame, node->extra_bits));
}

bool nsd_tree_cut(nsd_tree *node, int variable, const nsd_expr *points, int count)
{
    if (!begin(node, NSD_CUT, variable, FLINT_MAX(count, 0) + 1))
        return keep_if(false, node);
    const nsd_real_span *span = span_of(node);
    nsd_expr lower = span->lower;
    for (int j = 0; j < count; lower = points[j++])
        if (!add_part(node, lower, points[j], false))
            return keep_if(false, node);
    return keep_if(add_part(node, lower, span->upper, span->open), node);
}

static nsd_expr fraction_of(const nsd_real_span *span, int variable)
{
    return nsd_div(nsd_sub(nsd_variable(span->lower->graph, variable), span->lower),
                   nsd_sub(span->upper, span->lower));
}

/* Lemma "shear". */
bool nsd_tree_shear(nsd_tree *node, int variable, int along, const double ends[2])
{
    nsd_region region = node->frame->region;
    if (!begin(node, NSD_SHEAR, variable, 1) || along < 0 || along >= NSD_MAX_DIMENSION ||
        along == variable || !nsd_has(region.free, along) || region.leg_count > 0 ||
        nsd_open_variables(&region) != 0 || !(fabs(ends[0]) < 1 && fabs(ends[1]) < 1))
        return keep_if(false, node);
    nsd_graph *graph = region.phase->graph;
    const nsd_real_span *span = span_of(node);
    nsd_expr first = nsd_exact_double(graph, ends[0]);
    nsd_expr w = nsd_add(first, nsd_mul(nsd_sub(nsd_exact_double(graph, ends[1]), first),
                                        fraction_of(&region.spans[along], along)));
    nsd_expr x = nsd_variable(graph, variable);
    nsd_expr values[NSD_VARIABLES] = {NULL};
    values[variable] = nsd_add(x, nsd_mul(w, nsd_mul(fraction_of(span, variable), nsd_sub(span->upper, x))));
    nsd_chart *chart = node->sheared = flint_malloc(sizeof *chart);
    *chart = *region.chart;
    nsd_chart_substitute(chart, values, nsd_derivative(values[variable], variable)); /* term: shear */
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        chart->former[k] = chart->former[k] != NULL ? nsd_substitute(chart->former[k], values) : values[k];
    region.chart = chart;
    region.amplitude = chart->amplitude;
    region.phase = chart->phase;
    /* Guards must outlive what cancels. */
    return keep_if(!nsd_is_zero(region.amplitude) &&
                       add_child(node, nsd_frame_new(&region, NULL, node->extra_bits)),
                   node);
}

static nsd_expr power_of_two(const nsd_tree *node, slong exponent)
{
    return nsd_power_of_two(node->frame->region.phase->graph, exponent);
}

bool nsd_tree_move_escape(nsd_tree *node, int variable, slong start)
{
    return keep_if(begin(node, NSD_MOVE_ESCAPE, variable, 1) && span_of(node)->open &&
                       add_part(node, span_of(node)->lower, power_of_two(node, start), true),
                   node);
}

static bool begin_decay(nsd_tree *node, nsd_choice choice, int variable, slong start, nsd_cover *cover)
{
    const bool has_span = begin(node, choice, variable, 1);
    node->start = start;
    nsd_cover_move(&node->cover, cover);
    return has_span;
}

bool nsd_tree_bound_stub(nsd_tree *node, int variable, slong start, nsd_cover *cover)
{
    return keep_if(begin_decay(node, NSD_BOUND_STUB, variable, start, cover) &&
                       add_part(node, power_of_two(node, -start), span_of(node)->upper, span_of(node)->open),
                   node);
}

bool nsd_tree_bound_tail(nsd_tree *node, int variable, slong start, nsd_cover *cover)
{
    if (!begin_decay(node, NSD_BOUND_TAIL, variable, start, cover))
        return keep_if(false, node);
    nsd_expr lower = span_of(node)->lower;
    nsd_expr end = power_of_two(node, start);
    return keep_if(nsd_constant_sign(nsd_sub(end, lower)) == 0 || add_part(node, lower, end, false), node);
}

void nsd_tree_drop(nsd_tree *node, nsd_cover *cover)
{
    forget(node);
    node->choice = NSD_DROP;
    nsd_cover_move(&node->cover, cover);
}

/* The foot of a leg needs the bits that placed its span. */
static bool add_leg(nsd_tree *node, int side)
{
    const nsd_frame *frame = node->frame;
    nsd_region region;
    if (!nsd_region_descend(&region, &frame->region, node->variable, side, node->folds))
        return false;
    nsd_frame *end = nsd_frame_new(&region, NULL, node->extra_bits + 2 * frame->narrowness);
    if (end != NULL)
        end->narrowness = FLINT_MAX(end->narrowness, frame->narrowness);
    return add_child(node, end);
}

bool nsd_tree_deform(nsd_tree *node, int variable, double folds)
{
    const bool has_span = begin(node, NSD_DEFORM, variable, 2);
    node->folds = folds;
    return keep_if(has_span && add_leg(node, 1) && (span_of(node)->open || add_leg(node, -1)), node);
}

void nsd_tree_set_folds(nsd_tree *node, double folds)
{
    if (node->choice != NSD_DEFORM)
        return;
    node->folds = folds;
    for (int end = 0; end < node->child_count; end++) {
        /* All that lies below has copied the old leg. */
        forget(&node->children[end]);
        nsd_region *region = &node->children[end].frame->region;
        region->legs[region->leg_count - 1].folds = folds;
    }
}

void nsd_tree_cover_connector(nsd_tree *node, nsd_cover *connector, slong escape_start, nsd_cover *escape)
{
    if (node->choice == NSD_DEFORM)
        node->start = escape_start;
    nsd_cover_move(&node->cover, connector);
    nsd_cover_move(&node->escape_cover, escape);
}

const nsd_cell *nsd_tree_draft(nsd_tree *node, const slong points[NSD_MAX_DIMENSION], bool recentre,
                               bool positions)
{
    nsd_cell_request request = nsd_gauss_rules(node->frame, points);
    request.recentre = recentre;
    request.positions = positions;
    nsd_cell_free(node->drafts[recentre]);
    nsd_cell *cell = flint_malloc(sizeof *cell);
    bool sound = nsd_cell_compile(cell, &node->frame->region, &request);
    for (int k = 0; k < cell->axis_count; k++)
        sound = sound && cell->axes[k].name.points > 0;
    if (!sound) {
        nsd_cell_free(cell);
        cell = NULL;
    }
    return node->drafts[recentre] = cell;
}

bool nsd_tree_sum(nsd_tree *node, const nsd_summing *summing, nsd_cell_covers *covers)
{
    nsd_cell *cell = node->drafts[summing->recentred];
    node->drafts[summing->recentred] = NULL;
    forget(node);
    node->choice = NSD_SUM_CELL;
    node->cell = cell;
    node->cell_covers = *covers;
    *covers = (nsd_cell_covers){0};
    /* Precisions are made from these. */
    if (cell == NULL || summing->bits < 2 ||
        !(summing->forecast.lost_bits >= 0 && summing->forecast.path_lost_bits >= 0))
        return keep_if(false, node);
    cell->region = &node->frame->region;
    cell->forecast = summing->forecast;
    nsd_cell_refine(cell, cell->region, summing->bits, summing->omega_bits, summing->balls);
    return true;
}
