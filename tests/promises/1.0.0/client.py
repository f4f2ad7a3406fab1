"""A program written against the Python module of release 1.0.0. Expected values are closed forms."""

import cmath
import math
import pathlib
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy

import nsdquad

WAVE = dict(f="exp(-x)", g="x", domain="interval(0,1)")


def is_wave(found, omega, a=1):
    rate = complex(-1, omega)
    return cmath.isclose(complex(found), (cmath.exp(rate * a) - 1) / rate, rel_tol=1e-11)


def raised(kind, function, *words, **settings):
    try:
        function(*words, **settings)
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")


def use_a_result():
    result = nsdquad.integrate("exp(-x)", "x", "interval(0,1)", 30, digits=50)
    assert isinstance(result, nsdquad.Result) and is_wave(result, 30)
    assert all(isinstance(part, Decimal) for part in (result.real, result.imag, result.error))
    assert (result.certified, result.mode, result.message) == (True, "certified", "")
    assert result.evaluations > 0 and result.seconds >= 0
    assert str(result) == result.text and is_wave(str(result).replace(" ", "").replace("i", "j"), 30)
    assert pickle.loads(pickle.dumps(result)) == result and result in {result}
    with mpmath.workdps(80):
        rate = mpmath.mpc(-1, 30)
        exact = mpmath.expm1(rate) / rate
        assert abs(result.to_mpmath() - exact) <= mpmath.mpf(str(result.error)) <= 1e-50 * abs(exact)
        assert mpmath.almosteq(mpmath.exp(result), mpmath.exp(exact), 1e-50)


def use_arguments():
    for omega in ("5/2", 2.5, Fraction(5, 2), Decimal("2.5"), numpy.float32(2.5), mpmath.mpf(2.5)):
        assert is_wave(nsdquad.integrate(**WAVE, omega=omega), 2.5)
    file = pathlib.Path(__file__).with_name("wave.nsd")
    assert is_wave(nsdquad.integrate(file=file), 30)
    assert is_wave(nsdquad.integrate(file=str(file), omega=-4, let={"a": "gamma", "gamma": 2}), -4, 2)
    for centre in ({"centre": (3, 0.5)}, {"center": "3, 1/2"}):
        disc = nsdquad.integrate(f="exp(-r)/(2*pi*r)", g="r", domain="disc(3,1/2,1)", omega=9, **centre)
        assert is_wave(disc, 9)
    for mode in ("mp", "double"):
        limits = dict(digits=12, abs_tol=1e-30, jobs=2, timeout=1000, max_evaluations=1e9)
        for bound in (False, True):
            result = nsdquad.integrate(**WAVE, omega=8, mode=mode, bound=bound, **limits)
            assert is_wave(result, 8) and (result.mode, result.certified) == (mode, bound)
    rule = dict(radial_points=20, angular="trapezoid:4", weight="matched", part="all", scheme="polar")
    plane = nsdquad.integrate(f="exp(-r^2)", g="r^2", domain="space(2)", omega=30, **rule)
    assert cmath.isclose(complex(plane), math.pi / (1 - 30j), rel_tol=1e-11)


def use_arrays():
    omegas = numpy.array([[1, 2.5, 0], [-40, 1e3, 7]])
    results = nsdquad.integrate(**WAVE, omega=omegas, mode="double")
    assert isinstance(results, numpy.ndarray) and results.shape == (2, 3) and results.dtype == object
    assert isinstance(results[1, 0], nsdquad.Result) and results[1][0].error < 1e-12
    assert all(map(is_wave, results.astype(complex).flat, omegas.flat))
    first, second = nsdquad.integrate(**WAVE, omega=["pi", 4]).tolist()
    assert is_wave(first, math.pi) and is_wave(second, 4)


def use_a_gauss_rule():
    nodes, weights = nsdquad.gauss(1, 2)
    assert len(nodes) == len(weights) == 2 and nodes[0].certified
    assert abs(nodes[1].real - 2 - Decimal(2).sqrt()) < 1e-25
    assert math.isclose(weights[0].real, (2 + math.sqrt(2)) / 4)
    settings = dict(digits=20, mode="mp", bound=True, timeout=1000)
    (node,), (weight,) = nsdquad.gauss(alpha=2, points=1, beta=Fraction(1), **settings)
    assert math.isclose(node.real, math.sqrt(math.pi) / 2) and math.isclose(weight.real, 0.5)


def meet_faults():
    error = raised(nsdquad.InputError, nsdquad.integrate, f="1 +", g="x", domain="interval(0,1)", omega=1)
    assert isinstance(error, ValueError) and isinstance(error, nsdquad.Error)
    raised(nsdquad.InputError, nsdquad.gauss, -1, 2)
    error = raised(nsdquad.AccuracyError, nsdquad.integrate, **WAVE, omega=30, digits=500, max_evaluations=1)
    assert isinstance(error, ArithmeticError) and isinstance(error, nsdquad.Error) and error.result.message


if __name__ == "__main__":
    assert int(nsdquad.__version__.split(".")[0]) >= 1
    use_a_result()
    use_arguments()
    use_arrays()
    use_a_gauss_rule()
    meet_faults()
