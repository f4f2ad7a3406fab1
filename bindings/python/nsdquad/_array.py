"""The array of results. NumPy takes any array of objects to be real, so a plain one has zeros for `imag`."""
from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy

from . import Result


def of_results(results: Sequence[Result], shape: tuple[int, ...]) -> Any:
    return numpy.array(results, dtype=object).reshape(shape).view(ResultArray)


def _with_fitting_class(value: Any) -> Any:
    """Objects may be results, so their arrays keep the class. Arrays of numbers are plain."""
    if type(value) in (list, tuple):
        return type(value)(_with_fitting_class(item) for item in value)
    if type(value) not in (numpy.ndarray, ResultArray):
        return value
    fitting = ResultArray if value.dtype == object else numpy.ndarray
    return value if type(value) is fitting else value.view(fitting)


class ResultArray(numpy.ndarray):  # type: ignore[type-arg]
    """An array of objects whose `real` and `imag` are those of its elements."""

    def _part(self, name: str, of_element: Callable[[Any], Any]) -> Any:
        plain = numpy.asarray(self)
        if self.dtype != object:
            return getattr(plain, name)
        return numpy.frompyfunc(of_element, 1, 1)(plain, out=numpy.empty_like(plain))

    @property
    def real(self) -> Any:
        return self._part("real", lambda element: getattr(element, "real", element))

    @real.setter
    def real(self, value: Any) -> None:
        numpy.asarray(self).real = value

    @property
    def imag(self) -> Any:
        return self._part("imag", lambda element: getattr(element, "imag", 0))

    @imag.setter
    def imag(self, value: Any) -> None:
        numpy.asarray(self).imag = value

    def astype(self, *arguments: Any, **settings: Any) -> Any:
        return _with_fitting_class(super().astype(*arguments, **settings))

    def __repr__(self) -> str:
        return repr(numpy.asarray(self))

    def __array_wrap__(self, array: Any, *_context: Any, **_settings: Any) -> Any:
        if array.ndim == 0:
            return array[()]
        # numpy.vectorize makes objects first, and would hand their class on to its array of numbers.
        has_results = array.dtype == object and any(isinstance(element, Result) for element in array.flat)
        return array.view(ResultArray if has_results else numpy.ndarray)

    def __array_function__(self, function: Any, types: Any, arguments: Any, settings: Any) -> Any:
        # These two ask the array's type, and not its elements, whether it is complex.
        if function is numpy.iscomplex:
            return self.imag != 0
        if function is numpy.angle and arguments and self.dtype == object:
            return numpy.angle(self.astype(complex), *arguments[1:], **settings)
        answer = super().__array_function__(function, types, arguments, settings)
        return answer if answer is settings.get("out") else _with_fitting_class(answer)
