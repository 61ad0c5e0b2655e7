"""Reads a document into plain data. It calls FreeCAD, so it runs on FreeCAD's thread, in slices."""

import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from . import choices
from .document import Part, note, parts_of
from .facets import Fineness, Solid, solids_of

# How long faceting goes on before the window gets a turn.
SLICE_SECONDS = 0.05


@dataclass(frozen=True)
class Body:
    """One solid of a part, which is one object of the grid."""

    part: Part
    solid: Solid
    role: str
    system: str | None
    face_systems: dict[int, str]
    """By the solid's own face numbers."""


@dataclass(frozen=True)
class Model:
    title: str
    job: str
    bodies: dict[tuple[str, int], Body]
    """By the key of the part and the index of the solid. Of flush faces, the earlier body's is painted."""
    notes: list[str]


class Reader:
    """Reads documents, and facets only the shapes that have changed since the last time."""

    def __init__(self) -> None:
        self._faceted: dict[str, tuple[Any, Fineness, list[Solid]]] = {}

    def read(self, document: Any) -> Generator[float, None, Model]:
        """Yields how far it has come, and returns the model. The document must not change in between."""
        chosen, (parts, notes) = choices.load(document), parts_of(document)
        if not (chosen.fineness.deviation > 0 and 0 < chosen.fineness.angle <= 90):
            raise ValueError("the object Paint needs a Deviation above 0, and an AngularDeflection from 0 to 90")
        bodies, lost, slice_ends = {}, [], 0.0
        for done, part in enumerate(parts):
            choice = chosen.parts.pop(part.key, choices.Choice())
            known = self._faceted.get(part.source)
            if not (known and known[0].isPartner(part.shape) and known[1] == chosen.fineness):
                if choice.role == "absent":
                    continue
                known = part.shape, chosen.fineness, []
                with blaming(part):
                    for solid in solids_of(part.shape, chosen.fineness):
                        known[2].append(solid)
                        if time.monotonic() > slice_ends:
                            yield done / len(parts)
                            slice_ends = time.monotonic() + SLICE_SECONDS
                self._faceted[part.source] = known
            systems = {face.number_in(part.shape): face.system for face in choice.faces}
            lost += [part.label] * (None in systems)
            for index, solid in enumerate(known[2]):
                own = {own: systems[number] for own, number in enumerate(solid.in_shape, 1) if number in systems}
                bodies[part.key, index] = Body(part, solid, choice.role, choice.system, own)
        self._faceted = {part.source: self._faceted[part.source] for part in parts if part.source in self._faceted}
        if lost:
            notes.insert(0, note("A face that had a system is gone, so pick it again", lost))
        if former := [item.Label for key in chosen.parts if (item := document.getObject(key.rpartition(".")[2]))]:
            notes.insert(0, note("Choices are not used, as these are no longer parts", former))
        return Model(document.Label, chosen.job, bodies, notes)


@contextmanager
def blaming(part: Part) -> Iterator[None]:
    """Names the part in an error."""
    try:
        yield
    except (ValueError, RuntimeError) as error:
        raise ValueError(f"{part.label}: {error}. Mend the part, or leave it out") from error
