/* A problem file, run under several fixed rules for a range of omega. Any failure ends the program. */
#ifndef PAPER_STUDY_H
#define PAPER_STUDY_H

#include "exact.h"

enum { MAX_RULES = 12, MAX_FREQUENCIES = 64 };

/* NULL leaves an option at its default. */
typedef struct {
    const char *mode, *digits, *angular, *scheme, *weight, *part;
    int points;
} rule;

typedef struct {
    const char *problem_file;
    void (*exact)(acb_t value, const arb_t omega); /* NULL for the certified mode's value */
    bool relative;
    int first_decade, last_decade, per_decade;
    int rule_count;
    rule rules[MAX_RULES];
    char names[MAX_RULES][40];
    double errors[MAX_RULES][MAX_FREQUENCIES];
} study;

void require(bool holds, const char *message);

nsd_problem *read_problem(const char *path);
void define(nsd_problem *problem, const char *name, const char *text);
void set_omega(nsd_problem *problem, double omega);

/* A constant expression as a ball. */
void enclose(arb_t value, const char *text);

/* The rule's sum. */
void apply_rule(acb_t value, const nsd_problem *problem, const rule *which);

/* The integral, with its proven radius. NULL is the default number of digits. */
void certify(acb_t value, const nsd_problem *problem, const char *digits);

/* |value - truth|, over |truth| if relative. */
double error_of(const acb_t value, const acb_t truth, bool relative);

FILE *create(const char *path);
void finish(FILE *file);

/* Adds the rule with 2, 4, 6 and 8 points, or with its own number if it has one. */
void study_add(study *self, const char *name, rule which);

/* Fills the errors, and writes them as CSV with a column for each rule. */
void study_run(study *self, const char *path);

double study_error(const study *self, int which, int decade);

/* s in the least-squares fit of error = C omega^-s, between two powers of ten. */
double study_slope(const study *self, int which, int from, int to);

#endif
