"""Turns Python values into C ones, and refuses what ctypes would wrap or cut short."""

import operator
import os
from collections.abc import Iterable, Mapping
from ctypes import POINTER, Array, c_char_p, c_double, c_size_t, c_uint64, sizeof
from dataclasses import fields
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from ._errors import Error, InvalidArgumentError, InvalidGeometryError, NotFoundError

PathLike = str | bytes | os.PathLike[str] | os.PathLike[bytes]

MAX_UINT32 = 2**32 - 1
MAX_UINT64 = 2**64 - 1
MAX_SIZE = 2 ** (8 * sizeof(c_size_t)) - 1

_ctype = cache(np.ctypeslib.as_ctypes_type)


def integer(value: SupportsIndex, name: str) -> int:
    if isinstance(value, bool | np.bool_) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} is {value!r}; give an integer")
    return operator.index(value)


def count(value: SupportsIndex, name: str, least: int, most: int) -> int:
    number = integer(value, name)
    if not least <= number <= most:
        cure = f"give {least} or more" if number < least else "give a far smaller number"
        raise InvalidArgumentError(f"{name} is {number}; {cure}")
    return number


def optional_count(value: SupportsIndex | None, name: str, most: int) -> int:
    """For a place where C takes zero for the default."""
    return 0 if value is None else count(value, name, 1, most)


def identifier(value: SupportsIndex, noun: str) -> int:
    number = integer(value, f"the id of the {noun}")
    if not 1 <= number <= MAX_UINT64:
        raise NotFoundError(f"there is no {noun} with id {number}; ids count up from 1")
    return number


def optional_identifier(value: SupportsIndex | None, noun: str) -> int:
    return 0 if value is None else identifier(value, noun)


def identifiers(values: Iterable[SupportsIndex], noun: str) -> Array[c_uint64]:
    ids = [identifier(value, noun) for value in values]
    return (c_uint64 * len(ids))(*ids)


def yes_or_no(value: bool | None) -> int:
    """C takes 1 for yes, -1 for no, and zero for the default."""
    return 0 if value is None else 1 if value else -1


def real(value: SupportsFloat, name: str) -> float:
    if isinstance(value, str | bytes | bool | complex) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} is {value!r}; give a number")
    try:
        return float(value)
    except OverflowError:
        raise InvalidArgumentError(f"{name} is too large; give a number that fits a float") from None


def optional_real(value: SupportsFloat | None, name: str) -> float:
    """For a place where C takes zero for the default."""
    if value is None:
        return 0.0
    if (number := real(value, name)) == 0:
        raise InvalidArgumentError(f"{name} is 0; give a positive number, or None for the default")
    return number


def figure(value: SupportsFloat | None, name: str) -> float:
    """For a place where C takes zero for the default, and -1 for zero."""
    if value is None:
        return 0.0
    if (number := real(value, name)) < 0:
        raise InvalidArgumentError(f"{name} is {number}; give 0 or more, or None for the default")
    return number or -1.0


@cache
def _numbers(family: type[StrEnum]) -> dict[str, int]:
    return {member.value: number for number, member in enumerate(family)}


def constant(family: type[StrEnum], value: str) -> int:
    """The number in C of a member or of its name."""
    numbers = _numbers(family)
    if isinstance(value, str) and value in numbers:
        return numbers[value]
    message = f"{value!r} is no {family.__name__}; give one of {', '.join(map(repr, numbers))}"
    raise InvalidArgumentError(message) if isinstance(value, str) else TypeError(message)


def axis(name: str) -> int:
    if name not in ("x", "y", "z"):
        raise InvalidArgumentError(f"the axis is {name!r}; give 'x', 'y' or 'z'")
    return "xyz".index(name)


def text(value: str, name: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{name} is {value!r}; give a str")
    try:
        return _without_zero(value.encode(), name)
    except UnicodeEncodeError:
        raise InvalidArgumentError(f"{name} is {value!r}, which holds a lone surrogate; give valid Unicode") from None


def path(value: PathLike) -> bytes:
    return _without_zero(os.fsencode(value), "the path")


def output_path(value: PathLike, inputs: Iterable[Path]) -> bytes:
    """A path to write to, which is none of some inputs that the library does not know of."""
    target = path(value)
    for source in inputs:
        if os.path.isfile(target) and source.is_file() and source.samefile(os.fsdecode(target)):
            raise InvalidArgumentError(f"writing here would overwrite the input {source}; choose another name")
    return target


def _without_zero(encoded: bytes, name: str) -> bytes:
    if b"\0" in encoded:
        raise InvalidArgumentError(f"{name} holds a zero character; take it out")
    return encoded


def texts(value: str | Iterable[str], name: str) -> Array[c_char_p]:
    """One text or several, and then a null pointer."""
    encoded = [text(item, name) for item in ([value] if isinstance(value, str) else value)]
    return (c_char_p * (len(encoded) + 1))(*encoded)


def assembly(value: str | Iterable[str]) -> Array[c_char_p]:
    return texts(value, "an assembly's name")


def attributes(value: Mapping[str, str] | None) -> Array[c_char_p]:
    if value is not None and not isinstance(value, Mapping):
        raise TypeError(f"the attributes are {value!r}; give a dict of texts by key")
    return texts((item for pair in (value or {}).items() for item in pair), "an attribute's key or text")


def _array(value: ArrayLike, name: str, refusal: type[Error]) -> NDArray[Any]:
    try:
        array = np.asarray(value)
    except ValueError:
        raise refusal(f"the rows of {name} differ in length; give an array of numbers") from None
    if array.dtype.kind not in "iuf":
        raise refusal(f"the type of {name} is {array.dtype}; give integers of up to 64 bits, or floats")
    if np.ma.is_masked(value):
        raise refusal(f"entries of {name} are masked; fill them or take them out")
    return array


def points(value: ArrayLike, name: str) -> NDArray[np.float64]:
    """Packed, in the shape that they have: (..., 3)."""
    array = _array(value, name, InvalidArgumentError)
    if array.shape == (0,):
        array = array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise InvalidArgumentError(f"the shape of {name} is {array.shape}; give three numbers for each point")
    return np.require(array, np.float64, ["C", "A"])


def address(array: NDArray[Any]) -> Any:
    """A pointer of the array's own type, which keeps it alive."""
    return array.ctypes.data_as(POINTER(_ctype(array.dtype)))


def point(value: ArrayLike, name: str) -> Array[c_double]:
    array = _array(value, name, InvalidArgumentError)
    if array.shape != (3,):
        raise InvalidArgumentError(f"the shape of {name} is {array.shape}; give three numbers")
    return (c_double * 3)(*array.tolist())


def transform(value: ArrayLike | None) -> Array[c_double] | None:
    if value is None:
        return None
    matrix = _array(value, "the transform", InvalidGeometryError)
    if matrix.shape not in ((4, 4), (3, 4), (12,)):
        raise InvalidGeometryError(f"the shape of the transform is {matrix.shape}; give 4 or 3 rows of 4 numbers")
    numbers = matrix.ravel().tolist()
    if not all(abs(given - wanted) <= 1e-6 for given, wanted in zip(numbers[12:], (0, 0, 0, 1), strict=False)):
        raise InvalidGeometryError(
            f"the transform's last row is {numbers[12:]}, not [0, 0, 0, 1]; if it holds the translation, transpose it"
        )
    return (c_double * 12)(*numbers[:12])


def mesh(
    vertices: ArrayLike,
    faces: ArrayLike | None,
    face_numbers: ArrayLike | None = None,
    face_areas: ArrayLike | None = None,
) -> _c.MeshDesc:
    """Arrays in a format that the library reads are not copied."""
    xyz = _vertices(vertices)
    description = _c.MeshDesc(
        vertices=xyz.ctypes.data,
        vertex_count=xyz.size // 3,
        vertex_format=vertex_format(xyz),
        triangle_count=xyz.size // 9,
    )
    # The fields hold bare addresses, so the struct has to keep the arrays alive.
    description.arrays = [xyz]
    if faces is not None:
        indices = _faces(faces, description.vertex_count)
        description.arrays.append(indices)
        description.indices = indices.ctypes.data
        description.triangle_count = indices.size // 3
        description.index_format = _c.INDEX_U16 if indices.itemsize == 2 else _c.INDEX_U32
    if face_numbers is not None:
        description.faces = address(_face_numbers(face_numbers, description.triangle_count))
    if face_areas is not None:
        areas = np.ascontiguousarray(_array(face_areas, "the faces' areas", InvalidGeometryError), np.float64)
        description.face_areas, description.face_count = address(areas), areas.size
    return description


def cloud(points: ArrayLike, normals: ArrayLike) -> _c.CloudDesc:
    xyz = packed(_array(points, "the points", InvalidGeometryError))
    outward = packed(_array(normals, "the normals", InvalidGeometryError))
    if xyz.shape[-1:] != (3,) or outward.shape != xyz.shape:
        raise InvalidGeometryError(
            f"the shape of the points is {xyz.shape}, and of the normals {outward.shape}; give (n, 3) for both"
        )
    description = _c.CloudDesc(
        points=xyz.ctypes.data,
        normals=outward.ctypes.data,
        point_count=xyz.size // 3,
        point_format=vertex_format(xyz),
        normal_format=vertex_format(outward),
    )
    description.arrays = [xyz, outward]
    return description


def packed(xyz: NDArray[Any]) -> NDArray[Any]:
    """Coordinates in a format that the library reads."""
    return np.ascontiguousarray(xyz, np.float32 if xyz.dtype == np.float32 else np.float64)


def vertex_format(xyz: NDArray[Any]) -> int:
    return _c.VERTEX_F32 if xyz.itemsize == 4 else _c.VERTEX_F64


def _in_threes(array: NDArray[Any]) -> bool:
    return array.size % 3 == 0 if array.ndim == 1 else array.shape[1:] == (3,)


def _vertices(value: ArrayLike) -> NDArray[Any]:
    array = _array(value, "the vertices", InvalidGeometryError)
    if not _in_threes(array) and array.shape[1:] != (3, 3):
        raise InvalidGeometryError(
            f"the shape of the vertices is {array.shape}; give (n, 3), (n, 3, 3) or a flat array"
        )
    return packed(array)


def _faces(value: ArrayLike, vertex_count: int) -> NDArray[Any]:
    array = _array(value, "the faces", InvalidGeometryError)
    if not _in_threes(array):
        raise InvalidGeometryError(
            f"the shape of the faces is {array.shape}; give triangles, as (n, 3) or a flat array"
        )
    if array.dtype in (np.uint16, np.uint32):
        return np.ascontiguousarray(array)
    if array.dtype.kind == "f" and (fractions := array[array != np.floor(array)]).size:
        raise InvalidGeometryError(f"a face uses vertex {fractions[0]}; give whole numbers")
    for index in (array.min().item(), array.max().item()) if array.size else ():
        if not 0 <= index < min(vertex_count, MAX_UINT32):
            raise InvalidGeometryError(f"a face uses vertex {index} but there are {vertex_count}; count them from 0")
    return np.ascontiguousarray(array, np.uint32)


def _face_numbers(value: ArrayLike, triangle_count: int) -> NDArray[np.uint32]:
    array = _array(value, "the face numbers", InvalidGeometryError)
    if array.shape != (triangle_count,):
        raise InvalidGeometryError(
            f"the shape of the face numbers is {array.shape}; give one for each of the {triangle_count} triangles"
        )
    if (bad := array[(array != np.floor(array)) | (array < 1) | (array > MAX_UINT32)]).size:
        raise InvalidGeometryError(f"a triangle is of face {bad[0]}; give whole numbers that count from 1")
    return np.ascontiguousarray(array, np.uint32)


def require(record: object, kind: type) -> None:
    if not isinstance(record, kind):
        raise TypeError(f"{record!r} is no arest.{kind.__name__}; give one")


def numbers_of(record: Any, kind: Any) -> list[float]:
    """The fields of a dataclass."""
    require(record, kind)
    return [real(getattr(record, field.name), field.name) for field in fields(kind)]
