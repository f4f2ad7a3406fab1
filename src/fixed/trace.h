/* The points of one descent path, apart from any integral. */
#ifndef NSD_FIXED_TRACE_H
#define NSD_FIXED_TRACE_H

#include "descent/sum.h"

typedef struct {
    nsd_rule_name rule; /* its node x gives the point where omega * phase has gained i x^order */
    nsd_mode mode;      /* mp or double */
    slong bits;
    const nsd_constant *omega;
    nsd_work *work;
    nsd_visitor visit;
    void *visit_data;
} nsd_trace;

/* Visits the nodes in order, on a region that has one leg and no span. Returns false if the path
   is lost; the visits before that stand. */
bool nsd_trace_leg(const nsd_region *region, const nsd_trace *trace);

#endif
