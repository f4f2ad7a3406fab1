/* A band is a range of omega for which one survey and one set of plans hold. In doubles it is a quarter of an
   octave wide where omega at most scales the charts, and keeps its plans. Otherwise it is a single omega. */
#ifndef NSD_SOLVE_BAND_H
#define NSD_SOLVE_BAND_H

#include "solve/compiled.h"
#include "solve/pass.h"

/* The quarter of an octave that holds |omega|, and its sign; both 0 for zero. */
typedef struct {
    int index, sign;
} nsd_rough_frequency;

nsd_rough_frequency nsd_rough_frequency_of(double omega);

/* The least and the greatest |omega| in it. */
void nsd_band_edges(double *low, double *high, nsd_rough_frequency rough);

/* Binds the middle of that quarter to NSD_INPUT_ROUGH_OMEGA. */
void nsd_bind_rough_frequency(nsd_graph *graph, nsd_rough_frequency rough);

/* With the values of the inputs, this is all that a wide band depends on. */
typedef struct {
    const nsd_charted *charted;
    nsd_rough_frequency rough;
    long digits;
    nsd_bound abs_tol;
} nsd_band_key;

enum { NSD_KEPT_PASSES = 16 };

typedef struct {
    nsd_band_key key;
    bool wide;
    unsigned long long bindings; /* the graph's count when it was made */

    bool measured;
    nsd_setting setting;
    nsd_frequency middle;
    double cancellation; /* of the atlas */

    bool surveyed, failed_audit, knows_size;
    nsd_status status; /* of the survey */
    nsd_message message;
    int exhaustions; /* in the survey */
    nsd_tally survey;

    nsd_kept_pass *passes[NSD_KEPT_PASSES]; /* ever finer, for the omegas at which the integral is small */
    int pass_count;
    bool has_all_passes; /* the next could not be planned */
    unsigned
        failed_levels; /* in the scout's band, which has only passes: one for each level that was asked for */
} nsd_band;

/* True if the band may be wide. */
bool nsd_band_can_widen(const nsd_charted *charted, double omega, const nsd_request *request);

/* Not measured or surveyed yet. */
nsd_band *nsd_band_new(const nsd_band_key *key, bool wide);
void nsd_band_free(nsd_band *band);

/* Does nothing a second time. */
void nsd_band_measure(nsd_band *band, const nsd_caller *caller);

/* True once an input other than omega has another value. */
bool nsd_band_is_stale(const nsd_band *band);

/* As nsd_pass_scout, for the band's charts. */
nsd_kept_pass *nsd_band_scout(const nsd_band *band, nsd_scout *scout, nsd_scout_goal goal,
                              const nsd_request *request);

/* Audits the charts, and finds their sizes: by the scout, unless that is NULL, or else by rough passes in
   doubles for as long as they bring the size closer. `exhaustions` is as for nsd_pass_for. If the work is
   stopped, the band stays unsurveyed. */
void nsd_band_survey(nsd_band *band, nsd_scout *scout, const nsd_request *request, int exhaustions);

/* A surveyed band's pass of this number, or NULL if it keeps no such pass. The earlier ones come first. */
nsd_kept_pass *nsd_band_pass(nsd_band *band, int number, const nsd_request *request);

#endif
