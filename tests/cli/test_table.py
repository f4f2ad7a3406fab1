"""Sweeps, resuming, shards and merging."""

import contextlib
import glob
import json
import math
import os
import pty
import re
import resource
import signal
import subprocess
from decimal import Context, Decimal

from support import (
    DOUBLE,
    DUCT,
    NSDQUAD,
    SOURCE,
    close,
    environment,
    environment_with_command,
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


def sweep(count=20):
    return ["table", wave_file(), *DOUBLE, "--vary", "a=1,2", "--vary", f"omega=log(1,1e4,{count})"]


def values_of(specification):
    table = run("table", wave_file(), *DOUBLE, "--omega=1", "--vary", f"omega={specification}", status=[0, 3])
    return [row["omega"] for row in rows(table.stdout)]


def size_of(path):
    return os.path.getsize(path) if os.path.exists(path) else 0


def test_a_table_is_the_product_of_its_sweeps_with_the_last_fastest():
    table = rows(run("table", wave_file(), "--vary", "a=1,0.5", "--vary", "omega=-3,0,40").stdout)
    assert list(table[0]) == ["a", "omega", "re", "im", "radius", "status"]
    assert [(row["a"], row["omega"]) for row in table] == [(a, w) for a in ("1", "0.5") for w in ("-3", "0", "40")]
    for row in table:
        assert row["status"] == "ok" and close(value(row), wave(float(row["omega"]), float(row["a"])), 1e-14)


def test_ranges_give_short_exact_decimals():
    assert values_of("lin(-0.2,0.2,5)") == ["-0.2", "-0.1", "0", "0.1", "0.2"]
    assert values_of("lin(1,0,4)") == ["1", "0.66666666666667", "0.33333333333333", "0"]
    assert values_of("lin(0,pi,2)") == ["0", "3.14159265358979"]
    assert values_of("lin(5,9,1)") == ["5"]
    assert values_of("lin(1,1.00000000000000000002,3)")[1] == "1.00000000000000000001"
    assert values_of("log(1e-6,1e3,4)") == ["1e-6", "0.001", "1", "1e3"]
    assert values_of("log(-1,-2,3)") == ["-1", "-1.4142135623731", "-2"]
    assert values_of("log(2)") == ["log(2)"]
    for k, omega in enumerate(values_of("log(1,1000,601)")):
        assert math.isclose(float(omega), 10 ** (k / 200), rel_tol=6e-15)


def test_each_value_of_a_log_range_is_correctly_rounded():
    for first, last, count in (("7", "3e4", 1500), ("-9e5", "-2e-7", 700)):
        step = (Decimal(last) / Decimal(first)).ln() / (count - 1)
        for k, omega in enumerate(values_of(f"log({first},{last},{count})")):
            assert Decimal(omega) == Context(prec=15).plus(Decimal(first) * (k * step).exp()), k


def test_a_printed_parameter_gives_the_same_digits_to_integrate():
    for row in rows(run("table", wave_file(), "--vary=omega=log(7,1e9,3)", "--vary=a=1/3").stdout):
        words = ["integrate", "wave.nsd", "--omega", row["omega"], "--set", f"a={row['a']}", "--json"]
        answer = json.loads(run(*words).stdout)
        assert [answer[key] for key in ("re", "im", "radius")] == [row[key] for key in ("re", "im", "radius")]


def test_the_head_holds_the_whole_problem_and_the_format_version():
    table = run(*sweep(2), "--set", "unused=3").stdout
    assert table.startswith("# nsdquad table, format 1\n# version: ") and "# option: digits = 10\n" in table
    lines = [line.removeprefix("# problem: ") for line in table.splitlines(True) if line.startswith("# problem: ")]
    again = sweep(2)
    again[1] = write("again.nsd", "".join(lines))
    assert run(*again).stdout == table


def test_no_cell_of_a_table_starts_a_spreadsheet_formula():
    words = ["-g", "x", "--domain", "interval(0,+a)", "-f", "1\n+x", "--vary", "a=+pi/4,1/2", "--vary=omega=1,-pi"]
    table = run("table", *words, *DOUBLE).stdout
    assert [row["omega"] for row in rows(table)] == ["1", "(-pi)"] * 2
    for cell in table.replace("\n", ",").split(","):
        assert not cell.startswith(("=", "+", "@", "-")) or math.isfinite(float(cell))


def test_json_lines_hold_the_same_rows_as_the_csv():
    lines = [json.loads(line) for line in run(*sweep(3), "--json").stdout.splitlines()]
    assert lines[0].pop("#")[0] == "nsdquad table, format 1"
    assert lines == rows(run(*sweep(3)).stdout)


def test_a_failed_row_is_marked_and_the_rest_go_on():
    words = ["table", "-g", "r", "--domain", "disc(0,0,b)", "--omega=2", "--vary", "b=-1,1", *DOUBLE, "-o", "t.csv"]
    assert "1 of 2 rows failed" in run(*words, status=3).stderr
    bad, good = rows(read("t.csv"))
    assert bad["status"].startswith("invalid: ") and "radius" in bad["status"] and bad["re"] == "nan"
    assert good["status"] == "ok"
    run(*words, "--resume", status=3)


def test_a_bad_sweep_is_refused_before_a_file_is_made():
    for flags, cause in [
        ([], "--vary"),
        (["--vary=omgea=1"], "did you mean omega"),
        (["--vary=x=1"], "'x'"),
        (["--vary=omega=1,,2"], "empty"),
        (["--vary=omega=1:5"], "1:5"),
        (["--vary=omega=1", "--vary=OMEGA=2"], "twice"),
        (["--vary=omega=lin(1,2)"], "count"),
        (["--vary=omega=lin(1,2,0)"], "count"),
        (["--vary=omega=log(1,i,3)"], "real"),
        (["--vary=omega=log(0,9,10)"], "one sign"),
        (["--vary=omega=1,1e301"], "1e300"),
        (["--vary=omega=lin(1,2,1e5)", "--vary=a=lin(1,2,1001)"], "10^8"),
        (["--vary=omega=1", "--set=radius=1", "--vary=radius=2"], "rename"),
        (["--vary=omega=1,2", "-f", "sine(x)"], "sine"),
        (["--vary=a=1,2"], "omega"),
        (["--vary=omega=1", "--shard=0/2"], "--shard"),
        (["--vary=omega=1", "--shard=auto"], "no rank"),
    ]:
        refused("table", wave_file(), *flags, "-o", "t.csv", naming=cause, env=environment())
        assert not os.path.exists("t.csv")


def test_rows_do_not_depend_on_the_number_of_threads():
    for words in (sweep(300), ["table", *DUCT, *DOUBLE, "--vary=omega=log(30,1e5,40)"]):
        assert len({run(*words, "--jobs", jobs).stdout for jobs in ("1", "2", "7")}) == 1


def test_an_existing_table_is_replaced_only_when_asked():
    refused(*sweep(2), "-o", write("t.csv", "precious\n"), naming="--force")
    refused(*sweep(2), "-o", "t.csv", "--resume", naming="not a table")
    assert read("t.csv") == "precious\n"
    run(*sweep(2), "-o", "t.csv", "--force")
    assert read("t.csv") == run(*sweep(2)).stdout


def test_a_table_cut_at_any_place_resumes_to_the_same_bytes():
    for form in ([], ["--json"]):
        whole = run(*sweep(2), *form).stdout
        ends = [k + step for k, byte in enumerate(whole) if byte == "\n" for step in (0, 1)]
        for size in sorted({*range(0, len(whole), 53), *ends[-10:], whole.find("], ") + 3}):
            run(*sweep(2), *form, "-o", write("t", whole[:size]), "--resume")
            assert read("t") == whole, size


def test_resume_leaves_a_stranger_or_a_damaged_table_untouched():
    whole = run(*sweep(3)).stdout
    lines = whole.splitlines(True)
    for flags, content, cause in [
        (["-f", "exp(x)"], whole, "exp(x)"),
        (["--digits=9"], whole, "digits = 9"),
        (["--json"], whole, "JSON"),
        (["--shard=1/2"], whole, "shard"),
        ([], "".join(lines[:-3] + lines[-2:]), "row 4"),
        ([], whole + lines[-1], "row 7"),
    ]:
        refused(*sweep(3), *flags, "-o", write("t.csv", content), "--resume", naming=cause)
        assert read("t.csv") == content


def test_resume_notices_a_changed_points_file():
    words = ["table", wave_file(), *DOUBLE, "--points", "p.csv", "-o", "t.csv", "--resume"]
    write("p.csv", "omega\n1\n2\n")
    run(*words)
    write("p.csv", "omega\n1\n3\n")
    refused(*words, naming="checksum")


def test_a_table_that_is_killed_and_stopped_resumes_to_the_same_bytes():
    """The sweep is far too long to finish, so the reference is the start of an unbroken run."""
    words = [*sweep(10**7), "--jobs=2"]
    for number, status in ((signal.SIGKILL, -signal.SIGKILL), (signal.SIGTERM, 3), (signal.SIGKILL, -signal.SIGKILL)):
        target = size_of("t.csv") + 2000
        with start(*words, "-o", "t.csv", "--resume") as process:
            try:
                wait_until(process, lambda size=target: size_of("t.csv") > size)
                process.send_signal(signal.SIGSTOP)
                refused(*words, "-o", "t.csv", "--resume", naming="another process")
            finally:
                process.send_signal(number)
                process.send_signal(signal.SIGCONT)
        assert process.returncode == status
    with start(*words) as unbroken:
        expected = unbroken.stdout.read(size_of("t.csv"))
        unbroken.kill()
    assert read("t.csv") == expected


def test_a_table_that_fills_the_disk_resumes_to_the_same_bytes():
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    refused(*sweep(50), "-o", "t.csv", naming="cannot write to t.csv", preexec_fn=limit_files)
    assert size_of("t.csv") == 2000
    run(*sweep(50), "-o", "t.csv", "--resume")
    assert read("t.csv") == run(*sweep(50)).stdout
    refused(*sweep(), "-o", "/dev/full", naming="No space")


def test_many_threads_fit_under_a_memory_cap():
    words = ["table", *DUCT, *DOUBLE, "--vary=omega=lin(1,2,300)"]
    assert run(*words, "--jobs=200", preexec_fn=memory_cap()).stdout == run(*words).stdout


def test_a_terminal_shows_the_time_remaining():
    terminal, line = pty.openpty()
    shown = b""
    with start(*sweep(10**7), "-o", "t.csv", stderr=line) as process:
        os.close(line)
        with contextlib.suppress(OSError):
            while b"remaining" not in shown and len(shown) < 5000:
                shown += os.read(terminal, 1000)
        process.terminate()
    os.close(terminal)
    assert b"/20000000 rows" in shown and b"remaining" in shown


def make_shards(words, count, stem="part"):
    for k in range(1, count + 1):
        run(*words, "--shard", f"{k}/{count}", "-o", f"{stem}{k}")
    return [f"{stem}{k}" for k in range(1, count + 1)]


def test_shards_merge_to_the_bytes_of_a_single_run():
    for stem, words, count in (("a", sweep(), 3), ("b", sweep(1), 3), ("c", [*sweep(1), "--json"], 3)):
        run("merge", *reversed(make_shards(words, count, stem)), "-o", stem)
        assert read(stem) == run(*words).stdout
    assert all(json.loads(line) for line in read("c3").splitlines())


def test_merge_refuses_gaps_overlaps_and_strangers():
    first, second, third = make_shards(sweep(), 3)
    half = make_shards(sweep(), 2, "half")[1]
    other = make_shards([*sweep(), "-f", "2"], 3, "other")[2]
    for parts, cause in [
        ([first, third], "2/3 is missing"),
        ([first, second, write("short", read(third)[:-5])], "gap"),
        ([first, second, third, write("copy", read(second))], "overlap"),
        ([first, second, write("long", read(third) + read(third).splitlines(True)[-1])], "overlap"),
        ([first, half], "overlap"),
        ([first, second, other], "another table"),
        ([first, second, write("notes", "omega,re\n1,2\n")], "not a table"),
        ([first, second, write("newer", read(third).replace("format 1", "format 2"))], "format"),
        ([first, second, write("torn", read(third).replace(",ok\n", "\n", 1))], "damaged"),
    ]:
        refused("merge", *parts, "-o", "whole", naming=cause)
        assert not os.path.exists("whole")
    refused("merge", first, second, third, "-o", other, naming="exists")
    refused("merge", first, second, third, "-o", first, "--force", naming="both")


def test_gnu_parallel_runs_the_shards():
    need("parallel")
    words = ["parallel", "--will-cite", "-q", NSDQUAD, *sweep(), "--shard", "{}/3", "-o", "part{}", ":::", *"123"]
    subprocess.run(words, check=True, timeout=120, env=environment(HOME=os.getcwd()), stdin=subprocess.DEVNULL)
    assert run("merge", *glob.glob("part?")).stdout == run(*sweep()).stdout


def test_mpirun_gives_each_rank_a_shard_and_a_file():
    need("mpirun")
    if b"Open" not in subprocess.check_output(["mpirun", "--version"]):
        need("Open MPI")
    words = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "3", NSDQUAD, *sweep()]
    subprocess.run([*words, "--shard=auto", "-o", "part.csv"], check=True, timeout=120, stdin=subprocess.DEVNULL)
    assert run("merge", *(f"part.{k}-of-3.csv" for k in (1, 2, 3))).stdout == run(*sweep()).stdout


def test_a_slurm_array_gives_each_task_a_shard():
    def task(number, first, last, step, count):
        settings = {"ID": number, "MIN": first, "MAX": last, "STEP": step, "COUNT": count}
        return environment(**{f"SLURM_ARRAY_TASK_{name}": str(setting) for name, setting in settings.items()})

    second = run(*sweep(), "--shard=2/3").stdout
    for settings in (task(1, 0, 2, 1, 3), task(2, 1, 3, 1, 3), task(15, 10, 20, 5, 3)):
        assert run(*sweep(), "--shard=auto", env=settings).stdout == second
    refused(*sweep(), "--shard=auto", naming="evenly", env=task(2, 1, 7, 1, 3))


def test_srun_and_mpich_give_each_rank_a_shard_and_a_file():
    array = {f"SLURM_ARRAY_TASK_{name}": setting for name, setting in dict(ID="5", MIN="4", COUNT="2").items()}
    script = {"SLURM_PROCID": "0", "SLURM_NTASKS": "8"}
    srun = {"SLURM_PROCID": "1", "SLURM_NTASKS": "3", "SLURM_STEP_NUM_TASKS": "3"}
    alone = {"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "1"}
    mpich = {"PMI_RANK": "2", "PMI_SIZE": "4"}
    for settings, shard, name in [
        (srun, "2/3", "part.2-of-3.csv"),
        (mpich, "3/4", "part.3-of-4.csv"),
        (srun | mpich, "3/4", "part.3-of-4.csv"),
        (array | srun, "5/6", "part.5-of-6.csv"),
        (array | script | mpich, "7/8", "part.7-of-8.csv"),
        (array | script, "2/2", "part.csv"),
        (array | alone, "2/2", "part.csv"),
    ]:
        run(*sweep(5), "--shard=auto", "-o", "part.csv", env=environment(**settings))
        assert read(name) == run(*sweep(5), "--shard", shard).stdout, settings
        os.remove(name)
    refused(*sweep(), "--shard=auto", naming="no rank", env=environment(**script))
    refused(*sweep(), "--shard=auto", naming="PMI_RANK", env=environment(PMI_RANK="4", PMI_SIZE="4"))


def test_the_slurm_script_of_the_manual_makes_shards_that_merge():
    """It runs as Slurm would run it, with fewer tasks and rows."""
    script = re.search(r"```sh\n(#!/bin/sh\n#SBATCH.*?)```", read(SOURCE / "docs/tables.md"), re.DOTALL).group(1)
    write("job.sh", script.replace("100000)", "7)"))
    write("duct.nsd", read(wave_file()))
    for task in "1231":
        array = {"ID": task, "MIN": "1", "MAX": "3", "STEP": "1", "COUNT": "3"}
        settings = {f"SLURM_ARRAY_TASK_{name}": setting for name, setting in array.items()}
        subprocess.run(["sh", "job.sh"], check=True, env=environment_with_command(SLURM_CPUS_PER_TASK="2", **settings))
    whole = run("table", "duct.nsd", "--vary=omega=log(1,1e9,7)", "--digits=50").stdout
    assert run("merge", *glob.glob("part.*.csv")).stdout == whole
