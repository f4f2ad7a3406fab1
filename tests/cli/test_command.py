"""Arguments, integrate, gauss and path."""

import cmath
import json
import math
import os
import pathlib
import re
import shlex
import signal
import subprocess
import unittest
from decimal import Decimal
from fractions import Fraction

from support import (
    DOUBLE,
    DUCT,
    NSDQUAD,
    SOURCE,
    close,
    environment,
    memory_cap,
    need,
    read,
    refused,
    rows,
    run,
    start,
    value,
    wait_until,
    wave,
    wave_file,
    write,
)

COMMANDS = ["integrate", "gauss", "path", "table", "merge", "verify"]

# The duct at omega = 100, from its reduction to one dimension.
DUCT_RE = Fraction("-4.4579964352596535437767105445420889961245249e-4")
DUCT_IM = Fraction("-1.6713706870459701553301799075487941523773465e-3")


def encloses_duct(real, imag, radius):
    return (Fraction(real) - DUCT_RE) ** 2 + (Fraction(imag) - DUCT_IM) ** 2 <= Fraction(radius) ** 2


def test_the_json_radius_encloses_the_duct_to_30_digits():
    answer = json.loads(run("integrate", *DUCT, "--omega", "100", "--json").stdout)
    assert answer["certified"] is True and answer["mode"] == "certified" and "estimate" not in answer
    assert encloses_duct(answer["re"], answer["im"], answer["radius"]) and float(answer["radius"]) < 1.8e-33
    assert answer["evaluations"] > 0 and answer["seconds"] >= 0


def test_the_radius_shown_to_people_covers_the_digits_shown():
    for digits in (3, 12, 30):
        shown = run("integrate", *DUCT, "--omega=100", f"--digits={digits}").stdout
        real, sign, imag, radius = re.match(r"(\S+) ([+-]) (\S+) ?i\nradius (\S+) \(proven\)", shown).groups()
        assert encloses_duct(real, sign + imag, radius) and float(radius) < 2e-2 * 10.0**-digits, shown


def test_an_estimate_is_never_called_a_radius():
    words = ["integrate", wave_file(), "--omega", "7", *DOUBLE]
    answer = json.loads(run(*words, "--json").stdout)
    assert answer["certified"] is False and "radius" not in answer and float(answer["estimate"]) >= 0
    assert "radius" not in run(*words).stdout
    assert json.loads(run(*words, "--json", "--bound").stdout)["certified"] is True


def test_the_estimate_of_a_fixed_rule_is_not_passed_off_as_the_error_of_the_integral():
    words = [*DUCT, "--omega=100", "--radial-points=2"]
    assert "own sum, not of the integral" in run("integrate", *words).stdout
    assert "estimate" in rows(run("table", *words, "--vary=omega=100").stdout)[0]


def test_explain_follows_the_value_or_stands_in_the_json():
    words = ["integrate", *DUCT, "--omega=1e4", *DOUBLE]
    lines = run(*words, "--explain").stdout.splitlines()
    assert lines[0] == run(*words).stdout.splitlines()[0] and lines[3].startswith("strategy: fans")
    assert "(x, y) = (0, 2)" in lines[5]
    assert json.loads(run(*words, "--explain", "--json").stdout)["explanation"].startswith("strategy: fans")
    assert "explanation" not in json.loads(run(*words, "--json").stdout)


def test_flags_override_the_file_and_take_negative_values():
    for flags in (["--omega", "-7", "-f", "-exp(-x)"], ["--omega=1", "--omega=-7", "-f=-exp(-x)", "-j1"]):
        answer = json.loads(run("integrate", "--set", "a=2", wave_file(), *flags, "--json", *DOUBLE).stdout)
        assert close(value(answer), -wave(-7, 2))


def test_an_integral_without_a_value_gives_json_with_a_message_and_no_certificate():
    done = run("integrate", "-f", "exp(x)", "-g", "x", "--domain=interval(0,inf)", "--omega=10", "--json", status=3)
    answer = json.loads(done.stdout)
    assert answer["certified"] is False and "radius" not in answer and answer["message"][:20] in done.stderr


def catches(process, number):
    caught = re.search(r"SigCgt:\s*(\w+)", read(f"/proc/{process.pid}/status")).group(1)
    return int(caught, 16) >> (number - 1) & 1


def test_ctrl_c_ends_a_long_integral_with_status_3_and_json():
    if not pathlib.Path("/proc/self/status").exists():
        raise unittest.SkipTest("there is no /proc")
    words = ["integrate", *DUCT, "--omega=100", "--digits=1000", "--json"]
    with start(*words, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        wait_until(process, lambda: catches(process, signal.SIGINT))
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert process.returncode == 3 and errors and json.loads(output)["message"]


def test_a_timeout_or_a_cap_on_evaluations_gives_the_best_result_so_far():
    for limit, cause in (("--timeout=1.5", "timeout"), ("--max-evaluations=5000", "evaluations")):
        done = run("integrate", *DUCT, "--omega=100", "--digits=1000", "--jobs=1", limit, "--json", status=3)
        answer = json.loads(done.stdout)
        assert cause in done.stderr and encloses_duct(answer["re"], answer["im"], "1e-5")
    assert answer["evaluations"] <= 5000
    assert encloses_duct(answer["re"], answer["im"], Fraction(answer["radius"]) + Fraction("1e-46"))


def test_input_past_each_limit_is_refused_under_a_memory_cap():
    def chain(step):
        return "let a0 = 3\n" + "".join(f"let a{k + 1} = {step.format(f'a{k}')}\n" for k in range(200)) + "f = a200"

    corners = ",".join(f"{k},{k * k}" for k in range(10001))
    for content, flags, cause in [
        (chain("{0}*{0}"), [], "too large"),
        ("f = 9^9^9^9", [], "too large"),
        ("f = x^(2^2^2^2^2^2)", [], "too large"),
        ("f = pi^pi^pi^pi^pi", [], "too large"),
        ("f = exp(exp(exp(exp(9))))", [], "too large"),
        ("f = " + "(" * 201 + "x" + ")" * 201, [], "200"),
        ("f = 1e1000001", [], "exponent"),
        ("#" * (2**20 + 1), [], "1 MB"),
        (f"domain = polygon({corners})", [], "vertices"),
        ("domain = space(9)", [], "8"),
        ("", ["--omega=1.1e300"], "omega"),
        ("", ["--digits=10001"], "digits"),
    ]:
        domain = [] if content.startswith("domain") else ["--domain=interval(0,1)"]
        words = ["integrate", write("p.nsd", content), "-g", "x", *domain, "--omega=1", *flags]
        refused(*words, naming=cause, preexec_fn=memory_cap())


def test_a_locale_with_a_decimal_comma_changes_no_output():
    need("localedef")
    if subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./comma"], check=False).returncode:
        raise unittest.SkipTest("the sources of the locales are not installed")
    german = environment(LOCPATH=os.getcwd(), LC_ALL="comma")
    assert subprocess.check_output(["locale", "decimal_point"], env=german) == b",\n"
    words = ["table", wave_file(), *DOUBLE, "--vary=omega=lin(0.5,2.5,3)"]
    assert run(*words, "-o", "t.csv", env=german).stderr == "" and read("t.csv") == run(*words).stdout
    assert run("verify", "wave.nsd", "t.csv", env=german).stdout == run("verify", "wave.nsd", "t.csv").stdout


def test_a_full_device_or_a_closed_pipe_is_never_a_success():
    problem = [wave_file(), "--omega=1", *DOUBLE]
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "wb") as full, open(writer, "wb") as closed:
        for sink in (full, closed):
            refused("--help", naming="cannot write", stdout=sink)
            refused("integrate", *problem, naming="cannot write", stdout=sink)
            refused("gauss", "--alpha=1", "--points=3", naming="cannot write", stdout=sink)
            refused("table", *problem, "--vary=omega=lin(1,2,1e8)", naming="cannot write", stdout=sink)


def test_bad_input_is_refused_with_its_cause():
    line = "-g x --domain=interval(0,1)"
    for words, cause in [
        ("", "Usage"),
        ("intgerate", "did you mean integrate"),
        (f"integrate {line} --omega=1 --digist 5", "did you mean --digits"),
        (f"integrate {line} --omega", "--omega needs a value"),
        (f"integrate {line} --omega --json", "--omega needs a value"),
        (f"integrate {line} --omega=1 --json=no", "takes no value"),
        (f"integrate {line} --omega=1 --set a", "NAME=VALUE"),
        (f"integrate {line} --omega=1 --digits=0", "digits"),
        (f"integrate {line} --omega=1 --mode=fast", "fast"),
        (f"integrate {line} --omega=1 -f sine(x)", "sine"),
        (f"integrate {line} --omega=3+2j", "write '3+2*i'"),
        (f"integrate {line} --omega=1 --poles=yes", "principal"),
        (f"integrate {line}", "omega"),
        ("integrate a.nsd b.nsd", "b.nsd"),
        ("integrate no-such-file.nsd", "no-such-file.nsd"),
        ("gauss --alpha 0 --points 4", "alpha"),
        ("gauss --points 4", "alpha"),
        ("gauss --alpha 2 --points 100000000", "points"),
        ("gauss --alpha 2 --points 2.5", "points"),
        ("path -g r --domain=space(2) --points 2", "--angles"),
    ]:
        assert refused(*words.split(), naming=cause).stdout == ""


def test_messages_carry_no_terminal_escapes_from_the_user():
    assert "\x1b" not in refused("integrate", "\x1b[2Jfile", naming="[2Jfile").stderr


def test_gauss_prints_the_two_point_laguerre_rule_within_its_radii():
    table = run("gauss", "--alpha", "1", "--points", "2", "--digits", "20").stdout
    assert table.startswith("node,weight,node_radius,weight_radius\n")
    root = Decimal(2).sqrt()
    for row, sign in zip(rows(table), (-1, 1), strict=True):
        for column, exact in (("node", 2 + sign * root), ("weight", (2 - sign * root) / 4)):
            assert abs(Decimal(row[column]) - exact) <= Decimal(row[f"{column}_radius"]) + Decimal("1e-27")
            assert Decimal(row[f"{column}_radius"]) < exact / 10**20
    answer = json.loads(run("gauss", "--alpha=1", "--points=2", "--digits=20", "--json").stdout)
    assert answer["points"] == rows(table) and answer["certified"] is True


def test_path_prints_the_closed_form_path_of_a_square():
    words = ["path", "-g", "x^2", "--domain", "interval(0,2)", "--start", "1", "--points", "4"]
    points = rows(run(*words).stdout)
    assert len(points) == 4 and json.loads(run(*words, "--json").stdout)["points"] == points
    for point in points:
        rho = cmath.sqrt(1 + 1j * float(point["p"]))
        assert close(complex(float(point["rho_re"]), float(point["rho_im"])), rho, 1e-14)
        assert close(complex(float(point["drho_re"]), float(point["drho_im"])), 0.5j / rho, 1e-14)
    assert math.isclose(sum(float(point["weight"]) for point in points), 1)


def test_every_command_has_examples_and_its_flags_are_in_the_manuals():
    assert re.fullmatch(r"nsdquad \d+\.\d+\.\d+\n", run("--version").stdout)
    page = read(SOURCE / "docs/nsdquad.1").replace("\\-", "-")
    manual = "".join(read(SOURCE / f"docs/{name}.md") for name in ("commands", "tables", "verify"))
    for command in COMMANDS:
        shown = run(command, "--help").stdout
        assert f"\n  nsdquad {command} " in shown and command in run("--help").stdout
        for flag in re.findall(r"--[a-z-]+", "".join(re.findall(r"^  -.*\n", shown, re.MULTILINE))):
            assert flag in page and flag in manual, flag


def test_bash_completes_commands_flags_and_values():
    def complete(*words):
        script = f"""
            . {shlex.quote(str(SOURCE / "src/cli/nsdquad.bash"))}
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            _nsdquad "$1"
            echo "${{COMPREPLY[@]}}"
        """
        return subprocess.check_output(["bash", "-c", script, "bash", NSDQUAD, *words], text=True).split()

    assert complete("ta") == ["table"]
    assert complete("table", "--res") == ["--resume"]
    assert complete("gauss", "--res") == []
    assert complete("integrate", "--mode", "d") == complete("integrate", "--mode", "=", "d") == ["double"]
