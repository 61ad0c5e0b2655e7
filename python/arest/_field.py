"""Distance fields."""

from collections.abc import Callable
from ctypes import c_double, c_void_p
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as to_c
from . import _c, _copies
from ._arguments import PathLike
from ._handle import Handle, Kind
from ._library import library
from ._owner import Owner
from ._results import Contour, FieldMeasures, Voxels

# From this many points on, sampling is a long call even when the octree is there.
MANY_POINTS = 4096


class Field(Owner):
    """A solid as its surface and the signed distance to it, sampled in an adaptive octree.

    It comes from `Grid.field` or `Grid.load_field`, and never changes: each operation gives a new one. It outlives
    its grid, whose unit, number of threads, memory limit and `on_progress` it takes. Ctrl-C cancels any long call, and
    calls from several threads take turns.
    """

    _converted: list[Path]
    _has_octree: bool

    def __init__(self) -> None:
        raise TypeError("a Field is not made directly; use Grid.field or Grid.load_field")

    def union(self, other: "Field") -> "Field":
        """What is in either field. This and the next two keep parts thinner than a cell, and take the smaller cells."""
        return self._combine(_c.OPERATION_UNION, other)

    def intersection(self, other: "Field") -> "Field":
        """What is in both fields."""
        return self._combine(_c.OPERATION_INTERSECTION, other)

    def difference(self, other: "Field") -> "Field":
        """What is in this field and not in the other."""
        return self._combine(_c.OPERATION_DIFFERENCE, other)

    def blend(self, other: "Field", width: float) -> "Field":
        """The union with fillets, which run out where one solid is `width` away from the other's surface."""
        return self._combine(_c.OPERATION_BLEND, other, to_c.real(width, "the width"))

    def offset(self, distance: float) -> "Field":
        """The solid grown by a distance, or shrunk by a negative one. Parts thinner than a cell grow like any other."""
        return self._grow(_c.OPERATION_OFFSET, to_c.real(distance, "the distance"))

    def shell(self, thickness: float) -> "Field":
        """The layer between the surface and its offset: a covering, or a wall if the thickness is negative."""
        return self._grow(_c.OPERATION_SHELL, to_c.real(thickness, "the thickness"))

    def measure(self) -> FieldMeasures:
        """Its area, volume and size. Where `lost_area` matters beside the area, start again with smaller cells."""
        return self._handle.fetch(_c.FieldMeasures, _copies.field_measures, library.arest_field_measure)

    def contour(self) -> Contour:
        """Its surface as a closed, welded mesh, with large triangles where it is flat."""
        area, copy = c_double(), partial(_copies.surface, with_objects=False)
        surface = self._handle.fetch(
            _c.Surface, copy, lambda field, place: library.arest_field_contour(field, place, area), long=True
        )
        return Contour(vertices=surface.vertices, faces=surface.faces, objects=None, area=area.value)

    def distances(self, points: ArrayLike) -> NDArray[np.float64]:
        """The signed distance at points of any shape (..., 3): negative inside, and infinite if the field is empty.

        It is interpolated in the octree, which the first call builds. `Grid.signed_distances` is exact.
        """
        xyz = to_c.points(points, "the points")
        found = np.empty(xyz.shape[:-1])
        long = found.size >= MANY_POINTS or not self._has_octree
        self._handle.call(library.arest_field_distances, to_c.address(xyz), found.size, to_c.address(found), long=long)
        self._has_octree |= found.size > 0
        return found

    def voxels(self, spacing: float | None = None) -> Voxels:
        """Those distances on a regular grid that reaches past the surface all round: by default, at the cell size."""
        step = to_c.optional_real(spacing, "the spacing")
        return self._handle.fetch(_c.Voxels, _copies.voxels, library.arest_field_voxels, step, long=True)

    def save(self, path: PathLike) -> None:
        """Writes it for `Grid.load_field`, whole or not at all, and never over a file that the model came from."""
        self._handle.call(library.arest_field_save, to_c.output_path(path, self._converted), long=True)

    def _grow(self, kind: int, length: float) -> "Field":
        operation = _c.FieldOperation(kind=kind, length=length)
        return make_field(self._handle, self._converted, library.arest_field_apply, operation)

    def _combine(self, kind: int, other: "Field", length: float = 0.0) -> "Field":
        lender = handle_of(other)

        def apply(field: c_void_p, result: c_void_p) -> None:
            with lender.lent() as second:
                library.arest_field_apply(field, _c.FieldOperation(kind=kind, other=second, length=length), result)

        return make_field(self._handle, self._converted, apply)


def handle_of(field: Field) -> Handle:
    if not isinstance(field, Field):
        raise TypeError(f"{field!r} is no arest.Field; give one, from Grid.field")
    return field._handle


def make_field(parent: Handle, converted: list[Path], function: Callable[..., object], *arguments: object) -> Field:
    """Calls a function whose last argument takes a new field. Its owner exists first, so an interrupt leaks nothing."""
    kind = Kind("field", library.arest_field_progress, library.arest_field_cancel, library.arest_field_destroy)
    field = Field.__new__(Field)
    field._handle, field._converted, field._has_octree = Handle(kind), converted, False
    field.on_progress = parent.on_progress
    parent.run(lambda: function(parent.pointer, *arguments, field._handle.pointer), long=True)
    return field
