/* The picture of a table: curves over one parameter, or a map over two. */
#include "cli/plot/plot.h"
#include "cli/read/parameter.h"

#include <math.h>

enum { MAX_CURVES = 6 };

/* A parameter that takes more than one value. `along` is NULL for a column of a points file. */
typedef struct {
    size_t column;
    const char *name;
    axis *along;
    double low, high;
    const char *part; /* "Re " or "Im " where some value is complex, for the part that is drawn; else NULL */
} variable;

typedef struct {
    FILE *script;
    variable x, y; /* y has no name in a plot over one parameter */
    double smallest, largest, largest_real;
} chart;

static size_t choose_variables(chart *self, const sweep *parameters)
{
    const size_t from_file = parameters->points.names.count;
    size_t count = 0;
    self->x = (variable){.name = parameters->names.items[0]};
    for (size_t k = 0; k < parameters->names.count; k++) {
        axis *const along = k < from_file ? NULL : &parameters->axes[k - from_file];
        if ((along ? along->count : parameters->points.count) > 1)
            *(count++ == 0 ? &self->x : &self->y) =
                (variable){k, parameters->names.items[k], along, 0, 0, NULL};
    }
    return count;
}

int plot_table_check(const sweep *parameters)
{
    chart trial = {0};
    const size_t count = choose_variables(&trial, parameters);
    return count > 2 ? refuse("--plot draws one or two varied parameters, and this table has %zu", count)
                     : NSD_OK;
}

static bool has_few_values(const variable *which)
{
    return which->along && which->along->count <= MAX_CURVES;
}

static bool is_range(const variable *which)
{
    return which->along && which->along->kind != AXIS_LIST;
}

static bool is_logarithmic(const variable *which)
{
    if (is_range(which))
        return which->along->kind == AXIS_LOGARITHMIC && which->low > 0;
    return which->low > 0 && which->high >= 1000 * which->low;
}

/* Of a complex parameter, the part that varies more is drawn. */
static int choose_part(variable *which, FILE *rows, const table_head *head, const nsd_problem *problem)
{
    complex_double low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    string_list cells = {0};
    char *line = NULL;
    size_t capacity = 0;
    while (which->name && getline(&line, &capacity, rows) > 0 && table_row_parse(&cells, head, line)) {
        const complex_double value = parameter_to_complex(cells.items[which->column], problem);
        low = (complex_double){fmin(low.re, value.re), fmin(low.im, value.im)};
        high = (complex_double){fmax(high.re, value.re), fmax(high.im, value.im)};
    }
    if (low.im < 0 || high.im > 0)
        which->part = high.im - low.im > high.re - low.re ? "Im " : "Re ";
    free(line);
    list_free(&cells);
    return scratch_rewind(rows);
}

static double read_variable(variable *which, const string_list *cells, const nsd_problem *problem)
{
    const complex_double parts =
        parameter_to_complex(which->name ? cells->items[which->column] : "0", problem);
    const double value = which->part && *which->part == 'I' ? parts.im : parts.re;
    which->low = fmin(which->low, value);
    which->high = fmax(which->high, value);
    return value;
}

/* The block's columns are x, y, Re I, Im I and |I|. A failed row leaves a hole. */
static void write_rows(chart *self, FILE *rows, const table_head *head, const nsd_problem *problem)
{
    const size_t first = head->columns.count - TABLE_RESULTS;
    string_list cells = {0};
    char *line = NULL;
    size_t capacity = 0;
    self->x.low = self->y.low = self->smallest = INFINITY;
    self->x.high = self->y.high = -INFINITY;
    fputs("$rows << END\n", self->script);
    while (getline(&line, &capacity, rows) > 0 && table_row_parse(&cells, head, line)) {
        const double x = read_variable(&self->x, &cells, problem),
                     y = read_variable(&self->y, &cells, problem);
        const double re = table_row_is_ok(&cells) ? strtod(cells.items[first + TABLE_RE], NULL) : NAN;
        const double im = table_row_is_ok(&cells) ? strtod(cells.items[first + TABLE_IM], NULL) : NAN;
        const double size = hypot(re, im);
        fprintf(self->script, "%.15g %.15g %.7g %.7g %.7g\n", x, y, re, im, size);
        self->smallest = fmin(self->smallest, size);
        self->largest = fmax(self->largest, size);
        self->largest_real = fmax(self->largest_real, fabs(re));
    }
    fputs("END\n", self->script);
    free(line);
    list_free(&cells);
}

static void label_axis(const chart *self, const char *letter, const variable *which, bool as_exponent)
{
    fprintf(self->script, "set %slabel '%s%s'.", letter, as_exponent ? "log10 " : "",
            which->part ? which->part : "");
    plot_quote(self->script, which->name);
    fputs(!as_exponent && is_logarithmic(which) ? "\nset logscale " : "\nunset logscale ", self->script);
    fprintf(self->script, "%s\n", letter);
}

/* The rows of curve k are every nth if y varies fastest, and a run of consecutive ones otherwise. */
static void draw_family(const chart *self, long long rows, const char *style, int column)
{
    static const char *const colours[MAX_CURVES] = {PLOT_BLUE,   PLOT_ORANGE, "'#009e73'",
                                                    "'#cc79a7'", "'#e69f00'", "'black'"};
    const long long count = self->y.along->count, length = rows / count;
    for (long long k = 0; k < count; k++) {
        const bool fastest = self->y.column > self->x.column;
        const long long first = fastest ? k : k * length;
        fprintf(self->script,
                "%s $rows every %lld::%lld::%lld using 1:(y%lld = $2, $%d) with %s linecolor %s title ",
                k ? "," : "plot", fastest ? count : 1, first, fastest ? rows - 1 : first + length - 1, k,
                column, style, colours[k]);
        plot_quote(self->script, self->y.name);
        if (self->y.part) {
            fputs(".' = '.", self->script);
            plot_quote(self->script, axis_value(self->y.along, k));
        } else {
            fprintf(self->script, ".sprintf(' = %%g', y%lld)", k);
        }
    }
    fputc('\n', self->script);
}

static void draw_curves(const chart *self, long long rows)
{
    const long long length = self->y.name ? rows / self->y.along->count : rows;
    const char *const style = length > 60 ? "lines linewidth 1.5" : "linespoints pointtype 7 pointsize 0.6";
    label_axis(self, "x", &self->x, false);
    fputs("set lmargin 13\nset rmargin 20\nset key rmargin top Left reverse samplen 2\n", self->script);
    if (self->y.name) {
        fputs("set ylabel 'Re I'\n", self->script);
        draw_family(self, rows, style, 3);
    } else {
        fprintf(self->script,
                "plot $rows using 1:3 with %s linecolor " PLOT_BLUE " title 'Re I', "
                "$rows using 1:4 with %s linecolor " PLOT_ORANGE " title 'Im I'\n",
                style, style);
    }
    fputs("unset key\nset ylabel '|I|'\n", self->script);
    if (self->smallest > 0 && self->largest > 30 * self->smallest)
        fputs("set logscale y\n", self->script);
    if (self->y.name)
        draw_family(self, rows, style, 5);
    else
        fprintf(self->script, "plot $rows using 1:5 with %s linecolor 'black'\n", style);
}

/* An image needs an even grid, which a log range is in its exponent. Other rows become dots. */
static void draw_map(const chart *self)
{
    const bool grid = is_range(&self->x) && is_range(&self->y);
    const bool log_x = grid && is_logarithmic(&self->x), log_y = grid && is_logarithmic(&self->y);
    const char *const x = log_x ? "(log10($1))" : "1", *const y = log_y ? "(log10($2))" : "2";
    const char *const style = grid ? "image" : "points pointtype 5 pointsize 1.2 palette";
    const double reach = self->largest_real > 0 ? self->largest_real : 1;
    label_axis(self, "x", &self->x, log_x);
    label_axis(self, "y", &self->y, log_y);
    fputs(grid ? "unset grid\nset autoscale noextend\n" : "", self->script);
    fprintf(self->script,
            "unset key\nset title '|I|'\nset cbrange [0:%.7g]\n"
            "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n"
            "plot $rows using %s:%s:5 with %s\n"
            "set title 'Re I'\nset cbrange [%.7g:%.7g]\n"
            "set palette defined (0 '#053061', 1 '#4393c3', 2 '#f7f7f7', 3 '#d6604d', 4 '#67001f')\n"
            "plot $rows using %s:%s:3 with %s\n",
            self->largest > 0 ? self->largest : 1, x, y, style, -reach, reach, x, y, style);
}

int plot_table(const char *path, FILE *rows, const table_head *head, const sweep *parameters,
               const nsd_problem *problem)
{
    chart self = {0};
    choose_variables(&self, parameters);
    if (self.y.name && has_few_values(&self.x) &&
        !(self.y.along && self.y.along->count < self.x.along->count)) {
        const variable few = self.x;
        self.x = self.y;
        self.y = few;
    }
    const bool map = self.y.name && !has_few_values(&self.y);
    if (scratch_rewind(rows) || choose_part(&self.x, rows, head, problem) ||
        choose_part(&self.y, rows, head, problem))
        return NSD_INVALID;
    self.script = map ? plot_begin(path, 1200, 540) : plot_begin(path, 900, 700);
    if (!self.script)
        return NSD_INVALID;
    write_rows(&self, rows, head, problem);
    if (!isfinite(self.smallest)) {
        fclose(self.script);
        report("%s was not drawn: no row has a value", path);
        return NSD_OK;
    }
    fprintf(self.script, "set multiplot layout %s title ", map ? "1,2" : "2,1");
    plot_quote_problem(self.script, problem, !parameter_find(&parameters->names, "omega"));
    fputc('\n', self.script);
    if (map)
        draw_map(&self);
    else
        draw_curves(&self, head->rows);
    fputs("unset multiplot\n", self.script);
    return plot_finish(self.script, path);
}
