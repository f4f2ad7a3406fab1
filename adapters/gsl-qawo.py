#!/usr/bin/env python3
"""Answers `nsdquad verify --suite` with the QAWO routine of the GNU Scientific Library.

    nsdquad verify --suite --run adapters/gsl-qawo.py

QAWO integrates f(x) cos(omega x) and f(x) sin(omega x) over a finite interval, so every other
problem is skipped. To grade another code, copy this file and replace `solve`.
"""

import ast
import cmath
import ctypes
import ctypes.util
import functools
import json
import math
import operator
import sys
from collections.abc import Callable
from ctypes import c_double, c_int, c_size_t, c_void_p
from typing import Any

INTERVALS = 1000
LEVELS = 60
COSINE, SINE = 0, 1

OPERATORS: dict[type, Callable[..., complex]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: functools.partial(operator.sub, 0),  # a negative zero would cross to the other side of a cut
    ast.UAdd: operator.pos,
}
FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    name: getattr(cmath, name)
    for name in ("sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan")
} | {"abs": abs}

Integrand = ctypes.CFUNCTYPE(c_double, c_double, c_void_p)


class GslFunction(ctypes.Structure):
    _fields_ = (("function", Integrand), ("params", c_void_p))


def parse(expression: str) -> ast.expr:
    return ast.parse(expression.strip().lower().replace("^", "**"), mode="eval").body


def evaluate(node: ast.expr, names: dict[str, complex]) -> complex:
    """Walks the tree, so that the problem's text is never run as code."""
    if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
        return float(node.value)
    if isinstance(node, ast.Name):
        return names[node.id]
    if isinstance(node, ast.UnaryOp):
        return OPERATORS[type(node.op)](evaluate(node.operand, names))
    if isinstance(node, ast.BinOp):
        return OPERATORS[type(node.op)](evaluate(node.left, names), evaluate(node.right, names))
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        return FUNCTIONS[node.func.id](evaluate(node.args[0], names))
    raise ValueError(f"unexpected {ast.dump(node)}")


def load_gsl() -> ctypes.CDLL:
    path = ctypes.util.find_library("gsl")
    if not path:
        print("gsl-qawo: the GNU Scientific Library is not installed", file=sys.stderr)
        sys.exit(127)
    ctypes.CDLL(ctypes.util.find_library("gslcblas"), ctypes.RTLD_GLOBAL)
    gsl = ctypes.CDLL(path)
    gsl.gsl_set_error_handler_off()
    gsl.gsl_integration_workspace_alloc.restype = c_void_p
    gsl.gsl_integration_qawo_table_alloc.restype = c_void_p
    return gsl


def qawo(
    gsl: ctypes.CDLL, f: Callable[[float], float], span: tuple[float, float], omega: float, weight: int, digits: int
) -> float:
    """GSL's best value, whatever it says of its accuracy."""
    start, end = span
    workspace = c_void_p(gsl.gsl_integration_workspace_alloc(c_size_t(INTERVALS)))
    table = c_void_p(
        gsl.gsl_integration_qawo_table_alloc(c_double(omega), c_double(end - start), c_int(weight), c_size_t(LEVELS))
    )
    function = GslFunction(Integrand(lambda x, _: f(x)), None)
    value, error = c_double(math.nan), c_double()
    gsl.gsl_integration_qawo(
        ctypes.byref(function),
        c_double(start),
        c_double(0),
        c_double(max(10.0 ** -(digits + 1), 1e-13)),
        c_size_t(INTERVALS),
        workspace,
        table,
        ctypes.byref(value),
        ctypes.byref(error),
    )
    gsl.gsl_integration_qawo_table_free(table)
    gsl.gsl_integration_workspace_free(workspace)
    return value.value


def solve(gsl: ctypes.CDLL, problem: dict[str, Any]) -> complex | None:
    if not problem["domain"].lower().startswith("interval") or problem["g"].lower() not in ("x", "x1"):
        return None
    names: dict[str, complex] = {"pi": math.pi, "i": 1j, "inf": math.inf}
    names["omega"] = omega = evaluate(parse(problem["omega"]), names).real
    centre = evaluate(parse(problem["centre"]), names).real
    domain, amplitude = parse(problem["domain"]), parse(problem["f"])
    assert isinstance(domain, ast.Call)
    start, end = (evaluate(bound, names).real for bound in domain.args)
    if math.isinf(start) or math.isinf(end):
        return None

    def f(x: float) -> complex:
        try:
            return evaluate(amplitude, names | {"x": x, "x1": x, "r": abs(x - centre)})
        except (ArithmeticError, ValueError):
            return 0  # QUADPACK's convention for a singular point

    def transform(part: Callable[[float], float]) -> complex:
        cosine, sine = (qawo(gsl, part, (start, end), omega, weight, problem["digits"]) for weight in (COSINE, SINE))
        return complex(cosine, sine)

    return transform(lambda x: f(x).real) + 1j * transform(lambda x: f(x).imag)


def main() -> None:
    gsl = load_gsl()
    for line in sys.stdin:
        value = solve(gsl, json.loads(line))
        print("skip" if value is None else f"{value.real!r} {value.imag!r}", flush=True)


if __name__ == "__main__":
    main()
