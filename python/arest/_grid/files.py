"""Writing meshes, pictures and reports. A file is written whole or not at all."""

from collections.abc import Iterable
from ctypes import c_double, pointer
from pathlib import Path
from typing import Any, Literal, SupportsIndex, TypedDict, Unpack

from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c, _copies
from .._arguments import PathLike
from .._enums import Export, ReportFormat, Solid
from .._errors import InvalidArgumentError
from .._handle import Handle
from .._library import library


class ReportOptions(TypedDict, total=False):
    """The keywords of `Grid.report`."""

    title: str
    spaces: bool
    points: ArrayLike
    solids: bool
    volumes: bool
    leaks: ArrayLike
    lengths: bool
    group_by: str | Iterable[str]
    decimal_comma: bool
    without_geometry: bool
    bores: bool
    revision: str
    date: str
    currency: str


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
        options = _picture_options(_c.VIEW_SLICE, width, height)
        options.solid, options.axis = to_c.constant(Solid, solid), to_c.axis(axis)
        if position is not None:
            options.position = pointer(c_double(to_c.real(position, "the position")))
        self._write(library.arest_grid_write_picture, path, options)

    def report(self, format: ReportFormat | str = ReportFormat.JSON, **options: Unpack[ReportOptions]) -> str:
        """The totals, objects, zones, coatings and warnings, in square metres, metres and litres whatever the unit.

        What the method cannot give is left out, and the report says so.

        - `title`, `revision`, `date`, `currency`: what it is of, as people should read it.
        - `bores`: adds the paint area in bores.
        - `spaces`, `points`: adds every space; the spaces that these points are in.
        - `solids`, `volumes`: adds the areas of the five solids; each object's volume and centroid.
        - `leaks`: adds the leak between each of these pairs of points.
        - `lengths`: adds the lengths of edges and joints, and the joints by pair of objects.
        - `group_by`: adds sums by a key as for `set_blocks`, or by each of several. "a+b" sums by two at once.
        - `decimal_comma`: gives a CSV commas in its numbers and semicolons between its cells.
        - `without_geometry`: leaves the 3D view out of a page, for a reader who should not have the model.
        """
        described = _report_options(format, **options)
        return self._handle.fetch(_c.Text, _copies.text, library.arest_grid_report, described, long=True)

    def write_report(
        self, path: PathLike, format: ReportFormat | str = ReportFormat.AUTO, **options: Unpack[ReportOptions]
    ) -> None:
        """Like `report`, to a file. By default its extension gives the format: .json, .csv, .xlsx or .html."""
        self._write(library.arest_grid_write_report, path, _report_options(format, **options))

    def annotate(self, path: PathLike) -> None:
        """Writes a copy of the IFC file that was loaded, in which each element has the property set Arest_Paint.

        That holds its paint area, and its system, litres and lengths where it has any, in the file's own units. All
        else stays byte for byte. The file has to be one, loaded by its path, not zipped, and unchanged since.
        """
        self._write(library.arest_grid_annotate, path)

    def _write(self, function: Any, path: PathLike, *what: object) -> None:
        self._handle.call(function, to_c.output_path(path, self._converted), *what, long=True)


def _picture_options(view: int, width: SupportsIndex, height: SupportsIndex) -> _c.PictureOptions:
    return _c.PictureOptions(
        view=view,
        width=to_c.count(width, "the width", 1, to_c.MAX_UINT32),
        height=to_c.count(height, "the height", 1, to_c.MAX_UINT32),
    )


def _report_options(
    format: str,
    *,
    title: str = "",
    spaces: bool = False,
    points: ArrayLike = (),
    solids: bool = False,
    volumes: bool = False,
    leaks: ArrayLike = (),
    lengths: bool = False,
    group_by: str | Iterable[str] = (),
    decimal_comma: bool = False,
    without_geometry: bool = False,
    bores: bool = False,
    revision: str = "",
    date: str = "",
    currency: str = "",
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
        lengths=bool(lengths),
        group_by=to_c.texts(group_by, "a key to group by"),
        decimal_comma=bool(decimal_comma),
        without_geometry=bool(without_geometry),
        bores=bool(bores),
        revision=to_c.text(revision, "the revision"),
        date=to_c.text(date, "the date"),
        currency=to_c.text(currency, "the currency"),
    )
