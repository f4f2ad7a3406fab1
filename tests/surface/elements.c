/* Curves and surfaces, against closed forms and mpmath's quadrature in their own parameters. */
#include "solve/support.h"

#include <string.h>

enum { DIGITS = 9, BITS = 128, KNOWN_BITS = 52 };

#define GREEN "i/4*omega*exp(i*omega*x)*(i*nx*hankel1(0,omega*r)+hankel1(1,omega*r)*((x-xc)*nx+(y-yc)*ny)/r)"
#define SOLID_ANGLE "((x-xc)*nx+(y-yc)*ny+(z-zc)*nz)/r^3"
#define ELLIPSOID "surface(2*sin(u)*cos(v),sin(u)*sin(v),cos(u),0,pi,0,2*pi)"

static const struct {
    const char *fact;
    integral keys;
    const char *re, *im;
} values[] = {
    {"a segment has its parameter, and its normal to the right",
     {"u*(nx+2*ny)*x", "r", "segment(1,1,4,5)", "3", "2,0.5"},
     "-0.42214950670413149",
     "-0.32654771727702797"},
    {"a segment in space passes its centre at a distance",
     {"z/r", "r+y", "segment(0,0,1,2,3,7)", "2", "1,1,3"},
     "-8.9095973356979621",
     "-0.45498998197365735"},
    {"a logarithm on a slanted segment",
     {"log(r)", NULL, "segment(0,0,1,1)", NULL, "at(1/4)"},
     "-1.719346478757776",
     "0.0"},
    {"a principal value on a segment",
     {"1/(x-0.3)", NULL, "segment(0,0,1,1)", NULL, NULL},
     "1.1982601255292886",
     "0.0"},
    {"a Fourier mode on a circle, with the centre on it",
     {"exp(3*i*u)*hankel1(0,omega*r)", NULL, "circle(1,0,2)", "1000", "1.2+1,-1.6"},
     "-0.0036692616733069207",
     "0.00017341964660074875"},
    {"a Fourier mode on a circle, with the centre on its seam",
     {"exp(3*i*u)*hankel1(0,omega*r)", NULL, "circle(1,0,2)", "1000", "at(0)"},
     "0.0033733852106118142",
     "-0.0014539008982223369"},
    {"a Fourier mode on a circle, with the centre a millionth inside it",
     {"exp(3*i*u)*hankel1(0,omega*r)", NULL, "circle(1,0,2)", "1000", "1-1.999999,0"},
     "-0.0033719304678419043",
     "0.0014532739162182654"},
    {"a circle's angle starts at the x axis, wherever the centre is",
     {"u*r^2", NULL, "circle(0,0,1)", NULL, "-0.3,-0.4"},
     "19.647462756979727",
     "0.0"},
    {"Green's identity gives half the wave on an ellipse",
     {GREEN, NULL, "curve(2*cos(u),sin(u),0,2*pi)", "1e4", "at(1)"},
     "0.25628934847537847",
     "-0.4293201251491316"},
    {"the same where the curve closes",
     {GREEN, NULL, "curve(2*cos(u),sin(u),0,2*pi)", "30", "2,0"},
     "-0.47620649020757815",
     "-0.15240531055110835"},
    {"a half circle with roots at its ends has its length",
     {"1", NULL, "curve(u,sqrt(1-u^2),-1,1)", NULL, NULL},
     "3.1415926535897932",
     "0.0"},
    {"a sawtooth is not taken for a straight line",
     {"y^2", NULL, "curve(u,u-atan(tan(u)),1,3)", NULL, NULL},
     "14.105674863118166",
     "0"},
    {"a function of the normal may lie on its cut",
     {"log(1-2*nx)/nx", NULL, "curve(2*cos(u),2*sin(u),0,1)", NULL, NULL},
     "-1.5202375672865443",
     "7.704386348688648"},
    {"a curve may pass its centre twice",
     {"log(r)", NULL, "curve(2*cos(u),2*sin(u),0,4*pi)", NULL, "at(-1)"},
     "17.420688722428817",
     "0"},
    {"a cusp has its length", {"1", NULL, "curve(u^2,u^3,-1,1)", NULL, NULL}, "2.8794197467431008", "0.0"},
    {"a triangle has its parameters, its normal and its height",
     {"u*v^2*y*((x-xc)*nx+(y-yc)*ny+(z-zc)*nz)/r^3", "r+z", "triangle(1,0,0,0,2,0,0,0,3)", "2", "2,1,2"},
     "-0.010384156288639915",
     "-0.0051652271531443976"},
    {"a parallelogram is flat too, with its own parameters",
     {"u*v*nz", NULL, "surface(u+v,2*v,1,1,2,-1,3)", NULL, NULL},
     "12.0",
     "0.0"},
    {"an octant's solid angle, a millionth from the triangle's corner",
     {SOLID_ANGLE, NULL, "triangle(1e-6,0,0,0,1,0,0,0,2)", NULL, NULL},
     "1.5707963267948966",
     "0.0"},
    {"a spherical harmonic in u and v, with the centre on the sphere",
     {"sin(u)^2*cos(u)*exp(2*i*v)/r", "r", "sphere(0,1,0,2)", "1e5", "at(1,2)"},
     "3.3959503207729985e-5",
     "-3.3855992972175473e-5"},
    {"the same in sines, from outside",
     {"sin(2*u)*sin(v+1)/r", "r", "sphere(0,0,0,1)", "50", "2,1,2"},
     "-0.012057712335216731",
     "0.011843769453255421"},
    {"a sphere's angles are kept where they are no harmonics",
     {"u*v*sin(u)", NULL, "sphere(0,0,0,2)", NULL, NULL},
     "194.81818206800487",
     "0.0"},
    {"an odd power of sin(u) is none either",
     {"sin(u)", NULL, "sphere(0,0,0,1)", NULL, NULL},
     "9.8696044010893586",
     "0"},
    {"nor is v, with the centre on the sphere",
     {"v/r", NULL, "sphere(0,0,0,1)", NULL, "0,0,-1"},
     "39.478417604357434",
     "0.0"},
    {"a plane wave on a sphere",
     {"nz^2+nx^2+ny^2", "x+2*y+2*z", "sphere(1,0,0,1)", "1e6", NULL},
     "-3.4470703621550063e-6",
     "1.2879097819169995e-6"},
    {"a sphere about its own middle",
     {"1/r", "r+z", "sphere(1,2,3,2)", "10", "1,2,3"},
     "1.1070484343256778",
     "-0.30100714680417073"},
    {"an ellipsoid fills half the view from a point on it",
     {SOLID_ANGLE, NULL, ELLIPSOID, NULL, "at(1,2)"},
     "6.2831853071795865",
     "0.0"},
    {"the same from its seam", {SOLID_ANGLE, NULL, ELLIPSOID, NULL, "2,0,0"}, "6.2831853071795865", "0.0"},
    {"the same from its pole", {SOLID_ANGLE, NULL, ELLIPSOID, NULL, "at(0,0)"}, "6.2831853071795865", "0.0"},
    {"and all the view from just inside",
     {SOLID_ANGLE, NULL, ELLIPSOID, NULL, "0,0.999,0"},
     "12.566370614359173",
     "0.0"},
    {"the centre's coordinates have names on a flat domain",
     {"xc*yc^2", NULL, "box(0,1,0,1)", NULL, "2,3"},
     "18.0",
     "0.0"},
};

static const struct {
    const char *f, *domain, *centre;
    nsd_status status;
    const char *cause;
} refusals[] = {
    {"1", "triangle(0,0,0,1,1,1,2,2,2)", NULL, NSD_INVALID, "no area"},
    {"1", "surface(u+v,(u+v)^2,0,0,1,0,1)", NULL, NSD_INVALID, "no area"},
    {"1", "segment(1,2,1,2)", NULL, NSD_INVALID, "no length"},
    {"1", "sphere(0,0,0,-1)", NULL, NSD_INVALID, "positive radius"},
    {"1", "curve(u,u^2,1,0)", NULL, NSD_INVALID, "lower bound"},
    {"1", "curve(u,abs(u),-1,1)", NULL, NSD_INVALID, "smooth"},
    {"1", "curve(u,i*u,0,1)", NULL, NSD_INVALID, "real coordinates"},
    {"1", "curve(u,sqrt(1-u^2),-1,1.001)", NULL, NSD_INVALID, "not real"},
    {"nx", "curve(u,sqrt((u-0.3)^2-1e-8)^3,0,1)", NULL, NSD_INACCURATE, "where the domain's own formula"},
    {"1", "curve(u,v,0,1)", NULL, NSD_INVALID, "'v' is not a parameter"},
    {"1", "triangle(0,0,1,0,0,1)", NULL, NSD_INVALID, "polygon"},
    {"nz", "circle(0,0,1)", NULL, NSD_INVALID, "'nz' has no meaning"},
    {"nx", "curve(u,u,u^2,0,1)", NULL, NSD_INVALID, "'nx' has no meaning"},
    {"uc", "circle(0,0,1)", NULL, NSD_INVALID, "'uc' has no meaning"},
    {"u", "box(0,1,0,1)", NULL, NSD_INVALID, "unknown name 'u'"},
    {"1", "box(0,1,0,1)", "at(0,0)", NSD_INVALID, "one curve or surface"},
    {"1", "sphere(0,0,0,1)", "at(1)", NSD_INVALID, "at(u,v)"},
    {"1", "sphere(0,0,0,1)", "1,0", NSD_INVALID, "dimension 3"},
    {"1", "pair(segment(0,0,1,0),segment(0,1,1,1))", "0,0", NSD_INVALID, "no centre"},
    {"1", "pair(segment(0,0,1,0),circle(0,0,1))", NULL, NSD_INVALID, "two segments"},
    {"1/r^2", "triangle(1,0,0,0,2,0,0,0,3)", "at(0.2,0.3)", NSD_INACCURATE,
     "too singular at (x, y, z) = (0.5, 0.4, 0.9)"},
    {"1/r^2", "sphere(0,0,0,1)", "0.6,0.8,0", NSD_INACCURATE, "too singular"},
    {"log(r)", "curve(cos(u),sin(u),0,2*pi)", "0.6,0.8", NSD_INACCURATE, "give it as at(u)"},
};

static void test_value(size_t k)
{
    acb_t known;
    mag_t doubt;
    acb_init(known);
    mag_init(doubt);
    arb_set_str(acb_realref(known), values[k].re, BITS);
    arb_set_str(acb_imagref(known), values[k].im, BITS);
    acb_get_mag(doubt, known);
    mag_mul_2exp_si(doubt, doubt, -KNOWN_BITS);
    acb_add_error_mag(known, doubt);
    nsd_result *proof = solve(&values[k].keys, "digits=%d poles=principal", DIGITS);
    nsd_result *estimate = solve(&values[k].keys, "mode=double digits=%d poles=principal", DIGITS);
    tap_ok(explain(is_proved_to(proof, DIGITS) && reaches(proof, known), proof) &&
               explain(nsd_result_status(estimate) == NSD_OK && reaches(estimate, known), estimate),
           "%s", values[k].fact);
    nsd_result_free(proof);
    nsd_result_free(estimate);
    acb_clear(known);
    mag_clear(doubt);
}

static void test_refusal(size_t k)
{
    nsd_result *result =
        solve(&(integral){refusals[k].f, NULL, refusals[k].domain, NULL, refusals[k].centre}, "digits=5");
    explain(tap_ok(nsd_result_status(result) == refusals[k].status && !nsd_result_is_certified(result) &&
                       strstr(nsd_result_message(result), refusals[k].cause) != NULL,
                   "%s on %s is refused: %s", refusals[k].f, refusals[k].domain, refusals[k].cause),
            result);
    nsd_result_free(result);
}

/* Certified, to the given whole number. */
static void test_names(const char *fact, const char *text, slong expected)
{
    nsd_problem *problem = nsd_problem_new();
    nsd_result *result = nsd_result_new();
    acb_t known;
    acb_init(known);
    acb_set_si(known, expected);
    explain(tap_ok(nsd_problem_parse(problem, text, strlen(text), NULL) == NSD_OK &&
                       nsd_integrate(result, problem, NULL) == NSD_OK && reaches(result, known),
                   "%s", fact),
            result);
    acb_clear(known);
    nsd_result_free(result);
    nsd_problem_free(problem);
}

/* One compiled problem must notice when its centre reaches the element, or leaves it again. */
static void test_moving_centre(const char *domain, const char *const *heights, size_t count)
{
    nsd_problem *problem = problem_of(&(integral){"1/r", "r", domain, "7", "0.3,0.4,h"});
    nsd_options *options = options_of("digits=6");
    nsd_result *result = nsd_result_new();
    acb_t known;
    acb_init(known);
    bool same = true;
    for (size_t k = 0; k < count; k++) {
        char centre[64];
        (void)snprintf(centre, sizeof centre, "0.3,0.4,%s", heights[k]);
        nsd_result *alone = solve(&(integral){"1/r", "r", domain, "7", centre}, "digits=6");
        nsd_result_get_acb(known, alone);
        same = same && is_proved_to(alone, 6) && nsd_problem_let(problem, "h", heights[k]) == NSD_OK &&
               explain(nsd_integrate(result, problem, options) == NSD_OK && reaches(result, known), result);
        nsd_result_free(alone);
    }
    tap_ok(same, "a centre that moves through %s gives what each place gives alone", domain);
    acb_clear(known);
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

int main(void)
{
    for (size_t k = 0; k < COUNT(values); k++)
        test_value(k);
    for (size_t k = 0; k < COUNT(refusals); k++)
        test_refusal(k);
    test_names("a user's u, nx and xc win on a flat domain, in any letter case",
               "let U = 2\nlet nx = 3\nlet XC = 5\nf = u*nx*xc\ndomain = interval(0,1)\n", 30);
    test_names("a user's nx wins on a curve, and a capital U leaves u alone",
               "let U = 2\nlet nx = 3\nf = U*u*nx\ndomain = segment(0,0,3,4)\n", 15);
    test_names("names may hold the parameters and the normal",
               "let X = 3*u\nlet flux = nx*x\nf = 5*flux\ndomain = curve(X,4*u,0,1)\n", 30);
    static const char *const heights[] = {"2.5", "0.7", "0.71", "-0.9", "0.7", "2.6"};
    test_moving_centre("triangle(0,0,0,2,0,2,0,3,3)", heights, COUNT(heights));
    test_moving_centre("surface(u,v,0.45+u^2+v^2,0,1,0,1)", heights, COUNT(heights));
    return tap_done();
}
