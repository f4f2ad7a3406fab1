"""Pictures."""

import os
import pathlib
from xml.etree import ElementTree

from support import DOUBLE, DUCT, environment, need, refused, run, wave, wave_file, write


def words_in(path):
    return {text.strip() for text in ElementTree.parse(path).getroot().itertext()}


def test_the_picture_of_an_integral_has_its_domain_points_and_paths():
    need("gnuplot")
    run("integrate", *DUCT, "--omega=1000", *DOUBLE, "--plot", "duct.svg")
    assert {"domain", "contributing points", "complex paths", "Im y"} <= words_in("duct.svg")
    run("integrate", wave_file(), "--omega=1000", *DOUBLE, "--plot", "wave.PNG")
    assert pathlib.Path("wave.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_table_is_drawn_as_curves_or_as_a_map():
    need("gnuplot")
    write("p.csv", "a,omega\n1,1\n2,3\n1.5,7\n")
    for flags, labels in [
        (["--vary=omega=log(1,1e3,9)"], {"omega", "Re I", "Im I", "|I|"}),
        (["--vary=a=1,2", "--vary=omega=lin(1,9,9)"], {"omega", "a = 1", "a = 2"}),
        (["--vary=omega=lin(1,9,9)", "--vary=a=1,5/2"], {"omega", "a = 1", "a = 2.5"}),
        (["--vary=a=lin(1,2,7)", "--vary=omega=log(1,9,7)"], {"a", "log10 omega", "|I|"}),
        (["--points=p.csv", "--json"], {"a", "omega", "|I|"}),
    ]:
        run("table", wave_file(), *DOUBLE, *flags, "--plot", "t.svg")
        assert labels <= words_in("t.svg"), flags


def test_a_finished_table_is_drawn_with_resume():
    need("gnuplot")
    words = ["table", wave_file(), *DOUBLE, "--vary=omega=1,2,3", "-o", "t.csv"]
    run(*words, "--plot", "first.svg")
    run(*words, "--resume", "--plot", "again.svg")
    assert pathlib.Path("first.svg").read_bytes() == pathlib.Path("again.svg").read_bytes()


def test_verify_draws_digits_against_omega():
    need("gnuplot")
    results = write("r.csv", f"omega,value\n1,{wave(1)}\n100,{wave(100.001)}\n1000,nan\n")
    run("verify", wave_file(), results, "--plot", "v.svg", status=1)
    assert {"omega", "correct digits", "passed", "failed"} <= words_in("v.svg")


def test_a_picture_gets_its_name_literally():
    need("gnuplot")
    name = "|touch hit;'`touch hit`\"\n.svg"
    run("table", wave_file(), *DOUBLE, "--vary=omega=1,2", "--plot", name)
    assert sorted(os.listdir()) == ["wave.nsd", name] and "Re I" in words_in(name)


def test_a_picture_that_cannot_be_made_is_refused():
    words = ["table", wave_file(), *DOUBLE, "--vary=omega=1,2"]
    assert refused(*words, "--plot=t.svg", naming="gnuplot-nox", env=environment(PATH=os.getcwd())).stdout == ""
    refused(*words, "--plot=t.pdf", naming=".svg or .png")
    refused(*words, "--vary=a=1,2", "--set=b=1", "--vary=b=1,2", "--plot=t.svg", naming="one or two")
    need("gnuplot")
    refused(*words, "--plot=nowhere/t.svg", naming="nowhere/t.svg")
