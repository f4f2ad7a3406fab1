"""Slips that leave a problem valid: each command warns once, on standard error, and goes on."""

import cmath
import json

from support import DOUBLE, SOURCE, WAVE, close, rows, run, value, wave, wave_file, write

LINE = ["-g", "x", "--domain", "interval(0,1)"]
K_FOR_OMEGA = "the name 'k' is unused; did you mean 'omega'?"
ONE_NAME = "letter case is ignored, so 'a' and 'A' are the same name"


def warnings(done):
    lines = done.stderr.splitlines()
    assert all(line.startswith("nsdquad: warning: ") for line in lines), done.stderr
    return [line.removeprefix("nsdquad: warning: ") for line in lines]


def table(*words):
    return run("table", *words, *DOUBLE)


def test_an_unused_name_gives_a_warning_and_the_same_value():
    done = run("integrate", wave_file(), "--omega=3", "--set", "k=100", "--json", *DOUBLE)
    assert warnings(done) == [K_FOR_OMEGA] and close(value(json.loads(done.stdout)), wave(3))


def test_names_that_differ_in_case_are_one_with_a_warning():
    disc = ["-f", "A/r", "-g", "r", "--domain", "disc(0,0,a)", "--omega=2", "--set", "a=1"]
    done = run("integrate", *disc, "--set", "A=5", "--json", *DOUBLE)
    assert warnings(done) == [ONE_NAME]
    assert close(value(json.loads(done.stdout)), 5 * 2 * cmath.pi * (cmath.exp(10j) - 1) / 2j)
    assert warnings(table(*disc, "--vary", "A=4,5")) == [ONE_NAME]
    assert "letter case" in warnings(table(*disc, "--points", write("points.csv", "A\n4\n5\n")))[0]


def test_a_capital_does_not_hide_a_coordinate_and_says_so():
    done = run("integrate", "-f", "exp(-x1)", *LINE, "--omega=3", "--set", "X1=5", "--json", *DOUBLE)
    assert "'x1' is still the coordinate" in warnings(done)[0] and close(value(json.loads(done.stdout)), wave(3))


def test_bad_input_gets_its_error_alone():
    write("results.csv", "omega,re,im\n1,0,0\n")
    for words in (["integrate", "--omega=1"], ["path", "--points=2"], ["table", "--vary=omega=1"],
                  ["verify", "results.csv"]):
        message = run(*words, "-f", "coss(k1)", *LINE, "--set=k=1", status=2).stderr
        assert "coss" in message and "warning" not in message, message


def test_a_table_warns_once_of_a_varied_name_that_is_unused():
    problem = write("p.nsd", WAVE + "let k = 1\nomega = 3\n")
    for flags in (["--vary", "k=lin(1,9,200)"], ["--points", write("points.csv", "k\n" + "1\n" * 200)]):
        done = table(problem, *flags)
        assert warnings(done) == [K_FOR_OMEGA] and "warning" not in done.stdout
        assert [close(value(row), wave(3)) for row in rows(done.stdout)] == [True] * 200


def test_a_varied_name_no_longer_uses_the_names_of_its_text():
    problem = write("p.nsd", WAVE.replace("a = 1", "a = 2*b\nlet b = 1") + "omega = 3\n")
    assert warnings(table(problem, "--vary=a=1,2")) == warnings(table(problem, "--vary=b=1,2")) == []
    assert "'b' is unused" in warnings(table(problem, "--vary=a=1,2", "--vary=b=1,2"))[0]


def test_a_name_that_only_the_rows_use_is_used():
    problem = write("p.nsd", WAVE + "let top = 4\n")
    points = write("points.csv", "omega\n1\n2\ntop\n")
    for flags in (["--vary=omega=lin(1,top,3)"], ["--vary=omega=1,2,top"], ["--points", points]):
        done = table(problem, *flags)
        assert warnings(done) == [] and close(value(rows(done.stdout)[2]), wave(4))
    assert warnings(table(problem, "--vary=omega=1,2")) == ["p.nsd:5: the name 'top' is unused"]


def test_varying_a_name_does_not_move_the_end_of_a_range_and_says_so():
    words = [wave_file(), "--set=top=4", "--vary=top=5,6"]
    assert warnings(table(*words, "--vary=omega=lin(1,top,2)")) == ["the name 'top' is unused"]
    assert warnings(table(*words, "--vary=omega=1,top")) == []


def test_verify_warns_once_and_counts_the_names_in_its_rows():
    lines = "".join(f"{cell},{wave(omega).real!r},{wave(omega).imag!r}\n" for cell, omega in (("1", 1), ("top", 4)))
    done = run("verify", wave_file(), write("results.csv", "omega,re,im\n" + lines), "--set=top=4", "--set=k=1")
    assert warnings(done) == [K_FOR_OMEGA] and "2 passed" in done.stdout and "warning" not in done.stdout


def test_path_warns_and_counts_the_names_in_its_ray():
    ray = ["--angles=t", "--start=s", "--set=t=pi/4", "--set=s=1"]
    assert warnings(run("path", "-g", "r", "--domain=space(2)", "--points=2", *ray, "--set=k=3")) == [K_FOR_OMEGA]


def test_no_reference_problem_gives_a_warning():
    problems = sorted((SOURCE / "reference").glob("*/*.nsd"))
    assert problems
    for problem in problems:
        done = run("integrate", str(problem), "--omega=1", "--set=control=1", "--timeout=1e-3", *DOUBLE, status=[0, 3])
        found = [line for line in done.stderr.splitlines() if "warning" in line]
        assert found == ["nsdquad: warning: the name 'control' is unused"], (problem, found)
