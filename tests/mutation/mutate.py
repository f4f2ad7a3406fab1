"""Shows that the tests can fail: weakens the proofs in a copy of the source, one step at a time.

Run by `make mutation`, in the build directory. A mutant's objects are linked ahead of the library,
so that they replace its own. Speaks TAP; the arguments, if any, choose mutants by name or by test.

The files in mutants/ list the steps:

    @ FILE TEST   the file to patch, and the test that must then fail; then any sources that compile the file
    * NAME        what is taken out
    - TEXT        which occurs once in the file; white space does not count
    + TEXT        what replaces it; more pairs may follow, also after another @ line
    ! FACT        a fact of the test that must be among those that fail
    = FACT        one that must hold all the same
"""
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

SECONDS = 300
LIBRARIES = ["tests/solve/.libs/libsupport.a", "tests/.libs/libsamples.a", "tests/.libs/libtap.a", ".libs/libnsdcore.a"]


@dataclass
class Patch:
    file: str
    old: str
    new: str = ""
    sources: list[str] = field(default_factory=list)


@dataclass
class Mutant:
    name: str
    test: str
    patches: list[Patch] = field(default_factory=list)
    must_fail: list[str] = field(default_factory=list)
    must_hold: list[str] = field(default_factory=list)


def read_mutants(path: Path) -> list[Mutant]:
    mutants: list[Mutant] = []
    file = test = ""
    sources: list[str] = []
    for line in path.read_text().splitlines():
        mark, text = line[:1], line[1:].strip()
        if mark == "@":
            file, test, *sources = text.split()
        elif mark == "*":
            mutants.append(Mutant(text, test))
        elif mark == "-":
            mutants[-1].patches.append(Patch(file, text, sources=sources))
        elif mark == "+":
            mutants[-1].patches[-1].new = text
        elif mark == "!":
            mutants[-1].must_fail.append(text)
        elif mark == "=":
            mutants[-1].must_hold.append(text)
    return mutants


def patched(source: str, patch: Patch) -> str | None:
    """Ignores white space, so that formatting does not matter. None unless the text occurs just once."""
    places = [k for k, character in enumerate(source) if not character.isspace()]
    dense, old = "".join(source.split()), "".join(patch.old.split())
    if dense.count(old) != 1:
        return None
    start = dense.index(old)
    return source[:places[start]] + patch.new + source[places[start + len(old) - 1] + 1:]


class Workshop:
    def __init__(self, root: Path, copy: Path) -> None:
        self.root, self.copy = root, copy
        self.compiler = shlex.split(os.environ["MUTATION_COMPILE"]) + ["-O0", "-g0", "-w"]
        self.compiler += [f"-I{folder}" for folder in (".", copy / "src", root / "include", root / "tests")]
        self.libraries = LIBRARIES + shlex.split(os.environ["MUTATION_LIBS"])
        shutil.copytree(root / "src", copy / "src", ignore=shutil.ignore_patterns("*.o", "*.lo", ".*"))

    def facts(self, test: str, sources: list[Path]) -> tuple[list[str], list[str]]:
        """The facts that the test confirms, and those that it denies. A crash denies none."""
        program = self.copy / "test"
        inputs = [str(path) for path in [self.root / f"{test}.c", *sources]]
        subprocess.run(self.compiler + ["-o", str(program)] + inputs + self.libraries, check=True)
        lines = subprocess.run([program], capture_output=True, text=True, timeout=SECONDS).stdout.splitlines()
        return ([line.partition(" - ")[2] for line in lines if line.startswith("ok")],
                [line.partition(" - ")[2] for line in lines if line.startswith("not ok")])

    def judge(self, mutant: Mutant) -> tuple[bool, str]:
        originals = {self.copy / patch.file: (self.copy / patch.file).read_text() for patch in mutant.patches}
        try:
            for patch in mutant.patches:
                weakened = patched((self.copy / patch.file).read_text(), patch)
                if weakened is None:
                    return False, f"its text is not in {patch.file} just once"
                (self.copy / patch.file).write_text(weakened)
            # A header is compiled with the test that includes it, and with the sources named for it.
            names = {name for patch in mutant.patches for name in [patch.file, *patch.sources]}
            held, failed = self.facts(mutant.test, [self.copy / name for name in names if name.endswith(".c")])
        except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
            return False, "it does not compile, or its test does not end"
        finally:
            for path, text in originals.items():
                path.write_text(text)
        wrong = [f"this does not fail: {fact}" for fact in mutant.must_fail if fact not in failed]
        wrong += [f"this does not hold: {fact}" for fact in mutant.must_hold if fact not in held]
        if wrong or not failed:
            return False, f"{mutant.test}: {wrong[0] if wrong else 'nothing fails'}"
        still = "".join(f"; but still {fact}" for fact in mutant.must_hold)
        return True, f"{mutant.test}: {(mutant.must_fail + failed)[0]}{still}"


def main() -> int:
    here = Path(__file__).resolve().parent
    mutants = [mutant for path in sorted(here.glob("mutants/*.txt")) for mutant in read_mutants(path)
               if len(sys.argv) == 1 or any(part in f"{mutant.name} {mutant.test}" for part in sys.argv[1:])]
    caught = 0
    with tempfile.TemporaryDirectory() as copy:
        workshop = Workshop(here.parent.parent, Path(copy))
        for test in sorted({mutant.test for mutant in mutants}):
            if workshop.facts(test, [])[1]:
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
