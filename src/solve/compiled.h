/* A problem, compiled once for many values of its inputs: its model, the attempts that are worth making, and
   their charts. Each is kept with its conditions, and values that break them get another. */
#ifndef NSD_SOLVE_COMPILED_H
#define NSD_SOLVE_COMPILED_H

#include "base/work.h"
#include "chart/decomposition.h"
#include "scout/scout.h"
#include "strategy/table.h"

typedef struct nsd_charted nsd_charted;
struct nsd_charted {
    nsd_charted *next;
    nsd_conditions conditions;
    nsd_status status;
    nsd_message message;
    nsd_decomposition decomposition;
    nsd_input_set chart_inputs, inputs; /* of the charts alone, and of the coefficients and the atlas too */
    bool audited;                       /* for the scout */
    bool scaled;                        /* for the scout, and omega is in the charts but only scales them */
};

/* Then no other strategy would mend the attempt's form. */
static inline bool nsd_has_singular_part(const nsd_charted *charted)
{
    return charted->status != NSD_OK && charted->decomposition.layer_count > 1 &&
           charted->decomposition.layers->integrand.others != NULL && !charted->decomposition.reaches_outside;
}

/* Charts for the scout are built hopefully. Whole ones each lead back to the domain. */
typedef enum { NSD_FOR_PLANNER, NSD_FOR_SCOUT, NSD_KEPT_WHOLE } nsd_purpose;

typedef struct nsd_listing nsd_listing;
struct nsd_listing {
    nsd_listing *next;
    nsd_conditions conditions;
    nsd_purpose purpose;
    nsd_attempts attempts;
    nsd_charted *charted[NSD_MAX_ATTEMPTS];
};

typedef struct {
    nsd_model model;
    nsd_sheets sheets;         /* of a surface */
    nsd_integrands integrands; /* one for each of those, or just one */
    nsd_listing *listings;
    nsd_scout *scout; /* NULL until it is needed */
    long builds;      /* of the model, and of charts */
    int alternatives; /* listings and charts that were built because the earlier ones did not hold */
} nsd_compiled;

/* As nsd_model_build. The result points into itself, so it must not be moved. The caller may be NULL. */
nsd_status nsd_compile(nsd_compiled *compiled, const nsd_source *source, nsd_input_set inputs,
                       const nsd_caller *caller, nsd_message *message);
void nsd_compiled_clear(nsd_compiled *compiled);

/* These find or build the one that holds for the bound values. It is void if its conditions name unsuited
   inputs. The second returns NULL if the work is stopped. */
nsd_listing *nsd_compiled_listing(nsd_compiled *compiled, nsd_purpose purpose);
nsd_charted *nsd_compiled_charts(nsd_compiled *compiled, nsd_listing *listing, int attempt, nsd_work *work);

nsd_scout *nsd_compiled_scout(nsd_compiled *compiled);

#endif
