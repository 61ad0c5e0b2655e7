"""Closing, threads, progress and Ctrl-C."""

import _thread
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import arest
from arest._library import library
from support import CUBE, FACES, run_python, shift, sphere

# Hours of work, so a test that returns has stopped it.
ENDLESS = 2**36


@pytest.fixture
def endless(grid: arest.Grid) -> arest.Grid:
    grid.add_positive(CUBE, FACES)
    grid.add_negative(CUBE, FACES, transform=shift(0, 0, -1))
    grid.set_crofton(lines=ENDLESS)
    grid.set_method("crofton")
    return grid


@pytest.fixture
def pool() -> Iterator[ThreadPoolExecutor]:
    pool = ThreadPoolExecutor(8)
    yield pool
    pool.shutdown(wait=False)


def assert_usable(grid: arest.Grid) -> None:
    grid.on_progress = None
    grid.set_method("exact")
    grid.compute()
    assert grid.area() == approx(5)


def start(pool: ThreadPoolExecutor, grid: arest.Grid) -> Future[None]:
    future = pool.submit(grid.compute)
    while not 0 < grid.progress() < 1 and not future.done():
        time.sleep(0.001)
    return future


@contextmanager
def interrupted() -> Iterator[None]:
    """Sends this process what Ctrl-C does."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)


def test_a_closed_grid_refuses_calls() -> None:
    with arest.Grid() as grid:
        assert not grid.closed
    assert grid.closed
    for call in (grid.area, grid.compute, grid.objects, grid.progress, grid.__enter__, lambda: grid.add(CUBE, FACES)):
        with pytest.raises(arest.ClosedError):
            call()
    grid.cancel()
    grid.close()


def test_a_grid_is_destroyed_once_whether_closed_or_dropped(monkeypatch: pytest.MonkeyPatch) -> None:
    destroyed, destroy = [], library.arest_grid_destroy
    monkeypatch.setattr(library, "arest_grid_destroy", lambda grid: destroyed.append(destroy(grid)))
    closed, dropped = arest.Grid(), arest.Grid()
    closed.close()
    closed.close()
    assert len(destroyed) == 1
    del closed, dropped
    assert len(destroyed) == 2


def test_ctrl_c_cancels_a_compute(endless: arest.Grid) -> None:
    with interrupted():
        endless.compute()
    with pytest.raises(arest.NotComputedError):
        endless.area()
    assert_usable(endless)


def test_ctrl_c_cancels_a_query_and_keeps_the_results(endless: arest.Grid) -> None:
    assert_usable(endless)
    with interrupted():
        endless.cross_check()
    assert endless.area() == approx(5)


def test_ctrl_c_drops_a_waiting_call_and_spares_the_running_one(endless: arest.Grid, pool: ThreadPoolExecutor) -> None:
    future = start(pool, endless)
    with interrupted():
        endless.load_bytes(b"v 0 0 9\nv 1 0 9\nv 0 1 9\nf 1 2 3\n")
    with pytest.raises(TimeoutError):
        future.result(0.1)
    endless.cancel()
    assert isinstance(future.exception(), arest.CancelledError)
    assert_usable(endless)


def test_close_stops_a_running_call_and_those_that_wait(endless: arest.Grid, pool: ThreadPoolExecutor) -> None:
    running = start(pool, endless)
    waiting = [pool.submit(call) for call in (endless.compute, endless.area, endless.objects)]
    endless.close()
    assert isinstance(running.exception(), arest.CancelledError)
    assert all(isinstance(future.exception(), arest.ClosedError) for future in waiting)


def test_the_progress_function_may_close_the_grid(endless: arest.Grid) -> None:
    endless.on_progress = lambda _: endless.close()
    with pytest.raises((arest.CancelledError, arest.ClosedError)):
        endless.compute()


def test_progress_is_told_on_the_calling_thread_until_it_raises(endless: arest.Grid) -> None:
    shares = []

    def report(share: float) -> None:
        assert threading.current_thread() is threading.main_thread()
        shares.append(share)
        if len(shares) >= 3 and share > 0:
            raise TimeoutError

    endless.on_progress = report
    with pytest.raises(TimeoutError):
        endless.compute()
    assert shares == sorted(shares)
    assert shares[-1] < 1
    assert_usable(endless)


def test_every_long_call_is_watched_and_no_small_one(tmp_path: Path) -> None:
    shares = []
    grid = arest.Grid(on_progress=shares.append)

    def watched(call: Callable[..., object], *arguments: object, **options: object) -> bool:
        shares.clear()
        call(*arguments, **options)
        return shares[-1:] == [1]

    assert not watched(grid.add_positive, CUBE, FACES)
    assert not watched(grid.add_zone, CUBE, FACES)
    assert not watched(grid.set_transform, 2, None)
    assert watched(grid.add_zone, CUBE, np.tile(FACES, (1000, 1)))
    assert watched(grid.set_transform, 3, shift(1, 0, 0))
    assert not watched(grid.set_resolution, 8)
    for _ in range(2):
        grid.set_method("exact")
        assert watched(grid.compute)
        assert not watched(grid.area, object=1)
        assert [watched(grid.area, facing="up") for _ in range(2)] == [True, False]
        assert [watched(grid.space_at, (9, 9, 9)) for _ in range(2)] == [True, False]
    assert all(map(watched, (grid.spaces, grid.surface, grid.warnings, grid.report)))
    assert watched(grid.triangle_areas, 1)
    assert watched(grid.solid_area, "union")
    assert watched(grid.solid_surface, "union")
    assert watched(grid.winding_numbers, "union", np.zeros((100, 3)))
    assert watched(grid.write_mesh, tmp_path / "cube.stl")
    assert watched(grid.load, tmp_path / "cube.stl")


def test_every_long_call_on_a_shape_is_watched(tmp_path: Path) -> None:
    shares = []
    grid = arest.Grid(on_progress=shares.append)
    grid.add_positive(CUBE, FACES)
    grid.compute()
    field = grid.field(cell_size=0.5)
    calls = [
        grid.lengths,
        grid.lines,
        grid.joints,
        field.contour,
        field.voxels,
        lambda: field.distances((0, 0, 2)),
        lambda: field.offset(1),
        lambda: field.union(field),
        lambda: field.save(tmp_path / "cube.field"),
        lambda: grid.load_field(tmp_path / "cube.field"),
        lambda: grid.add_field(field),
        lambda: grid.add_cloud(sphere(200), sphere(200)),
        lambda: grid.remesh(CUBE, FACES, edge_length=1),
        lambda: grid.run_job(text="format = 1"),
    ]
    shares.clear()
    for call in calls:
        call()
    field.distances((0, 0, 2))
    assert shares.count(1) == len(calls)


def test_ctrl_c_cancels_a_job(endless: arest.Grid) -> None:
    with interrupted():
        endless.run_job(text="format = 1")
    assert_usable(endless)


@pytest.fixture
def fine(grid: arest.Grid) -> arest.Field:
    """A unit cube's field, whose offset is long work."""
    grid.add_positive(CUBE, FACES)
    grid.compute()
    return grid.field(cell_size=0.0005)


def test_ctrl_c_cancels_a_call_on_a_field(fine: arest.Field) -> None:
    with interrupted():
        fine.offset(1)
    assert fine.measure().area == approx(6)


def test_a_closed_field_lives_until_the_call_that_uses_it_ends(
    grid: arest.Grid, fine: arest.Field, pool: ThreadPoolExecutor, monkeypatch: pytest.MonkeyPatch
) -> None:
    destroyed, destroy = [], library.arest_field_destroy
    monkeypatch.setattr(library, "arest_field_destroy", lambda field: destroyed.append(destroy(field)))
    other = grid.field()
    future = pool.submit(fine.blend, other, 1)
    while not 0 < fine.progress() < 1 and not future.done():
        time.sleep(0.001)
    other.close()
    assert other.closed and not destroyed
    fine.close()
    assert isinstance(future.exception(), arest.CancelledError)
    assert len(destroyed) == 1
    for call in (other.measure, lambda: grid.add_field(other), lambda: grid.field().union(other)):
        with pytest.raises(arest.ClosedError, match="field"):
            call()


def test_a_long_call_runs_where_no_thread_starts(endless: arest.Grid, monkeypatch: pytest.MonkeyPatch) -> None:
    def refuse(*_: object) -> None:
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(_thread, "start_new_thread", refuse)
    assert_usable(endless)


def test_threads_share_a_grid_and_keep_their_own_errors(grid: arest.Grid, pool: ThreadPoolExecutor) -> None:
    ids = list(
        pool.map(lambda size: grid.add_positive(CUBE * size, FACES, transform=shift(99 * size, 0, 0)), range(1, 65))
    )

    def measure(id: int) -> float:
        grid.compute()
        with pytest.raises(arest.NotFoundError, match=str(id + 1000)):
            grid.area(object=id + 1000)
        return grid.area(object=id)

    assert list(pool.map(measure, ids)) == approx([6 * size**2 for size in range(1, 65)])


def test_python_exits_during_a_call(tmp_path: Path) -> None:
    script = f"""
import threading, arest
grid = arest.Grid()
grid.add_primitive(arest.Box(1, 1, 1))
grid.add_primitive(arest.Sphere(0.6))
grid.set_crofton(lines={ENDLESS})
grid.set_method("crofton")
threading.Thread(target=grid.compute, daemon=True).start()
while grid.progress() == 0: pass
"""
    assert run_python("-c", script, cwd=tmp_path).stderr == ""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the system cannot fork")
def test_a_forked_process_cannot_hang_on_its_parents_grid(tmp_path: Path) -> None:
    script = """
import os, arest
grid = arest.Grid()
grid.add_primitive(arest.Box(1, 1, 1))
grid.compute()
if os.fork() == 0:
    try:
        grid.compute()
    except arest.ClosedError:
        grid.close()
    grid = arest.Grid()
    grid.add_primitive(arest.Box(2, 2, 2))
    grid.compute()
else:
    os.wait()
print(round(grid.area()))
"""
    assert run_python("-c", script, cwd=tmp_path).stdout.split() == ["24", "6"]
