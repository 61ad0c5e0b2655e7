"""Fields, point clouds and remeshing."""

from pathlib import Path

import numpy as np
import pytest
from numpy import pi
from pytest import approx

import arest
from support import CUBE, FACES, area_of, box, sphere


@pytest.fixture
def cubes(grid: arest.Grid) -> tuple[arest.Field, arest.Field]:
    """Two of side 2 that share a corner of side 1."""
    grid.add_positive(*box((0, 0, 0), (2, 2, 2)))
    second = grid.add_negative(*box((1, 1, 1), (3, 3, 3)))
    grid.compute()
    return grid.field(cell_size=0.25), grid.field(objects=iter([second]), cell_size=0.25)


def test_operations(grid: arest.Grid, cubes: tuple[arest.Field, arest.Field]) -> None:
    low, high = cubes
    assert grid.field("union").measure().area == approx(42)
    grid.close()
    measures = high.measure()
    assert (measures.area, measures.volume, measures.lost_area, measures.cell_size) == approx((24, 8, 0, 0.25))
    assert measures.bounds.tolist() == [[1, 1, 1], [3, 3, 3]]
    combined = low.union(high), low.intersection(high), low.difference(high), low.difference(low)
    assert [field.measure().volume for field in combined] == approx([15, 1, 7, 0])
    assert low.offset(0.5).measure().area == approx(24 + 6 * pi + pi, rel=0.01)
    assert low.shell(-0.5).measure().volume == approx(8 - 1, rel=0.01)
    assert 15 < low.blend(high, 0.5).measure().volume < 15 + 6 * 0.5**2


def test_sampling(grid: arest.Grid) -> None:
    grid.add_positive(*box((0, 0, 0), (1, 2, 3)))
    grid.compute()
    with grid.field(cell_size=0.25) as field:
        assert field.distances([[(0.5, 1, -1)], [(0.1, 1, 1.5)]]) == approx(np.array([[1], [-0.1]]), abs=0.05)
        assert (field.distances((0, 0, 9)).shape, field.distances([]).shape) == ((), (0,))
        voxels, contour = field.voxels(0.5), field.contour()
        assert field.voxels().spacing == 0.25
    nodes = voxels.origin + voxels.spacing * np.moveaxis(np.indices(voxels.distances.shape), 0, -1)
    assert voxels.distances == approx(grid.signed_distances("positive", nodes).distances, abs=0.25)
    assert (contour.area, area_of(contour.vertices, contour.faces)) == approx((22, 22), rel=0.01)


def test_a_field_goes_through_a_file_into_another_grid(cubes: tuple[arest.Field, arest.Field], tmp_path: Path) -> None:
    low, high = cubes
    path = tmp_path / "cube.field"
    low.save(path)
    with arest.Grid() as other:
        other.add_field(other.load_field(path))
        other.add_field(high, role="negative")
        other.compute()
        assert other.area() == approx(21, rel=0.01)
        path.write_bytes(path.read_bytes()[:-9])
        with pytest.raises(arest.FormatError, match=r"cube\.field"):
            other.load_field(path)


def test_bad_arguments_to_fields(grid: arest.Grid, cubes: tuple[arest.Field, arest.Field]) -> None:
    field = cubes[0]
    for error, words, call in [
        (TypeError, "Grid.field", arest.Field),
        (TypeError, "no arest.Field", lambda: field.union(grid)),
        (TypeError, "no arest.Field", lambda: grid.add_field(None)),
        (TypeError, "distance", lambda: field.offset("50mm")),
        (arest.InvalidArgumentError, "thickness", lambda: field.shell(0)),
        (arest.InvalidArgumentError, "spacing", lambda: field.voxels(0)),
        (arest.InvalidArgumentError, "shape", lambda: field.distances([1, 2])),
        (arest.InvalidArgumentError, "empty", lambda: grid.field(objects=grid.objects_named("pipe*"))),
        (arest.InvalidArgumentError, "only one", lambda: grid.field("union", objects=[1])),
        (arest.NotFoundError, "99", lambda: grid.field(objects=[99])),
    ]:
        with pytest.raises(error, match=words):
            call()


def test_the_field_method_and_its_notes(grid: arest.Grid) -> None:
    grid.add_positive(CUBE, FACES)
    grid.set_method("field")
    grid.set_cell_size(0.1)
    grid.set_crofton(lines=1000)
    grid.compute()
    assert (grid.method(), grid.area()) == (arest.Method.FIELD, approx(6, rel=0.02))
    assert grid.cross_check().notes == []
    grid.add_positive(*box((0, 0, 1.51), (1, 1, 1.512)))
    grid.compute()
    assert "thin" in grid.cross_check().notes[0]


def test_a_cloud(grid: arest.Grid) -> None:
    scan = np.hstack([2 * sphere(1000), sphere(1000)])
    points, normals = scan[:, :3], scan[:, 3:].astype(np.float32)
    ball = grid.add_cloud(points, normals, name="ball")
    grid.add_negative(*box((-3, -3, -3), (3, 3, 0)))
    grid.compute()
    assert (grid.object_info(ball).name, grid.area()) == ("ball", approx(8 * pi, rel=0.02))
    for bad in (normals[1:], None, 0 * normals):
        with pytest.raises(arest.InvalidGeometryError, match="normals"):
            grid.add_cloud(points, bad)


def test_remeshing_and_reducing(grid: arest.Grid) -> None:
    even = grid.remesh(CUBE, FACES, edge_length=0.2)
    sides = even.vertices[even.faces[:, 0]] - even.vertices[even.faces[:, 1]]
    assert np.linalg.norm(sides, axis=1).mean() == approx(0.2, rel=0.2)
    light = grid.remesh(even.vertices, even.faces, triangle_count=12)
    assert (len(light.faces), area_of(light.vertices, light.faces), light.objects) == (12, approx(6), None)
    for options in ({}, {"edge_length": 0}, {"triangle_count": -1}):
        with pytest.raises(arest.InvalidArgumentError):
            grid.remesh(CUBE, FACES, **options)
