"""The sections on integrands as people type them: whole, with special functions, and complex."""
from __future__ import annotations

import dataclasses

from measure import CASES, Case, Programs
from moving import ELEMENT_POINTS, table_row
from report import Report, Target, duration

SQUARE = "--domain=box(0,1,0,1)"
TRIANGLE = "--domain=polygon(0,0,1,0,0,1)"
LIFTED = "sqrt((x-0.3)^2+(y-0.2)^2+0.01)"


@dataclasses.dataclass(frozen=True)
class Twins:
    """One integral in two spellings."""
    name: str
    first: tuple[str, ...]
    second: tuple[str, ...]


# The second is split by hand; where the integral is real, it is the one whose real part that is.
SPLITS = (
    Twins("the duct", ("-f", "y*cos(x)*exp(i*omega*r)/r", "--domain=box(0,1,0,2)"),
          ("-f", "y*cos(x)/r", "-g", "r", "--domain=box(0,1,0,2)")),
    Twins("a lifted source", ("-f", f"exp(i*omega*{LIFTED})/{LIFTED}", TRIANGLE),
          ("-f", "1/sqrt(r^2+0.01)", "-g", "sqrt(r^2+0.01)", TRIANGLE, "--centre=0.3,0.2")),
    Twins("a standing wave", ("-f", "cos(omega*r)/r", SQUARE), ("-f", "1/r", "-g", "r", SQUARE)),
    Twins("a chirp", ("-f", "exp(x)*sin(omega*x^2)", "--domain=interval(0,1)"),
          ("-f", "exp(x)", "-g", "x^2", "--domain=interval(0,1)")),
)

# The second has exp(i omega r) in place of the Bessel function.
KERNELS = (
    Twins("J0 on a line", ("-f", "exp(-x)*besselj(0,omega*x)", "--domain=interval(0,2)"),
          ("-f", "exp(-x)*exp(i*omega*x)", "--domain=interval(0,2)")),
    Twins("H0 on a segment", ("-f", "x*hankel1(0,omega*sqrt((x-c)^2+0.04))", "--domain=interval(0,1)"),
          ("-f", "x*exp(i*omega*sqrt((x-c)^2+0.04))", "--domain=interval(0,1)")),
    Twins("H0 on a triangle, from outside", ("-f", "x*hankel1(0,omega*r)", TRIANGLE, "--centre=c,-0.4"),
          ("-f", "x*exp(i*omega*r)", TRIANGLE, "--centre=c,-0.4")),
    Twins("H0 on a triangle, from inside", ("-f", "x*hankel1(0,omega*r)", TRIANGLE, "--centre=c,0.2"),
          ("-f", "x*exp(i*omega*r)", TRIANGLE, "--centre=c,0.2")),
)

HANKEL = Case("hankel", "special", ("-f", "exp(-x)*besselj(0,omega*x)", "--domain=interval(0,inf)"), "1")


class WholeIntegrands:
    def __init__(self, programs: Programs, report: Report) -> None:
        self.programs = programs
        self.report = report

    def cases(self) -> None:
        for dimension, most in (("on a line", 2), ("in the plane", 10)):
            with self.report.attempt(f"the slowest case {dimension}") as label:
                members = [case for case in CASES if case.group in ("whole", "special", "complex")
                           and case.is_on_line == (dimension == "on a line")]
                seconds, name = max((self.programs.integrate(case, budget=0.1).seconds, case.name) for case in members)
                self.report.figure(label, seconds, Target(most=most, show=duration), name)

    def splits(self) -> None:
        for twins in SPLITS:
            whole, split = (Case(twins.name, "whole", flags, "1e6") for flags in (twins.first, twins.second))
            with self.report.attempt(f"{twins.name}, certified: whole over split") as label:
                self.report.ratio(label, self.programs.integrate(whole).inner_seconds,
                                  self.programs.integrate(split).inner_seconds, Target(most=1.5))
            with self.report.attempt("  a row in double, omega 1e3 to 1e4") as label:
                self.report.ratio(label, self.programs.seconds_per_row(whole, "1e3,1e4", 10),
                                  self.programs.seconds_per_row(split, "1e3,1e4", 10), Target(most=1.5))

    def kernels(self) -> None:
        sweeps = [("omega", ("--set=c=0.3", f"--vary=omega=log(100,1e4,{ELEMENT_POINTS})")),
                  ("the point", ("--omega=300", "--set=c=0.3", "--vary=c=lin(0.1,0.7,1000)"))]
        for twins in KERNELS:
            for moving, sweep in sweeps[:2 if any("c" in flag.replace("centre", "") for flag in twins.first) else 1]:
                with self.report.attempt(f"{twins.name}, as {moving} moves") as label:
                    times = [table_row(self.programs.nsdquad, [*flags, *sweep, "--digits=10"])[0]
                             for flags in (twins.first, twins.second)]
                    self.report.ratio(label, times[0], times[1], Target(most=5))

    def hankel(self) -> None:
        with self.report.attempt("12 digits, omega 10 to 1e5: over Ogata's rule") as label:
            each, with_nodes, _ = map(float, self.programs.baseline("hankel_ogata", 10, 1e5, 20000, 12).output.split())
            ours = self.programs.seconds_per_row(HANKEL, "10,1e5", 12)
            self.report.ratio(label, ours, each, Target(most=1))
            self.report.ratio("  the same, if that makes its nodes for the row", ours, with_nodes, Target(most=1))
