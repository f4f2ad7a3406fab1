#include "api/explain.h"

#include "api/decimal.h"
#include "expr/calculus.h"
#include "expr/constant.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LINES = 16, MOST_PARTS = 50000, PREC = 128, SHOWN_DIGITS = 4 };

typedef enum { CENTRE, CONTACT, STATIONARY_POINT, END_POINT, EDGE, PANEL, ELEMENT } part_kind;

static const char *const labels[] = {[CENTRE] = "the centre,",
                                     [STATIONARY_POINT] = "a stationary point,",
                                     [END_POINT] = "an end point,",
                                     [EDGE] = "paths from a stretch around",
                                     [PANEL] = "a direct sum around",
                                     [ELEMENT] = "element",
                                     [CONTACT] = "where the elements meet, as at"};

/* What one place contributes to the integral. */
typedef struct {
    part_kind kind;
    nsd_whereabouts place;
    acb_t value;
    nsd_bound error;
    double seconds;
} part;

typedef struct {
    const nsd_note_list *notes;
    int *first;     /* each chart's first note, and then the end */
    double *copies; /* for each chart, the parts that share one of its cells */
    part *parts;
    int count;
    bool complete;
} account;

static int cells_in(const account *self, int chart)
{
    return self->first[chart + 1] - self->first[chart] - 1;
}

static void name_part(part *out, const nsd_chart *origin, const nsd_note *const *cells, int count)
{
    nsd_expr at[NSD_VARIABLES] = {NULL};
    nsd_expr feet[NSD_VARIABLES] = {NULL};
    unsigned legs = 0;
    bool stationary = false;
    for (int j = 0; j < count; j++) {
        legs |= cells[j]->legs;
        stationary |= cells[j]->stationary;
        for (int k = 0; k < NSD_MAX_DIMENSION; k++)
            if (cells[j]->at[k] != NULL)
                at[k] = cells[j]->at[k];
    }
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        feet[k] = nsd_has(legs, k) ? at[k] : NULL;
    bool is_point = true;
    for (int k = 0; k < nsd_chart_space(origin); k++)
        is_point = is_point && nsd_is_constant(nsd_substitute(nsd_chart_position(origin, k), feet));
    const bool is_polar = origin->sheet != NULL || (origin->patch->is_fan && origin->domain->dimension > 1);
    const bool at_apex =
        is_polar && nsd_is_zero(nsd_substitute(nsd_chart_position(origin, NSD_DISTANCE), feet));
    out->kind = legs == 0    ? PANEL
                : !is_point  ? EDGE
                : stationary ? STATIONARY_POINT
                : at_apex    ? CENTRE
                             : END_POINT;
    nsd_chart anywhere = *origin;
    anywhere.may_leave = false;
    out->place = nsd_chart_place(&anywhere, at);
}

static void add_part(account *self, const nsd_origin *origin, const nsd_note *const *cells)
{
    part *out = &self->parts[self->count++];
    nsd_constant_ball(out->value, origin->term.coefficient, PREC);
    for (int j = 0; j < origin->term.count; j++) {
        const nsd_outcome *cell = &cells[j]->outcome;
        const nsd_bound error = nsd_outcome_error(cell);
        out->error = up_add(up_mul(out->error, up_add(up_ball(cell->value), error)),
                            up_mul(up_ball(out->value), error));
        acb_t factor;
        acb_init(factor);
        (nsd_has(origin->term.conjugated, j) ? acb_conj : acb_set)(factor, cell->value);
        acb_mul(out->value, out->value, factor, PREC);
        acb_clear(factor);
        out->seconds += cells[j]->seconds / self->copies[cells[j]->chart];
    }
    name_part(out, &origin->chart, cells, origin->term.count);
    if (out->kind == CENTRE && origin->integrand->model->surface.count == 2)
        out->kind = CONTACT;
}

/* Where the variables separate, a part is one cell of each factor. */
static void add_products(account *self, const nsd_origin *origin, const nsd_note **cells, int factor)
{
    if (factor == origin->term.count) {
        add_part(self, origin, cells);
        return;
    }
    const int chart = origin->term.factors[factor];
    for (int k = 1; k <= cells_in(self, chart); k++) {
        cells[factor] = &self->notes->items[self->first[chart] + k];
        add_products(self, origin, cells, factor + 1);
    }
}

static double count_parts(account *self, const nsd_decomposition *decomposition)
{
    double all = 0;
    for (int k = 0; k < decomposition->origin_count; k++) {
        const nsd_term *term = &decomposition->origins[k].term;
        double parts = term->count > 0;
        for (int j = 0; j < term->count; j++)
            parts *= cells_in(self, term->factors[j]);
        for (int j = 0; j < term->count && parts > 0; j++)
            self->copies[term->factors[j]] += parts / cells_in(self, term->factors[j]);
        all += parts;
    }
    return all;
}

static int by_place(const void *a, const void *b)
{
    const part *x = a;
    const part *y = b;
    const int order = strcmp(x->place.text, y->place.text);
    return order != 0 ? order : (int)x->kind - (int)y->kind;
}

static int by_size(const void *a, const void *b)
{
    const nsd_bound x = up_ball(((const part *)a)->value);
    const nsd_bound y = up_ball(((const part *)b)->value);
    const int order = mag_cmp(&y, &x);
    return order != 0 ? order : by_place(a, b);
}

static void absorb(part *sum, part *other)
{
    acb_add(sum->value, sum->value, other->value, PREC);
    sum->error = up_add(sum->error, other->error);
    sum->seconds += other->seconds;
    acb_clear(other->value);
}

/* Paths from one point are one contribution, whichever charts they lie in. */
static void merge_places(account *self)
{
    qsort(self->parts, (size_t)self->count, sizeof(part), by_place);
    int count = 0;
    for (int k = 0; k < self->count; k++) {
        part *last = count > 0 ? &self->parts[count - 1] : NULL;
        const bool are_points = last != NULL && self->parts[k].kind < EDGE;
        if (last != NULL && strcmp(last->place.text, self->parts[k].place.text) == 0 &&
            (are_points || last->kind == self->parts[k].kind))
            absorb(last, &self->parts[k]);
        else
            self->parts[count++] = self->parts[k];
    }
    self->count = count;
    qsort(self->parts, (size_t)count, sizeof(part), by_size);
}

static void open_account(account *self, const nsd_decomposition *decomposition, const nsd_note_list *notes)
{
    const size_t charts = (size_t)decomposition->charts.count;
    *self = (account){.notes = notes,
                      .first = flint_calloc(charts + 1, sizeof(int)),
                      .copies = flint_calloc(charts + 1, sizeof(double))};
    for (int k = 0; k < notes->count; k++)
        self->first[notes->items[k].chart + 1] = k + 1;
    const double parts = count_parts(self, decomposition);
    self->complete = parts <= MOST_PARTS;
    self->parts = flint_calloc(self->complete ? (size_t)parts + 1 : 1, sizeof(part));
    const nsd_note *cells[NSD_MAX_DIMENSION];
    for (int k = 0; self->complete && k < decomposition->origin_count; k++)
        if (decomposition->origins[k].term.count > 0)
            add_products(self, &decomposition->origins[k], cells, 0);
    merge_places(self);
}

static void close_account(account *self)
{
    for (int k = 0; k < self->count; k++)
        acb_clear(self->parts[k].value);
    flint_free(self->parts);
    flint_free(self->first);
    flint_free(self->copies);
}

static nsd_short_text percent(double log_part, double log_whole)
{
    const double share = isfinite(log_part - log_whole) ? 100 * exp(log_part - log_whole) : 0;
    if (share > 0 && share < 0.05)
        return (nsd_short_text){"<0.1"};
    return nsd_number_text(round(10 * share) / 10, share < 1e4 ? 5 : 2);
}

/* Of the whole's modulus, error and time. */
static void print_shares(FILE *out, const part *one, const part *whole)
{
    (void)fprintf(out, "%7s%% %6s%% %6s%%  ",
                  percent(bound_log(up_ball(one->value)), bound_log(up_ball(whole->value))).text,
                  percent(bound_log(one->error), bound_log(whole->error)).text,
                  percent(log(one->seconds), log(whole->seconds)).text);
}

static void print_part(FILE *out, const part *one, const part *whole)
{
    acb_t middle;
    acb_init(middle);
    acb_get_mid(middle, one->value);
    const nsd_bound error = up_add(one->error, up_radius(one->value));
    char *value = nsd_decimal_for_people(middle, &error, SHOWN_DIGITS);
    print_shares(out, one, whole);
    (void)fprintf(out, "%s %s: %s\n", labels[one->kind], one->place.text, value != NULL ? value : "unknown");
    free(value);
    acb_clear(middle);
}

static void print_parts(FILE *out, const nsd_solver *solver, const nsd_request *request)
{
    const nsd_note_list *notes = &request->notes->last;
    account self;
    open_account(&self, solver->decomposition, notes);
    part whole = {.error = request->notes->error};
    part bounded = {0};
    part others = {0};
    part preparing = {0};
    acb_set(whole.value, request->notes->value);
    double working = 0;
    for (int k = 0; k < notes->count; k++)
        working += notes->items[k].seconds;
    whole.seconds = fmax(working, request->notes->ended - request->work->start);
    preparing.seconds = whole.seconds - working;
    bounded.seconds = working;
    nsd_bound summed_error = NSD_ZERO;
    for (int k = 0; k < self.count; k++) {
        summed_error = up_add(summed_error, self.parts[k].error);
        bounded.seconds -= self.parts[k].seconds;
    }
    /* Parts that cancel exactly have errors that the whole has not. */
    whole.error = bound_max(whole.error, summed_error);
    bounded.error = low_sub(whole.error, summed_error);
    (void)fprintf(out, "   value   error    time  contribution\n");
    for (int k = 0; k < FLINT_MIN(self.count, MOST_LINES); k++)
        print_part(out, &self.parts[k], &whole);
    const int left = self.count - MOST_LINES;
    for (; self.count > MOST_LINES; self.count--)
        absorb(&others, &self.parts[self.count - 1]);
    if (left > 0) {
        print_shares(out, &others, &whole);
        (void)fprintf(out, "%d more, each smaller than these\n", left);
    }
    if (!self.complete)
        acb_set(bounded.value, whole.value);
    print_shares(out, &bounded, &whole);
    (void)fprintf(out, self.complete ? "what is too small to sum\n" : "too many to list\n");
    print_shares(out, &preparing, &whole);
    (void)fprintf(out, "reading, planning and earlier passes\n");
    acb_clear(whole.value);
    acb_clear(bounded.value);
    acb_clear(others.value);
    close_account(&self);
}

static void print_strategies(FILE *out, const nsd_solver *solver)
{
    const nsd_attempt *attempt = solver->attempt;
    for (int k = 0; k < attempt->count; k++) {
        const nsd_strategy *strategy = nsd_approach_of(attempt, k)->strategy;
        int first = 0;
        while (nsd_approach_of(attempt, first)->strategy != strategy)
            first++;
        if (first == k)
            (void)fprintf(out, "%s%s (%s)", k == 0 ? "strategy: " : " and ", strategy->name,
                          strategy->summary);
    }
    if (attempt->count > 1)
        (void)fprintf(out, ", on %d terms", attempt->count);
    const bool has_split = solver->decomposition != NULL && solver->decomposition->has_split;
    (void)fprintf(out, "%s\n", has_split ? ", wave by wave" : "");
}

/* The element with the greatest value that comes after `previous` in that order, or -1. */
static int next_element(const nsd_mesh_sum *sum, int previous)
{
    const nsd_bound limit = previous >= 0 ? up_ball(sum->parts[previous].answer.value) : NSD_INFINITY;
    nsd_bound greatest = NSD_ZERO;
    int found = -1;
    for (int k = 0; k < sum->count; k++) {
        const nsd_bound size = up_ball(sum->parts[k].answer.value);
        const bool is_later = bound_less(size, limit) || (!bound_less(limit, size) && k > previous);
        if (is_later && (found < 0 || bound_less(greatest, size))) {
            found = k;
            greatest = size;
        }
    }
    return found;
}

static void add_element(part *sum, const nsd_mesh_part *element)
{
    acb_add(sum->value, sum->value, element->answer.value, PREC);
    sum->error = up_add(sum->error, element->answer.error);
    sum->seconds += element->seconds;
}

static void print_elements(FILE *out, const nsd_mesh_sum *sum)
{
    (void)fprintf(out, "strategy: the sum over %d element%s; ask about one with mesh(\"FILE\",N)\n",
                  sum->count, sum->count == 1 ? "" : "s");
    if (!sum->complete)
        return;
    part whole = {0};
    for (int k = 0; k < sum->count; k++)
        add_element(&whole, &sum->parts[k]);
    part others = {.error = whole.error, .seconds = whole.seconds};
    acb_set(others.value, whole.value);
    (void)fprintf(out, "   value   error    time  contribution\n");
    for (int line = 0, k = -1; line < MOST_LINES && (k = next_element(sum, k)) >= 0; line++) {
        part one = {.kind = ELEMENT};
        (void)snprintf(one.place.text, sizeof one.place.text, "%d", k + 1);
        add_element(&one, &sum->parts[k]);
        print_part(out, &one, &whole);
        acb_sub(others.value, others.value, one.value, PREC);
        others.error = low_sub(others.error, one.error);
        others.seconds -= one.seconds;
        acb_clear(one.value);
    }
    if (sum->count > MOST_LINES) {
        print_shares(out, &others, &whole);
        (void)fprintf(out, "%d more, each smaller than these\n", sum->count - MOST_LINES);
    }
    acb_clear(whole.value);
    acb_clear(others.value);
}

char *nsd_explain(const nsd_solver *solver, const nsd_request *request)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = solver->attempt != NULL || solver->mesh.count > 0 ? open_memstream(&text, &size) : NULL;
    if (out == NULL)
        return NULL;
    if (solver->mesh.count > 0)
        print_elements(out, &solver->mesh);
    else
        print_strategies(out, solver);
    if (request->notes->last.count > 0)
        print_parts(out, solver, request);
    if (fclose(out) == 0)
        return text;
    free(text);
    return NULL;
}
