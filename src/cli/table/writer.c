#include "cli/table/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WRITE_SIZE = 1 << 16 };

static int refuse_write(table_writer *writer)
{
    if (writer->status == NSD_OK)
        report("cannot write to %s: %s", writer->name, strerror(errno));
    return writer->status = NSD_INVALID;
}

/* Cluster file systems may have no locks; only a lock that another process holds is a refusal. */
static bool is_locked_by_another(int descriptor)
{
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(descriptor, F_SETLK, &whole) != 0 && (errno == EACCES || errno == EAGAIN);
}

int table_writer_open(table_writer *writer, const table_head *head, const char *path, table_policy policy)
{
    struct stat facts;
    const bool standard = strcmp(path, "-") == 0;
    const bool device = standard || (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode));
    *writer = (table_writer){.head = head, .name = standard ? "standard output" : path, .line_end = "\n"};
    if (device && policy == TABLE_RESUME)
        return refuse("--resume needs an ordinary file, named with -o");
    const int access = policy == TABLE_RESUME ? O_RDWR : O_WRONLY;
    const int descriptor = standard ? dup(STDOUT_FILENO) : open(path, access | O_CREAT | O_APPEND, 0666);
    if (descriptor < 0)
        return refuse_write(writer);
    writer->file = fdopen(descriptor, policy == TABLE_RESUME ? "r+" : "w");
    if (!writer->file || fstat(descriptor, &facts) != 0)
        return refuse_write(writer);
    if (!device && is_locked_by_another(descriptor))
        return refuse("%s exists, and another process is writing to it", path);
    if (!device && policy == TABLE_KEEP && facts.st_size > 0)
        return refuse("%s exists; --force replaces it, and table --resume completes it", path);
    if (!device && policy == TABLE_REPLACE && ftruncate(descriptor, 0) != 0)
        return refuse_write(writer);
    return NSD_OK;
}

void table_writer_count(table_writer *writer, const text *row, bool ok)
{
    writer->rows++;
    writer->failed_rows += !ok;
    if (writer->copy)
        fputs(text_string(row), writer->copy);
}

int table_writer_begin(table_writer *writer, off_t size, table_policy policy)
{
    if (policy == TABLE_RESUME && ftruncate(fileno(writer->file), size) != 0)
        return refuse_write(writer);
    if (size == 0)
        table_head_write(&writer->pending, writer->head);
    return table_writer_flush(writer);
}

int table_writer_add(table_writer *writer, const text *row, bool ok)
{
    const size_t opened_by_head = writer->head->json && writer->rows == 0;
    text_add_bytes(&writer->pending, text_string(row) + opened_by_head, row->size - opened_by_head - 1);
    text_add(&writer->pending, writer->line_end);
    table_writer_count(writer, row, ok);
    return writer->pending.size >= WRITE_SIZE ? table_writer_flush(writer) : writer->status;
}

/* Nothing is written after a failure, so the file stays a prefix of the table. */
int table_writer_flush(table_writer *writer)
{
    if (writer->pending.size > 0 && isatty(fileno(writer->file)))
        progress_clear();
    for (size_t done = 0; writer->status == NSD_OK && done < writer->pending.size;) {
        const ssize_t size =
            write(fileno(writer->file), writer->pending.bytes + done, writer->pending.size - done);
        if (size >= 0)
            done += (size_t)size;
        else if (errno != EINTR)
            refuse_write(writer);
    }
    text_cut(&writer->pending, 0);
    return writer->status;
}

int table_writer_close(table_writer *writer, int status)
{
    if (writer->file) {
        table_writer_flush(writer);
        if (fclose(writer->file) != 0)
            refuse_write(writer);
    }
    text_free(&writer->pending);
    if (writer->status != NSD_OK || status == NSD_INVALID)
        return NSD_INVALID;
    if (writer->failed_rows == 0)
        return status;
    report("%lld of %lld rows failed; the status column says why", writer->failed_rows, writer->rows);
    return NSD_INACCURATE;
}
