/* The sums and proofs of some plans, as jobs for threads to share. The work is divided in one way for any
   number of threads, so the digits do not depend on it. */
#ifndef NSD_DESCENT_SCHEDULE_H
#define NSD_DESCENT_SCHEDULE_H

#include "descent/sum.h"
#include "proof/plan.h"

typedef enum {
    NSD_OPENING, /* each plan's first: the beginning of its proof, or else the error that it expects */
    NSD_SUMMING, /* a part of a cell's sum */
    NSD_PROVING  /* a job of the plan's proof */
} nsd_job_kind;

/* What a job adds to its plan's outcome. The estimated rounding is so much for each unit of the terms'
   `size`, so much for each unit of the value, and a fixed part. In balls it is in the value. */
#define NSD_YIELD(value_type, size_type)                                                                     \
    struct {                                                                                                 \
        value_type value;                                                                                    \
        size_type size, truncation, of_size, of_value, fixed;                                                \
    }

typedef struct {
    double re, im;
} nsd_plain_value;

typedef struct {
    nsd_job_kind kind;
    int plan, index; /* of the cell, or of the proof's job */
    slong first, last;
    slong bits;
    double seconds;
    NSD_YIELD(acb_struct, nsd_bound) wide;
    NSD_YIELD(nsd_plain_value, double) plain;
} nsd_job;

typedef struct {
    const nsd_plan *plans;
    int plan_count;
    nsd_mode mode;
    nsd_job *jobs;
    long count, capacity;
    double points;
    bool is_long; /* enough to be worth threads */
    bool plain;   /* its sums fill the plain yields, in place of the wide ones */
} nsd_schedule;

/* Fetches the cells' rules, and returns false if one could not be had. The plans must outlast the schedule.
   Close it in any case. */
bool nsd_schedule_open(nsd_schedule *schedule, const nsd_plan *plans, int count, nsd_mode mode,
                       nsd_work *work);
void nsd_schedule_close(nsd_schedule *schedule);

typedef struct {
    const nsd_constant *omega; /* a plain schedule reads only its doubles */
    const nsd_caller *caller;
    nsd_work *work;
    double first_fraction, last_fraction; /* of the progress that this call makes */
    bool timed;                           /* each job notes its seconds */
    nsd_visitor visit;                    /* or NULL; with one, a single thread does the work */
    void *visit_data;
    int *visited_cell; /* counts the cells, for a visitor */
} nsd_evaluation;

/* Fills the yields. In doubles it may run again, at any omega that the plans were made for. */
void nsd_schedule_run(nsd_schedule *schedule, const nsd_evaluation *how);

#endif
