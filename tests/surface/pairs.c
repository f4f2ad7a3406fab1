/* Pairs of elements, against closed forms, identities, and Sauter and Schwab's rule at high orders. */
#include "solve/support.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BITS = 128, KNOWN_BITS = 42, TEXT_SIZE = 1200 };

#define WITH(other) "pair(triangle(0,0,0,1,0,0,0.3,0.9,0),triangle(" other "))"
#define SAME WITH("0,0,0,1,0,0,0.3,0.9,0")
#define EDGE WITH("0,0,0,1,0,0,0.6,-0.5,0.7")
#define VERTEX WITH("0,0,0,-0.9,0.1,0.3,-0.4,-0.8,0.5")
#define APART WITH("2,0.3,0.4,2.9,0.2,0.5,2.1,1.1,0.9")
#define UNIT "triangle(0,0,0,1,0,0,0,1,0)"
#define SEGMENT "pair(segment(0,0,1,0),segment(0,0,1,0))"
#define RWG "((x-0.3)*(xc-1)+(y-0.9)*yc+z*zc-4/omega^2)/r"
#define DOUBLE_LAYER "((x-xc)*nx+(y-yc)*ny+(z-zc)*nz)/r^3"
#define OTHER_LAYER "((x-xc)*nxc+(y-yc)*nyc+(z-zc)*nzc)/r^3"

/* So many digits are certified. Doubles give 9. */
static const struct {
    const char *fact;
    int digits;
    integral keys;
    const char *re, *im;
} values[] = {
    {"a triangle with itself",
     12,
     {"1/r", "r", "pair(" UNIT "," UNIT ")", "30", NULL},
     "7.6028667750669657e-3",
     "1.0437393071867083e-1"},
    {"the same with hats, at a high frequency",
     12,
     {"u*(1-uc-vc)/r", "r", "pair(" UNIT "," UNIT ")", "1e4", NULL},
     "3.3333479446574062e-9",
     "2.6179938744561786e-5"},
    {"a basis of the fifth degree", 9, {"u^2*v*uc^2/r", NULL, SAME, NULL, NULL}, "6.2138899118742e-3", "0.0"},
    {"a common edge in one plane",
     12,
     {"1/r", "r", "pair(" UNIT ",triangle(1,0,0,1,1,0,0,1,0))", "1e3", NULL},
     "-2.8024257586435258e-6",
     "-1.4758495307684623e-7"},
    {"a common vertex in one plane, with roots in the corners",
     9,
     {"1/r", "r", "pair(triangle(0,0,0,1,0,0,1/2,sqrt(3)/2,0),triangle(1,0,0,2,0,0,3/2,sqrt(3)/2,0))", "1e2",
      NULL},
     "2.2646236766091075e-5",
     "-1.5810279378623560e-5"},
    {"RWG functions on a common edge",
     7,
     {RWG, "r", EDGE, "2", NULL},
     "-1.7673041587184e-1",
     "-2.7586458459494e-1"},
    {"RWG functions on a common vertex",
     6,
     {RWG, "r", VERTEX, "2", NULL},
     "8.5485856634458e-2",
     "-1.4040889038785e-1"},
    {"a double layer with a complex omega",
     7,
     {"u*" OTHER_LAYER, "r", EDGE, "2+i", NULL},
     "-1.0098946290487e-1",
     "-5.2079927198638e-2"},
    {"its adjoint, where an edge is parallel to the other's plane",
     5,
     {"vc*" DOUBLE_LAYER, "r", WITH("0,0,0,-0.5,-0.5,0.5,0.5,-0.5,0.5"), "2", NULL},
     "-3.8526552851912e-3",
     "-3.5129605097395e-2"},
    {"a common vertex bears 1/r^3", 3, {"1/r^3", NULL, VERTEX, NULL, NULL}, "3.5329556088122e-1", "0.0"},
    {"an amplitude that is no polynomial",
     3,
     {"1/(r*(3+x+yc))", NULL, EDGE, NULL, NULL},
     "1.1451394539118e-1",
     "0.0"},
    {"a plane wave across the common edge",
     6,
     {"1/r", "r+y", EDGE, "2", NULL},
     "3.6730639228874e-2",
     "2.7088080161020e-1"},
    {"a plane wave along it",
     3,
     {"1/r", "r+x", EDGE, "2", NULL},
     "-1.1348619212191e-1",
     "2.9636680588485e-1"},
    {"Green's identity on two faces of a tetrahedron",
     3,
     {"(i*omega*(nx+ny+nz)/sqrt(3)-(i*omega-1/r)*((x-xc)*nx+(y-yc)*ny+(z-zc)*nz)/r)/(4*pi*r)",
      "r+(x+y+z)/sqrt(3)", "pair(triangle(0,0,0,0,1,0,1,0,0),triangle(1,0,0,0,1,0,0,0,1))", "2", NULL},
     "1.6514711310583841e-1",
     "1.5464550083214550e-1"},
    {"two that lie apart", 5, {"uc/r", "r", APART, "2", NULL}, "-1.2265303357458e-2", "-2.3597086549531e-2"},
    {"the same where the wave dies out between them",
     3,
     {"uc/r", "r", APART, "20+10*i", NULL},
     "-9.9996805564268e-12",
     "6.6732990518300e-12"},
    {"corners that are transcendental",
     5,
     {"u*uc/r", NULL, WITH("0,0,0,-1,sin(1)/3,1/pi,-1/2,-sqrt(3)/2,0.2"), NULL, NULL},
     "2.1513484727263e-2",
     "0.0"},
    {"a basis that makes 1/r^2 integrable", 9, {"u*(u-uc)^2/r^2", NULL, SEGMENT, NULL, NULL}, "0.5", "0.0"},
    {"a segment with itself",
     12,
     {"hankel1(0,omega*r)", NULL, "pair(segment(0,0,0.6,0.8),segment(0.6,0.8,0,0))", "1e6", NULL},
     "1.9999999993379154e-6",
     "-1.2717876070284099e-12"},
    {"segments at a corner",
     9,
     {"hankel1(0,omega*r)", NULL, "pair(segment(0,0,0.6,0.8),segment(-0.8,0.6,0,0))", "3", NULL},
     "0.1039256492737133",
     "0.3314872954537626"},
    {"parallel segments, a millionth apart",
     9,
     {"hankel1(0,omega*r)", NULL, "pair(segment(0,0,1,0),segment(0,1e-6,1,1e-6))", "3", NULL},
     "0.6990055289874002",
     "-0.2261465060734314"},
    {"segments that miss a corner by a millionth",
     9,
     {"log(r)", NULL, "pair(segment(1e-6,0,1.000001,0),segment(0,0,0,1))", NULL, NULL},
     "-0.3680271143512181",
     "0.0"},
    {"segments that cross in space",
     9,
     {"log(r)", NULL, "pair(segment(-1,0,2,1,0,2),segment(0,-0.6,1.2,0,0.6,2.8))", NULL, NULL},
     "-1.472112985290316",
     "0.0"},
};

static bool is_right(const integral *keys, int digits, const char *re, const char *im)
{
    acb_t known;
    mag_t doubt;
    acb_init(known);
    mag_init(doubt);
    arb_set_str(acb_realref(known), re, BITS);
    arb_set_str(acb_imagref(known), im, BITS);
    acb_get_mag(doubt, known);
    mag_mul_2exp_si(doubt, doubt, -KNOWN_BITS);
    acb_add_error_mag(known, doubt);
    nsd_result *proof = digits > 0 ? solve(keys, "digits=%d", digits) : NULL;
    nsd_result *estimate = solve(keys, "mode=double digits=9");
    const bool right =
        (proof == NULL || explain(is_proved_to(proof, digits) && reaches(proof, known), proof)) &&
        explain(nsd_result_status(estimate) == NSD_OK && reaches(estimate, known), estimate);
    nsd_result_free(proof);
    nsd_result_free(estimate);
    acb_clear(known);
    mag_clear(doubt);
    return right;
}

/* Adds the value of a pair in doubles, as a ball of its estimate. */
static void add_pair(acb_t sum, const char *f, const char *omega, const char *first, const char *second)
{
    char domain[TEXT_SIZE];
    (void)snprintf(domain, sizeof domain, "pair(%s,%s)", first, second);
    nsd_result *result =
        solve(&(integral){f, "r", domain, omega, NULL}, "mode=double digits=9 abs-tol=1e-10");
    acb_t value;
    acb_init(value);
    nsd_result_get_acb(value, result);
    if (!explain(nsd_result_status(result) == NSD_OK, result))
        acb_indeterminate(value);
    acb_add(sum, sum, value, BITS);
    acb_clear(value);
    nsd_result_free(result);
}

static bool agree(const acb_t a, const acb_t b)
{
    acb_t difference;
    mag_t size;
    acb_init(difference);
    mag_init(size);
    acb_sub(difference, a, b, BITS);
    acb_get_mag(size, difference);
    const bool same = acb_is_finite(difference) && is_small(size, b, 7);
    acb_clear(difference);
    mag_clear(size);
    return same;
}

static void test_quarters(const char *fact, const char *f, const char *omega, const char *other)
{
    static const char *const quarters[] = {
        "triangle(0,0,0,0.5,0,0,0,0.5,0)", "triangle(0.5,0,0,1,0,0,0.5,0.5,0)",
        "triangle(0,0.5,0,0.5,0.5,0,0,1,0)", "triangle(0.5,0.5,0,0,0.5,0,0.5,0,0)"};
    acb_ptr sums = _acb_vec_init(2);
    add_pair(sums, f, omega, UNIT, other);
    for (size_t k = 0; k < COUNT(quarters); k++)
        add_pair(sums + 1, f, omega, quarters[k], other);
    tap_ok(agree(sums + 1, sums), "a triangle's quarters add up to it, %s", fact);
    _acb_vec_clear(sums, 2);
}

/* A tetrahedron's faces fill the view from the part of the triangle that is inside it, which has this area.
 */
static void test_solid_angle(const char *fact, const char *triangle, const char *area)
{
    static const char *const faces[] = {"triangle(0,0,0,0,1,0,1,0,0)", "triangle(0,0,0,1,0,0,0,0,1)",
                                        "triangle(0,0,0,0,0,1,0,1,0)", "triangle(1,0,0,0,1,0,0,0,1)"};
    acb_ptr sums = _acb_vec_init(2);
    arb_set_str(acb_realref(sums), area, BITS);
    for (size_t k = 0; k < COUNT(faces); k++)
        add_pair(sums + 1, DOUBLE_LAYER "/(4*pi)", "0", faces[k], triangle);
    tap_ok(agree(sums + 1, sums), "Gauss's solid angle gives the area of a triangle %s", fact);
    _acb_vec_clear(sums, 2);
}

static void test_refusal(const char *f, const char *domain)
{
    nsd_result *result = solve(&(integral){f, NULL, domain, NULL, NULL}, "digits=5");
    explain(tap_ok(nsd_result_status(result) == NSD_INACCURATE && !nsd_result_is_certified(result) &&
                       strstr(nsd_result_message(result), "too singular") != NULL,
                   "%s on %s is too singular", f, domain),
            result);
    nsd_result_free(result);
}

/* These are odd along each line on which r is constant. */
static void test_no_value(const char *f, const char *g, const char *omega)
{
    nsd_result *result = solve(&(integral){f, g, SEGMENT, omega, NULL}, "digits=5 abs-tol=1e-5");
    explain(tap_ok(nsd_result_status(result) == NSD_INACCURATE && !nsd_result_is_certified(result),
                   "the divergence of %s does not cancel", f),
            result);
    nsd_result_free(result);
}

static const char mesh[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n12\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 "
                           "0.5 0 0.1\n5 0.5 0.5 0.15\n"
                           "6 0 0.5 0.1\n7 0.5 -0.9 -0.3\n8 0.25 -0.45 -0.05\n9 0.75 -0.45 -0.05\n10 1 1 "
                           "0\n11 2 0 0\n12 1.5 1 0\n$EndNodes\n"
                           "$Elements\n4\n1 9 2 0 1 1 2 3 4 5 6\n2 9 2 0 1 2 1 7 4 8 9\n3 3 2 0 1 1 2 10 "
                           "3\n4 3 2 0 1 2 11 12 10\n$EndElements\n";

static const char *element(char out[TEXT_SIZE / 2], const char *path, int number)
{
    (void)snprintf(out, TEXT_SIZE / 2, "mesh(\"%s\",%d)", path, number);
    return out;
}

static bool is_right_on_mesh(const char *path, const char *f, int first, int second, int digits,
                             const char *value)
{
    char texts[2][TEXT_SIZE / 2];
    char domain[2 * TEXT_SIZE];
    (void)snprintf(domain, sizeof domain, "pair(%s,%s)", element(texts[0], path, first),
                   element(texts[1], path, second));
    return is_right(&(integral){f, NULL, domain, NULL, NULL}, digits, value, "0.0");
}

static void test_mesh(const char *path)
{
    tap_ok(is_right_on_mesh(path, DOUBLE_LAYER, 1, 1, 0, "3.8614560162834e-1"),
           "a curved triangle's double layer on itself");
    tap_ok(is_right_on_mesh(path, "u*nzc/r", 1, 2, 0, "1.4937213824420e-1"),
           "curved triangles with a common edge");
    tap_ok(is_right_on_mesh(path, "u*" DOUBLE_LAYER, 1, 2, 0, "2.5354066410721e-2"), "their double layer");
    /* 4 (1 - sqrt 2) / 3 + 4 log(1 + sqrt 2) */
    tap_ok(is_right_on_mesh(path, "(1+u+vc)/r", 3, 3, 9, "2.9732095982473787"),
           "a square with itself, from -1 to 1");
    char texts[2][TEXT_SIZE / 2];
    acb_ptr sums = _acb_vec_init(2);
    add_pair(sums, "x/r", "3", element(texts[0], path, 3), element(texts[1], path, 4));
    add_pair(sums + 1, "x/r", "3", texts[0], "triangle(1,0,0,2,0,0,1.5,1,0)");
    add_pair(sums + 1, "x/r", "3", texts[0], "triangle(1,0,0,1.5,1,0,1,1,0)");
    tap_ok(agree(sums + 1, sums), "a trapezium beside a square gives what its triangles do");
    _acb_vec_clear(sums, 2);
}

/* The sheets depend on omega and on the corners, which one compiled problem must notice. */
static void test_rows(void)
{
    static const char *const rows[][2] = {{"2", "0.7"}, {"2", "0"}, {"900", "0"}, {"3", "0"}, {"3", "0.7"}};
    nsd_problem *problem = problem_of(&(integral){"1/r", "r", WITH("0,0,0,1,0,0,0.6,-0.5,h"), "w", NULL});
    nsd_options *options = options_of("mode=double digits=8");
    nsd_result *result = nsd_result_new();
    bool same = true;
    for (size_t k = 0; k < COUNT(rows); k++) {
        char other[TEXT_SIZE / 2];
        (void)snprintf(other, sizeof other, "triangle(0,0,0,1,0,0,0.6,-0.5,%s)", rows[k][1]);
        acb_ptr found = _acb_vec_init(2);
        add_pair(found, "1/r", rows[k][0], other, "triangle(0,0,0,1,0,0,0.3,0.9,0)");
        same = same && nsd_problem_let(problem, "w", rows[k][0]) == NSD_OK &&
               nsd_problem_let(problem, "h", rows[k][1]) == NSD_OK &&
               explain(nsd_integrate(result, problem, options) == NSD_OK && reaches(result, found), result);
        _acb_vec_clear(found, 2);
    }
    tap_ok(same, "rows that move omega and a corner give what each gives alone, in the other order");
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

int main(void)
{
    for (size_t k = 0; k < COUNT(values); k++)
        tap_ok(is_right(&values[k].keys, values[k].digits, values[k].re, values[k].im), "%s", values[k].fact);
    test_quarters("against itself", "x*yc/r", "9", UNIT);
    test_quarters("against a sliver on its edge", "(1+x*zc)/r", "5", "triangle(1,0,0,0,0,0,0.6,-1e-3,1e-3)");
    test_quarters("against one on its edge, at a high frequency", OTHER_LAYER, "1e5",
                  "triangle(0,0,0,1,0,0,0.6,-0.5,0.7)");
    test_quarters("against a parallel one a millionth away", DOUBLE_LAYER, "400",
                  "triangle(0.1,-0.1,1e-6,1,0.4,1e-6,0.1,0.8,1e-6)");
    test_solid_angle("that crosses three faces", "triangle(-1,-1,0.5,3,-1,0.5,-1,3,0.5)", "0.125");
    test_solid_angle("a millionth inside", "triangle(1e-6,1e-6,1e-6,0.600001,1e-6,1e-6,1e-6,0.800001,1e-6)",
                     "0.24");
    test_refusal("1/r^2", SAME);
    test_refusal("1/r^3", EDGE);
    test_refusal("1/r^4", VERTEX);
    test_refusal("1/r", "pair(segment(0,0,1,0),segment(0.5,0,2,0))");
    test_refusal("(u-1/3)/r^2", SAME);
    test_refusal("(x-1/2)/r^3", "pair(" UNIT ",triangle(0,0,0,1,0,0,0,0,1))");
    test_refusal("(u+uc-1)/r^2", SEGMENT);
    test_refusal("(u-1/2)*(uc-1/2)/r-1/(12*r)", SEGMENT);
    test_no_value("(u+uc-1)/(r-1/2)", NULL, NULL);
    test_no_value("(u+uc-1)*tan(2*r)", NULL, NULL);
    test_no_value("(u+uc-1)/r^pi", NULL, NULL);
    test_no_value("(u+uc-1)*hankel1(pi,r)", NULL, NULL);
    test_no_value("(u+uc-1)*besselk(2.123456789012,r)", NULL, NULL);
    test_no_value("(u+uc-1)*floor(i*r)", NULL, NULL);
    test_no_value("u+uc-1", "log(r)", "2*i");
    test_no_value("(u+uc-1)/(sin(1)^2+cos(1)^2-1)", NULL, NULL);
    test_no_value("(u+uc-1)/((nx^2+ny^2)*(sin(1)^2+cos(1)^2)-1)", NULL, NULL);
    test_no_value("u+uc-1", "floor(i*r)", "2");
    test_rows();
    char path[TEXT_SIZE / 4];
    (void)snprintf(path, sizeof path, "%s/nsdquad-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    const int file = mkstemp(path);
    if (file < 0 || write(file, mesh, strlen(mesh)) != (ssize_t)strlen(mesh) || close(file) != 0)
        return 1;
    test_mesh(path);
    (void)unlink(path);
    return tap_done();
}
