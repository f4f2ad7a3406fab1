"""The section on pairs of triangles that touch."""
from __future__ import annotations

import dataclasses
import math

from measure import Case, Programs, run_once
from moving import table_row
from report import Report, Target, duration

# The longest side of each triangle is 1.
FIRST = "0,0,0,1,0,0,0.4,0.8,0"
MOVING = "0,0,0,1,0,0,c,0.8,0"


@dataclasses.dataclass(frozen=True)
class Pair:
    name: str
    common: int  # the number of first corners that the two share
    second: str

    def case(self, omega: str) -> Case:
        flags = ("-f", "1/r", "-g", "r", f"--domain=pair(triangle({FIRST}),triangle({self.second}))")
        return Case(self.name, "pair", flags, omega)


PAIRS = (
    Pair("one triangle", 3, FIRST),
    Pair("a common edge, in one plane", 2, "0,0,0,1,0,0,0.55,-0.75,0"),
    Pair("a common edge, folded", 2, "0,0,0,1,0,0,0.55,-0.45,0.6"),
    Pair("a common vertex, in one plane", 1, "0,0,0,-0.96,0.28,0,-0.6,-0.6,0"),
    Pair("a common vertex, folded", 1, "0,0,0,-0.8,0.36,0.48,-0.6,-0.55,0.35"),
)

# The rows of a sweep come within this fraction of the frequency.
SPREAD = 0.05
ROWS = 200


class TouchingPairs:
    def __init__(self, programs: Programs, report: Report) -> None:
        self.programs = programs
        self.report = report

    def sauter_schwab(self, pair: Pair, case: Case) -> tuple[float, str]:
        """The time of the least order that reaches 10 digits of the case's value, and that order."""
        assert case.omega is not None and case.value is not None
        program = str(self.programs.build / "bench" / "baselines" / "sauter_schwab")
        corners = f"{FIRST},{pair.second}".split(",")
        seconds, order = run_once([program, case.omega, *map(str, case.value), str(pair.common),
                                   *corners]).output.split()
        return float(seconds), order

    def against_baseline(self, pair: Pair, wavelengths: int, least: float) -> None:
        omega = 2 * math.pi * wavelengths
        with self.report.attempt(f"{pair.name}, {wavelengths} across") as label:
            case = pair.case(f"{omega:.6f}")
            case = dataclasses.replace(case, value=self.programs.certified_value(case))
            theirs, order = self.sauter_schwab(pair, case)
            sweep = f"--vary=omega=lin({omega * (1 - SPREAD):.6f},{omega * (1 + SPREAD):.6f},{ROWS})"
            row = table_row(self.programs.nsdquad, [*case.flags, "--digits=10", sweep])[0]
            self.report.ratio(label, theirs, row, Target(least=least))
            moving = [flag.replace(FIRST, MOVING) for flag in case.flags]
            fresh = table_row(self.programs.nsdquad, [*moving, *case.frequency, "--digits=10", "--set=c=0.4",
                                                      "--vary=c=lin(0.375,0.424,50)"])[0]
            self.report.ratio(f"  with new corners in each row; order {order}", theirs, fresh, Target(least=least))

    def double(self) -> None:
        for pair in PAIRS:
            self.against_baseline(pair, 1, 1)
            self.against_baseline(pair, 10, 100)

    def certified(self) -> None:
        for pair in PAIRS:
            with self.report.attempt(f"{pair.name}: 12 certified digits, at most") as label:
                seconds, omega = max((self.programs.integrate(pair.case(omega), digits=12, budget=0).seconds, omega)
                                     for omega in ("1", "10", "30", "100", "300", "1e3", "1e4", "1e6", "1e12"))
                self.report.figure(label, seconds, Target(most=10, show=duration), f"omega {omega}")
