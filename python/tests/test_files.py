"""Reading and writing."""

import csv
import json
import os
import struct
from pathlib import Path

import pytest
from pytest import approx

import arest
from support import CUBE, FACES, ROOT, box, optional


def obj(**boxes: tuple) -> str:
    lines = []
    for name, corners in boxes.items():
        vertices, faces = box(*corners)
        lines += [
            f"o {name}",
            *(f"v {x} {y} {z}" for x, y, z in vertices),
            *(f"f {a} {b} {c}" for a, b, c in faces - 8),
        ]
    return "\n".join([*lines, ""])


MODEL = obj(балка=((0, 0, 0), (1000, 1000, 1000)), slab=((-1000, -1000, -500), (2000, 2000, 0)))


@pytest.mark.parametrize("form", [Path, str, os.fsencode])
def test_a_file_is_loaded_from_any_kind_of_path(grid: arest.Grid, tmp_path: Path, form: type) -> None:
    path = tmp_path / "модель.obj"
    path.write_text(MODEL, encoding="cp1251")
    ids = grid.load(form(path), unit=0.001, encoding="windows-1251", negative="sl*")
    grid.compute()
    assert [grid.object_info(id).name for id in ids] == ["балка", "slab"]
    assert grid.area() == approx(5)


@pytest.mark.parametrize("form", [bytes, bytearray, memoryview])
def test_content_is_loaded_from_any_buffer(grid: arest.Grid, form: type) -> None:
    ids = grid.load_bytes(form(MODEL.encode()), role="negative", one_sided=iter(["x", "slab"]), two_sided=["бал*"])
    infos = map(grid.object_info, ids)
    assert [(info.role, info.skin) for info in infos] == [("negative", "two_sided"), ("negative", "one_sided")]


def test_a_mesh_is_split(grid: arest.Grid) -> None:
    content = obj(a=((0, 0, 0), (1, 1, 1)), b=((2, 0, 0), (3, 1, 1))).replace("o a\n", "").replace("o b\n", "")
    ids = grid.load_bytes(content.encode(), name="pair.obj", split=True)
    assert [grid.object_info(id).name for id in ids] == ["pair (part 1)", "pair (part 2)"]


@pytest.mark.parametrize("extension", ["obj", "stl", "ply", "glb"])
def test_trimesh_reads_each_export_back_with_the_same_area(grid: arest.Grid, tmp_path: Path, extension: str) -> None:
    trimesh = optional("trimesh")
    grid.set_unit(0.001)
    cube, _ = grid.load_bytes(MODEL.encode(), negative="slab")
    grid.add_negative(*box((500, 250, 250), (1500, 750, 750)))
    grid.add_band_zone(0, 100, name="boot top")
    grid.set_coating(cube, grid.add_coating("epoxy", []))
    grid.set_cell_size(47)
    grid.set_method("exact")
    grid.compute()
    path = tmp_path / f"export.{extension}"

    def square_metres() -> float:
        return trimesh.load_scene(path).to_mesh().area * (1 if extension == "glb" else 1e-6)

    exports = {"model": 6 + 24 + 2.5, "paint": 4.75, "hidden": 1.25, "by_zone": 4.75, "by_coating": 4.75}
    for what, area in (exports | {"by_space": 4.75}).items():
        grid.write_mesh(path, what)
        assert square_metres() == approx(area), what
    solids = {"positive": 6, "negative": 26.5, "union": 29, "intersection": 1.5, "difference": 7}
    for solid in arest.Solid:
        grid.write_solid(path, solid)
        assert square_metres() == approx(grid.solid_area(solid) * 1e-6, rel=1e-5), solid
        assert square_metres() == approx(solids[solid], rel=0.02), solid


def test_pictures(grid: arest.Grid, tmp_path: Path) -> None:
    grid.add_positive(*box((0, 0, 0), (1, 2, 3)))
    grid.compute()
    size = {"width": 96, "height": 64}
    grid.write_picture(tmp_path / "a.png", **size)
    grid.write_picture(tmp_path / "b.png", eye=(1, 0, 0), **size)
    grid.write_slice(tmp_path / "c.png", "positive", "x", **size)
    grid.write_slice(tmp_path / "d.png", "positive", "z", **size)
    grid.write_slice(tmp_path / "e.png", "positive", "z", 0.01, **size)
    pictures = {path.read_bytes() for path in tmp_path.iterdir()}
    assert len(pictures) == 5
    assert {struct.unpack(">x3s12xII", picture[:24]) for picture in pictures} == {(b"PNG", 96, 64)}


def test_reports(grid: arest.Grid, tmp_path: Path) -> None:
    grid.add_positive(CUBE, FACES, name="Würfel")
    grid.set_resolution(16)
    grid.set_method("exact")
    grid.compute()
    plain = json.loads(grid.report())
    assert plain["paint_area"] == approx(6)
    assert not {"spaces", "solids"} & set(plain)
    full = json.loads(grid.report(title="Bay 7", spaces=True, points=[(2, 2, 2), (3, 3, 3)], solids=True))
    assert (full["title"], len(full["spaces"]), len(full["points"]), len(full["solids"])) == ("Bay 7", 1, 2, 5)

    grid.write_report(tmp_path / "report.csv")
    grid.write_report(tmp_path / "report.txt", "csv")
    assert {path.read_bytes().decode() for path in tmp_path.iterdir()} == {grid.report("csv")}
    assert any("Würfel" in row for row in csv.reader(grid.report("csv").splitlines()))


@pytest.mark.parametrize(("gap", "area"), [(None, 4.06404), (0, 4.08), (0.001, 4.08), (0.003, 4.06404)])
def test_the_joint_gap_decides_whether_two_plates_are_welded(grid: arest.Grid, gap: float | None, area: float) -> None:
    path = ROOT / "fuzz/seeds/ocx/gap.3docx"
    with pytest.raises(arest.InvalidArgumentError, match="joint gap"):
        grid.load(path, joint_gap=-1)
    grid.load(path, joint_gap=gap)
    grid.compute()
    assert grid.area() == approx(area)


def test_an_ifc_file_gets_its_results_and_objects_can_be_left_out(grid: arest.Grid, tmp_path: Path) -> None:
    (tmp_path / "beam.ifc").write_text(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;"
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#2=IFCUNITASSIGNMENT((#1));#3=IFCPROJECT('p',$,'Yard',$,$,$,$,$,#2);"
        "#4=IFCDIRECTION((0.,0.,1.));#5=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.,2.);#6=IFCEXTRUDEDAREASOLID(#5,$,#4,3.);"
        "#7=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#6));#8=IFCPRODUCTDEFINITIONSHAPE($,$,(#7));"
        "#9=IFCBEAM('b',$,'beam',$,$,$,#8,$,$);ENDSEC;END-ISO-10303-21;"
    )
    grid.load(tmp_path / "beam.ifc")
    grid.compute()
    grid.annotate(tmp_path / "painted.ifc")
    assert grid.load(tmp_path / "painted.ifc", leave_out="beam") == []
    [beam] = grid.load(tmp_path / "painted.ifc")
    assert float(grid.object_info(beam).attributes["Arest_Paint.PaintArea"]) == pytest.approx(22)
