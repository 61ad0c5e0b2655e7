"""What a CAD program needs to follow its user's edits."""

import numpy as np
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


def rod(sides: int) -> tuple[np.ndarray, np.ndarray, list[int], list[float]]:
    """Of radius 1 and height 2. Its faces are the side, the bottom and the top."""
    turns, ring = np.arange(sides) * 2 * np.pi / sides, [(k, (k + 1) % sides) for k in range(sides)]
    vertices = [(np.cos(turn), np.sin(turn), z) for z in (0, 2) for turn in turns]
    side = [each for a, b in ring for each in ((a, b, b + sides), (a, b + sides, a + sides))]
    caps = [each for a, b in ring[1:-1] for each in ((0, b, a), (sides, a + sides, b + sides))]
    return np.array(vertices), np.array(side + caps), [1] * len(side) + [2, 3] * (sides - 2), [4 * np.pi, np.pi, np.pi]


def test_true_areas_make_up_for_coarse_facets(grid: arest.Grid) -> None:
    vertices, faces, numbers, areas = rod(8)
    grid.add_all([(vertices, faces, numbers, areas)])
    mesh = grid.add_mesh(vertices, faces, face_numbers=numbers, face_areas=areas)
    assert grid.object_info(grid.add_instance(mesh, transform=shift(5, 0, 0))).face_count == 3
    grid.compute()
    assert grid.area() == pytest.approx(2 * 6 * np.pi)
    for bad, words in ((numbers[1:], "each of the 28"), ([-1, *numbers[1:]], "face -1"), ([4, *numbers[1:]], "face 4")):
        with pytest.raises(arest.InvalidGeometryError, match=words):
            grid.add_positive(vertices, faces, face_numbers=bad, face_areas=areas)


def test_faces_come_back_with_areas_surfaces_and_lines(grid: arest.Grid) -> None:
    vertices, faces, numbers, areas = rod(8)
    id = grid.add(vertices, faces, face_numbers=numbers, face_areas=areas)
    grid.add_negative(*box((-2, -2, -1), (2, 2, 0.5)))
    grid.set_coating(id, coating := grid.add_coating("primer", []))
    grid.compute()
    assert [grid.area(object=id, face=face) for face in (1, 2, 3)] == pytest.approx([3 * np.pi, 0, np.pi])
    surface = grid.surface(traced=True)
    assert np.array_equal(np.array(numbers)[surface.source_triangles], surface.face_numbers)
    assert (set(surface.face_numbers), set(surface.coatings), set(surface.spaces)) == (
        {1, 3},
        {coating},
        {arest.OUTSIDE},
    )
    assert {tuple(sorted(pair)) for pair in grid.lines(object=id, face=3).face_numbers.tolist()} == {(1, 3)}
    assert grid.surface().face_numbers is None


def test_a_clone_answers_while_its_original_changes(grid: arest.Grid) -> None:
    cube = grid.add(CUBE, FACES)
    grid.compute()
    with grid.clone() as copy:
        grid.remove(cube)
        grid.close()
        assert copy.area(object=cube) == pytest.approx(6)


def test_a_face_can_be_masked(grid: arest.Grid) -> None:
    id, mask = grid.add_primitive(arest.Box(1, 2, 3)), grid.add_coating("mask", [])
    grid.set_coating(id, grid.add_coating("primer", [arest.Coat(100, 0.5)]))
    grid.set_face_coating(id, 1, mask)
    grid.compute()
    assert grid.litres() == pytest.approx(0.2 * (22 - 2))
    assert (grid.face_coating(id, 1), grid.face_coating(id, 2)) == (mask, None)
