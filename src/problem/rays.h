/* Complex limits as books write them, such as 1 - i*inf, rewritten as a contour for a message. */
#ifndef NSD_PROBLEM_RAYS_H
#define NSD_PROBLEM_RAYS_H

#include "problem/parser.h"

/* False unless the text is that of a domain, and is a contour with an end of that kind, or an interval whose
   limits mention i. */
bool nsd_rewrite_rays(nsd_message *contour, const nsd_scope *scope, const char *label, const char *text);

#endif
