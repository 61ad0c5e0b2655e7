"""Colours the 3D view. It draws arest's surfaces over FreeCAD's, so the document's own colours are never changed."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pivy import coin

from .document import Part
from .takeoff import Progress, Takeoff

Colour = tuple[int, int, int]

# Okabe and Ito's colours, which stay apart for the colour-blind.
PALETTE: list[Colour] = [(0, 114, 178), (230, 159, 0), (0, 158, 115), (204, 121, 167), (86, 180, 233), (240, 228, 66)]
UNCOATED: Colour = (255, 245, 205)
HIDDEN: Colour = (213, 40, 30)
HIDDEN_TRANSPARENCY = 0.35


def colour_of(coating: int) -> Colour:
    return PALETTE[(coating - 1) % len(PALETTE)] if coating else UNCOATED


@dataclass(frozen=True)
class Picture:
    """Triangles to draw. It can be made on any thread."""

    vertices: NDArray[np.float64]
    triangles: NDArray[np.uint32]
    objects: NDArray[np.uint64]
    face_numbers: NDArray[np.uint32]
    coatings: NDArray[np.uint64] | None
    """None for the hidden surface."""

    @classmethod
    def of(cls, takeoff: Takeoff, kind: str, on_progress: Progress) -> "Picture":
        takeoff.grid.on_progress = on_progress
        surface: Any = takeoff.grid.surface(kind, traced=True)
        coatings = surface.coatings if kind == "paint" else None
        return cls(surface.vertices, surface.faces, surface.objects, surface.face_numbers, coatings)


class Overlay:
    """A picture in one view."""

    def __init__(self, view: Any, picture: Picture, takeoff: Takeoff) -> None:
        self._scene, self._picture, self._bodies = view.getSceneGraph(), picture, dict(takeoff.bodies)
        # An annotation is drawn last and through whatever is in front, as hidden surfaces have to be.
        self._root = coin.SoAnnotation() if picture.coatings is None else coin.SoSeparator()
        self._root.setName("ArestOverlay")
        self._groups = coin.SoGroup()
        pick, hints, points = coin.SoPickStyle(), coin.SoShapeHints(), coin.SoCoordinate3()
        pick.style, hints.vertexOrdering = coin.SoPickStyle.UNPICKABLE, coin.SoShapeHints.COUNTERCLOCKWISE
        points.point.setValues(0, len(picture.vertices), picture.vertices.tolist())
        # FreeCAD pushes its faces back by 1 so that its edges show. These lie between the two.
        offset = coin.SoPolygonOffset()
        offset.factor = offset.units = 0.5
        for node in (pick, hints, offset, points, self._groups):
            self._root.addChild(node)
        self._scene.addChild(self._root)

    def draw(self, picks: Iterable[tuple[Part, int | None]]) -> None:
        """Leaves out what is selected, so that FreeCAD's highlight shows, and the parts that are not shown."""
        picture, selected = self._picture, {(part.key, number) for part, number in picks}
        keys = {key for key, _ in selected}
        skipped = [id for id, body in self._bodies.items() if not body.part.shown or (body.part.key, None) in selected]
        drawn = ~np.isin(picture.objects, skipped)
        for id, body in self._bodies.items():
            if body.part.key in keys:
                faces = [own for own, n in enumerate(body.solid.in_shape, 1) if (body.part.key, n) in selected]
                drawn &= (picture.objects != id) | ~np.isin(picture.face_numbers, faces)
        self._groups.removeAllChildren()
        if picture.coatings is None:
            self._add(picture.triangles[drawn], HIDDEN, HIDDEN_TRANSPARENCY)
            return
        for coating in np.unique(picture.coatings).tolist():
            self._add(picture.triangles[drawn & (picture.coatings == coating)], colour_of(coating), 0)

    def remove(self) -> None:
        self._scene.removeChild(self._root)

    def _add(self, triangles: NDArray[np.uint32], colour: Colour, transparency: float) -> None:
        material, faces = coin.SoMaterial(), coin.SoIndexedFaceSet()
        material.diffuseColor, material.transparency = [channel / 255 for channel in colour], transparency
        indices = np.column_stack([triangles, np.full(len(triangles), -1)]).ravel().tolist()
        if indices:
            faces.coordIndex.setValues(0, len(indices), indices)
            self._groups.addChild(material)
            self._groups.addChild(faces)
