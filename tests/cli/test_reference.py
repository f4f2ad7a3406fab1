"""The shipped tables, against values from elsewhere and against a fresh computation."""

import ctypes.util
import json
import os
import re
import shlex
import subprocess
import sys
import unittest
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from support import NSDQUAD, SOURCE, environment, read, rows, run

REFERENCE = SOURCE / "reference"
PROBLEMS = sorted((REFERENCE / "suite").glob("*.nsd"))
FURTHER_PROBLEMS = sorted((REFERENCE / "suite").glob("*/*.nsd"))
SAMPLE = "line-runge line-two-saddles tail-airy paper-duct paper-ellipsoid triangle-edge piston-axis solid-ball"
SAMPLE += " bem/sphere-near"


def table(name):
    return rows(read(REFERENCE / f"{name}.csv"))


def load_mpmath():
    try:
        import mpmath
    except ImportError as error:
        raise unittest.SkipTest("mpmath is not installed") from error
    mpmath.mp.dps = 90
    return mpmath


def squared_distance(first, second):
    return sum((Fraction(first[part]) - Fraction(second[part])) ** 2 for part in ("re", "im"))


def test_the_suite_has_100_different_commented_problems_whose_rows_all_have_their_digits():
    texts = {re.sub(r"#.*\n| ", "", read(path)) for path in PROBLEMS}
    assert len(texts) == len(PROBLEMS) >= 100
    for path in PROBLEMS:
        digits = int(re.search(r"\A# .+\n# table: --digits (\d+)", read(path)).group(1))
        stored = table(f"suite/{path.stem}")
        assert digits >= 20 and float(stored[0]["omega"]) <= 10 and float(stored[-1]["omega"]) == 1e9, path
        for row in stored:
            size = squared_distance(row, {"re": 0, "im": 0})
            assert row["status"] == "ok" and (Fraction(row["radius"]) * 10**digits) ** 2 <= size, (path, row)


def test_verify_finds_the_whole_suite_and_every_table_belongs_to_its_problem():
    done = run("verify", "--suite", "--run", "tee asked | sed s/.*/skip/", env=environment(NSDQUAD_REFERENCE=""))
    assert done.stderr == ""
    assert {json.loads(line)["name"] for line in read("asked").splitlines()} == {path.stem for path in PROBLEMS}


def test_a_recomputed_sample_overlaps_the_stored_tables():
    names = [f"suite/{name}" for name in SAMPLE.split()]
    subprocess.run([REFERENCE / "regenerate.sh", NSDQUAD, ".", "gauss/alpha-3", *names], check=True, stdout=sys.stderr)
    for name in names:
        for new, old in zip(rows(read(f"{name}.csv")), table(name), strict=True):
            assert squared_distance(new, old) <= (Fraction(new["radius"]) + Fraction(old["radius"])) ** 2, name
    for new, old in zip(rows(read("gauss/alpha-3.csv")), table("gauss/alpha-3"), strict=True):
        for column in ("node", "weight"):
            radii = sum(Fraction(row[f"{column}_radius"]) for row in (new, old))
            assert abs(Fraction(new[column]) - Fraction(old[column])) <= radii


def test_the_stored_radii_enclose_the_closed_forms():
    mp = load_mpmath()
    i, pi = mp.j, mp.pi

    def power(s, w):
        """The integral of x^(s - 1) exp(i w x) from 0 to 1."""
        return mp.gammainc(s, 0, -i * w) / (-i * w) ** s

    def fresnel(w):
        return power(mp.mpf(1) / 2, w) / 2

    closed_forms = {
        "line-root": lambda w: power(mp.mpf(3) / 2, w),
        "line-cubic": lambda w: power(mp.mpf(1) / 3, w) / 3,
        "line-chebyshev": lambda w: pi * mp.besselj(0, w),
        "line-bessel": lambda w: 2 * pi * mp.besselj(3, w),
        "line-logarithm": lambda w: -(mp.si(w) + i * (mp.euler + mp.log(w) - mp.ci(w))) / w,
        "line-fresnel": lambda w: fresnel(w) + 2 * fresnel(4 * w),
        "line-chirp": lambda w: mp.expint(3, -i * w),
        "tail-airy": lambda w: 2 * pi * mp.airyai(-mp.cbrt(w) ** 2) / mp.cbrt(w),
        "tail-exponential-integral": lambda w: mp.e1(-i * w),
        "tail-growing": lambda w: 2 / (-i * w) ** 3,
        "paper-ellipsoid": lambda w: 4 * pi / mp.sqrt(6) * mp.expj(-w) * mp.e1(-i * w),
        "piston-axis": lambda w: 2 * pi * (mp.expj(w * mp.sqrt("1.09")) - mp.expj(w * 3 / 10)) / (i * w),
        "piston-rim": lambda w: pi * (mp.besselj(0, 2 * w) + i * mp.struveh(0, 2 * w) - 1) / (i * w),
        "disc-plane-wave": lambda w: 2 * pi * mp.besselj(1, w * mp.sqrt(5)) / (w * mp.sqrt(5)),
        "plane-weyl": lambda w: 5 * pi * i / (2 * w),
        "solid-ball": lambda w: 4 * pi * power(2, w),
        "solid-yukawa": lambda w: 4 * pi / (1 - i * w) ** 2,
        "high-fresnel-4d": lambda w: -((pi / w) ** 2),
        "high-box-6d": lambda w: fresnel(w) ** 6,
    }
    for name, exact in closed_forms.items():
        for row in table(f"suite/{name}"):
            assert abs(mp.mpc(row["re"], row["im"]) - exact(mp.mpf(row["omega"]))) <= mp.mpf(row["radius"]), (name, row)


def closed_forms_of_further_parts(mp: Any) -> dict[str, Callable[[Any], Any]]:
    i, pi, besselj = mp.j, mp.pi, mp.besselj

    def wave(w: Any, a: Any, b: Any) -> Any:
        return (mp.expj(w * b) - mp.expj(w * a)) / (i * w)

    def power(s: Any, w: Any) -> Any:
        return mp.gammainc(s, 0, -i * w) / (-i * w) ** s

    def airy_moment(z: Any) -> Any:
        """A primitive of z Ai(z)^2."""
        ai, slope = mp.airyai(z), mp.airyai(z, derivative=1)
        return (ai * slope - z * slope**2 + (z * ai) ** 2) / 3

    def hilbert(w: Any, a: Any) -> Any:
        return mp.expj(w * a) * (mp.ci(w * (1 - a)) - mp.ci(w * a) + i * (mp.si(w * (1 - a)) + mp.si(w * a)))

    return {
        "whole/damped-sine": lambda w: w / (1 + w**2),
        "whole/sine-squared": lambda w: pi * w / 2,
        "whole/two-chirps": lambda w: power(mp.mpf(1) / 2, w).real / 2 + power(2, w),
        "whole/source-on-rim": lambda w: pi * (besselj(0, 2 * w) + i * mp.struveh(0, 2 * w) - 1) / (i * w),
        "special/hankel-transform": lambda w: 1 / mp.hypot(1, w),
        "special/high-order": lambda w: (w / (1 + mp.hypot(1, w))) ** 100 / mp.hypot(1, w),
        "special/bessel-product": lambda w: (2 * besselj(1, w) * besselj(2, 2 * w) - besselj(2, w) * besselj(1, 2 * w))
        / (3 * w),
        "special/helmholtz-disc": lambda w: 2 * pi * mp.hankel1(1, w) / w + 4 * i / w**2,
        "special/airy": lambda w: (airy_moment(-w) - airy_moment(w)) / w**2,
        "special/error-function": lambda w: (mp.exp(-(w**2) / 4) * mp.erfc(-i * w / 2) - 1) / (i * w),
        "special/macdonald": lambda w: pi / 2 / mp.hypot(1, w),
        "piecewise/hat": lambda w: mp.sinc(w / 2) ** 2,
        "piecewise/staircase": lambda w: sum(wave(w, mp.mpf(k) / 5, 1) for k in range(1, 5)),
        "piecewise/jump": lambda w: wave(w, mp.sqrt(2), 2) - wave(w, 0, mp.sqrt(2)),
        "piecewise/half-square": lambda w: (wave(3 * w, 0, 1) - wave(w, 0, 1)) / (2 * i * w),
        "complex/lossy-root": lambda w: power(mp.mpf(1) / 2, w),
        "complex/lossy-piston": lambda w: 2 * pi * wave(w, 0, 1),
        "complex/beam": lambda w: mp.sqrt(pi / (w / 10 - i * w)),
        "complex/gaussian": lambda w: mp.sqrt(pi) * mp.exp(-(w**2) / 4),
        "contour/airy-valleys": lambda w: 2 * pi * i * mp.airyai(-w),
        "contour/hankel-loop": lambda s: 2 * pi * i * mp.rgamma(s),
        "contour/residue": lambda w: -2 * pi * w,
        "contour/bromwich": lambda w: 2 * pi * i * besselj(0, w),
        "principal/hilbert": lambda w: hilbert(w, mp.mpf(3) / 10),
        "principal/two-poles": lambda w: pi * mp.sin(w),
        "principal/on-a-contour": lambda w: pi * i,
    }


def test_every_table_of_the_further_parts_has_its_digits_and_encloses_a_value_from_elsewhere() -> None:
    mp = load_mpmath()
    closed_forms = closed_forms_of_further_parts(mp)
    duct = {mp.mpf(row["omega"]): row for row in table("suite/paper-duct")}
    for path in (path for path in FURTHER_PROBLEMS if path.parent.name != "bem"):
        name = f"{path.parent.name}/{path.stem}"
        for row in table(f"suite/{name}"):
            parameter = mp.mpmathify(next(iter(row.values())).replace("*i", "j"))
            found, radius = mp.mpc(row["re"], row["im"]), mp.mpf(row["radius"])
            assert row["status"] == "ok" and radius <= abs(found) * mp.mpf("1e-50"), (name, row)
            if name == "whole/duct":
                split = duct[parameter]
                assert abs(found - mp.mpc(split["re"], split["im"])) <= radius + mp.mpf(split["radius"]), row
            else:
                assert abs(found - closed_forms[name](parameter)) <= radius, (name, row)


def test_verify_asks_the_further_parts_of_the_shipped_suite_and_their_tables_belong_to_them() -> None:
    parts = "whole,special,piecewise,complex,contour,principal,bem"
    words = ["verify", "--suite", "--parts", parts, "--run", "tee asked | sed s/.*/skip/"]
    assert run(*words, env=environment(NSDQUAD_REFERENCE="")).stderr == ""
    asked = {(question["part"], question["name"]) for question in map(json.loads, read("asked").splitlines())}
    assert asked == {(path.parent.name, path.stem) for path in FURTHER_PROBLEMS}


def test_the_stored_gauss_rules_integrate_their_highest_moments():
    mp = load_mpmath()
    for alpha in range(1, 5):
        stored = table(f"gauss/alpha-{alpha}")
        assert len(stored) > 100
        for points in {int(row["points"]) for row in stored}:
            rule = [(mp.mpf(row["node"]), mp.mpf(row["weight"])) for row in stored if int(row["points"]) == points]
            for degree in (0, points, 2 * points - 1):
                moment = mp.gamma(mp.mpf(degree + 1) / alpha) / alpha
                assert abs(sum(w * x**degree for x, w in rule) / moment - 1) <= (degree + 1) * 1e-50


def test_gsl_qawo_passes_a_smooth_problem_of_the_shipped_suite_and_misses_the_spike():
    if not ctypes.util.find_library("gsl"):
        raise unittest.SkipTest("GSL is not installed")
    words = ["verify", "--suite", "--run", shlex.join([sys.executable, os.fspath(SOURCE / "adapters/gsl-qawo.py")])]
    assert "# 10 passed" in run(*words, "--only=line-linear").stdout
    assert "not ok 1 - line-spike, omega = 1:" in run(*words, "--only=line-spike", status=1).stdout
