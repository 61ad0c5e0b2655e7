"""What a CAD program needs to follow its user's edits."""

import pytest

import arest
from support import CUBE, FACES, box, shift


def test_a_part_keeps_its_rank_and_paint_through_a_new_shape_and_an_absence(grid: arest.Grid) -> None:
    first = grid.add(CUBE, FACES, name="first")
    grid.add(CUBE, FACES, transform=shift(0.5, 0, 0))
    grid.set_coating(first, grid.add_coating("primer", [arest.Coat(100, 0.5)]))
    grid.set_role(first, "absent")
    grid.compute()
    assert (grid.area(), grid.litres()) == pytest.approx((6, 0))
    grid.set_role(first, "positive")
    longer = box((-1, 0, 0), (1, 1, 1))
    for shape in (
        {"vertices": longer[0], "faces": longer[1]},
        {"primitive": arest.Box(2, 1, 1), "transform": shift(0, 0.5, 0.5)},
        {"mesh": grid.add_mesh(*longer)},
    ):
        grid.set_shape(first, **shape)
        grid.compute()
        assert (grid.area(object=first), grid.litres()) == pytest.approx((9, 1.8))
    assert grid.object_info(first).name == "first"
    with pytest.raises(arest.InvalidArgumentError, match="exactly one"):
        grid.set_shape(first, *longer, primitive=arest.Sphere(1))
