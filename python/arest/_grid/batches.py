"""Adding many objects in one call.

A call into NumPy or ctypes costs about a microsecond, so none is made for each part: the parts' arrays are joined, and
the structs that describe them are filled a column at a time.
"""

from collections.abc import Iterable, Sequence
from ctypes import Array, addressof, c_char, c_uint64, sizeof
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arguments as to_c
from .. import _c
from .._enums import Role, Skin
from .._errors import Error, InvalidArgumentError
from .._handle import Handle
from .._library import library

Part = tuple[ArrayLike, ArrayLike | None] | tuple[ArrayLike, ArrayLike | None, ArrayLike | None, ArrayLike | None]

# From this many parts on, adding them is a long call.
MANY_PARTS = 10_000


class Batches:
    _handle: Handle

    def add_all(
        self,
        parts: Iterable[Part],
        *,
        role: Role | str = Role.POSITIVE,
        skin: Skin | str = Skin.SOLID,
        names: Iterable[str] | None = None,
        rounding: float = 0.0,
    ) -> list[int]:
        """Like `add` for each pair of vertices and faces, but several times as quick. The ids are consecutive.

        A part may also be four items: vertices, faces, face numbers and face areas.
        If one is refused, none is added, and the error gives its index. It is quickest for arrays of shape (n, 3).
        """
        pairs = list(parts)
        meshes = _joined(pairs) or _one_by_one(pairs)
        objects = (_c.ObjectDesc * len(pairs))()
        _fill(
            objects,
            np.uintp,
            size=sizeof(_c.ObjectDesc),
            mesh=addressof(meshes) + sizeof(_c.MeshDesc) * np.arange(len(pairs), dtype=np.uintp),
        )
        _fill(objects, np.uint32, role=to_c.constant(Role, role), skin=to_c.constant(Skin, skin))
        _fill(objects, np.float64, rounding=to_c.real(rounding, "the rounding"))
        texts = None if names is None else to_c.texts(names, "a name")
        if texts is not None:
            if len(texts) - 1 != len(pairs):
                raise InvalidArgumentError(f"there are {len(texts) - 1} names for {len(pairs)} parts; give one each")
            _fill(objects, np.uintp, name=np.frombuffer(bytes(texts), np.uintp)[:-1])
        # The fields hold bare addresses, so the array has to keep what they point to alive.
        vars(objects)["held"] = meshes, texts
        long = role == Role.ZONE or len(pairs) >= MANY_PARTS
        first = self._handle.ask(c_uint64, library.arest_grid_add_all, objects, len(pairs), long=long)
        return list(range(first, first + len(pairs)))


def _joined(pairs: Sequence[Part]) -> Array[_c.MeshDesc] | None:
    """The meshes, if all are plain arrays of shape (n, 3) whose indices need no closer look."""
    if set(map(len, pairs)) != {2}:
        return None
    vertices, faces = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    xyz, indices = _rows(vertices, "iuf"), _rows(faces, "iu")
    if xyz is None or indices is None or indices.dtype.kind == "f":
        return None
    if indices.dtype != np.uint32 and indices.size and not 0 <= indices.min() <= indices.max() <= to_c.MAX_UINT32:
        return None
    xyz = to_c.packed(xyz)
    indices = np.ascontiguousarray(indices, np.uint32)
    meshes = (_c.MeshDesc * len(pairs))()
    (vertex_starts, vertex_counts), (index_starts, triangle_counts) = _runs(xyz, vertices), _runs(indices, faces)
    _fill(meshes, np.uintp, size=sizeof(_c.MeshDesc), vertices=vertex_starts, vertex_count=vertex_counts)
    _fill(meshes, np.uintp, indices=index_starts, triangle_count=triangle_counts)
    _fill(meshes, np.uint32, vertex_format=to_c.vertex_format(xyz))
    vars(meshes)["held"] = xyz, indices
    return meshes


def _one_by_one(pairs: Sequence[Part]) -> Array[_c.MeshDesc]:
    described = []
    for index, part in enumerate(pairs):
        try:
            described.append(to_c.mesh(*part))
        except Error as error:
            raise type(error)(f"item {index} of the list: {error}") from None
    meshes = (_c.MeshDesc * len(pairs))(*described)
    vars(meshes)["held"] = described
    return meshes


def _rows(arrays: list[Any], kinds: str) -> NDArray[Any] | None:
    """Arrays of shape (n, 3), and of some kinds of number, as one."""
    if set(map(type, arrays)) != {np.ndarray}:
        return None
    if any(dtype.kind not in kinds for dtype in set(map(attrgetter("dtype"), arrays))):
        return None
    try:
        joined = np.concatenate(arrays)
    except ValueError:
        return None
    return joined if joined.shape[1:] == (3,) else None


def _runs(joined: NDArray[Any], arrays: list[Any]) -> tuple[NDArray[np.uintp], NDArray[np.uintp]]:
    """The address at which each array stands in the joined one, and its rows."""
    counts = np.fromiter(map(len, arrays), np.uintp, len(arrays))
    return joined.ctypes.data + 3 * joined.itemsize * (np.cumsum(counts) - counts), counts


def _fill(structs: Array[Any], dtype: type[np.generic], **columns: ArrayLike) -> None:
    """Sets fields of one type in every struct."""
    if not structs:
        return
    kind = structs._type_
    raw = memoryview((c_char * sizeof(structs)).from_buffer(structs))
    for field, values in columns.items():
        np.ndarray(len(structs), dtype, raw, getattr(kind, field).offset, (sizeof(kind),))[:] = values
