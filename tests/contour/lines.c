/* Principal values, contours across cuts, and lines that must move. The values are mpmath's, of closed forms
   where there are any. */
#include "solve/support.h"

#include <string.h>

enum { DIGITS = 12, BITS = 256 };

typedef struct {
    integral keys;
    const char *re, *im;
} known;

static const known principal[] = {
    {{"besselj(0,x)/((x-1)*(x-1-0.01*i))", NULL, "interval(0,3)", NULL, NULL},
     "238.55897482150154556598151024534",
     "-1.3724377127613523154847150173727"},
    {{"1/x", "x", "interval(-inf,inf)", "1e12", NULL}, "0", "3.1415926535897932384626433832795"},
    {{"1/(x^2-2)", "x", "interval(-inf,inf)", "1e9", NULL}, "-0.54266343296020999703426126219917", "0"},
    {{"cos(omega*x)/(1-x^2)", NULL, "interval(0,inf)", "1000", NULL},
     "1.2988593449695214583529790640593",
     "0"},
    {{"tan(x+1)", NULL, "interval(0,2)", NULL, NULL}, "-0.60556855531232136909306104312993", "0"},
    {{"1/log(x)", NULL, "interval(2,0)", NULL, NULL}, "-1.0451637801174927848445888891946", "0"},
    {{"exp(x)/x", NULL, "interval(-inf,3)", NULL, NULL}, "9.9338325706254165580083360192168", "0"},
    {{"1/(x-0.3)", "x^2", "interval(0,1)", "20", NULL},
     "-3.2786623286029945468813042723437",
     "-1.4487590721998040042688150574149"},
    {{"exp(x)/x", NULL, "contour(-1-i,0,2+2*i)", NULL, NULL},
     "1.8923597866375288271922575873474",
     "5.1376379027932990219106442329582"},
    {{"1/(x^2-(3+4*i)/3)", NULL, "contour(0,2+i)", NULL, NULL},
     "-0.45620759778056780851865655292824",
     "0.22810379889028390425932827646412"},
    {{"1/(x-1e-9)", NULL, "interval(0,1)", NULL, NULL}, "20.723265835946411155661923091826", "0"},
};

static const known cuts[] = {
    {{"sqrt(x^4)", NULL, "contour(-3-3*i,3+3*i)", NULL, NULL}, "-36", "36"},
    {{"sqrt(x^4)*exp(-x)", NULL, "contour(0,inf*(1+i))", NULL, NULL}, "2", "0"},
    {{"sqrt(x^4)", NULL, "contour(0,3+4*i)", NULL, NULL}, "39", "-14.666666666666666666666666666666667"},
    {{"sqrt(x)", NULL, "contour(-1+i,-1-2*i)", NULL, NULL},
     "-1.1842778018370159381534963708365",
     "-1.1044592353967966554341675150201"},
    {{"log(x)", NULL, "contour(-1+i,-2,-1,0,i)", NULL, NULL},
     "0.13197175367742096432427690654896",
     "2.0096208999123722741383664767305"},
    {{"atan(x)", NULL, "contour(-1+2*i,2+2*i)", NULL, NULL},
     "1.3157735016666972028362552405982",
     "1.2984714969427884850307142769525"},
    {{"sqrt(x)", NULL, "contour(-1+1e-9*i,-3+2e-9*i)", NULL, NULL},
     "-0.000000002464101615137754587077376046255",
     "-2.7974349484710879200608757471555"},
    {{"exp(x)*x^(-1/3)", NULL, "contour(-inf,-i,1,i,-inf)", NULL, NULL},
     "0",
     "2.3454010705270009077730757990563"},
    {{"exp(3*x)/sqrt(x^2+1)", NULL, "contour(-i*inf,1,i*inf)", NULL, NULL},
     "0",
     "-1.6339546221431566155704615581979"},
};

static const known moved[] = {
    {{"exp(-x^2)", "x", "interval(-inf,inf)", "1e6", NULL},
     "2.7265786113520733715376448386259e-108573620476",
     "0"},
    {{"exp(-x^2)", "x", "interval(inf,-inf)", "-1000", NULL},
     "-4.247164901936048899173681097501e-108574",
     "0"},
    {{"1", "x^3/3+x", "interval(-inf,inf)", "1e6", NULL}, "3.9262027528425208988597369352122e-289533", "0"},
    {{"1/(1+x^2)", "x", "interval(-inf,inf)", "1e6", NULL}, "1.035730155168659502917627587535e-434294", "0"},
    {{"x/sinh(x)", "x", "interval(-inf,inf)", "1000", NULL}, "8.2980471695602951985956893035561e-1364", "0"},
    {{"exp(-cosh(x))", "x", "interval(-inf,inf)", "1000", NULL},
     "-9.587166990992077850427349009714e-684",
     "0"},
    {{"exp(-x^2)*cos(omega*x)", NULL, "interval(0,inf)", "1000", NULL},
     "2.1235824509680244495868405487505e-108574",
     "0"},
    {{"exp(omega*x)/sqrt(x^2+1)", NULL, "contour(-i*inf,1,i*inf)", "1e12", NULL},
     "0",
     "0.0000006388193073067312919022024437582"},
    {{"exp(omega*x)/sqrt(x)", NULL, "contour(-inf,-i,1,i,-inf)", "1e12", NULL},
     "0",
     "0.0000035449077018110320545963349666823"},
    {{"exp(x^3/3+omega*x)", NULL, "contour(inf*exp(-i*pi/3),0,inf*exp(i*pi/3))", "1e12", NULL},
     "0",
     "-0.0026968584975657855908722346941988"},
    {{"exp(omega/2*(x-1/x))/x^4", NULL, "contour(1+i,-1+i,-1-i,1-i,1+i)", "1e6", NULL},
     "0",
     "0.0045613853929546523305041159964093"},
    {{"exp(x)/x^1001", NULL, "contour(1,i,-1,-i,1)", NULL, NULL},
     "0",
     "1.5614771963644636222388137753607e-2567"},
    {{"1/sqrt(x)", "x", "contour(0,1-i,2)", "1e6", NULL},
     "0.0012528504771429762997211319861235",
     "0.0012527802653791569898637662915953"},
};

static nsd_result *integrate(const integral *keys, const char *poles, const char *mode)
{
    return solve(keys, "mode=%s digits=%d poles=%s", mode, DIGITS, poles);
}

static bool has_value(const known *row, const char *poles, int mode)
{
    acb_t value;
    mag_t least, most;
    acb_init(value);
    mag_init(least);
    mag_init(most);
    arb_set_str(acb_realref(value), row->re, BITS);
    arb_set_str(acb_imagref(value), row->im, BITS);
    nsd_result *result = integrate(&row->keys, poles, mode_names[mode]);
    distance_from(least, most, result, value);
    const bool right =
        explain(nsd_result_status(result) == NSD_OK && is_small(most, value, DIGITS) &&
                    (mode != NSD_CERTIFIED || (is_proved_to(result, DIGITS) && reaches(result, value))),
                result);
    nsd_result_free(result);
    acb_clear(value);
    mag_clear(least);
    mag_clear(most);
    return right;
}

/* Each row is certified, and has one of the other modes. */
static void test_values(const known *rows, size_t count, const char *poles, int other, const char *fact)
{
    for (const known *row = rows; row < rows + count; row++)
        tap_ok(has_value(row, poles, NSD_CERTIFIED) && has_value(row, poles, other), "%s over %s %s",
               row->keys.f, row->keys.domain, fact);
}

static void test_refusal(const char *f, const char *domain, const char *poles, const char *said,
                         const char *unsaid)
{
    nsd_result *result = integrate(&(integral){f, NULL, domain, NULL, NULL}, poles, "certified");
    const char *message = nsd_result_message(result);
    explain(tap_ok(nsd_result_status(result) == NSD_INACCURATE && strstr(message, said) != NULL &&
                       strstr(message, unsaid) == NULL,
                   "%s over %s with poles = %s is refused with '%s' and without '%s'", f, domain, poles, said,
                   unsaid),
            result);
    nsd_result_free(result);
}

int main(void)
{
    test_values(principal, COUNT(principal), "principal", NSD_DOUBLE, "has its principal value");
    test_values(cuts, COUNT(cuts), "refuse", NSD_DOUBLE, "takes principal values at each point");
    test_values(moved, COUNT(moved), "refuse", NSD_MP, "has relative digits, though it cancels on that line");
    const known odd = {{"exp(-x^2)*(cos(40*x)+sin(40*x))", NULL, "interval(0,inf)", NULL, NULL},
                       "0.025031367926403671946994952347824",
                       "0"};
    tap_ok(has_value(&odd, "refuse", NSD_CERTIFIED), "an integrand that is not even keeps its half-line");
    test_refusal("1/(x^2-2)", "interval(0,2)", "refuse", "--poles principal", "straight");
    test_refusal("1/(x-0.2-0.2*i)", "contour(0,1+i)", "refuse", "x = 0.2+0.2*i", "straight");
    test_refusal("1/x", "interval(0,1)", "refuse", "x = 0", "--poles");
    test_refusal("1/x", "interval(0,1)", "principal", "x = 0", "--poles");
    test_refusal("1/x", "contour(-1,0,1+i)", "principal", "straight", "--poles");
    test_refusal("1/abs(x)", "interval(-1,2)", "principal", "x = 0", "--poles");
    test_refusal("1/(x-0.3)^2", "interval(0,1)", "principal", "x = 0.3", "--poles");
    test_refusal("1/(x-0.3)^3", "interval(0,1)", "principal", "x = 0.3", "--poles");
    test_refusal("1+1/x+x/(cos(x)^2-2*0.99*cos(x)+0.99^2)", "interval(-1,1)", "principal", "0.1415",
                 "--poles");
    test_refusal("1+1/x+x*log(x^2)+x/(abs(x)-1/100)^2", "interval(-1,1)", "principal", "x = ", "--poles");
    test_refusal("1+exp(1/x^2)/x", "interval(-1,1)", "principal", "x = ", "--poles");
    const known nearly_closed = {{"(x-1/2)*exp(x)/x^41", NULL, "contour(1/2,5/2,i,-1,-i,1)", NULL, NULL},
                                 "596627687.78707725563475851599848",
                                 "0"};
    tap_ok(has_value(&nearly_closed, "refuse", NSD_CERTIFIED),
           "a line that a stub would close keeps its ends");
    test_refusal("exp(x^3)", "contour(0,inf*exp(i*pi/12))", "refuse", "infinity", "--poles");
    test_refusal("floor(x)/x^3", "interval(1,inf)", "refuse", "jumps on the way to infinity", "undefined");
    test_refusal("1/floor(x)", "interval(0,2)", "refuse", "undefined", "jumps");
    return tap_done();
}
