/* Each claim's bound, against the quantity that it is about. */
#include "proof/stage.h"
#include "proof/tail.h"
#include "tap.h"

#include <complex.h>

/* f = x^power exp(-i wave x) sqrt(y) and g = x^order, whose descent paths are known. */
typedef struct {
    nsd_ratio power, order;
    double wave;
} family;

/* The integral of sqrt(y) from 0 to 9. */
static const double ACROSS = 18;

static void open_family(stage *s, family m, double lower, double upper, double omega, bool leg_in_y)
{
    char f[80];
    char g[80];
    char box[80];
    (void)snprintf(f, sizeof f, "x^(%lld/%lld)*exp(-i*%g*x)*sqrt(y)", m.power.num, m.power.den, m.wave);
    (void)snprintf(g, sizeof g, "x^(%lld/%lld)+%d*y", m.order.num, m.order.den, leg_in_y);
    (void)snprintf(box, sizeof box, "box(%g,%g,0,9)", lower, upper);
    stage_open(s, f, g, box, omega, leg_in_y ? 2 : 0, 30);
}

/* The integral of |f exp(i omega g)| along the ends of the paths from [a, b], which are
   folds (u / a)^rising long. */
static double along_path_ends(family m, double a, double b, double omega, double folds, double rising)
{
    enum { STEPS = 4000 };
    const double order = nsd_ratio_double(m.order);
    double sum = 0;
    double complex last = 0;
    for (int k = 0; k <= STEPS; k++) {
        const double u = a + (b - a) * pow((double)k / STEPS, 2);
        const double length = rising == 0 ? folds : folds * pow(u / a, rising);
        const double complex z = cpow(pow(u, order) + I * length / omega, 1 / order);
        if (k > 0)
            sum += pow(cabs(z), nsd_ratio_double(m.power)) * exp(m.wave * cimag(z) - length) * cabs(z - last);
        last = z;
    }
    return 0.998 * sum; /* safely below the integral */
}

static nsd_finding inquire(const stage *s, nsd_claim claim, double from, double to)
{
    nsd_inquiry inquiry;
    nsd_piece piece = nsd_whole_piece();
    piece.from[0] = from;
    piece.to[0] = to;
    nsd_inquiry_open(&inquiry, &claim, &s->setting, true);
    const nsd_finding found = nsd_inquire(&inquiry, &piece);
    nsd_inquiry_close(&inquiry);
    nsd_cover_clear(&claim.cover);
    return found;
}

static nsd_finding prove(const stage *s, nsd_claim claim)
{
    const nsd_finding found = nsd_claim_prove(&claim, &s->setting);
    nsd_cover_clear(&claim.cover);
    return found;
}

static void test_connectors(void)
{
    static const struct {
        const char *name;
        family family;
        double lower, upper, from, to, omega;
        bool leg_in_y;
        double slack;
    } cases[] = {
        {"of a plane wave", {{0, 1}, {1, 1}, 0}, 0, 64, 0.25, 0.5, 10, false, 3},
        {"with an amplitude that grows off the axis", {{0, 1}, {1, 1}, 5}, 0, 1, 0.5, 0.515625, 10, false, 3},
        {"that is longer than its span", {{0, 1}, {1, 2}, 0}, 1, 2, 0.5, 0.515625, 32, false, 3},
        {"with a singular weight", {{-1, 2}, {1, 1}, 0}, 0, 0.125, 0.25, 0.5, 1e4, false, 3},
        {"with a growing weight", {{5, 2}, {1, 1}, 0}, 0, 16, 0.5, 0.625, 100, false, 3},
        {"of a region that has a leg already", {{0, 1}, {1, 1}, 0}, 0, 1000, 0.25, 0.5, 0.25, true, 3},
        {"at a plain end", {{0, 1}, {1, 1}, 0}, 1, 9, 0, 0.5, 100, false, 3},
        {"at an upper end", {{1, 1}, {2, 1}, 0}, 4, 5, 0.75, 1, 100, false, 3},
        {"at an end where the amplitude grows off the axis",
         {{0, 1}, {1, 1}, 5},
         0,
         1,
         0,
         0.015625,
         10,
         false,
         50},
        {"at a stationary point", {{0, 1}, {2, 1}, 0}, 0, 4, 0, 0.5, 1e4, false, 3},
        {"at a singular stationary point", {{-1, 2}, {3, 1}, 0}, 0, 4, 0, 0.5, 1e9, false, 3},
        {"at an end where the amplitude vanishes", {{3, 1}, {2, 1}, 0}, 0, 4, 0, 0.5, 100, false, 3},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        stage s;
        const double width = cases[k].upper - cases[k].lower;
        const double omega = cases[k].omega;
        open_family(&s, cases[k].family, cases[k].lower, cases[k].upper, omega, cases[k].leg_in_y);
        const double truth = along_path_ends(cases[k].family, cases[k].lower + width * cases[k].from,
                                             cases[k].lower + width * cases[k].to, omega, 6, 0) *
                             (cases[k].leg_in_y ? tgamma(1.5) / pow(omega, 1.5) : ACROSS);
        const nsd_claim claim = stage_claim(&s, NSD_CLAIM_CONNECTOR, 0, 6, 0);
        tap_ok(is_sharp_bound(inquire(&s, claim, cases[k].from, cases[k].to).mass, truth, cases[k].slack),
               "a connector %s is bounded, within a factor %g", cases[k].name, cases[k].slack);
        stage_close(&s);
    }
}

static void test_obstacles(void)
{
    static const struct {
        const char *name, *f, *g;
        double too_low, high_enough;
    } cases[] = {
        {"a pole between the legs", "1/((x-0.5)^2+0.01)", "x", 55, 120},
        {"a pole beside a leg", "1/((x-0.001)^2+0.01)", "x", 55, 120},
        {"a cut between the legs", "atan(10*(x-0.5))", "x", 55, 120},
        {"a complex saddle", "1", "(x-0.5)^3+0.03*(x-0.5)", 2500, 50000},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        bool proved[2];
        for (int high = 0; high < 2; high++) {
            stage s;
            stage_open(&s, cases[k].f, cases[k].g, "interval(0,1)",
                       high ? cases[k].high_enough : cases[k].too_low, 0, 0);
            proved[high] = bound_is_finite(prove(&s, stage_claim(&s, NSD_CLAIM_CONNECTOR, 0, 6, 5)).mass);
            stage_close(&s);
        }
        tap_ok(!proved[0] && proved[1], "%s stops a connector that would pass it, and no lower one",
               cases[k].name);
    }
}

static void test_faulty_connectors(void)
{
    stage s;
    stage_open(&s, "1", "(x-0.3)^2", "interval(0,1)", 1e9, 0, 0);
    tap_ok(!bound_is_finite(prove(&s, stage_claim(&s, NSD_CLAIM_CONNECTOR, 0, 6, 3)).mass),
           "a connector cannot pass a stationary point");
    stage_close(&s);
    stage_open(&s, "1", "x", "interval(0,1)", 100, 0, 0);
    const nsd_claim claim = stage_claim(&s, NSD_CLAIM_CONNECTOR, 0, 6, 2);
    s.ends[1]->region.legs[0].folds = 5;
    tap_ok(!bound_is_finite(prove(&s, claim).mass), "a connector must meet the ends of its legs");
    stage_close(&s);
}

/* The ellipse of half-height b about [0, 2] has the semi-axes sqrt(1 + b^2) and b. */
static void test_ellipses(void)
{
    const struct {
        const char *name, *f, *g;
        double height;
    } cases[] = {{"above the span", "exp(-8*i*x)", "0*x", exp(8 * 0.75)},
                 {"beyond the end", "exp(8*x)", "0*x", exp(8 * 2.25)},
                 {"from the phase", "1", "2*x", exp(5 * 2 * 0.75)},
                 {"near a pole", "1/(x-1-0.8*i)", "0*x", 1 / (0.8 - 0.75)},
                 {"with a pole inside it", "1/(x-1-0.745*i)", "0*x", INFINITY},
                 {"with a pole inside its tip", "1/(x+0.24)", "0*x", INFINITY}};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        stage s;
        stage_open(&s, cases[k].f, cases[k].g, "interval(0,2)", 5, 0, 0);
        tap_ok(is_sharp_bound(prove(&s, stage_claim(&s, NSD_CLAIM_ELLIPSE, 0, 0.75, 6)).height,
                              cases[k].height, 3),
               "the height on an ellipse is right %s", cases[k].name);
        stage_close(&s);
    }
}

static void test_sizes(void)
{
    stage s;
    stage_open(&s, "exp(x)*sqrt(y)", "y", "box(0,2,0,9)", 0.25, 0, 0);
    tap_ok(is_sharp_bound(prove(&s, stage_claim(&s, NSD_CLAIM_SIZE, -1, 0, 5)).mass, expm1(2) * ACROSS, 1.1),
           "the mass of a region is the sum over its cover");
    stage_close(&s);
    stage_open(&s, "x^(-3/4)", "x", "interval(0,1/16)", 1, 0, 0);
    tap_ok(is_sharp_bound(prove(&s, stage_claim(&s, NSD_CLAIM_SIZE, -1, 0, 3)).mass, 2, 1.2),
           "the mass of a singular weight is its integral");
    stage_close(&s);
    stage_open(&s, "x^4", "x^2", "interval(0,1)", 0.25, 1, 40);
    tap_ok(
        is_sharp_bound(prove(&s, stage_claim(&s, NSD_CLAIM_SIZE, -1, 0, 0)).mass, 32 * tgamma(2.5) / 2, 1.2),
        "the mass of a leg is the integral of its weight");
    stage_close(&s);
    stage_open(&s, "exp(x)", "x/2", "interval(0,1)", 10, 1, 10);
    tap_ok(
        is_sharp_bound(prove(&s, stage_claim(&s, NSD_CLAIM_SIZE, -1, 0, 0)).height, 2 * exp(2), 1.1) &&
            is_sharp_bound(prove(&s, stage_claim(&s, NSD_CLAIM_LEG_DISC, 0, 4, 0)).height, 2 * exp(8), 1.1),
        "the heights on a leg's disc and on a wider one are those at their rims");
    stage_close(&s);
}

/* q = d + d^2 has a branch point at q = -1/4, and takes the value -1/8 at d = -0.1464. */
static void test_paths(void)
{
    stage s;
    stage_open(&s, "1", "x+x^2", "interval(0,1)", 1, 1, 1);
    const nsd_view *view = s.frame->view;
    nsd_discs discs;
    nsd_discs_open_proven(&discs, view->tape, NULL, 64);
    tap_ok(is_sharp_bound(nsd_enclose_path(&discs, 1, 0, view->scale[0], true, up_of(0.125)), 0.14644, 1.2),
           "the disc of a path holds every point within its reach");
    tap_ok(!bound_is_finite(nsd_enclose_path(&discs, 1, 0, view->scale[0], true, up_of(0.26))),
           "no disc holds a path that reaches a branch point");
    discs.op->close(&discs);
    stage_close(&s);
}

/* Makes the span one that the claim can be attached to. */
static void attach(const stage *s, nsd_claim_kind kind, slong start, bool stub)
{
    nsd_real_span *span = &s->frame->region.spans[0];
    nsd_graph *graph = span->lower->graph;
    if (stub)
        span->lower = nsd_integer(graph, 0);
    span->open = !stub;
    if (kind == NSD_CLAIM_ESCAPE)
        *span = (nsd_real_span){span->lower, nsd_integer(graph, (slong)1 << start), true};
}

static nsd_bound unattached_mass(stage *s, nsd_claim_kind kind, slong start, bool stub)
{
    nsd_claim claim = stage_claim(s, kind, 0, 10, 0);
    claim.start = start;
    nsd_tail_prepare(&claim, stub);
    return prove(s, claim).mass;
}

static nsd_bound tail_mass(stage *s, nsd_claim_kind kind, slong start, bool stub)
{
    attach(s, kind, start, stub);
    return unattached_mass(s, kind, start, stub);
}

static void test_attachments(void)
{
    stage s;
    stage_open(&s, "x^-0.5", "x", "interval(1,16384)", 1, 0, 0);
    tap_ok(!bound_is_finite(unattached_mass(&s, NSD_CLAIM_DECAY, 4, true)),
           "there is no stub on a span that begins above 0");
    tap_ok(!bound_is_finite(unattached_mass(&s, NSD_CLAIM_ESCAPE, 14, false)),
           "there is no escape from a span that is not open");
    const bool closed = bound_is_finite(prove(&s, stage_claim(&s, NSD_CLAIM_SIZE, -1, 0, 0)).mass);
    tap_ok(bound_is_finite(tail_mass(&s, NSD_CLAIM_ESCAPE, 14, false)) &&
               !bound_is_finite(unattached_mass(&s, NSD_CLAIM_ESCAPE, 15, false)),
           "an escape starts only where its connector ends");
    tap_ok(closed && !bound_is_finite(prove(&s, stage_claim(&s, NSD_CLAIM_SIZE, -1, 0, 0)).mass),
           "an open span has no size, so it makes no cell and is never dropped");
    stage_close(&s);
}

/* The integral over y diverges, which no claim about x would notice. */
static void test_second_infinity(void)
{
    static const char *const names[] = {"stub", "tail", "connector"};
    for (int k = 0; k < 3; k++) {
        bool bounded[2];
        for (int open = 0; open < 2; open++) {
            stage s;
            stage_open(&s, "exp(-x)", "x", "box(0,1,0,1)", 100, 0, 0);
            s.frame->region.spans[1].open = open;
            bounded[open] =
                bound_is_finite(k < 2 ? tail_mass(&s, NSD_CLAIM_DECAY, 4, k == 0)
                                      : prove(&s, stage_claim(&s, NSD_CLAIM_CONNECTOR, 0, 6, 2)).mass);
            stage_close(&s);
        }
        tap_ok(bounded[0] && !bounded[1], "there is no %s beside another span that is open", names[k]);
    }
}

/* With L = log 16, the integral of x y |log x + log y| for x < 1/16 and y < 1 is (L + 1) / 1024. */
static void test_corner(void)
{
    stage s;
    stage_open(&s, "x*y*(log(x)+log(y))", "x", "box(0,1,0,1)", 1, 0, 0);
    s.sample.chart.rough = 3;
    tap_ok(is_sharp_bound(tail_mass(&s, NSD_CLAIM_DECAY, 4, true), (log(16) + 1) / 1024, 8),
           "a stub is bounded where another variable has a logarithm");
    stage_close(&s);
    /* The integral of y |log y| from 0 to 1/2 is (2 log 2 + 1) / 16. */
    stage_open(&s, "y*log(y)", "x", "box(0,1,0,0.5)", 1, 0, 0);
    s.sample.chart.rough = 3;
    tap_ok(is_sharp_bound(tail_mass(&s, NSD_CLAIM_DECAY, 4, true), (2 * log(2) + 1) / 256, 3),
           "y log y is bounded down to y = 0, within a factor 3");
    stage_close(&s);
}

/* A frame cannot be made for an abs, so that is put in afterwards. */
static nsd_bound kinked_mass(const char *f, nsd_claim_kind kind, slong start)
{
    stage s;
    stage_open(&s, f, "x", "interval(1,2)", 1, 0, 0);
    s.frame->region.amplitude =
        nsd_div(nsd_abs(s.frame->region.amplitude),
                nsd_power(nsd_variable(s.frame->region.phase->graph, 0), nsd_whole(3)));
    const nsd_bound mass = tail_mass(&s, kind, start, false);
    stage_close(&s);
    return mass;
}

static void test_kinked_tails(void)
{
    tap_ok(is_sharp_bound(kinked_mass("-x", NSD_CLAIM_DECAY, 4), 1 / 16.0, 1.1),
           "the integral of |-x| / x^3 beyond 16 is bounded");
    tap_ok(!bound_is_finite(kinked_mass("x", NSD_CLAIM_ESCAPE, 14)), "there is no escape past an abs");
}

static void test_escapes(void)
{
    static const struct {
        const char *name;
        family family;
        double omega;
    } cases[] = {{"of a plane wave", {{0, 1}, {1, 1}, 0}, 1},
                 {"with a growing amplitude", {{5, 1}, {1, 1}, 0}, 1},
                 {"with a decaying amplitude", {{-2, 1}, {1, 1}, 0}, 1},
                 {"with a slower wave in the amplitude", {{0, 1}, {1, 1}, 0.5}, 1},
                 {"of a square", {{1, 1}, {2, 1}, 0}, 1},
                 {"of a root", {{0, 1}, {1, 2}, 0}, 200}};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        stage s;
        const family m = cases[k].family;
        open_family(&s, m, 1, 2, cases[k].omega, false);
        const double truth =
            along_path_ends(m, 0x1p14, 0x1p17, cases[k].omega, 10, nsd_ratio_double(m.order));
        tap_ok(is_sharp_bound(tail_mass(&s, NSD_CLAIM_ESCAPE, 14, false), 0.99 * truth * ACROSS, 3),
               "an escape %s is bounded, within a factor 3", cases[k].name);
        stage_close(&s);
    }
}

static void test_decay(void)
{
    const struct {
        const char *f;
        bool stub;
        double truth;
    } cases[] = {{"x^-3", false, 1 / 512.0},
                 {"x^-1.1", false, 10 * pow(16, -0.1)},
                 {"log(x)/x^2", false, (1 + log(16)) / 16},
                 {"exp(-x)", false, exp(-16)},
                 {"1/cosh(x)", false, 2 * atan(exp(-16))},
                 {"log(x)", true, (1 + log(16)) / 16},
                 {"x^-0.75", true, 2}};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        stage s;
        stage_open(&s, cases[k].f, "x", "interval(1,2)", 1, 0, 0);
        tap_ok(is_sharp_bound(tail_mass(&s, NSD_CLAIM_DECAY, 4, cases[k].stub), cases[k].truth, 3),
               "the integral of |%s| %s is bounded, within a factor 3", cases[k].f,
               cases[k].stub ? "below 1/16" : "beyond 16");
        stage_close(&s);
    }
}

static void test_faulty_tails(void)
{
    static const struct {
        const char *name, *f, *g;
        nsd_claim_kind kind;
        int start;
        bool undamped;
    } cases[] = {
        {"escape whose paths leave the sector", "1", "x", NSD_CLAIM_ESCAPE, 13, false},
        {"escape past a pole", "1/(x-1e9)", "x", NSD_CLAIM_ESCAPE, 14, false},
        {"escape past a stationary point", "1", "x-x^2/1e9", NSD_CLAIM_ESCAPE, 14, false},
        {"escape past jumps of the phase", "1", "x+atan(tan(x/pi^12))", NSD_CLAIM_ESCAPE, 14, false},
        {"escape with an exponential amplitude", "exp(x/1e9)", "x", NSD_CLAIM_ESCAPE, 14, false},
        {"escape with a faster wave in the amplitude", "sin(2*x)", "x", NSD_CLAIM_ESCAPE, 14, false},
        {"escape with a wave that the phase falls behind", "sin(x/1e9)", "1e9*sqrt(x)", NSD_CLAIM_ESCAPE, 14,
         false},
        {"escape that needs the damping and has none", "1", "x", NSD_CLAIM_ESCAPE, 14, true},
        {"decay like 1/x", "1/x", "x", NSD_CLAIM_DECAY, 14, false},
        {"decay where the phase turns complex", "1/x^2", "sqrt(1e9-x)", NSD_CLAIM_DECAY, 14, false},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        stage s;
        stage_open(&s, cases[k].f, cases[k].g, "interval(1,2)", 1, 0, 0);
        s.sample.chart.undamped = cases[k].undamped;
        tap_ok(!bound_is_finite(tail_mass(&s, cases[k].kind, cases[k].start, false)), "there is no %s",
               cases[k].name);
        stage_close(&s);
    }
}

int main(void)
{
    test_connectors();
    test_obstacles();
    test_faulty_connectors();
    test_ellipses();
    test_sizes();
    test_paths();
    test_escapes();
    test_decay();
    test_faulty_tails();
    test_attachments();
    test_second_infinity();
    test_corner();
    test_kinked_tails();
    flint_cleanup();
    return tap_done();
}
