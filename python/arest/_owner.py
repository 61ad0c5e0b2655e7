"""What a grid and a field have in common."""

from collections.abc import Callable
from typing import Self

from ._handle import Handle


class Owner:
    _handle: Handle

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

    def progress(self) -> float:
        """How far the running call, or else the last long one, has come: from 0 to 1. It never waits.

        It is 0 before the first.
        """
        self._handle.require_open()
        return self._handle.progress()

    def cancel(self) -> None:
        """Makes the call that is running, if any, raise `CancelledError` soon. It never waits.

        A call that has not started yet is not affected, so repeat it until your worker returns.
        """
        self._handle.cancel()

    def close(self) -> None:
        """Cancels any running call, waits for it, and frees the memory and threads. It may be repeated."""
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
