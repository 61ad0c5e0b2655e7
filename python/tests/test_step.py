"""STEP, through the extra."""

import json
import re
from math import pi
from pathlib import Path

import pytest

import arest
from step_writer import Step
from support import optional, run_python


@pytest.fixture
def table() -> str:
    """A plate of 3 by 2 by 0.1 m, and standing on it a frame of two posts of 0.2 by 0.2 by 1 m."""
    optional("cascadio")
    step = Step()
    skid, frame = step.product("Skid"), step.product("Frame")
    plate = step.product(r"D\X2\00E4\X0\ck", step.box((3000, 2000, 100)))
    post = step.product("Post", step.box((200, 200, 1000)))
    step.use(skid, plate, (0, 0, 0))
    step.use(skid, frame, (0, 0, 100))
    step.use(frame, post, (500, 500, 0))
    step.use(frame, post, (1500, 500, 0))
    return step.text()


def test_names_units_and_axes_are_kept(
    grid: arest.Grid, table: str, tmp_path: Path, capfd: pytest.CaptureFixture[str]
) -> None:
    path = tmp_path / "skid.stp"
    path.write_text(table, "utf-8-sig")
    grid.set_unit(0.01)
    described = [(info.name, info.assembly) for info in map(grid.object_info, grid.load(path))]
    assert described == [("Däck", ("Skid",)), *[("Post", ("Skid", "Frame"))] * 2]
    grid.compute()
    assert (grid.area(), grid.area(facing="up")) == pytest.approx((14.6e4, 6e4), rel=1e-6)
    assert (grid.warnings(), capfd.readouterr()) == ([], ("", ""))
    with pytest.raises(arest.InvalidArgumentError, match="overwrite"):
        grid.write_report(path, "json")
    with pytest.raises(arest.InvalidArgumentError, match="overwrite"):
        grid.field().save(path)


def test_faces_come_with_their_true_areas(grid: arest.Grid) -> None:
    """The facets alone are 0.08% short."""
    optional("cascadio")
    step = Step()
    step.product("Rod", step.rod(100, 300))
    grid.set_unit(0.001)
    [rod] = grid.load_bytes(step.text().encode())
    grid.compute()
    assert grid.object_info(rod).face_count == 3
    assert grid.area() == pytest.approx(2 * pi * 100 * (100 + 300), rel=1e-6)


def test_two_uses_of_one_assembly_are_two_blocks(grid: arest.Grid) -> None:
    optional("cascadio")
    step = Step()
    skid, frame, post = step.product("Skid"), step.product("Frame"), step.product("Post", step.box((200, 200, 1000)))
    for x in (0, 1000):
        step.use(frame, post, (0, x, 0))
        step.use(skid, frame, (x, 0, 0))
    grid.load_bytes(step.text().encode())
    grid.set_blocks("assembly")
    grid.compute()
    assert [block.objects for block in grid.blocks()] == [[1, 2], [3, 4]]


def test_a_job_opens_it_as_load_does(grid: arest.Grid, table: str, tmp_path: Path) -> None:
    (tmp_path / "skid.stp").write_text(table)
    job = "format = 1\n[[model]]\nfile = 'skid.stp'\n"
    with pytest.raises(arest.Error, match="its own unit"):
        grid.run_job(text=job + "unit = 'mm'", folder=tmp_path)
    assert grid.run_job(text=job, folder=tmp_path)["paint_area"] == pytest.approx(14.6, rel=1e-6)
    assert grid.area(facing="up") == pytest.approx(6, rel=1e-6)
    with pytest.raises(arest.InvalidArgumentError, match="overwrite"):
        grid.write_report(tmp_path / "skid.stp", "json")


def test_a_converted_file_stands_the_same_way_up(grid: arest.Grid, table: str, tmp_path: Path) -> None:
    (tmp_path / "skid.stp").write_text(table)
    run_python("-m", "arest.step", "skid.stp", "skid.glb", cwd=tmp_path)
    ids = grid.load(tmp_path / "skid.glb", negative="frame")
    assert grid.volumes(ids).centroids[2] == pytest.approx((1.6, 0.6, 0.6))
    grid.compute()
    assert grid.area(facing="up") == pytest.approx(6 - 2 * 0.04)


def test_a_face_that_is_lost_is_named_and_counted(grid: arest.Grid, table: str) -> None:
    grid.load_bytes(re.sub("=PLANE", "=NO_SURFACE", table, count=1).encode(), name="skid")
    grid.compute()
    [skipped] = (warning.message for warning in grid.warnings() if warning.kind == "skipped")
    assert re.match(r'skid: "Däck.*could not be built', skipped)
    assert json.loads(grid.report())["skipped_parts"] == 1
    assert all("without 1 part that could not be built" in grid.report(format) for format in ("csv", "html"))


def test_a_damaged_file_is_refused_and_a_cancel_stops_the_reading(grid: arest.Grid, table: str) -> None:
    with pytest.raises(arest.FormatError, match=r"^skid: the file is cut short"):
        grid.load_bytes(table[:5000].encode(), name="skid")
    with pytest.raises(arest.InvalidArgumentError, match="its own unit"):
        grid.load_bytes(table.encode(), unit=0.001)
    grid.on_progress = lambda _: grid.cancel()
    with pytest.raises(arest.CancelledError):
        grid.load_bytes(table.encode())
    assert grid.objects() == []
