"""Making fields and meshes, for which the grid lends its unit, threads and memory limit."""

from collections.abc import Iterable
from ctypes import c_uint64, c_void_p
from functools import partial
from pathlib import Path
from typing import SupportsIndex

from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c, _copies
from .._arguments import PathLike
from .._enums import Role, Solid
from .._errors import InvalidArgumentError
from .._field import Field, handle_of, make_field
from .._handle import Handle
from .._library import library
from .._results import Surface


class Shapes:
    _handle: Handle
    _converted: list[Path]

    def field(
        self,
        solid: Solid | str = Solid.POSITIVE,
        *,
        objects: Iterable[SupportsIndex] | None = None,
        cell_size: float | None = None,
    ) -> Field:
        """The field of a solid of the computed model, or of the union of some objects or zones, whatever their roles.

        `cell_size` is that of the smallest cells: by default the grid's, or else 1/256 of the field's longest side.
        """
        options = _c.FieldOptions(
            solid=to_c.constant(Solid, solid), cell_size=to_c.optional_real(cell_size, "the cell size")
        )
        if objects is not None:
            ids = to_c.identifiers(objects, "object")
            # C would take an empty list for the whole solid.
            if not ids:
                raise InvalidArgumentError("the list of objects is empty; give at least one, or None for a solid")
            options.objects, options.object_count = ids, len(ids)
        return make_field(self._handle, self._converted, library.arest_grid_field, options)

    def load_field(self, path: PathLike) -> Field:
        """Reads what `Field.save` wrote, in this grid's unit. The grid is not changed, and needs no compute."""
        return make_field(self._handle, self._converted, library.arest_grid_load_field, to_c.path(path))

    def add_field(self, field: Field, *, role: Role | str = Role.POSITIVE) -> int:
        """Adds a field's contour as an object or a zone, and returns its id.

        It raises `LimitError` if the cells are so large that the contour's area is more than 2% off.
        """
        lender, number = handle_of(field), to_c.constant(Role, role)

        def add(grid: c_void_p, id: c_uint64) -> None:
            with lender.lent() as pointer:
                library.arest_grid_add_field(grid, pointer, number, id)

        return int(self._handle.ask(c_uint64, add, long=True))

    def remesh(
        self,
        vertices: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        edge_length: float | None = None,
        triangle_count: SupportsIndex | None = None,
    ) -> Surface:
        """Makes a mesh's triangles even, at about `edge_length`, or reduces them to `triangle_count`, or both in turn.

        Borders, edges that turn by more than 40 degrees and each shell's topology are kept, so edges may be shorter and
        triangles more than was asked for. The grid is not changed, and needs no compute.
        """
        options = _c.RemeshOptions(
            edge_length=to_c.optional_real(edge_length, "the edge length"),
            triangle_count=to_c.optional_count(triangle_count, "the number of triangles", to_c.MAX_SIZE),
        )
        copy, mesh = partial(_copies.surface, with_objects=False), to_c.mesh(vertices, faces)
        return self._handle.fetch(_c.Surface, copy, library.arest_grid_remesh, mesh, options, long=True)
