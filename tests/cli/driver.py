"""usage: driver.py FOLDER SCRATCH [FILTER...]

Runs each function of FOLDER/test_*.py in an empty folder of its own, and reports in TAP.
"""

import importlib
import os
import pathlib
import sys
import traceback
import unittest


def tests(folder, filters):
    sys.path.append(str(folder))
    for path in sorted(folder.glob("test_*.py")):
        for name, function in vars(importlib.import_module(path.stem)).items():
            if name.startswith("test_") and all(text in f"{path.stem} {name}" for text in filters):
                yield name.removeprefix("test_").replace("_", " "), function


def main():
    folder, scratch = (pathlib.Path(word).resolve() for word in sys.argv[1:3])
    chosen = list(tests(folder, sys.argv[3:]))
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
