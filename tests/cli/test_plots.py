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


def test_curves_surfaces_and_pairs_are_drawn_in_their_own_space() -> None:
    need("gnuplot")
    for domain, in_space, has_centre in [
        ("circle(3,0,1)", False, True),
        ("curve(cos(u),sin(u),u,1,9)", True, True),
        ("sphere(3,0,0,1)", True, True),
        ("pair(segment(0,0,1,0),segment(0,1,1,2))", False, False),
    ]:
        run("integrate", "-g", "r", "--domain", domain, "--omega=1e4", *DOUBLE, "--plot", "s.svg")
        words = words_in("s.svg")
        assert {"domain", "contributing points", "Im y"} <= words, domain
        assert ("Im z" in words, "centre" in words) == (in_space, has_centre), domain


def strip_of_triangles(count: int) -> str:
    facets = (f"facet normal 0 0 0 outer loop vertex {k} 0 0 vertex {k + 1} 0 0 vertex {k} 1 0 endloop endfacet\n"
              for k in range(count))
    write("strip.stl", "solid\n" + "".join(facets) + "endsolid\n")
    return 'mesh("strip.stl")'


def test_the_picture_of_a_mesh_says_which_elements_have_their_plans() -> None:
    need("gnuplot")
    for count, remarks in [
        (2, set()),
        (33, {"plans for the 32 of 33 elements that contribute most"}),
        (5001, {"plans for the 32 of 5001 elements that lie nearest the centre"}),
    ]:
        run("integrate", "--domain", strip_of_triangles(count), *DOUBLE, "--plot", "m.svg")
        words = words_in("m.svg")
        assert {"domain", "summed directly", "domain = mesh(“strip.stl”)"} <= words
        assert {text for text in words if text.startswith("plans")} == remarks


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
