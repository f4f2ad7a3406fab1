"""The suite's part on boundary elements, against values from elsewhere."""

import json
import re
from collections.abc import Callable
from typing import Any

from support import SOURCE, environment, read, rows, run
from test_reference import load_mpmath

FOLDER = SOURCE / "reference/suite/bem"

# By series in spherical harmonics, by reductions to one dimension, and by Green's identity.
KNOWN = {
    ("sphere-lit", 10**5): ("-2.362529429645558861247096712966860110e-6", "3.751450577920490897487210401880351804e-6"),
    ("sphere-grazing", 10**4): ("5.5901418412845737332130530797612e-4", "9.5337626890363303440240228460917e-4"),
    ("triangle-on", 10**6): ("2.171533805596150895497980791007078250e-10", "6.284021646969364328309835362913661963e-6"),
    ("triangle-near", 10**6): ("2.60567062300475701539890404327815487e-7", "5.74419900172495395459434063343856769e-6"),
    ("triangles-same", 10**6): ("6.82842713291594693147325255539e-12", "3.14159265358207930957526335261e-6"),
    ("triangles-hats", 2): ("8.13073314437362539271168801406e-2", "4.78772354653843600820860688643e-2"),
    ("triangles-hats", 10**4): ("3.33334794465740617763607644974e-9", "2.61799387445617863766644657706e-5"),
    ("triangles-edge", 2): ("2.2110653676377801868e-1", "3.6909089427452549645e-1"),
    ("triangles-edge", 1000): ("-2.8024257586435257574e-6", "-1.4758495307684623231e-7"),
    ("triangles-vertex", 2): ("-5.2711312486440699475e-2", "1.5644485597899278270e-1"),
    ("triangles-vertex", 100): ("2.2646236766091074853e-5", "-1.5810279378623560329e-5"),
    ("triangles-folded", 2): ("1.6514711310583840652e-1", "1.5464550083214549910e-1"),
    ("triangles-folded", 40): ("-1.3521630452962393764e-1", "-2.5502675440849465389e-1"),
    # By Gauss rules in long doubles, of two orders that agree to 17 digits.
    ("triangles-near", 1): ("0.949599032505995058", "0.240945856916209296"),
    ("triangles-near", 10): ("0.0628036676551446393", "0.306666910918910545"),
    ("triangles-apart", 1): ("-0.0826741148687083255", "0.153244238954923806"),
    ("triangles-apart", 10): ("-0.00848654884393465197", "-0.00798621690597177808"),
}


def sphere_series(mp: Any, k: Any, psi: Any) -> Any:
    """The sum of i k (2n + 1) i^n j_n(k)^2 h_n(k) P_n(-cos psi)."""
    with mp.workdps(100):
        c = -mp.cos(psi)
        hankel, legendre, total = (mp.expj(k) / k, mp.expj(k) / (mp.j * k)), (0, 1), 0
        for n in range(int(k + 14 * mp.cbrt(k)) + 6):
            total += (2 * n + 1) * (1, mp.j, -1, -mp.j)[n % 4] * hankel[1].real ** 2 * hankel[1] * legendre[1]
            hankel = hankel[1], (2 * n + 1) / k * hankel[1] - hankel[0]
            legendre = legendre[1], ((2 * n + 1) * c * legendre[1] - n * legendre[0]) / (n + 1)
        return mp.j * k * total


def single_layer(mp: Any, k: Any, centre: Any) -> Any:
    """Of the triangle with corners on the axes, as an integral along each edge, with t = depth sinh w."""
    corners = [mp.matrix(corner) for corner in ((1, 0, 0), (0, 2, 0), (0, 0, 3))]
    normal = mp.matrix((6, 3, 2)) / 7
    height = abs(mp.fdot(centre - corners[0], normal))
    total = 0
    for start, end, other in zip(corners, corners[1:] + corners, corners[2:] + corners):
        along = (end - start) / mp.norm(end - start)
        inward = other - start - mp.fdot(other - start, along) * along
        depth = mp.fdot(centre - start, inward) / mp.norm(inward)
        ends = [mp.asinh(mp.fdot(point - centre, along) / depth) for point in (start, end)]
        total += mp.quad(lambda w: (mp.expj(k * mp.hypot(height, depth * mp.cosh(w))) - mp.expj(k * height))
                         / mp.cosh(w), mp.linspace(*ends, 3 + int(abs(ends[1] - ends[0]) / 3)),
                         method="gauss-legendre")
    return total / (mp.j * k)


def triangle_with_itself(mp: Any, k: Any) -> Any:
    """It overlaps its shift to the fraction s of the way to a hexagon's edge in the area (1 - s)^2 / 2."""
    def ray(length: Any) -> Any:
        z = mp.j * k * length
        return (2 * mp.exp(z) - 2 - 2 * z - z**2) / (z**3 * length)

    return mp.quad(lambda t: ray(mp.hypot(t, 1 - t)) + 2 * ray(mp.hypot(t, 1)), [0, 0.5, 1], method="gauss-legendre")


def segment_with_itself(mp: Any, k: Any, length: Any) -> Any:
    """Twice the integral of (length - s) H0(k s)."""
    z = k * length
    h0, h1 = mp.hankel1(0, z), mp.hankel1(1, z)
    primitive = z * h0 + mp.pi * z / 2 * (h1 * mp.struveh(0, z) - h0 * mp.struveh(1, z))
    return 2 * (z * primitive - z * h1 - 2 * mp.j / mp.pi) / k**2


def segments_in_line(mp: Any, k: Any, gap: Any, length: Any) -> Any:
    """The first has the length 1."""
    spans = ((1 + gap + length, 1), (1 + gap, -1), (gap + length, -1), (gap, 1))
    return sum(sign * segment_with_itself(mp, k, span) for span, sign in spans) / 2


def segments_at_right_angles(mp: Any, k: Any) -> Any:
    def ray(t: Any) -> Any:
        z = k * mp.hypot(1, t)
        return (z * mp.hankel1(1, z) + 2 * mp.j / mp.pi) / z**2

    with mp.workdps(28):
        return 2 * mp.quad(ray, [0, 1], method="gauss-legendre")


def formulas(mp: Any) -> dict[str, Callable[[Any], Any]]:
    i, pi, gap = mp.j, mp.pi, mp.mpf("1e-6")

    def green(k: Any, x: Any, y: Any, z: Any) -> Any:
        return mp.expj(k * (2 * x + 3 * y + 6 * z) / 7)

    def fresnel(k: Any) -> Any:
        """On the unit sphere x = 1 - r^2 / 2, and the area is 2 pi r dr."""
        root = mp.sqrt(i * k / 2)
        return mp.expj(3 * k / 2) * mp.sqrt(pi) * mp.erf(root) / (2 * root)

    return {
        "sphere-lit": lambda k: sphere_series(mp, k, pi / 5),
        "sphere-grazing": lambda k: sphere_series(mp, k, pi / 2),
        "sphere-shadow": fresnel,
        "sphere-near": lambda k: (i * k - 1) * mp.expj(k) * mp.sinc(k * (1 - gap)),
        "ellipsoid-on": lambda k: green(k, 3 * mp.sin(1) * mp.cos(2) / 2, mp.sin(1) * mp.sin(2), 4 * mp.cos(1) / 5) / 2,
        "ellipsoid-near": lambda k: green(k, mp.mpf("0.9") - gap, mp.mpf("0.8"), 0),
        "triangle-on": lambda k: single_layer(mp, k, mp.matrix((0.5, 0.5, 0.75))),
        "triangle-near": lambda k: single_layer(mp, k, mp.matrix((0.5, 1, gap))),
        "circle-on": lambda k: 3 * i * pi / 10 * mp.besselj(1, k) * mp.hankel1(1, k),
        "kite-on": lambda k: mp.expj(k * (mp.cos(1) + mp.mpf("0.65") * (mp.cos(2) - 1))) / 2,
        "kite-near": lambda k: mp.expj(k * (1 - gap)),
        "triangles-same": lambda k: triangle_with_itself(mp, k),
        "segments-same": lambda k: segment_with_itself(mp, k, 1),
        "segments-corner": lambda k: segments_at_right_angles(mp, k),
        "segments-near": lambda k: segments_in_line(mp, k, gap, 1 - gap),
        "segments-apart": lambda k: segments_in_line(mp, k, 1, 1),
    }


def test_every_row_of_the_boundary_element_part_has_its_digits_and_encloses_a_value_from_elsewhere() -> None:
    mp = load_mpmath()
    mp.mp.dps = 45
    exact = formulas(mp)
    for path in sorted(FOLDER.glob("*.nsd")):
        digits = int(re.findall(r"\A# .+\n# table: --digits (\d+)", read(path))[0])
        for row in rows(read(path.with_suffix(".csv"))):
            k = mp.mpmathify(row["omega"].replace("*i", "j"))
            found, radius = mp.mpc(row["re"], row["im"]), mp.mpf(row["radius"])
            expected = mp.mpc(*KNOWN[path.stem, k]) if (path.stem, k) in KNOWN else exact[path.stem](k)
            assert row["status"] == "ok" and abs(found - expected) <= radius <= abs(found) / 10**digits, (path, row)


def test_verify_asks_the_boundary_element_part_only_on_request() -> None:
    words = ["verify", "--suite", "--only=kite-on", "--run", "tee asked | sed s/.*/skip/"]
    settings = {"env": environment(NSDQUAD_REFERENCE="")}
    run(*words, status=2, **settings)
    assert run(*words, "--parts=bem", **settings).stderr == ""
    question = json.loads(read("asked").splitlines()[0])
    assert (question["part"], question["centre"], question["dimension"]) == ("bem", "at(1)", 2)
