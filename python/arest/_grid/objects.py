"""Adding, changing and listing objects, zones and meshes."""

from collections.abc import Iterable, Mapping
from ctypes import c_uint64, pointer
from functools import partial
from math import inf
from typing import Any, SupportsIndex, TypedDict, Unpack, get_args

import numpy as np
from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c, _copies
from .._enums import Role, Skin
from .._handle import Handle
from .._library import library
from .._primitives import Primitive
from .._results import ObjectInfo, Volumes

# A zone's mesh is repaired whenever it is added or changed. From this many triangles on, that is a long call.
LARGE_ZONE = 10_000


class Traits(TypedDict, total=False):
    """The keywords of `Grid.add` that any kind of shape takes."""

    skin: Skin | str
    name: str
    transform: ArrayLike | None
    assembly: str | Iterable[str]
    attributes: Mapping[str, str] | None
    rounding: float


class MeshTraits(Traits, total=False):
    """The keywords of `Grid.add` but the role."""

    face_numbers: ArrayLike | None
    face_areas: ArrayLike | None


class Objects:
    _handle: Handle

    def add(
        self,
        vertices: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        role: Role | str = Role.POSITIVE,
        face_numbers: ArrayLike | None = None,
        face_areas: ArrayLike | None = None,
        **traits: Unpack[Traits],
    ) -> int:
        """Adds triangles as an object or a zone, and returns its id. Ids count up from 1 and are never reused.

        The triangles are counter-clockwise seen from outside, and may be dirty. Without `faces`, every three vertices
        are one. The arrays are copied.

        - `face_numbers`: for each triangle, the face of the B-rep that it belongs to, counting from 1. The facets of
          one face are a smooth surface at any angle.
        - `face_areas`: the true area of each of those faces, before the transform. Its areas are scaled to that.
        - `skin`: whether it is a solid, which is the default, or a sheet.
        - `name`: its name in reports and warnings.
        - `transform`: a 4 by 4 matrix for column vectors, or its first three rows.
        - `assembly`, `attributes`: the names of the assemblies that it stands in, outermost first; texts by key.
        - `rounding`: the step that the coordinates are known to have been rounded to, as a length after the transform.
        """
        mesh = to_c.mesh(vertices, faces, face_numbers, face_areas)
        return self._add(role, traits, mesh.triangle_count >= LARGE_ZONE, mesh=pointer(mesh))

    def add_positive(self, vertices: ArrayLike, faces: ArrayLike | None = None, **traits: Unpack[MeshTraits]) -> int:
        """Like `add`, for an object to be painted."""
        return self.add(vertices, faces, role=Role.POSITIVE, **traits)

    def add_negative(self, vertices: ArrayLike, faces: ArrayLike | None = None, **traits: Unpack[MeshTraits]) -> int:
        """Like `add`, for an object that is not painted but hides what it covers."""
        return self.add(vertices, faces, role=Role.NEGATIVE, **traits)

    def add_zone(self, vertices: ArrayLike, faces: ArrayLike | None = None, **traits: Unpack[MeshTraits]) -> int:
        """Like `add`, for a zone: any closed mesh. A face on its boundary belongs to it if it faces into it."""
        return self.add(vertices, faces, role=Role.ZONE, **traits)

    def add_box_zone(self, low: ArrayLike, high: ArrayLike, *, name: str = "") -> int:
        """Adds a zone that is the box between two opposite corners."""
        corners = to_c.point(low, "low"), to_c.point(high, "high")
        return self._add_with(library.arest_grid_add_box_zone, *corners, to_c.text(name, "the name"))

    def add_band_zone(self, low: float = -inf, high: float = inf, *, name: str = "") -> int:
        """Adds a zone that holds everything between two heights along the up direction."""
        heights = to_c.real(low, "low"), to_c.real(high, "high")
        return self._add_with(library.arest_grid_add_band_zone, *heights, to_c.text(name, "the name"))

    def add_primitive(self, primitive: Primitive, *, role: Role | str = Role.POSITIVE, **traits: Unpack[Traits]) -> int:
        """Like `add`, for a solid given by its dimensions. A curved one cannot be sheared or stretched."""
        return self._add(role, traits, False, primitive=pointer(_primitive(primitive)))

    def add_cloud(
        self, points: ArrayLike, normals: ArrayLike, *, role: Role | str = Role.POSITIVE, **traits: Unpack[Traits]
    ) -> int:
        """Like `add`, for points with normals, such as a laser scan. They become triangles now, in a long call.

        The normals point into the air and may have any length; a point whose normal is zero or NaN is left out. The
        surface ends where the points end, and is a one-sided sheet if they enclose no solid, which a warning tells.
        """
        cloud = pointer(to_c.cloud(points, normals))
        return self._add(role, traits, False, cloud=cloud)

    def add_mesh(
        self,
        vertices: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        face_numbers: ArrayLike | None = None,
        face_areas: ArrayLike | None = None,
    ) -> int:
        """Registers a mesh for `add_instance`. It is stored and prepared once, and is no part of the model by itself.

        Mesh ids count up from 1, apart from those of objects.
        """
        return self._add_with(library.arest_grid_add_mesh, to_c.mesh(vertices, faces, face_numbers, face_areas))

    def add_instance(self, mesh: SupportsIndex, *, role: Role | str = Role.POSITIVE, **traits: Unpack[Traits]) -> int:
        """Like `add`, for a mesh from `add_mesh`."""
        return self._add(role, traits, True, instance_of=to_c.identifier(mesh, "mesh"))

    def remove_mesh(self, mesh: SupportsIndex) -> None:
        """Forgets a registered mesh. Its instances stay."""
        self._handle.call(library.arest_grid_remove_mesh, to_c.identifier(mesh, "mesh"))

    def remove(self, object: SupportsIndex) -> None:
        """Removes an object or a zone."""
        self._handle.call(library.arest_grid_remove, to_c.identifier(object, "object"))

    def set_transform(self, object: SupportsIndex, transform: ArrayLike | None) -> None:
        """Moves an object or a zone, by giving it a transform in place of the one it had. None is the identity."""
        self._edit(library.arest_grid_set_transform, object, to_c.transform(transform))

    def set_shape(
        self,
        object: SupportsIndex,
        vertices: ArrayLike | None = None,
        faces: ArrayLike | None = None,
        *,
        face_numbers: ArrayLike | None = None,
        face_areas: ArrayLike | None = None,
        mesh: SupportsIndex | None = None,
        primitive: Primitive | None = None,
        normals: ArrayLike | None = None,
        skin: Skin | str = Skin.SOLID,
        transform: ArrayLike | None = None,
        rounding: float = 0.0,
    ) -> None:
        """Gives an object or a zone another shape. Its id, rank, role, name, assembly, attributes and coating stay.

        The shape is triangles as for `add`, a `mesh` from `add_mesh`, a `primitive`, or points and their `normals` as
        for `add_cloud`. The skin, transform and rounding belong to it: what is left out returns to its default.
        """
        shape: dict[str, Any] = {"instance_of": to_c.optional_identifier(mesh, "mesh")}
        if primitive is not None:
            shape["primitive"] = pointer(_primitive(primitive))
        if vertices is not None and normals is not None:
            shape["cloud"] = pointer(to_c.cloud(vertices, normals))
        elif vertices is not None:
            shape["mesh"] = pointer(to_c.mesh(vertices, faces, face_numbers, face_areas))
        description = _describe(Role.POSITIVE, shape, skin=skin, transform=transform, rounding=rounding)
        info = self.object_info(object)
        long = "cloud" in shape or info.role == Role.ZONE
        self._handle.call(library.arest_grid_set_shape, info.id, description, long=long)

    def set_role(self, object: SupportsIndex, role: Role | str) -> None:
        """Changes what an object does."""
        self._edit(library.arest_grid_set_role, object, to_c.constant(Role, role), to_zone=role == Role.ZONE)

    def set_skin(self, object: SupportsIndex, skin: Skin | str) -> None:
        """Declares an object a solid or a sheet."""
        self._edit(library.arest_grid_set_skin, object, to_c.constant(Skin, skin))

    def set_name(self, object: SupportsIndex, name: str) -> None:
        """Gives an object or a zone another name. Results stay valid."""
        self._handle.call(library.arest_grid_set_name, to_c.identifier(object, "object"), to_c.text(name, "the name"))

    def set_assembly(self, object: SupportsIndex, assembly: str | Iterable[str]) -> None:
        """Gives an object or a zone the names of its assemblies, outermost first. Results stay valid."""
        self._handle.call(library.arest_grid_set_assembly, to_c.identifier(object, "object"), to_c.assembly(assembly))

    def set_attributes(self, object: SupportsIndex, attributes: Mapping[str, str] | None) -> None:
        """Gives an object or a zone attributes, instead of those it had. Results stay valid."""
        self._handle.call(
            library.arest_grid_set_attributes, to_c.identifier(object, "object"), to_c.attributes(attributes)
        )

    def objects(self) -> list[int]:
        """The ids of the objects and zones, in the order in which they were added. It needs no compute."""
        return self._handle.fetch(_c.Ids, _copies.ids, library.arest_grid_objects)

    def objects_named(self, pattern: str) -> list[int]:
        """The ids of the objects and zones that a pattern chooses. It needs no compute.

        A pattern covers a whole name in either case, with * for any text, ? for one character, and [*] and [?] for
        those two themselves. An object answers to its own name, to that of each assembly that it stands in, and to its
        attributes "mesh" and "node". KEY=TEXT chooses by any attribute, as "type=Ifc*" does.
        """
        text = to_c.text(pattern, "the pattern")
        return self._handle.fetch(_c.Ids, _copies.ids, library.arest_grid_objects_named, text)

    def volumes(self, objects: Iterable[SupportsIndex]) -> Volumes:
        """The volume and centroid of each of some objects or zones, before anything is hidden. It needs no compute.

        Each is taken alone and repaired. Solids that overlap within one object each count whole. A band is refused.
        """
        ids = np.array([to_c.identifier(object, "object") for object in objects], np.uint64)
        found = Volumes(objects=ids, volumes=np.empty(len(ids)), centroids=np.empty((len(ids), 3)))
        places = (to_c.address(array) for array in (found.volumes, found.centroids))
        self._handle.call(library.arest_grid_volumes, to_c.address(ids), len(ids), *places, long=True)
        return found

    def object_info(self, object: SupportsIndex) -> ObjectInfo:
        """Describes an object or a zone. It needs no compute."""
        id = to_c.identifier(object, "object")
        return self._handle.fetch(_c.ObjectInfo, partial(_copies.object_info, id), library.arest_grid_object_info, id)

    def _add(self, role: str, traits: Traits, large: bool, **shape: Any) -> int:
        description = _describe(role, shape, **traits)
        return self._add_with(
            library.arest_grid_add, description, long="cloud" in shape or (large and role == Role.ZONE)
        )

    def _add_with(self, function: Any, *arguments: Any, long: bool = False) -> int:
        return int(self._handle.ask(c_uint64, function, *arguments, long=long))

    def _edit(self, function: Any, object: SupportsIndex, value: Any, to_zone: bool = False) -> None:
        info = self.object_info(object)
        long = (to_zone or info.role == Role.ZONE) and info.triangle_count >= LARGE_ZONE
        self._handle.call(function, info.id, value, long=long)


def _describe(
    role: str,
    shape: dict[str, Any],
    /,
    *,
    skin: Skin | str = Skin.SOLID,
    name: str = "",
    transform: ArrayLike | None = None,
    assembly: str | Iterable[str] = (),
    attributes: Mapping[str, str] | None = None,
    rounding: float = 0.0,
) -> _c.ObjectDesc:
    return _c.ObjectDesc(
        role=to_c.constant(Role, role),
        skin=to_c.constant(Skin, skin),
        name=to_c.text(name, "the name"),
        transform=to_c.transform(transform),
        assembly=to_c.assembly(assembly) if assembly else None,
        attributes=None if attributes is None else to_c.attributes(attributes),
        rounding=to_c.real(rounding, "the rounding"),
        **shape,
    )


def _primitive(primitive: Primitive) -> _c.PrimitiveDesc:
    for number, kind in enumerate(get_args(Primitive)):
        if isinstance(primitive, kind):
            return _c.PrimitiveDesc(kind=number, dimensions=tuple(to_c.numbers_of(primitive, kind)))
    raise TypeError(f"{primitive!r} is no primitive; give one such as arest.Cylinder(radius, height)")
