#include "cli/table/shard.h"

enum { MAX_SHARDS = 1000000 };

bool shard_parse(shard *self, const char *string)
{
    string_list parts = {0};
    list_split(&parts, string, '/');
    const bool good = parts.count == 2 && read_count(&self->number, parts.items[0]) &&
                      read_count(&self->count, parts.items[1]) && self->number >= 1 &&
                      self->number <= self->count && self->count <= MAX_SHARDS;
    list_free(&parts);
    return good;
}

static bool read_variable(long long *value, const char *name)
{
    const char *const string = getenv(name);
    return string && read_count(value, string) && *value <= 100LL * MAX_SHARDS;
}

static int read_slurm_array(shard *task)
{
    long long id = 0, first = 0, last = 0, step = 1;
    if (!read_variable(&id, "SLURM_ARRAY_TASK_ID") || !read_variable(&first, "SLURM_ARRAY_TASK_MIN") ||
        !read_variable(&task->count, "SLURM_ARRAY_TASK_COUNT"))
        return refuse("--shard auto: a Slurm array must set SLURM_ARRAY_TASK_ID, _MIN and _COUNT");
    read_variable(&step, "SLURM_ARRAY_TASK_STEP");
    const bool has_last = read_variable(&last, "SLURM_ARRAY_TASK_MAX");
    if (step < 1 || id < first || (id - first) % step != 0 || (id - first) / step >= task->count ||
        (has_last && (last - first) / step + 1 != task->count))
        return refuse("--shard auto: the Slurm array is not an evenly spaced range; use --shard I/N");
    task->number = (id - first) / step + 1;
    return NSD_OK;
}

typedef struct {
    const char *rank, *size;
} launcher;

/* Slurm comes last, since an MPI launcher may start its agents with srun. A batch script has
   SLURM_PROCID and SLURM_NTASKS too, but only srun sets the step's own count. */
static const launcher launchers[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                     {"PMI_RANK", "PMI_SIZE"},
                                     {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};
static const launcher *const open_mpi = &launchers[0];

static const launcher *find_launcher(void)
{
    for (size_t k = 0; k < COUNT_OF(launchers); k++)
        if (getenv(launchers[k].rank) && (getenv(launchers[k].size) || &launchers[k] == open_mpi))
            return &launchers[k];
    return NULL;
}

static int read_rank(shard *rank, const launcher *from)
{
    if (!read_variable(&rank->number, from->rank) || !read_variable(&rank->count, from->size) ||
        rank->number++ >= rank->count)
        return refuse("--shard auto: %s must be a number below %s", from->rank, from->size);
    return NSD_OK;
}

static void name_part(text *path, const char *output, shard part)
{
    const char *const slash = strrchr(output, '/'), *const name = slash ? slash + 1 : output;
    const char *const dot = strrchr(name, '.');
    const char *const extension = dot && dot != name ? dot : name + strlen(name);
    text_cut(path, (size_t)(extension - output));
    text_printf(path, ".%lld-of-%lld%s", part.number, part.count, extension);
}

int shard_choose(shard *self, text *path, const char *flag_value, const char *output)
{
    *self = (shard){1, 1};
    text_set(path, output ? output : "-");
    if (!flag_value || shard_parse(self, flag_value))
        return NSD_OK;
    if (strcmp(flag_value, "auto") != 0)
        return refuse("--shard takes auto, or I/N with I from 1 to N and N up to 10^6, not '%s'", flag_value);
    const bool in_array = getenv("SLURM_ARRAY_TASK_ID");
    const launcher *const from = find_launcher();
    shard task = {1, 1}, rank = {1, 1};
    if (!in_array && !from)
        return refuse(
            "--shard auto found no rank: run under mpirun, mpiexec or srun, or in a Slurm array, or "
            "use --shard I/N");
    if ((in_array && read_slurm_array(&task)) || (from && read_rank(&rank, from)))
        return NSD_INVALID;
    *self = (shard){(task.number - 1) * rank.count + rank.number, task.count * rank.count};
    if (self->count > MAX_SHARDS)
        return refuse("--shard auto: there are more than 10^6 shards");
    /* An array's script names a file for each task, and often starts its one process with srun. */
    const bool named_by_script = in_array && rank.count == 1 && from != open_mpi;
    if (from && !named_by_script && output && strcmp(output, "-") != 0)
        name_part(path, output, *self);
    return NSD_OK;
}

long long shard_size(shard self, long long table_rows)
{
    return (table_rows + self.count - self.number) / self.count;
}

long long shard_row(shard self, long long index)
{
    return self.number - 1 + index * self.count;
}
