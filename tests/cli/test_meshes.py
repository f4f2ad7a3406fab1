"""Meshes in each format, as the tests write them and as Gmsh does. Expected values are exact volumes and areas."""

from __future__ import annotations

import hashlib
import itertools
import json
import os
import pathlib
import struct
import subprocess
from collections.abc import Sequence
from fractions import Fraction

from support import need, read, refused, rows, run, write

# A tetrahedron, with its faces turned outward. The node numbers have gaps and are out of order.
NODES = {70: ("0.1", "0", "0"), 3: ("1.3", "0", "-0"), 2000000: ("1e-1", "0.7", "0"), 12: ("+.1", "0.0", "2.9E0")}
FACES = [(70, 2000000, 3), (70, 3, 12), (3, 2000000, 12), (70, 12, 2000000)]
VOLUME = ["-f", "x*nx"]
BOX = 'SetFactory("OpenCASCADE");\nBox(1) = {0, 0, 0, 1, 2, 0.5};\nMesh.MeshSizeMin = 2;\n'
GMSH_FORMATS = [["-format", name, *binary] for name in ("msh22", "msh41") for binary in ([], ["-bin"])]


def volume(code: str = "") -> Fraction:
    """With the coordinates as decimals, or rounded to struct's "f" or "d"."""
    a, b, c, d = (Fraction(struct.unpack(code, struct.pack(code, float(text)))[0]) if code else Fraction(text)
                  for text in ("1.3", "0.1", "0.7", "2.9"))
    return (a - b) * c * d / 6


def record(order: str, codes: str, *values: object) -> bytes:
    """A line of text if there is no byte order."""
    if not order:
        return (" ".join(map(str, values)) + "\n").encode()
    return struct.pack(order + codes, *(float(str(v)) if c in "fd" else v for c, v in zip(codes, values)))


def gmsh_file(version: str, order: str, nodes: bytes, elements: bytes) -> bytes:
    end = b"\n" if order else b""
    return (f"$MeshFormat\n{version} {int(bool(order))} 8\n".encode() + (record(order, "i", 1) + end if order else b"")
            + b"$EndMeshFormat\n$Comments\n$Nodes are next\n$EndComments\n$Nodes\n" + nodes + end
            + b"$EndNodes\n$Elements\n" + elements + end + b"$EndElements\n")


def gmsh_2(order: str = "", faces: Sequence[tuple[int, ...]] = tuple(FACES), groups: Sequence[int] = (1,) * 9) -> bytes:
    nodes = b"4\n" + b"".join(record(order, "iddd", tag, *point) for tag, point in NODES.items())
    listed = [(15, 0, (70,)), *((2, group, face) for group, face in zip(groups, faces)), (4, 0, tuple(NODES))]
    elements = f"{len(listed)}\n".encode()
    for number, (kind, group, tags) in enumerate(listed, 1):
        head = (kind, 1, 2, number) if order else (number, kind, 2)
        elements += record(order, "i" * (6 + len(tags)), *head, group, 1, *tags)
    return gmsh_file("2.2", order, nodes, elements)


def gmsh_4(order: str = "") -> bytes:
    nodes = record(order, "QQQQ", 1, 4, 3, 2000000) + record(order, "iiiQ", 2, 1, 1, 4)
    nodes += b"".join(record(order, "Q", tag) for tag in NODES)
    nodes += b"".join(record(order, "ddddd", *point, 0.25, 0.5) for point in NODES.values())
    elements = record(order, "QQQQ", 2, 5, 1, 5) + record(order, "iiiQ", 1, 1, 1, 1) + record(order, "QQQ", 1, 70, 3)
    elements += record(order, "iiiQ", 2, 1, 2, 4) + b"".join(record(order, "QQQQ", 2, *face) for face in FACES)
    return gmsh_file("4.1", order, nodes, elements)


def stl(order: str = "") -> bytes:
    if order:
        return b"solid, though binary".ljust(80) + record(order, "I", 4) + b"".join(
            record(order, "f" * 12 + "H", 0, 0, 0, *(x for tag in face for x in NODES[tag]), 0) for face in FACES)
    facets = ["facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {' '.join(NODES[tag])}\n" for tag in face)
              + "endloop\nendfacet\n" for face in FACES]
    return f"solid a b\n{facets[0]}endsolid a b\nSOLID\n{''.join(facets[1:]).upper()}ENDSOLID".encode()


def domain(name: str, *element: object) -> str:
    return "--domain=mesh(" + ",".join([f'"{name}"', *map(str, element)]) + ")"


def proves(expected: Fraction, *words: str) -> bool:
    answer = json.loads(run("integrate", "--json", "--digits=22", *words).stdout)
    return abs(Fraction(answer["re"]) - expected) <= Fraction(answer["radius"]) <= Fraction("1e-20")


def estimate(*words: str) -> float:
    return float(json.loads(run("integrate", "--json", "--mode=double", "--digits=10", *words).stdout)["re"])


def gmsh(script: str, *flags: str, name: str = "made.msh") -> str:
    need("gmsh")
    subprocess.run(["gmsh", write("made.geo", script), *flags, "-o", name], check=True, capture_output=True,
                   timeout=120, env=os.environ | {"HOME": os.getcwd()})
    return name


def test_coordinates_are_exact_as_stored_in_each_format_and_byte_order() -> None:
    for make, order in itertools.product((gmsh_2, gmsh_4, stl), ("", "<", ">")):
        code = "" if not order else "f" if make is stl else "d"
        assert proves(volume(code), *VOLUME, domain(write("a", make(order)))), (make, order)


def test_text_meshes_may_have_crlf_and_a_byte_order_mark() -> None:
    for make in (gmsh_2, gmsh_4, stl):
        assert proves(volume(), *VOLUME, domain(write("a", b"\xef\xbb\xbf" + make().replace(b"\n", b"\r\n"))))


def test_a_gmsh_file_with_the_size_of_a_binary_stl_file_is_still_gmsh() -> None:
    entities = b"$Entities\n" + record("<", "QQQQidddQ", 1, 0, 0, 0, 1, 0, 0, 0, 0) + b"\n$EndEntities\n"
    content = gmsh_4("<").replace(b"$Comments", entities + b"$Comments")
    (count,) = struct.unpack(">I", content[80:84])
    assert count == 256
    assert proves(volume("d"), *VOLUME, domain(write("a", content.ljust(84 + 50 * count, b"\n"))))


def test_an_element_that_is_repeated_for_another_group_counts_once() -> None:
    faces = [*FACES, FACES[2], FACES[2][::-1]]
    assert proves(volume(), *VOLUME, domain(write("a", gmsh_2("", faces, (1, 1, 1, 1, 2, 3)))))
    assert "6 elements" in run("integrate", "--explain", domain(write("a", gmsh_2("", faces)))).stdout


def test_gmsh_writes_one_box_in_each_format() -> None:
    groups = "Physical Surface(7) = {1:6};\nPhysical Surface(9) = {1, 2};\nPhysical Volume(1) = {1};\n"
    extras = "Physical Curve(2) = {1};\nMesh.SaveParametric = 1;\nMesh.FirstNodeTag = 100;\nRecombine Surface{1};\n"
    for flags in GMSH_FORMATS:
        assert abs(estimate("-f", "1", domain(gmsh(BOX + groups + extras, "-3", *flags))) - 7) < 1e-9, flags
    for flags in ([], ["-bin"]):
        assert abs(estimate(*VOLUME, domain(gmsh(BOX, "-2", *flags, name="made.stl"))) - 1) < 1e-9, flags


def test_a_curved_mesh_from_gmsh_is_closed_and_follows_the_ball() -> None:
    ball = gmsh('SetFactory("OpenCASCADE");\nSphere(1) = {0, 0, 0, 1};\nMesh.MeshSizeMin = 1;\n', "-3", "-order", "2")
    assert abs(estimate("-f", "x*nx-y*ny+nz+1e-3", domain(ball)) / 1e-3 - 12.566) < 0.2


def test_other_surface_elements_from_gmsh_are_refused_by_name() -> None:
    for flags in GMSH_FORMATS[1:3]:
        refused("integrate", domain(gmsh(BOX, "-3", "-order", "3", *flags)), naming="10-node triangle")
    refused("integrate", domain(gmsh(BOX + "Recombine Surface{:};\n", "-2", "-order", "2")), naming="9-node quadrangle")
    refused("integrate", domain(gmsh(BOX, "-1")), naming="no surface elements")


def test_an_element_has_the_parameters_that_gmsh_gives_it() -> None:
    nodes = "0 0 0", "2 0 0", "3 1 0", "0 1 0", "1 -0.75 0", "1 0.5 0", "0 0.5 0"
    name = write("a", gmsh_file("2.2", "", b"7\n" + "".join(f"{k} {p}\n" for k, p in enumerate(nodes, 1)).encode(),
                                b"2\n1 3 0 1 2 3 4\n2 9 0 1 2 4 5 6 7\n"))
    assert proves(Fraction(1, 6), "-f", "v", domain(name, 1))  # the Jacobian is (5 + v)/8
    assert proves(Fraction(2), "-f", "nz", domain(name, 2))  # a triangle, and a parabola's segment
    assert proves(Fraction(5), "-f", "xc-yc", domain(name, 1), "--centre=at(1,1)")
    refused("integrate", domain(name), "--centre=at(0,0)", naming="needs one element")


def test_a_damaged_mesh_is_refused_with_its_name_and_the_place() -> None:
    huge = struct.pack("<Q", 1 << 60)
    for content, naming in [
            (b"", "bad:1: the file is empty"),
            (b"ply\n", "bad:1: this is no mesh"),
            (gmsh_2().replace(b"2.2", b"4"), "bad:2: this is Gmsh's format 4;"),
            (gmsh_2().replace(b"$Nodes\n4", b"$Nodes\n99999999999"), "bad:8: 99999999999 nodes are announced"),
            (gmsh_2().replace(b"1.3", b"nan"), "bad:10: expected a coordinate, but found 'nan'"),
            (gmsh_2().replace(b"1.3", b"1,3"), "bad:10: expected a coordinate"),
            (gmsh_2().replace(b"\n12 ", b"\n3 "), "two nodes with the number 3"),
            (gmsh_2().replace(b"70 3 12", b"70 3 13"), "bad:18: this element has the node 13"),
            (gmsh_2().replace(b"70 3 12", b"70 3 12 3"), "bad:18: expected the end of the line"),
            (gmsh_2().replace(b"\n3 2 2", b"\n3 999 2"), "bad:18: element type 999 is unknown"),
            (gmsh_2()[:-20], "bad:21: the file is cut short"),
            (gmsh_4().replace(b"2 1 2 4", b"2 1 2 5"), "bad:23: this block announces 5 entries"),
            (gmsh_4("<").replace(struct.pack("<Q", 4), huge, 1), "bad: byte 94: 1152921504606846976 nodes"),
            (gmsh_4("<").replace(struct.pack("<d", 1.3), struct.pack("<d", float("inf"))), "not a finite number"),
            (stl("<")[:-1], "bad: byte 80: a binary STL file with this count of 4 triangles has 284 bytes, not 283"),
            (stl().replace(b"\n", b" ", 7).replace(b"endsolid a b\nSOLID\n", b""), "bad:1: a facet stands in the name"),
            (stl()[:-8], "bad:32: the file is cut short"),
            (gmsh_2("", [*FACES[:2], (70, 3, 3)]), "element 3 of bad has no area")]:
        refused("integrate", domain(write("bad", content)), naming=naming)


def test_more_than_a_million_elements_are_refused() -> None:
    os.truncate(write("many.stl", bytes(80) + struct.pack("<I", 1000001)), 84 + 50 * 1000001)
    refused("integrate", domain("many.stl"), naming="limit of 1000000")


def test_what_is_no_file_is_refused_as_a_mesh_at_once() -> None:
    os.mkfifo("pipe")
    for name, cause in [("pipe", "it is not a regular file"), (".", "it is a folder"), ("none", "No such file")]:
        refused("integrate", domain(name), naming=f"{name}: {cause}", timeout=20)
    for text in ["mesh(a.msh)", "mesh('a.msh')", 'mesh("")', 'mesh("a.msh)']:
        refused("integrate", "--domain", text, naming="double quotes")


def test_a_mesh_is_found_beside_its_problem_file_whatever_its_name() -> None:
    name = "a #1 (x=2, é – 3.msh"
    os.mkdir("folder")
    write(f"folder/{name}", gmsh_4())
    write("folder/p.nsd", f'f = x*nx # "a quote\ndomain = mesh(\n  "{name}") # "\nlet a = 1\n')
    done = run("integrate", "folder/p.nsd")
    assert done.stdout.startswith("0.406000") or done.stdout.startswith("4.06000"), done.stdout
    assert "'a'" in done.stderr
    refused("integrate", "folder/p.nsd", domain(name), naming="No such file")
    table = run("table", "folder/p.nsd", "--vary=omega=1", "--digits=3").stdout
    assert f'"{name}")' in table


def test_an_element_is_chosen_by_any_whole_constant() -> None:
    name = write("a", stl())
    assert proves(Fraction("0.42"), "--set=k=1/2", domain(name, "4*k*sin(pi/6)"))
    for number in ("0", "5", "1.5", "1+1e-40", "1e400"):
        refused("integrate", domain(name, number), naming="has 4 surface elements")
    refused("integrate", domain(name, "x"), naming="a constant belongs here")
    refused("integrate", '--domain=pair(mesh("a"),mesh("a",1))', naming="single elements")


def test_a_table_varies_both_elements_of_a_pair() -> None:
    areas = {"1": Fraction("0.42"), "2": Fraction("1.74"), "4": Fraction("1.015")}
    write("a", stl())
    table = run("table", '--domain=pair(mesh("a",m),mesh("a",n))', "--set=m=1", "--set=n=1", "--vary=m=1,4",
                "--vary=n=1,2", "--mode=double", "--digits=8").stdout
    assert table.count("# mesh:") == 1 and len(rows(table)) == 4
    for row in rows(table):
        assert abs(float(row["re"]) - areas[row["m"]] * areas[row["n"]]) < 1e-7


def test_a_fault_on_a_mesh_names_its_element() -> None:
    words = ["integrate", domain(write("a", stl())), "--centre=0.1,0.2,0.3"]
    assert "element 4 of a" in run(*words, "-f", "1/r^2", status=[2, 3]).stderr
    assert proves(Fraction(0), domain("a", 4), words[2], "-f", "((x-xc)*nx+(y-yc)*ny+(z-zc)*nz)/r^3")


def test_a_table_holds_its_mesh_by_the_checksum() -> None:
    problem = ["--set=m=1", domain(write("a", stl()), "m")]
    words = ["table", *problem, "--vary=m=lin(1,4,4)", "--digits=12"]
    for form in ([], ["--json"]):
        write("a", stl())
        run(*words, *form, "--force", "-o", "whole")
        run(*words, *form, "--force", "-o", "first", "--shard=1/2")
        assert hashlib.sha256(stl()).hexdigest() in read("whole")
        run(*words, *form, "--resume", "-o", write("cut", read("whole")[:-30]))
        assert read("cut") == read("whole")
        write("a", stl().replace(b"2.9E0", b"2.8E0"))
        run(*words, *form, "--force", "-o", "second", "--shard=2/2")
        refused(*words, *form, "--resume", "-o", write("cut", read("whole")[:-30]), naming="its mesh is another")
        refused("merge", "first", "second", naming="its mesh is another")
    run(*words, "--force", "-o", "second", "--shard=2/2")
    run(*words, "--force", "-o", "first", "--shard=1/2")
    pathlib.Path("a").unlink()
    assert len(rows(run("merge", "first", "second").stdout)) == 4


def test_the_checksum_is_right_at_each_length_of_padding() -> None:
    for extra in (0, 55, 56, 63, 8192):
        content = stl().ljust(1024 + extra)
        table = run("table", domain(write("a", content), 1), "--vary=omega=1", "--digits=3").stdout
        assert hashlib.sha256(content).hexdigest() in table


def test_verify_refuses_a_table_of_another_mesh() -> None:
    problem = ["--set=m=1", domain(write("a", stl()), "m")]
    run("table", *problem, "--vary=m=1,2", "--digits=12", "-o", "table.csv")
    run("verify", *problem, "table.csv")
    write("a", stl().replace(b"2.9E0", b"2.8E0"))
    refused("verify", *problem, "table.csv", naming="table.csv is from another mesh")
