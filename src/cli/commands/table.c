#include "cli/commands/commands.h"
#include "cli/commands/slips.h"
#include "cli/plot/plot.h"
#include "cli/table/resume.h"
#include "cli/table/rows.h"

#include <inttypes.h>

typedef struct {
    nsd_problem *problem;
    nsd_options *options;
    sweep parameters;
    table_head head;
    table_writer writer;
    table_policy policy;
    text path;
    const char *picture;
} table_job;

static bool is_proven(const nsd_options *options)
{
    return nsd_options_mode(options) == NSD_CERTIFIED || nsd_options_get(options, "bound");
}

static void note_options(table_head *head, const nsd_options *options)
{
    text note = {0};
    for (const char *const *name = value_options; *name; name++) {
        text_cut(&note, 0);
        if (strcmp(*name, "mode") == 0)
            text_printf(&note, "mode = %s", mode_name(nsd_options_mode(options)));
        else if (strcmp(*name, "digits") == 0)
            text_printf(&note, "digits = %ld", nsd_options_digits(options));
        else if (nsd_options_get(options, *name))
            text_printf(&note, "%s = %s", *name, nsd_options_get(options, *name));
        if (note.size > 0)
            table_head_add_note(head, "option", text_string(&note));
    }
    text_free(&note);
}

static void note_sweep(table_head *head, const sweep *parameters)
{
    const records *const points = &parameters->points;
    text note = {0};
    if (points->count > 0) {
        text_printf(&note, "%lld with checksum %016" PRIx64, points->count, points->checksum);
        table_head_add_note(head, "points", text_string(&note));
    }
    for (size_t k = 0; k < parameters->axis_count; k++) {
        text_cut(&note, 0);
        text_printf(&note, "%s = %s", parameters->names.items[points->names.count + k],
                    text_string(&parameters->axes[k].description));
        table_head_add_note(head, "vary", text_string(&note));
    }
    text_free(&note);
}

static void build_head(table_job *job)
{
    table_head *const head = &job->head;
    table_head_start(head, job->problem);
    note_options(head, job->options);
    note_sweep(head, &job->parameters);
    head->rows = job->parameters.rows;
    for (size_t k = 0; k < job->parameters.names.count; k++)
        list_add(&head->columns, job->parameters.names.items[k]);
    list_split(&head->columns, is_proven(job->options) ? "re,im,radius,status" : "re,im,estimate,status",
               ',');
}

static int cancel_at_once(void *data)
{
    (void)data;
    return 1;
}

/* A bad value fails only its row, but a problem or options that no row can satisfy are bad input.
   To tell them apart, some rows from across the sweep are started and cancelled. */
static int check_some_row_is_valid(table_job *job)
{
    enum { SAMPLES = 64 };
    sweep *const parameters = &job->parameters;
    const long long count = parameters->rows < SAMPLES ? parameters->rows : SAMPLES;
    nsd_problem *const trial = allocated(nsd_problem_copy(job->problem));
    nsd_result *const result = allocated(nsd_result_new());
    text cells = {0}, first_fault = {0};
    bool valid = false;
    nsd_options_set_cancel(job->options, cancel_at_once, NULL);
    for (long long k = 0; k < count && !valid; k++) {
        if (sweep_row(&cells, parameters, k == 0 ? 0 : k * (parameters->rows - 1) / (count - 1)))
            break;
        const bool accepted = sweep_apply(trial, parameters, text_string(&cells)) == NSD_OK;
        valid = accepted && nsd_integrate(result, trial, job->options) != NSD_INVALID;
        if (k == 0)
            text_set(&first_fault, accepted ? nsd_result_message(result) : nsd_problem_message(trial));
    }
    if (!valid && first_fault.size > 0)
        report("%s", text_string(&first_fault));
    text_free(&cells);
    text_free(&first_fault);
    nsd_result_free(result);
    nsd_problem_free(trial);
    return valid ? NSD_OK : NSD_INVALID;
}

static int prepare(table_job *job, const arguments *line)
{
    const bool resuming = arguments_get(line, "resume"), forced = arguments_get(line, "force");
    if (resuming && forced)
        return refuse("--resume keeps the table and --force replaces it; choose one");
    job->policy = resuming ? TABLE_RESUME : forced ? TABLE_REPLACE : TABLE_KEEP;
    job->head.json = arguments_get(line, "json");
    job->picture = arguments_get(line, "plot");
    if (shard_choose(&job->head.part, &job->path, arguments_get(line, "shard"),
                     arguments_get(line, "output")) ||
        arguments_fill_options(job->options, line) ||
        arguments_fill_problem(job->problem, line->files.count ? line->files.items[0] : NULL, line) ||
        sweep_read(&job->parameters, job->problem, line) || check_some_row_is_valid(job))
        return NSD_INVALID;
    if (job->picture && job->head.part.count > 1)
        return refuse(
            "--plot needs the whole table: merge the shards, then use --resume --plot on the result");
    if (job->picture && (plot_table_check(&job->parameters) || plot_check(job->picture)))
        return NSD_INVALID;
    nsd_warnings *warnings = NULL;
    if (slips_find_in_sweep(&warnings, job->problem, &job->parameters))
        return NSD_INVALID;
    slips_report(&warnings);
    build_head(job);
    return NSD_OK;
}

static int produce(table_job *job)
{
    table_writer *const writer = &job->writer;
    FILE *const copy = job->picture ? scratch_open() : NULL;
    if (job->picture && !copy)
        return NSD_INVALID;
    int status = table_writer_open(writer, &job->head, text_string(&job->path), job->policy);
    writer->copy = copy;
    if (status == NSD_OK)
        status = job->policy == TABLE_RESUME ? table_resume(writer, &job->parameters)
                                             : table_writer_begin(writer, 0, job->policy);
    interrupt_catch();
    if (status == NSD_OK)
        status = table_add_rows(writer, &job->parameters, job->problem, job->options);
    const bool complete = status == NSD_OK;
    status = table_writer_close(writer, status);
    if (copy && complete && status != NSD_INVALID &&
        plot_table(job->picture, copy, &job->head, &job->parameters, job->problem))
        status = NSD_INVALID;
    if (copy)
        fclose(copy);
    return status;
}

static int run_table(const arguments *line)
{
    table_job job = {.problem = allocated(nsd_problem_new()), .options = allocated(nsd_options_new())};
    int status = prepare(&job, line);
    if (status == NSD_OK)
        status = produce(&job);
    sweep_free(&job.parameters);
    table_head_free(&job.head);
    text_free(&job.path);
    nsd_problem_free(job.problem);
    nsd_options_free(job.options);
    return status;
}

const command table_command = {
    .name = "table",
    .summary = "a sweep over omega and named constants, as CSV",
    .flags = PROBLEM_FLAGS ACCURACY_FLAGS RULE_FLAGS "jobs json plot vary points output resume force shard ",
    .max_files = 1,
    .run = run_table,
    .help = {"Usage: nsdquad table [FILE] --vary NAME=VALUES... [OPTION]...\n"
             "Computes one integral per row, on all cores, and streams the rows out as CSV.\n"
             "\nExamples:\n"
             "  nsdquad table duct.nsd --vary 'omega=log(1,1e9,10)'\n"
             "  nsdquad table duct.nsd --vary a=1,2 --vary 'omega=lin(1,50,99)' --plot duct.svg\n"
             "  nsdquad table duct.nsd --points rows.csv --mode double -o out.csv --resume\n"
             "  mpirun -n 4 nsdquad table duct.nsd --points rows.csv --shard auto -o part.csv\n"
             "\nRows and output:\n"
             "  --vary NAME=VALUES   omega or a constant, over a list, lin(a,b,count) or\n"
             "                       log(a,b,count); several give their product, the last fastest.\n"
             "                       Lists and the ends of lin may be complex, as in 100+2*i\n"
             "  --points FILE        take the rows from a file whose header has the names\n"
             "  -o, --output FILE    write there instead of to standard output\n"
             "  --resume             complete that file after a kill or a full disk\n"
             "  --force              replace that file\n"
             "  --shard I/N|auto     compute every Nth row, from row I; auto reads the rank\n"
             "                       from mpirun or srun, and the Slurm array's task\n"
             "  --json               JSON Lines\n"
             "  --plot FILE          curves, or a map over two parameters (.svg or .png)\n",
             problem_help, accuracy_help, rule_help},
};
