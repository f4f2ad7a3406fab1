/* The program never calls setlocale, so its numbers always have a decimal point. */
#include "cli/commands/commands.h"
#include "cli/common/home.h"

static const command *const commands[] = {&integrate_command, &gauss_command, &path_command,
                                          &table_command,     &merge_command, &verify_command};

static void print_overview(FILE *stream)
{
    fputs("Usage: nsdquad COMMAND [OPTION]...\n"
          "Computes the integral of f(x) exp(i omega g(x)) over a domain, with proven digits.\n\n",
          stream);
    for (size_t k = 0; k < COUNT_OF(commands); k++)
        fprintf(stream, "  %-10s %s\n", commands[k]->name, commands[k]->summary);
    fputs("\nExamples:\n"
          "  nsdquad integrate -f 'y*cos(x)/r' -g r --domain 'box(0,1,0,2)' --omega 1e6\n"
          "  nsdquad table --help\n"
          "  nsdquad --version\n"
          "\nExit status: 0 done; 1 verify found a wrong value; 2 bad input, or a failed read\n"
          "or write; 3 the accuracy was not reached or not proved.\n",
          stream);
}

static int print_help(const command *chosen)
{
    for (size_t k = 0; k < COUNT_OF(chosen->help) && chosen->help[k]; k++)
        fputs(chosen->help[k], stdout);
    return NSD_OK;
}

static const command *find_command(const char *name)
{
    const char *meant = NULL;
    for (size_t k = 0; k < COUNT_OF(commands); k++) {
        if (strcmp(name, commands[k]->name) == 0)
            return commands[k];
        if (looks_like(name, commands[k]->name))
            meant = commands[k]->name;
    }
    if (meant)
        report("unknown command '%s'; did you mean %s?", name, meant);
    else
        report("unknown command '%s'; see nsdquad --help", name);
    return NULL;
}

static int dispatch(int count, char *const *words)
{
    if (count <= 0) {
        print_overview(stderr);
        return NSD_INVALID;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("nsdquad %s\n", nsd_version());
        return NSD_OK;
    }
    const bool help = !strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help");
    if (help && count == 1) {
        print_overview(stdout);
        return NSD_OK;
    }
    const command *const chosen = find_command(words[help]);
    if (!chosen)
        return NSD_INVALID;
    if (help)
        return print_help(chosen);
    arguments line = {0};
    int status = arguments_parse(&line, chosen, count - 1, words + 1);
    if (status == NSD_OK)
        status = arguments_get(&line, "help") ? print_help(chosen) : chosen->run(&line);
    arguments_free(&line);
    return status;
}

int main(int argc, char **argv)
{
    home_remember(argv[0]);
    signals_ignore_write_faults();
    const int status = dispatch(argc - 1, argv + 1);
    progress_clear();
    nsd_thread_cleanup();
    return output_flush() == NSD_OK ? status : NSD_INVALID;
}
