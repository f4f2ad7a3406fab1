"""What the command's tests share. Expected values are closed forms."""

import cmath
import csv
import os
import pathlib
import resource
import shutil
import subprocess
import time
import unittest

NSDQUAD = os.environ["NSDQUAD"]
SOURCE = pathlib.Path(__file__).resolve().parents[2]

WAVE = "let a = 1\nf = exp(-x)\ng = x\ndomain = interval(0, a)\n"
DUCT = ["-f", "y*cos(x)/r", "-g", "r", "--domain", "box(0,1,0,2)"]
DOUBLE = ["--mode", "double", "--digits", "10"]


def wave(omega, a=1.0):
    rate = complex(-1, omega)
    return (cmath.exp(rate * a) - 1) / rate


def write(name, content):
    pathlib.Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def read(name):
    return pathlib.Path(name).read_text(encoding="utf-8")


def wave_file():
    return write("wave.nsd", WAVE)


def run(*words, status=0, **settings):
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120} | settings
    done = subprocess.run([NSDQUAD, *words], encoding="utf-8", check=False, **settings)
    allowed = status if isinstance(status, list) else [status]
    assert done.returncode in allowed, f"{words}: status {done.returncode}\n{done.stderr}{(done.stdout or '')[:2000]}"
    return done


def refused(*words, naming, **settings):
    done = run(*words, status=2, **settings)
    assert naming in done.stderr, f"{words}: {naming!r} is not in {done.stderr!r}"
    return done


def start(*words, **settings):
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | settings
    return subprocess.Popen([NSDQUAD, *words], encoding="utf-8", **settings)


def rows(table):
    return list(csv.DictReader(line for line in table.splitlines() if not line.startswith("#")))


def value(row):
    return complex(float(row["re"]), float(row["im"]))


def close(found, expected, tolerance=1e-9):
    return abs(found - expected) <= tolerance * abs(expected)


def environment(**variables):
    launchers = ("SLURM_", "OMPI_", "PMI_")
    return {name: text for name, text in os.environ.items() if not name.startswith(launchers)} | variables


def environment_with_command(**variables):
    return environment(PATH=os.path.dirname(NSDQUAD) + os.pathsep + os.environ["PATH"], **variables)


def memory_cap():
    """A preexec_fn that allows 1 GB."""
    if "-fsanitize" in os.environ.get("CFLAGS", ""):
        raise unittest.SkipTest("the sanitizers reserve terabytes of addresses")
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def need(program):
    if not shutil.which(program):
        raise unittest.SkipTest(f"{program} is not installed")


def wait_until(process, condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline, f"waited in vain: {process.returncode}"
        time.sleep(0.005)
