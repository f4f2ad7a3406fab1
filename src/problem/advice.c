#include "problem/advice.h"

#include <stdarg.h>

#include "expr/functions.h"
#include "problem/foreign.h"
#include "problem/rays.h"
#include "problem/translation.h"

static __attribute__((format(printf, 2, 3))) void append(nsd_message *text, const char *format, ...)
{
    const size_t used = strlen(text->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text->text + used, sizeof text->text - used, format, arguments);
    va_end(arguments);
}

static void refuse(const nsd_parser *parser, const char *at, const nsd_message *cause)
{
    (void)nsd_fail_at(parser->scope->message, &parser->place, at, "%s", cause->text);
}

static void append_definition(nsd_message *cause, nsd_span name)
{
    append(cause, "give it a value with --set %s=VALUE or 'let %s = VALUE'", nsd_show(name).text,
           nsd_show(name).text);
}

static void append_notes(nsd_message *cause, const nsd_translation *found)
{
    for (int k = 0; k < NSD_MAX_NOTES && found->notes[k] != NULL; k++)
        append(cause, "; %s", found->notes[k]);
    if (found->undefined.start != NULL) {
        append(cause, "; '%s' is unknown too, so ", nsd_show(found->undefined).text);
        append_definition(cause, found->undefined);
    }
}

static void append_argument_count(nsd_message *cause, const nsd_function *function, int count)
{
    const char *name = function->name;
    if (function->make_of_two == NULL)
        append(cause, "%s takes one argument, not %d%s", name, count,
               count > 1 ? "; the decimal mark is a point" : "");
    else if (function->folds)
        append(cause, "%s takes two arguments or more, not %d", name, count);
    else if (function->refuse_order != NULL)
        append(cause, "%s takes two arguments, not %d: the order comes first, as in %s(1,x)", name, count,
               name);
    else
        append(cause, "%s takes two arguments, not %d, as in %s(y,x)", name, count, name);
}

/* For a call that could not be rewritten as it stands. */
static void append_unknown_function(nsd_message *cause, nsd_span name, const char *note)
{
    const nsd_function *renamed = nsd_function_by_any_name(name);
    const nsd_phrase *phrase = nsd_phrase_of_function(name);
    const char *near = nsd_is_function_elsewhere(name) ? NULL : nsd_function_near(name);
    append(cause, "unknown function '%s'", nsd_show(name).text);
    if (note != NULL) {
        append(cause, "; %s", note);
    } else if (phrase != NULL && phrase->systems == 0 && phrase->here != NULL) {
        append(cause, "; for %s%s, write %s", nsd_show(name).text, strchr(phrase->there, '('), phrase->here);
        append_notes(cause, &(nsd_translation){.notes = {phrase->note}});
    } else if (phrase == NULL && renamed != NULL) {
        append(cause, "; its name here is '%s'", renamed->name);
    } else if (near != NULL) {
        append(cause, "; did you mean '%s'?", near);
    } else {
        append(cause, "; the functions are");
        nsd_append_function_names(cause);
    }
}

static void refuse_obstacle(const nsd_parser *parser, const nsd_translation *found)
{
    const nsd_function *function = nsd_function_find(found->obstacle);
    const char *note = found->obstacle_note;
    nsd_message cause = {{0}};
    if (function == NULL) {
        append_unknown_function(&cause, found->obstacle, note);
    } else if (note != NULL) {
        append(&cause, "this call of %s means different things in different systems; %s", function->name,
               note);
    } else if (nsd_function_takes(function, found->obstacle_count)) {
        append(&cause, "%s has one value, and takes no index", function->name);
    } else {
        append_argument_count(&cause, function, found->obstacle_count);
    }
    refuse(parser, found->obstacle.start, &cause);
}

/* Where the whole text cannot be mended, the number, name or call at fault may still be. */
static bool advise_on_item(nsd_message *cause, nsd_translation *item, const nsd_parser *parser)
{
    const char *start = parser->token.span.start;
    if (parser->token.kind != NSD_TOKEN_NAME ||
        !nsd_translate_item(item, parser->scope, &parser->place, start))
        return false;
    const nsd_span typed = {start, item->end};
    if (nsd_span_is_any_case(typed, item->text))
        return false;
    append(cause, "; in place of '%s', write '%s'", nsd_show(typed).text, item->text);
    append_notes(cause, item);
    return true;
}

/* False if it has nothing to say. */
static bool refuse_by_translation(const nsd_parser *parser, const char *fault)
{
    const char *at = parser->token.span.start;
    nsd_message cause = {{0}};
    nsd_translation whole;
    nsd_translation item = {0};
    append(&cause, "%s", fault);
    if (nsd_translate(&whole, parser->scope, &parser->place)) {
        if (whole.undefined.start == at)
            return false;
        nsd_message contour = {{0}};
        const bool has_rays = nsd_rewrite_rays(&contour, parser->scope, parser->place.label, whole.text);
        append(&cause, "; write '%s'", has_rays ? contour.text : whole.text);
        append_notes(&cause, &whole);
    } else if (whole.obstacle.start != NULL && whole.undefined.start != at) {
        refuse_obstacle(parser, &whole);
        return true;
    } else if (!advise_on_item(&cause, &item, parser)) {
        if (item.obstacle.start != NULL)
            refuse_obstacle(parser, &item);
        return item.obstacle.start != NULL;
    }
    refuse(parser, at, &cause);
    return true;
}

void nsd_refuse_spelling(const nsd_parser *parser, const char *fault, const char *otherwise)
{
    if (!refuse_by_translation(parser, fault))
        (void)nsd_fail_at(parser->scope->message, &parser->place, parser->token.span.start, "%s%s", fault,
                          otherwise);
}

static void append_guess_of_name(nsd_message *cause, const nsd_parser *parser)
{
    const nsd_source *source = parser->scope->source;
    nsd_guess guess = {.word = parser->token.span};
    for (int k = NSD_KEY_COUNT; source != NULL && k < nsd_source_size(source); k++)
        nsd_guess_offer(&guess, nsd_source_place(source, k).label);
    nsd_words_offer(&guess, source != NULL && nsd_source_place(source, NSD_KEY_OMEGA).text != NULL);
    append(cause, "%s", nsd_guess_advice(&guess).text);
    if (guess.best == NULL && source != NULL) {
        append(cause, "; the variables are x, y, z and r, so if it is a constant, ");
        append_definition(cause, guess.word);
    }
}

void nsd_refuse_unknown_name(const nsd_parser *parser)
{
    const nsd_span name = parser->token.span;
    const int next = nsd_token_at(name.end).kind;
    const bool is_call = next == '(' || next == '[';
    const bool is_module = next == '.' && nsd_systems_of_module(name) != 0;
    nsd_message cause = {{0}};
    append(&cause, "unknown %s '%s'",
           is_call     ? "function"
           : is_module ? "prefix"
                       : "name",
           nsd_show(name).text);
    if (refuse_by_translation(parser, cause.text))
        return;
    if (is_call || (next >= NSD_TOKEN_NUMBER && nsd_function_by_any_name(name) != NULL)) {
        cause.text[0] = '\0';
        append_unknown_function(&cause, name, NULL);
    } else if (is_module) {
        append(&cause, "; there are no modules, and the constants are pi, i and inf");
    } else {
        append_guess_of_name(&cause, parser);
    }
    refuse(parser, name.start, &cause);
}

void nsd_refuse_argument_count(const nsd_parser *parser, const nsd_function *function, int count)
{
    nsd_message fault = {{0}};
    nsd_message cause = {{0}};
    append(&fault, "%s takes %s, not %d", function->name,
           function->make_of_two == NULL ? "one argument" : "two arguments", count);
    if (refuse_by_translation(parser, fault.text))
        return;
    append_argument_count(&cause, function, count);
    refuse(parser, parser->token.span.start, &cause);
}

nsd_message nsd_contour_advice(const nsd_parser *parser)
{
    nsd_message contour = {{0}};
    nsd_message advice = {{0}};
    if (nsd_rewrite_rays(&contour, parser->scope, parser->place.label, parser->place.text))
        append(&advice, "; write '%s'", contour.text);
    return advice;
}
