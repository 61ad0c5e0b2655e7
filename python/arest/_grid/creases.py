"""Edges and joints."""

from ctypes import c_double
from typing import Unpack

from .. import _c, _copies
from .._enums import AreaKind
from .._handle import Handle
from .._library import library
from .._results import Joints, Lengths, Lines
from .queries import Filters, describe_query


class Creases:
    _handle: Handle

    def lengths(self, **filters: Unpack[Filters]) -> Lengths:
        """The edges, fillets and butts on the paint that the same filters select in `area`. It needs the exact method.

        Each side of a line has half of it, so that the lengths of all objects add up to the model's.
        """
        found = (c_double * 3)()
        self._handle.call(library.arest_grid_query_lengths, describe_query(AreaKind.PAINT, **filters), found, long=True)
        return Lengths(edge=found[0], fillet=found[1], butt=found[2])

    def lines(self, **filters: Unpack[Filters]) -> Lines:
        """The edges and joints of which the filters select either side, to draw."""
        query = describe_query(AreaKind.PAINT, **filters)
        return self._handle.fetch(_c.Lines, _copies.lines, library.arest_grid_query_lines, query, long=True)

    def joints(self, **filters: Unpack[Filters]) -> Joints:
        """The joints among those lines, whole and summed for each pair of objects: a weld take-off."""
        query = describe_query(AreaKind.PAINT, **filters)
        return self._handle.fetch(_c.Joints, _copies.joints, library.arest_grid_query_joints, query, long=True)
