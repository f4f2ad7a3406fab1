#include "cli/shard.h"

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

static int read_mpi_rank(shard *rank)
{
    if (!read_variable(&rank->number, "OMPI_COMM_WORLD_RANK") ||
        !read_variable(&rank->count, "OMPI_COMM_WORLD_SIZE") || rank->number++ >= rank->count)
        return refuse("--shard auto: OMPI_COMM_WORLD_RANK must be a number below OMPI_COMM_WORLD_SIZE");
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
    const bool in_array = getenv("SLURM_ARRAY_TASK_ID"), in_mpi = getenv("OMPI_COMM_WORLD_RANK");
    shard task = {1, 1}, rank = {1, 1};
    if (!in_array && !in_mpi)
        return refuse("--shard auto found no rank: run under Open MPI's mpirun or in a Slurm array, or "
                      "use --shard I/N");
    if ((in_array && read_slurm_array(&task)) || (in_mpi && read_mpi_rank(&rank)))
        return NSD_INVALID;
    *self = (shard){(task.number - 1) * rank.count + rank.number, task.count * rank.count};
    if (self->count > MAX_SHARDS)
        return refuse("--shard auto: there are more than 10^6 shards");
    if (in_mpi && output && strcmp(output, "-") != 0)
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
