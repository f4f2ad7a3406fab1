"""The flags, output fields and exit statuses of release 1.0.0. More may be added, but none may go."""

import cmath
import json
import math
import re

from support import SOURCE, WAVE, close, environment, need, read, rows, run, value, wave, wave_file, write

LIMITS = ["--abs-tol", "1e-40", "--max-evaluations", "1e9", "--timeout", "1000", "--jobs", "2"]
RULE = ["--radial-points", "20", "--angular=trapezoid:4", "--weight=matched", "--part=all", "--scheme=polar"]
PLANE = ["-f", "exp(-r^2)", "-g", "r^2", "--domain", "space(2)"]


def answer(*words, **settings):
    return json.loads(run(*words, "--json", **settings).stdout)


def test_the_version_and_the_help_are_printed():
    assert re.match(r"nsdquad \d+\.\d+\.\d+", run("--version").stdout)
    for command in ("integrate", "gauss", "path", "table", "merge", "verify"):
        assert all(command in run(flag).stdout for flag in ("--help", "-h", "help"))
        assert all(f"nsdquad {command}" in run(command, flag).stdout for flag in ("--help", "-h"))


def test_integrate_keeps_its_fields():
    for mode, flags, error in [
        ("certified", [], "radius"),
        ("mp", ["--mode", "mp"], "estimate"),
        ("double", ["--mode", "double"], "estimate"),
        ("double", ["--mode", "double", "--bound"], "radius"),
    ]:
        found = answer("integrate", wave_file(), "--omega", "30", *flags, *LIMITS)
        assert close(value(found), wave(30), 1e-12) and all(isinstance(found[key], str) for key in ("re", "im", error))
        assert float(found[error]) <= (1e-12 if mode == "double" else 1e-30) * abs(wave(30))
        assert found["mode"] == mode and found["certified"] is (error == "radius")
        assert ("radius" in found) != ("estimate" in found) and "message" not in found
        assert isinstance(found["evaluations"], int) and found["seconds"] >= 0
    first, second = run("integrate", "wave.nsd", "--omega", "30", "--digits", "20").stdout.splitlines()[:2]
    assert close(complex(first.replace(" ", "").replace("i", "j")), wave(30), 1e-14)
    assert float(re.match(r"radius (\S+) \(proven\)", second).group(1)) < 1e-20


def test_flags_keep_their_spellings():
    for words, expected in [
        (["-", "--omega=-5", "--set", "a=2", "-j", "1"], wave(-5, 2)),
        (["--omega", "1", "--omega", "-5", "-f=-exp(-x)", "-j2", "--", wave_file()], -wave(-5)),
        (["-f", "exp(-r)", "-g", "r", "--domain", "interval(3,4)", "--centre", "3", "--omega", "7"], wave(7)),
        (["-f", "exp(-r)", "-g", "r", "--domain", "interval(3,4)", "--center", "4", "--omega", "7"], wave(7)),
        ([*PLANE, "--omega", "30", *RULE], math.pi / (1 - 30j)),
    ]:
        assert close(value(json.loads(run("integrate", "--json", *words, input=WAVE).stdout)), expected), words


def test_the_fixed_rules_keep_their_words():
    words = ["integrate", "-f", "exp(-r)/r", "-g", "r", "--domain", "disc(0,0,1)", "--omega=50", "--radial-points=20"]
    for rule in ("clenshaw-curtis:9", "trapezoid:4", "gauss:4"):
        flags = ["--angular", rule, "--weight", "plain"]
        parts = [value(answer(*words, *flags, "--part", part)) for part in ("central", "boundary")]
        assert close(parts[0], 2 * math.pi / (1 - 50j)) and close(sum(parts), 2 * math.pi * wave(50))
    duct = ["integrate", "-f", "y*cos(x)/r", "-g", "r", "--domain", "box(0,1,0,2)", "--omega=100", "--radial-points=8"]
    # The integral in y is elementary, and the midpoint rule does that in x.
    nodes = [(k + 0.5) / 50000 for k in range(50000)]
    expected = sum(math.cos(x) * (cmath.exp(100j * math.hypot(x, 2)) - cmath.exp(100j * x)) for x in nodes) / 5e6j
    for scheme, tolerance in (("polar", 1e-5), ("cartesian-polar", 1e-5), ("cartesian", 0.1)):
        assert close(value(answer(*duct, "--scheme", scheme)), expected, tolerance), scheme


def test_every_domain_keeps_its_meaning():
    """At omega = 0 the integral of 1 is the measure."""
    for domain, f, expected in [
        ("interval(3,1)", "1", -2),
        ("box(0,1,0,2,0,3)", "x*y*z", 4.5),
        ("box(0,inf,0,1,0,1,0,2)", "exp(-x1)*x4", 2),
        ("polygon(0,0, 2,0, 2,1, 1,1, 1,2, 0,2)", "1", 3),
        ("disc(0,0,2)", "1", 4 * math.pi),
        ("ellipse(0,0,2,3)", "1", 6 * math.pi),
        ("ball(0,0,0,3)", "1", 36 * math.pi),
        ("simplex(0,0,0, 1,0,0, 0,2,0, 0,0,3)", "1", 1),
        ("star(2+cos(theta))", "1", 4.5 * math.pi),
        ("star(1+phi1,0,1)", "1", 7 / 6),
        ("cone(0,1)", "exp(-r)", 1),
        ("space(3)", "exp(-r)", 8 * math.pi),
        ("orthant(2)", "exp(-r)", math.pi / 2),
    ]:
        found = answer("integrate", "-f", f, "-g", "r", "--domain", domain, "--omega=0", "--digits=10")
        assert close(value(found), expected), domain


def test_every_function_keeps_its_meaning():
    for name in "sqrt exp log sin cos tan sinh cosh tanh asin acos atan abs".split():
        found = answer("integrate", "-f", f"{name}(-1/2+i/3)", "-g", "x", "--domain", "interval(0,1)", "--omega=0")
        assert close(value(found), getattr(cmath, name, abs)(-1 / 2 + 1j / 3), 1e-14), name


def test_the_exit_statuses_keep_their_meanings():
    assert run("integrate", wave_file(), "--omega", "1 +", status=2).stdout == ""
    assert answer("integrate", "wave.nsd", "--omega=30", "--digits=500", "--max-evaluations=1", status=3)["message"]
    run("verify", "wave.nsd", write("results.csv", "omega,re,im\n30,1,1\n"), status=1)


def test_gauss_keeps_its_columns():
    words = ["gauss", "--alpha", "2", "--beta", "1", "--points", "1", "--digits", "20", "--mode", "certified"]
    found = answer(*words)
    assert found["certified"] is True and found["mode"] == "certified"
    (printed,) = rows(run(*words).stdout)
    assert list(printed)[:4] == ["node", "weight", "node_radius", "weight_radius"]
    for row in (printed, *found["points"]):
        assert close(float(row["node"]), math.sqrt(math.pi) / 2) and close(float(row["weight"]), 0.5)
        assert max(float(row["node_radius"]), float(row["weight_radius"])) < 1e-20


def test_path_keeps_its_columns():
    words = ["path", *PLANE, "--centre=0,0", "--set=b=1", "--omega=2*b", "--angles=pi/4", "--start=3"]
    words += ["--points=1", "--digits=15"]
    rho = cmath.sqrt(9 + 0.5j)
    expected = {"p": 0.5, "rho_re": rho.real, "rho_im": rho.imag, "drho_re": (0.5j / rho).real,
                "drho_im": (0.5j / rho).imag, "weight": 1}
    for flags, error in (([], "radius"), (["--mode=mp"], "estimate"), (["--mode=mp", "--bound"], "radius")):
        errors = [f"{name}_{error}" for name in ("p", "rho", "drho", "weight")]
        (printed,) = rows(run(*words, *flags).stdout)
        assert list(printed)[:10] == [*expected, *errors]
        for row in (printed, *answer(*words, *flags)["points"]):
            assert all(close(float(row[name]), expected[name]) for name in expected)
            assert all(float(row[name]) < 1e-14 for name in errors)


def test_table_and_merge_keep_their_flags_and_columns():
    words = ["table", wave_file(), "--points", write("p.csv", "a\n1\n2\n"), "--vary", "omega=lin(1,3,3)", *LIMITS]
    for rank in "01":
        launcher = environment(OMPI_COMM_WORLD_RANK=rank, OMPI_COMM_WORLD_SIZE="2")
        run(*words, "--shard", "auto", "--output", "part.csv", "--force", env=launcher)
    run("merge", "part.1-of-2.csv", "part.2-of-2.csv", "--output", write("t.csv", "old"), "--force")
    assert read("t.csv").startswith("# nsdquad table, format 1\n# version: ")
    lines = [json.loads(line) for line in run(*words, "--json", "-o", "-").stdout.splitlines()]
    assert lines[0].pop("#")[0] == "nsdquad table, format 1"
    for table in (rows(read("t.csv")), lines):
        assert list(table[0])[:6] == ["a", "omega", "re", "im", "radius", "status"]
        assert [(row["a"], row["omega"], row["status"]) for row in table] == [(a, w, "ok") for a in "12" for w in "123"]
        assert all(close(value(row), wave(float(row["omega"]), float(row["a"]))) for row in table)
    assert "estimate" in rows(run(*words, "--mode", "double").stdout)[0]


def test_verify_keeps_its_flags_and_its_protocol():
    results = write("results.csv", f"omega,value\n0.1,{wave(0.1, 2)}\n")
    flags = ["--set", "a=2", "--digits", "12", "--inputs", "binary64", *LIMITS]
    report = run("verify", wave_file(), results, *flags).stdout
    assert re.search(r"^ok 1 - line 2, omega = .* digits$", report, re.MULTILINE) and "\n1..1\n" in report
    suite = environment(NSDQUAD_REFERENCE=str(SOURCE / "reference"))
    report = run("verify", "--suite", "--only", "paper-duct", "--run", "tee asked | sed s/.*/skip/", env=suite).stdout
    assert re.search(r"^ok 1 - paper-duct, .* # SKIP", report, re.MULTILINE)
    asked = json.loads(read("asked").splitlines()[0])
    assert all(isinstance(asked[key], str) for key in ("name", "f", "g", "domain", "centre", "omega"))
    assert (asked["dimension"], asked["digits"]) == (2, 10)


def test_three_commands_keep_their_plot_flag():
    need("gnuplot")
    run("integrate", wave_file(), "--omega=30", "--plot", "paths.svg")
    run("table", "wave.nsd", "--vary=omega=1,2,3", "-o", "t.csv", "--plot", "table.svg")
    run("verify", "wave.nsd", "t.csv", "--plot", "digits.svg")
    assert all("</svg>" in read(f"{name}.svg") for name in ("paths", "table", "digits"))
