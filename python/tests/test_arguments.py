"""What makes sense is taken in any form, and nothing is wrapped or cut short on its way to C."""

import pickle
from collections.abc import Callable
from math import inf, nan

import numpy as np
import pytest
from pytest import approx

import arest
from support import CUBE, FACES, shift


def misaligned(array: np.ndarray) -> np.ndarray:
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


LAYOUTS = {
    "list": np.ndarray.tolist,
    "flat": np.ravel,
    "by columns": np.asfortranarray,
    "strided": lambda array: np.hstack([array, array + 1])[:, :3],
    "backward": lambda array: array[::-1].copy()[::-1],
    "swapped": lambda array: array.astype(array.dtype.newbyteorder()),
    "misaligned": misaligned,
    "masked": np.ma.masked_array,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_number_type_and_layout_is_taken(grid: arest.Grid, layout: str) -> None:
    arrange, types = LAYOUTS[layout], np.typecodes["AllInteger"] + np.typecodes["Float"]
    for index, code in enumerate(types):
        vertices, faces = (CUBE * (1, 2, 3)).astype(code), FACES.astype(code)
        grid.add_positive(arrange(vertices), arrange(faces), transform=shift(2 * index, 0, 0))
    grid.compute()
    assert [grid.area(object=id) for id in grid.objects()] == approx([22] * len(types))
    assert grid.signed_distances("positive", arrange(np.array([[-2.0, 1, 1]] * 2))[:3]).distances == approx(2)


@pytest.mark.parametrize("shape", [(12, 3, 3), (36, 3), (108,)])
def test_vertices_without_faces_are_triangles(grid: arest.Grid, shape: tuple[int, ...]) -> None:
    grid.add_positive(CUBE[FACES].reshape(shape))
    grid.compute()
    assert grid.area() == approx(6)


def test_no_faces_are_not_missing_faces(grid: arest.Grid) -> None:
    for faces in ([], np.empty((0, 3), int), FACES.astype(np.uint32)[:0]):
        assert grid.object_info(grid.add_positive(CUBE[FACES], faces)).triangle_count == 0


@pytest.mark.parametrize("index", [-1, 8, 2**32, 2**32 + 1, 2**64 - 1, 2**70, 0.5, -1.0, nan, inf, 1e30, 1j, None, "1"])
def test_a_bad_index_is_refused(grid: arest.Grid, index: object) -> None:
    with pytest.raises(arest.InvalidGeometryError):
        grid.add_positive(CUBE, [*FACES.tolist(), [2, 3, index]])
    assert grid.objects() == []


@pytest.mark.parametrize(
    ("vertices", "faces", "message"),
    [
        (CUBE.T, FACES, r"vertices is \(3, 8\)"),
        (CUBE[:, :2], FACES, r"vertices is \(8, 2\)"),
        (1.0, FACES, r"vertices is \(\)"),
        (None, FACES, "type of the vertices"),
        (CUBE + 0j, FACES, "complex"),
        (CUBE * nan, FACES, "finite"),
        (np.ma.masked_equal(CUBE, 1), FACES, "masked"),
        (CUBE, None, "8 vertices"),
        (CUBE, FACES.reshape(9, 4), "give triangles"),
        (CUBE, FACES > 3, "bool"),
        (CUBE, FACES + 1, "vertex 8"),
        (CUBE, (FACES + 1).astype(np.uint16), "8"),
        (CUBE, [[0, 1, 2], [0, 1, 2, 3]], "differ in length"),
    ],
)
def test_bad_arrays_are_refused(grid: arest.Grid, vertices: object, faces: object, message: str) -> None:
    with pytest.raises(arest.InvalidGeometryError, match=message):
        grid.add_positive(vertices, faces)


def test_transforms_are_taken_in_three_shapes(grid: arest.Grid) -> None:
    matrix = shift(1, 2, 3) @ np.array([[0, -1, 0, 0], [2, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    for form in (matrix, np.asfortranarray(matrix), matrix[:3], matrix[:3].ravel().tolist()):
        assert (grid.object_info(grid.add_positive(CUBE, FACES, transform=form)).transform == matrix).all()
    for form, message in ((matrix.T, "transpose"), (np.eye(3), "shape"), (matrix * [[1], [1], [1], [nan]], "last row")):
        with pytest.raises(arest.InvalidGeometryError, match=message):
            grid.set_transform(1, form)


USES_OF_AN_ID: list[Callable[[arest.Grid, object], object]] = [
    *(lambda grid, id, name=name: grid.area(**{name: id}) for name in ("object", "zone", "space", "coating")),
    *(getattr(arest.Grid, name) for name in ("remove", "remove_mesh", "add_instance", "object_info", "findings")),
    arest.Grid.triangle_areas,
    arest.Grid.standard_error,
    lambda grid, id: grid.set_role(id, "negative"),
    lambda grid, id: grid.set_coating(1, id),
]


@pytest.mark.parametrize("use", USES_OF_AN_ID)
def test_an_id_is_never_wrapped(grid: arest.Grid, use: Callable[[arest.Grid, object], object]) -> None:
    grid.add_instance(grid.add_mesh(CUBE, FACES))
    grid.add_coating("bare", [])
    grid.compute()
    for id in (0, -1, 2**64, 2**64 + 1, 1 - 2**64):
        with pytest.raises(arest.NotFoundError):
            use(grid, id)
    for id in (1.0, 1.5, "1", True, np.True_):
        with pytest.raises(TypeError):
            use(grid, id)
    assert grid.area(object=np.uint64(1)) == approx(6)


@pytest.mark.parametrize(
    "call",
    [
        lambda grid: grid.set_threads(-1),
        lambda grid: grid.set_threads(2**32 + 1),
        lambda grid: grid.set_resolution(2**32 + 8),
        lambda grid: grid.set_resolution(8, 8, -8),
        lambda grid: grid.set_memory_limit(-1),
        lambda grid: grid.set_memory_limit(2**64),
        lambda grid: grid.set_crofton(seed=-1),
        lambda grid: grid.set_crofton(lines=0),
        lambda grid: grid.set_crofton(lines=2**64 + 1000),
        lambda grid: grid.set_crofton(target_error=0),
        lambda grid: grid.set_adf(max_depth=2**64 + 5),
        lambda grid: grid.set_tolerance(10**400),
        lambda grid: grid.set_tolerance(nan),
        lambda grid: grid.set_method("fast"),
        lambda grid: grid.set_up((0, 1)),
        lambda grid: grid.add_positive(CUBE, FACES, name="cut\0short"),
        lambda grid: grid.add_positive(CUBE, FACES, name="\udc80"),
        lambda grid: grid.load("model.obj\0.txt"),
        lambda grid: grid.load("model.obj", unit=0),
        lambda grid: grid.write_picture("model.png", width=2**32 + 100),
        lambda grid: grid.write_slice("slice.png", "union", "w"),
        lambda grid: grid.winding_numbers("union", np.zeros((3, 2))),
    ],
)
def test_a_bad_value_is_refused(grid: arest.Grid, call: Callable[[arest.Grid], object]) -> None:
    with pytest.raises(arest.InvalidArgumentError):
        call(grid)


@pytest.mark.parametrize(
    "call",
    [
        lambda grid: grid.area(1),
        lambda grid: grid.set_threads(1.5),
        lambda grid: grid.set_resolution(8, 8),
        lambda grid: grid.set_unit("0.001"),
        lambda grid: grid.add_positive(CUBE, FACES, name=7),
        lambda grid: grid.add_primitive("sphere"),
        lambda grid: grid.add_coating("epoxy", [(200, 0.85, 0.4)]),
        lambda grid: grid.load(3),
        lambda grid: grid.load_bytes("v 0 0 0"),
        lambda grid: grid.load_bytes(1000),
        lambda grid: arest.Grid(on_progress=True),
    ],
)
def test_a_wrong_type_is_refused(grid: arest.Grid, call: Callable[[arest.Grid], object]) -> None:
    with pytest.raises(TypeError):
        call(grid)


def test_each_failure_has_its_class_and_the_librarys_message(grid: arest.Grid) -> None:
    with pytest.raises(arest.NotComputedError, match="compute"):
        grid.area()
    with pytest.raises(arest.FileError, match="missing") as caught:
        grid.load("missing.obj")
    assert isinstance(caught.value, OSError)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (arest.FileError, str(caught.value))
    with pytest.raises(arest.FormatError, match="line 2"):
        grid.load_bytes(b"v 0 0 0\nf 1 2 3\n")
    grid.add_positive(CUBE, FACES)
    grid.compute()
    with pytest.raises(arest.NotFoundError, match="99"):
        grid.area(object=99)
    with pytest.raises(arest.UnsupportedError, match="crofton"):
        grid.standard_error()
    grid.set_memory_limit(1)
    with pytest.raises(arest.OutOfMemoryError):
        grid.add_positive(CUBE, FACES)
    assert grid.area() == approx(6)
