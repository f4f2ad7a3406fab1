#include "api/objects.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

nsd_points *nsd_points_new(void)
{
    return calloc(1, sizeof(nsd_points));
}

static void drop_entries(nsd_points *points)
{
    for (size_t k = 0; k < points->rows * points->columns; k++)
        acb_clear(points->entries + k);
    free(points->entries);
}

void nsd_points_free(nsd_points *points)
{
    if (points != NULL)
        drop_entries(points);
    free(points);
}

void nsd_points_reset(nsd_points *points, const char *const *names, size_t columns, nsd_mode mode,
                      long digits)
{
    drop_entries(points);
    *points = (nsd_points){.mode = mode, .digits = digits, .columns = columns};
    for (size_t k = 0; k < columns; k++)
        points->names[k] = names[k];
}

void nsd_points_reset_in_space(nsd_points *points, int dimension, const char *const *more, size_t count)
{
    const char *names[NSD_MAX_DIMENSION + 4] = {"x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8"};
    for (size_t k = 0; k < count; k++)
        names[(size_t)dimension + k] = more[k];
    nsd_points_reset(points, names, (size_t)dimension + count, points->mode, points->digits);
}

acb_ptr nsd_points_append(nsd_points *points)
{
    if (points->rows == points->capacity) {
        const size_t capacity = 2 * points->capacity + 16;
        if (points->columns == 0 || capacity > SIZE_MAX / sizeof(acb_struct) / points->columns)
            return NULL;
        acb_ptr entries = realloc(points->entries, capacity * points->columns * sizeof(acb_struct));
        if (entries == NULL)
            return NULL;
        points->entries = entries;
        points->capacity = capacity;
    }
    acb_ptr row = points->entries + points->rows++ * points->columns;
    for (size_t k = 0; k < points->columns; k++)
        acb_init(row + k);
    return row;
}

const char *nsd_points_message(const nsd_points *points)
{
    return points->message.text;
}

size_t nsd_points_rows(const nsd_points *points)
{
    return points->rows;
}

size_t nsd_points_columns(const nsd_points *points)
{
    return points->columns;
}

const char *nsd_points_column_name(const nsd_points *points, size_t column)
{
    return column < points->columns ? points->names[column] : NULL;
}

static acb_srcptr entry_at(const nsd_points *points, size_t row, size_t column)
{
    return row < points->rows && column < points->columns ? points->entries + row * points->columns + column
                                                          : NULL;
}

double nsd_points_real(const nsd_points *points, size_t row, size_t column)
{
    acb_srcptr entry = entry_at(points, row, column);
    return entry != NULL ? arf_get_d(arb_midref(acb_realref(entry)), ARF_RND_NEAR) : NAN;
}

double nsd_points_imag(const nsd_points *points, size_t row, size_t column)
{
    acb_srcptr entry = entry_at(points, row, column);
    return entry != NULL ? arf_get_d(arb_midref(acb_imagref(entry)), ARF_RND_NEAR) : NAN;
}

nsd_status nsd_points_get(nsd_result *entry, const nsd_points *points, size_t row, size_t column)
{
    acb_srcptr ball = entry_at(points, row, column);
    nsd_result_reset(entry, points->mode, points->digits);
    if (ball == NULL) {
        entry->status =
            nsd_fail(&entry->message, NSD_INVALID, "row %zu, column %zu is outside a table of %zu by %zu",
                     row, column, points->rows, points->columns);
        return entry->status;
    }
    mag_t no_error;
    mag_init(no_error);
    nsd_result_store(entry, ball, no_error, points->certified);
    mag_clear(no_error);
    return NSD_OK;
}
