"""The examples and the manual's code run, and give what geometry says."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import arest
from arest._library import FILE_NAME
from support import ROOT, optional, run, run_python, shift

EXAMPLES = ROOT / "python/examples"
MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


def test_plain_ctypes_needs_no_package(tmp_path: Path) -> None:
    library = Path(os.environ["AREST_LIBRARY"])
    library = library / FILE_NAME if library.is_dir() else library
    done = run(sys.executable, "-I", "-S", EXAMPLES / "plain_ctypes.py", library, cwd=tmp_path)
    assert done.stdout == "paint area 5.000 m2 of 6.000 m2\n"


def write_building(path: Path) -> None:
    """In millimetres: a slab of 6 x 4 x 0.2 m; on it two columns of 0.2 x 0.4 x 3 m, one of them turned, and a wall
    of 4 x 0.2 x 3 m with a window of 1 x 1 m; and a room around the first column."""
    optional("ifcopenshell")
    from ifcopenshell.api import context, feature, geometry, project, root, unit

    model = project.create_file("IFC4")
    root.create_entity(model, "IfcProject")
    unit.assign_unit(model, [unit.add_si_unit(model, "LENGTHUNIT", "MILLI")])
    body = context.add_context(model, "Model", "Body", "MODEL_VIEW", parent=context.add_context(model, "Model"))

    def block(kind: str, name: str, size: tuple[float, float, float], matrix: np.ndarray) -> object:
        product = root.create_entity(model, kind, name=name)
        shape = geometry.add_wall_representation(model, body, length=size[0], thickness=size[1], height=size[2])
        geometry.assign_representation(model, product, shape)
        geometry.edit_object_placement(model, product, matrix)
        return product

    quarter_turn = np.array([[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    block("IfcSlab", "floor", (6, 4, 0.2), shift(0, 0, -0.2))
    block("IfcColumn", "C1", (0.2, 0.4, 3), shift(1, 1, 0))
    # Turned, it has half of its foot on the slab.
    block("IfcColumn", "C2", (0.2, 0.4, 3), shift(6.2, 1, 0) @ quarter_turn)
    wall = block("IfcWall", "W1", (4, 0.2, 3), shift(1, 3, 0))
    feature.add_feature(model, block("IfcOpeningElement", "window", (1, 1, 1), shift(2, 2.5, 1)), wall)
    block("IfcSpace", "hall", (2, 2, 2), shift(0, 0, 0))
    model.write(path)


def test_an_ifc_file_is_measured(tmp_path: Path) -> None:
    write_building(tmp_path / "house.ifc")
    arguments = "house.ifc", "--negative", "IfcSlab", "--report", "house.json"
    done = run_python(EXAMPLES / "measure_ifc.py", *arguments, cwd=tmp_path)
    areas = {label: float(area) for label, area in re.findall(r"(.*?) +([\d.]+) m2", done.stdout)}
    column, wall = 1.2 * 3 + 2 * 0.08, 8.4 * 3 + 2 * 0.8 - 2 + 0.8
    painted = {"IfcColumn": 2 * column - 0.08 - 0.04, "IfcWall": wall - 0.8}
    totals = {"paint": sum(painted.values()), "gross": 2 * column + wall}
    assert areas == approx(painted | totals | {"in hall": 1.2 * 2}, abs=1e-3)
    assert json.loads((tmp_path / "house.json").read_text("utf-8"))["paint_area"] == approx(totals["paint"])


def test_the_manuals_code_prints_what_it_says(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    assert set(re.findall(r"^```(\w+)", MANUAL, re.MULTILINE)) == {"python"}
    (tmp_path / "examples_c").mkdir()
    shutil.copy(ROOT / "examples_c/tank.obj", tmp_path / "examples_c")
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"^```python\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL):
        exec(block, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"^ *print\(.*\)  # (.*)", block, re.MULTILINE)


def test_the_manual_names_the_whole_interface() -> None:
    names = [*arest.__all__, *(name for name in dir(arest.Grid) + dir(arest.Field) if not name.startswith("_"))]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", MANUAL)] == []
