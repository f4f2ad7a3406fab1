#include "problem/rays.h"

enum { LONGEST = 300 };

/* A point's terms, those with an infinity apart from the others. */
typedef struct {
    char finite[LONGEST + 2], infinite[LONGEST + 2];
    bool mentions_i;
} point;

static bool has_role(const nsd_scope *scope, nsd_token token, nsd_word_role role)
{
    const int entry = token.kind == NSD_TOKEN_NAME ? nsd_scope_find(scope, token.span) : NSD_NO_ENTRY;
    if (entry != NSD_NO_ENTRY)
        return role == NSD_WORD_INFINITY && scope->bindings[entry].infinity != 0;
    const nsd_word *word = token.kind == NSD_TOKEN_NAME ? nsd_word_find(token.span) : NULL;
    return word != NULL && word->role == role;
}

static void add_token(char *text, nsd_token token)
{
    const size_t used = strlen(text);
    if (token.kind >= NSD_TOKEN_NUMBER)
        (void)snprintf(text + used, LONGEST + 2 - used, "%.*s", (int)nsd_span_length(token.span),
                       token.span.start);
    else
        (void)snprintf(text + used, LONGEST + 2 - used, "%s", nsd_show(token.span).text);
}

static void add_term(char *sum, const char *term)
{
    const size_t used = strlen(sum);
    (void)snprintf(sum + used, LONGEST + 2 - used, "%s", term + (used == 0 && *term == '+'));
}

/* Reads up to the comma or the bracket that ends the point, and returns that token. */
static nsd_token read_point(point *out, const nsd_scope *scope, nsd_token token)
{
    char term[LONGEST + 2] = "";
    bool is_infinite = false;
    bool after_value = false;
    *out = (point){.mentions_i = false};
    for (int open = 0;; token = nsd_token_at(token.span.end)) {
        const int kind = token.kind;
        const bool ends = kind == NSD_TOKEN_END || (open == 0 && (kind == ',' || kind == ')'));
        if (ends || (open == 0 && after_value && (kind == '+' || kind == '-'))) {
            add_term(is_infinite ? out->infinite : out->finite, term);
            term[0] = '\0';
            is_infinite = false;
        }
        if (ends)
            return token;
        open += (kind == '(') - (kind == ')');
        after_value = kind == ')' || kind >= NSD_TOKEN_NUMBER;
        is_infinite = is_infinite || has_role(scope, token, NSD_WORD_INFINITY);
        out->mentions_i = out->mentions_i || has_role(scope, token, NSD_WORD_I);
        add_token(term, token);
    }
}

/* A point that repeats the last one is left out. */
static void add_point(nsd_message *contour, char *last, const char *text)
{
    const size_t used = strlen(contour->text);
    if (*text == '\0' || strcmp(text, last) == 0)
        return;
    (void)snprintf(contour->text + used, sizeof contour->text - used, "%s,", text);
    (void)snprintf(last, LONGEST + 2, "%s", text);
}

bool nsd_rewrite_rays(nsd_message *contour, const nsd_scope *scope, const char *label, const char *text)
{
    const nsd_token shape = nsd_token_at(text);
    const bool is_interval = nsd_span_is_any_case(shape.span, "interval");
    nsd_token token = nsd_token_at(shape.span.end);
    if (strcmp(label, "domain") != 0 || strlen(text) > LONGEST || token.kind != '(' ||
        !(is_interval || nsd_span_is_any_case(shape.span, "contour")))
        return false;
    *contour = (nsd_message){"contour("};
    char last[LONGEST + 2] = "";
    bool mended = false;
    for (bool is_first = true; is_first || token.kind == ','; is_first = false) {
        point next;
        token = read_point(&next, scope, nsd_token_at(token.span.end));
        const bool is_ray = *next.infinite != '\0';
        if (is_ray && !is_first && token.kind == ',')
            return false;
        /* As a limit of an interval, i*inf is the end of the imaginary axis. */
        const bool needs_origin = is_ray && is_interval && *next.finite == '\0' && next.mentions_i;
        const char *finite = needs_origin ? "0" : next.finite;
        mended = mended || (is_ray && *next.finite != '\0') || (is_interval && next.mentions_i);
        add_point(contour, last, is_first ? next.infinite : finite);
        add_point(contour, last, is_first ? finite : next.infinite);
    }
    contour->text[strlen(contour->text) - 1] = ')';
    return mended && token.kind == ')';
}
