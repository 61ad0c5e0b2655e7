"""Many objects in one call."""

from collections.abc import Callable

import numpy as np
import pytest

import arest
from support import CUBE, FACES, box

ROW = [box((x, 0, 0), (x + 1, 1, 1)) for x in range(4)]


@pytest.mark.parametrize(
    "form",
    [
        lambda vertices, faces: (vertices, faces),
        lambda vertices, faces: (vertices.astype(np.float32), faces.astype(np.uint16)),
        lambda vertices, faces: (np.asfortranarray(vertices, np.int32), np.asfortranarray(faces, np.uint32)),
        lambda vertices, faces: (vertices.tolist(), faces.ravel()),
        lambda vertices, faces: (vertices[faces], None),
    ],
)
def test_every_form_gives_consecutive_ids_and_the_same_area(grid: arest.Grid, form: Callable[..., tuple]) -> None:
    grid.add_band_zone()
    assert grid.add_all((form(*part) for part in ROW), names=list("abcä")) == [2, 3, 4, 5]
    assert grid.add_all([box((-1, -1, -1), (9, 9, 0))], role="negative") == [6]
    grid.compute()
    assert [grid.area(object=id) for id in range(2, 6)] == pytest.approx([4, 3, 3, 4])
    assert grid.objects_named("ä") == [5]


def test_parts_may_differ_in_size_and_type(grid: arest.Grid) -> None:
    triangle = np.array([(9, 0, 0), (11, 0, 0), (9, 3, 0)], np.float32), np.array([(0, 1, 2)], np.uint8)
    grid.add_all([triangle, ROW[0]])
    grid.compute()
    assert [grid.area(object=id) for id in (1, 2)] == pytest.approx([3, 6])


@pytest.mark.parametrize(
    "bad",
    [
        (CUBE, FACES + 1),
        (CUBE, FACES - 1),
        (CUBE, FACES + 2**32),
        (CUBE * np.nan, FACES),
        (CUBE > 0, FACES),
        (CUBE[:, :2], FACES),
    ],
)
def test_one_bad_part_adds_none(grid: arest.Grid, bad: tuple) -> None:
    grid.add(*ROW[0])
    grid.compute()
    with pytest.raises(arest.InvalidGeometryError, match="item 2 of the list"):
        grid.add_all([ROW[1], ROW[2], bad, ROW[3]])
    assert grid.add_all([]) == []
    assert grid.area() == pytest.approx(6)
    assert grid.add(*ROW[1]) == 2


def test_names_and_the_memory_limit_are_checked(grid: arest.Grid) -> None:
    with pytest.raises(arest.InvalidArgumentError, match="1 names for 4 parts"):
        grid.add_all(ROW, names=["a"])
    grid.set_memory_limit(100_000)
    with pytest.raises(arest.OutOfMemoryError):
        grid.add_all(ROW * 1000)
    assert grid.objects() == []


def test_stated_rounding_closes_a_gap_of_one_step(grid: arest.Grid) -> None:
    slab = grid.add(*box((-1, -1, -1), (2, 2, 0)))
    (cube,) = grid.add_all([box((0, 0, 0.001), (1, 1, 1.001))], rounding=0.001)
    grid.compute()
    assert (grid.area(), grid.tolerance_used(slab)) == pytest.approx((34, 1e-4))
    assert 0.001 < grid.tolerance_used(cube) < 0.003
    grid.remove(cube)
    grid.add(*box((0, 0, 0.001), (1, 1, 1.001)))
    for step, area in (0.001, 34), (0, 36), (None, 36):
        grid.set_rounding(step)
        grid.compute()
        assert grid.area() == pytest.approx(area)
    with pytest.raises(arest.InvalidArgumentError, match="rounding"):
        grid.add_positive(*ROW[0], rounding=-1)
