"""Keeps a grid in step with a document. `measure` makes no call to FreeCAD, so it can run on any thread."""

import json
import tomllib
from collections.abc import Callable
from itertools import takewhile
from typing import Any

import arest

from .document import note
from .facets import Solid
from .reader import Body, Model, Reader, blaming

Progress = Callable[[float], object] | None

MILLIMETRE = 0.001
# The other keys of a job add models and write files, which a document from someone else must not be able to do.
JOB_KEYS = ("format", "title", "settings", "product", "system", "paint", "tank")
# The unit is FreeCAD's, and the panel needs the exact method.
SETTINGS = ("up", "tolerance", "opening", "clearance", "facing_angle", "crease_angle", "threads", "memory_limit")


class Takeoff:
    """A grid, to which only the differences from one model to the next are passed on."""

    def __init__(self) -> None:
        self.reader = Reader()
        self._start("")

    def _start(self, job: str) -> None:
        self.grid, self._job, self._title = arest.Grid(), job, ""
        self.grid.set_unit(MILLIMETRE)
        self.systems: dict[str, int] = {}
        """The id of each system's coating."""
        self.bodies: dict[int, Body] = {}
        """By the id of the object."""
        self._ids: dict[tuple[str, int], int] = {}
        self._meshes: dict[Solid, int] = {}
        self._coated: dict[int, dict[int, int]] = {}
        """For each object, the coatings of its faces, with its own under 0."""

    def update(self, document: Any, on_progress: Progress = None) -> dict[str, Any]:
        """Both steps in one, for a script."""
        reading = self.reader.read(document)
        try:
            while True:
                next(reading)
        except StopIteration as end:
            return self.measure(end.value, on_progress)

    def measure(self, model: Model, on_progress: Progress = None) -> dict[str, Any]:
        """Gives the JSON report, with the model's notes among its warnings. An exception from `on_progress` cancels."""
        if model.job != self._job:
            check_job(model.job)
            self._start(model.job)
        self.grid.on_progress, self._title = on_progress, model.title
        self._place(model.bodies)
        # A job's rules keep the objects that they chose, so it runs again for those that are new.
        self.systems = {each["name"]: each["id"] for each in self.grid.run_job(text=model.job).get("coatings", ())}
        unknown = []
        for id, body in self.bodies.items():
            wanted = body.face_systems | ({0: body.system} if body.system else {})
            unknown += [name for name in wanted.values() if name not in self.systems]
            self._coat(id, {face: self.systems[name] for face, name in wanted.items() if name in self.systems})
        self.grid.compute()
        report: dict[str, Any] = json.loads(self.grid.report(**self._options()))
        notes = [note("What has these systems is uncoated, as they are not defined", unknown)] if unknown else []
        if any(self._coated.values()) and any(
            "stage" not in rule for rule in tomllib.loads(model.job).get("paint", ())
        ):
            notes.append("Where a rule of the job applies, it wins over a system that was given to a part or a face.")
        report["warnings"] = notes + model.notes + report.get("warnings", []) + report.get("omitted", [])
        return report

    def write_report(self, path: str, on_progress: Progress = None) -> None:
        """Writes the page, the workbook, JSON or CSV of the last model that was measured, by the path's extension."""
        self.grid.on_progress = on_progress
        self.grid.write_report(path, **self._options())

    def _options(self) -> dict[str, Any]:
        return {"title": tomllib.loads(self._job).get("title", self._title), "spaces": True, "lengths": True}

    def _place(self, bodies: dict[tuple[str, int], Body]) -> None:
        grid = self.grid
        # An absent body stays in the grid to keep its rank, but is never added: its shape may be refused.
        held = {key: self.bodies[id].solid for key, id in self._ids.items()}
        bodies = {key: body for key, body in bodies.items() if body.role != "absent" or held.get(key) is body.solid}
        # The order of the objects decides which of two flush faces is painted, and has to be that of a reopened
        # document. So objects are kept only as far as the first one that is new or out of order.
        kept = [key for key in self._ids if key in bodies]
        in_order = {key for key, _ in takewhile(lambda pair: pair[0] == pair[1], zip(kept, bodies, strict=False))}
        for key in self._ids.keys() - in_order:
            grid.remove(self._ids[key])
            self._coated.pop(self._ids[key], None)
            del self.bodies[self._ids.pop(key)]
        for key, body in bodies.items():
            with blaming(body.part):
                self._put(key, body)
        for solid in self._meshes.keys() - {body.solid for body in bodies.values()}:
            grid.remove_mesh(self._meshes.pop(solid))

    def _put(self, key: tuple[str, int], body: Body) -> None:
        grid, part, solid = self.grid, body.part, body.solid
        if solid not in self._meshes:
            self._meshes[solid] = grid.add_mesh(
                solid.vertices, solid.triangles, face_numbers=solid.face_numbers, face_areas=solid.face_areas
            )
        mesh, transform = self._meshes[solid], part.transform[:12]
        if key not in self._ids:
            self._ids[key] = grid.add_instance(
                mesh, transform=transform, role=body.role, name=part.label, assembly=part.assembly
            )
        id = self._ids[key]
        old = self.bodies.setdefault(id, body)
        if old.solid is not solid:
            self._coat(id, {})
            grid.set_shape(id, mesh=mesh, transform=transform)
        elif old.part.transform != part.transform:
            grid.set_transform(id, transform)
        if old.role != body.role:
            grid.set_role(id, body.role)
        if (old.part.label, old.part.assembly) != (part.label, part.assembly):
            grid.set_name(id, part.label)
            grid.set_assembly(id, part.assembly)
        self.bodies[id] = body

    def _coat(self, id: int, coatings: dict[int, int]) -> None:
        old = self._coated.get(id, {})
        for face in {face for face, _ in old.items() ^ coatings.items()}:
            if face:
                self.grid.set_face_coating(id, face, coatings.get(face))
            else:
                self.grid.set_coating(id, coatings.get(face))
        self._coated[id] = coatings


def check_job(job: str) -> None:
    """Raises a ValueError if the text is no job, or does more than a document's job may."""
    tables = tomllib.loads(job)
    if others := [key for key in tables if key not in JOB_KEYS]:
        raise ValueError(f"a document's job cannot have {others[0]!r}; it takes {', '.join(JOB_KEYS)}")
    settings = tables.get("settings")
    if isinstance(settings, dict) and (fixed := [key for key in settings if key not in SETTINGS]):
        raise ValueError(f"a document's job cannot set {fixed[0]!r}; it takes {', '.join(SETTINGS)}")
