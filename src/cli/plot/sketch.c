/* The picture of one integral: its domain, and the paths in the complex plane of a coordinate. */
#include "cli/plot/plot.h"

#include <math.h>

/* The layers, in drawing order. A data block has the real and imaginary parts of x1, x2 and x3. */
static const struct {
    nsd_curve_kind kind;
    bool first_points_only;
    const char *title, *style;
    const char *crowded_style; /* NULL, or the style where the domain is a net of lines in space */
} layers[] = {
    {NSD_CURVE_PANEL, false, "summed directly", "lines linewidth 7 linecolor '#9fdcc8'",
     "lines linewidth 3.5 linecolor '#7fd0b5'"},
    {NSD_CURVE_SHEET, false, "paths from those pieces", "lines linewidth 1 linecolor '#8db8dc'", NULL},
    {NSD_CURVE_BOUNDARY, false, "domain", "lines linewidth 1.6 linecolor 'black'",
     "lines linewidth 0.6 linecolor '#909090'"},
    {NSD_CURVE_PATH, false, "complex paths", "lines linewidth 1.8 linecolor " PLOT_BLUE, NULL},
    {NSD_CURVE_PATH, true, "contributing points", "points pointtype 7 pointsize 0.9 linecolor " PLOT_ORANGE,
     NULL},
    {NSD_CURVE_CENTRE, false, "centre", "points pointtype 6 pointsize 2 linewidth 1.5 linecolor 'black'",
     NULL},
};

/* The edges of a box. */
enum { CROWD = 12 };

static const char *const coordinate_names[] = {"x", "y", "z"};

typedef struct {
    FILE *script;
    const nsd_points *curves;
    const char *remark; /* on what is left out */
    size_t dimension;
    bool present[COUNT_OF(layers)];
    size_t outlines;
} drawing;

static void write_layer(drawing *self, size_t layer)
{
    const nsd_points *const curves = self->curves;
    long previous = -1;
    fprintf(self->script, "$layer%zu << END\n", layer);
    for (size_t row = 0; row < nsd_points_rows(curves); row++) {
        const long curve = lround(nsd_points_real(curves, row, self->dimension));
        const bool starts = curve != previous;
        previous = curve;
        if (lround(nsd_points_real(curves, row, self->dimension + 1)) != (long)layers[layer].kind ||
            (layers[layer].first_points_only && !starts))
            continue;
        fputs(starts && self->present[layer] ? "\n\n" : "", self->script);
        for (size_t k = 0; k < self->dimension && k < COUNT_OF(coordinate_names); k++)
            fprintf(self->script, "%.15g %.15g ", nsd_points_real(curves, row, k),
                    nsd_points_imag(curves, row, k));
        fputc('\n', self->script);
        self->present[layer] = true;
        self->outlines += starts && layers[layer].kind == NSD_CURVE_BOUNDARY;
    }
    fputs("END\n", self->script);
}

static void draw_layers(const drawing *self, const char *verb, const char *columns)
{
    const bool crowded = self->dimension == 3 && self->outlines > CROWD;
    const char *separator = verb;
    /* A net goes under all else, which it would hide. */
    for (int under = 1; under >= 0; under--)
        for (size_t k = 0; k < COUNT_OF(layers); k++) {
            if (!self->present[k] || (crowded && layers[k].kind == NSD_CURVE_BOUNDARY) != under)
                continue;
            fprintf(self->script, "%s $layer%zu using %s with %s title '%s'", separator, k, columns,
                    crowded && layers[k].crowded_style ? layers[k].crowded_style : layers[k].style,
                    layers[k].title);
            separator = ",";
        }
    fputc('\n', self->script);
}

static void draw_complex_plane(const drawing *self, size_t coordinate)
{
    static const char *const columns[] = {"1:2", "3:4", "5:6"};
    const char *const name = coordinate_names[coordinate];
    fprintf(self->script, "set xlabel 'Re %s'\nset ylabel 'Im %s'\n", name, name);
    draw_layers(self, "plot", columns[coordinate]);
}

typedef struct {
    double least, most;
} range;

/* Of one coordinate's a Re + b Im. */
static range range_of(const drawing *self, size_t coordinate, double a, double b)
{
    range found = {INFINITY, -INFINITY};
    for (size_t row = 0; row < nsd_points_rows(self->curves); row++) {
        const double x = a * nsd_points_real(self->curves, row, coordinate) +
                         b * nsd_points_imag(self->curves, row, coordinate);
        found = (range){fmin(found.least, x), fmax(found.most, x)};
    }
    return found;
}

/* The factor, of one digit, that makes the imaginary parts about an eighth of the picture. */
static double magnification(const drawing *self)
{
    double extent = 0;
    double height = 0;
    for (size_t k = 0; k < self->dimension && k < COUNT_OF(coordinate_names); k++) {
        const range real = range_of(self, k, 1, 0), imaginary = range_of(self, k, 0, 1);
        extent = fmax(extent, real.most - real.least);
        height = fmax(height, fmax(imaginary.most, -imaginary.least));
    }
    const double factor = extent / (8 * height);
    if (!isnormal(factor))
        return 1;
    const double unit = pow(10, floor(log10(factor)));
    const double rounded = round(factor / unit) * unit;
    /* At 1, a path that leaves a stationary point at -45 degrees would shrink to nothing. */
    return rounded > 0.55 && rounded < 1.5 ? 2 : rounded;
}

/* A cube, so that the three axes have one scale, however flat the domain is. */
static void set_view(const drawing *self, double factor)
{
    range ranges[3];
    double side = 0;
    for (size_t k = 0; k < 3; k++) {
        ranges[k] = range_of(self, k, 1, factor);
        side = fmax(side, ranges[k].most - ranges[k].least);
    }
    for (size_t k = 0; k < 3 && isnormal(side); k++) {
        const double middle = (ranges[k].least + ranges[k].most) / 2;
        fprintf(self->script, "set %srange [%.17g:%.17g]\n", coordinate_names[k], middle - side / 2,
                middle + side / 2);
    }
    fputs("set zlabel 'z'\nset xyplane 0\nset view 65,35,1.1\nset view equal xyz\n", self->script);
}

static void draw_domain_and_planes(const drawing *self)
{
    const size_t planes = self->dimension == 2 ? 2 : 3;
    const double factor = magnification(self);
    fprintf(self->script, "set origin 0,0\nset size 0.55,0.94\nm = %.15g\n", factor);
    fprintf(self->script, "set xlabel 'x'\nset ylabel 'y'\nset title 'paths at Re + %g Im'.\"\\n\".", factor);
    plot_quote(self->script, self->remark);
    fputc('\n', self->script);
    if (planes == 2)
        fputs("set size ratio -1\n", self->script);
    else
        set_view(self, factor);
    draw_layers(self, planes == 2 ? "plot" : "splot",
                planes == 2 ? "($1+m*$2):($3+m*$4)" : "($1+m*$2):($3+m*$4):($5+m*$6)");
    fputs("unset key\nunset title\nset autoscale xy\nset autoscale noextend\nset view noequal\nset size "
          "noratio\nset lmargin at screen 0.66\n",
          self->script);
    for (size_t k = 0; k < planes; k++) {
        const double height = 0.94 / (double)planes;
        fprintf(self->script, "set origin 0.55,%g\nset size 0.45,%g\n", (double)(planes - 1 - k) * height,
                height);
        draw_complex_plane(self, k);
    }
}

static int draw(const char *path, const nsd_points *curves, const char *remark, const nsd_problem *problem)
{
    drawing self = {.curves = curves, .remark = remark, .dimension = nsd_points_columns(curves) - 2};
    self.script = self.dimension == 1 ? plot_begin(path, 900, 560) : plot_begin(path, 1100, 660);
    if (!self.script)
        return NSD_INVALID;
    for (size_t k = 0; k < COUNT_OF(layers); k++)
        write_layer(&self, k);
    fputs("set key below height 1.5 horizontal reverse Left samplen 2\nset autoscale noextend\n"
          "set offsets graph 0.06, graph 0.06, graph 0.06, graph 0.06\nset multiplot title ",
          self.script);
    plot_quote_problem(self.script, problem, true);
    fputc('\n', self.script);
    if (self.dimension == 1) {
        fputs("set size 1,0.94\n", self.script);
        draw_complex_plane(&self, 0);
    } else {
        draw_domain_and_planes(&self);
    }
    fputs("unset multiplot\n", self.script);
    return plot_finish(self.script, path);
}

int plot_sketch(const char *path, const nsd_problem *problem, const nsd_options *options)
{
    nsd_points *const curves = allocated(nsd_points_new());
    int status = (int)nsd_sketch(curves, problem, options);
    const bool drawable = nsd_points_rows(curves) > 0;
    if (status != NSD_OK)
        report("%s %s: %s", path, drawable ? "is incomplete" : "was not drawn", nsd_points_message(curves));
    else if (!drawable)
        status = refuse("%s was not drawn: the domain is empty", path);
    if (drawable && draw(path, curves, status == NSD_OK ? nsd_points_message(curves) : "incomplete", problem))
        status = NSD_INVALID;
    nsd_points_free(curves);
    return status;
}
