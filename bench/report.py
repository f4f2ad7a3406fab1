"""Prints each figure beside its target, and draws the plots."""
from __future__ import annotations

import contextlib
import dataclasses
import pathlib
import shutil
import subprocess
from collections.abc import Callable, Iterator, Mapping, Sequence

from measure import Failure


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= size:
            return f"{number(seconds / size)} {unit}"
    return f"{number(seconds * 1e6)} us"


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


@dataclasses.dataclass(frozen=True)
class Target:
    least: float | None = None
    most: float | None = None
    show: Callable[[float], str] = number

    def is_met(self, value: float) -> bool:
        return (self.least is None or value >= self.least) and (self.most is None or value <= self.most)

    def __str__(self) -> str:
        bounds = ((">=", self.least), ("<=", self.most))
        return " ".join(f"{sign} {self.show(bound)}" for sign, bound in bounds if bound is not None)


class Report:
    def __init__(self) -> None:
        self.met = 0
        self.missed = 0
        self.failed = 0

    def heading(self, text: str) -> None:
        print(f"\n{text}", flush=True)

    def line(self, label: str, figure: str, target: str = "", verdict: str = "", detail: str = "") -> None:
        print(f"  {label:<54} {figure:>9}  {target:<10} {verdict:<6} {detail}".rstrip(), flush=True)

    def figure(self, label: str, value: float, target: Target, detail: str = "") -> None:
        met = target.is_met(value)
        self.met += met
        self.missed += not met
        self.line(label, target.show(value), str(target), "met" if met else "MISSED", detail)

    def ratio(self, label: str, top: float, bottom: float, target: Target) -> None:
        self.figure(label, top / bottom, target, f"{duration(top)} / {duration(bottom)}")

    @contextlib.contextmanager
    def attempt(self, label: str) -> Iterator[str]:
        """Reports a failed run under this label, and goes on."""
        try:
            yield label
        except Failure as failure:
            self.failed += 1
            self.line(label, "-", "", "FAILED", str(failure))

    def plot(self, path: pathlib.Path, title: str, axis: str,
             curves: Mapping[str, Sequence[tuple[float, float]]]) -> None:
        """Seconds against `axis`, both on logarithmic scales."""
        drawn = {name: points for name, points in curves.items() if points}
        if not drawn or shutil.which("gnuplot") is None:
            self.line(f"no plot of {title}", "-", detail="gnuplot is missing" if drawn else "no data")
            return
        script = ["set terminal svg size 720,440 background 'white'", "set logscale xy", "set grid",
                  "set key outside right", f"set title '{title}'", f"set xlabel '{axis}'",
                  "set ylabel 'seconds'",
                  "plot " + ", ".join(f"'-' with linespoints linewidth 2 title '{name}'" for name in drawn)]
        for points in drawn.values():
            script += [f"{x} {y}" for x, y in points] + ["e"]
        with path.open("w") as picture:
            subprocess.run(["gnuplot"], input="\n".join(script) + "\n", text=True, stdout=picture, check=True)
        print(f"  plot: {path}", flush=True)
