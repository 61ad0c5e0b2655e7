"""Races arest against PyMeshLab at reducing a mesh by quadric error, from buffers in memory to buffers in memory.

    python benches/reduce.py bunny.obj dragon.obj

It needs the arest package and pymeshlab. Both keep borders and topology, and neither may fold a face over. The error
is the root mean square of the distances from the given surface to the reduced one, as PyMeshLab samples them, in
millionths of the diagonal.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pymeshlab
from numpy.typing import NDArray

import arest

Part = tuple[NDArray[np.float64], NDArray[np.int32]]


def with_arest(part: Part, count: int) -> Part:
    with arest.Grid() as grid:
        light = grid.remesh(*part, triangle_count=count)
    return light.vertices, light.faces.astype(np.int32)


def mesh_set(*parts: Part) -> pymeshlab.MeshSet:
    meshes = pymeshlab.MeshSet()
    for part in parts:
        meshes.add_mesh(pymeshlab.Mesh(*part))
    return meshes


def buffers(meshes: pymeshlab.MeshSet) -> Part:
    mesh = meshes.current_mesh()
    return np.ascontiguousarray(mesh.vertex_matrix()), np.ascontiguousarray(mesh.face_matrix(), np.int32)


def with_pymeshlab(part: Part, count: int) -> Part:
    meshes = mesh_set(part)
    meshes.meshing_decimation_quadric_edge_collapse(
        targetfacenum=count, preserveboundary=True, preservetopology=True, preservenormal=True
    )
    return buffers(meshes)


def race(task: Callable[[], Part], given: Part) -> tuple[float, str]:
    """The best of a few times, and the table's cells for it."""
    best = spent = 0.0
    while spent < 1:
        start = time.perf_counter()
        reduced = task()
        took = time.perf_counter() - start
        best, spent = min(best or took, took), spent + took
    distances = mesh_set(given, reduced).get_hausdorff_distance(
        sampledmesh=0, targetmesh=1, samplenum=50_000, sampleface=True, samplevert=False
    )
    error = distances["RMS"] / np.linalg.norm(np.ptp(given[0], axis=0))
    return best, f"{best * 1e3:,.0f} ms | {error * 1e6:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--factor", type=float, default=10, help="what the count of triangles is divided by")
    arguments = parser.parse_args()
    print("| Model | Triangles | arest | Error | PyMeshLab | Error | Ratio |\n|---|---|---|---|---|---|---|")
    for path in arguments.files:
        meshes = pymeshlab.MeshSet()
        meshes.load_new_mesh(str(path))
        meshes.meshing_remove_duplicate_vertices()
        part = buffers(meshes)
        count = int(len(part[1]) / arguments.factor)
        ours, our_cells = race(partial(with_arest, part, count), part)
        theirs, their_cells = race(partial(with_pymeshlab, part, count), part)
        print(f"| {path.stem} | {len(part[1]):,} to {count:,} | {our_cells} | {their_cells} | {theirs / ours:.1f}x |")


if __name__ == "__main__":
    main()
