#include "cli/common/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { MAX_LINE = 1 << 20 };

int process_start(pid_t *process, const char *const *words, const int streams[3], bool own_group)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t restored;
    char *copies[8] = {duplicate(words[0])};
    for (size_t k = 1; words[k] && k + 1 < COUNT_OF(copies); k++)
        copies[k] = duplicate(words[k]);
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    sigaddset(&restored, SIGXFSZ);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    for (int k = 0; k < 3; k++)
        posix_spawn_file_actions_adddup2(&actions, streams[k], k);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | (own_group ? POSIX_SPAWN_SETPGROUP : 0));
    const int fault = posix_spawnp(process, copies[0], &actions, &attributes, copies, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    for (size_t k = 0; k < COUNT_OF(copies); k++)
        free(copies[k]);
    return fault;
}

int child_start(child *self, const char *shell_command, FILE *input)
{
    int ends[2];
    *self = (child){0};
    if (pipe(ends) != 0)
        return refuse("cannot make a pipe: %s", strerror(errno));
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    const char *const words[] = {"/bin/sh", "-c", shell_command, NULL};
    const int fault =
        process_start(&self->process, words, (int[]){fileno(input), ends[1], STDERR_FILENO}, true);
    close(ends[1]);
    self->output = ends[0];
    if (fault)
        close(ends[0]);
    return fault ? refuse("cannot run '%s': %s", shell_command, strerror(fault)) : NSD_OK;
}

static void read_more(child *self)
{
    char block[4096];
    struct pollfd waiting = {.fd = self->output, .events = POLLIN};
    if (poll(&waiting, 1, 50) <= 0)
        return;
    const ssize_t size = read(self->output, block, sizeof block);
    self->ended = size == 0 || (size < 0 && errno != EINTR);
    for (ssize_t k = 0; k < size; k++)
        text_add_bytes(&self->unread, block[k] ? &block[k] : "?", 1);
}

child_event child_read_line(text *line, child *self, double deadline)
{
    for (;;) {
        if (interrupted() || clock_seconds() > deadline)
            return CHILD_SILENT;
        const size_t size = self->unread.size, length = strcspn(text_string(&self->unread), "\n");
        if (length < size || (size > 0 && (self->ended || size > MAX_LINE))) {
            const size_t used = length + (length < size);
            text_cut(line, 0);
            text_add_bytes(line, self->unread.bytes, length);
            memmove(self->unread.bytes, self->unread.bytes + used, size - used);
            text_cut(&self->unread, size - used);
            return CHILD_LINE;
        }
        if (self->ended)
            return CHILD_ENDED;
        read_more(self);
    }
}

/* The child is left unreaped, so that the number of its group cannot yet go to another. */
static bool has_exited(pid_t process)
{
    siginfo_t facts = {0};
    return waitid(P_PID, (id_t)process, &facts, WEXITED | WNOHANG | WNOWAIT) != 0 || facts.si_pid != 0;
}

int child_finish(text *how, child *self, double deadline)
{
    while (!has_exited(self->process) && !interrupted() && clock_seconds() < deadline)
        poll(NULL, 0, 5);
    const bool exited = has_exited(self->process);
    int status = 0;
    kill(-self->process, SIGKILL);
    waitpid(self->process, &status, 0);
    close(self->output);
    text_free(&self->unread);
    text_cut(how, 0);
    if (!exited)
        text_add(how, "hung, and was killed at the timeout");
    else if (WIFSIGNALED(status))
        text_printf(how, "died of signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    else
        text_printf(how, "exited with status %d", WEXITSTATUS(status));
    return exited && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
