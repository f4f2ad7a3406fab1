/* The proof that two lines give one integral, on lines that the search would never offer. */
#include "solve/support.h"

#include "api/objects.h"
#include "expr/calculus.h"
#include "strategy/cauchy.h"

enum { MOST_POINTS = 12 };

/* The other line has the rays of the domain. */
typedef struct {
    const char *f, *domain, *other;
    bool agree;
    const char *why;
} pair;

#define AXIS "contour(-inf,0,inf)"
#define UPWARD "contour(-i*inf,1,i*inf)"
#define SQUARE "contour(1+i,-1+i,-1-i,1-i,1+i)"

static const pair pairs[] = {
    {"exp(i*x)/(1+x^2)", AXIS, "(1-1e-12)*i", true, "it stops short of the pole"},
    {"exp(i*x)/(1+x^2)", AXIS, "(1+1e-12)*i", false, "it has passed the pole"},
    {"exp(i*x)/(1+x^2)", AXIS, "i", false, "it meets the pole"},
    {"1/(x-1000-i/2)^2", AXIS, "i", false, "a pole lies far out between the rays"},
    {"exp(1/(x-1000-i/2))/(x+i)^2", AXIS, "i", false, "the exponent has a pole far out between the rays"},
    {"exp(-x^2+1/(x-1000-i/2))", AXIS, "i", false, "so has one that falls"},
    {"exp(i*x)/cosh(x-50)", AXIS, "2*i", false, "a periodic divisor vanishes between the rays"},
    {"exp(i*x)*tanh(x)", AXIS, "2*i", false, "a function has a pole between the lines"},
    {"1/x", "contour(-1,i,1)", "-1, 2*i, 1", true, "the pole is outside"},
    {"1/x", "contour(-1,i,1)", "-1, -i, 1", false, "the pole is between them"},
    {"1/x", "contour(-1,i,1)", "-1, i, 2", false, "its end is another"},
    {"1/(x-0.999*i)", "contour(-1,i,1)", "-1, 0.5*i, 1", false, "the pole is just inside a corner"},
    {"1/x", SQUARE, "3, 3*i, -3, -3*i, 3", true, "both go once round the pole"},
    {"1/x", SQUARE, "3, -3*i, -3, 3*i, 3", false, "it goes round the other way"},
    {"1/x", SQUARE, "3, 3*i, -3-3*i, 3, 3*i, -3-3*i, 3", false, "it goes round twice"},
    {"sqrt(x)", SQUARE, "3, 3*i, -3+i, -3*i, 3", false, "a cut runs between them"},
    {"exp(x)/sqrt(x^2+1)", UPWARD, "1e-12", true, "it runs beside the cuts"},
    {"exp(x)/sqrt(x^2+1)", UPWARD, "-1e-12", false, "it has passed the cuts"},
    {"exp(x)/sqrt(x^2+1e6)", UPWARD, "-1", false, "cuts start far out between the rays"},
    {"exp(x)*sqrt(-x^2)/x^3", "contour(2+i,i*inf)", "2+i, 1+i", true, "the argument is far from the cut"},
    {"exp(x)*sqrt(1e6+x^2)/x^3", "contour(2+i,i*inf)", "2+i, -1e-3+i", false,
     "a cut starts far out beside one ray"},
    {"exp(x)*sqrt(x-1e-30*i*x)", "contour(-i,-inf)", "-i, -2*i", false, "a cut drifts across the strip"},
    {"exp(i*(x^3/3+x))", AXIS, "i", true, "the strips lie in the valleys"},
    {"exp(i*(x^3/3+x))", AXIS, "-i", false, "the strips lie on the hills"},
    {"exp(-cosh(x))", AXIS, "1.57*i", true, "it stays in the valley"},
    {"exp(-cosh(x))", AXIS, "6*i", false, "a ridge lies between the rays"},
    {"1+exp(-cosh(x))", AXIS, "6*i", false, "a term has a ridge between the rays"},
    {"exp(-x^2)*x/sinh(x)", AXIS, "3*i", true, "the pole at 0 is false"},
    {"exp(-x^2)*x/sinh(x)", AXIS, "3.2*i", false, "the next pole is not"},
};

static void test_pair(const pair *row)
{
    nsd_problem *problem = problem_of(&(integral){row->f, NULL, row->domain, NULL, NULL});
    nsd_model model;
    nsd_message message;
    nsd_expr points[MOST_POINTS];
    nsd_broken_line other = {.points = {.items = points}};
    const bool built = nsd_model_build(&model, problem->source, 0, &message) == NSD_OK;
    bool right = built && nsd_constants_parse(points, &other.points.count, MOST_POINTS, model.graph, NULL,
                                              row->other, "the line", &message) == NSD_OK;
    if (right) {
        nsd_broken_line given = nsd_broken_line_of(&model.domain);
        other.rays[0] = given.rays[0];
        other.rays[1] = given.rays[1];
        nsd_expr integrand = nsd_at(model.amplitude, 0, nsd_complex_variable(model.graph));
        right = nsd_lines_agree(&given, &other, integrand) == row->agree;
        nsd_list_clear(&given.points);
    }
    tap_ok(right, "%s over %s %s move to %s: %s", row->f, row->domain, row->agree ? "may" : "may not",
           row->other, row->why);
    if (built)
        nsd_model_clear(&model);
    nsd_problem_free(problem);
}

int main(void)
{
    for (size_t k = 0; k < COUNT(pairs); k++)
        test_pair(&pairs[k]);
    return tap_done();
}
