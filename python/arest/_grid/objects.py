"""Adding, changing and listing objects, zones, meshes and coatings."""

from collections.abc import Iterable
from ctypes import c_uint64, pointer
from dataclasses import dataclass, fields
from functools import partial
from math import inf
from typing import Any, SupportsIndex, get_args

from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c, _copies
from .._enums import Role, Skin
from .._handle import Handle
from .._library import library
from .._primitives import Primitive
from .._results import ObjectInfo

# A zone's mesh is repaired whenever it is added or changed. From this many triangles on, that is a long call.
LARGE_ZONE = 10_000


@dataclass(frozen=True)
class Coat:
    """One layer of paint. Its litres are m² * dry_film / 1000 / volume_solids / (1 - loss)."""

    dry_film: float
    """The thickness when dry, in micrometres."""
    volume_solids: float
    """The share of the wet paint that stays, from 0.01 to 1."""
    loss: float = 0.0
    """The share of the paint that never reaches the surface, from 0 to 0.99."""


class Objects:
    _handle: Handle

    def add(
        self,
        vertices: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        role: Role | str = Role.POSITIVE,
        skin: Skin | str = Skin.SOLID,
        name: str = "",
        transform: ArrayLike | None = None,
    ) -> int:
        """Adds triangles as an object or a zone, and returns its id. Ids count up from 1 and are never reused.

        The triangles are counter-clockwise seen from outside, and may be dirty. Without `faces`, every three vertices
        are one. The arrays are copied. `transform` is a 4 by 4 matrix for column vectors, or its first three rows.
        """
        mesh = to_c.mesh(vertices, faces)
        return self._add(role, skin, name, transform, mesh.triangle_count >= LARGE_ZONE, mesh=pointer(mesh))

    def add_positive(
        self,
        vertices: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        skin: Skin | str = Skin.SOLID,
        name: str = "",
        transform: ArrayLike | None = None,
    ) -> int:
        """Like `add`, for an object to be painted."""
        return self.add(vertices, faces, role=Role.POSITIVE, skin=skin, name=name, transform=transform)

    def add_negative(
        self,
        vertices: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        skin: Skin | str = Skin.SOLID,
        name: str = "",
        transform: ArrayLike | None = None,
    ) -> int:
        """Like `add`, for an object that is not painted but hides what it covers."""
        return self.add(vertices, faces, role=Role.NEGATIVE, skin=skin, name=name, transform=transform)

    def add_zone(
        self, vertices: ArrayLike, faces: ArrayLike | None = None, *, name: str = "", transform: ArrayLike | None = None
    ) -> int:
        """Like `add`, for a zone: any closed mesh. A face on its boundary belongs to it if it faces into it."""
        return self.add(vertices, faces, role=Role.ZONE, name=name, transform=transform)

    def add_box_zone(self, low: ArrayLike, high: ArrayLike, *, name: str = "") -> int:
        """Adds a zone that is the box between two opposite corners."""
        corners = to_c.point(low, "low"), to_c.point(high, "high")
        return self._add_with(library.arest_grid_add_box_zone, *corners, to_c.text(name, "the name"))

    def add_band_zone(self, low: float = -inf, high: float = inf, *, name: str = "") -> int:
        """Adds a zone that holds everything between two heights along the up direction."""
        heights = to_c.real(low, "low"), to_c.real(high, "high")
        return self._add_with(library.arest_grid_add_band_zone, *heights, to_c.text(name, "the name"))

    def add_primitive(
        self,
        primitive: Primitive,
        *,
        role: Role | str = Role.POSITIVE,
        skin: Skin | str = Skin.SOLID,
        name: str = "",
        transform: ArrayLike | None = None,
    ) -> int:
        """Like `add`, for a solid given by its dimensions. A curved one cannot be sheared or stretched."""
        return self._add(role, skin, name, transform, False, primitive=pointer(_describe(primitive)))

    def add_mesh(self, vertices: ArrayLike, faces: ArrayLike | None = None) -> int:
        """Registers a mesh for `add_instance`. It is stored and prepared once, and is no part of the model by itself.

        Mesh ids count up from 1, apart from those of objects.
        """
        return self._add_with(library.arest_grid_add_mesh, to_c.mesh(vertices, faces))

    def add_instance(
        self,
        mesh: SupportsIndex,
        *,
        role: Role | str = Role.POSITIVE,
        skin: Skin | str = Skin.SOLID,
        name: str = "",
        transform: ArrayLike | None = None,
    ) -> int:
        """Like `add`, for a mesh from `add_mesh`."""
        return self._add(role, skin, name, transform, True, instance_of=to_c.identifier(mesh, "mesh"))

    def remove_mesh(self, mesh: SupportsIndex) -> None:
        """Forgets a registered mesh. Its instances stay."""
        self._handle.call(library.arest_grid_remove_mesh, to_c.identifier(mesh, "mesh"))

    def remove(self, object: SupportsIndex) -> None:
        """Removes an object or a zone."""
        self._handle.call(library.arest_grid_remove, to_c.identifier(object, "object"))

    def set_transform(self, object: SupportsIndex, transform: ArrayLike | None) -> None:
        """Moves an object or a zone, by giving it a transform in place of the one it had. None is the identity."""
        self._edit(library.arest_grid_set_transform, object, to_c.transform(transform))

    def set_role(self, object: SupportsIndex, role: Role | str) -> None:
        """Changes what an object does."""
        self._edit(library.arest_grid_set_role, object, to_c.constant(Role, role), to_zone=role == Role.ZONE)

    def set_skin(self, object: SupportsIndex, skin: Skin | str) -> None:
        """Declares an object a solid or a sheet."""
        self._edit(library.arest_grid_set_skin, object, to_c.constant(Skin, skin))

    def add_coating(self, name: str, coats: Iterable[Coat]) -> int:
        """Adds a coating, which nothing has yet. Coating ids count up from 1, apart from those of objects."""
        layers = [_c.Coat(*_numbers(coat, Coat)) for coat in coats]
        array = (_c.Coat * len(layers))(*layers)
        return self._add_with(library.arest_grid_add_coating, to_c.text(name, "the name"), array, len(layers))

    def set_coating(self, object: SupportsIndex, coating: SupportsIndex | None) -> None:
        """Gives an object or a zone a coating; None takes it away.

        An object's own coating wins over any zone's. Where coated zones overlap, the zone added last wins.
        """
        ids = to_c.identifier(object, "object"), to_c.optional_identifier(coating, "coating")
        self._handle.call(library.arest_grid_set_coating, *ids)

    def objects(self) -> list[int]:
        """The ids of the objects and zones, in the order in which they were added. It needs no compute."""
        return self._handle.fetch(_c.Ids, _copies.ids, library.arest_grid_objects)

    def object_info(self, object: SupportsIndex) -> ObjectInfo:
        """Describes an object or a zone. It needs no compute."""
        id = to_c.identifier(object, "object")
        return self._handle.fetch(_c.ObjectInfo, partial(_copies.object_info, id), library.arest_grid_object_info, id)

    def _add(self, role: str, skin: str, name: str, transform: ArrayLike | None, large: bool, **shape: Any) -> int:
        description = _c.ObjectDesc(
            role=to_c.constant(Role, role),
            skin=to_c.constant(Skin, skin),
            name=to_c.text(name, "the name"),
            transform=to_c.transform(transform),
            **shape,
        )
        return self._add_with(library.arest_grid_add, description, long=large and role == Role.ZONE)

    def _add_with(self, function: Any, *arguments: Any, long: bool = False) -> int:
        return int(self._handle.ask(c_uint64, function, *arguments, long=long))

    def _edit(self, function: Any, object: SupportsIndex, value: Any, to_zone: bool = False) -> None:
        info = self.object_info(object)
        long = (to_zone or info.role == Role.ZONE) and info.triangle_count >= LARGE_ZONE
        self._handle.call(function, info.id, value, long=long)


def _numbers(record: Any, kind: Any) -> list[float]:
    """The fields of a dataclass."""
    if not isinstance(record, kind):
        raise TypeError(f"{record!r} is no arest.{kind.__name__}; give one")
    return [to_c.real(getattr(record, field.name), field.name) for field in fields(kind)]


def _describe(primitive: Primitive) -> _c.PrimitiveDesc:
    for number, kind in enumerate(get_args(Primitive)):
        if isinstance(primitive, kind):
            return _c.PrimitiveDesc(kind=number, dimensions=tuple(_numbers(primitive, kind)))
    raise TypeError(f"{primitive!r} is no primitive; give one such as arest.Cylinder(radius, height)")
