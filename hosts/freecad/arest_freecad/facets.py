"""Turns a shape's solids into triangles, with the face that each belongs to and the faces' true areas."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import MeshPart
import numpy as np
from numpy.typing import NDArray


class Fineness(NamedTuple):
    """FreeCAD's two settings for drawing a shape.

    A face's true area makes up for its facets, but not for those of a round part that stands on it, whose footprint is
    a polygon. That is 1% too small at FreeCAD's own 0.5 and 28.5, and 0.13% at these.
    """

    deviation: float = 0.1
    """In percent of a third of the sum of the sides of the solid's box."""
    angle: float = 10.0
    """In degrees."""


@dataclass(frozen=True, eq=False)
class Solid:
    vertices: NDArray[np.float64]
    triangles: NDArray[np.uint32]
    face_numbers: NDArray[np.uint32]
    """For each triangle, counting the solid's own faces from 1."""
    face_areas: list[float]
    in_shape: list[int]
    """For each of those faces, the number that FreeCAD gives it in the whole shape."""


def solids_of(shape: Any, fineness: Fineness) -> Iterator[Solid]:
    numbered: dict[int, list[tuple[int, Any]]] = {}
    for number, face in enumerate(shape.Faces, 1):
        numbered.setdefault(face.hashCode(), []).append((number, face))
    for solid in shape.Solids:
        in_shape = [next(n for n, known in numbered[face.hashCode()] if known.isSame(face)) for face in solid.Faces]
        # Faceting leaves its triangles on the shape, so it is done on a copy.
        solid = solid.copy()
        box = solid.BoundBox
        sag = (box.XLength + box.YLength + box.ZLength) / 3 * fineness.deviation / 100
        # Only this call takes an angle, but its mesh has single precision. So the triangles are read from the faces,
        # with a tolerance so wide that they are not made anew.
        MeshPart.meshFromShape(Shape=solid, LinearDeflection=sag, AngularDeflection=math.radians(fineness.angle))
        vertices: list[tuple[float, float, float]] = []
        triangles, numbers, areas = [], [], []
        for number, face in enumerate(solid.Faces, 1):
            points, corners = face.tessellate(box.DiagonalLength)
            if not corners:
                raise ValueError(f"FreeCAD cannot facet Face{in_shape[number - 1]}")
            triangles.append(np.array(corners, np.uint32) + np.uint32(len(vertices)))
            vertices += [(point.x, point.y, point.z) for point in points]
            numbers += [number] * len(corners)
            areas.append(face.Area)
        yield Solid(np.array(vertices), np.concatenate(triangles), np.array(numbers, np.uint32), areas, in_shape)
