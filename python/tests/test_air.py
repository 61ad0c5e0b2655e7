"""Spaces, leaks, reach and the coatings of places."""

import json
from pathlib import Path

import numpy as np
import pytest

import arest
from support import area_of, box


def add_rooms(grid: arest.Grid) -> None:
    """A room of 4 by 2 by 2, whose middle wall stops 0.2 below its ceiling."""
    (outer, faces), (inner, _) = box((-1, -1, -1), (5, 3, 3)), box((0, 0, 0), (4, 2, 2))
    grid.add(np.vstack([outer, inner]), np.vstack([faces, faces[:, ::-1] + 8]))
    grid.add(*box((2, 0, 0), (2.01, 2, 1.8)))


def test_spaces_have_volumes_and_openings_part_them(grid: arest.Grid) -> None:
    add_rooms(grid)
    grid.compute()
    assert [space.volume for space in grid.spaces()] == [None, pytest.approx(16 - 0.036)]
    assert grid.area(space=arest.ENCLOSED) == pytest.approx(40 + 7.2 - 0.036)
    assert grid.bounds().tolist() == [[-1, -1, -1], [5, 3, 3]]
    leak = grid.leak((1, 1, 1), (3, 1, 1))
    assert (leak.width, *leak.point[::2]) == pytest.approx((0.2, 2, 1.9), abs=0.05)
    assert grid.leak((1, 1, 1), (9, 9, 9)) is None
    assert json.loads(grid.report(leaks=[[(1, 1, 1), (3, 1, 1)]]))["leaks"][0]["width"] == leak.width
    grid.set_opening(0.4)
    grid.compute()
    assert grid.space_at((1, 1, 1)) != grid.space_at((3, 1, 1))


def test_rooms_that_a_slit_joins_are_nearly_closed(grid: arest.Grid) -> None:
    add_rooms(grid)
    grid.add(*box((2, 0, 1.801), (2.01, 2, 2)))
    grid.set_curve_angle(46)
    grid.compute()
    left, right = grid.nearly_closed()
    assert (left.volume, right.volume) == pytest.approx((8, 7.96), abs=0.01)
    assert left.inside[0] < 2 < right.inside[0]
    assert left.point[::2] == pytest.approx((2.005, 1.8005), abs=0.005)
    assert [warning.kind for warning in grid.warnings()] == [arest.WarningKind.NEARLY_CLOSED] * 2


def test_places_take_coatings(grid: arest.Grid) -> None:
    add_rooms(grid)
    bare, epoxy = grid.add_coating("bare", []), grid.add_coating("epoxy", [arest.Coat(100, 0.5)])
    grid.set_place_coating("outside", epoxy)
    grid.set_place_coating("enclosed_below", bare, volume=20)
    grid.compute()
    assert (grid.litres(), grid.area(coating=bare)) == pytest.approx((128 * 0.2, 47.164))
    grid.set_place_coating("space", epoxy, point=(1, 1, 1))
    grid.compute()
    assert grid.area(coating=epoxy) == pytest.approx(128 + 47.164)
    with pytest.raises(TypeError, match="takes a point"):
        grid.set_place_coating("space", epoxy)


def test_reach_filters_areas_surfaces_and_exports(grid: arest.Grid, tmp_path: Path) -> None:
    grid.add(*box((0, 0, 0.05), (2, 2, 0.06)))
    grid.add_negative(*box((-2, -2, -1), (4, 4, 0)))
    grid.set_clearance(0.3)
    grid.compute()
    beyond = grid.surface(reach="beyond", facing="down")
    assert (grid.area(reach="beyond"), area_of(beyond.vertices, beyond.faces)) == pytest.approx((4, 4), abs=0.05)
    for what, area in ("by_reach", 8.08), ("out_of_reach", 4):
        grid.write_mesh(tmp_path / "reach.obj", what)
        with arest.Grid() as written:
            written.load(tmp_path / "reach.obj")
            written.compute()
            assert written.area("gross") == pytest.approx(area, abs=0.05)
    grid.set_clearance(None)
    grid.compute()
    with pytest.raises(arest.InvalidArgumentError, match="clearance"):
        grid.area(reach="within")


def test_the_facing_angle_and_a_new_name(grid: arest.Grid) -> None:
    slope = grid.add([(0, 0, 0), (2, 0, 0), (0, 4, 3)])
    for degrees, up in (40, 5), (30, 0):
        grid.set_facing_angle(degrees)
        grid.compute()
        grid.set_name(slope, "ramp")
        assert grid.area(facing="up") == pytest.approx(up)
    assert grid.object_info(slope).name == "ramp"
