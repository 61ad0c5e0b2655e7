"""The class that users work through. Each module here holds one family of its methods."""

from collections.abc import Callable
from typing import Self

from .._handle import Handle, Kind
from .._library import library
from .._owner import Owner
from .batches import Batches
from .coatings import Coatings
from .creases import Creases
from .estimates import Estimates
from .files import Files
from .jobs import Jobs
from .loading import Loading
from .objects import Objects
from .queries import Queries
from .settings import Configuration
from .shapes import Shapes
from .yard import Yard


class Grid(
    Configuration, Objects, Batches, Coatings, Queries, Creases, Estimates, Yard, Shapes, Loading, Files, Jobs, Owner
):
    """A model, its settings and its results.

    Add objects, `compute`, then ask for areas. After any change, queries fail until the next compute. A call that
    fails or is cancelled changes nothing, and Ctrl-C cancels any long one. Lengths are in the model's unit and areas
    in its square. Calls from several threads take turns.
    """

    def __init__(self, *, on_progress: Callable[[float], object] | None = None) -> None:
        self._handle = _new_handle()
        library.arest_grid_create(self._handle.pointer)
        self._tables = set()
        self._converted = []
        self.on_progress = on_progress

    def clone(self) -> Self:
        """An independent grid with the same objects, ids, settings, results and `on_progress`.

        It is quick, since the two share what neither changes. It serves for undo, and for a window that goes on
        answering while a worker computes.
        """
        copy = object.__new__(type(self))
        copy._handle, copy._tables, copy._converted = _new_handle(), set(), list(self._converted)
        copy.on_progress = self.on_progress
        self._handle.call(library.arest_grid_clone, copy._handle.pointer)
        return copy

    def compute(self) -> None:
        """Measures the model. After edits, the exact method redoes only what they can reach."""
        self._tables.clear()
        self._handle.call(library.arest_grid_compute, long=True)


def _new_handle() -> Handle:
    return Handle(Kind("grid", library.arest_grid_progress, library.arest_grid_cancel, library.arest_grid_destroy))
