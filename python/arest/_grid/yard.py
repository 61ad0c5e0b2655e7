"""A ship as a yard builds it: ends, tanks, blocks and hold-back."""

from collections.abc import Iterable
from ctypes import c_double, pointer

from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c, _copies
from .._handle import Handle
from .._library import library
from .._results import Block, Tank, TankSpaces


class Yard:
    _handle: Handle

    def set_ends(self, axis: str | ArrayLike | None, low: float | None = None, high: float | None = None) -> None:
        """Closes an open block by two planes across an axis: "x", "y", "z" or a direction. None opens it again.

        An end without a position is the outermost plane that encloses the most air. Ends stop air and hide nothing, and
        paint beyond one belongs to the space of the surface that it continues.
        """
        ends = None
        if axis is not None:
            direction = [float(k == to_c.axis(axis)) for k in range(3)] if isinstance(axis, str) else axis
            low_end, high_end = (
                None if at is None else pointer(c_double(to_c.real(at, "an end"))) for at in (low, high)
            )
            ends = _c.Ends(axis=to_c.point(direction, "the axis"), low=low_end, high=high_end)
        self._handle.call(library.arest_grid_set_ends, ends)

    def end_positions(self) -> tuple[float, float]:
        """The positions of the ends along their axis, as they were given or found. It needs the exact method."""
        found = (c_double * 2)()
        self._handle.call(library.arest_grid_end_positions, found, long=True)
        return found[0], found[1]

    def set_tanks(self, tanks: Iterable[Tank]) -> None:
        """Names tanks, in place of those that were set before."""
        described = [_describe(tank) for tank in tanks]
        self._handle.call(library.arest_grid_set_tanks, (_c.Tank * len(described))(*described), len(described))

    def tanks(self) -> list[TankSpaces]:
        """The tanks that were set, and then those that a file's compartments name. It needs the exact method."""
        return self._handle.fetch(_c.Tanks, _copies.tanks, library.arest_grid_tanks, long=True)

    def set_blocks(self, key: str | None) -> None:
        """Sorts the painted objects into blocks, which are painted before they are joined. None is no blocks.

        The key is an attribute's, "name", "file", "assembly" for the innermost one, or "assembly:1" for the outermost.
        """
        self._handle.call(library.arest_grid_set_blocks, None if key is None else to_c.text(key, "the key"))

    def set_hold_back(self, length: float | None) -> None:
        """Sets how far paint is held back from the faying faces of blocks and from the faces at the ends."""
        self._handle.call(library.arest_grid_set_hold_back, to_c.optional_real(length, "the hold-back"))

    def blocks(self) -> list[Block]:
        """The blocks, with their areas and site joints. It needs the exact method."""
        return self._handle.fetch(_c.Blocks, _copies.blocks, library.arest_grid_blocks, long=True)


def _describe(tank: Tank) -> _c.Tank:
    to_c.require(tank, Tank)
    points = to_c.points(tank.points, "the points")
    return _c.Tank(
        name=to_c.text(tank.name, "the name"),
        points=to_c.address(points),
        point_count=points.size // 3,
        zone=to_c.optional_identifier(tank.zone, "zone"),
    )
