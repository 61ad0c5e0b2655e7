"""Races arest against PyMeshLab at reducing a mesh by quadric error, from buffers in memory to buffers in memory.

    cargo build --release
    python benches/reduce.py target/release/libarest.so bunny.obj dragon.obj

It needs pymeshlab. Both keep borders and topology, and neither may fold a face over. The error is the root mean square
of the distances from the given surface to the reduced one, as PyMeshLab samples them, in millionths of the diagonal.
"""

from __future__ import annotations

import argparse
import ctypes
import time
from collections.abc import Callable
from ctypes import POINTER, Structure, byref, c_double, c_size_t, c_uint32, c_void_p, sizeof
from functools import partial
from pathlib import Path

import numpy as np
import pymeshlab
from numpy.typing import NDArray

Part = tuple[NDArray[np.float64], NDArray[np.int32]]


class MeshDesc(Structure):
    _fields_ = (
        ("size", c_size_t),
        ("vertices", c_void_p),
        ("vertex_count", c_size_t),
        ("vertex_stride", c_size_t),
        ("indices", c_void_p),
        ("triangle_count", c_size_t),
    )


class RemeshOptions(Structure):
    _fields_ = (("size", c_size_t), ("edge_length", c_double), ("triangle_count", c_size_t))


class Surface(Structure):
    _fields_ = (
        ("vertex_count", c_size_t),
        ("xyz", POINTER(c_double)),
        ("triangle_count", c_size_t),
        ("indices", POINTER(c_uint32)),
    )


def with_arest(library: ctypes.CDLL, part: Part, count: int) -> Part:
    vertices, faces = part
    mesh = MeshDesc(sizeof(MeshDesc), vertices.ctypes.data, len(vertices), 0, faces.ctypes.data, len(faces))
    grid, options, result = c_void_p(), RemeshOptions(sizeof(RemeshOptions), 0, count), POINTER(Surface)()
    library.arest_grid_create(byref(grid))
    status = library.arest_grid_remesh(grid, byref(mesh), byref(options), byref(result))
    library.arest_grid_destroy(grid)
    if status:
        raise SystemExit(f"arest_grid_remesh failed with status {status}")
    surface = result.contents
    vertices = np.ctypeslib.as_array(surface.xyz, (surface.vertex_count, 3)).copy()
    faces = np.ctypeslib.as_array(surface.indices, (surface.triangle_count, 3)).astype(np.int32)
    library.arest_free(result)
    return vertices, faces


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
    parser.add_argument("library", type=Path)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--factor", type=float, default=10, help="what the count of triangles is divided by")
    arguments = parser.parse_args()
    library = ctypes.CDLL(str(arguments.library.resolve()))
    print("| Model | Triangles | arest | Error | PyMeshLab | Error | Ratio |\n|---|---|---|---|---|---|---|")
    for path in arguments.files:
        meshes = pymeshlab.MeshSet()
        meshes.load_new_mesh(str(path))
        meshes.meshing_remove_duplicate_vertices()
        part = buffers(meshes)
        count = int(len(part[1]) / arguments.factor)
        ours, our_cells = race(partial(with_arest, library, part, count), part)
        theirs, their_cells = race(partial(with_pymeshlab, part, count), part)
        print(f"| {path.stem} | {len(part[1]):,} to {count:,} | {our_cells} | {their_cells} | {theirs / ours:.1f}x |")


if __name__ == "__main__":
    main()
