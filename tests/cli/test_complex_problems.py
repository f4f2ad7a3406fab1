"""Whole integrands, complex parameters, contours and principal values, through tables, verify and pictures."""

import cmath
import json
import math
import os

from support import DOUBLE, close, environment, need, read, refused, rows, run, value, wave, wave_file, write

POLE = ["-f", "a/x", "--domain", "interval(-1,2)", *DOUBLE]


def test_a_complex_range_has_equal_steps_and_the_values_that_it_prints() -> None:
    table = rows(run("table", wave_file(), *DOUBLE, "--vary", "omega=lin(10+i,20-i,5)").stdout)
    assert [row["omega"] for row in table] == ["(10+1*i)", "(12.5+0.5*i)", "15", "(17.5-0.5*i)", "(20-1*i)"]
    assert all(close(value(row), wave(10 + 1j + (2.5 - 0.5j) * k)) for k, row in enumerate(table))


def test_complex_points_are_read_as_numpy_matlab_and_fortran_write_them() -> None:
    lines = [" (3.000e+00+2.500e-01j)", "3+0.25i", "3 + 0.25i", "(3.0,0.25)", "3+0.25*i", "(3.0e+00+0.0e+00j)", "-2j"]
    points = write("points.csv", "omega,a\n" + "".join(f"{line},1\n" for line in lines))
    table = rows(run("table", wave_file(), *DOUBLE, "--points", points).stdout)
    omegas = [3 + 0.25j] * 5 + [3, -2j]
    assert all(close(value(row), wave(omega)) for row, omega in zip(table, omegas, strict=True))
    assert table[5]["omega"] == "3.0"
    refused("table", wave_file(), "--points", write("sums.csv", "omega\n(1,234.50)\n"), naming="not a number")


def test_cells_with_commas_and_complex_values_survive_shards_resuming_and_verify() -> None:
    points = write("points.csv", 'a\n"max(1,-2)"\n2\n')
    for form in ([], ["--json"]):
        words = ["table", wave_file(), *DOUBLE, *form, "--points", points, "--vary=omega=min(5,-3),4+i,log(max(1,2))"]
        whole = run(*words).stdout
        for part in "12":
            run(*words, "--shard", f"{part}/2", "-o", part, "--force")
        assert run("merge", "1", "2").stdout == whole
        write("cut", whole[:-100])
        run(*words, "-o", "cut", "--resume")
        assert read("cut") == whole
        if not form:
            expected = [wave(omega, a) for a in (1, 2) for omega in (-3, 4 + 1j, math.log(2))]
            assert all(close(value(row), exact) for row, exact in zip(rows(whole), expected, strict=True))
            assert "# 6 passed" in run("verify", "wave.nsd", "cut", "--digits", "8").stdout


def test_verify_rounds_both_parts_of_a_complex_parameter_to_doubles() -> None:
    omega = 1e9 + 0.1 + 0.3j
    results = write("results.csv", f"omega,value\n{omega},{wave(omega)}\n")
    run("verify", wave_file(), results, "--digits", "12", "--inputs", "binary64")
    run("verify", wave_file(), results, "--digits", "12", status=1)


def test_a_table_records_poles_and_is_neither_resumed_nor_merged_with_another_setting() -> None:
    words = ["table", *POLE, "--vary", "a=1,2"]
    run(*words, "--poles", "principal", "--shard", "1/2", "-o", "1.csv")
    run(*words, "--shard", "2/2", "-o", "2.csv", status=3)
    assert "# problem: poles = principal\n" in read("1.csv") and "problem: poles" not in read("2.csv")
    assert close(value(rows(read("1.csv"))[0]), math.log(2))
    refused(*words, "--shard", "1/2", "-o", "1.csv", "--resume", naming="poles = principal")
    refused("merge", "1.csv", "2.csv", naming="poles = principal")


def test_a_name_poles_is_varied_beside_the_key() -> None:
    for defined in ([], ["--set", "poles=7"]):
        done = run("table", *POLE, "--set=a=1", "-f", "a*poles/x", *defined, "--poles=principal", "--vary=poles=2,3")
        assert [(row["poles"], round(value(row).real / math.log(2), 9)) for row in rows(done.stdout)] == [
            ("2", 2),
            ("3", 3),
        ]
        assert done.stderr == ""


def test_a_contour_is_swept_without_g_or_omega() -> None:
    done = run("table", "-f", "exp(a*x)/x^2", "--domain", "contour(1,i,-1,-i,1)", *DOUBLE, "--vary", "a=1,2-i")
    assert all(close(value(row), 2j * math.pi * a) for row, a in zip(rows(done.stdout), (1, 2 - 1j), strict=True))


def test_an_omega_that_nothing_uses_gives_a_warning_and_one_that_a_name_uses_gives_none() -> None:
    line = ["--domain", "interval(0,1)", *DOUBLE]
    assert "warning: omega is unused" in run("integrate", *line, "-f", "x", "--omega", "5").stderr
    assert "warning: omega is unused" in run("table", *line, "-f", "x", "--vary", "omega=1,2").stderr
    assert run("integrate", *line, "-f", "cos(k*x)", "--set", "k=2*omega", "--omega", "5").stderr == ""
    assert "omega" not in run("integrate", *line, "-f", "x", "--set", "k=5").stderr


def test_the_fixed_rules_and_path_refuse_what_is_no_real_phase_on_a_real_domain() -> None:
    for flags, cause in [
        ("-f exp(9*i*x)", "needs a phase g"),
        ("-g x --omega 9+i", "real omega"),
        ("-g x+i*x^2 --omega 9", "real on the domain"),
        ("-g x --omega 9 --poles principal", "principal values"),
        ("-g x --omega 9 --domain contour(0,1+i)", "a contour"),
    ]:
        for command in (["integrate", "--radial-points=4"], ["path", "--points=4"]):
            said = refused(*command, "--domain=interval(0,1)", *flags.split(), naming=cause).stderr
            assert "warning" not in said


def test_pictures_name_the_part_of_a_complex_parameter_and_do_without_omega() -> None:
    need("gnuplot")
    run("table", wave_file(), *DOUBLE, "--vary", "omega=lin(5,5+3*i,7)", "--plot", "lossy.svg")
    assert "Im omega" in read("lossy.svg")
    whole = ["-f", "exp(i*k*x)", "--domain", "interval(0,1)"]
    results = write("results.csv", f"k,value\n2,{(cmath.exp(2j) - 1) / 2j}\n3,0\n")
    run("verify", *whole, results, "--plot", "digits.svg", status=1)
    assert ">test<" in read("digits.svg")


def test_contours_moved_lines_and_found_singularities_have_whole_pictures() -> None:
    need("gnuplot")
    for f, domain, layer in [
        ("exp(30*x)/sqrt(x)", "contour(-i*inf,1/30,i*inf)", "complex paths"),
        ("exp(x^3/3+30*x)", "contour(inf*exp(-i*pi/3),0,inf*exp(i*pi/3))", "summed directly"),
        ("exp(300*i*x)/sqrt((x-1)^2+y^2)", "disc(0,0,2)", "summed directly"),
        ("exp(50*i*x)/sqrt(abs(x-y))", "box(0,1,0,1)", "summed directly"),
    ]:
        assert run("integrate", "-f", f, "--domain", domain, "--digits=6", "--plot", "plan.svg").stderr == ""
        assert layer in read("plan.svg"), f


def test_the_suite_asks_a_further_part_only_on_request() -> None:
    os.makedirs("suite/later")
    for name, keys, values in [("wave", "g = x", "omega=1"), ("later/pole", "f = a/x\npoles = principal", "a=3")]:
        problem = write(f"suite/{name}.nsd", f"{keys}\ndomain = interval(-1,2)\n")
        run("table", problem, "--vary", values, "-o", f"suite/{name}.csv")

    def asked(*flags: str) -> list[dict[str, object]]:
        command = ["verify", "--suite", "--run", "tee asked | sed s/.*/skip/", *flags]
        run(*command, env=environment(NSDQUAD_REFERENCE=os.getcwd()))
        return [json.loads(line) for line in read("asked").splitlines()]

    common = {"domain": "interval(-1,2)", "centre": "0", "dimension": 1, "digits": 10}
    basic = common | {"name": "wave", "f": "1", "g": "x", "omega": "1"}
    later = common | {"name": "pole", "f": "(3)/x", "g": "0", "omega": "0", "poles": "principal", "part": "later"}
    assert asked() == [basic] and asked("--parts=later") == [later]
    assert asked("--parts=all") == asked("--parts=later,basic") == [basic, later]
    settings = {"env": environment(NSDQUAD_REFERENCE=os.getcwd())}
    refused("verify", "--suite", "--run=true", "--parts=soon", naming="basic, later, or all", **settings)
