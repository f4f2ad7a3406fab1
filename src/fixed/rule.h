/* The paper's fixed rules: a given number of points on each descent path, with no plan and no
   regard for the error. */
#ifndef NSD_FIXED_RULE_H
#define NSD_FIXED_RULE_H

#include "gauss/rule.h"

typedef enum { NSD_PART_ALL, NSD_PART_CENTRAL, NSD_PART_BOUNDARY } nsd_part;
typedef enum { NSD_POLAR, NSD_CARTESIAN, NSD_CARTESIAN_POLAR } nsd_scheme;

typedef struct {
    bool requested;      /* one of their options was set */
    slong radial_points; /* 0 if not set */
    int angular_count;   /* 0 for the default rules */
    nsd_rule_name angular[NSD_MAX_DIMENSION];
    bool matched_weight;
    nsd_part part;
    nsd_scheme scheme;
} nsd_fixed_rule;

#endif
