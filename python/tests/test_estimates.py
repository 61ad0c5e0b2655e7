"""Edges and joints, jobs, and comparing reports."""

import json
import zipfile
from dataclasses import astuple
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import arest
from support import CUBE, FACES, box

SLAB, SEAT, STRIP = 1, 2, 3
# Each square metre that faces up takes 0.2 l.
JOB = """
format = 1
product.alkyd = { solids = "50%", price = 10 }
system.deck.coats = [{ product = "alkyd", film = "100um" }]
paint = [{ system = "deck", facing = "up" }]
"""


@pytest.fixture
def stack(grid: arest.Grid) -> arest.Grid:
    """A unit cube on a slab of 4 x 3 x 1, which is made of two pieces."""
    grid.add_positive(*box((-1, -1, -1), (2, 2, 0)), name="slab", attributes={"type": "Plate"})
    grid.add_positive(CUBE, FACES, name="seat", attributes={"type": "Seat"})
    grid.add_positive(*box((2, -1, -1), (3, 2, 0)), name="strip", attributes={"type": "Plate"})
    grid.compute()
    return grid


def test_lengths(stack: arest.Grid) -> None:
    assert astuple(stack.lengths()) == approx((32 + 8, 4, 8))
    assert astuple(stack.lengths(object=SEAT, facing="side")) == approx((4 + 2, 2, 0))
    stack.set_crease_angle(100)
    stack.compute()
    assert astuple(stack.lengths()) == approx((0, 0, 8 + 4))
    with pytest.raises(arest.InvalidArgumentError, match="crease angle"):
        stack.set_crease_angle(0)
    with pytest.raises(TypeError, match="colour"):
        stack.lengths(colour="red")


def test_lines_and_joints(stack: arest.Grid) -> None:
    lines, joints = stack.lines(), stack.joints()
    assert stack.joints(object=STRIP).objects.tolist() == [[SLAB, STRIP]]
    stack.close()
    lengths = np.linalg.norm(lines.ends[:, 1] - lines.ends[:, 0], axis=1)
    assert [lengths[lines.kinds == kind].sum() for kind in arest.Crease] == approx([40, 4, 8, 0])
    assert (lines.objects[lines.kinds == "fillet"] == (SLAB, SEAT)).all()
    assert joints.objects.tolist() == [[SLAB, SEAT], [SLAB, STRIP]]
    assert (*joints.fillets, *joints.butts) == approx((4, 0, 0, 8))


def test_lines_are_exported(stack: arest.Grid, tmp_path: Path) -> None:
    stack.write_mesh(tmp_path / "welds.obj", "lines")
    assert (tmp_path / "welds.obj").read_text().count("\nl ") == len(stack.lines().kinds)


def test_empty_lists_keep_their_shape(grid: arest.Grid) -> None:
    grid.compute()
    lines, joints = grid.lines(), grid.joints()
    assert (lines.ends.shape, lines.kinds.shape, joints.objects.shape) == ((0, 2, 3), (0,), (0, 2))


def test_a_job_is_run_on_what_the_grid_holds(stack: arest.Grid, tmp_path: Path) -> None:
    report = stack.run_job(text=JOB + "report.files = 'order.json'", folder=tmp_path)
    assert (report["litres"], report["cost"], stack.litres(object=SEAT)) == approx((2.4, 24, 0.2))
    assert [warning.kind for warning in stack.warnings()] == [arest.WarningKind.RULES]
    assert json.loads((tmp_path / "order.json").read_bytes())["litres"] == approx(2.4)


def test_a_job_file_finds_its_model(stack: arest.Grid, tmp_path: Path) -> None:
    stack.write_mesh(tmp_path / "stack.obj", "paint")
    (tmp_path / "työ.toml").write_text(JOB + "model = [{ file = 'stack.obj' }]")
    assert arest.Grid().run_job(tmp_path / "työ.toml")["litres"] == approx(2.4)


def test_a_refused_job_changes_nothing(stack: arest.Grid) -> None:
    with pytest.raises(arest.FormatError, match="facign"):
        stack.run_job(text=JOB.replace("facing", "facign"))
    with pytest.raises(arest.FileError, match="format = 1"):
        stack.run_job("format = 1")
    with pytest.raises(arest.InvalidArgumentError, match="either"):
        stack.run_job("job.toml", text=JOB)
    assert stack.litres() == 0


def test_report_options(stack: arest.Grid, tmp_path: Path) -> None:
    groups = json.loads(stack.report(group_by="type"))["groups"]
    assert {group["name"]: group["paint_area"] for group in groups} == approx({"Plate": 37, "Seat": 5})
    assert json.loads(stack.report(lengths=True))["lengths"] == approx({"edge": 40, "fillet": 4, "butt": 8})
    assert ';"seat";' in stack.report("csv", decimal_comma=True)
    assert "<canvas" not in stack.report("html", without_geometry=True)

    stack.write_report(tmp_path / "order.xlsx")
    with zipfile.ZipFile(tmp_path / "order.xlsx") as workbook:
        assert b">strip<" in workbook.read("xl/sharedStrings.xml")
    with pytest.raises(arest.InvalidArgumentError, match="file"):
        stack.report("xlsx")
    with pytest.raises(TypeError, match="length"):
        stack.report(length=True)


def test_reports_are_compared_in_any_form(stack: arest.Grid) -> None:
    old = stack.run_job(text=JOB)
    stack.remove(SEAT)
    stack.compute()
    for new in (stack.report(), stack.report().encode("utf-16"), json.loads(stack.report())):
        comparison = arest.compare_reports(old, new)
        assert comparison["totals"]["paint_area"] == approx({"old": 42, "new": 38, "change": -4})
        assert [row["name"] for row in comparison["removed"]] == ["seat"]
    with pytest.raises(arest.FormatError, match="new report"):
        arest.compare_reports(old, "new.json")
    with pytest.raises(TypeError, match="content"):
        arest.compare_reports(Path("old.json"), old)
