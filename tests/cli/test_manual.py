"""The README and the tutorial. Their `sh` blocks run in one shell. A `text` block shows lines that
the block before it prints, in order, with … for anything."""

import ctypes.util
import os
import pathlib
import re
import shutil
import subprocess
import unittest

from support import NSDQUAD, SOURCE, WAVE, environment, environment_with_command, need, read, run, write

END = "end of a block, with status"


def imitate_built_clone():
    shutil.copy(SOURCE / "bootstrap", ".")
    os.symlink(SOURCE / "adapters", "adapters")
    os.mkdir("_build")
    os.symlink(NSDQUAD, "_build/nsdquad")
    pathlib.Path("_build/bootstrap.stamp").touch()


def follow(page, leaving_out=None):
    imitate_built_clone()
    blocks = re.findall(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", read(SOURCE / page), re.DOTALL)
    blocks = [(commands, shown) for commands, shown in blocks if commands != leaving_out]
    script = "trap 'status=$?' ERR\n" + "".join(f"status=0\n{commands}echo {END} $status\n" for commands, _ in blocks)
    done = subprocess.run(
        ["bash", "-c", script], capture_output=True, text=True, timeout=600, env=environment(TMPDIR=os.getcwd())
    )
    outcomes = re.findall(rf"(.*?){END} (\d+)\n", done.stdout, re.DOTALL)
    assert blocks and done.stderr == "", done.stderr
    for (commands, shown), (printed, status) in zip(blocks, outcomes, strict=True):
        assert int(status) == ("not ok" in shown), (commands, status)
        lines = iter(printed.splitlines())
        for line in shown.splitlines():
            pattern = ".*".join(map(re.escape, line.split("…")))
            assert line == "…" or any(re.fullmatch(pattern, found) for found in lines), f"{line}\n{printed[:2000]}"


def test_the_commands_of_the_readme_print_what_it_shows():
    """The one that is left out is what runs this test."""
    follow("README.md", leaving_out="./bootstrap check\n")


def test_the_commands_of_the_tutorial_print_what_it_shows():
    need("gnuplot")
    if not ctypes.util.find_library("gsl"):
        raise unittest.SkipTest("GSL is not installed")
    follow("docs/tutorial.md")
    assert {path.name for path in pathlib.Path().glob("*/*.png")} == {"field.png", "qawo.png"}


def test_the_commands_of_the_tutorial_on_boundary_elements_print_what_it_shows() -> None:
    need("gnuplot")
    need("gmsh")
    follow("docs/tutorial-bem.md")
    assert {path.name for path in pathlib.Path().glob("*/*.png")} == {"field.png", "plan.png"}


def test_the_examples_in_every_help_succeed():
    need("gnuplot")
    write("duct.nsd", WAVE + "omega = 3\n")
    write("rows.csv", "omega\n1\n2\n")
    os.chmod(write("my-solver", "#!/bin/sh\nsed s/.*/skip/\n"), 0o700)
    run("table", "duct.nsd", "--points=rows.csv", "-o", "results.csv")
    shutil.copy("results.csv", "part.1.csv")
    for command in ([], ["integrate"], ["gauss"], ["path"], ["table"], ["merge"], ["verify"]):
        examples = re.findall(r"^  (nsdquad .*)", run(*command, "--help").stdout, re.MULTILINE)
        assert examples, command
        for example in examples:
            subprocess.run(example, shell=True, check=True, stdout=subprocess.DEVNULL, env=environment_with_command())


def test_every_link_of_the_manual_leads_to_a_file():
    for page in (SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([\w./-]+\.[a-z]+)(?:#[^)]*)?\)", read(page)):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_a_folder_uses_only_those_above_it_in_the_map_of_the_source():
    order = re.findall(r"^\| `(\w+)/`", read(SOURCE / "docs/source.md").split("outside `src/`")[0], re.MULTILINE)
    for path in (SOURCE / "src").glob("*/*.[ch]"):
        folder = path.parent.name
        allowed = ["base", "cli"] if folder == "cli" else order[: order.index(folder) + 1]
        assert set(re.findall(r'#include "(\w+)/', read(path))) <= set(allowed), path
