"""Points and results files as people and programs save them."""

import csv
import io
import re

from support import DOUBLE, SOURCE, refused, rows, run, wave_file, write

POINTS = "a,omega\n0.5,-12.25\n2,1e3\n"

# The integral is omega * (3 - 4i) / 8, which is 0.375 - 0.5i at omega = 1.
LINEAR = ["-f", "omega*(3-4*i)/8", "-g", "0", "--domain", "interval(0,1)"]


def points(content):
    table = run("table", wave_file(), *DOUBLE, "--points", write("p.csv", content)).stdout
    return [(float(row["a"]), float(row["omega"])) for row in rows(table)]


def grade(content, status=0):
    return run("verify", *LINEAR, write("r.csv", content), status=status).stdout


def test_every_way_to_save_points_gives_the_same_rows():
    for content in [
        POINTS,
        *(POINTS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("# fréquence\n" + POINTS).encode("cp1252"),
        POINTS.replace("\n", "\r\n"),
        POINTS.replace("\n", "\r"),
        POINTS.rstrip(),
        "# a omega\n0.5, -12.25\n2, 1e3\n",
        "a omega\n0,5 -12,25\n2 1e3\n",
        f"```csv\n{POINTS}```\n",
        POINTS.replace(",", "\t"),
        POINTS.replace(",", "   "),
        POINTS.replace(",", " ,\u00a0"),
        POINTS.replace(",", ";").replace(".", ","),
        "sep=;\n" + POINTS.replace(",", ";"),
        "Sweep of omega, 2024\n\n" + POINTS,
        "omega sweep\nrun 7 of the study\n" + POINTS,
        "# " + POINTS.replace(",", " "),
        "# a,omega\n# omega in rad/s\n5.0e-01 -1.225e+01\n2.0e+00 1.0e+03\n",
        ",a,omega\n0,0.5,-12.25\n1,2,1e3\n",
        '"a","omega"\n"1",0.5,-12.25\n"2",2,1e3\n',
        "     a   omega\n0  0.5  -12.25\n1  2.0  1000.0\n",
        "A,OMEGA,,\n,,,\n.5,-12.25,,\n\n+2.,1.0D+03,,\n,,,\n",
        'ω [1/s],note,a\n\u221212.25,"two\nlines, ""quoted""",0.5\n1E+03,,2\n',
        'a,omega\n"0,5","-12,25"\n2,1e3\n',
        "a,omega\n0.5,-12.25\na,omega\n2,1e3\n",
        "a,omega\n# omega,a\n0.5,-12.25\n2,1e3\n",
    ]:
        assert points(content) == [(0.5, -12.25), (2, 1000)], content


def test_points_from_standard_input_combine_with_vary():
    table = run("table", wave_file(), *DOUBLE, "--points", "-", "--vary=omega=1,2", input="a\n3\npi/4\n").stdout
    assert [(row["a"], row["omega"]) for row in rows(table)] == [(a, w) for a in ("3", "pi/4") for w in "12"]


def test_an_ambiguous_or_broken_file_is_refused_with_its_place():
    for content, cause in [
        ("1,2\n3,4\n", "no header"),
        ("", "no header"),
        ("a,omega\n", "no rows"),
        ("a,omgea\n1,2\n", "did you mean omega"),
        ("omega,Omega\n1,2\n", "twice"),
        ("a,omega\n1,5,2\n", "p.csv:2: the row has 3 cells"),
        ("a omega\n1 2\n3\n", "p.csv:3"),
        ("a,omega\n1,2\n,3\n", "p.csv:3, column a"),
        ("a,omega\n#N/A,3\n", "p.csv:2, column a"),
        ("a\tomega\n0.5\t1,000\n", "'1,000' is ambiguous"),
        ("a;omega\n0,5;1.000\n", "'1.000' is ambiguous"),
        ("omega\n1,000\n", "ambiguous"),
        ('omega\n"1,234.5"\n', "1,234.5"),
        ("omega\n2024-01-05\n", "2024-01-05"),
        ("omega\n(5)\n", "(5)"),
        ("omega\n1e9999999\n", "10^6"),
        ('a,omega\n1,"2\n3,4\n', "never closed"),
        (b"PK\x03\x04\x14\x00\x06\x00 and more of a zip file", "not a text file"),
        (POINTS.encode("utf-16")[:-1], "UTF-16"),
    ]:
        refused("table", wave_file(), "--omega=1", "--points", write("p.csv", content), naming=cause)


def test_complex_values_read_as_each_language_prints_them():
    spellings = [
        "(0.375-0.5j)",
        " (3.750000e-01+-5.000000e-01j)",
        "(0.375 - 0.5j)",
        "0.3750 - 0.5000i",
        "0.375-0.5i",
        "0.375 - 0.5im",
        "3.75f-1 - 5.0f-1im",
        "(0.375,-0.5)",
        "(  0.37500D+00, -0.50000D+00 )",
        "3.75*^-1 - 0.5*I",
        "0.375`20. - 5.`20.*^-1 I",
        "Complex[0.375, -0.5]",
        "-0.5i + 0.375",
    ]
    for layout in ("1,{}\n", '1,"{}"\n', "1\t{}\n", " 1  {}\n", "1;{}\n"):
        header = layout.format("value").replace("1", "omega")
        report = grade(header + "".join(layout.format(spelling) for spelling in spellings))
        assert len(re.findall("^ok", report, re.MULTILINE)) == len(spellings)
    grade("omega;value\n1;0,375-0,5i\n")
    grade("omega re im\n0.1-104 0.375-105 -0.5-105\n")
    grade("omega,value\n1,0.375+0.5i\n", status=1)
    refused("verify", *LINEAR, write("r.csv", "omega,value\n1,0.375-0.5\n"), naming="0.375-0.5")


def test_a_table_saved_again_by_a_spreadsheet_still_reads():
    table = run("table", *LINEAR, "--vary", "omega=0.5,2", "--digits=12").stdout
    for delimiter, mark in ((",", "."), (";", ",")):
        saved = io.StringIO()
        for cells in csv.reader(io.StringIO(table)):
            cells = [cell if cell.startswith("#") else cell.upper().replace(".", mark) for cell in cells]
            csv.writer(saved, delimiter=delimiter, quoting=csv.QUOTE_ALL if mark == "," else 0).writerow(
                cells + [""] * (7 - len(cells))
            )
        content = saved.getvalue().encode("utf-8-sig")
        assert grade(content).count("the radius holds\n") >= 2
        assert rows(run("table", *LINEAR, "--points", "r.csv", "--digits=12").stdout) == rows(table)


def test_a_column_never_takes_the_place_of_a_variable():
    problem = ["-f", "λ*y*r", "-g", "0", "--domain", "box(0,R,0,1)", "--set", "R=1", "--omega=1", *DOUBLE]
    done = run("table", *problem, "--points", write("p.csv", "y,λ,R\n7,2,1\n"), status=[0, 3])
    assert list(rows(done.stdout)[0])[:3] == ["λ", "R", "re"] and "ignoring the column 'y'" in done.stderr
    refused("table", *problem, "--points", write("p.csv", "r,λ\n7,2\n"), naming="did you mean R")


def test_the_fuzzing_corpus_gets_the_verdicts_in_its_names():
    statuses = {"passes": 0, "fails": 1, "refused": 2}
    paths = list((SOURCE / "tests/fuzz/corpus/results").iterdir())
    assert paths
    for path in paths:
        run("verify", *LINEAR, "--omega=1", "--set=a=1", path, status=statuses[path.name.split("-")[0]])
