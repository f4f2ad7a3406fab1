/* The audit of the charts, and the guards that stand before it. `make mutation` takes the guards
   away, and requires the facts about false certificates to hold all the same. */
#include "chart/audit.h"
#include "chart/problem.h"

#include <string.h>

typedef struct {
    nsd_status status;
    double real;
    nsd_message message;
} outcome;

static outcome solve(problem p, nsd_mode mode)
{
    nsd_solver solver;
    nsd_answer answer;
    nsd_work work = {.threads = 1, .owner = pthread_self()};
    const nsd_request request = {.mode = mode, .digits = 8, .max_evaluations = INFINITY, .work = &work};
    outcome found = {0};
    open_solver(&solver, p);
    nsd_answer_init(&answer);
    found.status = nsd_solve(&answer, &solver, &request, &found.message);
    found.real = arf_get_d(arb_midref(acb_realref(answer.value)), ARF_RND_NEAR);
    nsd_answer_clear(&answer);
    nsd_solver_close(&solver);
    return found;
}

static void test_stars(void)
{
    static const struct {
        const char *name, *domain, *angle;
    } stars[] = {{"a lemniscate", "star(sqrt(cos(2*theta)))", "theta = "},
                 {"a radius that is complex", "star(2+i*sin(theta))", "theta = "},
                 {"a logarithm of a negative number", "star(9+log(cos(theta)+0.5))", "theta = "},
                 {"a radius that is negative", "star(cos(theta))", "theta = "},
                 {"a lemniscate in space", "star(sqrt(cos(2*phi1)),0,pi,0,2*pi)", "phi1 = "},
                 {"a root of two angles", "star(sqrt(cos(phi1)+cos(phi2)+1.5),0,pi,0,2*pi)", "phi2 = "},
                 {"a lemniscate in four dimensions", "star(sqrt(cos(2*phi3)),0,1,0,1,0,3)", "phi3 = "}};
    for (size_t k = 0; k < sizeof stars / sizeof stars[0]; k++) {
        bool refused = true;
        bool named = true;
        for (int mode = 0; mode <= NSD_DOUBLE; mode++) {
            const outcome found = solve((problem){"1", "r^2", stars[k].domain, "1"}, (nsd_mode)mode);
            refused = refused && found.status != NSD_OK && isnan(found.real);
            named = named && strstr(found.message.text, "radius") != NULL &&
                    strstr(found.message.text, stars[k].angle) != NULL;
        }
        tap_ok(refused, "%s gets no value in any mode", stars[k].name);
        tap_ok(named, "the refusal of %s names the radius and the angle", stars[k].name);
    }
    const outcome lobe =
        solve((problem){"1", "0", "star(sqrt(cos(2*theta)),-pi/4,pi/4)", "0"}, NSD_CERTIFIED);
    tap_ok(lobe.status == NSD_OK && fabs(lobe.real - 0.5) < 1e-8,
           "one lobe of a lemniscate has the area 1/2");
    const outcome spelt =
        solve((problem){"1", "0", "star(3+exp(i*theta)+exp(-i*theta))", "0"}, NSD_CERTIFIED);
    tap_ok(spelt.status == NSD_OK && fabs(spelt.real - 11 * acos(-1)) < 1e-6,
           "a real radius may be spelled with complex parts");
}

/* Re atan(i t) = pi/2 for t > 1. If that were taken for 0, the squares below would cancel. */
static void test_arctangents(void)
{
    const double pi = acos(-1);
    const struct {
        const char *name, *f;
        double value;
    } cases[] = {{"a constant on the cut of atan",
                  "1+abs(exp(x*atan(2*i)))^2-((exp(x*atan(2*i))+exp(-x*atan(2*i)))^2+(i*exp(x*atan(2*i))-i*"
                  "exp(-x*atan(2*i)))^2)/4",
                  expm1(pi) / pi},
                 {"an argument of atan that turns imaginary",
                  "1+abs(exp(atan(sqrt(-4-x))))^2-((exp(atan(sqrt(-4-x)))+exp(-atan(sqrt(-4-x))))^2+(i*exp("
                  "atan(sqrt(-4-x)))-i*exp(-atan(sqrt(-4-x))))^2)/4",
                  exp(pi)}};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        bool never_wrong = true;
        bool answered = true;
        for (int mode = 0; mode <= NSD_DOUBLE; mode++) {
            const outcome found = solve((problem){cases[k].f, "x", "interval(0,1)", "0"}, (nsd_mode)mode);
            const bool right = fabs(found.real - cases[k].value) < 1e-6;
            never_wrong = never_wrong && (right || strstr(found.message.text, "defect") != NULL);
            answered = answered && right && found.status == NSD_OK;
        }
        tap_ok(never_wrong, "%s gets no wrong value in any mode", cases[k].name);
        tap_ok(answered, "%s gets its principal value", cases[k].name);
    }
}

typedef enum { INTACT, CONJUGATED, OTHER_BRANCH, LOST_JACOBIAN, SHIFTED_PHASE } damage;

static bool passes(problem p, damage harm, nsd_message *message)
{
    nsd_solver solver;
    nsd_atlas atlas;
    open_solver(&solver, p);
    (void)nsd_atlas_build(&atlas, &solver.model->domain, &(nsd_atlas_request){.style = NSD_SIGNED_FANS},
                          message);
    nsd_chart chart = nsd_chart_of_patch(solver.integrand, &atlas.patches[0]);
    nsd_graph *graph = solver.model->graph;
    nsd_expr u = nsd_variable(graph, 0);
    nsd_chart_change(&chart, 0, nsd_mul(u, u), harm == LOST_JACOBIAN ? nsd_integer(graph, 1) : nsd_add(u, u),
                     chart.lower[0], chart.upper[0]);
    if (harm == OTHER_BRANCH)
        chart.amplitude = nsd_neg(chart.amplitude);
    if (harm == CONJUGATED)
        chart.phase = nsd_neg(chart.phase);
    if (harm == SHIFTED_PHASE)
        chart.phase =
            nsd_add(chart.phase, nsd_div(nsd_fraction(graph, (nsd_ratio){1, 1000}), solver.omega.exact));
    const bool passed = nsd_audit_chart(&chart, solver.integrand, solver.omega.exact, message) == NSD_OK;
    nsd_atlas_clear(&atlas);
    nsd_solver_close(&solver);
    return passed;
}

static void test_damage(void)
{
    static const problem problems[] = {
        {"y*cos(x)/r", "r", "box(0,1,0,2)", "1e6"},
        {"-x^-2^-1*asin(x/2)-acos(x/3)/tanh(x)/2+sinh(x)*cosh(x)^2", "tan(x)-atan(x)", "interval(0,1)",
         "1e200"},
        {"(exp(x/1e40)-1)*abs(y-i)*log(r)", "sqrt(1+z)", "ball(0.1,0,0,0.5)", "-3"}};
    for (size_t k = 0; k < sizeof problems / sizeof problems[0]; k++) {
        nsd_message message;
        tap_ok(passes(problems[k], INTACT, &message), "a true chart of %s passes the audit", problems[k].f);
        bool caught = true;
        for (int harm = CONJUGATED; harm <= SHIFTED_PHASE; harm++)
            caught = caught && !passes(problems[k], (damage)harm, &message) &&
                     strstr(message.text, "defect of nsdquad") != NULL;
        tap_ok(caught, "a wrong sign, phase or Jacobian in it is reported as a defect");
    }
}

int main(void)
{
    test_stars();
    test_arctangents();
    test_damage();
    nsd_thread_cleanup();
    return tap_done();
}
