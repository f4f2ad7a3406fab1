"""Grading results files and running programs."""

import ctypes.util
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import unittest
from decimal import Decimal

from support import NSDQUAD, SOURCE, WAVE, environment, need, read, refused, run, wave, wave_file, write

# The integral is omega / 3.
THIRD = ["-f", "omega*x^2", "-g", "0", "--domain", "interval(0,1)"]


def verdicts(report):
    return re.findall(r"^(ok|not ok) \d+ - ", report, re.MULTILINE)


def results(*errors):
    values = [wave(10.0**k) * (1 + error) for k, error in enumerate(errors)]
    return write("r.csv", "omega,re,im\n" + "".join(f"1e{k},{z.real!r},{z.imag!r}\n" for k, z in enumerate(values)))


def grade(content, *flags, status):
    return run("verify", *THIRD, write("r.csv", content), *flags, status=status).stdout


def test_each_row_gets_its_correct_digits_and_the_worst_come_first():
    report = run("verify", wave_file(), results(2e-13, 2e-7, 2e-4), status=1).stdout
    assert verdicts(report) == ["ok", "not ok", "not ok"] and "\n1..3\n" in report
    assert re.findall(r"^.*ok \d.*: ([\d.]+) digits", report, re.MULTILINE) == ["12.6", "6.6", "3.6"]
    assert re.findall(r"^# worst: test (\d)", report, re.MULTILINE) == ["3", "2", "1"]
    run("verify", "wave.nsd", "r.csv", "--digits=3")


def test_precision_rises_until_a_verdict_on_the_edge_is_proved():
    edge = "0.3333333333666666666666666666666666666666666666666666666666666666666666"
    assert verdicts(grade(f"omega,value\n1,{edge}\n1,{edge}7\n", status=1)) == ["ok", "not ok"]


def test_a_value_exactly_on_the_edge_is_undecided():
    assert "undecided" in grade("omega,value\n0.3,0.11\n", "--digits=1", status=3)


def test_missing_values_fail():
    report = grade("omega,re,im\n1,NaN,0\n1,,\n1,0.33333333333\n1,-Inf,0\n1,#NUM!,0\n1,*****,0\n", status=1)
    assert verdicts(report) == ["not ok"] * 6


def test_a_claimed_radius_is_tested():
    lines = "".join(f"1,0.333333333333,{radius}\n" for radius in ("3.4e-13", "3.3e-13", "", "inf", "nan", "-1"))
    report = grade("omega,value,radius\n" + lines, status=1)
    assert verdicts(report) == ["ok", "not ok", "ok", "ok", "not ok", "not ok"] and "3.3e-13 is false" in report


def test_binary64_inputs_are_the_nearest_doubles():
    nearest = float("0.1")
    of_double = f"omega,value\n0.1,{Decimal(nearest) / 3}\n"
    grade(of_double, "--digits=25", "--inputs=binary64", status=0)
    grade(of_double, "--digits=25", status=1)


def test_a_zero_integral_needs_an_absolute_tolerance():
    words = ["verify", "-g", "x", "--domain=interval(0,2*pi)", write("r.csv", "omega,value\n1,1e-16\n")]
    assert "--abs-tol" in run(*words, status=1).stdout
    run(*words, "--abs-tol=1e-15")
    run(*words, "--abs-tol=1e-17", status=1)


def test_a_value_is_not_passed_without_a_certified_reference():
    words = ["-f", "exp(x)", "-g", "x", "--domain=interval(0,inf)", write("r.csv", "omega,value\n1,-0.5+0.5i\n")]
    assert verdicts(run("verify", *words, status=3).stdout) == ["not ok"]


def test_prove_accepts_the_reports():
    need("prove")
    words = ["prove", "--exec", f"{NSDQUAD} verify {wave_file()}", "r.csv"]
    for errors, result in (((0, 0), "Result: PASS"), ((0, 1e-3), "Failed test:  2")):
        results(*errors)
        report = subprocess.run(words, capture_output=True, text=True, check=False).stdout
        assert result in report and "Parse errors" not in report, report


def test_automake_accepts_the_reports():
    driver = SOURCE / "build-aux/tap-driver.sh"
    words = ["sh", driver, "--test-name", "t", "--log-file", "t.log", "--trs-file", "t.trs", "--ignore-exit", "--"]
    subprocess.run([*words, NSDQUAD, "verify", wave_file(), results(0, 1e-3)], check=True, capture_output=True)
    assert re.findall(r":test-result: (\w+)", read("t.trs")) == ["PASS", "FAIL"]


def make_suite(name="wave"):
    os.makedirs("reference/suite")
    for stem, problem, omegas in [
        ("square", "# A stationary point\ng = x^2\ndomain = interval(0, 1)\n", "5"),
        (name, WAVE.replace("exp(-x)", "exp(-b)").replace("\n", "\nlet b = a*x\n", 1), "1,100,1e4"),
    ]:
        path = f"reference/suite/{stem}"
        write(f"{path}.nsd", problem)
        run("table", f"{path}.nsd", f"--vary=omega={omegas}", "--mode=mp", "--bound", "-o", f"{path}.csv")


def examine(program, *flags, status):
    settings = environment(NSDQUAD_REFERENCE="reference")
    return run("verify", "--suite", "--run", program, *flags, status=status, env=settings)


def solver(before=""):
    """A program that knows the wave. Its output is buffered unless `before` flushes it."""
    script = f"""
import cmath, json, os, sys, time
for problem in map(json.loads, sys.stdin.readlines()):
    omega = float(problem["omega"])
    {before}
    z = (cmath.exp(1j * omega - 1) - 1) / (1j * omega - 1)
    print(*(["skip"] if problem["g"] != "x" else [z.real, z.imag]))
"""
    return shlex.join([sys.executable, write("solver.py", script)])


def test_the_suite_passes_a_right_program_and_fails_a_wrong_one():
    make_suite()
    done = examine(solver(), status=0)
    assert verdicts(done.stdout) == ["ok"] * 4 and done.stdout.count("# SKIP") == 1 and done.stderr == ""
    report = examine(solver("omega += 1e-6 * (omega == 100)"), status=1).stdout
    assert verdicts(report) == ["ok", "ok", "not ok", "ok"]
    assert len(verdicts(examine(solver(), "--only=squ", status=0).stdout)) == 1


def test_questions_are_json_with_the_defined_names_written_out():
    make_suite()
    examine("tee asked | sed s/.*/skip/", "--digits=7", status=0)
    question = json.loads(read("asked").splitlines()[2])
    assert question == {
        "name": "wave",
        "f": "exp(-((1)*x))",
        "g": "x",
        "domain": "interval(0, (1))",
        "centre": "0",
        "omega": "100",
        "dimension": 1,
        "digits": 7,
    }


def test_a_table_of_another_problem_is_no_reference():
    make_suite()
    write("reference/suite/wave.nsd", WAVE.replace("exp", "2*exp"))
    done = examine(solver(), status=1)
    assert "afresh" in done.stderr and verdicts(done.stdout) == ["ok"] + ["not ok"] * 3


def test_a_program_that_dies_or_hangs_is_reported_and_started_again():
    make_suite()
    for fault, cause in (("os.kill(os.getpid(), 9)", "9"), ("sys.exit(4)", "status 4"), ("time.sleep(600)", "hung")):
        program = solver(f"sys.stdout.flush(); omega == 100 and {fault}")
        report = examine(f"exec {program}", "--timeout=2" if cause == "hung" else "--timeout=60", status=1).stdout
        assert verdicts(report) == ["ok", "ok", "not ok", "ok"] and cause in report.splitlines()[2], report


def test_a_program_that_never_answers_properly_fails_every_test():
    make_suite()
    programs = {"sleep 600 | cat": "hung", "true": "status 0", "yes '# busy'": "hung", "cat": "re im"}
    for program, cause in programs.items():
        report = examine(program, "--timeout=0.2" if cause == "hung" else "--timeout=60", status=1).stdout
        assert verdicts(report) == ["not ok"] * 4 and cause in report, report
    assert "more answers" in examine("yes skip", status=1).stdout
    assert "status 5" in examine("sed s/.*/skip/; exit 5", status=1).stdout
    assert "cannot run" in examine("./no-such-program", status=2).stderr


def test_names_and_answers_cannot_run_commands_or_become_tap_directives():
    make_suite("$(touch hit) # TODO\nok 9 - ")
    report = examine("sed 's/.*/1 # SKIP/'", status=1).stdout
    assert verdicts(report) == ["not ok"] * 4 and not re.search(r"[^\\]# (TODO|SKIP)", report)
    assert not os.path.exists("hit")


def test_a_moved_installation_finds_its_suite():
    make_suite()
    os.makedirs("bin")
    shutil.move("reference", "share/nsdquad/reference")
    words = [shutil.copy(NSDQUAD, "bin"), "verify", "--suite", "--run", solver()]
    assert len(verdicts(subprocess.check_output(words, text=True, env=environment(NSDQUAD_REFERENCE="")))) == 4
    refused("verify", "--suite", "--run=true", naming="nowhere/suite", env=environment(NSDQUAD_REFERENCE="nowhere"))


def test_gsl_qawo_gets_ten_digits_of_a_linear_phase_but_not_twenty():
    if not ctypes.util.find_library("gsl"):
        raise unittest.SkipTest("GSL is not installed")
    make_suite()
    adapter = shlex.join([sys.executable, str(SOURCE / "adapters/gsl-qawo.py")])
    assert "3 passed, 0 failed, 0 undecided, 1 skipped" in examine(adapter, status=0).stdout
    assert "0 passed, 3 failed" in examine(adapter, "--digits=20", status=1).stdout
