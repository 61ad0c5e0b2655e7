"""Races arest against OpenVDB for an offset and its contour, from buffers in memory to a mesh in memory.

    cargo bench -- scenes target/scenes
    python benches/offset.py target/scenes/rippled_balls.obj bunny.obj

It needs the arest package and pyopenvdb. A file is an OBJ of triangles, of which the first `o` is taken. OpenVDB gets
the narrowest band that holds the offset, and contours it there.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pyopenvdb
from numpy.typing import NDArray

import arest

Mesh = tuple[NDArray[np.float64], NDArray[np.uint32]]
# The cells along the model, and the offset in cells.
CASES = [(128, 3), (256, 3), (256, 10), (512, 5), (256, -3)]


def read(path: Path) -> Mesh:
    lines = path.read_text().split("\no ")
    first = next(index for index, part in enumerate(lines) if "\nf " in part)
    rows = [line.split() for line in "\n".join(lines[: first + 1]).splitlines()]
    vertices = np.array([row[1:4] for row in rows if row[:1] == ["v"]], np.float64)
    faces = [[int(word.partition("/")[0]) - 1 for word in row[1:]] for row in rows if row[:1] == ["f"]]
    return vertices, np.array(faces, np.uint32)


def arest_offset(mesh: Mesh, cell: float, distance: float) -> Mesh:
    with arest.Grid() as grid:
        grid.add_positive(*mesh)
        grid.compute()
        with grid.field(cell_size=cell) as field, field.offset(distance) as grown:
            contour = grown.contour()
    return contour.vertices, contour.faces


def openvdb_offset(mesh: Mesh, cell: float, distance: float) -> Mesh:
    field = pyopenvdb.FloatGrid.createLevelSetFromPolygons(
        mesh[0].astype(np.float32),
        triangles=mesh[1].astype(np.int32),
        transform=pyopenvdb.createLinearTransform(voxelSize=cell),
        halfWidth=abs(distance) / cell + 1,
    )
    vertices, quads = field.convertToQuads(distance)
    return vertices, quads


def area(mesh: Mesh) -> float:
    corners = mesh[0].astype(np.float64)[mesh[1]]
    spokes = corners[:, 1:] - corners[:, :1]
    return float(np.linalg.norm(np.cross(spokes[:, :-1], spokes[:, 1:]), axis=2).sum() / 2)


def timed(task: Callable[[], Mesh]) -> tuple[float, float]:
    """The best of a few times, and the area of the result."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        mesh = task()
        times.append(time.perf_counter() - start)
        if len(times) == 3 or sum(times) > 1.5:
            return min(times), area(mesh)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    arguments = parser.parse_args()
    print("| Model | Cells long | Offset, cells | arest | OpenVDB | Ratio | Areas differ by |\n" + "|---" * 7 + "|")
    for path in arguments.files:
        mesh = read(path)
        for cells, offset in CASES:
            cell = float(np.ptp(mesh[0], axis=0).max()) / cells
            races = (arest_offset, openvdb_offset)
            (ours, our_area), (theirs, their_area) = (timed(partial(race, mesh, cell, offset * cell)) for race in races)
            times = f"{ours * 1e3:.0f} ms | {theirs * 1e3:.0f} ms | {theirs / ours:.1f}x"
            print(f"| {path.stem} | {cells} | {offset} | {times} | {our_area / their_area - 1:+.2%} |", flush=True)


if __name__ == "__main__":
    main()
