#include "cli/common/report.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

static struct {
    bool wanted, visible;
    double start, next_draw, fraction;
} bar;

/* The clock's reading in milliseconds, plus one, at the first interrupt. */
static atomic_llong interrupt_time;

void report(const char *format, ...)
{
    text raw = {0}, clean = {0};
    va_list values;
    va_start(values, format);
    text_vprintf(&raw, format, values);
    va_end(values);
    text_add_printable(&clean, text_string(&raw), true);
    progress_clear();
    fprintf(stderr, "nsdquad: %s\n", text_string(&clean));
    text_free(&raw);
    text_free(&clean);
}

int output_flush(void)
{
    static bool reported;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return NSD_OK;
    if (!reported)
        report("cannot write to standard output: %s", strerror(errno));
    reported = true;
    return NSD_INVALID;
}

void output_json(json_t *value)
{
    char *const line = allocated(json_dumps(value, JSON_PRESERVE_ORDER | JSON_REAL_PRECISION(4)));
    puts(line);
    free(line);
    json_decref(value);
}

FILE *scratch_open(void)
{
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder)
        folder = "/tmp";
    text path = {0};
    text_printf(&path, "%s/nsdquad-XXXXXX", folder);
    const int descriptor = mkstemp(path.bytes);
    if (descriptor < 0) {
        report("cannot make a temporary file in %s: %s; set TMPDIR", folder, strerror(errno));
    } else {
        unlink(path.bytes);
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    text_free(&path);
    return descriptor < 0 ? NULL : allocated(fdopen(descriptor, "w+"));
}

int scratch_rewind(FILE *file)
{
    if (fflush(file) != 0 || ferror(file) || fseek(file, 0, SEEK_SET) != 0)
        return refuse("cannot write a temporary file: %s; set TMPDIR", strerror(errno));
    return NSD_OK;
}

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_start(void)
{
    bar.wanted = isatty(STDERR_FILENO);
    bar.start = clock_seconds();
    bar.next_draw = bar.start + 0.3;
    bar.fraction = 0;
}

void progress_show(double fraction, const char *label)
{
    static const char full[] = "########################";
    const int width = (int)strlen(full);
    if (!bar.wanted)
        return;
    const double now = clock_seconds();
    fraction = fmin(fmax(fraction, 0), 1);
    if (fraction < bar.fraction) /* a new pass */
        bar.start = now;
    bar.fraction = fraction;
    if (now < bar.next_draw)
        return;
    bar.next_draw = now + 0.1;
    bar.visible = true;
    fprintf(stderr, "\r[%-*.*s] %3d%% %s", width, (int)(fraction * width), full, (int)(100 * fraction),
            label);
    if (fraction > 0) {
        const long left = (long)fmin(ceil((now - bar.start) * (1 - fraction) / fraction), 1e9);
        fprintf(stderr, ", %ld:%02ld:%02ld remaining", left / 3600, left / 60 % 60, left % 60);
    }
    fputs("\033[K", stderr);
}

void progress_clear(void)
{
    if (bar.visible)
        fputs("\r\033[K", stderr);
    bar.visible = false;
}

void signals_ignore_write_faults(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* timeout(1) and batch systems send a signal twice at once, which must count as one. */
static void on_interrupt(int number)
{
    const long long now = (long long)(1000 * clock_seconds()) + 1;
    long long first = 0;
    if (!atomic_compare_exchange_strong(&interrupt_time, &first, now) && now - first >= 1000) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM};
    struct sigaction action = {.sa_flags = SA_RESTART}, before;
    action.sa_handler = on_interrupt;
    sigemptyset(&action.sa_mask);
    for (size_t k = 0; k < COUNT_OF(numbers); k++)
        if (sigaction(numbers[k], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[k], &action, NULL);
}

bool interrupted(void)
{
    return atomic_load(&interrupt_time) != 0;
}

static int cancel_on_interrupt(void *data)
{
    (void)data;
    return interrupted();
}

static void show_pass(double fraction, void *data)
{
    (void)data;
    progress_show(fraction, "of this pass");
}

void interrupt_attach(nsd_options *options, bool show_progress)
{
    interrupt_catch();
    nsd_options_set_cancel(options, cancel_on_interrupt, NULL);
    if (show_progress && isatty(STDERR_FILENO)) {
        progress_start();
        nsd_options_set_progress(options, show_pass, NULL);
    }
}
