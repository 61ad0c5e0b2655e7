"""Settings."""

from ctypes import c_double
from typing import SupportsIndex

from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c, _copies
from .._enums import LineModel, LineSequence, Method
from .._handle import Handle
from .._library import library
from .._results import Settings


class Configuration:
    _handle: Handle

    def settings(self) -> Settings:
        """All the settings, also those that a job made. It needs no compute."""
        return self._handle.fetch(_c.Settings, _copies.settings, library.arest_grid_settings)

    def set_method(self, method: Method | str) -> None:
        """Chooses the method."""
        self._handle.call(library.arest_grid_set_method, to_c.constant(Method, method))

    def set_resolution(
        self, nx: SupportsIndex, ny: SupportsIndex | None = None, nz: SupportsIndex | None = None
    ) -> None:
        """Sets the number of cells across the padded box of all objects: one for every axis, or one for each.

        It takes the place of any cell size.
        """
        if ny is None and nz is None:
            ny = nz = nx
        if ny is None or nz is None:
            raise TypeError("the resolution has two numbers; give one or three")
        counts = (to_c.count(cells, "the resolution", 1, to_c.MAX_UINT32) for cells in (nx, ny, nz))
        self._handle.call(library.arest_grid_set_resolution, *counts)

    def set_cell_size(self, length: float) -> None:
        """Sets the length of a cell. It takes the place of any resolution."""
        self._handle.call(library.arest_grid_set_cell_size, to_c.real(length, "the cell size"))

    def set_tolerance(self, length: float) -> None:
        """Sets the widest gap that is too narrow to paint. The default is 0.1 mm."""
        self._handle.call(library.arest_grid_set_tolerance, to_c.real(length, "the tolerance"))

    def set_faceted(self, on: bool) -> None:
        """Takes every facet as given. By default, parts that follow one curve from opposite sides are in contact."""
        self._handle.call(library.arest_grid_set_faceted, bool(on))

    def set_curve_angle(self, degrees: float) -> None:
        """Sets how far neighbouring facets may turn and still be a curve's: from 1 to 61. The default is 30."""
        self._handle.call(library.arest_grid_set_curve_angle, to_c.real(degrees, "the curve angle"))

    def set_rounding(self, step: float | None) -> None:
        """States the step that all coordinates were rounded to; 0 says that they are exact.

        With None, the default, rounding is found from the coordinates. What an object states holds in either case.
        """
        number = None if step is None else c_double(to_c.real(step, "the rounding"))
        self._handle.call(library.arest_grid_set_rounding, number)

    def set_unit(self, metres: float) -> None:
        """Says how many metres the model's unit is: 0.001 for millimetres. Coordinates are not changed."""
        self._handle.call(library.arest_grid_set_unit, to_c.real(metres, "the unit, in metres,"))

    def set_up(self, direction: ArrayLike) -> None:
        """Sets the direction that is up, for facing and for height bands. The default is +z."""
        self._handle.call(library.arest_grid_set_up, to_c.point(direction, "the up direction"))

    def set_facing_angle(self, degrees: float) -> None:
        """Sets how far a normal may be from the vertical for its face to be up or down. The default is 45."""
        self._handle.call(library.arest_grid_set_facing_angle, to_c.real(degrees, "the facing angle"))

    def set_crease_angle(self, degrees: float) -> None:
        """Sets how far two faces have to turn to make an edge or a fillet: from 1 to 179. The default is 40."""
        self._handle.call(library.arest_grid_set_crease_angle, to_c.real(degrees, "the crease angle"))

    def set_opening(self, diameter: float | None) -> None:
        """Closes, between spaces, whatever a ball of this diameter cannot pass. Paint area does not change."""
        self._handle.call(library.arest_grid_set_opening, to_c.optional_real(diameter, "the opening"))

    def set_clearance(self, length: float | None) -> None:
        """Sets the length of the free line that a spray gun needs, for the filter `reach`."""
        self._handle.call(library.arest_grid_set_clearance, to_c.optional_real(length, "the clearance"))

    def set_facet_accuracy(self, share: float) -> None:
        """Sets how far the area of a primitive's facets may be from its true area. The default share is 1e-4."""
        self._handle.call(library.arest_grid_set_facet_accuracy, to_c.real(share, "the facet accuracy"))

    def set_adf(self, *, threshold: float | None = None, max_depth: SupportsIndex | None = None) -> None:
        """Sets how far the ADF method refines. What is left out returns to its default.

        A cell is split where the edge of what is hidden is missed by more than the length `threshold`, down to
        `max_depth` levels below an object's root cell.
        """
        options = _c.AdfOptions(
            threshold=to_c.optional_real(threshold, "threshold"),
            max_depth=to_c.optional_count(max_depth, "max_depth", to_c.MAX_UINT64),
        )
        self._handle.call(library.arest_grid_set_adf, options)

    def set_crofton(
        self,
        *,
        lines: SupportsIndex | None = None,
        target_error: float | None = None,
        seed: SupportsIndex = 0,
        model: LineModel | str = LineModel.CHORD,
        sequence: LineSequence | str = LineSequence.SOBOL,
    ) -> None:
        """Sets how the Crofton method draws its lines. What is left out returns to its default.

        It draws about `lines` of them, or else goes on until two standard errors are the share `target_error` of the
        paint area, by default 0.002. Different seeds give independent estimates.
        """
        options = _c.CroftonOptions(
            lines=to_c.optional_count(lines, "lines", to_c.MAX_UINT64),
            target_error=to_c.optional_real(target_error, "target_error"),
            seed=to_c.count(seed, "seed", 0, to_c.MAX_UINT64),
            model=to_c.constant(LineModel, model),
            sequence=to_c.constant(LineSequence, sequence),
        )
        self._handle.call(library.arest_grid_set_crofton, options)

    def set_threads(self, count: SupportsIndex) -> None:
        """Sets the number of threads. The default, 0, is one for each core. Results stay valid."""
        self._handle.call(
            library.arest_grid_set_threads, to_c.count(count, "the number of threads", 0, to_c.MAX_UINT32)
        )

    def set_memory_limit(self, bytes: SupportsIndex) -> None:
        """Sets about how much the grid may use. Work that would need more is refused. Results stay valid.

        The default, 0, is three quarters of the machine's or the container's memory on Unix, and 16 GiB elsewhere.
        """
        self._handle.call(library.arest_grid_set_memory_limit, to_c.count(bytes, "the memory limit", 0, to_c.MAX_SIZE))
