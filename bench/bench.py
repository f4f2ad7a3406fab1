"""The benchmark: nsdquad beside its baselines, in one run, each figure beside its target.

Times are medians, of whole processes on one thread, unless a line says otherwise. A time counts
only if the run ends with status 0 and agrees with the reference value, where there is one. The
exit status is 1 if a run failed; a missed target is only reported.
"""
from __future__ import annotations

import argparse
import math
import os
import pathlib
import platform
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from measure import CASES, Case, Failure, Programs, Run, find_case, median_run, run_once
from meshes import Meshes
from moving import MovingGeometry
from pairs import TouchingPairs
from report import Report, Target, duration, number
from surfaces import Surfaces
from whole import WholeIntegrands

MODES = ("certified", "mp", "double")
DECADES = tuple(f"1e{power}" for power in range(13))


def megabytes(value: float) -> str:
    return f"{number(value)} MB"


class Benchmark:
    def __init__(self, build: pathlib.Path, quick: bool) -> None:
        self.programs = Programs(build)
        self.report = Report()
        self.moving = MovingGeometry(self.programs, self.report)
        self.typed = WholeIntegrands(self.programs, self.report)
        self.quick = quick

    def against_arb(self, family: str, baseline: str, omega: str, least: float, inner_least: float) -> None:
        with self.report.attempt(f"{family}, omega {omega}: times faster than Arb") as label:
            ours = self.programs.integrate(find_case(family, omega))
            theirs = self.programs.baseline(baseline, omega, 30)
            self.report.ratio(label, theirs.seconds, ours.seconds, Target(least=least))
            inner = float(theirs.output.split()[0])
            self.report.ratio("  the same less start-up", inner, ours.inner_seconds, Target(least=inner_least))

    def certified(self) -> None:
        """Certified, 30 digits, against Arb's integrator"""
        targets = (("1", 1, 3), ("10", 1, 1), ("100", 2, 15), ("300", 20, 20), ("1000", 1000, 5000))
        for omega, least, inner_least in targets:
            if self.quick and omega == "1000":
                self.report.line("duct, omega 1000: times faster than Arb", "skipped")
            else:
                self.against_arb("duct", "duct_arb", omega, least, inner_least)
        with self.report.attempt("duct: time at omega 1e12 over time at 1000") as label:
            high, low = (self.programs.integrate(find_case("duct", omega)) for omega in ("1e12", "1000"))
            self.report.ratio(label, high.seconds, low.seconds, Target(most=1))
            self.report.figure("duct: peak memory", max(high.megabytes, low.megabytes),
                               Target(most=100, show=megabytes))
            start = median_run(lambda: run_once([self.programs.nsdquad, "--version"]))
            self.report.line("start of the process, included above", duration(start.seconds))
        self.against_arb("two-saddles", "saddles_arb", "1e4", 2, 2)
        self.against_arb("two-saddles", "saddles_arb", "1e6", 100, 100)

    def duct_double(self, method: str, omega: str) -> float:
        return self.programs.seconds_each("duct_double", lambda repeats: (method, omega, repeats))

    def double(self) -> None:
        """Double, per row of a table, against hard-wired descent, cubature and QAWO"""
        report, per_row = self.report, self.programs.seconds_per_row
        duct, saddles, linear = (find_case(family, "1") for family in ("duct", "two-saddles", "linear"))
        wired = self.duct_double("wired", "3000")
        with report.attempt("duct, 10 digits, omega 1e3 to 1e4: over wired") as label:
            report.ratio(label, per_row(duct, "1e3,1e4", 10), wired, Target(most=2))
        with report.attempt("two-saddles, 8 digits, omega 1e3 to 1e5: over wired") as label:
            report.ratio(label, per_row(saddles, "1e3,1e5", 8), wired, Target(most=2))
        with report.attempt("duct, 12 digits, omega 1: over cubature") as label:
            report.ratio(label, per_row(duct, "1,1.01", 12), self.duct_double("cubature", "1"), Target(most=0.5))
        with report.attempt("duct, 12 digits, omega 1000: times faster than cubature") as label:
            cubature = self.duct_double("cubature", "1000")
            report.ratio(label, cubature, per_row(duct, "1000,1001", 12), Target(least=1000))
            first = self.programs.integrate(find_case("duct", "1000"), "double").inner_seconds
            report.line("  the same for the first integral of a process", number(cubature / first),
                        detail=f"{duration(cubature)} / {duration(first)}")
        with report.attempt("linear, 12 digits, omega 10 to 1e5: over QAWO") as label:
            each, error = map(float, self.programs.baseline("linear_qawo", 10, 1e5, 100000, 12).output.split())
            if error > 1e-12:
                raise Failure(f"QAWO is wrong by {error:.1e}")
            report.ratio(label, per_row(linear, "10,1e5", 12), each, Target(most=1))

    def element(self) -> None:
        """Double, 10 digits: a boundary element at 4,000 scattered points, per row"""
        self.moving.element()

    def sweeps(self) -> None:
        """Double, per row of a sweep of a constant: times faster than release 1.0.0"""
        self.moving.sweeps()

    def phases(self) -> None:
        """General phases in the plane, certified to 15 digits, against release 1.0.0; and in double"""
        self.moving.phases()

    def whole(self) -> None:
        """Whole, special and complex integrands: the cases at 30 certified digits, and against those split by hand"""
        self.typed.cases()
        self.typed.splits()

    def bessel(self) -> None:
        """Double, per row: Bessel functions over exp(i omega r) in their place, and a Hankel transform"""
        self.typed.kernels()
        self.typed.hankel()

    def surfaces(self) -> None:
        """A flat triangle in space against the same one in the plane, and the paper's sphere"""
        section = Surfaces(self.programs, self.report)
        section.triangle()
        section.sphere()

    def meshes(self) -> None:
        """Green's identity to 10 digits on 1,000 and 10,000 triangles: time, threads and memory"""
        Meshes(self.programs, self.report).balls()

    def accuracy(self) -> None:
        """Correct digits in double: the fewest at omega 1, 10, ..., 1e9"""
        for family in ("duct", "triangle-inside", "triangle-on-edge", "triangle-near-edge", "triangle-outside",
                       "ell"):
            with self.report.attempt(family):
                digits, omega = min((self.programs.correct_double_digits(find_case(family, omega)), omega)
                                    for omega in DECADES[:10])
                self.report.figure(family, digits, Target(least=12), f"at omega {omega}")

    def family_times(self, members: list[Case]) -> None:
        family = members[0].family
        times: dict[float, Run] = {}
        for omega in [str(case.omega) for case in members] + [*DECADES[:7], "1e12"]:
            if float(omega) not in times:
                try:
                    times[float(omega)] = self.programs.integrate(find_case(family, omega), budget=0.1)
                except Failure as failure:
                    if "parts cancel" not in str(failure) or any(omega == case.omega for case in members):
                        raise Failure(f"at omega {omega}, {failure}") from None
                    break
        slowest = max(members, key=lambda case: times[float(str(case.omega))].seconds)
        self.report.figure(f"{family}: slowest case", times[float(str(slowest.omega))].seconds,
                           Target(most=5, show=duration), f"at omega {slowest.omega}")
        if 1e12 not in times:
            self.report.line("  at high omega it is exponentially small, and needs --abs-tol", "refused")
            return
        worst = max(run.inner_seconds for omega, run in times.items() if omega <= 1e6)
        self.report.ratio("  omega 1e12 over its worst up to 1e6, less start-up", times[1e12].inner_seconds,
                          worst, Target(most=3))

    def cases(self) -> None:
        """Certified, 30 digits: the reference cases on a line and in the plane"""
        families: dict[str, list[Case]] = {}
        for case in CASES:
            if case.group in ("core", "line", "plane") and case.digits == 30:
                families.setdefault(case.family, []).append(case)
        for family, members in families.items():
            with self.report.attempt(family):
                self.family_times(members)

    def polygon(self) -> None:
        """Certified, 30 digits, omega 1e6: exp(i omega r) / r over regular polygons"""
        def seconds(vertices: int) -> float:
            angles = (2 * math.pi * k / vertices for k in range(vertices))
            corners = ",".join(f"{math.cos(angle):.9f},{math.sin(angle):.9f}" for angle in angles)
            flags = ("-f", "1/r", "-g", "r", f"--domain=polygon({corners})", "--centre=0.3,0.2")
            return self.programs.integrate(Case("polygon", "plane", flags, "1e6")).seconds
        with self.report.attempt("1,000 vertices over 100, which should be about 10") as label:
            self.report.ratio(label, seconds(1000), seconds(100), Target(most=12))

    def space(self) -> None:
        """Three dimensions, certified to 12 digits, and a degenerate saddle in double"""
        report, runs = self.report, []
        for family in ("cuboid", "ball(0.5)"):
            for case in (case for case in CASES if case.family == family):
                with report.attempt(f"{family}, omega {case.omega}") as label:
                    runs.append(self.programs.integrate(case))
                    report.figure(label, runs[-1].seconds, Target(most=10, show=duration))
            with report.attempt(f"{family}: time at omega 1e9 over time at 1e3") as label:
                runs += [self.programs.integrate(find_case(family, omega)) for omega in ("1e9", "1e3")]
                report.ratio(label, runs[-2].seconds, runs[-1].seconds, Target(most=1))
        for omega, most in (("100", 0.02), ("1e6", 0.2)):
            with report.attempt(f"degenerate-saddle, omega {omega}") as label:
                runs.append(self.programs.integrate(find_case("degenerate-saddle", omega), "double"))
                report.figure(label, runs[-1].seconds, Target(most=most, show=duration),
                              f"{duration(runs[-1].inner_seconds)} less start-up")
        if runs:
            report.figure("peak memory", max(run.megabytes for run in runs), Target(most=500, show=megabytes))

    def threads(self) -> None:
        """The gain from a second thread"""
        duct = find_case("duct", "100")
        with self.report.attempt("a table of the duct in double") as label:
            rows = self.programs.rows_for(duct, "1e3,1e4", 10, 3)
            one, two = (sorted(self.programs.table(duct, "1e3,1e4", rows, 10, jobs).seconds for _ in range(3))[1]
                        for jobs in (1, 2))
            self.report.ratio(label, one, two, Target(least=1.8))
            with ThreadPoolExecutor(2) as pool:
                def both() -> float:
                    return max(pool.map(lambda _: self.programs.table(duct, "1e3,1e4", rows, 10).seconds, range(2)))
                apart = sorted(both() for _ in range(3))[1]
            self.report.line("  the machine's own limit: two separate processes", number(2 * one / apart),
                             detail=f"2 x {duration(one)} / {duration(apart)}")
        with self.report.attempt("the certified duct, omega 100, 300 digits") as label:
            one, two = (self.programs.integrate(duct, digits=300, jobs=jobs, budget=5).seconds for jobs in (1, 2))
            self.report.ratio(label, one, two, Target(least=1.6))

    def memory(self) -> None:
        """A table of a million rows in double, on all cores"""
        with self.report.attempt("peak memory") as label:
            run = self.programs.table(find_case("duct", "1"), "1e3,1e4", 10**6, 10, os.cpu_count() or 1)
            self.report.figure(label, run.megabytes, Target(most=50, show=megabytes), duration(run.seconds))

    def digits(self) -> None:
        """The duct against digits, less start-up"""
        curves: dict[str, list[tuple[float, float]]] = {}
        for omega in ("100", "1e6"):
            for digits in (30, 100, 300):
                with self.report.attempt(f"omega {omega}, {digits} digits: mp over certified") as label:
                    times = {mode: self.programs.integrate(find_case("duct", omega), mode, digits).inner_seconds
                             for mode in MODES[:2]}
                    self.report.ratio(label, times["mp"], times["certified"], Target(most=4))
                    for mode, seconds in times.items():
                        curves.setdefault(f"{mode}, omega {omega}", []).append((digits, seconds))
        self.report.plot(self.programs.build / "bench" / "time-digits.svg", "the duct, on one thread", "digits",
                         curves)

    def omega(self) -> None:
        """The duct against omega, less start-up: certified and mp to 30 digits, double to 12"""
        curves: dict[str, list[tuple[float, float]]] = {mode: [] for mode in MODES}
        for omega in DECADES:
            for mode in MODES:
                with self.report.attempt(f"omega {omega}, {mode}") as label:
                    seconds = self.programs.integrate(find_case("duct", omega), mode, budget=0.3).inner_seconds
                    curves[mode].append((float(omega), seconds))
                    self.report.line(label, duration(seconds))
        self.report.plot(self.programs.build / "bench" / "time-omega.svg", "the duct, on one thread", "omega",
                         curves)

    def pairs(self) -> None:
        """triangles that touch, so many wavelengths across: times faster than Sauter and Schwab at 10 digits"""
        pairs = TouchingPairs(self.programs, self.report)
        pairs.double()
        pairs.certified()

    def gauss(self) -> None:
        """Gauss rules: 200 proven points to 100 digits"""
        for alpha in ("1", "2", "3/2"):
            command = [self.programs.nsdquad, "gauss", f"--alpha={alpha}", "--points=200", "--digits=100"]
            with self.report.attempt(f"alpha {alpha}") as label:
                self.report.figure(label, median_run(lambda: run_once(command)).seconds,
                                   Target(most=3, show=duration))


SECTIONS: dict[str, Callable[[Benchmark], None]] = {
    section.__name__: section
    for section in (Benchmark.certified, Benchmark.double, Benchmark.element, Benchmark.sweeps,
                    Benchmark.phases, Benchmark.whole, Benchmark.bessel, Benchmark.surfaces,
                    Benchmark.meshes, Benchmark.accuracy, Benchmark.cases,
                    Benchmark.polygon, Benchmark.space, Benchmark.threads, Benchmark.memory, Benchmark.digits,
                    Benchmark.omega, Benchmark.pairs, Benchmark.gauss)
}


def processor() -> str:
    listing = pathlib.Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")),
                platform.machine())


def main() -> int:
    listing = "\n".join(f"  {name:<10} {section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog="sections:\n" + listing,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    parser.add_argument("--build", type=pathlib.Path, default=pathlib.Path(), help="the build directory")
    parser.add_argument("--quick", action="store_true", help="skip nested Arb at omega 1000, the slowest run")
    arguments = parser.parse_intermixed_args()
    for name in set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {name}")

    benchmark = Benchmark(arguments.build, arguments.quick)
    report = benchmark.report
    print(f"{processor()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.2f}")
    for name in arguments.sections or SECTIONS:
        report.heading(f"{name}: {SECTIONS[name].__doc__}")
        SECTIONS[name](benchmark)
    print(f"\n{report.met} targets met, {report.missed} missed, {report.failed} runs failed")
    return int(report.failed > 0)


if __name__ == "__main__":
    sys.exit(main())
