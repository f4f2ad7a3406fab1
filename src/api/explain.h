/* How an integral was found, for people. */
#ifndef NSD_API_EXPLAIN_H
#define NSD_API_EXPLAIN_H

#include "solve/notes.h"
#include "solve/solver.h"

/* The solver's last attempt and the request's notes, as lines for the caller to free; NULL if there was no
   attempt, or memory runs out. */
char *nsd_explain(const nsd_solver *solver, const nsd_request *request);

#endif
