/* The problems that the paper's rules and paths are made for: a real phase g on a real domain. */
#ifndef NSD_FIXED_SUITS_H
#define NSD_FIXED_SUITS_H

#include "problem/model.h"

/* Refuses any other. `subject` opens the message, as in "a fixed rule". */
nsd_status nsd_require_real_phase(const nsd_model *model, const char *subject, nsd_message *message);

#endif
