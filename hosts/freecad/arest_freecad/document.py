"""Finds the parts of a document.

FreeCAD names a place in its tree by a root object and a subname, such as "Frame.Bolts.3.", which runs through groups,
links and arrays. A part is a place at the end of such a path that has a solid.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import FreeCAD
import Part as Shapes

# Properties that name an object without making anything of its shape.
REFERENCES = {"Group", "Origin", "Support", "AttachmentSupport", "ElementList"}
NAMED_IN_A_NOTE = 5


@dataclass(frozen=True)
class Part:
    key: str
    """The internal names of the links and arrays on its path, and its own. Renaming or regrouping it keeps the key."""
    label: str
    assembly: tuple[str, ...]
    source: str
    """The full name of the object that owns the shape, which all links to it share."""
    shape: Any
    """Before it is placed."""
    transform: tuple[float, ...]
    """A 4 by 4 matrix, row by row."""
    shown: bool


def parts_of(document: Any) -> tuple[list[Part], list[str]]:
    """The parts in the order of the tree, and notes on whatever the user may expect otherwise.

    Hiding a part to look behind it does not change the answer. Only a hidden object from which another is made, such
    as the tool of a cut or the base of an array, is no part.
    """
    parts: dict[str, Part] = {}
    noted: dict[str, list[str]] = {}
    for root in filter(_is_root, document.Objects):
        for subname in _leaves(root, "", noted):
            if part := _part(root, subname, noted):
                parts.setdefault(part.key, part)
    return list(parts.values()), [note(what, labels) for what, labels in noted.items()]


def picked(root: Any, subname: str) -> list[tuple[Part, int | None]]:
    """What a selection stands for: a part with the number of a face, or whole parts."""
    *names, element = subname.split(".")
    path = ""
    for name in names:
        if not _at(root, path).getSubObjects():
            break
        path += name + "."
    parts = [part for leaf in _leaves(root, path, {}) if (part := _part(root, leaf, {}))]
    if not element.startswith("Face") or len(parts) != 1:
        return [(part, None) for part in parts]
    # In a body, the face is that of one of its features, which need not be the last.
    feature, body = (_at(root, each).getLinkedObject(True) for each in (subname, path))
    if feature not in (body, getattr(body, "Tip", None)):
        raise ValueError(f"{feature.Label} is not the last feature of {body.Label}; pick the face on that one")
    return [(parts[0], int(element.removeprefix("Face")))]


def note(what: str, labels: Iterable[str]) -> str:
    names = list(dict.fromkeys(labels))
    more = len(names) - NAMED_IN_A_NOTE
    return f"{what}: {', '.join(names[:NAMED_IN_A_NOTE])}{f' and {more} more' if more > 0 else ''}."


def _at(root: Any, subname: str) -> Any:
    # A step at a time, since a folder answers any longer subname with its own child.
    for name in subname.split(".")[:-1]:
        root = root and root.getSubObject(name + ".", 1)
    return root


def _is_root(item: Any) -> bool:
    held = any(item in getattr(user, "ElementList", ()) for user in item.InList)
    return not (held or item.getParentGeoFeatureGroup() or item.getParentGroup())


def _users(item: Any) -> Iterator[Any]:
    """The links to an object, and the features with faces that are made from it."""
    for user in item.InList:
        if user.getLinkedObject(False) == item:
            yield user
        elif user.isDerivedFrom("App::Link") or user.isDerivedFrom("Part::Feature"):
            names = [name for name in user.PropertiesList if "Link" in user.getTypeIdOfProperty(name)]
            uses = any(item in _flat(getattr(user, name)) for name in names if name not in REFERENCES)
            if uses and (user.isDerivedFrom("App::Link") or user.Shape.Faces):
                yield user


def _flat(value: Any) -> list[Any]:
    return [each for entry in value for each in _flat(entry)] if isinstance(value, list | tuple) else [value]


def _leaves(root: Any, subname: str, noted: dict[str, list[str]]) -> Iterator[str]:
    item = _at(root, subname)
    if item is None:
        return
    # An element of an array or of a group of links counts even if the object that it shows is hidden.
    parent = _at(root, subname[:-1])
    is_element = subname and not parent.getLinkedObject(True).hasExtension("App::GroupExtension")
    if not (is_element or item.Visibility) and any(_users(item)):
        if item.getSubObjects() or Shapes.getShape(item).Solids:
            noted.setdefault("Not counted, as they are hidden and other parts are made from them", []).append(
                item.Label
            )
        return
    children = item.getSubObjects()
    if not children:
        yield subname
    for child in children:
        yield from _leaves(root, subname + child, noted)


def _part(root: Any, subname: str, noted: dict[str, list[str]]) -> Part | None:
    path, key, labels, shown = "", [root.Name], [root.Label], root.Visibility
    for name in subname.split(".")[:-1]:
        parent, path = _at(root, path), path + name + "."
        item = _at(root, path)
        if parent.hasExtension("App::GroupExtension") and not key[-1].isdigit():
            key.pop()
        if item.isDerivedFrom("App::LinkElement"):
            name = str(parent.getLinkedObject(True).ElementList.index(item))
        state = parent.isElementVisible(name)
        shown = shown and (item.Visibility if state < 0 else state > 0)
        key.append(name)
        labels.append(f"{labels[-1]} {int(name) + 1}" if name.isdigit() else item.Label)

    item, matrix = _at(root, subname), root.getSubObject(subname, 4, FreeCAD.Matrix())
    source, matrix = item.getLinkedObject(True, matrix, False)
    shape = Shapes.getShape(source, transform=False) if source.isDerivedFrom("Part::Feature") else Shapes.Shape()
    link = getattr(item, "LinkedObject", item)
    of_elements = isinstance(link, tuple) and any(not name.endswith(".") for name in _flat(link[1]) if name)
    solids = [] if of_elements else shape.Solids
    remarks = {
        "Not counted, as the link is broken": link is None,
        "Not counted, as they are not solid": shown
        and (source.isDerivedFrom("Mesh::Feature") or (not solids and shape.Faces and not _is_guide(source))),
        "Only the solids are counted of": solids and sum(len(solid.Faces) for solid in solids) < len(shape.Faces),
        "Out of date, until they are recomputed without an error": source.isDerivedFrom("Part::Feature")
        and {"Touched", "Invalid"} & set(source.State),
        "Counted, although they are hidden": solids and not shown,
        "Counted, as they are shown, although other parts are made from them": solids
        and item == source
        and not key[-1].isdigit()
        and any(user.getLinkedObject(False) != item and not user.isDerivedFrom("App::Link") for user in _users(item)),
    }
    for what in filter(remarks.get, remarks):
        noted.setdefault(what, []).append(labels[-1])
    if not solids:
        return None
    return Part(".".join(key), labels[-1], tuple(labels[:-1]), source.FullName, shape, matrix.A, bool(shown))


def _is_guide(item: Any) -> bool:
    return bool(item.isDerivedFrom("Part::Datum") or item.isDerivedFrom("Part::Part2DObject"))
