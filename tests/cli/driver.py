"""Runs each test function in an empty folder of its own, and reports in TAP."""

import importlib
import os
import pathlib
import sys
import traceback
import unittest


def tests(filters):
    for path in sorted(pathlib.Path(__file__).resolve().parent.glob("test_*.py")):
        for name, function in vars(importlib.import_module(path.stem)).items():
            if name.startswith("test_") and all(text in f"{path.stem} {name}" for text in filters):
                yield name.removeprefix("test_").replace("_", " "), function


def main():
    scratch = pathlib.Path(sys.argv[1])
    chosen = list(tests(sys.argv[2:]))
    failures = 0
    print(f"1..{len(chosen)}")
    for number, (name, function) in enumerate(chosen, 1):
        (scratch / str(number)).mkdir()
        os.chdir(scratch / str(number))
        try:
            function()
            print(f"ok {number} - {name}", flush=True)
        except unittest.SkipTest as reason:
            print(f"ok {number} - {name} # SKIP {reason}", flush=True)
        except Exception:
            failures += 1
            print(f"not ok {number} - {name}")
            print("".join(f"# {line}\n" for line in traceback.format_exc().splitlines()), end="", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
