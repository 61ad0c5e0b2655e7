"""Copies the structs that the library returns into Python's own memory."""

import json
from dataclasses import fields, replace
from itertools import accumulate, pairwise
from math import isnan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _c
from ._enums import Crease, LineModel, LineSequence, Method, Role, Skin, WarningKind
from ._results import (
    Block,
    CrossCheck,
    Disagreement,
    FieldMeasures,
    Findings,
    Joints,
    Lengths,
    Lines,
    NearlyClosed,
    ObjectInfo,
    Order,
    Purchase,
    Settings,
    Space,
    Surface,
    Tank,
    TankSpaces,
    Voxels,
    WarningInfo,
)

METHODS, ROLES, SKINS, WARNING_KINDS = list(Method), list(Role), list(Skin), list(WarningKind)
CREASES = np.array([kind.value for kind in Crease])


def _array(pointer: Any, *shape: int) -> NDArray[Any]:
    return np.ctypeslib.as_array(pointer, shape).copy() if shape[0] else np.empty(shape, pointer._type_)


def _lists(items: Any, counts: list[int]) -> list[list[int]]:
    """Lists that follow each other in one array."""
    return [items[start:end] for start, end in pairwise([0, *accumulate(counts)])]


def ids(source: _c.Ids) -> list[int]:
    return list(source.ids[: source.count])


def text(source: _c.Text) -> str:
    return str(source.utf8, "utf-8")


def texts(source: _c.Texts) -> list[str]:
    return [text.decode() for text in source.texts[: source.count]]


def document(source: _c.Text) -> dict[str, Any]:
    return dict(json.loads(source.utf8))


def object_info(id: int, source: _c.ObjectInfo) -> ObjectInfo:
    texts = [text.decode() for text in source.attributes[: 2 * source.attribute_count]]
    return ObjectInfo(
        id=id,
        name=source.name.decode(),
        role=ROLES[source.role],
        skin=SKINS[source.skin],
        coating=source.coating or None,
        triangle_count=source.triangle_count,
        transform=np.array([*source.transform, 0, 0, 0, 1]).reshape(4, 4),
        assembly=tuple(name.decode() for name in source.assembly[: source.assembly_count]),
        attributes=dict(zip(texts[::2], texts[1::2], strict=True)),
        face_count=source.face_count,
    )


def findings(source: _c.Findings) -> Findings:
    return Findings(**{field.name: getattr(source, field.name) for field in fields(Findings)})


def warnings(source: _c.Warnings) -> list[WarningInfo]:
    return [
        WarningInfo(
            kind=WARNING_KINDS[source.kinds[index]],
            object=source.objects[index] or None,
            message=source.messages[index].decode(),
        )
        for index in range(source.count)
    ]


def spaces(source: _c.Spaces) -> list[Space]:
    boxes, points = _array(source.boxes, source.count, 2, 3), _array(source.points, source.count, 3)
    return [
        Space(
            id=index + 1,
            paint_area=source.paint_areas[index],
            box=boxes[index],
            point=points[index],
            volume=source.volumes[index] if index else None,
        )
        for index in range(source.count)
    ]


def tanks(source: _c.Tanks) -> list[TankSpaces]:
    boxes, points = _array(source.boxes, source.count, 2, 3), _array(source.points, source.count, 3)
    spaces = _lists(source.spaces, source.space_counts[: source.count])
    return [
        TankSpaces(
            name=source.names[index].decode(),
            spaces=spaces[index],
            paint_area=source.paint_areas[index],
            box=boxes[index],
            point=points[index],
            volume=source.volumes[index],
        )
        for index in range(source.count)
    ]


def nearly_closed(source: _c.NearlyClosed) -> list[NearlyClosed]:
    points, insides = _array(source.points, source.count, 3), _array(source.insides, source.count, 3)
    return [NearlyClosed(volume=source.volumes[k], point=points[k], inside=insides[k]) for k in range(source.count)]


def surface(source: _c.Surface, *, with_objects: bool) -> Surface:
    return Surface(
        vertices=_array(source.xyz, source.vertex_count, 3),
        faces=_array(source.indices, source.triangle_count, 3),
        objects=_array(source.objects, source.triangle_count) if with_objects else None,
    )


def traced_surface(source: _c.Surface) -> Surface:
    return replace(
        surface(source, with_objects=True),
        source_triangles=_array(source.source_triangles, source.triangle_count),
        face_numbers=_array(source.faces, source.triangle_count),
        coatings=_array(source.coatings, source.triangle_count),
        spaces=_array(source.spaces, source.triangle_count),
    )


def blocks(source: _c.Blocks) -> list[Block]:
    objects = _lists(source.objects, source.object_counts[: source.count])
    return [
        Block(
            name=source.names[index].decode(),
            objects=objects[index],
            paint_area=source.paint_areas[index],
            faying_area=source.faying_areas[index],
            hold_back_area=source.hold_back_areas[index],
            site_lengths=Lengths(edge=0.0, fillet=source.site_fillets[index], butt=source.site_butts[index]),
        )
        for index in range(source.count)
    ]


def lines(source: _c.Lines) -> Lines:
    return Lines(
        ends=_array(source.xyz, source.count, 2, 3),
        kinds=CREASES[_array(source.kinds, source.count)],
        objects=_array(source.objects, source.count, 2),
        face_numbers=_array(source.faces, source.count, 2),
    )


def joints(source: _c.Joints) -> Joints:
    return Joints(
        objects=_array(source.objects, source.count, 2),
        fillets=_array(source.fillets, source.count),
        butts=_array(source.butts, source.count),
    )


def field_measures(source: _c.FieldMeasures) -> FieldMeasures:
    return FieldMeasures(
        area=source.area,
        volume=source.volume,
        lost_area=source.lost_area,
        cell_size=source.cell_size,
        bounds=np.array(source.bounds).reshape(2, 3),
    )


def voxels(source: _c.Voxels) -> Voxels:
    distances = _array(source.distances, *reversed(source.counts)).T
    return Voxels(origin=np.array(source.origin), spacing=source.spacing, distances=distances)


def cross_check(source: _c.CrossCheck) -> CrossCheck:
    def by_method(numbers: Any, row: int = 0) -> dict[Method, float]:
        count = source.method_count
        return {METHODS[source.methods[column]]: numbers[row * count + column] for column in range(count)}

    return CrossCheck(
        paint_areas=by_method(source.paint_areas),
        standard_errors=by_method(source.standard_errors),
        disagreements=[
            Disagreement(
                object=source.objects[row],
                paint_areas=by_method(source.object_areas, row),
                difference=source.differences[row],
            )
            for row in range(source.object_count)
        ],
        notes=[note.decode() for note in source.notes[: source.note_count]],
    )


def _purchase(source: _c.Purchase | _c.Order) -> dict[str, Any]:
    figures = {field.name: _known(getattr(source, field.name)) for field in fields(Purchase)}
    return figures | {"cans": None if isnan(source.cans) else int(source.cans)}


def _known(figure: float) -> float | None:
    return None if isnan(figure) else figure


def order(source: _c.Order) -> Order:
    purchases = (each.contents for each in source.products[: source.product_count])
    products = {purchase.product: Purchase(**_purchase(purchase)) for purchase in purchases}
    return Order(**_purchase(source), hours=_known(source.hours), products=products)


def settings(source: _c.Settings) -> Settings:
    def optional(number: Any) -> float | None:
        return float(number[0]) if number else None

    def tank(given: _c.Tank) -> Tank:
        points = tuple(map(tuple, _array(given.points, given.point_count, 3).tolist()))
        return Tank(given.name.decode(), points, given.zone or None)

    ends, adf, crofton = source.ends and source.ends.contents, source.adf.contents, source.crofton.contents
    plain = {field.name: getattr(source, field.name) for field in fields(Settings)}
    converted = {
        "method": METHODS[source.method],
        "resolution": tuple(source.resolution) if any(source.resolution) else None,
        "up": tuple(source.up),
        "faceted": bool(source.faceted),
        "rounding": optional(source.rounding),
        "blocks": None if source.blocks is None else source.blocks.decode(),
        "ends": {"axis": tuple(ends.axis), "low": optional(ends.low), "high": optional(ends.high)} if ends else None,
        "tanks": [tank(each.contents) for each in source.tanks[: source.tank_count]],
        "adf": {"threshold": adf.threshold or None, "max_depth": adf.max_depth},
        "crofton": {
            "lines": crofton.lines or None,
            "target_error": crofton.target_error,
            "seed": crofton.seed,
            "model": list(LineModel)[crofton.model],
            "sequence": list(LineSequence)[crofton.sequence],
        },
    }
    lengths = {name: plain[name] or None for name in ("cell_size", "opening", "clearance", "hold_back")}
    values: dict[str, Any] = {**plain, **converted, **lengths}
    return Settings(**values)
