"""Reading the results."""

from ctypes import c_double, c_uint32, c_uint64
from functools import partial
from math import isfinite
from typing import Any, SupportsIndex, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arguments as to_c
from .. import _c, _copies
from .._enums import AreaKind, Facing, Method, Reach, Solid
from .._handle import Handle
from .._library import library
from .._results import CrossCheck, Findings, Leak, Nearest, NearlyClosed, Space, Surface, WarningInfo

# From this many points on, a query is a long call.
MANY_POINTS = 16


class Filters(TypedDict, total=False):
    """The keywords of `Grid.area`."""

    object: SupportsIndex | None
    zone: SupportsIndex | None
    space: SupportsIndex | None
    facing: Facing | str
    coating: SupportsIndex | None
    reach: Reach | str
    face: SupportsIndex | None
    bore: bool | None
    hold_back: bool | None
    stage: str | None
    rule: SupportsIndex | None


class Queries:
    _handle: Handle
    # The library builds a table for the first query that needs it after a compute, so only that one is a long call.
    _tables: set[str]

    def area(self, kind: AreaKind | str = AreaKind.PAINT, **filters: Unpack[Filters]) -> float:
        """An area, narrowed by any number of filters.

        - `object`, `zone`: the id of one.
        - `space`: the id of one, `OUTSIDE` or `ENCLOSED`.
        - `coating`: the id of one, or `UNCOATED`.
        - `facing`, `reach`: a member of `Facing` or of `Reach`.
        - `stage`: the name of one. Without it, an area goes by the coating on top, and litres are those of all stages.
        - `rule`: the number of one, for what it has won in its stage.
        - `face`: the number of one of the object's faces, counting from 1.
        - `bore`, `hold_back`: True for only the walls of bores or the hold-back, and False for all but that.

        Gross and hidden area can be narrowed to an object and its face only. Zones, facing, coatings and bores need the
        exact or the grid method, and spaces, reach and hold-back the exact one.
        """
        query = describe_query(kind, **filters)
        table = None if filters.keys() <= {"object"} else _table(query)
        return float(self._look_up(table, c_double, library.arest_grid_query_area, query))

    def litres(self, **filters: Unpack[Filters]) -> float:
        """The paint, of all coats, for the paint area that the same filters select in `area`."""
        query = describe_query(AreaKind.PAINT, **filters)
        return float(self._look_up(_table(query), c_double, library.arest_grid_query_litres, query))

    def method(self) -> Method:
        """The method that ran, which is never `Method.AUTO`."""
        return _copies.METHODS[int(self._handle.ask(c_uint32, library.arest_grid_method))]

    def standard_error(self, object: SupportsIndex | None = None) -> float:
        """The standard error of the paint area, of one object or of all. It needs the Crofton method."""
        id = to_c.optional_identifier(object, "object")
        return float(self._handle.ask(c_double, library.arest_grid_standard_error, id))

    def space_at(self, point: ArrayLike) -> int:
        """The id of the space that a point is in. A point inside a solid is refused. It needs the exact method."""
        return int(self._look_up("spaces", c_uint64, library.arest_grid_space_at, to_c.point(point, "the point")))

    def spaces(self) -> list[Space]:
        """Every space: the outside first, and then by falling paint area. It needs the exact method."""
        return self._handle.fetch(_c.Spaces, _copies.spaces, library.arest_grid_spaces, long=True)

    def nearly_closed(self) -> list[NearlyClosed]:
        """The spaces that only gaps narrower than 2 mm keep open, by falling volume. It needs the exact method."""
        return self._handle.fetch(_c.NearlyClosed, _copies.nearly_closed, library.arest_grid_nearly_closed, long=True)

    def leak(self, start: ArrayLike, end: ArrayLike) -> Leak | None:
        """The tightest place on the widest way between two points in the air, or None if there is no way.

        No other way is more than a quarter wider. It needs the exact method, and takes no notice of the opening.
        """
        ends, centre = (to_c.point(start, "start"), to_c.point(end, "end")), np.empty(3)
        width = float(self._handle.ask(c_double, library.arest_grid_leak, *ends, to_c.address(centre), long=True))
        return Leak(width=width, point=centre if isfinite(width) else None) if width else None

    def bounds(self) -> NDArray[np.float64]:
        """2 by 3: the lowest and the highest corner of a box around the computed model, without its zones."""
        corners = np.empty((2, 3))
        self._handle.call(library.arest_grid_bounds, to_c.address(corners))
        return corners

    def triangle_areas(self, object: SupportsIndex, kind: AreaKind | str = AreaKind.PAINT) -> NDArray[np.float64]:
        """The area of each triangle of an object's mesh. It needs the exact method."""
        id, number = to_c.identifier(object, "object"), to_c.constant(AreaKind, kind)
        count = self._handle.fetch(_c.ObjectInfo, lambda info: info.triangle_count, library.arest_grid_object_info, id)
        areas = np.empty(count)
        self._handle.call(library.arest_grid_triangle_areas, id, number, to_c.address(areas), count, long=True)
        return areas

    def findings(self, object: SupportsIndex) -> Findings:
        """What was found in an object's triangles and put right."""
        id = to_c.identifier(object, "object")
        return self._handle.fetch(_c.Findings, _copies.findings, library.arest_grid_findings, id)

    def tolerance_used(self, object: SupportsIndex) -> float:
        """The greatest tolerance for any face of an object: the one set, unless rounding or a crack has raised it."""
        return float(self._handle.ask(c_double, library.arest_grid_tolerance_used, to_c.identifier(object, "object")))

    def warnings(self) -> list[WarningInfo]:
        """What may matter to the results. Thin parts that the solids lack are among them once a solid is asked for."""
        return self._handle.fetch(_c.Warnings, _copies.warnings, library.arest_grid_warnings, long=True)

    def cross_check(self) -> CrossCheck:
        """Runs every method on the computed model, each with its settings. The grid's own results stay."""
        return self._handle.fetch(_c.CrossCheck, _copies.cross_check, library.arest_grid_cross_check, long=True)

    def surface(
        self, kind: AreaKind | str = AreaKind.PAINT, *, traced: bool = False, **filters: Unpack[Filters]
    ) -> Surface:
        """The surface whose area `area` gives for the same arguments. All but the gross one need the exact method.

        If it is `traced`, it says for each triangle its source triangle, face, coating and space, and takes longer.
        """
        query = describe_query(kind, **filters)
        if traced:
            return self._handle.fetch(
                _c.Surface, _copies.traced_surface, library.arest_grid_traced_surface, query, long=True
            )
        copy = partial(_copies.surface, with_objects=True)
        return self._handle.fetch(_c.Surface, copy, library.arest_grid_query_surface, query, long=True)

    def solid_area(self, solid: Solid | str) -> float:
        """The area of a solid's contoured distance field, under any method. Parts thinner than a cell may be missing.

        The fields are built when first asked for: at the cell size or resolution that is set, or else with 256 cells
        along the model's longest side.
        """
        return float(self._handle.ask(c_double, library.arest_grid_solid_area, to_c.constant(Solid, solid), long=True))

    def solid_surface(self, solid: Solid | str) -> Surface:
        """The contour whose area `solid_area` gives."""
        copy, number = partial(_copies.surface, with_objects=False), to_c.constant(Solid, solid)
        return self._handle.fetch(_c.Surface, copy, library.arest_grid_solid_surface, number, long=True)

    def signed_distances(self, solid: Solid | str, points: ArrayLike) -> Nearest:
        """The signed distance to a solid, and the nearest place on it, for points of any shape (..., 3).

        It is the true distance to the solid's own surface, from inside too: faces that are buried or in contact do not
        count. A sheet counts as surface with no inside.
        """
        xyz = to_c.points(points, "the points")
        shape = xyz.shape[:-1]
        nearest = Nearest(
            distances=np.empty(shape),
            points=np.empty(xyz.shape),
            objects=np.empty(shape, np.uint64),
            triangles=np.empty(shape, np.uint32),
        )
        places = (
            to_c.address(nearest.distances),
            to_c.address(nearest.points),
            to_c.address(nearest.objects),
            to_c.address(nearest.triangles),
        )
        self._at_points(library.arest_grid_signed_distances, solid, xyz, *places)
        return nearest

    def winding_numbers(self, solid: Solid | str, points: ArrayLike) -> NDArray[np.float64]:
        """The winding number of a solid, to within 0.01, for points of any shape (..., 3).

        It is above one half inside, counts the objects that overlap there, and falls smoothly through a ragged hole.
        """
        xyz = to_c.points(points, "the points")
        numbers = np.empty(xyz.shape[:-1])
        self._at_points(library.arest_grid_winding_numbers, solid, xyz, to_c.address(numbers))
        return numbers

    def _look_up(self, table: str | None, kind: Any, function: Any, argument: Any) -> Any:
        answer = self._handle.ask(kind, function, argument, long=table is not None and table not in self._tables)
        if table is not None:
            self._tables.add(table)
        return answer

    def _at_points(self, function: Any, solid: str, xyz: NDArray[np.float64], *places: Any) -> None:
        count = xyz.size // 3
        self._handle.call(
            function, to_c.constant(Solid, solid), to_c.address(xyz), count, *places, long=count >= MANY_POINTS
        )


def describe_query(
    kind: str,
    object: SupportsIndex | None = None,
    zone: SupportsIndex | None = None,
    space: SupportsIndex | None = None,
    facing: str = Facing.ANY,
    coating: SupportsIndex | None = None,
    reach: str = Reach.ANY,
    face: SupportsIndex | None = None,
    bore: bool | None = None,
    hold_back: bool | None = None,
    stage: str | None = None,
    rule: SupportsIndex | None = None,
) -> _c.Query:
    return _c.Query(
        kind=to_c.constant(AreaKind, kind),
        object=to_c.optional_identifier(object, "object"),
        zone=to_c.optional_identifier(zone, "zone"),
        space=to_c.optional_identifier(space, "space"),
        facing=to_c.constant(Facing, facing),
        coating=to_c.optional_identifier(coating, "coating"),
        reach=to_c.constant(Reach, reach),
        stage=None if stage is None else to_c.text(stage, "the stage"),
        rule=to_c.optional_identifier(rule, "rule"),
        face=to_c.optional_identifier(face, "face"),
        bore=to_c.yes_or_no(bore),
        hold_back=to_c.yes_or_no(hold_back),
    )


def _table(query: _c.Query) -> str:
    """Queries of one name are answered from the same table."""
    filters = query.space, query.reach, query.face, query.bore, query.hold_back, query.rule
    return f"take-off by {[bool(each) for each in filters]} in {query.stage!r}"
