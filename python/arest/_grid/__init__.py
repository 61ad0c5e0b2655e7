"""The class that users work through. Each module here holds one family of its methods."""

from collections.abc import Callable
from typing import Self

from .._handle import Handle
from .._library import library
from .batches import Batches
from .coatings import Coatings
from .files import Files
from .loading import Loading
from .objects import Objects
from .queries import Queries
from .settings import Settings


class Grid(Settings, Objects, Batches, Coatings, Queries, Loading, Files):
    """A model, its settings and its results.

    Add objects, `compute`, then ask for areas. After any change, queries fail until the next compute. A call that
    fails or is cancelled changes nothing, and Ctrl-C cancels any long one. Lengths are in the model's unit and areas
    in its square. Calls from several threads take turns.
    """

    def __init__(self, *, on_progress: Callable[[float], object] | None = None) -> None:
        self._handle = Handle()
        self._tables = set()
        self._converted = []
        self.on_progress = on_progress

    @property
    def on_progress(self) -> Callable[[float], object] | None:
        """Is told how far each long call has come, on the calling thread: about 20 times a second, and 1 at the end.

        An exception from it cancels the call and is passed on.
        """
        return self._handle.on_progress

    @on_progress.setter
    def on_progress(self, report: Callable[[float], object] | None) -> None:
        if report is not None and not callable(report):
            raise TypeError(f"on_progress is {report!r}; give a function of one number, or None")
        self._handle.on_progress = report

    def compute(self) -> None:
        """Measures the model. After edits, the exact method redoes only what they can reach."""
        self._tables.clear()
        self._handle.call(library.arest_grid_compute, long=True)

    def progress(self) -> float:
        """How far the running call, or else the last long one, has come: from 0 to 1. It never waits."""
        self._handle.require_open()
        return self._handle.progress()

    def cancel(self) -> None:
        """Makes the call that is running, if any, raise `CancelledError` soon. It never waits.

        A call that has not started yet is not affected, so repeat it until your worker returns.
        """
        self._handle.cancel()

    def close(self) -> None:
        """Cancels any running call, waits for it, and frees the grid's memory and threads. It may be repeated."""
        self._handle.close()

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._handle.closed

    def __enter__(self) -> Self:
        self._handle.require_open()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
