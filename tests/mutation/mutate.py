"""Shows that the tests can fail: weakens the proofs in a copy of the source, one step at a time.

Run by `make mutation`, in the build directory. A mutant's objects are linked ahead of the library,
so that they replace its own. Speaks TAP; the arguments, if any, choose mutants by name or by test.
"""
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

SECONDS = 300
LIBRARIES = ["tests/.libs/libsamples.a", "tests/.libs/libtap.a", ".libs/libnsdcore.a"]


@dataclass
class Mutant:
    name: str
    file: str
    test: str
    old: str = ""
    new: str = ""


def read_mutants(path: Path) -> list[Mutant]:
    mutants: list[Mutant] = []
    file = test = ""
    for line in path.read_text().splitlines():
        mark, text = line[:1], line[1:].strip()
        if mark == "@":
            file, test = text.split()
        elif mark == "*":
            mutants.append(Mutant(text, file, test))
        elif mark == "-":
            mutants[-1].old = text
        elif mark == "+":
            mutants[-1].new = text
    return mutants


def patched(source: str, mutant: Mutant) -> str | None:
    """Ignores white space, so that formatting does not matter. None unless the text occurs just once."""
    places = [k for k, character in enumerate(source) if not character.isspace()]
    dense, old = "".join(source.split()), "".join(mutant.old.split())
    if dense.count(old) != 1:
        return None
    start = dense.index(old)
    return source[:places[start]] + mutant.new + source[places[start + len(old) - 1] + 1:]


class Workshop:
    def __init__(self, root: Path, copy: Path) -> None:
        self.root, self.copy = root, copy
        self.compiler = shlex.split(os.environ["MUTATION_COMPILE"]) + ["-O0", "-g0", "-w"]
        self.compiler += [f"-I{folder}" for folder in (".", copy / "src", root / "include", root / "tests")]
        self.libraries = LIBRARIES + shlex.split(os.environ["MUTATION_LIBS"])
        shutil.copytree(root / "src", copy / "src", ignore=shutil.ignore_patterns("*.o", "*.lo", ".*"))

    def failures(self, test: str, sources: list[Path]) -> list[str]:
        """The facts that the test denies. A crash denies none."""
        program = self.copy / "test"
        inputs = [str(path) for path in [self.root / f"{test}.c", *sources]]
        subprocess.run(self.compiler + ["-o", str(program)] + inputs + self.libraries, check=True)
        output = subprocess.run([program], capture_output=True, text=True, timeout=SECONDS).stdout
        return [line.partition(" - ")[2] for line in output.splitlines() if line.startswith("not ok")]

    def judge(self, mutant: Mutant) -> tuple[bool, str]:
        path = self.copy / mutant.file
        original = path.read_text()
        weakened = patched(original, mutant)
        if weakened is None:
            return False, f"its text is not in {mutant.file} just once"
        path.write_text(weakened)
        try:
            # A header is compiled with the test that includes it.
            failures = self.failures(mutant.test, [path] if path.suffix == ".c" else [])
        except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
            return False, "it does not compile, or its test does not end"
        finally:
            path.write_text(original)
        return bool(failures), f"{mutant.test}: {failures[0] if failures else 'nothing fails'}"


def main() -> int:
    here = Path(__file__).resolve().parent
    mutants = [mutant for mutant in read_mutants(here / "mutants.txt")
               if len(sys.argv) == 1 or any(part in f"{mutant.name} {mutant.test}" for part in sys.argv[1:])]
    caught = 0
    with tempfile.TemporaryDirectory() as copy:
        workshop = Workshop(here.parent.parent, Path(copy))
        for test in sorted({mutant.test for mutant in mutants}):
            if workshop.failures(test, []):
                print(f"Bail out! {test} fails on the source as it is")
                return 1
        print(f"1..{len(mutants)}")
        for number, mutant in enumerate(mutants, 1):
            fails, detail = workshop.judge(mutant)
            caught += fails
            print(f"{'ok' if fails else 'not ok'} {number} - a test fails without {mutant.name}")
            print(f"#   {detail}", flush=True)
    print(f"# {caught} of {len(mutants)} mutants were caught")
    return 0 if mutants and caught == len(mutants) else 1


if __name__ == "__main__":
    sys.exit(main())
