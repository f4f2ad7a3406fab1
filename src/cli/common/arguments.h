/* The command line, and the problem and options that it describes. */
#ifndef NSD_CLI_COMMON_ARGUMENTS_H
#define NSD_CLI_COMMON_ARGUMENTS_H

#include "cli/common/report.h"

typedef struct arguments arguments;

/* Lists of flags are names between spaces. */
#define PROBLEM_FLAGS "f g domain centre omega poles set "
#define ACCURACY_FLAGS "mode digits abs-tol bound max-evaluations timeout "
#define RULE_FLAGS "radial-points angular weight part scheme "

typedef struct {
    const char *name, *summary, *flags;
    size_t max_files;
    int (*run)(const arguments *line);
    const char *help[4]; /* printed one after another */
} command;

extern const char problem_help[], accuracy_help[], rule_help[];

struct arguments {
    string_list files;
    string_list flags, values; /* in pairs, in the order given; a switch has the value "yes" */
};

int arguments_parse(arguments *line, const command *chosen, int count, char *const *words);
void arguments_free(arguments *line);

/* The last value of a flag, or NULL. */
const char *arguments_get(const arguments *line, const char *flag);

/* Splits the NAME=VALUE given to a flag into the two items of `pair`. */
int arguments_split(string_list *pair, const char *flag, const char *assignment);

/* Reads `path`, unless it is NULL, and then the problem flags. */
int arguments_fill_problem(nsd_problem *problem, const char *path, const arguments *line);
int arguments_fill_options(nsd_options *options, const arguments *line);

/* The options that can change a value, which is all but "jobs". NULL ends the array. */
extern const char *const value_options[];

const char *mode_name(nsd_mode mode);

#endif
