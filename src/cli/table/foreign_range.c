#include "cli/table/foreign_range.h"

#include <math.h>
#include <strings.h>

#include "cli/read/numeral.h"
#include "cli/read/parameter.h"
#include "cli/read/records.h"

enum { NUMPY_COUNT = 50, MATLAB_LINSPACE_COUNT = 100 };

typedef struct {
    const nsd_problem *problem;
    string_list arguments;
    text ours; /* empty if no text is sure */
} foreign_range;

/* Takes the module from the constant that ends of ranges mostly have, and a keyword from the count. */
static void tidy(char *argument)
{
    static const char *const spellings[] = {"numpy.pi", "np.pi", "math.pi"};
    for (size_t k = 0; k < COUNT_OF(spellings); k++)
        for (char *at = NULL; (at = strstr(argument, spellings[k])) != NULL;) {
            const char *const name = strchr(at, '.') + 1;
            memmove(at, name, strlen(name) + 1);
        }
    if (starts_with(argument, "num="))
        memmove(argument, argument + strlen("num="), strlen(argument) - strlen("num=") + 1);
}

static bool all_have_values(foreign_range *self)
{
    bool good = true;
    for (size_t k = 0; k < self->arguments.count && good; k++) {
        tidy(self->arguments.items[k]);
        good = parameter_is_expression(self->arguments.items[k], self->problem);
    }
    return good;
}

/* NaN unless it is real. */
static double value_of(const foreign_range *self, const char *expression)
{
    text cell = {0};
    text_printf(&cell, "(%s)", expression);
    const complex_double value = parameter_to_complex(text_string(&cell), self->problem);
    text_free(&cell);
    return value.im == 0 ? value.re : NAN;
}

static void add_power_of_ten(foreign_range *self, const char *exponent)
{
    const char *const digits = exponent + (*exponent == '-');
    text_printf(&self->ours, digits[strspn(digits, "0123456789")] ? "10^(%s)," : "1e%s,", exponent);
}

/* linspace, logspace, geomspace and Subdivide, whose third argument counts the steps. */
static void write_spaced(foreign_range *self, const char *word, bool in_module)
{
    char *const *const given = self->arguments.items;
    const bool linear = strncasecmp(word, "lin", 3) == 0, of_steps = *word == 'S';
    const double usual = linear && !in_module ? MATLAB_LINSPACE_COUNT : NUMPY_COUNT;
    const double count = self->arguments.count == 3 ? value_of(self, given[2]) + of_steps : usual;
    if (self->arguments.count < 2U + of_steps || self->arguments.count > 3 ||
        !(count >= 1 && count <= MAX_ROWS))
        return;
    text_set(&self->ours, linear || of_steps ? "lin(" : "log(");
    for (size_t k = 0; k < 2; k++)
        if (strncasecmp(word, "log", 3) == 0)
            add_power_of_ten(self, given[k]);
        else
            text_printf(&self->ours, "%s,", given[k]);
    text_printf(&self->ours, "%.0f)", floor(count));
}

static void write_steps(foreign_range *self, const char *first, const char *step, const char *limit,
                        bool takes_limit)
{
    const double from = value_of(self, first), by = value_of(self, step);
    const double ratio = (value_of(self, limit) - from) / by;
    const bool meets_limit = fabs(ratio - round(ratio)) <= 1e-12 * fabs(ratio);
    const double steps = meets_limit ? round(ratio) - !takes_limit : floor(ratio);
    if (!(steps >= 0 && steps < MAX_ROWS))
        return;
    text plain = {0};
    text_printf(&self->ours, "lin(%s,", first);
    if (meets_limit && takes_limit)
        text_add(&self->ours, limit);
    else if (numeral_is_decimal(&plain, first) && numeral_is_decimal(&plain, step) &&
             strlen(first) + strlen(step) < 10)
        text_printf(&self->ours, "%.14g", fabs(from + steps * by) < 1e-9 * fabs(by) ? 0 : from + steps * by);
    else
        text_printf(&self->ours, "%s+%.0f*(%s)", first, steps, step);
    text_printf(&self->ours, ",%.0f)", steps + 1);
    text_free(&plain);
}

/* Python's range and arange stop short of the limit, and Mathematica's Range starts at 1. */
static void write_stepped(foreign_range *self, const char *word)
{
    char *const *const given = self->arguments.items;
    const size_t count = self->arguments.count;
    const char *const start = *word == 'R' ? "1" : "0";
    if (count <= 3)
        write_steps(self, count > 1 ? given[0] : start, count > 2 ? given[2] : "1", given[count > 1],
                    *word == 'R');
}

static void write_list(foreign_range *self)
{
    for (size_t k = 0; k < self->arguments.count; k++)
        text_printf(&self->ours, "%s%s", k ? "," : "", self->arguments.items[k]);
}

/* MATLAB separates by spaces too. */
static void read_list(foreign_range *self)
{
    if (self->arguments.count == 1) {
        char *const whole = duplicate(self->arguments.items[0]), *rest = NULL;
        list_cut(&self->arguments, 0);
        for (const char *item = strtok_r(whole, " ;", &rest); item; item = strtok_r(NULL, " ;", &rest))
            list_add(&self->arguments, item);
        free(whole);
    }
    if (all_have_values(self))
        write_list(self);
}

static bool is_word(const char *start, size_t length, const char *word)
{
    return length == strlen(word) && starts_with(start, word);
}

static bool read_call(foreign_range *self, const char *values)
{
    const size_t prefix = starts_with(values, "np.") ? 3 : starts_with(values, "numpy.") ? 6 : 0;
    const char *const word = values + prefix;
    const size_t length = token_length(word);
    const bool spaced = is_word(word, length, "linspace") || is_word(word, length, "logspace") ||
                        is_word(word, length, "geomspace") || is_word(word, length, "Subdivide");
    const bool stepped =
        is_word(word, length, "arange") || is_word(word, length, "range") || is_word(word, length, "Range");
    if (!(spaced || stepped || is_word(word, length, "array")) ||
        !list_split_call(&self->arguments, word + length))
        return false;
    if (spaced && all_have_values(self)) {
        write_spaced(self, word, prefix > 0);
    } else if (stepped && all_have_values(self)) {
        write_stepped(self, word);
    } else if (!spaced && !stepped && self->arguments.count == 1) {
        char *const list = duplicate(self->arguments.items[0]);
        list_cut(&self->arguments, 0);
        if (list_split_call(&self->arguments, list))
            read_list(self);
        free(list);
    }
    return true;
}

static bool read_colons(foreign_range *self, const char *values)
{
    list_split(&self->arguments, values, ':');
    char *const *const given = self->arguments.items;
    const size_t count = self->arguments.count;
    if (count > 1 && count <= 3 && all_have_values(self))
        write_steps(self, given[0], count == 3 ? given[1] : "1", given[count - 1], true);
    return count > 1;
}

static bool read_foreign(foreign_range *self, const char *values)
{
    if (*values != '(' && list_split_call(&self->arguments, values)) {
        read_list(self);
        return true;
    }
    return *values && (read_call(self, values) || read_colons(self, values));
}

int refuse_foreign_range(const char *name, const char *values, const nsd_problem *problem)
{
    foreign_range self = {.problem = problem};
    const bool foreign = read_foreign(&self, values);
    if (foreign && self.ours.size > 0)
        report("--vary %s: cannot read '%.80s'; write '%s=%s'", name, values, name, text_string(&self.ours));
    else if (foreign)
        report("--vary %s: cannot read '%.80s'; write a list such as 1,2.5,3+i, or lin(first,last,count) or "
               "log(first,last,count), whose ends are the values themselves and are both included",
               name, values);
    list_free(&self.arguments);
    text_free(&self.ours);
    return foreign ? NSD_INVALID : NSD_OK;
}
