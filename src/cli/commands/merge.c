#include "cli/commands/commands.h"
#include "cli/table/stated_sweep.h"
#include "cli/table/writer.h"

#include <errno.h>
#include <sys/resource.h>
#include <sys/stat.h>

typedef struct {
    const char *path;
    FILE *file;
    table_reader reader;
} part;

/* The rows are interleaved, so every part is open at once. */
static void allow_many_files(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static bool is_same_file(const char *path, FILE *file)
{
    struct stat named, opened;
    return stat(path, &named) == 0 && fstat(fileno(file), &opened) == 0 && named.st_dev == opened.st_dev &&
           named.st_ino == opened.st_ino;
}

static int start_part(part *self)
{
    table_reader_free(&self->reader);
    if (table_reader_start(&self->reader, self->file) != TABLE_WHOLE)
        return refuse("cannot merge %s: %s", self->path, text_string(&self->reader.fault));
    return NSD_OK;
}

static int open_part(part *self, const part *first, const char *output)
{
    self->file = fopen(self->path, "rb");
    if (!self->file)
        return refuse("cannot read %s: %s", self->path, strerror(errno));
    if (is_same_file(output, self->file))
        return refuse("%s is both a part and the output", self->path);
    if (start_part(self))
        return NSD_INVALID;
    text how = {0};
    int status = NSD_OK;
    if (table_head_differs(&how, &self->reader.head, &first->reader.head))
        status = refuse("%s is from another table than %s: %s", self->path, first->path, text_string(&how));
    else if (self->reader.head.part.count != first->reader.head.part.count)
        status = refuse("%s is one of %lld shards but %s is one of %lld, so they would overlap or leave gaps",
                        self->path, self->reader.head.part.count, first->path, first->reader.head.part.count);
    text_free(&how);
    return status;
}

static int by_shard(const void *first, const void *second)
{
    const long long a = ((const part *)first)->reader.head.part.number,
                    b = ((const part *)second)->reader.head.part.number;
    return (a > b) - (a < b);
}

static int check_cover(const part *parts, size_t count)
{
    const long long shards = parts[0].reader.head.part.count;
    for (size_t k = 1; k < count; k++)
        if (parts[k].reader.head.part.number == parts[k - 1].reader.head.part.number)
            return refuse("%s and %s overlap: both are shard %lld/%lld", parts[k - 1].path, parts[k].path,
                          parts[k].reader.head.part.number, shards);
    for (long long k = 0; k < shards; k++)
        if ((size_t)k >= count || parts[k].reader.head.part.number != k + 1)
            return refuse("the parts leave a gap: shard %lld/%lld is missing", k + 1, shards);
    return NSD_OK;
}

static int refuse_damage(const part *self)
{
    return refuse("%s:%lld: row %lld is damaged: %s", self->path, self->reader.line_number,
                  self->reader.rows + 1, text_string(&self->reader.fault));
}

static int read_row(part *self)
{
    const table_head *const head = &self->reader.head;
    const table_piece piece = table_reader_next(&self->reader);
    if (piece == TABLE_DAMAGED)
        return refuse_damage(self);
    if (piece != TABLE_WHOLE)
        return refuse("%s leaves a gap: it has %lld of its %lld rows; complete it with table --resume",
                      self->path, self->reader.rows, shard_size(head->part, head->rows));
    return NSD_OK;
}

static int check_end(part *self)
{
    const long long rows = self->reader.rows;
    if (table_reader_next(&self->reader) == TABLE_END)
        return NSD_OK;
    return refuse("%s:%lld: there is more after its %lld rows, so some overlap or are strangers", self->path,
                  self->reader.line_number, rows);
}

/* Reads the parts through, so that a flaw shows before anything is written. */
static int check_rows(part *parts, size_t count)
{
    stated_sweep stated;
    int status = stated_sweep_read(&stated, &parts[0].reader.head, parts[0].path);
    for (long long row = 0; row < parts[0].reader.head.rows && status == NSD_OK; row++) {
        part *const source = &parts[(size_t)row % count];
        status = read_row(source);
        if (status == NSD_OK)
            status = stated_sweep_check_row(&stated, &source->reader, source->path);
    }
    for (size_t k = 0; k < count && status == NSD_OK; k++)
        status = check_end(&parts[k]);
    if (status == NSD_OK)
        status = stated_sweep_check_points(&stated);
    stated_sweep_free(&stated);
    return status;
}

static int interleave(part *parts, size_t count, const char *output, table_policy policy)
{
    for (size_t k = 0; k < count; k++) {
        if (start_part(&parts[k]))
            return NSD_INVALID;
        table_head_add_versions(&parts[0].reader.head, &parts[k].reader.head);
    }
    table_head whole = parts[0].reader.head;
    table_writer writer;
    whole.part = (shard){1, 1};
    int status = table_writer_open(&writer, &whole, output, policy);
    if (status == NSD_OK)
        status = table_writer_begin(&writer, 0, policy);
    for (long long row = 0; row < whole.rows && status == NSD_OK; row++) {
        part *const source = &parts[(size_t)row % count];
        if (table_reader_next(&source->reader) == TABLE_WHOLE)
            status = table_writer_add(&writer, &source->reader.row, table_row_is_ok(&source->reader.cells));
        else
            status = refuse("%s changed during the merge", source->path);
    }
    return table_writer_close(&writer, status);
}

static int merge(part *parts, size_t count, const arguments *line)
{
    const char *const output = arguments_get(line, "output") ? arguments_get(line, "output") : "-";
    for (size_t k = 0; k < count; k++) {
        parts[k].path = line->files.items[k];
        if (open_part(&parts[k], &parts[0], output))
            return NSD_INVALID;
    }
    qsort(parts, count, sizeof *parts, by_shard);
    if (check_cover(parts, count) || check_rows(parts, count))
        return NSD_INVALID;
    return interleave(parts, count, output, arguments_get(line, "force") ? TABLE_REPLACE : TABLE_KEEP);
}

static int run_merge(const arguments *line)
{
    const size_t count = line->files.count;
    if (count == 0)
        return refuse("name the parts to merge: nsdquad merge PART... -o OUT");
    allow_many_files();
    part *const parts = allocate(count, sizeof *parts);
    const int status = merge(parts, count, line);
    for (size_t k = 0; k < count; k++) {
        if (parts[k].file)
            fclose(parts[k].file);
        table_reader_free(&parts[k].reader);
    }
    free(parts);
    return status;
}

const command merge_command = {
    .name = "merge",
    .summary = "join the shards of a table",
    .flags = "output force ",
    .max_files = (size_t)-1,
    .run = run_merge,
    .help = {"Usage: nsdquad merge PART... [-o OUT] [--force]\n"
             "Joins the shards of one table into the file that a single run would have written.\n"
             "Gaps, overlaps, changed parameters and parts of other tables are refused.\n"
             "\nExamples:\n"
             "  nsdquad merge part.*.csv -o whole.csv\n"
             "\nOptions:\n"
             "  -o, --output FILE    write there instead of to standard output\n"
             "  --force              replace that file\n"},
};
