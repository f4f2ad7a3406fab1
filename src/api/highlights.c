#include "api/highlights.h"

#include "expr/constant.h"

/* Up to this many elements, a rough value of each takes seconds. */
enum { MOST_SURVEYED = 5000 };

static void offer(nsd_highlights *best, int element, double score)
{
    int place = best->count;
    best->count = FLINT_MIN(best->count + 1, NSD_MOST_HIGHLIGHTS);
    for (; place > 0 && score > best->scores[place - 1]; place--)
        if (place < best->count) {
            best->elements[place] = best->elements[place - 1];
            best->scores[place] = best->scores[place - 1];
        }
    if (place < best->count) {
        best->elements[place] = element;
        best->scores[place] = score;
    }
}

/* To the mean of its nodes. */
static double squared_distance(const nsd_mesh *mesh, int element, const double *centre)
{
    double x[3 * NSD_MAX_ELEMENT_NODES];
    const int nodes = nsd_mesh_doubles(x, mesh, element);
    double square = 0;
    for (int k = 0; k < 3; k++) {
        double offset = 0;
        for (int j = 0; j < nodes; j++)
            offset += (x[3 * j + k] - centre[k]) / nodes;
        square += offset * offset;
    }
    return square;
}

/* Gives each element a rough value, whether or not their sum can be told from zero. */
static bool survey(nsd_solver *whole, nsd_request request)
{
    request.keep_whole = false;
    request.digits = 1;
    request.shallow = true;
    nsd_answer answer;
    nsd_message ignored;
    nsd_answer_init(&answer);
    (void)nsd_solve(&answer, whole, &request, &ignored);
    nsd_answer_clear(&answer);
    return whole->mesh.complete;
}

nsd_highlights nsd_find_highlights(nsd_solver *whole, nsd_request request)
{
    const nsd_mesh *mesh = nsd_whole_mesh(whole->source);
    const int count = mesh->element_count;
    double centre[3];
    for (int k = 0; k < 3; k++)
        centre[k] = nsd_constant_double(whole->model->domain.centre[k]);
    nsd_highlights best = {0};
    const bool by_size = count > NSD_MOST_HIGHLIGHTS && count <= MOST_SURVEYED && survey(whole, request);
    for (int k = 0; k < count; k++)
        offer(&best, k,
              by_size ? bound_log(up_ball(whole->mesh.parts[k].answer.value))
                      : -squared_distance(mesh, k, centre));
    if (best.count < count)
        best.reason = by_size ? "contribute most" : "lie nearest the centre";
    return best;
}
