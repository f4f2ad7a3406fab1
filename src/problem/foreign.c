#include "problem/foreign.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char at_jump[] = "the two differ only at the jump";
static const char at_halves[] = "the two differ only at halves";
static const char if_real[] = "this holds for a real argument";
static const char if_positive[] = "this holds for a positive argument";
static const char of_parameter[] = "the argument is m = k^2";
static const char of_sinc[] = "sinc(z) is sin(z)/z here, so NumPy's and MATLAB's sinc(z) is sinc(pi*z)";
static const char of_gammainc[] =
    "the upper incomplete gamma function is z^a*expint(1-a,z), and the lower one is gamma(a) less that";
static const char fresnel_s[] = "(1+i)*(erf((1+i)*sqrt(pi)*Z/2)-i*erf((1-i)*sqrt(pi)*Z/2))/4";
static const char fresnel_c[] = "(1-i)*(erf((1+i)*sqrt(pi)*Z/2)+i*erf((1-i)*sqrt(pi)*Z/2))/4";

enum { IN_PYTHON = NSD_PYTHON | NSD_NUMPY | NSD_MPMATH | NSD_SYMPY };

/* Each has names between spaces, and then what follows any of them. The first that fits is taken. */
static const nsd_phrase phrases[] = {
    /* Constants */
    {"e", "exp(1)", NULL, 0},
    {"oo infty pinf", "inf", NULL, 0},
    {"directedinfinity(Z)", "Z*inf", NULL, 0},
    {"ninf", "-inf", NULL, 0},
    {"j", "i", NULL, NSD_MPMATH},
    {"tau", "2*pi", NULL, NSD_PYTHON},
    {"degree", "pi/180", NULL, NSD_NUMPY | NSD_MPMATH | NSD_MATHEMATICA},
    {"goldenratio", "(1+sqrt(5))/2", NULL, 0},

    /* Arithmetic */
    {"pow power float_power(A,B)", "A^B", NULL, 0},
    {"complex mpc(A,B)", "A+B*i", NULL, 0},
    {"complex mpc mpf float double float64(A)", "A", NULL, 0},
    {"rational fraction divide(A,B)", "A/B", NULL, 0},
    {"multiply times(A,B)", "A*B", NULL, 0},
    {"square(Z)", "Z^2", NULL, NSD_NUMPY},
    {"reciprocal(Z)", "1/Z", NULL, 0},
    {"hypot(A,B)", "sqrt(abs(A)^2+abs(B)^2)", NULL, 0},
    {"cbrt(Z)", "Z^(1/3)", NULL, NSD_MPMATH | NSD_SYMPY},
    {"cbrt cuberoot(X)", "sign(X)*abs(X)^(1/3)", "this is the real root", 0},
    {"nthroot(Z,N)", "Z^(1/N)", NULL, NSD_MPMATH},
    {"nthroot surd(X,N)", "sign(X)*abs(X)^(1/N)", "this is the real root", 0},
    {"csqrt dsqrt(Z)", "sqrt(Z)", NULL, 0},
    {"absolute cabs dabs(Z)", "abs(Z)", NULL, 0},
    {"angle arg carg phase(Z)", "atan2(im(Z),re(Z))", NULL, 0},
    {"creal(Z)", "re(Z)", NULL, 0},
    {"cimag aimag(Z)", "im(Z)", NULL, 0},
    {"conjg(Z)", "conj(Z)", NULL, 0},

    /* Exponentials and logarithms */
    {"cexp dexp(Z)", "exp(Z)", NULL, 0},
    {"expm1(Z)", "exp(Z)-1", NULL, 0},
    {"exp2 pow2(Z)", "2^Z", NULL, 0},
    {"exp10(Z)", "10^Z", NULL, 0},
    {"expj cis(Z)", "exp(i*Z)", NULL, 0},
    {"expjpi cispi(Z)", "exp(i*pi*Z)", NULL, 0},
    {"expit logisticsigmoid(Z)", "1/(1+exp(-Z))", NULL, 0},
    {"clog dlog(Z)", "log(Z)", NULL, 0},
    {"log1p(Z)", "log(1+Z)", NULL, 0},
    {"log(B,Z)", "log(Z)/log(B)", NULL, NSD_MATHEMATICA},
    {"log(Z,B)", "log(Z)/log(B)", NULL, IN_PYTHON},
    {"log(A,B)", NULL, "the logarithm of z to the base b is log(z)/log(b)", 0},

    /* Circular and hyperbolic functions */
    {"sinc(Z)", "sinc(pi*Z)", of_sinc, NSD_NUMPY | NSD_MATLAB},
    {"sinc(Z)", "sinc(Z)", NULL, NSD_MPMATH | NSD_SYMPY | NSD_MATHEMATICA},
    {"sinc(Z)", NULL, of_sinc, NSD_NUMPY | NSD_MPMATH | NSD_SYMPY},
    {"sinc(Z)", "sinc(Z)", of_sinc, 0},
    {"sincpi(Z)", "sinc(pi*Z)", NULL, 0},
    {"sinpi(Z)", "sin(pi*Z)", NULL, 0},
    {"cospi(Z)", "cos(pi*Z)", NULL, 0},
    {"cosm1(Z)", "cos(Z)-1", NULL, 0},
    {"csin dsin(Z)", "sin(Z)", NULL, 0},
    {"ccos dcos(Z)", "cos(Z)", NULL, 0},
    {"sind sindg(Z)", "sin(pi*Z/180)", NULL, 0},
    {"cosd cosdg(Z)", "cos(pi*Z/180)", NULL, 0},
    {"tand tandg(Z)", "tan(pi*Z/180)", NULL, 0},
    {"cotd cotdg(Z)", "cot(pi*Z/180)", NULL, 0},
    {"secd(Z)", "sec(pi*Z/180)", NULL, 0},
    {"cscd(Z)", "csc(pi*Z/180)", NULL, 0},
    {"asind(Z)", "180*asin(Z)/pi", NULL, 0},
    {"acosd(Z)", "180*acos(Z)/pi", NULL, 0},
    {"atand(Z)", "180*atan(Z)/pi", NULL, 0},
    {"atan2d(Y,X)", "180*atan2(Y,X)/pi", NULL, 0},
    {"radians deg2rad(Z)", "pi*Z/180", NULL, 0},
    {"degrees rad2deg(Z)", "180*Z/pi", NULL, 0},
    {"arctan(X,Y)", "atan2(Y,X)", NULL, NSD_MATHEMATICA},
    {"arctan(A,B)", NULL, "the angle of the point (x, y) is atan2(y,x)", 0},
    {"atan(Y,X)", "atan2(Y,X)", NULL, 0},
    {"acot arccot(Z)", "atan(1/Z)", NULL, 0},
    {"asec arcsec(Z)", "acos(1/Z)", NULL, 0},
    {"acsc arccsc(Z)", "asin(1/Z)", NULL, 0},
    {"acoth arccoth(Z)", "atanh(1/Z)", NULL, 0},
    {"asech arcsech(Z)", "acosh(1/Z)", NULL, 0},
    {"acsch arccsch(Z)", "asinh(1/Z)", NULL, 0},

    /* Piecewise functions */
    {"heaviside(X,0.5)", "heaviside(X)", NULL, 0},
    {"heaviside(X,H)", "heaviside(X)", at_jump, 0},
    {"unitstep(X)", "heaviside(X)", at_jump, 0},
    {"unitstep heavisidetheta(X,Y)", "heaviside(X)*heaviside(Y)", at_jump, 0},
    {"unitbox heavisidepi rectangularpulse rectpuls(X)", "heaviside(1/2-abs(X))", at_jump, 0},
    {"unittriangle heavisidelambda triangularpulse(X)", "max(1-abs(X),0)", NULL, 0},
    {"ramp(X)", "max(X,0)", NULL, 0},
    {"boole(C)", "C", NULL, 0},
    {"where if(C,A,B)", "A*C+B*(1-C)",
     "the condition must be a comparison, and both values finite throughout", 0},
    {"clip clamp(X,A,B)", "min(max(X,A),B)", NULL, 0},
    {"clip(X)", "min(max(X,-1),1)", NULL, NSD_MATHEMATICA},
    {"ceil ceiling(X)", "-floor(-X)", NULL, 0},
    {"round rint nint around(X)", "floor(X+1/2)", at_halves, 0},
    {"trunc fix integerpart(X)", "sign(X)*floor(abs(X))", NULL, 0},
    {"frac(X)", "X-floor(X)", NULL, NSD_MPMATH | NSD_SYMPY},
    {"fractionalpart(X)", "X-sign(X)*floor(abs(X))", NULL, 0},
    {"mod(A,B)", "A-B*floor(A/B)", NULL, 0},
    {"fmod(A,B)", "A-B*floor(A/B)", NULL, NSD_MPMATH},
    {"fmod rem(A,B)", "A-B*sign(A/B)*floor(abs(A/B))", NULL, 0},

    /* Bessel and Airy functions */
    {"j0 besselj0(Z)", "besselj(0,Z)", NULL, 0},
    {"j1 besselj1(Z)", "besselj(1,Z)", NULL, 0},
    {"y0 bessely0(Z)", "bessely(0,Z)", NULL, 0},
    {"y1 bessely1(Z)", "bessely(1,Z)", NULL, 0},
    {"i0 besseli0(Z)", "besseli(0,Z)", NULL, 0},
    {"i1 besseli1(Z)", "besseli(1,Z)", NULL, 0},
    {"k0 besselk0(Z)", "besselk(0,Z)", NULL, 0},
    {"k1 besselk1(Z)", "besselk(1,Z)", NULL, 0},
    {"jn(N,Z)", "spherical_jn(N,Z)", NULL, NSD_SYMPY},
    {"yn(N,Z)", "spherical_yn(N,Z)", NULL, NSD_SYMPY},
    {"jn(N,Z)", "besselj(N,Z)", "SymPy's jn is spherical_jn", 0},
    {"yn(N,Z)", "bessely(N,Z)", "SymPy's yn is spherical_yn", 0},
    {"jv cyl_bessel_j(N,Z)", "besselj(N,Z)", NULL, 0},
    {"yv cyl_neumann(N,Z)", "bessely(N,Z)", NULL, 0},
    {"iv cyl_bessel_i(N,Z)", "besseli(N,Z)", NULL, 0},
    {"kv kn cyl_bessel_k(N,Z)", "besselk(N,Z)", NULL, 0},
    {"besselh hankelh1(N,Z)", "hankel1(N,Z)", NULL, 0},
    {"hankelh2(N,Z)", "hankel2(N,Z)", NULL, 0},
    {"besselh(N,1,Z)", "hankel1(N,Z)", NULL, 0},
    {"besselh(N,2,Z)", "hankel2(N,Z)", NULL, 0},
    {"besselh(N,1,Z,1)", "hankel1(N,Z)*exp(-i*Z)", NULL, 0},
    {"besselh(N,2,Z,1)", "hankel2(N,Z)*exp(i*Z)", NULL, 0},
    {"hankel1e(N,Z)", "hankel1(N,Z)*exp(-i*Z)", NULL, 0},
    {"hankel2e(N,Z)", "hankel2(N,Z)*exp(i*Z)", NULL, 0},
    {"jve(N,Z)", "besselj(N,Z)*exp(-abs(im(Z)))", NULL, 0},
    {"yve(N,Z)", "bessely(N,Z)*exp(-abs(im(Z)))", NULL, 0},
    {"ive(N,Z)", "besseli(N,Z)*exp(-abs(re(Z)))", NULL, 0},
    {"kve(N,Z)", "besselk(N,Z)*exp(Z)", NULL, 0},
    {"besselj(N,Z,1)", "besselj(N,Z)*exp(-abs(im(Z)))", NULL, NSD_MATLAB},
    {"bessely(N,Z,1)", "bessely(N,Z)*exp(-abs(im(Z)))", NULL, NSD_MATLAB},
    {"besseli(N,Z,1)", "besseli(N,Z)*exp(-abs(re(Z)))", NULL, NSD_MATLAB},
    {"besselk(N,Z,1)", "besselk(N,Z)*exp(Z)", NULL, NSD_MATLAB},
    {"besselj bessely besseli besselk(N,Z,1)", NULL,
     "write out MATLAB's scale, as in besselk(n,z)*exp(z), or mpmath's derivative", 0},
    {"i0e(X)", "besseli(0,X)*exp(-abs(X))", NULL, 0},
    {"i1e(X)", "besseli(1,X)*exp(-abs(X))", NULL, 0},
    {"k0e(X)", "besselk(0,X)*exp(X)", NULL, 0},
    {"k1e(X)", "besselk(1,X)*exp(X)", NULL, 0},
    {"jvp(N,Z)", "(besselj(N-1,Z)-besselj(N+1,Z))/2", NULL, 0},
    {"yvp(N,Z)", "(bessely(N-1,Z)-bessely(N+1,Z))/2", NULL, 0},
    {"ivp(N,Z)", "(besseli(N-1,Z)+besseli(N+1,Z))/2", NULL, 0},
    {"kvp(N,Z)", "-(besselk(N-1,Z)+besselk(N+1,Z))/2", NULL, 0},
    {"h1vp(N,Z)", "(hankel1(N-1,Z)-hankel1(N+1,Z))/2", NULL, 0},
    {"h2vp(N,Z)", "(hankel2(N-1,Z)-hankel2(N+1,Z))/2", NULL, 0},
    {"sphericalbesselj sph_bessel(N,Z)", "spherical_jn(N,Z)", NULL, 0},
    {"sphericalbessely sph_neumann(N,Z)", "spherical_yn(N,Z)", NULL, 0},
    {"sphericalhankelh1 hn1(N,Z)", "sqrt(pi/2)*hankel1(N+1/2,Z)/sqrt(Z)", NULL, 0},
    {"sphericalhankelh2 hn2(N,Z)", "sqrt(pi/2)*hankel2(N+1/2,Z)/sqrt(Z)", NULL, 0},
    {"spherical_in(N,Z)", "sqrt(pi/2)*besseli(N+1/2,Z)/sqrt(Z)", NULL, 0},
    {"spherical_kn(N,Z)", "sqrt(pi/2)*besselk(N+1/2,Z)/sqrt(Z)", NULL, 0},
    {"ai(Z)", "airyai(Z)", NULL, 0},
    {"bi(Z)", "airybi(Z)", NULL, 0},
    {"airy(Z)[0]", "airyai(Z)", NULL, 0},
    {"airy(Z)[2]", "airybi(Z)", NULL, 0},
    {"airy(Z)", "airyai(Z)", "Bi is airybi", 0},
    {"airy(0,Z)", "airyai(Z)", NULL, 0},
    {"airy(2,Z)", "airybi(Z)", NULL, 0},

    /* Error functions, and integrals of elementary functions */
    {"erf(A,B)", "erf(B)-erf(A)", NULL, NSD_MATHEMATICA},
    {"erfi(Z)", "-i*erf(i*Z)", NULL, 0},
    {"erfcx(Z)", "exp(Z^2)*erfc(Z)", NULL, 0},
    {"wofz faddeeva(Z)", "exp(-Z^2)*erfc(-i*Z)", NULL, 0},
    {"dawsn dawson dawsonf(Z)", "-i*sqrt(pi)*exp(-Z^2)*erf(i*Z)/2", NULL, 0},
    {"ndtr ncdf normcdf(Z)", "erfc(-Z/sqrt(2))/2", NULL, 0},
    {"fresnels(Z)", fresnel_s, NULL, 0},
    {"fresnelc(Z)", fresnel_c, NULL, 0},
    {"fresnel(Z)[0]", fresnel_s, NULL, 0},
    {"fresnel(Z)[1]", fresnel_c, NULL, 0},
    {"expint exp1 e1(Z)", "expint(1,Z)", NULL, 0},
    {"expn expintegrale(N,Z)", "expint(N,Z)", NULL, 0},
    {"expi ei expintegralei(X)", "-re(expint(1,-X))", if_real, 0},
    {"sinint sinintegral(Z)", "si(Z)", NULL, 0},
    {"cosint cosintegral(Z)", "ci(Z)", NULL, 0},
    {"ssinint(Z)", "si(Z)-pi/2", NULL, 0},
    {"sici(Z)[0]", "si(Z)", NULL, 0},
    {"sici(Z)[1]", "ci(Z)", NULL, 0},
    {"sici(Z)", NULL, "write si(z) for its first value and ci(z) for its second", 0},
    {"shi sinhint sinhintegral(Z)", "-i*si(i*Z)", NULL, 0},
    {"chi coshint coshintegral(X)", "ci(i*X)-i*pi/2", if_positive, 0},
    {"shichi(Z)[0]", "-i*si(i*Z)", NULL, 0},
    {"shichi(X)[1]", "ci(i*X)-i*pi/2", if_positive, 0},

    /* The gamma function */
    {"tgamma(Z)", "gamma(Z)", NULL, 0},
    {"rgamma(Z)", "1/gamma(Z)", NULL, 0},
    {"factorial fac(Z)", "gamma(Z+1)", NULL, 0},
    {"lgamma gammaln(X)", "log(abs(gamma(X)))", if_real, 0},
    {"loggamma(X)", "log(gamma(X))", if_positive, 0},
    {"beta(A,B)", "gamma(A)*gamma(B)/gamma(A+B)", NULL, 0},
    {"binom binomial nchoosek(N,K)", "gamma(N+1)/(gamma(K+1)*gamma(N-K+1))", NULL, 0},
    {"poch pochhammer(Z,N)", "gamma(Z+N)/gamma(Z)", NULL, 0},
    {"gamma(A,Z)", "Z^A*expint(1-A,Z)", NULL, NSD_MATHEMATICA},
    {"igamma uppergamma(A,Z)", "Z^A*expint(1-A,Z)", NULL, 0},
    {"gammaincc(A,Z)", "Z^A*expint(1-A,Z)/gamma(A)", NULL, 0},
    {"gammainc(A,Z)", "Z^A*expint(1-A,Z)", NULL, NSD_MPMATH},
    {"gammainc(A,Z)", "1-Z^A*expint(1-A,Z)/gamma(A)", NULL, NSD_NUMPY},
    {"gammainc(Z,A)", "1-Z^A*expint(1-A,Z)/gamma(A)", NULL, NSD_MATLAB},
    {"gammainc gamma(A,B)", NULL, of_gammainc, 0},

    /* Elliptic integrals and polynomials */
    {"elliptick elliptic_k(M)", "ellipk(M)", of_parameter, 0},
    {"elliptice elliptic_e(M)", "ellipe(M)", of_parameter, 0},
    {"ellipke(M)", "ellipk(M)", "its second value is ellipe", 0},
    {"ellipkm1(P)", "ellipk(1-P)", NULL, 0},
    {"comp_ellint_1(K)", "ellipk(K^2)", NULL, 0},
    {"comp_ellint_2(K)", "ellipe(K^2)", NULL, 0},
    {"eval_legendre legendrep(N,Z)", "legendre(N,Z)", NULL, 0},
    {"eval_chebyt chebyt(N,Z)", "chebyshevt(N,Z)", NULL, 0},
    {"eval_hermite hermiteh(N,Z)", "hermite(N,Z)", NULL, 0},
    {"eval_hermitenorm hermitenorm(N,Z)", "hermite(N,Z/sqrt(2))/2^(N/2)", NULL, 0},
};

/* Functions that no phrase covers. They are listed so as not to be taken for slips of the hand. */
static const char others[] =
    "acotd acscd agm airyaiprime airybiprime airye airygi airyhi asecd bei ber besselpoly betainc cas chebyc "
    "chebys chebyshevu chebyu cn cosc coshc cotc csgn digamma dilog dirac diracdelta diric dn ellipeinc "
    "ellipf "
    "ellipj ellipkinc ellippi ellipticf ellipticpi erf2 erfcinv erfinv erfs erfz eval_chebyu exprel expm "
    "gammap gammaq gammar gammasgn gegenbauer hankel hermitee hyp1f1 hyp2f1 jacobi jinc kei ker laguerre "
    "lambertw legendreq legenp legenq len li logb logit logm lpmv mag map mean minmax nanmax nanmin norm "
    "piecewise polygamma polylog psi rect sinhc sinm cosm tanm sn sqr sqrtm struve struveh sum tanc tanhc "
    "tanpi zeta";

/* Steps past the names that open a text, and tells whether `name` is among them. */
static bool take_names(const char **cursor, nsd_span name)
{
    bool found = false;
    do {
        const size_t length = strcspn(*cursor, " (");
        bool same = length == nsd_span_length(name);
        for (size_t k = 0; same && k < length; k++)
            same = nsd_lower_case(name.start[k]) == (*cursor)[k];
        found = found || same;
        *cursor += length;
    } while (**cursor == ' ' && *++*cursor != '\0');
    return found;
}

static bool is_capital(char letter)
{
    return letter >= 'A' && letter <= 'Z';
}

/* `rest` follows the names. An argument that is no capital letter must be typed just so. */
static bool has_arguments(const char *rest, const nsd_foreign_use *use)
{
    int count = 0;
    for (; *rest == '(' || *rest == ','; count++) {
        const size_t length = strcspn(++rest, ",)");
        if (count == use->count)
            return false;
        const nsd_span typed = use->arguments[count];
        if (!is_capital(*rest) &&
            (nsd_span_length(typed) != length || memcmp(typed.start, rest, length) != 0))
            return false;
        rest += length;
    }
    const char *index = strchr(rest, '[');
    return count == use->count && use->index == (index != NULL ? index[1] - '0' : -1);
}

const nsd_phrase *nsd_phrase_find(const nsd_foreign_use *use)
{
    for (const nsd_phrase *phrase = phrases; phrase < phrases + COUNT(phrases); phrase++) {
        const char *rest = phrase->there;
        if ((phrase->systems == 0 || (use->systems & ~phrase->systems) == 0) &&
            take_names(&rest, use->name) && has_arguments(rest, use))
            return phrase;
    }
    return NULL;
}

nsd_span nsd_phrase_argument(const nsd_phrase *phrase, const nsd_foreign_use *use, char letter)
{
    int place = 0;
    for (const char *c = phrase->there; *c != letter; c++)
        place += *c == ',';
    return use->arguments[place];
}

unsigned nsd_systems_of_module(nsd_span name)
{
    static const struct {
        const char *names;
        unsigned systems;
    } modules[] = {{"math cmath", NSD_PYTHON},
                   {"np numpy jnp cp torch scipy special sc sps spec ss emath", NSD_NUMPY},
                   {"mp mpmath fp", NSD_MPMATH},
                   {"sym sy sympy", NSD_SYMPY},
                   {"sp", NSD_NUMPY | NSD_SYMPY}};
    for (size_t k = 0; k < COUNT(modules); k++) {
        const char *names = modules[k].names;
        if (take_names(&names, name))
            return modules[k].systems;
    }
    return 0;
}

const nsd_phrase *nsd_phrase_of_function(nsd_span name)
{
    for (const nsd_phrase *phrase = phrases; phrase < phrases + COUNT(phrases); phrase++) {
        const char *rest = phrase->there;
        if (take_names(&rest, name) && *rest == '(')
            return phrase;
    }
    return NULL;
}

bool nsd_is_function_elsewhere(nsd_span name)
{
    const char *rest = others;
    return nsd_phrase_of_function(name) != NULL || take_names(&rest, name);
}
