"""From STEP to a GLB with the products' names, the faces and their areas, and a list of what could not be meshed."""

import json
import re
import struct
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .areas import Face, true_areas
from .products import Products

# Facets turn by at most this many radians, and sag by at most this many millimetres.
TURN, SAG = 0.1, 0.5
# What OpenCascade calls an occurrence and a shape that have no name.
NAMELESS = re.compile(r"=>.*|SOLID|SHELL|FACE|COMPOUND|")
COMPONENTS = {5123: "<u2", 5125: "<u4", 5126: "<f4"}
Z_TO_Y = [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1]

Json = dict[str, Any]


def convert(content: bytes, keep_axes: bool) -> bytes:
    """Unless the axes are kept, Z is turned to glTF's Y. Raises `ValueError` for a file that cannot be read."""
    import cascadio

    content = content.removeprefix(b"\xef\xbb\xbf").lstrip()
    if b"END-ISO-10303-21" not in content:
        raise ValueError("the file is cut short, or is no STEP file; copy or export it again")
    # Without merging, each face is one primitive, and can be counted.
    glb = cascadio.load(content, tol_linear=SAG, tol_angular=TURN, merge_primitives=False)
    if not glb:
        raise ValueError("OpenCascade finds the file damaged, or no faces in it; export it again")
    end = 20 + int.from_bytes(glb[12:16], "little")
    document, products = json.loads(glb[20:end].decode(errors="replace")), Products(_decode(content))
    _rename(document, products.occurrences())
    document["extensions"] = {"AREST_skipped": {"parts": _lost(products, _faces(document))}}
    _mark_faces(document, memoryview(glb)[end + 8 :])
    document["extensionsUsed"] = ["AREST_skipped", "AREST_face"]
    # They are colours, under names such as mat_0.
    for material in document.get("materials", ()):
        material.pop("name", None)
    if not keep_axes:
        for scene in document["scenes"]:
            document["nodes"].append({"matrix": Z_TO_Y, "children": scene["nodes"]})
            scene["nodes"] = [len(document["nodes"]) - 1]
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    return struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text) + len(glb) - end, len(text), b"JSON") + text + glb[end:]


def _decode(content: bytes) -> str:
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("latin-1")


def _rename(document: Json, occurrences: dict[str, str]) -> None:
    """The library names a nameless node after its mesh, or else after its parent."""
    for node in document.get("nodes", ()):
        if re.fullmatch(r"NAUO\d+", node.get("name", "")):
            node["name"] = occurrences.get(node["name"], node["name"])
    for entry in (*document.get("nodes", ()), *document.get("meshes", ())):
        if NAMELESS.fullmatch(entry.get("name", "")):
            entry.pop("name", None)


def _mark_faces(document: Json, buffer: memoryview) -> None:
    """Tells the library that each primitive of triangles is a face, and its area."""

    def triples(index: int, dtype: type[np.generic]) -> NDArray[Any]:
        accessor = document["accessors"][index]
        start = document["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
        count = accessor["count"] * (3 if accessor["type"] == "VEC3" else 1)
        return np.frombuffer(buffer, COMPONENTS[accessor["componentType"]], count, start).astype(dtype).reshape(-1, 3)

    def face(primitive: Json) -> Face:
        vertices, normals = (triples(primitive["attributes"][key], np.float64) for key in ("POSITION", "NORMAL"))
        return Face(vertices, normals, triples(primitive["indices"], np.int64))

    for mesh in document.get("meshes", ()):
        surfaces = [primitive for primitive in mesh["primitives"] if primitive.get("mode", 4) == 4]
        # Triangles without normals are no B-rep's.
        if surfaces and all("NORMAL" in primitive["attributes"] for primitive in surfaces):
            for primitive, area in zip(surfaces, true_areas([face(each) for each in surfaces]), strict=True):
                primitive["extensions"] = {"AREST_face": {"area": area}}


def _faces(document: Json) -> list[tuple[set[str], int]]:
    """For each node with a mesh, the names that its product may have, and how many faces were meshed."""
    nodes = document.get("nodes", ())
    parents = {child: node for node in nodes for child in node.get("children", ())}
    found = []
    for index, node in enumerate(nodes):
        if "mesh" in node:
            mesh = document["meshes"][node["mesh"]]
            names = {entry["name"] for entry in (node, mesh, parents.get(index, {})) if "name" in entry}
            found.append((names, sum(primitive.get("mode", 4) == 4 for primitive in mesh["primitives"])))
    return found


def _lost(products: Products, found: list[tuple[set[str], int]]) -> list[Json]:
    stated, meshed = products.faces(), Counter[str]()
    for names, count in found:
        meshed.update(dict.fromkeys(names, count))
    elsewhere = [name for name, count in stated.items() if products.refers_to_files and count == meshed[name] == 0]
    lost = [{"name": name, "reason": "its shape is in another file; export one file"} for name in elsewhere]
    if (missing := stated.total() - sum(count for _, count in found)) > 0:
        short = {name: (count - meshed[name], count) for name, count in stated.items() if count > meshed[name]}
        for name, (lacking, count) in (short or {"the model": (missing, stated.total())}).items():
            part = name if lacking == count else f"{name} ({lacking} of its {count} faces)"
            lost.append({"name": part, "reason": "OpenCascade could not mesh it"})
    return lost
