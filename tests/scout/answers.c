/* What the scout answers, held against certified values; and what it must leave to the planner. */
#include "api/call.h"
#include "solve/solver.h"
#include "solve/support.h"

typedef struct {
    const char *what;
    integral keys;
    long most_points; /* or 0 */
} example;

typedef struct {
    bool answered;
    long long points;
    acb_t value; /* with the estimate for its radius */
} finding;

static void ask_scout(finding *out, const integral *keys, long digits)
{
    char settings[40];
    (void)snprintf(settings, sizeof settings, "mode=double digits=%ld", digits);
    nsd_problem *problem = problem_of(keys);
    nsd_options *options = options_of(settings);
    nsd_message message;
    nsd_call_state call;
    nsd_solver solver;
    nsd_answer answer;
    nsd_answer_init(&answer);
    (void)nsd_call_begin(&call, problem, options, &message);
    out->answered = false;
    if (nsd_solver_open_for(&solver, problem->slot->cache, problem->source, &call.request, &message) ==
        NSD_OK) {
        out->answered = nsd_try_scout(&answer, &solver, &call.request);
        nsd_solver_close(&solver);
    }
    out->points = call.work.evaluations;
    acb_set(out->value, answer.value);
    acb_add_error_mag(out->value, &answer.error);
    (void)nsd_call_end(&call, NSD_OK, &message);
    nsd_answer_clear(&answer);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

/* True if it gives no answer, where `needed` allows that, or one within its estimate. */
static bool is_right(const example *problem, bool needed)
{
    nsd_result *proof = solve(&problem->keys, "digits=15");
    bool right = explain(is_proved_to(proof, 15), proof);
    finding found;
    acb_init(found.value);
    for (long digits = 3; digits <= 11 && right; digits += 4) {
        ask_scout(&found, &problem->keys, digits);
        right = found.answered ? reaches(proof, found.value) : !needed;
        right = right && (problem->most_points == 0 || found.points <= problem->most_points);
        if (!right)
            tap_note("at %ld digits: answered %d, with %lld points", digits, found.answered, found.points);
    }
    acb_clear(found.value);
    nsd_result_free(proof);
    return right;
}

static void test_answers(void)
{
    static const char triangle[] = "polygon(0,0,1,0,0,1)";
    static const char notched[] = "polygon(0,0,1,0,1,0.4,0.4,0.45,0.5,1,0,1)";
    static const char hankel[] = "x*hankel1(0,omega*r)";
    static const char kernel[] = "(1-x-y)/sqrt(r^2+1e-6)";
    static const example examples[] = {
        {"a linear phase", {"1/(1+x^2)", "x", "interval(0,1)", "-1e9", NULL}, 16},
        {"three stationary points", {"cos(x)", "x^4-x^2+x/7", "interval(-1,1)", "1e11", NULL}, 120},
        {"two that nearly merge", {"1/(2+x)", "x^3/3-x/1000", "interval(-1,1)", "1e4", NULL}, 400},
        {"two that have left the axis", {"1/(2+x)", "x^3/3+x/100", "interval(-1,1)", "1e4", NULL}, 0},
        {"one of order 5, under a root", {"sqrt(x)", "x^5", "interval(0,1)", "1e8", NULL}, 60},
        {"a pole beside the axis", {"1/((x-0.3)^2+1e-14)", "x", "interval(0,1)", "300", NULL}, 1000},
        {"a pole beside an end", {"1/(x-1-1e-9)", "x", "interval(0,1)", "7", NULL}, 400},
        {"an interval far from zero", {"1/x", "x^2", "interval(1000,1000.001)", "30", NULL}, 100},
        {"a logarithm", {"log(x)/(2+x)", "x", "interval(0,1)", "500", NULL}, 600},
        {"a tail that decays", {"exp(-x^2)", "x^2+x", "interval(-inf,inf)", "50", NULL}, 0},
        {"a tail that oscillates", {"1/(2+x^2)", "x", "interval(0,inf)", "50", NULL}, 400},
        {"the duct", {"y*cos(x)/r", "r", "box(0,1,0,2)", "1e7", NULL}, 1500},
        {"an element, by its fans", {kernel, "sqrt(r^2+1e-6)", triangle, "5", "0.3,0.2"}, 10000},
        {"an element, by its rings", {kernel, "sqrt(r^2+1e-6)", triangle, "500", "1.2,0.4"}, 0},
        {"a saddle askew to its box", {"1", "x^2+3*x*y+y^2/2+x/9", "box(-1,1,-1,1)", "300", NULL}, 0},
        {"a phase that is liveliest far from a pole",
         {"sin(x)/(5e-5+x^2)", "sin(x)*cos(y)", "box(0,pi,0,pi)", "29", NULL},
         0},
        {"a cuboid", {"1/r", "r", "box(0,1,0,2,0,1.5)", "1e6", NULL}, 0},
        {"a Hankel transform", {"exp(-x)*besselj(0,omega*x)", NULL, "interval(0,inf)", "1024.01", NULL}, 200},
        {"a Hankel function about a point", {hankel, NULL, triangle, "300", "0.3,0.2"}, 30000},
        {"one about a point outside", {hankel, NULL, triangle, "300", "0.3,-0.4"}, 8000},
        {"one whose argument runs beside its cut",
         {"hankel1(0,(omega+2*i)*r)", NULL, triangle, "-3000", "0.3,-0.4"},
         8000},
        {"one beside a box", {"cos(y)*hankel2(1,omega*r)", NULL, "box(0,1,0,0.5)", "70", "1.2,0.3"}, 0},
        {"one in a polygon's notch", {hankel, NULL, notched, "40", "0.8,0.7"}, 0},
        {"one that a notch hides part of the polygon from", {hankel, NULL, notched, "40", "0.8,0.2"}, 0},
        {"a logarithm with no phase", {"hankel1(0,20*x)", NULL, "interval(0,1)", NULL, NULL}, 400},
        {"no oscillation", {"exp(x*y)", "x", "disc(0,0,1)", "0", NULL}, 0},
    };
    for (size_t k = 0; k < COUNT(examples); k++)
        tap_ok(is_right(&examples[k], true), "%s: the scout answers within its estimate", examples[k].what);
}

/* Each lies between the first samples, and none is the larger part of its integral. */
static void test_hidden_features(void)
{
    static const char square[] = "box(0,1,0,1)";
    static const example examples[] = {
        {"a spike", {"1+exp(-1e8*(x-0.31)^2)", "x", "interval(0,1)", "3", NULL}, 0},
        {"a spike that is a polynomial", {"1+(1-(x-0.5)^2)^20000", "x", "interval(0,1)", "3", NULL}, 0},
        {"a faint pole", {"1+1e-12/((x-0.31)^2+1e-16)", "x", "interval(0,1)", "1e5", NULL}, 0},
        {"two faint poles",
         {"1+1e-9/(((x-0.31)^2+1e-12)*((x-0.77)^2+1e-10))", "x", "interval(0,1)", "3", NULL},
         0},
        {"a branch point far from a warp's focus",
         {"tan(1.4*sin(1/(1+x^2)))*atan(9*x)", "atan(9*(x+1.058))", "interval(-1.32,0.16)", "-9.533", NULL},
         0},
        {"a row of poles", {"1+1e-4/(1.0001+cos(200*x))", "x", "interval(0,1)", "3", NULL}, 0},
        {"a step", {"2+tanh(3000*(x-0.31))", "x", "interval(0,1)", "1e5", NULL}, 0},
        {"a step in the phase", {"1", "x+atan(90*(x-0.31))", "interval(0,1)", "40", NULL}, 0},
        {"a phase that grows in lobes", {"1/(3+x)", "x+sin(x^2)", "interval(-1.613,0.387)", "-11", NULL}, 0},
        {"a spike in the plane", {"1+exp(-2e3*((x-0.2)^2+(y-0.22)^2+x*y/99))", "x+y", square, "3", NULL}, 0},
        {"a pole beside the plane", {"1+1e-3/((x-0.2)^2+(y-0.74)^2+1e-6)", "x", square, "3", NULL}, 0},
        {"a phase that rests on the usual lines", {"1", "x*y*(y-0.46)*(y-1)", square, "900", NULL}, 0},
        {"a spike close to a logarithm",
         {"log(x)+1e4*exp(-(1e7*x-3)^2)", "x", "interval(0,1)", "3", NULL},
         0},
        {"a layer where a logarithm has long been negligible",
         {"x*log(x)/1e8+9e8*exp(-9e8*x)", "x", "interval(0,1e5)", "1e-5", NULL},
         0},
        {"a spike far out", {"exp(-x)+exp(-(x-3000)^2)", "x", "interval(0,inf)", "1", NULL}, 0},
        {"a pole far out", {"1/(1+x^2)+1e-6/((x-1e4)^2+1e-8)", "x", "interval(0,inf)", "300", NULL}, 0},
        {"a second hump in a tail", {"exp(-x^2)+exp(-(x-35)^2)", "x", "interval(0,inf)", "1", NULL}, 0},
        {"a row of humps", {"exp(10*cos(30*x))", "x", "interval(0,1)", "10", NULL}, 0},
        {"a layer along an edge", {"exp(-2300*y)/(1+x+y)", "x+x*y", square, "73", NULL}, 0},
        {"one that vanishes on the edge", {"y*exp(-1600*y)/(1+x+y)", "x", square, "73", NULL}, 0},
        {"a pole that omega moves",
         {"1+1e-3/((omega*x-520)^2+1e-6)", "x", "interval(0,0.5)", "1100", NULL},
         0},
        {"a layer that omega thins", {"1e-3+exp(-omega*x)", "x", "interval(0.02,1)", "1025", NULL}, 0},
        {"waves that vanish at another omega",
         {"1+(omega-1233.27)*cos(40*x)", "x", "interval(0,1)", "1025", NULL},
         0},
        {"an amplitude that cancels at one omega",
         {"omega*cos(x)-100*cos(x+1e-9)", "x", "interval(0,1)", "100", NULL},
         0},
        {"an amplitude that cancels", {"(x+1e6)^2-1e12-2e6*x", "x", "interval(0,1)", "3", NULL}, 0},
    };
    for (size_t k = 0; k < COUNT(examples); k++)
        tap_ok(is_right(&examples[k], false), "%s is not missed", examples[k].what);
}

static void test_no_value(void)
{
    static const example examples[] = {
        {"a pole on the line", {"1+1e-20/(x-sqrt(0.1))", "x", "interval(0,1)", "3", NULL}, 0},
        {"a double zero under a division", {"1+1e-20/(1-cos(x-0.3))", "x", "interval(0,1)", "3", NULL}, 0},
        {"a pole in the plane", {"1+1e-20/((x-0.2)^2+(y-0.7)^2)", "x", "box(0,1,0,1)", "3", NULL}, 0},
        {"one that a fast phase would pass by",
         {"1/((x-0.3)^2+(y-0.2)^2)", "r", "disc(0,0,1)", "-3.2e5", NULL},
         0},
        {"a logarithm that diverges slowly", {"1+1e-8/(x*log(x))", "x", "interval(0,0.5)", "3", NULL}, 0},
        {"a tail that grows far out", {"exp(-x+x^2/1e8)", "x", "interval(0,inf)", "3", NULL}, 0},
        {"a tail that does not decay along an edge", {"exp(-x*y)", "y", "box(0,inf,0,1)", "20", NULL}, 0},
        {"a pole that a logarithm moves far out",
         {"exp(-x)/(100-log(1+x))", "x", "interval(0,inf)", "5", NULL},
         0},
        {"a power too long for the sums", {"x^0.333333333", "x", "interval(0,1)", "200", NULL}, 0},
        {"a pole far out", {"exp(-x)/(x^2-2e8)", "x", "interval(0,inf)", "3", NULL}, 0},
    };
    finding found;
    acb_init(found.value);
    for (size_t k = 0; k < COUNT(examples); k++) {
        ask_scout(&found, &examples[k].keys, 3);
        tap_ok(!found.answered, "%s gets no answer", examples[k].what);
    }
    acb_clear(found.value);
}

int main(void)
{
    test_answers();
    test_hidden_features();
    test_no_value();
    return tap_done();
}
