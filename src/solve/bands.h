/* Plans in doubles, kept for sweeps over omega. A plan holds for a whole band of frequencies, and
   depends on the band alone, so a result is the same whether or not its plan was kept. */
#ifndef NSD_SOLVE_BANDS_H
#define NSD_SOLVE_BANDS_H

#include "solve/solver.h"

typedef struct nsd_bands nsd_bands;

nsd_bands *nsd_bands_new(void);
void nsd_bands_free(nsd_bands *bands);

/* Returns false, with the status unset, if the request needs a solver of its own. Between
   calls only the source's omega may change. */
bool nsd_bands_solve(nsd_status *status, nsd_answer *answer, nsd_bands *bands, const nsd_source *source,
                     const nsd_request *request, nsd_message *message);

#endif
