"""The sections in which the geometry moves: the element, sweeps of constants, and general phases."""
from __future__ import annotations

import csv
import dataclasses
import json
import pathlib
import random
import statistics
import tempfile
from collections.abc import Sequence
from decimal import Decimal

from measure import Case, Failure, Programs, median_run, relative_error, run_once
from release import build_release
from report import Report, Target, duration

Row = dict[str, str]

ELEMENT_POINTS = 4000
ELEMENT = ("--set=a=0.3", "--set=b=0.2", "--set=h=0.1", "--set=R=sqrt(r^2+h^2)", "-f", "(1-x-y)/(4*pi*R)", "-g", "R",
           "--domain=polygon(0,0,1,0,0,1)", "--centre=a,b")

# The release is timed on a coarser grid of the same range.
ROWS = 5000
RELEASE_ROWS = 150


@dataclasses.dataclass(frozen=True)
class Sweep:
    """A problem with a constant c, which runs over `span`."""
    name: str
    f: str
    g: str
    domain: str
    omega: str
    span: str
    centre: str | None = None

    def flags(self, rows: int) -> list[str]:
        centre = [f"--centre={self.centre}"] if self.centre else []
        return ["-f", self.f, "-g", self.g, f"--domain={self.domain}", f"--omega={self.omega}", *centre, "--set=c=0.5",
                f"--vary=c=lin({self.span},{rows})"]


SWEEPS = (
    Sweep("an end of a line", "sqrt(x)*cos(x)", "x^2", "interval(0,c)", "500", "0.1,3"),
    Sweep("a side of a box", "y*cos(x)/r", "r", "box(-1,c,-0.5,0.7)", "1000", "0.1,3"),
    Sweep("the centre, across a triangle", "(1-x-y)/r", "r", "polygon(0,0,1,0,0,1)", "200", "-0.7,1.6", "c,0.23"),
    Sweep("the centre of a ball", "1/r", "r", "ball(0,0,0,1)", "100", "0.05,0.9", "c,0,0"),
    Sweep("the amplitude on a disc", "exp(-c*r^2)*cos(x)", "r", "disc(0.2,0.1,1)", "300", "0.1,9"),
    Sweep("the amplitude of a linear phase", "1/(1+c*x^2)", "x", "interval(0,1)", "1000", "0.1,90"),
    Sweep("the amplitude, with a logarithm", "log(x)/(c+x)", "x", "interval(0,1)", "500", "0.5,2.1"),
    Sweep("the amplitude on a half-line", "1/(c+x^2)", "x", "interval(0,inf)", "50", "0.5,2.1"),
    Sweep("a quartic phase", "1", "x^4+c*x^2+0.3*x", "interval(-1,1)", "2000", "-1.9,1.3"),
    Sweep("two stationary points that merge", "1/(2+x)", "x^3/3-c*x", "interval(-1,1)", "1e4", "-0.21,0.33"),
    Sweep("an oblique phase on a disc", "1/r", "r+c*x", "disc(0,0,1)", "400", "0.05,0.9", "0.2,0.1"),
)

PISTON = ("--set=s=0", "--set=z=1", "--set=d=sqrt(r^2+z^2)", "-f", "-i*omega/(2*pi*d)", "-g", "d",
          "--domain=disc(0,0,1)", "--centre=s,0", "--omega=20", "--digits=3", "--abs-tol=1e-3")

PHASES = (
    Case("a quartic on a disc", "plane", ("-g", "x^4+y^4-x*y+0.3*x", "--domain=disc(0,0,1)"), "1e5"),
    Case("a saddle on a triangle", "plane", ("-g", "x^2+3*x*y+y^2/2+x^3", "--domain=polygon(-1,-0.7,1,-0.5,0.1,1)"),
         "1e6"),
    Case("a lifted, oblique phase", "plane", ("-g", "sqrt(r^2+0.01)+0.9*y", "--domain=box(-1,1,-1,1)"), "1e6"),
    Case("a focused piston", "plane", ("-g", "sqrt((x-0.2)^2+y^2+4)-sqrt(x^2+y^2+9)", "--domain=disc(0,0,1)"), "1e6"),
)

# The release takes minutes over the last of those, so it is stopped, and its ratio is at least what is shown.
RELEASE_SECONDS = 60


def table_row(program: str, flags: Sequence[str], repeats: int = 3) -> tuple[float, list[Row]]:
    """The time of a row in double on one thread, with the start of the process included; and the rows."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [pathlib.Path(folder, f"{k}.csv") for k in range(repeats)]
        seconds = [run_once([program, "table", *flags, "--mode=double", "--jobs=1", "-o", str(path)]).seconds
                   for path in paths]
        rows = list(csv.DictReader(line for line in paths[0].read_text().splitlines() if not line.startswith("#")))
    return statistics.median(seconds) / len(rows), rows


class MovingGeometry:
    def __init__(self, programs: Programs, report: Report) -> None:
        self.programs = programs
        self.report = report

    def release(self) -> str | None:
        program = None
        with self.report.attempt("release 1.0.0"):
            program = build_release(self.programs.build)
            if program is None:
                self.report.line("ratios to release 1.0.0", "skipped", detail="the git history is not there")
        return program

    def check_rows(self, flags: Sequence[str], rows: Sequence[Row]) -> None:
        """Holds five of them against certified values."""
        problem = [flag for flag in flags if not flag.startswith(("--vary", "--points", "--digits", "--abs-tol"))]
        for row in rows[len(rows) // 11::len(rows) // 5]:
            names = [f"--set={name}={row[name]}" for name in list(row)[:list(row).index("re")]]
            exact = json.loads(run_once([self.programs.nsdquad, "integrate", *problem, *names, "--digits=16",
                                         "--json"]).output)
            value = Decimal(exact["re"]), Decimal(exact["im"])
            size = (value[0] ** 2 + value[1] ** 2).sqrt()
            if relative_error(row["re"], row["im"], value) * size > Decimal(row["estimate"]) + size / 10**16:
                raise Failure(f"the row {' '.join(names)} is out by more than its estimate")

    def element(self) -> None:
        draw = random.Random(1)
        lines = [f"{draw.uniform(-0.5, 1.5):.6f},{draw.uniform(-0.5, 1.5):.6f},{10 ** draw.uniform(-3, 0):.6g}\n"
                 for _ in range(ELEMENT_POINTS)]
        with tempfile.TemporaryDirectory() as folder:
            points = pathlib.Path(folder, "points.csv")
            for k, most, by_hand in (("5", 3, lines), ("50", 1, lines), ("500", 0.1, lines[:400])):
                with self.report.attempt(f"k = {k}: over the hand-written rule") as label:
                    points.write_text("a,b,h\n" + "".join(by_hand))
                    command = [str(self.programs.build / "bench" / "baselines" / "element_double"), "polar", k, "1"]
                    theirs = statistics.median(float(run_once(command, reads=points).output.split()[-2])
                                               for _ in range(1 if k == "500" else 3))
                    points.write_text("a,b,h\n" + "".join(lines))
                    flags = [*ELEMENT, f"--omega={k}", "--digits=10", f"--points={points}"]
                    ours, rows = table_row(self.programs.nsdquad, flags)
                    self.check_rows(flags, rows)
                    self.report.ratio(label, ours, theirs, Target(most=most))

    def sweep(self, name: str, flags: Sequence[str], release: str | None, coarse: Sequence[str]) -> None:
        with self.report.attempt(name) as label:
            ours, rows = table_row(self.programs.nsdquad, flags)
            self.check_rows(flags, rows)
            if release is None:
                self.report.line(label, duration(ours))
                return
            theirs, few = table_row(release, coarse, 1)
            idle = [release, "--version"]
            start = median_run(lambda: run_once(idle), 0.1).seconds
            self.report.ratio(label, theirs - start / len(few), ours, Target(least=30))

    def sweeps(self) -> None:
        release = self.release()
        for sweep in SWEEPS:
            self.sweep(sweep.name, sweep.flags(ROWS), release, sweep.flags(RELEASE_ROWS))
        fine, coarse = ([*PISTON, f"--vary=z=lin(0,4,{z})", f"--vary=s=lin(-1.5,1.5,{s})"]
                        for z, s in ((201, 91), (21, 10)))
        self.sweep("the piston's field, 201 x 91 points to 3 digits", fine, release, coarse)

    def against_release(self, case: Case, release: str) -> None:
        ours = self.programs.integrate(case, digits=15)
        command = [release, *self.programs.command("integrate", case, "certified", 15, 1)[1:], f"--omega={case.omega}",
                   f"--timeout={RELEASE_SECONDS}", "--json"]
        theirs = run_once(command, (0, 3))
        answers = [json.loads(run.output) for run in (ours, theirs)]
        if answers[1]["certified"] and theirs.seconds < RELEASE_SECONDS:
            error = relative_error(answers[0]["re"], answers[0]["im"],
                                   (Decimal(answers[1]["re"]), Decimal(answers[1]["im"])))
            if error > Decimal("2e-15"):
                raise Failure(f"it differs from the release by {error:.1e}")
        self.report.ratio(f"{case.name}, omega {case.omega}: times faster", theirs.seconds, ours.seconds,
                          Target(least=10))

    def phases(self) -> None:
        release = self.release()
        for case in PHASES:
            with self.report.attempt(case.name):
                if release is not None:
                    self.against_release(case, release)
                low, high = (dataclasses.replace(case, omega=omega) for omega in ("1e4", "1e12"))
                self.report.ratio(f"{case.name}: omega 1e12 over 1e4", self.programs.integrate(high, digits=15).seconds,
                                  self.programs.integrate(low, digits=15).seconds, Target(most=2))
                digits = min(self.programs.correct_double_digits(each, (0,)) for each in (low, case, high))
                self.report.figure(f"{case.name}: correct digits in double", digits, Target(least=12))
