"""Highly oscillatory integrals, of f(x) exp(i omega g(x)) over a domain, with proven digits.

>>> import nsdquad
>>> duct = nsdquad.integrate(f="y*cos(x)/r", g="r", domain="box(0,1,0,2)", omega=100)
>>> format(complex(duct), ".6e")
'-4.457996e-04-1.671371e-03j'
"""
from __future__ import annotations

import contextlib
import ctypes
import dataclasses
import math
import numbers
import operator
import os
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Union, overload

from . import _library

__all__ = ["AccuracyError", "Error", "InputError", "InputWarning", "Result", "gauss", "integrate"]

Scalar = Union[str, int, float, complex, Decimal, Fraction]

_lib = _library.load()
_INVALID, _INACCURATE = 2, 3
_MODES = ("certified", "mp", "double")

__version__: str = _lib.nsd_version().decode()


class Error(Exception):
    """The base of this module's exceptions."""


class InputError(Error, ValueError):
    """The problem or an option is faulty."""


class AccuracyError(Error, ArithmeticError):
    """The accuracy was not reached or not proved. `result` is the best that the call could return."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class InputWarning(UserWarning):
    """The problem is valid, but may not be the one that was meant: it has an unused name, say."""


@dataclasses.dataclass(frozen=True)
class Result:
    """A value and its error, which is a proven radius if `certified` and otherwise an estimate."""

    real: Decimal
    imag: Decimal
    error: Decimal
    certified: bool
    mode: str
    evaluations: int = dataclasses.field(compare=False)
    seconds: float = dataclasses.field(compare=False)
    message: str
    text: str = dataclasses.field(repr=False)

    def __str__(self) -> str:
        return self.text

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def conjugate(self) -> Result:
        """The complex conjugate, with all of the digits and the same error."""
        if not self.imag.is_finite() or self.imag.is_zero():
            return self
        shows_positive = " + " in self.text and not self.text.endswith(" + 0 i")
        text = self.text.replace(" + ", " - ") if shows_positive else self.text.replace(" - ", " + ")
        return dataclasses.replace(self, imag=self.imag.copy_negate(), text=text)

    def to_mpmath(self) -> Any:
        """An mpmath.mpc with all of the digits, whatever mpmath's working precision."""
        import mpmath

        digits = max(len(part.as_tuple().digits) for part in (self.real, self.imag))
        with mpmath.workdps(digits + 20):
            return mpmath.mpc(*(str(part).lower() for part in (self.real, self.imag)))

    @property
    def _mpc_(self) -> Any:
        """Lets mpmath take a result wherever it takes a number."""
        return self.to_mpmath()._mpc_


def _is_array(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _text(value: Any) -> str:
    """An expression for exactly this value; for several, a list."""
    if isinstance(value, (str, Decimal)):
        return str(value)
    if isinstance(value, numbers.Rational):
        numerator, denominator = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"
    if isinstance(value, float):
        return str(Decimal(value)) if abs(value) < float("inf") else str(value)
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        return f"{'-' * sign}{Decimal(int(mantissa))}*2^({exponent})" if mantissa else str(value)
    if hasattr(value, "as_integer_ratio"):
        return _text(Fraction(*value.as_integer_ratio()))
    if isinstance(value, numbers.Complex):
        return f"({_text(value.real)})+({_text(value.imag)})*i"
    if _is_array(value):
        return ",".join(_text(item) for item in value)
    raise TypeError(f"expected a number or an expression, not {type(value).__name__}")


def _encode(value: Any) -> bytes:
    text = _text(value)
    if "\0" in text:
        raise InputError("the text holds a null character")
    return text.encode()


def _decode(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


@contextlib.contextmanager
def _owned(kind: str) -> Iterator[int]:
    handle = getattr(_lib, f"nsd_{kind}_new")()
    if not handle:
        raise MemoryError
    try:
        yield handle
    finally:
        getattr(_lib, f"nsd_{kind}_free")(handle)


def _check(status: int, kind: str, handle: int) -> None:
    if status == _INVALID:
        raise InputError(_decode(getattr(_lib, f"nsd_{kind}_message")(handle)))


def _watch(raised: list[BaseException], must_stop: Callable[[], bool]) -> Generator[bool, Any, None]:
    """A cancel callback. A signal's handler raises as soon as Python code runs: in a function that is
    before any `try`, but a generator resumes within one."""
    try:
        while not must_stop():
            yield False
    except GeneratorExit:
        return
    except BaseException as error:
        raised.append(error)
    while True:
        yield True


@contextlib.contextmanager
def _interruptible(options: int, must_stop: Callable[[], bool] | None = None) -> Iterator[None]:
    """Turns Ctrl-C into a cancellation and raises it afterwards, since no exception can pass through the library."""
    gets_signals = threading.current_thread() is threading.main_thread()
    raised: list[BaseException] = []
    watch = _watch(raised, must_stop or (lambda: False))
    next(watch)
    callback = _library.CancelCallback(watch.send)
    if gets_signals or must_stop:
        _lib.nsd_options_set_cancel(options, callback, None)
    try:
        yield
    finally:
        if not gets_signals:
            _lib.nsd_thread_cleanup()
    if raised:
        raise raised.pop()


def _set_options(options: int, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif isinstance(value, float):
            value = str(int(value) if value.is_integer() else value)
        if value is not None:
            status = _lib.nsd_options_set(options, _encode(name.replace("_", "-")), _encode(value))
            _check(status, "options", options)


def _set_key(problem: int, key: str, value: Any) -> None:
    if value is not None:
        _check(_lib.nsd_problem_set(problem, key.encode(), _encode(value)), "problem", problem)


def _warn_of_slips(problem: int, omegas: list[Any]) -> None:
    """Warns at the line that called this function's caller. Bad input gets its error alone."""
    if omegas:
        _set_key(problem, "omega", omegas[0])
    expressions = ",".join(omega for omega in omegas if isinstance(omega, str))
    found = _lib.nsd_problem_warnings(problem, _encode(expressions))
    if not found:
        raise MemoryError
    texts: list[str] = []
    while text := _lib.nsd_warnings_text(found, len(texts)):
        texts.append(_decode(text))
    _lib.nsd_warnings_free(found)
    if texts and _lib.nsd_problem_check(problem) != _INVALID:
        for text in texts:
            warnings.warn(text, InputWarning, stacklevel=3)


def _read_result(result: int) -> Result:
    has_value = _lib.nsd_result_has_value(result)
    return Result(
        real=Decimal(_decode(_lib.nsd_result_real_text(result)) if has_value else "nan"),
        imag=Decimal(_decode(_lib.nsd_result_imag_text(result)) if has_value else "nan"),
        error=Decimal(_decode(_lib.nsd_result_error_text(result)) if has_value else "inf"),
        certified=bool(_lib.nsd_result_is_certified(result)),
        mode=_MODES[_lib.nsd_result_mode(result)],
        evaluations=_lib.nsd_result_evaluations(result),
        seconds=_lib.nsd_result_seconds(result),
        message=_decode(_lib.nsd_result_message(result)),
        text=_decode(_lib.nsd_result_text(result)) if has_value else "nan",
    )


def _is_short(value: Any) -> bool:
    """True if the value is exactly the shortest decimal of a double, which is how the library takes doubles."""
    if isinstance(value, int):
        return abs(value) <= 2**53
    return isinstance(value, float) and math.isfinite(value) and Decimal(float.__repr__(value)) == Decimal(value)


def _column_of_omega(problem: int, omegas: list[Any]) -> tuple[Any, Any]:
    """The values and the texts for nsd_batch_vary. None leaves omega as it was."""
    values, texts = (ctypes.c_double * len(omegas))(), (ctypes.c_char_p * len(omegas))()
    value, text = 0.0, _lib.nsd_problem_get(problem, b"omega")
    for row, omega in enumerate(omegas):
        if omega is not None:
            value, text = (omega, None) if _is_short(omega) else (0.0, _encode(omega))
        elif row == 0 and text is None:
            _check(_lib.nsd_problem_check(problem), "problem", problem)
        values[row], texts[row] = value, text
    return values, texts


def _sweep(problem: int, options: int, omegas: list[Any]) -> tuple[list[Result], str | None]:
    """The results, and the message of the first that falls short. The first invalid row ends the work."""
    statuses: list[int] = []

    def meets_invalid_row() -> bool:
        for row in range(len(statuses), _lib.nsd_batch_finished(batch)):
            statuses.append(_lib.nsd_result_status(_lib.nsd_batch_result(batch, row)))
            if statuses[-1] == _INVALID:
                return True
        return False

    with _owned("batch") as batch:
        if any(omega is not None for omega in omegas):
            column = _column_of_omega(problem, omegas)
            _check(_lib.nsd_batch_vary(batch, b"omega", *column), "batch", batch)
        with _interruptible(options, meets_invalid_row):
            _lib.nsd_batch_run(batch, problem, len(omegas), options)
        if _INVALID in statuses or meets_invalid_row():
            _check(_INVALID, "result", _lib.nsd_batch_result(batch, statuses.index(_INVALID)))
        if len(statuses) < len(omegas):
            raise MemoryError
        results = [_read_result(_lib.nsd_batch_result(batch, row)) for row in range(len(omegas))]
    return results, results[statuses.index(_INACCURATE)].message if _INACCURATE in statuses else None


@overload
def integrate(f: Scalar | None = ..., g: Scalar | None = ..., domain: str | None = ...,
              omega: Scalar | None = ..., **settings: Any) -> Result:
    ...


@overload
def integrate(f: Scalar | None = ..., g: Scalar | None = ..., domain: str | None = ...,
              omega: Iterable[Any] = ..., **settings: Any) -> Any:
    ...


def integrate(f: Scalar | None = None, g: Scalar | None = None, domain: str | None = None,
              omega: Scalar | Iterable[Any] | None = None, **settings: Any) -> Any:
    """Integrates f exp(i omega g) over the domain. Without g, f is the whole integrand.

    Strings are expressions, as in a problem file. A float means its exact binary value, so write
    "0.1" for one tenth. Omega and the names may be complex. An array of omega gives a NumPy array of
    results, of the same shape.

    The domain may be a curve, a surface, a mesh or a pair of elements. A centre on a curve or a surface
    is best given as text, such as "at(1, 2)", since floats seldom lie exactly on it.

    The settings are `centre` (or `center`), `poles` ("refuse" or "principal"), `let` (a mapping of
    names to values), `file` (a problem file, which the other arguments override), and the command's
    flags with _ for -: `digits`, `mode`, `abs_tol`, `bound`, `jobs`, `timeout` and so on.

    Raises InputError, or AccuracyError with the best result. Gives an InputWarning for a likely
    slip, such as a name that nothing uses.
    """
    omegas: Any = None
    if _is_array(omega):
        import numpy

        from . import _array

        omegas = numpy.array(list(omega) if isinstance(omega, Iterator) else omega, dtype=object)
    with _owned("problem") as problem, _owned("options") as options:
        file = settings.pop("file", None)
        if file is not None:
            _check(_lib.nsd_problem_read(problem, os.fsencode(file)), "problem", problem)
        for name, value in (settings.pop("let", None) or {}).items():
            _check(_lib.nsd_problem_let(problem, _encode(name), _encode(value)), "problem", problem)
        for key, value in (("f", f), ("g", g), ("domain", domain)):
            _set_key(problem, key, value)
        for key in ("centre", "center", "poles"):
            _set_key(problem, key, settings.pop(key, None))
        _set_options(options, settings)
        each_omega = [omega] if omegas is None else list(omegas.flat)
        _warn_of_slips(problem, each_omega)
        results, shortfall = _sweep(problem, options, each_omega)
    answer = results[0] if omegas is None else _array.of_results(results, omegas.shape)
    if shortfall is not None:
        raise AccuracyError(shortfall, answer)
    return answer


def gauss(alpha: Scalar, points: int, beta: Scalar = 0, **settings: Any) -> tuple[list[Result], list[Result]]:
    """The nodes and the weights of the Gauss rule for x^beta exp(-x^alpha) on [0, inf).

    The settings are `digits`, `mode`, `bound` and `timeout`.
    """
    if ctypes.c_long(operator.index(points)).value != points:
        raise InputError("the number of points is out of range")
    with _owned("points") as rule, _owned("options") as options, _owned("result") as entry:
        _set_options(options, settings)
        with _interruptible(options):
            status = _lib.nsd_gauss(rule, _encode(alpha), _encode(beta), points, options)
        _check(status, "points", rule)
        columns: tuple[list[Result], list[Result]] = ([], [])
        for row in range(_lib.nsd_points_rows(rule)):
            for index, column in enumerate(columns):
                _check(_lib.nsd_points_get(entry, rule, row, index), "result", entry)
                column.append(_read_result(entry))
        if status == _INACCURATE:
            raise AccuracyError(_decode(_lib.nsd_points_message(rule)), columns)
    return columns
