"""Runs nsdquad and the baselines as whole processes, and checks what they print."""
from __future__ import annotations

import csv
import dataclasses
import decimal
import json
import math
import os
import pathlib
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Any

decimal.getcontext().prec = 1100

REPEAT_SECONDS = 1.0
MOST_REPEATS = 41
SWEEP_SECONDS = 1.0
TIMEOUT_SECONDS = 120
REFERENCE_ERROR = Decimal("1e-42")


class Failure(Exception):
    """A run gave no answer, or a wrong one, so its time means nothing."""


@dataclasses.dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # the peak, which on Linux is never below that of this script
    output: str

    @property
    def inner_seconds(self) -> float:
        """What `nsdquad integrate` reports, without the start of the process."""
        return float(json.loads(self.output)["seconds"])


@dataclasses.dataclass(frozen=True)
class Case:
    name: str
    group: str
    flags: tuple[str, ...]
    omega: str | None
    digits: int = 30
    value: tuple[Decimal, Decimal] | None = None

    @property
    def family(self) -> str:
        return self.name.split("@")[0]

    @property
    def is_on_line(self) -> bool:
        return any(flag.startswith(("--domain=interval", "--domain=contour")) for flag in self.flags)

    @property
    def frequency(self) -> list[str]:
        return [] if self.omega is None else [f"--omega={self.omega}"]


def read_cases() -> list[Case]:
    cases = []
    for line in (pathlib.Path(__file__).resolve().parents[1] / "tests/solve/cases.jsonl").read_text().splitlines():
        row = json.loads(line)
        flags = [word for key in ("f", "g") if key in row for word in (f"-{key}", row[key])]
        flags += [f"--{key}={row[key]}" for key in ("domain", "centre", "poles") if key in row]
        value = Decimal(row["re"]), Decimal(row["im"])
        cases.append(Case(row["name"], row["group"], tuple(flags), row.get("omega"), row.get("digits", 30), value))
    return cases


CASES = read_cases()


def find_case(family: str, omega: str) -> Case:
    """The family's problem at this frequency, with its reference value if there is one."""
    members = [case for case in CASES if case.family == family]
    for case in members:
        if case.omega is not None and Decimal(case.omega) == Decimal(omega):
            return case
    return dataclasses.replace(members[0], name=f"{family}@{omega}", omega=omega, value=None)


def relative_error(re: str, im: str, value: tuple[Decimal, Decimal]) -> Decimal:
    squared = (Decimal(re) - value[0]) ** 2 + (Decimal(im) - value[1]) ** 2
    return (squared / (value[0] ** 2 + value[1] ** 2)).sqrt()


def run_once(command: Sequence[str], statuses: Sequence[int] = (0,), reads: pathlib.Path | None = None) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        actions: list[tuple[Any, ...]] = [(os.POSIX_SPAWN_DUP2, output.fileno(), 1),
                                          (os.POSIX_SPAWN_DUP2, errors.fileno(), 2),
                                          (os.POSIX_SPAWN_OPEN, 0, str(reads or os.devnull), os.O_RDONLY, 0)]
        start = time.perf_counter()
        child = os.posix_spawn(command[0], list(command), os.environ, file_actions=actions)
        _, ending, usage = os.wait4(child, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        status = os.waitstatus_to_exitcode(ending)
        if status not in statuses:
            raise Failure(f"status {status}: {' '.join(errors.read().split())[:160]}")
        return Run(seconds, usage.ru_maxrss * 1024 / 1e6, output.read())


def median_run(run: Callable[[], Run], budget: float = REPEAT_SECONDS) -> Run:
    runs = [run()]
    while len(runs) < MOST_REPEATS and sum(each.seconds for each in runs) < budget:
        runs.append(run())
    middle = sorted(runs, key=lambda each: each.seconds)[(len(runs) - 1) // 2]
    return dataclasses.replace(middle, megabytes=max(each.megabytes for each in runs))


class Programs:
    """The programs of one build directory."""

    def __init__(self, build: pathlib.Path) -> None:
        self.build = build.resolve()
        self.nsdquad = str(self.build / "nsdquad")

    def baseline(self, name: str, *arguments: object) -> Run:
        command = [str(self.build / "bench" / "baselines" / name), *map(str, arguments)]
        return median_run(lambda: run_once(command))

    def seconds_each(self, name: str, arguments: Callable[[int], Sequence[object]]) -> float:
        """For a baseline that times a given number of repeats itself."""
        def each(count: int) -> float:
            program = str(self.build / "bench" / "baselines" / name)
            return float(run_once([program, *map(str, arguments(count))]).output.split()[0])
        first = each(1)
        count = int(0.3 / max(first, 1e-6))
        return first if count < 1 else statistics.median(each(count) for _ in range(3))

    def command(self, verb: str, case: Case, mode: str, digits: int, jobs: int) -> list[str]:
        return [self.nsdquad, verb, *case.flags, f"--mode={mode}", f"--digits={digits}", f"--jobs={jobs}"]

    def integrate(self, case: Case, mode: str = "certified", digits: int | None = None, jobs: int = 1,
                  budget: float = REPEAT_SECONDS) -> Run:
        digits = digits or (12 if mode == "double" else case.digits)
        command = self.command("integrate", case, mode, digits, jobs)
        command += [*case.frequency, f"--timeout={TIMEOUT_SECONDS}", "--json"]
        run = median_run(lambda: run_once(command), budget)
        answer = json.loads(run.output)
        if case.value is not None:
            error = relative_error(answer["re"], answer["im"], case.value)
            if error > Decimal(10) ** -digits + REFERENCE_ERROR:
                raise Failure(f"{case.name} is wrong by {error:.1e}")
        return run

    def correct_double_digits(self, case: Case, statuses: Sequence[int] = (0, 3)) -> float:
        """Against the reference value or else the certified one, whatever the double run claims."""
        value = case.value or self.certified_value(case)
        command = self.command("integrate", case, "double", 12, 1) + [*case.frequency, "--json"]
        answer = json.loads(run_once(command, statuses).output)
        return -math.log10(max(float(relative_error(answer["re"], answer["im"], value)), 1e-17))

    def certified_value(self, case: Case) -> tuple[Decimal, Decimal]:
        answer = json.loads(self.integrate(case, digits=20, budget=0).output)
        return Decimal(answer["re"]), Decimal(answer["im"])

    def table(self, case: Case, span: str, rows: int, digits: int, jobs: int = 1) -> Run:
        """A sweep in double over log(span, rows), written to a file. Three of its rows are checked."""
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder, "table.csv")
            command = self.command("table", case, "double", digits, jobs)
            run = run_once(command + [f"--vary=omega=log({span},{rows})", "-o", str(path)])
            for row in _sample(path, {0, rows // 2, rows - 1}):
                exact = self.certified_value(dataclasses.replace(case, omega=row["omega"], value=None))
                error = relative_error(row["re"], row["im"], exact)
                if error > Decimal(10) ** -digits:
                    raise Failure(f"the row at omega {row['omega']} is wrong by {error:.1e}")
        return run

    def rows_for(self, case: Case, span: str, digits: int, seconds: float) -> int:
        """The length of a sweep that takes about so long."""
        rows = 20
        while (taken := self.table(case, span, rows, digits).seconds) < seconds / 5:
            rows *= 5
        return max(20, int(rows * seconds / taken))

    def seconds_per_row(self, case: Case, span: str, digits: int) -> float:
        rows = self.rows_for(case, span, digits, SWEEP_SECONDS)
        return statistics.median(self.table(case, span, rows, digits).seconds for _ in range(3)) / rows


def _sample(path: pathlib.Path, wanted: set[int]) -> Iterator[dict[str, str]]:
    with path.open() as lines:
        for index, row in enumerate(csv.DictReader(line for line in lines if not line.startswith("#"))):
            if index in wanted:
                wanted.remove(index)
                yield row
    if wanted:
        raise Failure("the table lacks rows")
