"""Each part of the interface, against geometry."""

from math import hypot, inf, pi

import numpy as np
import pytest
from pytest import approx

import arest
from support import CUBE, FACES, area_of, box, shift


@pytest.fixture
def cube(grid: arest.Grid) -> int:
    """A unit cube on a negative slab."""
    id = grid.add_positive(CUBE, FACES, name="Würfel 立方体")
    grid.add_negative(*box((-1, -1, -1), (2, 2, 0)))
    return id


def test_areas_are_filtered(grid: arest.Grid, cube: int) -> None:
    other = grid.add_positive(*box((5, 0, 0), (7, 2, 2)))
    band = grid.add_band_zone(high=0.25)
    half = grid.add_box_zone((0.5, -1, -1), (3, 3, 3))
    top = grid.add_zone(*box((-1, -1, 0), (3, 3, 3)), transform=shift(0, 0, 0.9))
    grid.compute()
    assert [grid.area(kind) for kind in arest.AreaKind] == approx([29, 30, 1])
    assert [grid.area(kind, object=cube) for kind in ("paint", "gross", "hidden")] == approx([5, 6, 1])
    assert [grid.area(zone=zone) for zone in (band, half, top)] == approx([1 + 2 + 4, 2.5, 1.4])
    assert [grid.area(facing=facing) for facing in arest.Facing] == approx([29, 5, 20, 4])
    assert grid.area(object=other, zone=band, facing="side") == approx(2)
    grid.set_up((1, 0, 0))
    grid.compute()
    assert grid.area(object=cube, facing="down") == approx(1)


def test_coatings_give_litres(grid: arest.Grid, cube: int) -> None:
    deck = grid.add_positive([(0, 0, 5), (25, 0, 5), (0, 40, 5)])
    epoxy = grid.add_coating("epoxy", [arest.Coat(200, 0.85, 0.4), arest.Coat(50, 0.5)])
    grid.set_coating(deck, epoxy)
    grid.compute()
    assert grid.object_info(deck).coating == epoxy
    assert (grid.area(coating=epoxy), grid.area(coating=arest.UNCOATED)) == approx((500, 5))
    assert (grid.litres(), grid.litres(object=cube)) == approx((100 / 0.85 / 0.6 + 50, 0))
    grid.set_coating(deck, None)
    assert grid.object_info(deck).coating is None


def test_spaces(grid: arest.Grid) -> None:
    outer, inner = box((0, 0, 0), (3, 3, 3))[0], box((1, 1, 1), (2, 2, 2.5))[0]
    tank = grid.add_positive(np.vstack([outer, inner]), np.vstack([FACES, FACES[:, ::-1] + 8]))
    grid.compute()
    outside, inside = grid.spaces()
    assert (outside.id, outside.paint_area, inside.paint_area) == approx((arest.OUTSIDE, 54, 8))
    assert inside.box == approx(np.array([(1, 1, 1), (2, 2, 2.5)]))
    assert grid.space_at(inside.point) == grid.space_at((1.5, 1.5, 1.5)) == inside.id
    assert grid.area(space=inside.id, facing="up") == approx(1)
    assert (grid.findings(tank).shells, grid.findings(tank).cavities) == (2, 1)
    with pytest.raises(arest.InvalidArgumentError, match="inside"):
        grid.space_at((0.5, 0.5, 0.5))


def test_edits_and_instances(grid: arest.Grid) -> None:
    def paint() -> float:
        grid.compute()
        return grid.area()

    mesh = grid.add_mesh(CUBE, FACES)
    first, second = grid.add_instance(mesh), grid.add_instance(mesh, transform=np.diag([-1, 1, 1, 1]))
    grid.remove_mesh(mesh)
    assert paint() == approx(10)
    grid.set_role(second, "negative")
    assert paint() == approx(5)
    grid.set_transform(second, shift(1.01, 0, 0))
    assert paint() == approx(6)
    grid.set_tolerance(0.02)
    assert paint() == approx(5)
    grid.remove(second)
    grid.set_skin(first, arest.Skin.TWO_SIDED)
    grid.set_tolerance(0)
    assert paint() == approx(12)
    assert grid.objects() == [first]
    with pytest.raises(arest.NotFoundError):
        grid.add_instance(mesh)


def test_objects_are_described(grid: arest.Grid, cube: int) -> None:
    info = grid.object_info(cube)
    assert (info.id, info.name, info.triangle_count) == (cube, "Würfel 立方体", 12)
    assert (info.role, info.skin) == (arest.Role.POSITIVE, arest.Skin.SOLID) == ("positive", "solid")
    sheet = grid.object_info(grid.add(CUBE, FACES, role="negative", skin="one_sided"))
    assert (sheet.role, sheet.skin) == ("negative", "one_sided")


@pytest.mark.parametrize(
    ("primitive", "area"),
    [
        (arest.Box(x=1, y=2, z=3), 22),
        (arest.Sphere(radius=2), 16 * pi),
        (arest.Cylinder(radius=1, height=3), 8 * pi),
        (arest.Cone(bottom_radius=4, top_radius=1, height=4), (25 + 16 + 1) * pi),
        (arest.CircularTorus(bend_radius=3, tube_radius=1), 12 * pi**2),
        (arest.CircularTorus(bend_radius=3, tube_radius=1, angle=pi / 2), 3 * pi**2 + 2 * pi),
        (arest.RectangularTorus(inner_radius=1, outer_radius=3, height=4, angle=pi), 24 * pi + 16),
        (arest.Dish(radius=2, height=1), 9 * pi),
        (arest.Pyramid(bottom_x=8, bottom_y=4, top_x=2, top_y=1, height=4), 34 + 25 + 10 * hypot(4, 1.5)),
    ],
)
def test_primitives(grid: arest.Grid, primitive: arest.Primitive, area: float) -> None:
    grid.set_facet_accuracy(0.01)
    grid.add_primitive(primitive, transform=shift(1, 2, 3))
    grid.compute()
    assert grid.area("gross") == approx(area)


@pytest.mark.parametrize("method", ["grid", "exact", "adf", "crofton"])
def test_methods(grid: arest.Grid, cube: int, method: str) -> None:
    grid.set_cell_size(0.05)
    grid.set_adf(threshold=0.01, max_depth=6)
    grid.set_crofton(target_error=0.01, seed=2**64 - 1, model="tangent")
    grid.set_method(method)
    grid.compute()
    assert grid.method() is arest.Method(method)
    assert grid.area() == approx(5, rel=0.03)
    if method == "crofton":
        assert 0 < grid.standard_error() == approx(grid.standard_error(cube))


def test_cross_check(grid: arest.Grid, cube: int) -> None:
    other = grid.add_positive(*box((1.5, 0, 0), (2, 0.5, 0.5)))
    grid.set_crofton(target_error=0.01)
    grid.set_resolution(40)
    grid.compute()
    check = grid.cross_check()
    methods = ["exact", "grid", "adf", "crofton"]
    # The field method misses the contact with the slab, and says so.
    assert check.paint_areas.pop("field") == approx(7.5, rel=0.03)
    assert any("negative" in note for note in check.notes)
    assert check.paint_areas == approx(dict.fromkeys(methods, 6.25), rel=0.03)
    assert check.standard_errors["exact"] == 0 < check.standard_errors["crofton"]
    for each in check.disagreements:
        del each.paint_areas["field"]
        assert each.paint_areas == approx(dict.fromkeys(methods, {cube: 5, other: 1.25}[each.object]), rel=0.1)


def test_surfaces_outlive_their_grid(grid: arest.Grid, cube: int) -> None:
    grid.compute()
    assert grid.triangle_areas(cube) == approx([0, 0] + [0.5] * 10)
    assert grid.triangle_areas(cube, "hidden") == approx([0.5, 0.5] + [0] * 10)
    surfaces = [grid.surface(kind) for kind in arest.AreaKind]
    grid.close()
    assert [area_of(surface.vertices, surface.faces) for surface in surfaces] == approx([5, 6, 1])
    assert all(surface.objects.tolist() == [cube] * len(surface.faces) for surface in surfaces)


def test_empty_results_keep_their_shapes(grid: arest.Grid) -> None:
    assert grid.objects() == []
    grid.add_positive(CUBE, FACES)
    grid.compute()
    hidden = grid.surface("hidden")
    assert (hidden.vertices.shape, hidden.faces.shape, hidden.objects.shape) == ((0, 3), (0, 3), (0,))
    assert hidden.faces.dtype == np.uint32
    assert grid.warnings() == []
    assert grid.winding_numbers("union", []).shape == (0,)
    assert grid.signed_distances("negative", (0, 0, 0)).distances == inf


def test_solids(grid: arest.Grid, cube: int) -> None:
    ball = grid.add_primitive(arest.Sphere(0.5), transform=shift(0, 0, 4))
    grid.set_resolution(40, 40, 60)
    grid.compute()
    surface = grid.solid_surface("negative")
    assert surface.objects is None
    assert grid.solid_area("negative") == approx(30, rel=0.01)
    assert area_of(surface.vertices, surface.faces) == approx(30, rel=0.01)

    points = np.tile([(0.2, 0.7, 1.5), (0.5, 0.4, 0.1), (0, 0, 5)], (10, 1, 1))
    nearest = grid.signed_distances("positive", points)
    assert nearest.distances == approx(np.tile([0.5, -0.1, 0.5], (10, 1)), abs=1e-3)
    assert nearest.points[9] == approx(np.array([(0.2, 0.7, 1), (0.5, 0.4, 0), (0, 0, 4.5)]), abs=0.02)
    assert nearest.objects[9].tolist() == [cube, cube, ball]
    assert nearest.triangles[9].tolist() == [3, 1, arest.NO_TRIANGLE]
    assert grid.winding_numbers("positive", points) == approx(np.tile([0, 1, 0], (10, 1)), abs=0.01)


def test_repairs_are_reported(grid: arest.Grid) -> None:
    id = grid.add_positive(CUBE, FACES[:, ::-1])
    grid.compute()
    assert grid.findings(id).inside_out_shells == 1
    [warning] = grid.warnings()
    assert (warning.kind, warning.object) == (arest.WarningKind.REPAIRED, id)
    assert "inside" in warning.message


def test_every_setting_is_read_back_as_it_was_given(grid: arest.Grid) -> None:
    given = {
        "method": "adf",
        "cell_size": 0.5,
        "tolerance": 0.01,
        "unit": 0.001,
        "up": (0, 1, 0),
        "facing_angle": 10,
        "curve_angle": 46,
        "crease_angle": 50,
        "facet_accuracy": 0.001,
        "faceted": True,
        "rounding": 0,
        "opening": 2,
        "clearance": 3,
        "hold_back": 4,
        "blocks": "file",
        "ends": {"axis": (1, 0, 0), "low": 0, "high": None},
        "adf": {"threshold": 0.1, "max_depth": 5},
        "crofton": {"lines": 99, "target_error": 0.1, "seed": 7, "model": "tangent", "sequence": "random"},
        "tanks": [arest.Tank("WB", ((1, 2, 3),))],
        "threads": 3,
        "memory_limit": 1 << 30,
    }
    for name, value in given.items():
        setter = getattr(grid, f"set_{name}")
        setter(**value) if isinstance(value, dict) else setter(value)
    assert grid.settings() == arest.Settings(resolution=None, **given)
    grid.set_resolution(4, 5, 6)
    assert (grid.settings().resolution, grid.settings().cell_size) == ((4, 5, 6), None)
