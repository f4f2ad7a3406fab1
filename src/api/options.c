#include "api/objects.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "expr/constant.h"

/* The options of the fixed rules come last. */
typedef enum {
    MODE,
    DIGITS,
    ABS_TOL,
    BOUND,
    EXPLAIN,
    JOBS,
    MAX_EVALUATIONS,
    TIMEOUT,
    RADIAL_POINTS,
    ANGULAR,
    WEIGHT,
    PART,
    SCHEME
} option;

enum { MAX_JOBS = 1024, MAX_CHOICES = 6 };

static const char *const names[NSD_OPTION_COUNT] = {
    "mode",    "digits",        "abs-tol", "bound",  "explain", "jobs",  "max-evaluations",
    "timeout", "radial-points", "angular", "weight", "part",    "scheme"};

/* The words are in the order of the values that they stand for, and the first is the default. */
typedef struct {
    const char *words[MAX_CHOICES];
    const char *listed;
} choices;

static const choices modes = {{"certified", "mp", "double"}, "certified, mp or double"};
static const choices answers = {{"no", "yes", "false", "true", "0", "1"}, "yes or no"};
static const choices weights = {{"plain", "matched"}, "plain or matched"};
static const choices parts = {{"all", "central", "boundary"}, "all, central or boundary"};
static const choices schemes = {{"polar", "cartesian", "cartesian-polar"},
                                "polar, cartesian or cartesian-polar"};
static const choices rules = {{"gauss", "clenshaw-curtis", "trapezoid"},
                              "clenshaw-curtis, trapezoid or gauss"};

const nsd_options *nsd_options_or_default(const nsd_options *options)
{
    static const nsd_options defaults = {.mode = NSD_CERTIFIED};
    return options != NULL ? options : &defaults;
}

nsd_options *nsd_options_new(void)
{
    nsd_options *options = calloc(1, sizeof *options);
    if (options != NULL)
        mag_init(options->abs_tol);
    return options;
}

void nsd_options_free(nsd_options *options)
{
    if (options == NULL)
        return;
    for (int k = 0; k < NSD_OPTION_COUNT; k++)
        free(options->texts[k]);
    mag_clear(options->abs_tol);
    free(options);
}

static char *copy_span(nsd_span span)
{
    char *copy = calloc(nsd_span_length(span) + 1, 1);
    if (copy != NULL)
        memcpy(copy, span.start, nsd_span_length(span));
    return copy;
}

nsd_options *nsd_options_copy(const nsd_options *options)
{
    options = nsd_options_or_default(options);
    nsd_options *copy = malloc(sizeof *copy);
    if (copy == NULL)
        return NULL;
    *copy = *options;
    copy->message.text[0] = '\0';
    mag_init_set(copy->abs_tol, options->abs_tol);
    bool ok = true;
    for (int k = 0; k < NSD_OPTION_COUNT; k++) {
        if (options->texts[k] != NULL) {
            copy->texts[k] = copy_span(nsd_span_of(options->texts[k]));
            ok = ok && copy->texts[k] != NULL;
        }
    }
    if (ok)
        return copy;
    nsd_options_free(copy);
    return NULL;
}

/* -1 on failure. */
static int read_choice(const choices *among, const char *name, nsd_span text, nsd_message *message)
{
    text = nsd_span_trim(text);
    for (int k = 0; k < MAX_CHOICES && among->words[k] != NULL; k++)
        if (nsd_span_is_any_case(text, among->words[k]))
            return k;
    (void)nsd_fail(message, NSD_INVALID, "%s must be %s, not '%s'", name, among->listed, nsd_show(text).text);
    return -1;
}

/* Encloses a constant expression; the ball is not finite unless that is real. */
static bool read_real(arb_t value, const char *name, const char *text, nsd_message *message)
{
    nsd_graph *graph = nsd_graph_new();
    if (graph == NULL) {
        (void)nsd_fail(message, NSD_INVALID, "out of memory");
        return false;
    }
    nsd_expr constant = NULL;
    int count = 0;
    const bool ok = nsd_constants_parse(&constant, &count, 1, graph, NULL, text, name, message) == NSD_OK;
    acb_t ball;
    acb_init(ball);
    if (ok)
        nsd_constant_ball(ball, constant, 64);
    if (acb_is_real(ball))
        arb_set(value, acb_realref(ball));
    else
        arb_indeterminate(value);
    acb_clear(ball);
    nsd_graph_free(graph);
    return ok;
}

/* -1 on failure. */
static long long read_count(const char *name, const char *text, long long most, nsd_message *message)
{
    arb_t value;
    arb_init(value);
    long long count = -1;
    if (read_real(value, name, text, message)) {
        const double size = arb_is_int(value) ? arf_get_d(arb_midref(value), ARF_RND_DOWN) : 0;
        if (size >= 1 && size <= (double)most)
            count = (long long)size;
        else
            (void)nsd_fail(message, NSD_INVALID, "%s must be a whole number from 1 to %lld, not '%s'", name,
                           most, nsd_show(nsd_span_of(text)).text);
    }
    arb_clear(value);
    return count;
}

static bool set_real(nsd_options *options, option which, const char *text)
{
    arb_t value;
    arb_init(value);
    bool ok = text == NULL || read_real(value, names[which], text, &options->message);
    const bool may_be_zero = text == NULL || which == ABS_TOL;
    if (ok && !(arb_is_finite(value) && (arb_is_positive(value) || (may_be_zero && arb_is_zero(value))))) {
        (void)nsd_fail(&options->message, NSD_INVALID, "%s must be %s, not '%s'", names[which],
                       which == ABS_TOL ? "zero or a positive number" : "a positive number of seconds",
                       nsd_show(nsd_span_of(text != NULL ? text : "")).text);
        ok = false;
    }
    if (ok && which == ABS_TOL)
        arb_get_mag_lower(options->abs_tol, value);
    else if (ok)
        options->timeout = fmin(arf_get_d(arb_midref(value), ARF_RND_UP), 1e18);
    arb_clear(value);
    return ok;
}

static bool read_rule(nsd_rule_name *rule, nsd_span item, nsd_message *message)
{
    static const nsd_rule_family families[] = {NSD_RULE_PANEL, NSD_RULE_CLENSHAW_CURTIS, NSD_RULE_TRAPEZOID};
    const char *colon = memchr(item.start, ':', nsd_span_length(item));
    if (colon == NULL) {
        (void)nsd_fail(message, NSD_INVALID,
                       "angular takes RULE:N for each angle, as in clenshaw-curtis:30,trapezoid:30, not '%s'",
                       nsd_show(item).text);
        return false;
    }
    const int choice = read_choice(&rules, "an angular rule", (nsd_span){item.start, colon}, message);
    if (choice < 0)
        return false;
    char *text = copy_span((nsd_span){colon + 1, item.end});
    const long long points = read_count("the number of angular points", text, NSD_MAX_GAUSS_POINTS, message);
    free(text);
    *rule = (nsd_rule_name){families[choice], (slong)points, nsd_whole(1), nsd_whole(0)};
    if (points == 1 && rule->family == NSD_RULE_CLENSHAW_CURTIS) {
        (void)nsd_fail(message, NSD_INVALID,
                       "the angular rule clenshaw-curtis has both ends, so it needs 2 or more points");
        return false;
    }
    return points > 0;
}

static bool set_angular(nsd_options *options, const char *text)
{
    nsd_fixed_rule fixed = options->fixed;
    for (fixed.angular_count = 0; text != NULL; fixed.angular_count++) {
        const nsd_span item = {text, text + strcspn(text, ",")};
        if (fixed.angular_count == NSD_MAX_DIMENSION - 1) {
            (void)nsd_fail(&options->message, NSD_INVALID,
                           "angular has more rules than the %d angles of %d dimensions",
                           NSD_MAX_DIMENSION - 1, NSD_MAX_DIMENSION);
            return false;
        }
        if (!read_rule(&fixed.angular[fixed.angular_count], item, &options->message))
            return false;
        text = *item.end == ',' ? item.end + 1 : NULL;
    }
    options->fixed = fixed;
    return true;
}

/* Zero is the default of every option that is a choice or a count. */
static long long read_whole(option which, const char *text, nsd_message *message)
{
    static const choices *const words[NSD_OPTION_COUNT] = {
        [MODE] = &modes,     [BOUND] = &answers, [EXPLAIN] = &answers,
        [WEIGHT] = &weights, [PART] = &parts,    [SCHEME] = &schemes};
    static const long long limits[NSD_OPTION_COUNT] = {[DIGITS] = NSD_MAX_DIGITS,
                                                       [JOBS] = MAX_JOBS,
                                                       [MAX_EVALUATIONS] = 1000000000000000000LL,
                                                       [RADIAL_POINTS] = NSD_MAX_GAUSS_POINTS};
    if (text == NULL)
        return 0;
    return words[which] != NULL ? read_choice(words[which], names[which], nsd_span_of(text), message)
                                : read_count(names[which], text, limits[which], message);
}

static void store_whole(nsd_options *options, option which, long long value)
{
    switch (which) {
    case MODE:
        options->mode = (nsd_mode)value;
        break;
    case DIGITS:
        options->digits = (long)value;
        break;
    case BOUND:
        options->bound = value % 2 == 1;
        break;
    case EXPLAIN:
        options->explain = value % 2 == 1;
        break;
    case JOBS:
        options->jobs = (int)value;
        break;
    case MAX_EVALUATIONS:
        options->max_evaluations = value;
        break;
    case RADIAL_POINTS:
        options->fixed.radial_points = (slong)value;
        break;
    case WEIGHT:
        options->fixed.matched_weight = value == 1;
        break;
    case PART:
        options->fixed.part = (nsd_part)value;
        break;
    default:
        options->fixed.scheme = (nsd_scheme)value;
    }
}

static bool apply(nsd_options *options, option which, const char *text)
{
    if (which == ABS_TOL || which == TIMEOUT)
        return set_real(options, which, text);
    if (which == ANGULAR)
        return set_angular(options, text);
    const long long value = read_whole(which, text, &options->message);
    if (value >= 0)
        store_whole(options, which, value);
    return value >= 0;
}

/* -1 if there is none. */
static int find_option(const char *name)
{
    for (int k = 0; name != NULL && k < NSD_OPTION_COUNT; k++)
        if (strcmp(name, names[k]) == 0)
            return k;
    return -1;
}

nsd_status nsd_options_set(nsd_options *options, const char *name, const char *text)
{
    const int which = find_option(name);
    if (which < 0) {
        nsd_guess guess = {.word = nsd_span_of(name != NULL ? name : "")};
        for (int k = 0; k < NSD_OPTION_COUNT; k++)
            nsd_guess_offer(&guess, names[k]);
        return nsd_fail(&options->message, NSD_INVALID, "unknown option '%s'%s", nsd_show(guess.word).text,
                        nsd_guess_advice(&guess).text);
    }
    char *copy = text != NULL ? copy_span(nsd_span_of(text)) : NULL;
    if (text != NULL && copy == NULL)
        return nsd_fail(&options->message, NSD_INVALID, "out of memory");
    if (!apply(options, (option)which, copy)) {
        free(copy);
        return NSD_INVALID;
    }
    free(options->texts[which]);
    options->texts[which] = copy;
    options->fixed.requested = false;
    for (int k = RADIAL_POINTS; k < NSD_OPTION_COUNT; k++)
        options->fixed.requested = options->fixed.requested || options->texts[k] != NULL;
    /* The fixed rules have no certified mode, so theirs is mp unless another is asked for. */
    if (options->texts[MODE] == NULL)
        options->mode = options->fixed.requested ? NSD_MP : NSD_CERTIFIED;
    options->message.text[0] = '\0';
    return NSD_OK;
}

const char *nsd_options_message(const nsd_options *options)
{
    return nsd_options_or_default(options)->message.text;
}

const char *nsd_options_get(const nsd_options *options, const char *name)
{
    const int which = find_option(name);
    return which >= 0 ? nsd_options_or_default(options)->texts[which] : NULL;
}

nsd_mode nsd_options_mode(const nsd_options *options)
{
    return nsd_options_or_default(options)->mode;
}

long nsd_options_digits(const nsd_options *options)
{
    options = nsd_options_or_default(options);
    if (options->digits != 0)
        return options->digits;
    return options->mode == NSD_DOUBLE ? 12 : 30;
}

void nsd_options_set_progress(nsd_options *options, nsd_progress_callback progress, void *data)
{
    options->progress = progress;
    options->progress_data = data;
}

void nsd_options_set_cancel(nsd_options *options, nsd_cancel_callback cancel, void *data)
{
    options->cancel = cancel;
    options->cancel_data = data;
}
