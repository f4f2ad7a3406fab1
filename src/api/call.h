/* What the public functions that do real work have in common. */
#ifndef NSD_API_CALL_H
#define NSD_API_CALL_H

#include "api/objects.h"

/* The request points at the work, so a call must not be moved. */
typedef struct {
    nsd_work work;
    nsd_request request;
} nsd_call_state;

/* Starts the clock. Fails if the problem lacks the caller's amplitude for the mode. */
nsd_status nsd_call_begin(nsd_call_state *call, const nsd_problem *problem, const nsd_options *options,
                          nsd_message *message);

/* Returns `status`, and mends the message if the work was stopped. */
nsd_status nsd_call_end(const nsd_call_state *call, nsd_status status, nsd_message *message);

#endif
