"""Tables and shards that come back from another version, another system or an editor."""

import json
import os
import pathlib
import re

from support import DOUBLE, read, refused, rows, run, wave_file, write
from test_table import make_shards, sweep

FORMS = ([], ["--json"])
SAVED = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "mark": lambda text: "\ufeff" + text,
    "blank last line": lambda text: text + "\n",
    "blanks": lambda text: text.replace("\n", " \n\n") + "\n \t",
    "no last line end": lambda text: text.removesuffix("\n"),
    "Notepad": lambda text: "\ufeff" + (text + "\n").replace("\n", "\r\n"),
}


def of_version(text, version):
    return re.sub(r'version: [^\n"]*', f"version: {version}", text, count=1)


def raw(name):
    return pathlib.Path(name).read_bytes().decode()


def lines_of(text):
    return [line.strip() for line in text.removeprefix("\ufeff").splitlines() if line.strip()]


def with_cell(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def test_resume_keeps_the_rows_of_another_version_and_says_so():
    for form in FORMS:
        whole = of_version(run(*sweep(2), *form).stdout, "0.10.3-rc1")
        whole = with_cell(whole, re.search(r"\d\.\d{8}", whole).group(), "9.87654321")
        done = run(*sweep(2), *form, "-o", write("t", whole[:-20]), "--resume")
        assert raw("t") == whole and "0.10.3-rc1" in done.stderr and "from 4 on" in done.stderr


def test_resume_starts_again_where_another_version_had_written_no_row():
    for form in FORMS:
        whole = run(*sweep(1), *form).stdout
        old = of_version(whole, "0.10.3")
        for size in (old.find("0.10.3") + 3, old.find("rows: "), old.find("status") + 3, old.find("status") + 12):
            for saved in (str, SAVED["Notepad"]):
                run(*sweep(1), *form, "-o", write("t", saved(old[:size])), "--resume")
                assert raw("t") == whole, size


def test_resume_completes_a_table_however_it_was_saved():
    for form in FORMS:
        whole = run(*sweep(2), *form).stdout
        last = whole.rindex("\n", 0, -1) + 1
        for name, saved in SAVED.items():
            for size in (last, last + 2, len(whole) - 2):
                run(*sweep(2), *form, "-o", write("t", saved(whole[:size])), "--resume")
                assert lines_of(raw("t")) == whole.splitlines(), (name, size)
                assert name not in ("CRLF", "CR", "mark") or raw("t") == saved(whole), (name, size)
            run(*sweep(2), *form, "-o", write("t", saved(whole)), "--resume")
            assert raw("t") == (whole if name == "no last line end" else saved(whole)), name


def test_resume_mends_a_table_cut_between_cr_and_lf():
    for form in FORMS:
        whole = SAVED["CRLF"](run(*sweep(1), *form).stdout)
        for size in (whole.rindex("\r", 0, -2) + 1, len(whole) - 1):
            run(*sweep(1), *form, "-o", write("t", whole[:size]), "--resume")
            assert raw("t") == whole


def test_a_shard_without_rows_resumes_from_any_of_its_last_bytes():
    for form in FORMS:
        words = [*sweep(1), *form, "--shard=3/3"]
        whole = run(*words).stdout
        for size in range(len(whole) - 5, len(whole) + 1):
            run(*words, "-o", write("t", whole[:size]), "--resume")
            assert raw("t") == whole, size


def test_merge_takes_shards_however_each_was_saved():
    for form in FORMS:
        words = [*sweep(3), *form]
        whole = run(*words).stdout
        parts = make_shards(words, len(SAVED), f"part{len(form)}")
        for turn in range(len(SAVED)):
            ways = [*SAVED.values()][turn:] + [*SAVED.values()][:turn]
            run("merge", *(write(f"s{k}", way(read(parts[k]))) for k, way in enumerate(ways)), "-o", "t", "--force")
            assert raw("t") == whole


def test_merge_takes_json_lines_that_were_written_compactly():
    parts = make_shards([*sweep(2), "--json"], 2)
    for part in parts:
        write(part, "".join(json.dumps(json.loads(line), separators=",:") + "\n" for line in read(part).splitlines()))
    merged, whole = run("merge", *parts).stdout, run(*sweep(2), "--json").stdout
    assert [*map(json.loads, merged.splitlines())] == [*map(json.loads, whole.splitlines())]


def test_merge_lists_the_versions_of_its_shards():
    for form in FORMS:
        words = [*sweep(3), *form]
        whole, parts = run(*words).stdout, make_shards(words, 3, f"part{len(form)}")
        for versions, listed in ((["0.9"] * 3, "0.9"), (["0.9", "12.0.1", "0.9"], "0.9, 12.0.1")):
            for part, version in zip(parts, versions):
                write(part, of_version(read(part), version))
            run("merge", *parts, "-o", "t", "--force")
            run(*words, "-o", "t", "--resume")
            assert raw("t") == of_version(whole, listed)


def test_a_refusal_names_its_cause_and_leaves_the_file():
    whole = run(*sweep(2)).stdout
    as_json = run(*sweep(2), "--json").stdout
    cell = rows(whole)[1]["re"]
    for form, content, cause in [
        ([], whole.replace("format 1", "format 2"), "format 2"),
        ([], SAVED["Notepad"](whole.replace("format 1", "format 12")), "format 12"),
        (["--json"], as_json.replace("format 1", "format 2"), "format 2"),
        ([], whole.replace("\n", ",,,\n"), "spreadsheet"),
        ([], whole.encode("utf-16"), "UTF-16"),
        ([], whole.replace("# rows: 4\n", ""), "# lines"),
        ([], SAVED["CRLF"](with_cell(whole, cell, "#VALUE!")), "t:14: row 2 is damaged: re is '#VALUE!'"),
        ([], whole.removesuffix("ok\n") + "checked\n", "t:16: row 4 is damaged: status is 'checked'"),
        ([], whole + "a note", "t:17: "),
        (["--json"], as_json.replace("}", "", 1), "t:1: row 1 is damaged"),
    ]:
        before = pathlib.Path(write("t", content)).read_bytes()
        refused(*sweep(2), *form, "-o", "t", "--resume", naming=cause)
        refused("merge", "t", naming=cause)
        assert pathlib.Path("t").read_bytes() == before
    refused("merge", write("t", ""), naming="empty")
    refused("merge", ".", naming="directory")
    refused("merge", "/dev/stdin", input=whole, naming="ordinary file")
    stranger = SAVED["Notepad"](of_version(whole, "0.9"))
    refused(*sweep(2), "--digits=9", "-o", write("t", stranger), "--resume", naming="'option: digits = 10' in place")
    noted = "".join(whole.splitlines(True)[:-1]) + "a note\n"
    refused(*sweep(2), "-o", write("t", noted), "--resume", naming="t:16: row 4 is damaged")


def test_a_changed_parameter_is_refused_with_its_file_line_and_cell():
    for form, old, new, cause in [
        ([], "\n2,100,", "\n2,101,", "omega is '101' in place of '100'"),
        ([], "\n2,100,", "\n3,100,", "a is '3' in place of '2'"),
        (["--json"], '"2", "omega": "100"', '"2", "omega": "10"', "omega is '10' in place of '100'"),
    ]:
        words = [*sweep(3), *form]
        first, second = (write(f"part{k}", run(*words, f"--shard={k}/2").stdout) for k in (1, 2))
        write(first, with_cell(read(first), old, new))
        place = f"{first}:{len(read(first).splitlines())}: "
        refused("merge", first, second, "-o", "whole", naming=place + cause)
        assert place in refused(*words, "--shard=1/2", "-o", first, "--resume", naming=cause).stderr
        assert not os.path.exists("whole")


def test_merge_refuses_moved_rows_and_changed_heads():
    first, second = make_shards(sweep(3), 2)
    lines = read(first).splitlines(True)
    refused("merge", write("moved", "".join(lines[:-2] + lines[:-3:-1])), second, naming="moved:15: a is '2'")
    renamed = write("one", read(second).replace("2/2", "1/2")), write("two", read(first).replace("1/2", "2/2"))
    refused("merge", *renamed, naming="one:14: omega is '100'")
    for old, new in (("rows: 6", "rows: 4"), ("a,omega,", "omega,a,"), ("log(1,", "log(0,")):
        parts = [write(f"{part}x", with_cell(read(part), old, new)) for part in (first, second)]
        refused("merge", *parts, naming="# lines were changed")


def test_merge_works_out_sweeps_that_use_expressions_and_names():
    for index, flags in enumerate([
        ["--set=k=pi/a", "--vary=omega=lin(-k,2*k,4)", "--vary=a=1/3,+2,sqrt(2),1.50,1D-1"],
        ["--omega=7", "--set=λ=2 ", "--vary=a=log(λ/omega,1,3)", "--vary=omega=-1,-pi,log(2)", "-f", "x "],
    ]):
        words = ["table", wave_file(), *DOUBLE, *flags]
        assert run("merge", *make_shards(words, 2, f"p{index}")).stdout == run(*words).stdout


def test_a_changed_point_is_refused():
    words = ["table", wave_file(), *DOUBLE, "--points", write("p.csv", "omega\n5\n1/3\n70\n")]
    first, second = make_shards(words, 2)
    assert run("merge", first, second).stdout == run(*words).stdout
    write(first, with_cell(read(first), "\n70,", "\n71,"))
    refused("merge", first, second, naming="checksum")
    refused(*words, "--shard=1/2", "-o", first, "--resume", naming="omega is '71' in place of '70'")
    first, second = make_shards([*words, "--vary=a=1,2"], 2, "both")
    assert run("merge", first, second).stdout == run(*words, "--vary=a=1,2").stdout
    write(second, with_cell(read(second), "\n70,", "\n71,"))
    refused("merge", first, second, naming="both2:16: omega is '71' in place of '70', as at both1:16")
