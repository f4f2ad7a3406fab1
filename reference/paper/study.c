#include "study.h"

#include <math.h>
#include <stdlib.h>

void require(bool holds, const char *message)
{
    if (holds)
        return;
    fprintf(stderr, "experiments: %s\n", message);
    exit(EXIT_FAILURE);
}

static void *allocated(void *object)
{
    require(object != NULL, "out of memory");
    return object;
}

static void check_problem(nsd_status status, const nsd_problem *problem)
{
    require(status == NSD_OK, nsd_problem_message(problem));
}

nsd_problem *read_problem(const char *path)
{
    nsd_problem *problem = allocated(nsd_problem_new());
    check_problem(nsd_problem_read(problem, path), problem);
    return problem;
}

void define(nsd_problem *problem, const char *name, const char *text)
{
    check_problem(nsd_problem_let(problem, name, text), problem);
}

void set_omega(nsd_problem *problem, double omega)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%g", omega);
    check_problem(nsd_problem_set(problem, "omega", text), problem);
}

void enclose(arb_t value, const char *text)
{
    nsd_result *result = allocated(nsd_result_new());
    const nsd_status status = nsd_evaluate(result, NULL, text, EXACT_BITS / 3);
    require(status == NSD_OK, nsd_result_message(result));
    acb_t ball;
    acb_init(ball);
    nsd_result_get_acb(ball, result);
    arb_set(value, acb_realref(ball));
    acb_clear(ball);
    nsd_result_free(result);
}

static void set_option(nsd_options *options, const char *name, const char *text)
{
    const nsd_status status = nsd_options_set(options, name, text);
    require(status == NSD_OK, nsd_options_message(options));
}

/* Frees the options. */
static void integrate(acb_t value, const nsd_problem *problem, nsd_options *options)
{
    nsd_result *result = allocated(nsd_result_new());
    const nsd_status status = nsd_integrate(result, problem, options);
    require(status == NSD_OK, nsd_result_message(result));
    nsd_result_get_acb(value, result);
    nsd_result_free(result);
    nsd_options_free(options);
}

void apply_rule(acb_t value, const nsd_problem *problem, const rule *which)
{
    nsd_options *options = allocated(nsd_options_new());
    char points[16];
    (void)snprintf(points, sizeof points, "%d", which->points);
    set_option(options, "radial-points", points);
    set_option(options, "mode", which->mode);
    set_option(options, "digits", which->digits);
    set_option(options, "angular", which->angular);
    set_option(options, "scheme", which->scheme);
    set_option(options, "weight", which->weight);
    set_option(options, "part", which->part);
    integrate(value, problem, options);
    acb_get_mid(value, value);
}

void certify(acb_t value, const nsd_problem *problem, const char *digits)
{
    nsd_options *options = allocated(nsd_options_new());
    set_option(options, "digits", digits);
    integrate(value, problem, options);
}

double error_of(const acb_t value, const acb_t truth, bool relative)
{
    acb_t difference;
    arb_t size;
    acb_init(difference);
    arb_init(size);
    acb_sub(difference, value, truth, EXACT_BITS);
    if (relative)
        acb_div(difference, difference, truth, EXACT_BITS);
    acb_abs(size, difference, EXACT_BITS);
    require(arb_rel_accuracy_bits(size) > 24, "a true value is too rough for the error to be known");
    const double error = arf_get_d(arb_midref(size), ARF_RND_NEAR);
    acb_clear(difference);
    arb_clear(size);
    return error;
}

FILE *create(const char *path)
{
    FILE *file = fopen(path, "w");
    require(file != NULL, "cannot create a table");
    return file;
}

void finish(FILE *file)
{
    const bool written = ferror(file) == 0;
    require(fclose(file) == 0 && written, "cannot write a table");
}

void study_add(study *self, const char *name, rule which)
{
    const int last = which.points != 0 ? which.points : 8;
    for (which.points = which.points != 0 ? which.points : 2; which.points <= last; which.points += 2) {
        require(self->rule_count < MAX_RULES, "too many rules");
        (void)snprintf(self->names[self->rule_count], sizeof self->names[0], "%s m=%d", name, which.points);
        self->rules[self->rule_count++] = which;
    }
}

static int place_of(const study *self, int decade)
{
    return (decade - self->first_decade) * self->per_decade;
}

/* Three digits, so that the table prints exactly the omega that was used. */
static double frequency(const study *self, int place)
{
    const int decade = self->first_decade + place / self->per_decade;
    return round(100 * pow(10, (double)(place % self->per_decade) / self->per_decade)) * pow(10, decade - 2);
}

void study_run(study *self, const char *path)
{
    nsd_problem *problem = read_problem(self->problem_file);
    FILE *table = create(path);
    acb_ptr values = _acb_vec_init(3);
    acb_ptr truth = values + 1;
    arb_ptr omega = acb_realref(values + 2);
    require(place_of(self, self->last_decade) < MAX_FREQUENCIES, "too many frequencies");
    fputs("omega", table);
    for (int k = 0; k < self->rule_count; k++)
        fprintf(table, ",%s", self->names[k]);
    for (int place = 0; place <= place_of(self, self->last_decade); place++) {
        set_omega(problem, frequency(self, place));
        enclose(omega, nsd_problem_get(problem, "omega"));
        if (self->exact != NULL)
            self->exact(truth, omega);
        else
            certify(truth, problem, NULL);
        fprintf(table, "\n%s", nsd_problem_get(problem, "omega"));
        for (int k = 0; k < self->rule_count; k++) {
            apply_rule(values, problem, &self->rules[k]);
            self->errors[k][place] = error_of(values, truth, self->relative);
            fprintf(table, ",%.3e", self->errors[k][place]);
        }
    }
    fputc('\n', table);
    finish(table);
    _acb_vec_clear(values, 3);
    nsd_problem_free(problem);
}

double study_error(const study *self, int which, int decade)
{
    return self->errors[which][place_of(self, decade)];
}

double study_slope(const study *self, int which, int from, int to)
{
    const int first = place_of(self, from);
    const int last = place_of(self, to);
    double mean = 0;
    for (int place = first; place <= last; place++)
        mean += log(frequency(self, place)) / (last - first + 1);
    double covariance = 0;
    double variance = 0;
    for (int place = first; place <= last; place++) {
        const double x = log(frequency(self, place)) - mean;
        covariance += x * log(self->errors[which][place]);
        variance += x * x;
    }
    return -covariance / variance;
}
