"""Writing meshes, pictures and reports. A file is written whole or not at all."""

import os
from ctypes import c_double, pointer
from pathlib import Path
from typing import Any, Literal, SupportsIndex

from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c, _copies
from .._arguments import PathLike
from .._enums import Export, ReportFormat, Solid
from .._errors import InvalidArgumentError
from .._handle import Handle
from .._library import library

AXES = ("x", "y", "z")


class Files:
    _handle: Handle
    _converted: list[Path]

    def write_mesh(self, path: PathLike, what: Export | str = Export.MODEL) -> None:
        """Writes .obj, .stl or .ply in the model's unit, or .glb in metres with Y up. It needs the exact method."""
        self._write(library.arest_grid_write_mesh, path, to_c.constant(Export, what))

    def write_solid(self, path: PathLike, solid: Solid | str) -> None:
        """Like `write_mesh`, for the contour of a solid, under any method."""
        self._write(library.arest_grid_write_solid, path, to_c.constant(Solid, solid))

    def write_picture(
        self, path: PathLike, *, eye: ArrayLike | None = None, width: SupportsIndex = 1600, height: SupportsIndex = 1000
    ) -> None:
        """Writes a PNG of the model, with its hidden surfaces in red showing through. It needs the exact method.

        `eye` is the direction from the model to the eye. The default is a three-quarter view from above.
        """
        options = _picture_options(_c.VIEW_MODEL, width, height)
        if eye is not None:
            options.eye = to_c.point(eye, "eye")
        self._write(library.arest_grid_write_picture, path, options)

    def write_slice(
        self,
        path: PathLike,
        solid: Solid | str,
        axis: Literal["x", "y", "z"],
        position: float | None = None,
        *,
        width: SupportsIndex = 1600,
        height: SupportsIndex = 1000,
    ) -> None:
        """Writes a PNG of the signed distance to a solid, on a plane across an axis: by default, the middle one."""
        if axis not in AXES:
            raise InvalidArgumentError(f"the axis is {axis!r}; give 'x', 'y' or 'z'")
        options = _picture_options(_c.VIEW_SLICE, width, height)
        options.solid, options.axis = to_c.constant(Solid, solid), AXES.index(axis)
        if position is not None:
            options.position = pointer(c_double(to_c.real(position, "the position")))
        self._write(library.arest_grid_write_picture, path, options)

    def report(
        self,
        format: ReportFormat | str = ReportFormat.JSON,
        *,
        title: str = "",
        spaces: bool = False,
        points: ArrayLike = (),
        solids: bool = False,
        volumes: bool = False,
        leaks: ArrayLike = (),
    ) -> str:
        """The totals, objects, zones, coatings and warnings, in square metres and litres whatever the model's unit.

        `spaces` adds every space, `points` the spaces that they are in, `solids` the areas of the five solids,
        `volumes` each object's volume and centroid, and `leaks` the leak between each pair of points. What the method
        cannot give is left out, and the report says so.
        """
        options = _report_options(format, title, spaces, points, solids, volumes, leaks)
        return self._handle.fetch(_c.Text, _copies.text, library.arest_grid_report, options, long=True)

    def write_report(
        self,
        path: PathLike,
        format: ReportFormat | str = ReportFormat.AUTO,
        *,
        title: str = "",
        spaces: bool = False,
        points: ArrayLike = (),
        solids: bool = False,
        volumes: bool = False,
        leaks: ArrayLike = (),
    ) -> None:
        """Like `report`, to a file. By default its extension gives the format: .json, .csv or .html."""
        self._write(
            library.arest_grid_write_report,
            path,
            _report_options(format, title, spaces, points, solids, volumes, leaks),
        )

    def _write(self, function: Any, path: PathLike, what: object) -> None:
        target = to_c.path(path)
        for source in self._converted:
            if os.path.isfile(target) and source.is_file() and source.samefile(os.fsdecode(target)):
                raise InvalidArgumentError(f"writing here would overwrite the input {source}; choose another name")
        self._handle.call(function, target, what, long=True)


def _picture_options(view: int, width: SupportsIndex, height: SupportsIndex) -> _c.PictureOptions:
    return _c.PictureOptions(
        view=view,
        width=to_c.count(width, "the width", 1, to_c.MAX_UINT32),
        height=to_c.count(height, "the height", 1, to_c.MAX_UINT32),
    )


def _report_options(
    format: str, title: str, spaces: bool, points: ArrayLike, solids: bool, volumes: bool, leaks: ArrayLike
) -> _c.ReportOptions:
    xyz = to_c.points(points, "the points")
    ends = to_c.points(leaks, "the leaks")
    if ends.size and ends.shape[-2:] != (2, 3):
        raise InvalidArgumentError(f"the shape of the leaks is {ends.shape}; give two points for each")
    return _c.ReportOptions(
        format=to_c.constant(ReportFormat, format),
        title=to_c.text(title, "the title"),
        spaces=bool(spaces),
        points=(c_double * xyz.size).from_buffer_copy(xyz.tobytes()),
        point_count=xyz.size // 3,
        solids=bool(solids),
        volumes=bool(volumes),
        leaks=(c_double * ends.size).from_buffer_copy(ends.tobytes()),
        leak_count=ends.size // 6,
    )
