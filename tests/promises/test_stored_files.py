"""Problem files and tables that were stored with a release open, whole, today."""

import cmath
import json
import math
import pathlib

from support import SOURCE, close, read, rows, run, value, wave, write

RELEASES = sorted((SOURCE / "tests/promises").glob("[0-9]*"))
RESULTS = ("re", "im", "radius", "estimate", "status")


def enter(release):
    for path in release.iterdir():
        if path.is_file():
            write(path.name, path.read_bytes())


def stored_tables():
    """Yields the command that made each, its path, and its exit status."""
    assert RELEASES
    for release in RELEASES:
        enter(release)
        for name, words in json.loads(read("tables.json")).items():
            for flags, extension in (([], "csv"), (["--json"], "jsonl")):
                path = release / f"tables/{name}.{extension}"
                yield ["table", *words, *flags], path, 3 if "invalid: " in read(path) else 0


def beside(path, kind):
    return path.with_suffix(f".{kind}{path.suffix}")


def parsed(table):
    """The rows, without the head."""
    if table.startswith("#"):
        return rows(table)
    return [{key: cell for key, cell in json.loads(line).items() if key != "#"} for line in table.splitlines()]


def assert_same_rows(found, stored):
    """Last digits, errors and the wording of a failure may change from one release to the next."""
    assert len(parsed(found)) == len(parsed(stored))
    for new, old in zip(parsed(found), parsed(stored)):
        assert list(new) == list(old) and all(new[key] == old[key] for key in old if key not in RESULTS)
        assert new["status"].partition(":")[0] == old["status"].partition(":")[0]
        assert old["status"] != "ok" or close(value(new), value(old), 2e-12), (new, old)


def test_the_problem_files_of_1_0_0_keep_their_values():
    enter(SOURCE / "tests/promises/1.0.0")
    names = 3 + 5 + 7 + 11 + 13 + 17 - 1 + 19 + 23 + 29 + 31 + 37 + 41 + 43
    for file, expected in [
        ("wave.nsd", wave(30)),
        ("own-names.nsd", 2 * names / 8 * wave(10) * wave(20)),
        ("piston.nsd", math.pi * (cmath.exp(25j * 2.5) - cmath.exp(25j * 1.5)) / 25j),
        ("windows.nsd", math.pi / (1 - 4j * math.pi)),
    ]:
        assert close(value(json.loads(run("integrate", file, "--json").stdout)), expected, 1e-13), file


def test_a_whole_stored_table_resumes_untouched():
    for words, path, status in stored_tables():
        run(*words, "-o", write("t", path.read_bytes()), "--resume", status=status)
        assert pathlib.Path("t").read_bytes() == path.read_bytes(), path


def test_an_interrupted_stored_table_keeps_its_rows_and_gets_the_rest():
    for words, path, status in stored_tables():
        cut = beside(path, "cut").read_bytes()
        run(*words, "-o", write("t", cut), "--resume", status=status)
        assert pathlib.Path("t").read_bytes().startswith(cut[:cut.rindex(b"\n") + 1]), path
        assert_same_rows(read("t"), read(path))


def test_stored_shards_merge_to_the_stored_table():
    for _, path, status in stored_tables():
        assert run("merge", beside(path, "2-of-2"), beside(path, "1-of-2"), status=status).stdout == read(path), path


def test_a_stored_shard_merges_with_one_of_today():
    for words, path, status in stored_tables():
        run(*words, "--shard=2/2", "-o", "new", "--force", status=[0, status])
        merged = run("merge", beside(path, "1-of-2"), "new", status=status).stdout
        assert parsed(merged)[::2] == parsed(read(path))[::2]
        assert_same_rows(merged, read(path))


def test_the_head_of_a_stored_table_gives_back_its_problem():
    for words, path, status in stored_tables():
        if path.suffix == ".csv":
            lines = [line for line in read(path).splitlines(True) if line.startswith("# problem: ")]
            words[1] = write("head.nsd", "".join(line.removeprefix("# problem: ") for line in lines))
            assert_same_rows(run(*words, status=status).stdout, read(path))


def test_verify_passes_every_row_of_a_stored_table():
    for words, path, status in stored_tables():
        if path.suffix == ".csv" and status == 0:
            assert f"# {len(rows(read(path)))} passed, 0 failed" in run("verify", words[1], path).stdout, path
