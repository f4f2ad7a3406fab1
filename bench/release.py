"""Builds release 1.0.0 from the git history, as a baseline."""
from __future__ import annotations

import os
import pathlib
import shutil
import subprocess

from measure import Failure

COMMIT = "f172e89"
SOURCE = pathlib.Path(__file__).resolve().parents[1]


def _is_in_history() -> bool:
    if shutil.which("git") is None:
        return False
    asked = subprocess.run(["git", "-C", str(SOURCE), "cat-file", "-e", f"{COMMIT}^{{commit}}"], capture_output=True)
    return asked.returncode == 0


def build_release(build: pathlib.Path) -> str | None:
    """Its command, made once under the build directory; or None without the history."""
    folder = build / "bench" / "release"
    program = folder / "nsdquad"
    if program.exists():
        return str(program)
    if not _is_in_history():
        return None
    print(f"  building release 1.0.0 in {folder}", flush=True)
    folder.mkdir(parents=True, exist_ok=True)
    steps = (["git", "-C", str(SOURCE), "archive", "-o", str(folder / "source.tar"), COMMIT],
             ["tar", "xf", "source.tar"], ["autoreconf", "-i"], ["./configure"],
             ["make", f"-j{os.cpu_count() or 1}", "nsdquad"])
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    for step in steps:
        done = subprocess.run(step, cwd=folder, env=environment, capture_output=True, text=True)
        if done.returncode != 0:
            raise Failure(f"{step[0]} failed for release 1.0.0: {' '.join(done.stderr.split())[-160:]}")
    return str(program)
