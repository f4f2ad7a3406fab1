/* What is asked for, and the best that has been found. */
#ifndef NSD_SOLVE_REQUEST_H
#define NSD_SOLVE_REQUEST_H

#include "descent/tally.h"

typedef struct nsd_notes nsd_notes;

typedef struct {
    nsd_mode mode;
    long digits;
    nsd_bound abs_tol;
    double max_evaluations;   /* infinity for no cap */
    const nsd_caller *caller; /* or NULL */
    bool keep_whole;          /* keep the final plan, in a form that leads back to the domain */
    bool shallow;             /* for a term of a larger sum: where it cancels, its size is not searched for */
    nsd_work *work;
    nsd_notes *notes; /* for an explanation, or NULL */
} nsd_request;

typedef struct {
    acb_t value; /* exact; not finite until there is one */
    nsd_bound error;
    bool proven;
} nsd_answer;

void nsd_answer_init(nsd_answer *answer);
void nsd_answer_clear(nsd_answer *answer);

void nsd_answer_take(nsd_answer *answer, const nsd_outcome *outcome, bool proven);

/* Takes the outcome if it is better: a proof that says something beats an estimate. */
void nsd_answer_offer(nsd_answer *answer, const nsd_outcome *outcome, bool proven);

/* The error that is accepted for an integral of at least this size, leaving room for the printing. */
nsd_bound nsd_request_target(const nsd_request *request, nsd_bound size);

bool nsd_request_is_met(const nsd_request *request, const acb_t value, nsd_bound error);

/* True in double mode if longer numbers could meet the request where doubles have not. */
bool nsd_request_allows_rescue(const nsd_request *request);

/* NSD_INACCURATE, with advice for an answer that rounding or cancellation has spoilt. */
nsd_status nsd_refuse_cancellation(const nsd_answer *answer, const nsd_request *request,
                                   nsd_message *message);

#endif
