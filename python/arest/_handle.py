"""The life of a C grid or field, and the calls on it.

Python handles a signal only on its main thread, and not while that thread is in C. So a long call from there runs on
a thread of its own, while the caller waits, reports progress, and cancels the call if it is interrupted. The thread
that runs a call holds the handle's turn and the call's arguments, so nothing that befalls the caller can free them.
"""

import _thread
import os
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import POINTER, Structure, c_double, c_void_p
from typing import Any, Generic, NamedTuple, TypeVar

from ._errors import CancelledError, ClosedError
from ._library import library

T = TypeVar("T")
S = TypeVar("S", bound=Structure)

# In seconds.
PROGRESS_INTERVAL = 0.05
CANCEL_INTERVAL = 0.002


def fetch(kind: type[S], copy: Callable[[S], T], function: Callable[..., object], *arguments: object) -> T:
    """Calls a function whose last argument takes a struct of the library's, and frees that once it is copied."""
    place = POINTER(kind)()
    try:
        function(*arguments, place)
        return copy(place.contents)
    finally:
        library.arest_free(place)


class Kind(NamedTuple):
    """What tells a grid's handle from a field's."""

    noun: str
    progress: Callable[..., object]
    cancel: Callable[..., object]
    destroy: Callable[..., object]


class Handle:
    """Owns the C grid or field that is written to its `pointer`. Calls take turns, and each gets that first."""

    def __init__(self, kind: Kind) -> None:
        self.pointer = c_void_p()
        self._kind = kind
        self.on_progress: Callable[[float], object] | None = None
        self.closed = False
        # For work that is done outside the library.
        self.cancels = 0
        # Both are re-entrant, since a signal handler may close the handle in the middle of a short call.
        self.turn = threading.RLock()
        # Keeps the pointer alive for cancel and progress, which take no turn.
        self.life = threading.RLock()
        # None stands for the owner, and the rest for loans. The last to go destroys.
        self._holders: set[object] = {None}
        self._process = os.getpid()
        self._destroy = weakref.finalize(self, _destroy, kind, self.pointer, self._process)
        # At exit a daemon thread may still be in a call.
        self._destroy.atexit = False

    def call(self, function: Callable[..., object], *arguments: object, long: bool = False) -> None:
        """Calls a function that has no result."""
        self.run(lambda: function(self.pointer, *arguments), long)

    def ask(
        self, kind: Callable[[], Any], function: Callable[..., object], *arguments: object, long: bool = False
    ) -> Any:
        """Calls a function whose last argument takes a number of a ctypes `kind`."""
        place = kind()
        self.call(function, *arguments, place, long=long)
        return place.value

    def fetch(
        self,
        kind: type[S],
        copy: Callable[[S], T],
        function: Callable[..., object],
        *arguments: object,
        long: bool = False,
    ) -> T:
        """Like the module's `fetch`, for a function of this handle."""
        return self.run(lambda: fetch(kind, copy, function, self.pointer, *arguments), long)

    def run(self, task: Callable[[], T], long: bool) -> T:
        self.require_open()
        if long and (self.on_progress is not None or threading.current_thread() is threading.main_thread()):
            return _WatchedCall(self, task).result()
        with self.turn:
            self.require_open()
            return task()

    @contextmanager
    def lent(self) -> Iterator[c_void_p]:
        """The pointer, for another handle's call. It takes no turn, so two handles cannot wait for each other."""
        loan = object()
        self.require_open()
        try:
            with self.life:
                self.require_open()
                self._holders.add(loan)
            yield self.pointer
        finally:
            self._release(loan)

    def progress(self) -> float:
        share = c_double()
        with self.life:
            if self.pointer:
                self._kind.progress(self.pointer, share)
        return share.value

    def cancel(self) -> None:
        self.cancels += 1
        if self._process == os.getpid():
            with self.life:
                if self.pointer:
                    self._kind.cancel(self.pointer)

    def close(self) -> None:
        self.closed = True
        if self._process != os.getpid():
            return
        while not self.turn.acquire(timeout=CANCEL_INTERVAL):
            self.cancel()
        try:
            self._release(None)
        finally:
            self.turn.release()

    def require_open(self) -> None:
        if self.closed:
            raise ClosedError(f"the {self._kind.noun} is closed; make a new one")
        if self._process != os.getpid():
            raise ClosedError(f"the {self._kind.noun} was made before a fork; make a new one in this process")

    def _release(self, holder: object) -> None:
        with self.life:
            self._holders.discard(holder)
            if not self._holders:
                self._destroy()


def _destroy(kind: Kind, pointer: c_void_p, process: int) -> None:
    # The library refuses null, so a call that still holds `pointer` fails cleanly.
    address, pointer.value = pointer.value, None
    if process == os.getpid():
        kind.destroy(address)


class _WatchedCall(Generic[T]):
    """A call on a thread of its own.

    It uses bare locks and `_thread`, whose steps are atomic: an interrupt can leave the events and futures of the
    standard library half changed.
    """

    def __init__(self, handle: Handle, task: Callable[[], T]) -> None:
        self._handle = handle
        self._task = task
        self._running = False
        self._abandoned = False
        self._results: list[T] = []
        self._errors: list[BaseException] = []
        self._pending = threading.Lock()
        self._pending.acquire()

    def result(self) -> T:
        report = self._handle.on_progress
        try:
            self._start()
            self._wait(report)
        except BaseException:
            self._abandon()
            raise
        if self._errors:
            raise self._errors.pop()
        if report is not None:
            report(1.0)
        return self._results.pop()

    def _start(self) -> None:
        try:
            _thread.start_new_thread(self._work, ())
        except RuntimeError:
            # The system starts no more threads, or Python is shutting down.
            self._work()

    def _work(self) -> None:
        try:
            with self._handle.turn:
                self._running = True
                try:
                    self._handle.require_open()
                    if self._abandoned:
                        raise CancelledError("the call was interrupted before its turn")
                    self._results.append(self._task())
                finally:
                    with self._handle.life:
                        self._running = False
        except BaseException as error:
            self._errors.append(error)
        finally:
            self._pending.release()

    def _wait(self, report: Callable[[float], object] | None) -> None:
        reported = 0.0
        while not self._pending.acquire(timeout=PROGRESS_INTERVAL):
            if report is None:
                continue
            # It reads 1 between the stages of a call, and after an earlier call until this one has begun.
            if self._running and reported < (share := self._handle.progress()) < 1:
                reported = share
            report(reported)

    def _abandon(self) -> None:
        """Stops this call, and never another thread's that has the turn."""
        self._abandoned = True
        while self._running:
            with self._handle.life:
                if self._running:
                    self._handle.cancel()
            time.sleep(CANCEL_INTERVAL)
