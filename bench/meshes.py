"""The section on meshes: Green's identity on closed meshes of 1,000 and 10,000 triangles."""
from __future__ import annotations

import cmath
import math
import os
import pathlib
import tempfile
from decimal import Decimal

from measure import Case, Programs, Run
from report import Report, Target, duration

OMEGA = 5
CENTRE = (0.1, 0.2, 0.3)
LAYERS = "(i*omega*(2*nx+3*ny+6*nz)/7-(i*omega-1/r)*((x-xc)*nx+(y-yc)*ny+(z-zc)*nz)/r)/(4*pi*r)"
SIZES = {1000: (21, 25), 10000: (51, 100)}  # bands and sectors


def vertex(band: int, sector: int, bands: int, sectors: int) -> str:
    """Of the unit sphere, tilted so that no two nodes share a coordinate."""
    ring = math.sin(math.pi * band / bands) if 0 < band < bands else 0
    x, y = (ring * part(2 * math.pi * (sector % sectors) / sectors) for part in (math.cos, math.sin))
    z = math.cos(math.pi * band / bands)
    rows = ((0.36, 0.48, -0.8), (-0.8, 0.6, 0), (0.48, 0.64, 0.6))
    return "vertex " + " ".join(f"{x * a + y * b + z * c + 0.01:.16g}" for a, b, c in zip(*rows)) + "\n"


def write_ball(path: pathlib.Path, bands: int, sectors: int) -> None:
    with path.open("w") as file:
        file.write("solid ball\n")
        for j in range(bands):
            for k in range(sectors):
                halves = ((j, k), (j + 1, k + 1), (j, k + 1)), ((j, k), (j + 1, k), (j + 1, k + 1))
                for corners in halves[j == 0:1 if j == bands - 1 else 2]:
                    vertices = "".join(vertex(*corner, bands, sectors) for corner in corners)
                    file.write(f"facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n")
        file.write("endsolid ball\n")


def greens_identity(path: pathlib.Path) -> Case:
    """The two layers of a plane wave give back its value at the centre."""
    wave = cmath.exp(1j * OMEGA * (2 * CENTRE[0] + 3 * CENTRE[1] + 6 * CENTRE[2]) / 7)
    flags = ("-f", LAYERS, "-g", "r+(2*x+3*y+6*z)/7", f'--domain=mesh("{path}")',
             "--centre=" + ",".join(map(str, CENTRE)))
    return Case(path.name, "surface", flags, str(OMEGA), 10, (Decimal(wave.real), Decimal(wave.imag)))


class Meshes:
    def __init__(self, programs: Programs, report: Report) -> None:
        self.programs = programs
        self.report = report

    def run(self, case: Case, mode: str, jobs: int = 1) -> Run:
        return self.programs.integrate(case, mode, case.digits, jobs, budget=0)

    def compare(self, small: Case, large: Case, mode: str) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        with self.report.attempt(f"{mode}: 10,000 elements over 1,000") as label:
            few, many = self.run(small, mode), self.run(large, mode)
            self.report.ratio(label, many.seconds, few.seconds, Target(most=12))
            self.report.line("  an element of the 10,000", duration(many.seconds / 10000))
            shared = self.run(large, mode, cores)
            self.report.ratio(f"  speed-up on {cores} threads", many.seconds, shared.seconds, Target(least=0.7 * cores))
            self.report.figure("  memory in MB", max(many.megabytes, shared.megabytes), Target(most=500))

    def balls(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            paths = [pathlib.Path(folder, f"ball-{count}.stl") for count in SIZES]
            for path, size in zip(paths, SIZES.values()):
                write_ball(path, *size)
            small, large = map(greens_identity, paths)
            self.compare(small, large, "double")
            with self.report.attempt("certified: an element of the 1,000") as label:
                self.report.line(label, duration(self.run(small, "certified").seconds / 1000))
