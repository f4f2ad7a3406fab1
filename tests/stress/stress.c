/* Tries to break the certificates with seeded random problems, and reports in TAP.
   Each worker is a process, so that a crash or a hang costs one problem. */
#include "stress/trial.h"
#include "tap.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_JOBS = 256, CALLS = 5 };

static const char usage[] =
    "usage: stress FOLDER [OPTION VALUE]...\n"
    "  FOLDER      holds the families\n"
    "  --seed      default 1\n"
    "  --first     the first index; default 0\n"
    "  --count     default 100000\n"
    "  --each      runs this many of each family instead, and none of them may fail\n"
    "  --family    runs only those problems whose family's name holds this text\n"
    "  --doubles   with 1, asks in double mode alone, which takes a quarter of the time\n"
    "  --jobs      default: all cores\n"
    "  --timeout   processor seconds after which a call is undecided; default 2\n"
    "  --slow      prints the calls that take this many seconds; 0 prints all\n";

typedef struct {
    long seed, first, count, each, jobs, doubles;
    const char *family;
    double timeout, slow;
} settings;

typedef struct {
    pid_t process;
    trial task;
    trail latest;
    tally families[MAX_FAMILIES];
} worker;

/* The memory that the processes share. */
typedef struct {
    atomic_long taken;
    worker workers[];
} board;

static bool read_settings(settings *set, int count, char **words)
{
    for (; count >= 2; count -= 2, words += 2) {
        char *end = strchr(words[1], '\0');
        if (strcmp(words[0], "--seed") == 0)
            set->seed = strtol(words[1], &end, 10);
        else if (strcmp(words[0], "--first") == 0)
            set->first = strtol(words[1], &end, 10);
        else if (strcmp(words[0], "--count") == 0)
            set->count = strtol(words[1], &end, 10);
        else if (strcmp(words[0], "--each") == 0)
            set->each = strtol(words[1], &end, 10);
        else if (strcmp(words[0], "--doubles") == 0)
            set->doubles = strtol(words[1], &end, 10);
        else if (strcmp(words[0], "--jobs") == 0)
            set->jobs = strtol(words[1], &end, 10);
        else if (strcmp(words[0], "--slow") == 0)
            set->slow = strtod(words[1], &end);
        else if (strcmp(words[0], "--family") == 0)
            set->family = words[1];
        else if (strcmp(words[0], "--timeout") == 0)
            set->timeout = strtod(words[1], &end);
        else
            return false;
        if (*end != '\0')
            return false;
    }
    set->jobs = set->jobs > MAX_JOBS ? MAX_JOBS : set->jobs;
    return count == 0 && set->first >= 0 && set->count > 0 && set->jobs > 0 && set->timeout > 0 &&
           set->timeout < 1e6;
}

static void work(worker *self, board *shared, const settings *set)
{
    for (long k = 0; (k = atomic_fetch_add(&shared->taken, 1)) < set->count;) {
        const long index = set->first + k;
        self->task = (trial){catalogue_draw((uint64_t)set->seed, index, set->each > 0), index, set->timeout,
                             set->slow, set->doubles != 0};
        if (strstr(catalogue_name(self->task.problem.family), set->family) == NULL)
            continue;
        alarm((unsigned)(CALLS * set->timeout) + 60);
        trial_run(&self->families[self->task.problem.family], &self->latest, &self->task);
    }
    alarm(0);
    snprintf(self->latest.command, sizeof self->latest.command, "(after its last problem)");
}

static void start(worker *self, board *shared, const settings *set)
{
    fflush(stdout);
    const pid_t process = fork();
    if (process < 0) {
        perror("stress: fork");
        exit(2);
    }
    if (process == 0) {
        work(self, shared, set);
        exit(EXIT_SUCCESS);
    }
    self->process = process;
}

static void bury(worker *self, int status)
{
    char what[80];
    snprintf(what, sizeof what, "CRASH or hang: %s",
             WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "the process ended");
    trial_report(&self->task, what, self->latest.command);
    self->families[self->task.problem.family].problems++;
    self->families[self->task.problem.family].found[CRASH]++;
}

static void supervise(board *shared, const settings *set)
{
    for (long k = 0; k < set->jobs; k++)
        start(&shared->workers[k], shared, set);
    int status = 0;
    for (pid_t ended = 0; (ended = wait(&status)) > 0;)
        for (worker *self = shared->workers; self < shared->workers + set->jobs; self++)
            if (self->process == ended && status != 0) {
                bury(self, status);
                if (atomic_load(&shared->taken) < set->count)
                    start(self, shared, set);
            }
}

static void add(tally *sum, const tally *part)
{
    sum->problems += part->problems;
    sum->doubles += part->doubles;
    sum->seconds += part->seconds;
    sum->answer_seconds += part->answer_seconds;
    for (int kind = 0; kind < FINDINGS; kind++)
        sum->found[kind] += part->found[kind];
}

static double percent(long part, long whole)
{
    return whole > 0 ? 100.0 * (double)part / (double)whole : 0;
}

static double percent_decided(const tally *sum)
{
    return percent(sum->problems - sum->found[UNDECIDED] - sum->found[CRASH], sum->problems);
}

static void print_row(const char *name, const tally *sum)
{
    tap_note("%-24s %8ld %5ld %7ld %7.2f%% %6.3f%% %9ld %9ld %8.1f %8.1f", name, sum->problems,
             sum->found[FALSE_CERTIFICATE] + sum->found[FALSE_SUCCESS] + sum->found[GROSS_MISS],
             sum->found[CRASH], percent_decided(sum), percent(sum->found[SHORT_ESTIMATE], sum->doubles),
             sum->found[NO_DOUBLE], sum->found[UNCHECKED], sum->seconds, sum->answer_seconds);
}

static int summarise(const board *shared, const settings *set)
{
    tally all = {0};
    tap_note("%-24s %8s %5s %7s %8s %7s %9s %9s %8s %8s", "family", "problems", "false", "crashes", "decided",
             "short", "no double", "unchecked", "seconds", "answers");
    for (int family = 0; family < catalogue_size(); family++) {
        tally sum = {0};
        for (long k = 0; k < set->jobs; k++)
            add(&sum, &shared->workers[k].families[family]);
        if (sum.problems > 0)
            print_row(catalogue_name(family), &sum);
        long findings = 0;
        for (int kind = 0; kind < FINDINGS; kind++)
            findings += sum.found[kind];
        if (sum.problems > 0 && set->each > 0)
            tap_ok(findings == 0, "%s: every outcome is right", catalogue_name(family));
        add(&all, &sum);
    }
    print_row("all", &all);
    tap_ok(all.problems > 0 && all.found[FALSE_CERTIFICATE] == 0, "none of %ld certificates is false",
           all.problems);
    tap_ok(all.found[FALSE_SUCCESS] == 0, "status 0 always comes with the digits asked for");
    tap_ok(all.found[GROSS_MISS] == 0, "no mp or double value is out by over ten times its estimate");
    tap_ok(all.found[CRASH] == 0, "no problem crashes, hangs or fails the audit");
    tap_ok(percent_decided(&all) >= 99, "at least 99%% of the problems are decided");
    tap_ok(percent(all.found[NO_DOUBLE], all.problems) <= 1, "at least 99%% have a value in doubles");
    tap_ok(percent(all.found[SHORT_ESTIMATE], all.doubles) < 0.1,
           "under 0.1%% of the double estimates fall short of the true error");
    tap_ok(percent(all.found[UNCHECKED], all.problems) < 0.5,
           "over 99.5%% of the answers are sharp enough to test the claims");
    return tap_done();
}

int main(int count, char **words)
{
    settings set = {1, 0, 100000, 0, sysconf(_SC_NPROCESSORS_ONLN), 0, "", 2, INFINITY};
    if (count < 2 || !read_settings(&set, count - 2, words + 2)) {
        fputs(usage, stderr);
        return 2;
    }
    catalogue_read(words[1]);
    if (set.each > 0)
        set.count = set.each * catalogue_size();
    const size_t size = sizeof(board) + (size_t)set.jobs * sizeof(worker);
    FILE *backing = tmpfile();
    board *shared = backing == NULL || ftruncate(fileno(backing), (off_t)size) != 0
                        ? MAP_FAILED
                        : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fileno(backing), 0);
    if (shared == MAP_FAILED) {
        perror("stress: shared memory");
        return 2;
    }
    (void)fclose(backing);
    tap_note("seed %ld, problems %ld to %ld", set.seed, set.first, set.first + set.count - 1);
    supervise(shared, &set);
    return summarise(shared, &set);
}
