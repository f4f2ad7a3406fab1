/* Other programs. Their input is always a file of data, never part of a command line. */
#ifndef NSD_CLI_COMMON_PROCESS_H
#define NSD_CLI_COMMON_PROCESS_H

#include "cli/common/report.h"

#include <sys/types.h>

/* Starts a program from the PATH with the three descriptors as its standard streams, and perhaps
   in a process group of its own. Returns 0 or an errno value. */
int process_start(pid_t *process, const char *const *words, const int streams[3], bool own_group);

/* A user's shell command, whose output is read line by line. */
typedef struct {
    pid_t process;
    int output;
    bool ended;
    text unread;
} child;

typedef enum { CHILD_LINE, CHILD_ENDED, CHILD_SILENT } child_event;

int child_start(child *self, const char *shell_command, FILE *input);

/* Waits until `deadline` on clock_seconds, or until an interrupt. */
child_event child_read_line(text *line, child *self, double deadline);

/* Waits likewise for the end, kills what is left of the child's group, and says how it ended.
   Returns its exit status, or -1 if it had none. */
int child_finish(text *how, child *self, double deadline);

#endif
