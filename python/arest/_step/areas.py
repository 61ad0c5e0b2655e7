"""The areas of a part's curved faces, from their facets and the surface's normals at the corners.

OpenCascade's wrapper gives no areas. So each facet is bent into a quadratic triangle, whose edges bow out as the
normals and the face's outline say, and is integrated at the middles of its edges. The facets are short by the square of
their turn, and this is off by about its fourth power.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# In radians. Meshing turns by far less along a curve, so this is a corner of an outline, or the tip of a cone.
CORNER = 0.25
# Neighbouring pieces of one curve differ in length by less than this factor. A straight line is one long piece.
UNEVEN = 4
# A face that would change by more than this share was meshed badly, and keeps its facets' area.
DOUBT = 0.05


class Face(NamedTuple):
    vertices: Floats
    normals: Floats
    triangles: Indices


def true_areas(faces: list[Face]) -> Floats:
    starts = np.cumsum([0] + [len(face.vertices) for face in faces[:-1]])
    xyz, normals = np.concatenate([f.vertices for f in faces]), np.concatenate([f.normals for f in faces])
    start = np.concatenate([face.triangles + first for face, first in zip(faces, starts, strict=True)])
    owner = np.repeat(np.arange(len(faces)), [len(face.triangles) for face in faces])
    # Each array has a row for each triangle, and a column for each of its edges.
    end = np.roll(start, -1, 1)
    chord, turn, normal = xyz[end] - xyz[start], normals[end] - normals[start], _unit(normals[start] + normals[end])
    smooth = _length(turn) < CORNER
    bow = normal * (smooth * (turn * chord).sum(-1) / 8)[..., None]
    _follow_outlines(bow.reshape(-1, 3), xyz, start.ravel(), end.ravel(), owner.repeat(3))
    across = -np.roll(chord, 1, 1) + 2 * (bow.sum(1, keepdims=True) - 2 * bow)
    patches = np.cross(chord, across)
    bent = np.bincount(owner, np.where(smooth.all(1), (patches * normal).sum((1, 2)), _length(patches).sum(1)) / 6)
    flat = np.bincount(owner, _length(np.cross(chord[:, 0], chord[:, 2])) / 2)
    return np.where(abs(bent - flat) <= DOUBT * flat, bent, flat)


def _follow_outlines(bow: Floats, xyz: Floats, start: Indices, end: Indices, owner: Indices) -> None:
    """Bows each edge of an outline as the circles do that go through it and through its neighbours on one curve."""
    count = len(xyz)
    border = np.flatnonzero(~np.isin(end * count + start, start * count + end))
    start, end, owner = start[border], end[border], owner[border]
    welded = np.unique(xyz, axis=0, return_inverse=True)[1].ravel()
    owners = dict(zip((welded[start] * count + welded[end]).tolist(), owner.tolist(), strict=True))
    beyond = np.array([owners.get(edge, -1) for edge in (welded[end] * count + welded[start]).tolist()])
    leaving = np.zeros(count, np.int64)
    leaving[start] = np.arange(len(border))
    after, chord = leaving[end], xyz[end] - xyz[start]
    length, turn = _length(chord), _unit(chord[after]) - _unit(chord)
    goes_on = (beyond == beyond[after]) & (_length(turn) < CORNER)
    goes_on &= (length < UNEVEN * length[after]) & (length[after] < UNEVEN * length)
    joints = np.flatnonzero(goes_on)
    curvature = 2 * turn[joints] / (length[joints] + length[after[joints]])[:, None]
    sums, known = np.zeros_like(chord), np.zeros(len(border))
    for edges in (joints, after[joints]):
        np.add.at(sums, edges, curvature)
        np.add.at(known, edges, 1)
    curved = known > 0
    bow[border[curved]] = -sums[curved] * (length[curved] ** 2 / known[curved] / 8)[:, None]


def _length(vectors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(_length(vectors), np.finfo(float).tiny)[..., None]
