"""The section on surfaces: a flat triangle in space against the same one in the plane, and the whole sphere."""
from __future__ import annotations

import json
import pathlib
import random
import tempfile
from collections.abc import Sequence
from decimal import Decimal

from measure import Case, Failure, Programs, relative_error
from moving import ELEMENT_POINTS, table_row
from report import Report, Target, duration

Point = tuple[Decimal, ...]

# The plane's point (a, b) at the height h is ORIGIN + a AXES[0] + b AXES[1] + h AXES[2]. The axes are orthonormal
# and finite decimals, so both problems are the same to the last digit.
ORIGIN = ("0.25", "-0.45", "0.7")
AXES = (("0.36", "0.48", "-0.8"), ("-0.8", "0.6", "0"), ("0.48", "0.64", "0.6"))
CORNERS = (("0", "0"), ("1", "0"), ("0", "1"))

DIRECTIONS = (("lit", "pi/5"), ("on the shadow boundary", "pi/2"), ("in the shadow", "4*pi/5"))
WAVENUMBERS = ("1", "10", "100", "1e3", "1e4", "1e5")


def in_space(a: str, b: str, h: str = "0") -> Point:
    return tuple(Decimal(ORIGIN[k]) + sum(Decimal(step) * Decimal(axis[k]) for step, axis in zip((a, b, h), AXES))
                 for k in range(3))


def listed(*points: Sequence[object]) -> str:
    return ",".join(str(coordinate) for point in points for coordinate in point)


def flat_problem(lifted: bool, point: Sequence[str]) -> tuple[str, ...]:
    distance = "sqrt(r^2+h^2)" if lifted else "r"
    names = (f"--set={name}={value}" for name, value in zip("abh" if lifted else "ab", point))
    return (*names, "-f", f"(1-x-y)/(4*pi*{distance})", "-g", distance, f"--domain=polygon({listed(*CORNERS)})",
            "--centre=a,b")


def spatial_problem(point: Sequence[str]) -> tuple[str, ...]:
    names = (f"--set={name}={value}" for name, value in zip("abc", in_space(*point)))
    corners = listed(*(in_space(*corner) for corner in CORNERS))
    return (*names, "-f", "(1-u-v)/(4*pi*r)", "-g", "r", f"--domain=triangle({corners})", "--centre=a,b,c")


def require_agreement(first: dict[str, str], second: dict[str, str], digits: int) -> None:
    error = relative_error(first["re"], first["im"], (Decimal(second["re"]), Decimal(second["im"])))
    if error > 2 * Decimal(10) ** -digits:
        raise Failure(f"two values of one integral differ by {error:.1e}")


class Surfaces:
    def __init__(self, programs: Programs, report: Report) -> None:
        self.programs = programs
        self.report = report

    def compare_rows(self, label: str, spatial: Sequence[str], flat: Sequence[str]) -> None:
        (ours, rows), (theirs, twins) = (table_row(self.programs.nsdquad, [*flags, "--digits=10"])
                                         for flags in (spatial, flat))
        for row, twin in zip(rows, twins):
            require_agreement(row, twin, 10)
        self.report.ratio(label, ours, theirs, Target(most=1.5))

    def moving_centre(self, lifted: bool) -> None:
        draw = random.Random(1)
        points = [(f"{draw.uniform(-0.5, 1.5):.6f}", f"{draw.uniform(-0.5, 1.5):.6f}",
                   f"{10 ** draw.uniform(-3, 0):.6f}")[:3 if lifted else 2] for _ in range(ELEMENT_POINTS)]
        with tempfile.TemporaryDirectory() as folder:
            flat, spatial = pathlib.Path(folder, "flat.csv"), pathlib.Path(folder, "spatial.csv")
            flat.write_text(("a,b,h\n" if lifted else "a,b\n") + "".join(f"{listed(point)}\n" for point in points))
            spatial.write_text("a,b,c\n" + "".join(f"{listed(in_space(*point))}\n" for point in points))
            for k in ("5", "500"):
                with self.report.attempt(f"  a row in double as it moves, k = {k}") as label:
                    self.compare_rows(label, [*spatial_problem(points[0]), f"--omega={k}", f"--points={spatial}"],
                                      [*flat_problem(lifted, points[0]), f"--omega={k}", f"--points={flat}"])

    def fixed_centre(self, lifted: bool) -> None:
        point = ("0.3", "0.2", "0.1" if lifted else "0")
        problems = spatial_problem(point), flat_problem(lifted, point)
        with self.report.attempt("  a row in double as k moves, 10 to 1e4") as label:
            sweep = f"--vary=omega=log(10,1e4,{5 * ELEMENT_POINTS})"
            self.compare_rows(label, [*problems[0], sweep], [*problems[1], sweep])
        for k in ("5", "500", "1e6"):
            with self.report.attempt(f"  certified to 30 digits, k = {k}") as label:
                runs = [self.programs.integrate(Case("triangle", "surface", flags, k)) for flags in problems]
                require_agreement(json.loads(runs[0].output), json.loads(runs[1].output), 30)
                self.report.ratio(label, runs[0].inner_seconds, runs[1].inner_seconds, Target(most=1.5))

    def triangle(self) -> None:
        for lifted in (False, True):
            self.report.line(f"space over plane, the centre {'above' if lifted else 'in'} the triangle's plane", "")
            self.moving_centre(lifted)
            self.fixed_centre(lifted)

    def sphere(self) -> None:
        for name, psi in DIRECTIONS:
            flags = ("-f", "1/(4*pi*r)", "-g", f"r-cos({psi})*x+sin({psi})*z", "--domain=sphere(0,0,0,1)",
                     "--centre=1,0,0")
            with self.report.attempt(f"the sphere, 20 proven digits, {name}") as label:
                cases = (Case("sphere", "surface", flags, k, 20) for k in WAVENUMBERS)
                seconds, k = max((self.programs.integrate(case, budget=0.1).seconds, case.omega) for case in cases)
                self.report.figure(label, seconds, Target(most=10, show=duration), f"the slowest k up to 1e5 is {k}")
