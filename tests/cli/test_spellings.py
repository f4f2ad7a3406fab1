"""Other systems' spellings are refused with a text that has their value. In each, t stands for 0.7."""

import cmath
import math
import re
import unittest
from typing import Any

from support import SOURCE, close, read, refused, rows, run, value

LINE = ["--domain", "interval(0,1)", "--set", "t=0.7"]

# Python works these out as they stand.
IN_PYTHON = """
np.exp(-t**2)*numpy.cos(2*np.pi*t)/math.sqrt(t); 1/2.5j+2j**2-1j*t; np.e**-t**2; math.tau; cmath.phase(-t+1j)
np.sinc(t+1); mp.sinc(t); mp.sincpi(t); np.power(t+1,-2)**3; 1/np.square(t-2); -np.reciprocal(-t); np.hypot(t,2)
complex(t,-2)**2; mp.mpf('0.1')*mp.j/mp.degree; np.divide(t,t+1); np.multiply(t-1,t+1); np.absolute(-t); (t+2j).imag
np.cbrt(-t); mp.cbrt(-t); mp.nthroot(-t,3); np.expm1(t)*2; np.exp2(t+1); mp.expj(t-1); mp.expjpi(t); np.log1p(t)
math.log(t,3); mp.log(t,3); mp.ln(t); mp.sinpi(t); mp.cospi(t); np.radians(t); np.degrees(t); np.arctan2(t,-2)
np.arcsin(t)+np.arccos(t)*np.arctan(t); np.arcsinh(t)+np.arccosh(2+t)*np.arctanh(t); np.angle(1j-t); np.conjugate(1j+t)
mp.acot(-t); mp.asec(2+t); mp.acsc(2+t); mp.acoth(2+t); mp.asech(t); mp.acsch(-t); np.real(1j+t)/np.imag(t*1j)
np.heaviside(t,0.5)+np.heaviside(-t,1); np.where(t>1,2,3)+np.where(t<=1,t,5); np.clip(t,-1,0.5); (t<0)+2*(t>=0.5)
1/np.ceil(t+1); np.round(t+2); np.trunc(-t-2); mp.frac(-t); np.mod(-t,0.3); math.fmod(-t,0.3); mp.fmod(-t,0.3)
np.maximum(t,1)/np.minimum(t,1); mp.j0(t); mp.j1(t); mp.erfi(t); mp.ncdf(t); mp.fresnels(t); mp.fresnelc(t); mp.e1(t)
mp.ei(t); mp.ei(-t); mp.shi(t); mp.chi(t); mp.rgamma(t); mp.factorial(t); math.lgamma(-t); mp.loggamma(t)
mp.beta(t,2.5); mp.binomial(2.5,t); mp.gammainc(2.5,t); mp.chebyt(3,t)
"""

# Each is followed by its value in mpmath, from that system's definition.
ELSEWHERE = """
scipy.special.jv(2.5,t) = besselj(2.5,t); yv(1,t) = bessely(1,t); iv(1,t) = besseli(1,t); kv(1,t) = besselk(1,t)
y0(t) = bessely(0,t); y1(t) = bessely(1,t); i0(t) = besseli(0,t); i1(t) = besseli(1,t); k0(t) = besselk(0,t)
k1(t) = besselk(1,t); special.jn(2,t) = besselj(2,t); special.yn(2,t) = bessely(2,t); sympy.jn(0,t) = sin(t)/t
sympy.yn(0,t) = -cos(t)/t; hankel1e(0,t) = hankel1(0,t)/expj(t); hankel2e(0,t) = hankel2(0,t)*expj(t)
jve(0,t-1j) = besselj(0,t-1j)/e; yve(0,t-1j) = bessely(0,t-1j)/e; ive(0,1j-t) = besseli(0,1j-t)/exp(t)
kve(0,t) = besselk(0,t)*exp(t); i0e(-t) = besseli(0,t)/exp(t); i1e(-t) = -besseli(1,t)/exp(t)
k0e(t) = besselk(0,t)*exp(t); k1e(t) = besselk(1,t)*exp(t); jvp(0,t) = slope(besselj,0); yvp(2,t) = slope(bessely,2)
ivp(2,t) = slope(besseli,2); kvp(2,t) = slope(besselk,2); h1vp(2,t) = slope(hankel1,2); h2vp(2,t) = slope(hankel2,2)
spherical_in(0,-t) = sinh(t)/t; spherical_kn(0,t) = pi/2*exp(-t)/t; airy(t)[0] = airyai(t); airy(t)[2] = airybi(t)
sici(t)[0] = si(t); sici(t)[1] = ci(t); shichi(t)[0] = shi(t); shichi(t)[1] = chi(t); fresnel(t)[0] = fresnels(t)
fresnel(t)[1] = fresnelc(t); erfcx(t) = exp(t*t)*erfc(t); wofz(t) = exp(-t*t)*(1+1j*erfi(t)); exp1(t) = e1(t)
dawsn(t) = exp(-t*t)*quad(lambda s: exp(s*s),[0,t]); expn(3,t) = expint(3,t); expi(t) = ei(t); exp10(t) = 10**t
expit(t) = 1/(1+exp(-t)); cosm1(t) = cos(t)-1; poch(t,2) = t*(t+1); ellipkm1(t) = ellipk(1-t); gammaln(t) = loggamma(t)
special.gammainc(2,t) = 1-(1+t)*exp(-t); gammaincc(2,t) = (1+t)*exp(-t); eval_legendre(2,t) = (3*t*t-1)/2
special.legendre(2)(t) = (3*t*t-1)/2; eval_hermite(2,t) = 4*t*t-2; eval_hermitenorm(3,t) = t**3-3*t

t.^2.*exp(1i*t)./(1+t) = t*t*expj(t)/(1+t); t.*sinc(t) = sin(pi*t)/pi; 2i*sinc(t) = 2j*sin(t)/t; expint(t) = e1(t)
besselh(1,t) = hankel1(1,t); besselh(0,1,t) = hankel1(0,t); besselh(0,2,t) = hankel2(0,t); airy(t) = airyai(t)
besselh(0,1,t,1) = hankel1(0,t)/expj(t); besselh(0,2,t,1) = hankel2(0,t)*expj(t); airy(0,t) = airyai(t)
airy(2,t) = airybi(t); t.*besselj(0,1i,1) = t*besselj(0,1j)/e; t.*bessely(0,1i,1) = t*bessely(0,1j)/e
t.*besseli(0,t,1) = t*besseli(0,t)/exp(t); t.*besselk(0,t,1) = t*besselk(0,t)*exp(t); ellipke(t) = ellipk(t)
t.*gammainc(t,2) = t*(1-(1+t)*exp(-t)); igamma(2,t) = (1+t)*exp(-t); sinint(t) = si(t); cosint(t) = ci(t)
ssinint(t) = si(t)-pi/2; sind(30) = 0.5; cosd(60) = 0.5; tand(60) = sqrt(3); cotd(30) = sqrt(3); secd(60) = 2
cscd(30) = 2; asind(0.5) = 30; acosd(0.5) = 60; atand(1) = 45; atan2d(1,-1) = 135; nthroot(-8,3) = -2
legendreP(2,t) = (3*t*t-1)/2; rectangularPulse(t-1) = 1; triangularPulse(t) = 1-t; rem(-5,3) = -2

E^(-t^2) Sin[2 Pi t]/2 t = exp(-t*t)*sin(2*pi*t)/2*t; Exp[I 3 t] = expj(3*t); BesselJ[0,t] = besselj(0,t)
ArcTan[-1,t] = atan2(t,-1); Log[3,t] = log(t,3); Sinc[t] = sin(t)/t; 1.5*^-3 t = 0.0015*t; Cos[60 Degree] = 0.5
HermiteH[2,t] = 4*t*t-2; ChebyshevT[2,t] = 2*t*t-1; HankelH1[0,t] = hankel1(0,t); HankelH2[0,t] = hankel2(0,t)
SphericalBesselJ[0,t] = sin(t)/t; SphericalBesselY[0,t] = -cos(t)/t; SphericalHankelH1[0,t] = -1j*expj(t)/t
SphericalHankelH2[0,t] = 1j*expj(-t)/t; ExpIntegralE[2,t] = expint(2,t); EllipticK[t] = ellipk(t); 3! t = 6*t
EllipticE[t] = ellipe(t); Gamma[2,t] = (1+t)*exp(-t); Erf[t,2] = erf(2)-erf(t); UnitStep[t]+UnitStep[t,-t] = 1
UnitBox[t-1] = 1; UnitTriangle[-t] = 1-t; Ramp[t]+Ramp[-t] = t; Boole[t<1] = 1; Clip[2 t] = 1; Rational[1,3] = 1/3
FractionalPart[-t-2] = -t; GoldenRatio = phi; Max[1,t,3] = 3; 1/2 I Cos[t] = 0.5j*cos(t)
t (1-t) Cos[t] = t*(1-t)*cos(t)

2t(1-t) = 2*t*(1-t); e^{-t} = exp(-t); 2e^t = 2*exp(t); atan(t,-1) = atan2(t,-1); Ai(t) = airyai(t); Bi(t) = airybi(t)
csqrt(-t) = sqrt(-t); cexp(t) = exp(t); clog(t) = log(t); csin(t) = sin(t); ccos(t) = cos(t); creal(t+i) = t
cimag(t+i) = 1; conjg(t+i) = t-1j; tgamma(t) = gamma(t); comp_ellint_1(t) = ellipk(t*t); comp_ellint_2(t) = ellipe(t*t)
"""

IN_DOMAINS = [
    ("interval(-oo,np.inf)", "interval(-inf,inf)"),
    ("interval(np.NINF,float('inf'))", "interval(-inf,inf)"),
    ("contour(0,DirectedInfinity[I])", "contour(0,i*inf)"),
    ("contour(1-i*inf,1+i*inf)", "contour(-i*inf,1,i*inf)"),
    ("contour(t-1j*np.inf, t+1j*np.inf)", "contour(-i*inf,t,i*inf)"),
    ("contour(-inf+i,inf+2*i)", "contour(-inf,i,2*i,inf)"),
    ("contour(inf*exp(1j),0)", "contour(inf*exp(i),0)"),
    ("interval(0,1+i)", "contour(0,1+i)"),
    ("interval(-i*inf,i*inf)", "contour(-i*inf,0,i*inf)"),
]


def load_modules() -> tuple[Any, Any]:
    try:
        import mpmath
        import numpy
    except ImportError as error:
        raise unittest.SkipTest("mpmath and NumPy are not installed") from error
    return mpmath, numpy


def items(text: str) -> list[str]:
    return [item.strip() for item in re.split("[;\n]", text) if item.strip()]


def advice(*words: str) -> str:
    said = refused(*words, naming="; write '").stderr
    return said.split("; write '")[1].split("'")[0]


def check_values(typed: list[str], expected: list[Any]) -> None:
    advised = [advice("integrate", *LINE, "-f", text) for text in typed]
    table = run("table", *LINE, "-f", "a", "--digits", "15", "--vary", "a=" + ",".join(advised)).stdout
    for text, ours, row, exact in zip(typed, advised, rows(table), expected, strict=True):
        assert close(value(row), complex(exact), 1e-12), (text, ours, row, exact)


def test_the_advice_for_python_has_the_value_that_python_gives() -> None:
    mpmath, numpy = load_modules()
    names = {"np": numpy, "numpy": numpy, "mp": mpmath, "math": math, "cmath": cmath, "t": 0.7}
    check_values(items(IN_PYTHON), [eval(text, names) for text in items(IN_PYTHON)])


def test_the_advice_for_scipy_matlab_and_mathematica_has_the_value_that_they_define() -> None:
    mpmath, _ = load_modules()
    names = vars(mpmath) | {"t": mpmath.mpf("0.7")}
    names["slope"] = lambda function, order: mpmath.diff(lambda z: function(order, z), names["t"])
    pairs = [item.split(" = ") for item in items(ELSEWHERE)]
    check_values([text for text, _ in pairs], [eval(exact, names) for _, exact in pairs])


def test_every_phrase_that_rewrites_has_a_case_here() -> None:
    tried = set(re.findall(r"\w+", f"{IN_PYTHON} {ELSEWHERE} {IN_DOMAINS}".lower()))
    phrases = re.findall(r'\{"([\w ]+)[^"]*",\s+["a-z]', read(SOURCE / "src/problem/foreign.c"))
    assert len(phrases) > 150 and [names for names in phrases if not tried & set(names.split())] == []


def test_complex_limits_and_foreign_infinities_are_rewritten_as_domains_that_are_accepted() -> None:
    for typed, expected in IN_DOMAINS:
        assert advice("integrate", *LINE, "--domain", typed) == expected
        run("integrate", *LINE, "-f", "0", "--domain", expected)


def test_an_anonymous_function_loses_its_head_and_a_missing_name_is_pointed_out() -> None:
    assert advice("integrate", *LINE, "-f", "lambda s: np.exp(-s)") == "exp(-x)"
    assert advice("integrate", *LINE, "-f", "@(x) x.^2") == "x^2"
    assert advice("integrate", "--domain=space(2)", "--centre", "[np.pi, 0]") == "pi,0"
    refused("integrate", *LINE, "-f", "Exp[I k x]", naming="write 'exp(i*k*x)'; 'k' is unknown too")
    refused("integrate", *LINE, "-f", "x+" * 300 + "j0(x)", naming="in place of 'j0(x)', write 'besselj(0,x)'")


def test_no_text_is_offered_for_what_has_two_readings_or_no_equivalent() -> None:
    unsure = "1/2x; x^2t; log(x,2); arctan(x,2); sp.sinc(x); gammainc(2,x); x.^2.^3; besselj(0,x,1); x[0]; sici(x)"
    others = "zeta sinhc cosc tanc erfinv erfz ellipf ellipj chebyshevu legendreq logm expm log3 sn li struve besselx"
    for text in items(unsure) + [f"{name}(x)" for name in others.split()] + ["airy(1,x)", "LegendreP[2,1,x]"]:
        said = refused("integrate", *LINE, "-f", text, naming="f, column").stderr
        assert "write '" not in said and "did you mean" not in said, said
    for flags in (["--set=gamma=2", "-f", "factorial(x)"], ["--set=h=x^2", "-f", "h(x)"], ["--set=j=2", "-f", "3j"]):
        assert "write '" not in refused("integrate", *LINE, *flags, naming="f, column").stderr


def test_a_wrong_number_of_arguments_is_named() -> None:
    refused("integrate", *LINE, "-f", "besselj(x)", naming="not 1: the order comes first, as in besselj(1,x)")
    refused("integrate", *LINE, "-f", "erfc(1,x)", naming="erfc takes one argument, not 2")
    refused("integrate", *LINE, "-f", "jv(x)", naming="for jv(N,Z), write besselj(N,Z)")


def test_the_message_the_help_and_the_man_page_list_every_function() -> None:
    sources = "".join(map(read, (SOURCE / "src/function").glob("*.h")))
    said = refused("integrate", *LINE, "-f", "zeta(x)", naming="\n    zeta(x)\n    ^").stderr
    listed = set(said.split("the functions are")[1].splitlines()[0].split())
    assert len(listed) >= 55 and listed >= set(re.findall(r'\.name = "(\w+)"', sources))
    for page in (run("integrate", "--help").stdout, read(SOURCE / "docs/nsdquad.1")):
        assert listed <= set(re.findall(r"\w+", page))


def test_the_advice_for_a_range_gives_its_values() -> None:
    _, np = load_modules()
    in_numpy = "np.linspace(0,2*np.pi,5); np.linspace(1,2); np.logspace(-1,0.5,num=4); np.geomspace(1,8,4); range(2,5)"
    in_numpy += "; np.arange(0,1,0.1); np.arange(1,2,1/3); np.arange(3); np.array([1,2.5]); [3,4]"
    cases = [(text, eval(text, {"np": np})) for text in items(in_numpy)]
    cases += [("linspace(1,2)", np.linspace(1, 2, 100)), ("logspace(0,2,3)", [1, 10, 100]), ("1:3", [1, 2, 3])]
    cases += [("1:-0.3:0", [1, 0.7, 0.4, 0.1]), ("[1 2]", [1, 2]), ("Range[2]", [1, 2]), ("{5,6}", [5, 6])]
    cases += [("Subdivide[1,2,2]", [1, 1.5, 2])]
    words = ["table", *LINE, "-f", "a", "--mode", "double", "--abs-tol", "1e-20", "--vary"]
    for text, expected in cases:
        table = rows(run(*words, advice(*words, f"a={text}")).stdout)
        assert len(table) == len(expected) and np.allclose(list(map(value, table)), expected, 1e-12, 0), text
    said = refused(*words, "a=np.linspace(0,1,5,endpoint=False)", naming="lin(first,last,count)").stderr
    assert "write '" not in said
