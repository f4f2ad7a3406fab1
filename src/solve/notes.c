#include "solve/notes.h"

#include "expr/calculus.h"

#include <string.h>

static void clear_list(nsd_note_list *list)
{
    for (int k = 0; k < list->count; k++)
        acb_clear(list->items[k].outcome.value);
    flint_free(list->items);
    *list = (nsd_note_list){0};
}

void nsd_notes_clear(nsd_notes *notes)
{
    if (notes == NULL)
        return;
    acb_clear(notes->value);
    acb_init(notes->value);
    clear_list(&notes->running);
    clear_list(&notes->last);
}

void nsd_notes_confirm(nsd_notes *notes, const acb_t value, nsd_bound error)
{
    if (notes == NULL)
        return;
    acb_set(notes->value, value);
    notes->error = error;
    clear_list(&notes->last);
    notes->last = notes->running;
    notes->ended = nsd_seconds();
    notes->running = (nsd_note_list){0};
}

static nsd_note note_of_axes(const nsd_cell *cell, int chart)
{
    nsd_note note = {.chart = chart};
    for (const nsd_axis *axis = cell->axes; axis < cell->axes + cell->axis_count; axis++) {
        *(axis->order > 0 ? &note.legs : &note.spans) |= nsd_bit(axis->variable);
        note.at[axis->variable] = nsd_exact_double(cell->fixed_phase_expr->graph, axis->place);
        note.stationary |= axis->order > 1;
    }
    return note;
}

static nsd_note note_of(const nsd_cell *cell, int chart)
{
    const nsd_region *region = cell->region;
    if (region == NULL)
        return note_of_axes(cell, chart);
    nsd_note note = {.chart = chart, .spans = region->free};
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(region->free, k))
            note.at[k] = nsd_span_point(&region->spans[k], 0.5);
    for (const nsd_leg *leg = region->legs; leg < region->legs + region->leg_count; leg++) {
        note.legs |= nsd_bit(leg->variable);
        note.at[leg->variable] = leg->foot;
        note.stationary |= leg->order > 1;
    }
    nsd_expr own[NSD_VARIABLES] = {NULL};
    memcpy(own, note.at, sizeof note.at);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (region->chart->former[k] != NULL)
            note.at[k] = nsd_substitute(region->chart->former[k], own);
    return note;
}

/* Adds a job's yield to a note, as the tally adds it to a chart. */
static void add_job(nsd_note *note, const nsd_schedule *schedule, nsd_job job)
{
    if (schedule->plain) {
        acb_set_d_d(&job.wide.value, job.plain.value.re, job.plain.value.im);
        job.wide.size = up_of(job.plain.size);
    }
    job.plan = 0;
    nsd_outcome part = {0};
    nsd_collect(&part, &(nsd_schedule){.plan_count = 1, .mode = schedule->mode, .jobs = &job, .count = 1});
    nsd_outcome *sum = &note->outcome;
    acb_add(sum->value, sum->value, part.value, 64);
    sum->truncation = up_add(sum->truncation, part.truncation);
    sum->rounding = up_add(sum->rounding, part.rounding);
    note->seconds += job.seconds;
    acb_clear(part.value);
}

/* Returns the next plan's first job. */
static const nsd_job *note_plan(nsd_note *notes, int chart, const nsd_schedule *schedule,
                                const nsd_job *opening)
{
    const nsd_plan *plan = &schedule->plans[opening->plan];
    nsd_note *cells = notes + 1;
    notes[0] = (nsd_note){.chart = chart};
    for (int k = 0; k < plan->cell_count; k++)
        cells[k] = note_of(plan->cells[k], chart);
    const nsd_job *job = opening;
    for (int proved = 0; job < schedule->jobs + schedule->count && job->plan == opening->plan; job++) {
        const bool proves_cell = job->kind == NSD_PROVING && nsd_plan_job_is_cell(plan, job->index);
        add_job(job->kind == NSD_SUMMING ? &cells[job->index]
                : proves_cell            ? &cells[proved++]
                                         : notes,
                schedule, *job);
    }
    for (int k = 0; schedule->mode != NSD_CERTIFIED && k < plan->cell_count; k++) {
        cells[k].outcome.truncation = plan->cells[k]->forecast.error;
        notes[0].outcome.truncation = low_sub(notes[0].outcome.truncation, cells[k].outcome.truncation);
    }
    return job;
}

void nsd_notes_take(nsd_notes *notes, const nsd_schedule *schedule, int first)
{
    nsd_note_list *list = &notes->running;
    if (first == 0)
        clear_list(list);
    const nsd_job *job = schedule->jobs;
    for (int c = 0; c < schedule->plan_count; c++) {
        const int count = 1 + schedule->plans[c].cell_count;
        list->items = flint_realloc(list->items, (size_t)(list->count + count) * sizeof *list->items);
        job = note_plan(list->items + list->count, first + c, schedule, job);
        list->count += count;
    }
}
