"""A block as a yard has it: open at its ends, with named tanks."""

from math import pi
from pathlib import Path

import pytest

import arest
from support import box

# A duct of 1 by 1 inside and 4 long, with a bulkhead across its middle. Each of its two bays has 4 * 1.95 + 1 m².
DUCT = [
    box((0, -0.1, -0.1), (4, 1.1, 0)),
    box((0, -0.1, 1), (4, 1.1, 1.1)),
    box((0, -0.1, 0), (4, 0, 1)),
    box((0, 1, 0), (4, 1.1, 1)),
    box((1.95, 0, 0), (2.05, 1, 1)),
]


def test_ends_close_the_bays_that_tanks_name(grid: arest.Grid) -> None:
    grid.add_all(DUCT)
    grid.set_ends("x", low=0)
    fore = grid.add_box_zone((2, -1, -1), (5, 2, 2))
    grid.set_tanks([arest.Tank("both", [(1, 0.5, 0.5), (3, 0.5, 0.5)]), arest.Tank("fore", zone=fore)])
    grid.compute()
    assert grid.end_positions() == pytest.approx((0, 4), abs=1e-3)
    both, fore = grid.tanks()
    assert (both.name, len(both.spaces), fore.spaces) == ("both", 2, [grid.space_at((3, 0.5, 0.5))])
    assert fore.volume == pytest.approx(1.95, abs=1e-3)
    # The cut edges of the walls, 0.44 m² at each end, are shared with the outside.
    assert both.paint_area == pytest.approx(2 * 8.8 + 0.44, abs=0.03)
    grid.set_ends(None)
    grid.compute()
    assert len(grid.spaces()) == 1
    with pytest.raises(arest.InvalidArgumentError, match="axis"):
        grid.set_ends("w")


def test_blocks_have_faying_faces_site_joints_and_hold_back(grid: arest.Grid, tmp_path: Path) -> None:
    """Two bars of 1 by 1 by 2 stand end to end."""
    grid.add_all([box((0, 0, 0), (2, 1, 1)), box((2, 0, 0), (4, 1, 1))], names=["A", "B"])
    grid.set_blocks("name")
    grid.set_hold_back(0.25)
    grid.compute()
    _, block = grid.blocks()
    assert (block.name, block.objects) == ("B", [2])
    assert (block.paint_area, block.faying_area, block.site_lengths.butt) == pytest.approx((9, 1, 2))
    assert (block.hold_back_area, grid.area(hold_back=False)) == pytest.approx((1, 16), rel=1e-3)
    for what in ("by_block", "by_hold_back"):
        grid.write_mesh(tmp_path / "paint.obj", what)
        assert (tmp_path / "paint.obj").read_text().count("\no ") == 2


def test_the_inside_of_a_long_pipe_is_a_bore(grid: arest.Grid) -> None:
    grid.add_primitive(arest.RectangularTorus(0.1, 0.12, 2))
    grid.compute()
    assert grid.area(bore=True) == pytest.approx(2 * pi * 0.1 * 2, rel=1e-4)
    grid.set_coating(1, grid.add_coating("primer", [arest.Coat(100, 0.5)]))
    grid.set_place_coating("bores", grid.add_coating("bare", []))
    grid.compute()
    assert grid.litres() == pytest.approx(0.2 * 2 * pi * (0.12 * 2 + 0.12**2 - 0.1**2), rel=1e-4)
    text = grid.report(bores=True, revision="rev. C", date="May 2027", currency="NOK")
    assert all(words in text for words in ("bore_area", "rev. C", "May 2027", "NOK"))
