/* The commands that print a table of points: gauss and path. */
#include "cli/commands/commands.h"
#include "cli/commands/slips.h"

/* One printed column: a part of one of the library's columns. */
typedef struct {
    const char *name;
    size_t source;
    const char *(*part)(nsd_result *entry);
} column;

static const column gauss_columns[] = {{"node", 0, nsd_result_real_text},
                                       {"weight", 1, nsd_result_real_text},
                                       {"node_radius", 0, nsd_result_error_text},
                                       {"weight_radius", 1, nsd_result_error_text},
                                       {NULL, 0, NULL}};

static const column path_columns[] = {{"p", 0, nsd_result_real_text},
                                      {"rho_re", 1, nsd_result_real_text},
                                      {"rho_im", 1, nsd_result_imag_text},
                                      {"drho_re", 2, nsd_result_real_text},
                                      {"drho_im", 2, nsd_result_imag_text},
                                      {"weight", 3, nsd_result_real_text},
                                      {"p_radius", 0, nsd_result_error_text},
                                      {"rho_radius", 1, nsd_result_error_text},
                                      {"drho_radius", 2, nsd_result_error_text},
                                      {"weight_radius", 3, nsd_result_error_text},
                                      {NULL, 0, NULL}};

static bool all_certified(nsd_result *entry, const nsd_points *points)
{
    for (size_t row = 0; row < nsd_points_rows(points); row++)
        for (size_t k = 0; k < nsd_points_columns(points); k++)
            if (nsd_points_get(entry, points, row, k) == NSD_INVALID || !nsd_result_is_certified(entry))
                return false;
    return nsd_points_rows(points) > 0;
}

/* An error that is not proved is never called a radius. */
static void name_columns(string_list *names, const column *columns, bool certified)
{
    text name = {0};
    for (; columns->name; columns++) {
        text_set(&name, columns->name);
        if (!certified && ends_with(columns->name, "radius")) {
            text_cut(&name, name.size - strlen("radius"));
            text_add(&name, "estimate");
        }
        list_add(names, text_string(&name));
    }
    text_free(&name);
}

static const char *cell(nsd_result *entry, const nsd_points *points, size_t row, const column *which)
{
    nsd_points_get(entry, points, row, which->source);
    return which->part(entry);
}

static void print_csv(nsd_result *entry, const nsd_points *points, const column *columns,
                      const string_list *names)
{
    for (size_t k = 0; k < names->count; k++)
        printf("%s%c", names->items[k], k + 1 < names->count ? ',' : '\n');
    for (size_t row = 0; row < nsd_points_rows(points); row++)
        for (size_t k = 0; k < names->count; k++)
            printf("%s%c", cell(entry, points, row, &columns[k]), k + 1 < names->count ? ',' : '\n');
}

static json_t *rows_as_json(nsd_result *entry, const nsd_points *points, const column *columns,
                            const string_list *names)
{
    json_t *const rows = allocated(json_array());
    for (size_t row = 0; row < nsd_points_rows(points); row++) {
        json_t *const object = allocated(json_object());
        for (size_t k = 0; k < names->count; k++)
            json_object_set_new(object, names->items[k], json_string(cell(entry, points, row, &columns[k])));
        json_array_append_new(rows, object);
    }
    return rows;
}

static int print_points(const nsd_points *points, nsd_status status, const column *columns,
                        const nsd_options *options, bool json)
{
    if (status == NSD_INVALID)
        return refuse("%s", nsd_points_message(points));
    nsd_result *const entry = allocated(nsd_result_new());
    const bool certified = all_certified(entry, points);
    string_list names = {0};
    name_columns(&names, columns, certified);
    if (json) {
        json_t *const object =
            allocated(json_pack("{s:o, s:b, s:s}", "points", rows_as_json(entry, points, columns, &names),
                                "certified", certified, "mode", mode_name(nsd_options_mode(options))));
        if (status != NSD_OK)
            json_object_set_new(object, "message", json_from_text(nsd_points_message(points)));
        output_json(object);
    } else if (nsd_points_rows(points) > 0) {
        print_csv(entry, points, columns, &names);
    }
    if (status != NSD_OK)
        report("%s", nsd_points_message(points));
    list_free(&names);
    nsd_result_free(entry);
    return (int)status;
}

static int read_point_count(long *count, const arguments *line)
{
    const char *const given = arguments_get(line, "points");
    long long value = 0;
    if (!given)
        return refuse("give the number of points with --points");
    if (!read_count(&value, given) || value < 1 || value > NSD_MAX_GAUSS_POINTS)
        return refuse("--points takes a whole number from 1 to %d, not '%s'", NSD_MAX_GAUSS_POINTS, given);
    *count = (long)value;
    return NSD_OK;
}

static int run_gauss(const arguments *line)
{
    const char *const alpha = arguments_get(line, "alpha");
    long count = 0;
    if (!alpha)
        return refuse("give the exponent of exp(-x^alpha) with --alpha");
    if (read_point_count(&count, line))
        return NSD_INVALID;
    nsd_options *const options = allocated(nsd_options_new());
    nsd_points *const rule = allocated(nsd_points_new());
    int status = arguments_fill_options(options, line);
    /* The columns promise radii, and a rule is cheap to prove in every mode. */
    if (status == NSD_OK)
        status = (int)nsd_options_set(options, "bound", "yes");
    if (status == NSD_OK)
        status = print_points(rule, nsd_gauss(rule, alpha, arguments_get(line, "beta"), count, options),
                              gauss_columns, options, arguments_get(line, "json"));
    nsd_points_free(rule);
    nsd_options_free(options);
    return status;
}

static int print_path(nsd_problem *problem, const nsd_options *options, long count, const arguments *line)
{
    const char *const angles = arguments_get(line, "angles"), *const start = arguments_get(line, "start");
    /* At omega = 1 the values of p are those of the Gauss rule itself. */
    if ((!nsd_problem_get(problem, "omega") && nsd_problem_set(problem, "omega", "1")) ||
        nsd_problem_check(problem))
        return refuse("%s", nsd_problem_message(problem));
    if (!angles && nsd_problem_dimension(problem) > 1)
        return refuse("give the direction of the ray with --angles");
    text ray = {0};
    text_printf(&ray, "%s,%s", angles ? angles : "0", start ? start : "0");
    if (nsd_problem_get(problem, "--g"))
        slips_warn(problem, text_string(&ray));
    text_free(&ray);
    nsd_points *const path = allocated(nsd_points_new());
    const nsd_status found =
        nsd_path(path, problem, angles ? angles : "0", start ? start : "0", count, options);
    const int status = print_points(path, found, path_columns, options, arguments_get(line, "json"));
    nsd_points_free(path);
    return status;
}

static int run_path(const arguments *line)
{
    long count = 0;
    if (read_point_count(&count, line))
        return NSD_INVALID;
    nsd_problem *const problem = allocated(nsd_problem_new());
    nsd_options *const options = allocated(nsd_options_new());
    int status = arguments_fill_options(options, line);
    if (status == NSD_OK)
        status = arguments_fill_problem(problem, line->files.count ? line->files.items[0] : NULL, line);
    if (status == NSD_OK)
        status = print_path(problem, options, count, line);
    nsd_problem_free(problem);
    nsd_options_free(options);
    return status;
}

static const char points_help[] = "  --points M           how many points, up to 1000\n"
                                  "  --digits N           correct digits (default 30; 12 in double)\n"
                                  "  --mode MODE          certified (default), mp or double\n"
                                  "  --json               one JSON object instead of CSV\n";

const command gauss_command = {
    .name = "gauss",
    .summary = "the Gauss rule for x^B exp(-x^A) on [0, inf)",
    .flags = "alpha beta points digits mode bound jobs json ",
    .run = run_gauss,
    .help = {"Usage: nsdquad gauss --alpha A --points M [OPTION]...\n"
             "Prints the Gauss rule for x^B exp(-x^A) on [0, inf), with proven radii.\n"
             "\nExamples:\n"
             "  nsdquad gauss --alpha 2 --points 8\n"
             "  nsdquad gauss --alpha 3/2 --beta -1/2 --points 20 --digits 50 --json\n"
             "\nOptions:\n"
             "  --alpha A            a rational above 0\n"
             "  --beta B             a rational above -1 (default 0)\n",
             points_help},
};

const command path_command = {
    .name = "path",
    .summary = "the points of one steepest-descent path",
    .flags = PROBLEM_FLAGS "angles start points digits mode bound jobs json ",
    .max_files = 1,
    .run = run_path,
    .help = {"Usage: nsdquad path [FILE] --points M [OPTION]...\n"
             "Prints the path rho(p) with g(rho) = g(start) + i p sign(omega) on one ray from\n"
             "the centre, and its derivative, at p = x^alpha/|omega| for the Gauss nodes x.\n"
             "\nExamples:\n"
             "  nsdquad path -g 'r + r^2' --domain 'space(2)' --angles pi/4 --points 6\n"
             "  nsdquad path -g 'x^3' --domain 'interval(0,1)' --start 1 --points 4 --json\n"
             "\nOptions:\n"
             "  --angles A,...       the ray's n-spherical angles; on a line 0 (default) or pi\n"
             "  --start R            the distance of the path's foot (default 0)\n"
             "  --bound              prove the radii in the modes mp and double too\n",
             points_help, problem_help},
};
