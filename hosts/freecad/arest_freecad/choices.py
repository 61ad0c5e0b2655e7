"""The user's choices, which are saved in the document.

They are properties of an object that has no code of its own, so the document also opens without the add-on.
"""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any

import FreeCAD
import Part as Shapes

from .document import Part
from .facets import Fineness

NAME = "ArestPaint"

FIRST_JOB = """\
format = 1

# These figures are made up. Take yours from the data sheets.
[product]
epoxy = { solids = "80%", can = 20, price = 9.5 }
topcoat = { solids = "60%", can = 5, price = 14 }

[system.primer]
coats = [{ product = "epoxy", film = "150um", loss = "30%" }]

[system.weather]
coats = [
    { product = "epoxy", film = "200um", loss = "30%" },
    { product = "topcoat", film = "60um", loss = "35%" },
]

[system.bare]
coats = []
"""

# How far a point may be from a surface, in millimetres, and a normal from another, in radians, and still be the same.
SAME_PLACE = 1e-4
SAME_DIRECTION = 1e-3


@dataclass
class FaceChoice:
    """A face's system, with what it takes to find the face again when an edit makes FreeCAD renumber it."""

    system: str
    number: int
    face_count: int
    surface: str
    point: list[float]
    normal: list[float]

    @classmethod
    def of(cls, shape: Any, number: int, system: str) -> "FaceChoice":
        faces = shape.Faces
        face = faces[number - 1]
        low_u, high_u, low_v, high_v = face.ParameterRange
        middle = (low_u + high_u) / 2, (low_v + high_v) / 2
        point, normal = list(face.valueAt(*middle)), list(face.normalAt(*middle))
        return cls(system, number, len(faces), face.Surface.TypeId, point, normal)

    def number_in(self, shape: Any) -> int | None:
        """The same number if only dimensions have changed, and else the nearest face on the same surface."""
        faces, point, normal = shape.Faces, FreeCAD.Vector(*self.point), FreeCAD.Vector(*self.normal)
        if len(faces) == self.face_count:
            now = FaceChoice.of(shape, self.number, self.system)
            if now.surface == self.surface and normal.getAngle(FreeCAD.Vector(*now.normal)) < SAME_DIRECTION:
                return self.number
        found = []
        for number, face in enumerate(faces, 1):
            if face.Surface.TypeId == self.surface:
                at = face.Surface.parameter(point)
                same = normal.getAngle(face.normalAt(*at)) < SAME_DIRECTION
                if same and face.valueAt(*at).distanceToPoint(point) < SAME_PLACE:
                    found.append((face.distToShape(Shapes.Vertex(point))[0], number))
        return min(found)[1] if found else None


@dataclass
class Choice:
    """What was chosen for one part."""

    role: str = "positive"
    system: str | None = None
    faces: list[FaceChoice] = field(default_factory=list)


@dataclass
class Choices:
    job: str = FIRST_JOB
    fineness: Fineness = field(default_factory=Fineness)
    parts: dict[str, Choice] = field(default_factory=dict)
    """By the key of the part."""


def load(document: Any) -> Choices:
    store = document.getObject(NAME)
    if store is None:
        return Choices()
    parts = {
        key: Choice(saved["role"], saved["system"], [FaceChoice(**face) for face in saved["faces"]])
        for key, saved in json.loads(store.Parts).items()
    }
    return Choices(store.Job, Fineness(store.Deviation, store.AngularDeflection), parts)


@contextmanager
def changing(document: Any) -> Iterator[Choices]:
    """Saves what is changed within, as one step that can be undone."""
    choices = load(document)
    yield choices
    document.openTransaction("Paint")
    store = document.getObject(NAME)
    if store is None:
        store = document.addObject("App::FeaturePython", NAME)
        store.Label = "Paint"
        store.addProperty("App::PropertyFloat", "Deviation", "Facets", "The sag of the facets, in percent of the size")
        store.addProperty("App::PropertyFloat", "AngularDeflection", "Facets", "The turn of the facets, in degrees")
        for name in ("Job", "Parts"):
            store.addProperty("App::PropertyString", name)
            store.setEditorMode(name, ["Hidden"])
    store.Job, (store.Deviation, store.AngularDeflection) = choices.job, choices.fineness
    store.Parts = json.dumps({key: asdict(choice) for key, choice in choices.parts.items() if choice != Choice()})
    store.purgeTouched()
    document.commitTransaction()


def set_role(document: Any, picks: Iterable[tuple[Part, int | None]], role: str) -> None:
    """Makes parts "positive", "negative" or "absent". A face stands for its part."""
    with changing(document) as choices:
        for part, _ in picks:
            choices.parts.setdefault(part.key, Choice()).role = role


def set_system(document: Any, picks: Iterable[tuple[Part, int | None]], system: str | None) -> None:
    """Gives parts and faces a system. None takes it away, and from a part it takes those of its faces too."""
    with changing(document) as choices:
        for part, number in picks:
            choice = choices.parts.setdefault(part.key, Choice())
            if number is None:
                choice.system, choice.faces = system, choice.faces if system else []
                continue
            choice.faces = [face for face in choice.faces if face.number_in(part.shape) not in (number, None)]
            if system:
                choice.faces.append(FaceChoice.of(part.shape, number, system))
