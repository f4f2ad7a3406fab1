/* Runs the paper's experiments on the problem files in the current directory, and leaves there a
   CSV file for each figure and a Markdown file for each table. With --quick it takes fewer points. */
#include "sphere.h"
#include "study.h"

#include <math.h>
#include <string.h>

static void print_orders(FILE *table, const char *amplitude, const study *s)
{
    for (int k = 0; k < s->rule_count; k++)
        fprintf(table, "| %s | %s | %.2e | %.2e | %.2f |\n", amplitude, s->names[k], study_error(s, k, 1),
                study_error(s, k, 4), fabs(study_slope(s, k, 2, 4)));
}

static void quadrant(bool quick)
{
    study even = {"quadrant.nsd",    exact_quadrant,   .relative = true,
                  .first_decade = 1, .last_decade = 4, .per_decade = quick ? 1 : 4};
    study damped = even;
    damped.problem_file = "quadrant-damped.nsd";
    damped.exact = exact_damped_quadrant;
    for (int points = 2; points <= 4; points += 2) {
        const rule plain = {.digits = "45", .angular = "gauss:30", .points = points};
        const rule matched = {.digits = "45", .angular = "gauss:30", .weight = "matched", .points = points};
        study_add(&even, "cartesian", (rule){.scheme = "cartesian", .points = points});
        study_add(&even, "polar", plain);
        study_add(&even, "matched", matched);
        study_add(&damped, "polar", plain);
        study_add(&damped, "matched", matched);
    }
    study_run(&even, "quadrant.csv");
    study_run(&damped, "quadrant-damped.csv");
    FILE *table = create("quadrant.md");
    fputs("| f | rule | relative error at ω = 10 | at ω = 10⁴ | slope |\n| --- | --- | --- | --- | --- |\n",
          table);
    print_orders(table, "cos x", &even);
    print_orders(table, "exp(−r)", &damped);
    finish(table);
}

static void ellipsoid(bool quick)
{
    study doubles = {"ellipsoid.nsd", exact_ellipsoid, .last_decade = 4, .per_decade = quick ? 1 : 8};
    study_add(&doubles, "N=50", (rule){.mode = "double", .angular = "clenshaw-curtis:50,trapezoid:50"});
    study_add(&doubles, "N=30", (rule){.mode = "double", .angular = "clenshaw-curtis:30,trapezoid:30"});
    study_run(&doubles, "ellipsoid.csv");

    study precise = {"ellipsoid.nsd", exact_ellipsoid, .first_decade = quick ? 2 : 0,
                     .last_decade = quick ? 3 : 4, .per_decade = quick ? 1 : 4};
    study_add(&precise, "mp",
              (rule){.digits = "60", .angular = quick ? "gauss:96,trapezoid:96" : "gauss:128,trapezoid:128"});
    study_run(&precise, "ellipsoid-precise.csv");
    FILE *table = create("slopes.md");
    fputs("| m | error at ω = 100 | at ω = 1000 | fitted slope | 2m + 1 | the theorem's 2m − 1 |\n| --- | "
          "--- | --- | --- | --- | --- |\n",
          table);
    for (int k = 0; k < precise.rule_count; k++) {
        const int m = precise.rules[k].points;
        fprintf(table, "| %d | %.2e | %.2e | %.2f | %d | %d |\n", m, study_error(&precise, k, 2),
                study_error(&precise, k, 3), study_slope(&precise, k, 2, 3), 2 * m + 1, 2 * m - 1);
    }
    finish(table);
}

static void outer_floor(void)
{
    study s = {"ellipsoid.nsd",   exact_ellipsoid,  .relative = true,
               .first_decade = 3, .last_decade = 4, .per_decade = 1};
    study_add(&s, "N=30", (rule){.angular = "clenshaw-curtis:30,trapezoid:30", .points = 8});
    study_add(&s, "N=50", (rule){.angular = "clenshaw-curtis:50,trapezoid:50", .points = 8});
    study_run(&s, "ellipsoid-floor.csv");
    FILE *table = create("floor.md");
    fputs("| rule, in mp | relative error at ω = 10³ | at ω = 10⁴ |\n| --- | --- | --- |\n", table);
    for (int k = 0; k < s.rule_count; k++)
        fprintf(table, "| %s | %.2e | %.2e |\n", s.names[k], study_error(&s, k, 3), study_error(&s, k, 4));
    finish(table);
}

static void inner_integral(bool quick)
{
    const int steps = quick ? 2 : 18;
    nsd_problem *problem = read_problem("ellipsoid-ray.nsd");
    FILE *table = create("ellipsoid-inner.csv");
    acb_ptr values = _acb_vec_init(2);
    fputs("phi1/pi,phi2/pi,size\n", table);
    for (int j = 0; j <= steps; j++)
        for (int k = 0; k <= 2 * steps; k++) {
            char angle[32];
            (void)snprintf(angle, sizeof angle, "pi*%d/%d", j, steps);
            define(problem, "a", angle);
            (void)snprintf(angle, sizeof angle, "pi*%d/%d", k, steps);
            define(problem, "b", angle);
            apply_rule(values, problem, &(rule){.mode = "double", .points = 8});
            fprintf(table, "%.4f,%.4f,%.4e\n", (double)j / steps, (double)k / steps,
                    error_of(values, values + 1, false));
        }
    finish(table);
    _acb_vec_clear(values, 2);
    nsd_problem_free(problem);
}

static void duct(bool quick)
{
    static const char *const schemes[] = {"polar", "cartesian-polar", "cartesian"};
    study s = {"duct.nsd",       NULL,
               .relative = true, .first_decade = 1,
               .last_decade = 3, .per_decade = quick ? 1 : 12};
    for (int k = 0; k < 3; k++)
        study_add(&s, schemes[k],
                  (rule){.mode = "double", .angular = "clenshaw-curtis:30", .scheme = schemes[k]});
    study_run(&s, "duct.csv");
    FILE *table = create("duct.md");
    fputs("| relative error at ω = 100 | m = 2 | 4 | 6 | 8 |\n| --- | --- | --- | --- | --- |\n", table);
    for (int k = 0; k < 3; k++) {
        fprintf(table, "| %s |", schemes[k]);
        for (int j = 0; j < 4; j++)
            fprintf(table, " %.1e |", study_error(&s, 4 * k + j, 2));
        fputc('\n', table);
    }
    finish(table);
}

int main(int argc, char **argv)
{
    const bool quick = argc == 2 && strcmp(argv[1], "--quick") == 0;
    if (argc > 1 && !quick) {
        fputs("usage: experiments [--quick]\n", stderr);
        return 2;
    }
    quadrant(quick);
    ellipsoid(quick);
    outer_floor();
    inner_integral(quick);
    duct(quick);
    sphere(quick);
    nsd_thread_cleanup();
    return 0;
}
