"""What differs from one system or cluster to the next: cores, stacks, and where the command lives."""

import glob
import os
import resource
import shutil
import subprocess
import sys
import unittest

from support import DOUBLE, NSDQUAD, SOURCE, close, environment, rows, start, value, wait_until, wave, wave_file, write


def need_linux():
    if sys.platform != "linux":
        raise unittest.SkipTest("this looks into a running process as Linux allows")


def cores_of_each_worker(*flags, **variables):
    """Taken once rows have been written, when every worker has started."""
    need_linux()
    settings = {name: text for name, text in environment().items() if not name.startswith("OMP_")} | variables
    words = ["table", wave_file(), *DOUBLE, "--vary=omega=log(1,1e4,1e7)", "-o", "t.csv", *flags]
    with start(*words, env=settings) as process:
        try:
            wait_until(process, lambda: os.path.exists("t.csv") and os.path.getsize("t.csv") > 2000)
            threads = {int(os.path.basename(path)) for path in glob.glob(f"/proc/{process.pid}/task/*")}
            return [os.sched_getaffinity(thread) for thread in threads - {process.pid}]
        finally:
            process.kill()
            os.remove("t.csv")


def test_workers_have_every_core_under_omp_proc_bind():
    for binding in ({"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "cores"}):
        assert cores_of_each_worker(**binding) == [os.sched_getaffinity(0)] * len(os.sched_getaffinity(0))


def test_omp_num_threads_sets_the_number_of_workers_unless_jobs_does():
    assert len(cores_of_each_worker(OMP_NUM_THREADS="5")) == 5
    assert len(cores_of_each_worker("--jobs=3", OMP_NUM_THREADS="1")) == 3


def test_workers_hold_a_deep_expression_where_threads_get_small_stacks():
    """glibc fixes the threads' default from the limit at the start. The first thread's is then lifted."""
    need_linux()
    usual = resource.getrlimit(resource.RLIMIT_STACK)
    os.mkfifo("deep.nsd")

    def shrink():
        resource.setrlimit(resource.RLIMIT_STACK, (128 << 10, usual[1]))

    with start("table", "deep.nsd", "--vary=omega=3,4", preexec_fn=shrink) as process:
        with open("deep.nsd", "w", encoding="utf-8") as problem:
            resource.prlimit(process.pid, resource.RLIMIT_STACK, usual)
            problem.write(f"f = {'(' * 190}exp(-x){')' * 190}\ng = x\ndomain = interval(0, 1)\n")
        table = rows(process.communicate()[0])
    assert process.returncode == 0 and close(value(table[0]), wave(3)) and close(value(table[1]), wave(4))


def test_the_command_finds_its_suite_from_the_name_that_started_it():
    """The file that runs is elsewhere, so /proc would lead to another suite."""
    for folder in ("moved/bin", "moved/share/nsdquad/reference/suite", "links"):
        os.makedirs(folder)
    os.chmod(write("moved/bin/nsdquad", ""), 0o755)
    os.symlink("../moved/bin/nsdquad", "links/nsdquad")
    for kind in ("nsd", "csv"):
        shutil.copy(SOURCE / f"reference/suite/paper-duct.{kind}", f"moved/share/nsdquad/reference/suite/mine.{kind}")
    settings = environment(NSDQUAD_REFERENCE="", PATH=f"/none:moved::links:{os.environ['PATH']}")
    for name in ("moved/bin/nsdquad", "links/nsdquad", "nsdquad"):
        words = [name, "verify", "--suite", "--only=mine", "--run", "sed s/.*/skip/"]
        done = subprocess.run(words, executable=NSDQUAD, env=settings, capture_output=True, text=True, check=False)
        assert "ok 1 - mine, omega = 1" in done.stdout, done.stderr
