#include "cli/read/parameter.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "cli/read/numeral.h"

/* More than there are built-in names, so that a long problem is not searched at quadratic cost. */
enum { MAX_UNDEFINED = 256 };

/* The variables and i, which a constant may be named after, or differ from in case alone. */
static bool is_built_in(const char *name)
{
    const char *const number = starts_with(name, "phi") ? name + 3 : *name == 'x' ? name + 1 : "";
    return (*name && !name[1] && strchr("xyzri", *name)) || (is_digit(*number) && !number[1]) ||
           strcmp(name, "theta") == 0;
}

/* In capitals these still mean themselves, unless defined. R is kept free for a radius. */
static bool has_meaning(const char *name)
{
    char lower[8] = "";
    for (size_t k = 0; name[k] && k + 1 < sizeof lower; k++)
        lower[k] = (char)tolower((unsigned char)name[k]);
    return is_built_in(lower) && strcmp(name, "R") != 0;
}

static void add_undefined(string_list *names, string_list *tried, const nsd_problem *problem,
                          const char *expression)
{
    nsd_problem *const trial = allocated(nsd_problem_new());
    text word = {0};
    for (; expression && *expression && tried->count < MAX_UNDEFINED; expression += word.size) {
        text_cut(&word, 0);
        text_add_bytes(&word, expression, token_length(expression));
        const char *const name = text_string(&word);
        if (!is_letter(*name) || expression[word.size] == '(' || has_meaning(name) ||
            parameter_find(tried, name) || (nsd_problem_get(problem, name) && strcasecmp(name, "poles") != 0))
            continue;
        list_add(tried, name);
        if (!parameter_find(names, name) && nsd_problem_let(trial, name, "1") == NSD_OK)
            list_add(names, name);
    }
    text_free(&word);
    nsd_problem_free(trial);
}

void parameter_list(string_list *names, const nsd_problem *problem)
{
    static const char *const keys[] = {"f", "g", "domain", "centre", "omega"};
    string_list tried = {0};
    list_add(names, "omega");
    for (size_t k = 0; nsd_problem_name(problem, k); k++)
        list_add(names, nsd_problem_name(problem, k));
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        add_undefined(names, &tried, problem, nsd_problem_get(problem, keys[k]));
    list_free(&tried);
}

const char *parameter_find(const string_list *names, const char *typed)
{
    typed = strcmp(typed, "\u03C9") == 0 ? "omega" : typed;
    for (size_t k = 0; k < names->count; k++)
        if ((is_built_in(typed) ? strcmp : strcasecmp)(names->items[k], typed) == 0)
            return names->items[k];
    return NULL;
}

bool parameter_is_reserved(const char *name)
{
    static const char *const columns[] = {"re", "im", "value", "radius", "estimate", "status"};
    for (size_t k = 0; k < COUNT_OF(columns); k++)
        if (strcasecmp(name, columns[k]) == 0)
            return true;
    return false;
}

/* A table's # lines put a space between a comma and a sign, and the cells must agree with them. */
static void add_for_spreadsheet(text *cell, const char *expression)
{
    text clean = {0};
    text_add_printable(&clean, expression, false);
    for (const char *at = text_string(&clean); *at; at++) {
        text_add_char(cell, *at);
        if (*at == ',' && (at[1] == '+' || at[1] == '-'))
            text_add_char(cell, ' ');
    }
    text_free(&clean);
}

bool parameter_is_expression(const char *expression, const nsd_problem *problem)
{
    nsd_result *const value = allocated(nsd_result_new());
    nsd_evaluate(value, problem, expression, 5);
    const bool has_value = nsd_result_has_value(value);
    nsd_result_free(value);
    return has_value;
}

static bool is_zero(const char *decimal)
{
    return strspn(decimal, "-0.") == strcspn(decimal, "e");
}

void parameter_from_parts(text *cell, const char *re, const char *im)
{
    text_cut(cell, 0);
    if (is_zero(im))
        text_add(cell, re);
    else
        text_printf(cell, "(%s%s%s*i)", re, *im == '-' ? "" : "+", im);
}

int parameter_from_expression(text *cell, const char *expression, const nsd_problem *problem,
                              const char *place)
{
    if (numeral_is_decimal(cell, expression))
        return NSD_OK;
    nsd_result *const value = allocated(nsd_result_new());
    int status = NSD_OK;
    if (nsd_evaluate(value, problem, expression, 5) == NSD_INVALID || !nsd_result_has_value(value))
        status = refuse("%s: cannot read '%.80s': %s", place, expression, nsd_result_message(value));
    else if (strpbrk(expression, "\"\\#"))
        status = refuse("%s: '%.80s' is not one number", place, expression);
    const bool bare = is_letter(*expression) || *expression == '(';
    text_set(cell, bare ? "" : "(");
    add_for_spreadsheet(cell, expression);
    text_add(cell, bare ? "" : ")");
    nsd_result_free(value);
    return status;
}

/* A part that is within the error of zero is zero. */
static double part_of(const char *decimal, nsd_result *value)
{
    const double part = strtod(decimal, NULL);
    return isfinite(part) && fabs(part) <= strtod(nsd_result_error_text(value), NULL) ? 0 : part;
}

complex_double parameter_to_complex(const char *cell, const nsd_problem *problem)
{
    if (!is_letter(*cell) && *cell != '(')
        return (complex_double){strtod(cell, NULL), 0};
    nsd_result *const value = allocated(nsd_result_new());
    complex_double number = {NAN, 0};
    nsd_evaluate(value, problem, cell, 40);
    if (nsd_result_has_value(value))
        number = (complex_double){part_of(nsd_result_real_text(value), value),
                                  part_of(nsd_result_imag_text(value), value)};
    nsd_result_free(value);
    return number;
}

int parameter_check_size(const char *name, const char *cell, const nsd_problem *problem, const char *place)
{
    if (strcmp(name, "omega") != 0)
        return NSD_OK;
    const complex_double omega = parameter_to_complex(cell, problem);
    if (hypot(omega.re, omega.im) > 1e300)
        return refuse("%s: omega = %.80s is beyond the limit of 1e300", place, cell);
    return NSD_OK;
}

nsd_status parameter_apply(nsd_problem *problem, const char *name, const char *cell)
{
    return strcmp(name, "omega") == 0 ? nsd_problem_set(problem, name, cell)
                                      : nsd_problem_let(problem, name, cell);
}

int parameter_apply_row(nsd_problem *problem, text *description, const string_list *names, char *const *cells)
{
    for (size_t k = 0; k < names->count; k++) {
        if (description)
            text_printf(description, "%s%s = %s", k ? ", " : "", names->items[k], cells[k]);
        if (parameter_apply(problem, names->items[k], cells[k]))
            return refuse("%s", nsd_problem_message(problem));
    }
    return NSD_OK;
}
