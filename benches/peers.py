"""Races arest against Manifold's union or OpenVDB's level set, from buffers in memory to an area.

    cargo bench -- scenes target/scenes
    python benches/peers.py manifold target/scenes/*.obj
    python benches/peers.py openvdb target/scenes/rippled_balls.obj

It needs the arest package, and manifold3d or pyopenvdb. A file is an OBJ of triangles with an `o` for each part.
"""

from __future__ import annotations

import argparse
import contextlib
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import arest

Part = tuple[NDArray[np.float64], NDArray[np.uint32]]


def read(path: Path) -> list[Part]:
    """The parts of a file, welded, as Manifold needs them."""
    points: list[list[str]] = []
    groups: list[list[list[int]]] = [[]]
    for keyword, *words in filter(None, map(str.split, path.read_text().splitlines())):
        if keyword == "v":
            points.append(words[:3])
        elif keyword == "o":
            groups.append([])
        elif keyword == "f":
            groups[-1].append([int(word.partition("/")[0]) - 1 for word in words])
    everything = np.array(points, np.float64) + 0.0
    parts = []
    for faces in filter(None, groups):
        vertices, indices = np.unique(everything[np.ravel(faces)], axis=0, return_inverse=True)
        parts.append((vertices, indices.reshape(-1, 3).astype(np.uint32)))
    return parts


def timed(task: Callable[[], float]) -> float:
    """The best of a few times."""
    times: list[float] = []
    while len(times) < 7 and sum(times) < 2:
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


def arest_area(parts: list[Part], cell: float | None = None) -> float:
    """The paint area or, given a cell size, the area of the contoured solid."""
    with arest.Grid() as grid:
        grid.add_all(parts)
        if cell:
            grid.set_cell_size(cell)
        grid.compute()
        return grid.solid_area("positive") if cell else grid.area()


def arest_take_off(parts: list[Part]) -> float:
    """The paint area, once the spaces and the lengths have been found too."""
    with arest.Grid() as grid:
        grid.add_all(parts)
        grid.compute()
        grid.spaces()
        grid.lengths()
        return grid.area()


def manifold_area(parts: list[Part]) -> float:
    import manifold3d

    solids = []
    for vertices, faces in parts:
        # It takes closed meshes only. Leaving the others out is in its favour.
        with contextlib.suppress(manifold3d.ManifoldError):
            solids.append(manifold3d.Manifold(manifold3d.Mesh64(vertices, faces.astype(np.uint64))))
    return float(manifold3d.Manifold.batch_boolean(solids, manifold3d.OpType.Add).surface_area())


def openvdb_contour(part: Part, cell: float) -> float:
    """The number of quads in the contour of the narrowest level set. Their area is not even summed."""
    import pyopenvdb

    spacing = pyopenvdb.createLinearTransform(voxelSize=cell)
    vertices, triangles = part[0].astype(np.float32), part[1].astype(np.int32)
    field = pyopenvdb.FloatGrid.createLevelSetFromPolygons(
        vertices, triangles=triangles, transform=spacing, halfWidth=1.5
    )
    return len(field.convertToQuads()[1])


def race_manifold(files: list[Path]) -> None:
    print("| Model | Size | Manifold | Area, spaces and lengths | Lead | Area alone | Lead |")
    print("|---|---|---|---|---|---|---|")
    for path in files:
        parts = read(path)
        size = f"{len(parts):,} parts, {sum(len(triangles) for _, triangles in parts):,} triangles"
        theirs, *ours = (timed(partial(task, parts)) for task in (manifold_area, arest_take_off, arest_area))
        leads = " | ".join(f"{own * 1e3:.0f} ms | {theirs / own:.1f}x" for own in ours)
        print(f"| {path.stem} | {size} | {theirs * 1e3:.0f} ms | {leads} |")


def race_openvdb(files: list[Path]) -> None:
    print("| Model | Size | arest | openvdb | Ratio |\n|---|---|---|---|---|")
    for path in files:
        part = read(path)[0]
        for cells in (120, 512):
            cell = float(np.ptp(part[0], axis=0).max()) / cells
            ours, theirs = timed(partial(arest_area, [part], cell)), timed(partial(openvdb_contour, part, cell))
            times = f"{ours * 1e3:.0f} ms | {theirs * 1e3:.0f} ms"
            print(f"| {path.stem} | {cells} cells long | {times} | {theirs / ours:.1f}x |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", choices=["manifold", "openvdb"])
    parser.add_argument("files", nargs="+", type=Path)
    arguments = parser.parse_args()
    (race_manifold if arguments.peer == "manifold" else race_openvdb)(arguments.files)


if __name__ == "__main__":
    main()
