"""The Python module, against closed forms in mpmath. Each function's name is the fact it tests."""
import concurrent.futures
import doctest
import locale
import os
import pickle
import shlex
import signal
import sys
import tempfile
import threading
import traceback
import unittest
import warnings
from fractions import Fraction

import mpmath
import numpy

import nsdquad

LINE = dict(f="1", g="x", domain="interval(0,1)")
SLOW = dict(f="y*cos(x)/r", g="r", domain="box(0,1,0,2)", digits=1000)
FACTS = []
fact = FACTS.append


def encloses(result, omega, digits=30, factor=1):
    with mpmath.workdps(digits + 30):
        omega = mpmath.mpmathify(omega)
        exact = factor * (mpmath.expj(omega) - 1) / (1j * omega)
        radius = mpmath.mpf(str(result.error))
        return result.certified and abs(mpmath.mpmathify(result) - exact) <= radius <= abs(exact) / 10**digits


def raised(kind, call, **arguments):
    try:
        call(**arguments)
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")


def warnings_of(**arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        answer = nsdquad.integrate(**arguments)
    assert all(found.category is nsdquad.InputWarning and found.filename == __file__ for found in caught)
    return answer, [str(found.message) for found in caught]


def line_sweep():
    omegas = numpy.array([[1.0, -2, 3], [40, 500, 6000]])
    return nsdquad.integrate(**LINE, omega=omegas), (numpy.exp(1j * omegas) - 1) / (1j * omegas)


def has_parts_of(results, exact):
    parts = (results.real, exact.real), (results.imag, exact.imag), (numpy.imag(results), exact.imag)
    return all(found.shape == wanted.shape and numpy.allclose(found.astype(float), wanted, 1e-13, 0)
               for found, wanted in (*parts, (numpy.real(results), exact.real)))


@fact
def the_docstring_example_holds():
    failed, attempted = doctest.testmod(nsdquad)
    assert attempted and not failed


@fact
def a_result_converts_to_complex():
    assert abs(complex(nsdquad.integrate(**LINE, omega=50)) - (numpy.exp(50j) - 1) / 50j) < 1e-16


@fact
def mpmath_gets_100_digits_whatever_its_working_precision():
    result = nsdquad.integrate(**LINE, omega=1e6, digits=100)
    assert encloses(result, 1e6, 100)
    with mpmath.workdps(15):
        converted = result.to_mpmath()
    with mpmath.workdps(130):
        assert abs(converted.real / mpmath.mpf(str(result.real)) - 1) < 1e-110


@fact
def numbers_of_every_kind_are_passed_exactly():
    for omega in (0.1, -250, numpy.float32(7.3), numpy.int64(12), mpmath.mpf(-1) / 3):
        assert encloses(nsdquad.integrate(**LINE, omega=omega), float(omega))
    for omega in ("0.1", Fraction(1, 10)):
        assert encloses(nsdquad.integrate(**LINE, omega=omega), "0.1")


@fact
def an_array_of_omega_gives_an_array_of_its_shape():
    omegas = numpy.array([[1, 10, 100], [1e3, 1e6, 1e9]])
    results = nsdquad.integrate(**LINE, omega=omegas)
    assert results.shape == (2, 3)
    assert all(encloses(result, omega) for result, omega in zip(results.flat, omegas.flat))
    assert numpy.allclose(results.astype(complex), (numpy.exp(1j * omegas) - 1) / (1j * omegas), 1e-14, 0)
    assert nsdquad.integrate(**LINE, omega=[]).shape == (0,)


@fact
def the_parts_of_an_array_are_those_of_its_results_with_all_digits():
    results, exact = line_sweep()
    assert has_parts_of(results, exact)
    with mpmath.workdps(50):
        assert abs(mpmath.mpf(str(results.real[0, 0])) - mpmath.sin(1)) < 1e-30
        assert abs(mpmath.mpf(str(results.imag[0, 0])) - 1 + mpmath.cos(1)) < 1e-30
    assert nsdquad.integrate(**LINE, omega=[]).imag.shape == (0,)
    assert nsdquad.integrate(**LINE, omega=numpy.array(1.0)).imag == results[0, 0].imag
    error = raised(nsdquad.AccuracyError, nsdquad.integrate, **LINE, omega=[1, "2*pi"])
    assert has_parts_of(error.result[:1], exact[0, :1])


@fact
def arrays_made_from_an_array_of_results_have_the_right_parts():
    results, exact = line_sweep()
    for made in (lambda a: a[:, 1:], lambda a: a[[1, 0]], lambda a: a.reshape(3, 2).T, lambda a: a.flat[1:4],
                 lambda a: a.conj(), numpy.conj, numpy.copy, numpy.ravel, lambda a: numpy.concatenate([a, a]),
                 lambda a: numpy.stack([a, a]), lambda a: numpy.where([True, False, True], a, a[::-1]),
                 lambda a: numpy.split(a, 2)[1], lambda a: numpy.append(a, 1 + 2j),
                 lambda a: pickle.loads(pickle.dumps(a))):
        assert has_parts_of(made(results), made(exact))
    assert numpy.iscomplex(results).all() and not numpy.isreal(results).any()
    assert numpy.allclose(numpy.angle(results, deg=True), numpy.angle(exact, deg=True), 1e-13, 0)


@fact
def an_array_of_results_is_otherwise_a_plain_array_of_objects():
    results, _ = line_sweep()
    plain = numpy.array(results.tolist(), dtype=object)
    assert isinstance(results, numpy.ndarray) and results.dtype == object and type(results[0, 0]) is nsdquad.Result
    for use in (repr, str, list, lambda a: a.astype(complex), lambda a: a == a, lambda a: (a == plain).all(),
                lambda a: numpy.vectorize(complex)(a), lambda a: numpy.vectorize(lambda r: r.evaluations)(a).sum(),
                lambda a: numpy.zeros_like(a, dtype=float), lambda a: numpy.array(a, dtype=complex), numpy.shape):
        found, wanted = use(results), use(plain)
        assert found.__class__ is wanted.__class__ and repr(found) == repr(wanted)


@fact
def a_conjugate_keeps_all_digits_and_prints_its_own_sign():
    for omega in (1, -1):
        conjugate = nsdquad.integrate(**LINE, omega=omega, digits=50).conjugate()
        assert encloses(conjugate, -omega, 50)
        assert str(conjugate).split()[1] == ("-" if omega > 0 else "+")


@fact
def a_slip_gives_one_warning_at_the_line_of_the_call_and_the_same_value():
    results, found = warnings_of(**LINE, omega=[3, 4], let={"zz": 2})
    assert found == ["the name 'zz' is unused"] and encloses(results[1], 4)
    result, found = warnings_of(**LINE | dict(f="a*A"), omega=3, let={"a": 1, "A": 5})
    assert len(found) == 1 and "letter case" in found[0] and encloses(result, 3, factor=25)
    assert "still the coordinate" in warnings_of(**LINE | dict(f="x1"), omega=3, let={"X1": 5})[1][0]


@fact
def a_name_that_any_omega_uses_gives_no_warning():
    results, found = warnings_of(**LINE, omega=[1, "2*k"], let={"k": 2})
    assert not found and encloses(results[1], 4)


@fact
def a_warning_may_be_made_an_error_but_never_hides_bad_input():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert "'omega'" in str(raised(nsdquad.InputWarning, nsdquad.integrate, **LINE, omega=1, let={"k": 2}))
        raised(nsdquad.InputError, nsdquad.integrate, **LINE | dict(f="wobble"), omega=1, let={"k": 2})


@fact
def arguments_override_a_problem_file():
    with tempfile.NamedTemporaryFile("w") as file:
        file.write("let a = 1\nf = a\ng = x\ndomain = interval(0,1)\nomega = 3\n")
        file.flush()
        assert encloses(nsdquad.integrate(file=file.name), 3)
        assert encloses(nsdquad.integrate(file=file.name, let={"a": 2 - 1j}, omega=9), 9, factor=2 - 1j)


@fact
def a_centre_may_be_a_tuple():
    result = nsdquad.integrate("1/r", "r", "disc(0.5,2,1)", 40, centre=(0.5, 2))
    assert abs(complex(result) - 2 * numpy.pi * (numpy.exp(40j) - 1) / 40j) < 1e-15


@fact
def double_mode_is_certified_only_with_a_bound():
    assert not nsdquad.integrate(**LINE, omega=50, mode="double").certified
    assert encloses(nsdquad.integrate(**LINE, omega=50, mode="double", bound=True), 50, 12)


@fact
def bad_input_raises_an_error_that_names_the_cause():
    assert "wobble" in str(raised(ValueError, nsdquad.integrate, f="wobble(x)", g="x", domain="interval(0,1)",
                                  omega=1))
    assert "digits" in str(raised(nsdquad.InputError, nsdquad.integrate, **LINE, omega=1, digits=10**6))
    raised(nsdquad.InputError, nsdquad.integrate, **LINE, omega=1, colour="red")
    raised(nsdquad.InputError, nsdquad.integrate, **LINE, omega="1\0+2")
    raised(nsdquad.InputError, nsdquad.integrate, **LINE, omega=float("nan"))
    raised(TypeError, nsdquad.integrate, f=abs, g="x", domain="interval(0,1)", omega=1)


@fact
def a_shortfall_raises_an_error_that_holds_the_best_result():
    error = raised(nsdquad.AccuracyError, nsdquad.integrate, f="1/(x-0.5)", g="x", domain="interval(0,1)",
                   omega=[3, 4])
    assert str(error) and error.result.shape == (2,) and not error.result[0].certified


@fact
def threads_get_the_same_digits():
    def run(omega):
        return nsdquad.integrate(**LINE, omega=omega)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, range(1, 400, 20))) == [run(omega) for omega in range(1, 400, 20)]


@fact
def gauss_gives_the_laguerre_rule():
    nodes, weights = nsdquad.gauss(1, 2, digits=50)
    with mpmath.workdps(60):
        assert abs(nodes[1].to_mpmath() - 2 - mpmath.sqrt(2)) < 1e-49
        assert abs(weights[0].to_mpmath() - (2 + mpmath.sqrt(2)) / 4) < 1e-49


@fact
def the_library_keeps_its_decimal_point_in_a_german_locale():
    def answers():
        fault = raised(nsdquad.AccuracyError, nsdquad.integrate, **LINE | dict(f="1/(x-0.25)"), omega="2.5")
        results = [nsdquad.integrate(**LINE, omega="2.5", mode=mode, timeout=99.5) for mode in ("mp", "double")]
        return [str(fault), *((str(result), result.real, result.error) for result in results)]

    with tempfile.TemporaryDirectory() as folder:
        if os.system(f"localedef -i de_DE -f ISO-8859-1 {shlex.quote(folder)}/comma"):
            raise unittest.SkipTest("the sources of the locales are not installed")
        os.environ["LOCPATH"] = folder
        locale.setlocale(locale.LC_NUMERIC, "comma")
    try:
        assert locale.localeconv()["decimal_point"] == ","
        german = answers()
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")
    assert german == answers()


@fact
def ctrl_c_interrupts_long_work():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    raised(KeyboardInterrupt, nsdquad.gauss, alpha=2, points=1000, digits=5000)


@fact
def an_array_has_the_results_of_single_calls_on_any_number_of_threads():
    omegas = [0.1, 0.25, 1e22, 1e23, 2**53 + 1, -7, "pi", Fraction(1, 3), numpy.float64(12.5), True]
    for mode in ("certified", "double"):
        singles = [nsdquad.integrate(**LINE, omega=omega, mode=mode) for omega in omegas]
        assert all(list(nsdquad.integrate(**LINE, omega=omegas, mode=mode, jobs=jobs)) == singles for jobs in (1, 3))
    exact = [omega for omega in omegas if not isinstance(omega, (str, Fraction))]
    assert all(encloses(result, omega) for result, omega in zip(nsdquad.integrate(**LINE, omega=exact), exact))


@fact
def the_first_bad_omega_of_an_array_ends_the_work_with_its_own_error():
    error = raised(nsdquad.InputError, nsdquad.integrate, **SLOW, omega=["wobble", "wibble"] + [100] * 1000)
    assert str(error) == str(raised(nsdquad.InputError, nsdquad.integrate, **SLOW, omega="wobble"))
    assert "omega is not set" in str(raised(nsdquad.InputError, nsdquad.integrate, **LINE, omega=[None, 1]))


@fact
def ctrl_c_or_a_handler_that_raises_interrupts_one_integral_or_an_array():
    def give_up(_number, _frame):
        raise TimeoutError

    for handler, kind in ((give_up, TimeoutError), (signal.default_int_handler, KeyboardInterrupt)):
        signal.signal(signal.SIGINT, handler)
        for omega in (100, [100] * 1000):
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            raised(kind, nsdquad.integrate, **SLOW, omega=omega)


@fact
def omega_and_names_may_be_complex_alone_or_in_arrays() -> None:
    omegas = numpy.array([3 + 0.1j, 10, 1e6 + 2j])
    assert all(map(encloses, nsdquad.integrate(**LINE, omega=omegas), omegas))
    for omega in (5 - 0.5j, numpy.complex64(2 + 1j), mpmath.mpc(7, 0.25)):
        assert encloses(nsdquad.integrate(**LINE, omega=omega), complex(omega))
    assert encloses(nsdquad.integrate(f="exp(i*k*x)", domain="interval(0,1)", let={"k": 40 + 1j}), 40 + 1j)


@fact
def a_whole_integrand_needs_no_omega_and_warns_of_an_unused_one() -> None:
    whole = dict(f="exp(1e9*i*x)", domain="interval(0,1)")
    answer, said = warnings_of(**whole)
    assert encloses(answer, 10**9) and not said
    answer, said = warnings_of(**whole, omega=[1, 2])
    assert encloses(answer[1], 10**9) and len(said) == 1 and "omega is unused" in said[0]


@fact
def poles_gives_a_principal_value_beside_a_name_of_that_spelling() -> None:
    pole = dict(f="poles/x", domain="interval(-1,2)", let={"poles": 3})
    assert abs(complex(nsdquad.integrate(**pole, poles="principal")) - 3 * mpmath.log(2)) < 1e-15
    raised(nsdquad.Error, nsdquad.integrate, **pole)


@fact
def a_mesh_and_a_point_of_a_surface_are_texts() -> None:
    sphere = nsdquad.integrate(f="1/(2*pi*r)", g="r/2", domain="sphere(0,0,0,1)", centre="at(1,2)", omega=1e6)
    assert encloses(sphere, 10**6, factor=2)
    with tempfile.NamedTemporaryFile("w", suffix=".stl") as mesh:
        corners = "".join(f"vertex {corner}\n" for corner in ("0 0 0", "1 0 0", "1 3 4"))
        print(f"solid\nfacet normal 0 0 0\nouter loop\n{corners}endloop\nendfacet\nendsolid", file=mesh, flush=True)
        found = nsdquad.integrate(f="nz/x", g="x", domain=f'mesh("{mesh.name}", n)', let={"n": 1}, omega=[5, 500])
    assert encloses(found[0], 5, factor=3) and encloses(found[1], 500, factor=3)


def main():
    print(f"1..{len(FACTS)}", flush=True)
    for number, test in enumerate(FACTS, 1):
        verdict, directive = "ok", ""
        try:
            test()
        except unittest.SkipTest as reason:
            directive = f" # SKIP {reason}"
        except Exception:
            traceback.print_exc(file=sys.stderr)
            verdict = "not ok"
        print(f"{verdict} {number} - {test.__name__.replace('_', ' ')}{directive}", flush=True)


main()
