#include "cli/plot/plot.h"

#include <errno.h>
#include <sys/wait.h>

#include "cli/common/process.h"

static int run_gnuplot(FILE *script, FILE *picture, FILE *log)
{
    const char *const words[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    pid_t process = 0;
    int status = 0;
    const int fault =
        process_start(&process, words, (int[]){fileno(script), fileno(picture), fileno(log)}, false);
    if (fault)
        return refuse("--plot needs gnuplot (on Debian, the package gnuplot-nox): %s", strerror(fault));
    if (waitpid(process, &status, 0) == process && WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return NSD_OK;
    char said[600] = "";
    if (fseek(log, 0, SEEK_SET) == 0)
        said[fread(said, 1, sizeof said - 1, log)] = '\0';
    return refuse("gnuplot could not draw the picture:\n%s", said);
}

static int save_picture(FILE *picture, const char *path)
{
    char block[8192];
    FILE *const file = fseek(picture, 0, SEEK_SET) == 0 ? fopen(path, "wb") : NULL;
    if (!file)
        return refuse("cannot write to %s: %s", path, strerror(errno));
    size_t total = 0;
    for (size_t size = sizeof block; size == sizeof block; total += size) {
        size = fread(block, 1, sizeof block, picture);
        fwrite(block, 1, size, file);
    }
    const bool failed = ferror(file) || ferror(picture);
    if (fclose(file) != 0 || failed)
        return refuse("cannot write to %s: %s", path, strerror(errno));
    return total > 0 ? NSD_OK : refuse("gnuplot drew nothing for %s", path);
}

int plot_finish(FILE *script, const char *path)
{
    FILE *const picture = scratch_open(), *const log = picture ? scratch_open() : NULL;
    int status = log ? scratch_rewind(script) : NSD_INVALID;
    if (status == NSD_OK)
        status = run_gnuplot(script, picture, log);
    if (status == NSD_OK && path)
        status = save_picture(picture, path);
    if (log)
        fclose(log);
    if (picture)
        fclose(picture);
    fclose(script);
    return status;
}

FILE *plot_begin(const char *path, int width, int height)
{
    FILE *const script = scratch_open();
    if (!script)
        return NULL;
    fprintf(script,
            "set encoding utf8\n"
            "set terminal %s size %d,%d noenhanced background 'white' font 'sans,%d'\n"
            "set border linecolor '#606060'\n"
            "set tics nomirror out scale 0.6 textcolor 'black'\n"
            "set format '%%g'\n"
            "set grid linetype 1 linecolor '#e8e8e8'\n",
            ends_with(path, ".svg") ? "svg" : "pngcairo", width, height, ends_with(path, ".svg") ? 13 : 10);
    return script;
}

int plot_check(const char *path)
{
    if (!ends_with(path, ".svg") && !ends_with(path, ".png"))
        return refuse("--plot takes a file name that ends in .svg or .png, not '%s'", path);
    FILE *const script = plot_begin(path, 100, 100);
    return script ? plot_finish(script, NULL) : NSD_INVALID;
}

/* Within single quotes gnuplot expands nothing. Its characters for commands, macros and escapes
   are left out all the same. */
void plot_quote(FILE *script, const char *string)
{
    text clean = {0};
    text_add_printable(&clean, string, false);
    fputc('\'', script);
    bool quoted = false;
    for (const char *at = text_string(&clean); *at; at++) {
        quoted ^= *at == '"';
        if (*at == '"')
            fputs(quoted ? "“" : "”", script);
        else
            fputc(strchr("'`@\\", *at) ? '?' : *at, script);
    }
    fputc('\'', script);
    text_free(&clean);
}

void plot_quote_problem(FILE *script, const nsd_problem *problem, bool with_omega)
{
    enum { LONGEST = 36 };
    static const char *const keys[] = {"f", "g", "domain", "--poles", "omega"};
    text title = {0};
    for (size_t k = 0; k < COUNT_OF(keys) - !with_omega; k++) {
        const char *const value = nsd_problem_get(problem, keys[k]);
        if (!value)
            continue;
        int length = LONGEST;
        while (strlen(value) > LONGEST && length > 0 && utf8_length(value + length) == 0)
            length--;
        text_printf(&title, "%s%s = %.*s%s", title.size ? ",   " : "", keys[k] + strspn(keys[k], "-"), length,
                    value, strlen(value) > LONGEST ? "..." : "");
    }
    plot_quote(script, text_string(&title));
    text_free(&title);
}
