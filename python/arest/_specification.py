"""Products, paint systems and rules, and their forms in C. To change one, pass back `dataclasses.replace` of it."""

from collections.abc import Sequence
from ctypes import POINTER, c_double, pointer
from dataclasses import KW_ONLY, dataclass
from itertools import takewhile
from math import inf

from . import _arguments as to_c
from . import _c
from ._enums import Air, Along, Facing, Reach
from ._errors import InvalidArgumentError


@dataclass(frozen=True)
class Product:
    """A paint as it is bought. What follows from a figure that is None is not known."""

    name: str
    solids: float
    """The share of the wet paint that stays, from 0.01 to 1."""
    _: KW_ONLY
    can: float | None = None
    """The litres in one can."""
    price: float | None = None
    """Of a litre."""
    density: float | None = None
    """The kilograms in a wet litre."""
    voc: float | None = None
    """The grams of volatile compounds in a wet litre."""


@dataclass(frozen=True)
class Layer:
    """One coat of a system: a full coat, or with a `width`, a stripe coat."""

    product: int | None
    """The id of its product. Without one it counts in the litres, but nothing is ordered for it."""
    dry_film: float
    """The thickness when dry, in micrometres."""
    _: KW_ONLY
    loss: float = 0.0
    """The share of the paint that never reaches the surface, from 0 to 0.99."""
    rate: float | None = None
    """What is painted in an hour: square metres, or metres of a stripe."""
    width: float | None = None
    """Of a stripe, in metres whatever the model's unit."""
    along: Along | str = Along.BOTH
    volume_solids: float | None = None
    """Only for a layer without a product."""


@dataclass(frozen=True)
class System:
    """A coating whose coats may name products. It has a coating's id, and serves wherever one does."""

    name: str
    layers: Sequence[Layer]
    """Without any, it leaves a surface bare."""
    _: KW_ONLY
    dead_volume: float = 0.0
    """The dry litres that fill the roughness of a square metre, in the first coat."""
    preparation_rate: float | None = None
    """The square metres that are prepared in an hour."""
    grinding_rate: float | None = None
    """The metres of edges and joints that are ground in an hour."""


@dataclass(frozen=True)
class Rule:
    """Says where a system goes: on the paint that passes all of its filters.

    Within a stage the later rule wins, and stages add up.
    """

    system: int
    _: KW_ONLY
    name: str = ""
    stage: str = ""
    """The rules of the stage "" win over the coatings that were given directly."""
    objects: Sequence[int] | None = None
    """Only None is no filter, here and in `zones`: an empty list lets nothing through."""
    zones: Sequence[int] | None = None
    heights: tuple[float, float] | None = None
    """The least and the greatest along the up direction. Either may be infinite."""
    air: Air | str = Air.ANY
    points: Sequence[Sequence[float]] = ()
    """For the air "around"."""
    volume: float | None = None
    """For the air "enclosed": only spaces of less than this."""
    tanks: str | Sequence[str] = ()
    """Patterns for their names."""
    facings: str | Sequence[Facing | str] = ()
    reach: Reach | str = Reach.ANY
    bore: bool | None = None
    """True for only the walls of bores, and False for all but those."""
    hold_back: bool | None = None
    """True for only the hold-back, and False for all but that."""
    gross: bool = False
    """Whether it coats the gross surface of whole parts, as a shop primer does. Then `objects` is its only filter."""
    share: float = 1.0
    """The part of the area that is coated, as for touch-up."""


@dataclass(frozen=True, kw_only=True)
class Specification:
    """A grid's products, systems and rules, each by its id or its number."""

    products: dict[int, Product]
    systems: dict[int, System]
    """With the coatings. A system's stripe coats come after its full ones."""
    rules: dict[int, Rule]
    stages: list[str]
    """The first is always ""."""


def describe_product(product: Product) -> _c.Product:
    to_c.require(product, Product)
    return _c.Product(
        name=to_c.text(product.name, "the name"),
        solids=to_c.real(product.solids, "the share of solids"),
        can=to_c.figure(product.can, "the can"),
        price=to_c.figure(product.price, "the price"),
        density=to_c.figure(product.density, "the density"),
        voc=to_c.figure(product.voc, "the VOC"),
    )


def _describe_layer(layer: Layer) -> _c.Layer:
    to_c.require(layer, Layer)
    return _c.Layer(
        product=to_c.optional_identifier(layer.product, "product"),
        dry_film=to_c.real(layer.dry_film, "the dry film"),
        volume_solids=to_c.optional_real(layer.volume_solids, "the share of solids"),
        loss=to_c.real(layer.loss, "the loss"),
        rate=to_c.optional_real(layer.rate, "the rate"),
        width=to_c.optional_real(layer.width, "the width"),
        along=to_c.constant(Along, layer.along),
    )


def describe_system(system: System) -> _c.System:
    to_c.require(system, System)
    layers = [pointer(_describe_layer(layer)) for layer in system.layers]
    return _c.System(
        name=to_c.text(system.name, "the name"),
        layers=(POINTER(_c.Layer) * len(layers))(*layers),
        layer_count=len(layers),
        dead_volume=to_c.real(system.dead_volume, "the dead volume"),
        preparation_rate=to_c.optional_real(system.preparation_rate, "the preparation rate"),
        grinding_rate=to_c.optional_real(system.grinding_rate, "the grinding rate"),
    )


def describe_rule(rule: Rule) -> _c.Rule:
    to_c.require(rule, Rule)
    points = to_c.points(rule.points, "the points")
    facings = [rule.facings] if isinstance(rule.facings, str) else rule.facings
    if (share := to_c.real(rule.share, "the share")) == 0:
        raise InvalidArgumentError("the share is 0; give more than that, and at most 1")
    described = _c.Rule(
        name=to_c.text(rule.name, "the name"),
        system=to_c.identifier(rule.system, "system"),
        stage=to_c.text(rule.stage, "the stage"),
        air=to_c.constant(Air, rule.air),
        points=to_c.address(points),
        point_count=points.size // 3,
        volume=to_c.optional_real(rule.volume, "the volume"),
        tanks=to_c.texts(rule.tanks, "a tank's name"),
        facings=sum({1 << to_c.constant(Facing, facing) for facing in facings}),
        reach=to_c.constant(Reach, rule.reach),
        bore=to_c.yes_or_no(rule.bore),
        hold_back=to_c.yes_or_no(rule.hold_back),
        gross=bool(rule.gross),
        share=share,
    )
    if rule.objects is not None:
        described.objects = objects = to_c.identifiers(rule.objects, "object")
        described.object_count = len(objects)
    if rule.zones is not None:
        described.zones = zones = to_c.identifiers(rule.zones, "zone")
        described.zone_count = len(zones)
    if rule.heights is not None:
        low, high = rule.heights
        described.heights = (c_double * 2)(to_c.real(low, "a height"), to_c.real(high, "a height"))
    return described


def copy_specification(source: _c.Specification) -> Specification:
    return Specification(
        products={source.product_ids[k]: _product(source.products[k].contents) for k in range(source.product_count)},
        systems={source.system_ids[k]: _system(source.systems[k].contents) for k in range(source.system_count)},
        rules={k + 1: _rule(source.rules[k].contents) for k in range(source.rule_count)},
        stages=[name.decode() for name in source.stages[: source.stage_count]],
    )


def _product(source: _c.Product) -> Product:
    figures = {name: getattr(source, name) for name in ("can", "price", "density", "voc")}
    return Product(source.name.decode(), source.solids, **{name: max(x, 0.0) for name, x in figures.items() if x})


def _layer(source: _c.Layer) -> Layer:
    return Layer(
        source.product or None,
        source.dry_film,
        loss=source.loss,
        rate=source.rate or None,
        width=source.width or None,
        along=list(Along)[source.along],
        volume_solids=None if source.product else source.volume_solids,
    )


def _system(source: _c.System) -> System:
    return System(
        source.name.decode(),
        [_layer(layer.contents) for layer in source.layers[: source.layer_count]],
        dead_volume=source.dead_volume,
        preparation_rate=source.preparation_rate or None,
        grinding_rate=source.grinding_rate or None,
    )


def _rule(source: _c.Rule) -> Rule:
    tanks = takewhile(lambda name: name is not None, source.tanks)
    return Rule(
        source.system,
        name=source.name.decode(),
        stage=source.stage.decode(),
        objects=source.objects[: source.object_count] if source.objects else None,
        zones=source.zones[: source.zone_count] if source.zones else None,
        heights=(source.heights[0], source.heights[1]) if source.heights else None,
        air=list(Air)[source.air],
        points=tuple(tuple(source.points[3 * k : 3 * k + 3]) for k in range(source.point_count)),
        volume=source.volume if 0 < source.volume < inf else None,
        tanks=tuple(name.decode() for name in tanks),
        facings=tuple(facing for bit, facing in enumerate(Facing) if source.facings >> bit & 1),
        reach=list(Reach)[source.reach],
        bore=source.bore > 0 if source.bore else None,
        hold_back=source.hold_back > 0 if source.hold_back else None,
        gross=bool(source.gross),
        share=source.share,
    )
