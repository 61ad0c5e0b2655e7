"""What queries return. Each holds its own copy, and stays valid whatever becomes of the grid."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._enums import Method, Role, Skin, WarningKind


@dataclass(frozen=True, kw_only=True, eq=False)
class ObjectInfo:
    """An object or a zone as it stands."""

    id: int
    name: str
    role: Role
    skin: Skin
    coating: int | None
    """The id of the coating that it was given."""
    triangle_count: int
    """0 for a curved primitive or a band."""
    transform: NDArray[np.float64]
    """4 by 4."""
    assembly: tuple[str, ...] = ()
    """The names of the assemblies that it stands in, outermost first."""
    attributes: dict[str, str] = field(default_factory=dict)
    face_count: int = 0
    """Of the faces that its mesh was given, a primitive's own, or the sides of a two-sided sheet."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Volumes:
    """For each of some objects, what it holds before anything is hidden."""

    objects: NDArray[np.uint64]
    volumes: NDArray[np.float64]
    """A sheet has none."""
    centroids: NDArray[np.float64]
    """n by 3: the centre of each volume, or where there is none, of the surface."""


@dataclass(frozen=True, kw_only=True)
class Findings:
    """Counts of what was found in an object's triangles and put right."""

    shells: int
    """Connected pieces of surface."""
    cavities: int
    """Shells that are the wall of a void in another."""
    sheets: int
    """Shells without an inside: flat and open, given with both front and back, or declared so."""
    welded_vertices: int
    """Vertices that repeat another's position."""
    crack_vertices: int
    """Vertices moved onto a neighbour to close a crack."""
    t_junctions: int
    """Vertices that lie on another triangle's edge."""
    flat_triangles: int
    """Triangles without area."""
    repeated_triangles: int
    """Triangles left out because they repeat others."""
    flipped_triangles: int
    """Triangles turned to agree with their neighbours."""
    inside_out_shells: int
    """Shells that faced inward and were turned."""
    patched_holes: int
    """Holes closed with a patch, which hides but is not painted."""
    ragged_holes: int
    """Holes too ragged to patch, around which winding numbers tell inside from outside."""
    inner_walls: int = 0
    """Single walls inside a solid, which are hidden."""


@dataclass(frozen=True, kw_only=True)
class WarningInfo:
    """What did not stop a call, but may matter to the results."""

    kind: WarningKind
    object: int | None
    """The id of the object concerned."""
    message: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Space:
    """A connected body of air."""

    id: int
    """It holds until the model next changes."""
    paint_area: float
    """The paint area that it touches."""
    box: NDArray[np.float64]
    """2 by 3: the lowest and the highest corner of the box around the surfaces that it touches."""
    point: NDArray[np.float64]
    """A point in it."""
    volume: float | None = None
    """Of its air. The outside has none."""


@dataclass(frozen=True)
class Tank:
    """A name for the spaces around some points, or for the enclosed ones that lie mostly in a zone."""

    name: str
    points: Sequence[Sequence[float]] = ()
    zone: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class TankSpaces:
    """What a tank was found to be. The figures are those of `Space`, for all of its spaces together."""

    name: str
    spaces: list[int]
    paint_area: float
    box: NDArray[np.float64]
    point: NDArray[np.float64]
    volume: float


@dataclass(frozen=True, kw_only=True, eq=False)
class NearlyClosed:
    """A space that would hold 1 m³ or more, but for gaps narrower than 2 mm."""

    volume: float
    """What it would hold."""
    point: NDArray[np.float64]
    """A point in a gap through which it is open."""
    inside: NDArray[np.float64]
    """A point in the space itself."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Leak:
    """The tightest place on the widest way between two points."""

    width: float
    """The diameter of the largest ball that passes there. It is infinite if both points are in the open."""
    point: NDArray[np.float64] | None
    """The centre of that ball, unless the width is infinite."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Surface:
    """Triangles in the model's coordinates, counter-clockwise seen from outside."""

    vertices: NDArray[np.float64]
    faces: NDArray[np.uint32]
    objects: NDArray[np.uint64] | None
    """For each triangle, the id of its object. Contours and remeshed surfaces have none."""
    source_triangles: NDArray[np.uint32] | None = None
    """Only if it is traced, like the next three: the index of each triangle in its object's mesh, or `NO_TRIANGLE`."""
    face_numbers: NDArray[np.uint32] | None = None
    """The face of its object that each triangle belongs to."""
    coatings: NDArray[np.uint64] | None = None
    """The id of each painted triangle's coating, or 0."""
    spaces: NDArray[np.uint64] | None = None
    """The id of each painted triangle's space, or 0."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Contour(Surface):
    """A field's surface as a closed, welded mesh."""

    area: float
    """It is less than the field's where parts are thinner than a cell."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FieldMeasures:
    """The measures of a field. They do not come from its contour, and include parts thinner than a cell."""

    area: float
    """Of its surface, that of cavities too."""
    volume: float
    lost_area: float
    """About how much surface is missing, because an offset or a blend left layers or slits thinner than a cell."""
    cell_size: float
    """Of its smallest cells."""
    bounds: NDArray[np.float64]
    """2 by 3: the lowest and the highest corner of the box around it. An empty field has zeros."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Voxels:
    """A field's distances at the nodes of a regular grid."""

    origin: NDArray[np.float64]
    spacing: float
    distances: NDArray[np.float32]
    """Negative inside. `distances[i, j, k]` is at `origin + spacing * (i, j, k)`."""


@dataclass(frozen=True, kw_only=True)
class Lengths:
    """The length of each kind of crease. A mitre counts both as an edge and as a butt."""

    edge: float
    fillet: float
    butt: float


@dataclass(frozen=True, kw_only=True)
class Block:
    """A set of objects that is painted before it is joined to the others."""

    name: str
    """That of the objects without the key is empty."""
    objects: list[int]
    paint_area: float
    faying_area: float
    """What would be paint if it stood alone, and is hidden by other blocks."""
    hold_back_area: float
    """The part of its paint area that is held back."""
    site_lengths: Lengths
    """Its half of the joints with other blocks."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Lines:
    """Straight pieces of edges and joints."""

    ends: NDArray[np.float64]
    """n by 2 by 3."""
    kinds: NDArray[np.str_]
    """The name of each one's `Crease`, so that `lines.ends[lines.kinds == "fillet"]` are the fillets."""
    objects: NDArray[np.uint64]
    """n by 2: the ids of the objects on its two sides, the earlier first. They may be the same."""
    face_numbers: NDArray[np.uint32] | None = None
    """n by 2: the faces of those objects that it runs along."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Joints:
    """The joints between pairs of objects, in the order of their ids."""

    objects: NDArray[np.uint64]
    """n by 2, the earlier first. They are the same for joints between the bodies of one object."""
    fillets: NDArray[np.float64]
    """The length of each pair's fillets."""
    butts: NDArray[np.float64]
    """The length of each pair's butts, with its mitres."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Nearest:
    """For each of some points, the nearest place on a solid."""

    distances: NDArray[np.float64]
    """Negative inside, and infinite if the solid is made of no object."""
    points: NDArray[np.float64]
    objects: NDArray[np.uint64]
    """The id of the object there, or 0."""
    triangles: NDArray[np.uint32]
    """The index of its triangle, or `NO_TRIANGLE` on a patch or a curved primitive."""


@dataclass(frozen=True, kw_only=True)
class Disagreement:
    """One object's paint area under every method."""

    object: int
    paint_areas: dict[Method, float]
    difference: float
    """The largest difference from the exact method, less three standard errors and what the notes explain."""


@dataclass(frozen=True, kw_only=True)
class CrossCheck:
    """The model's paint area under every method."""

    paint_areas: dict[Method, float]
    standard_errors: dict[Method, float]
    """0 for a method that reports none."""
    disagreements: list[Disagreement]
    """The objects on which the methods differ most, up to ten, the greatest difference first."""
    notes: list[str] = field(default_factory=list)
    """What keeps the field method from agreeing or from running."""


@dataclass(frozen=True, kw_only=True)
class Purchase:
    """What is needed of one product. A figure is None if the product lacks one that it follows from."""

    litres: float
    """Those that are used."""
    litres_bought: float
    """Those in whole cans, or those used if the can is not known."""
    cans: int | None
    cost: float | None
    """Of the litres bought."""
    dry_mass: float | None
    """The kilograms of the dry film."""
    voc_mass: float | None
    """The kilograms of volatile compounds."""


@dataclass(frozen=True, kw_only=True)
class Order(Purchase):
    """What some paint takes in all. Its litres are those of all coats, with or without a product."""

    hours: float | None
    """Of preparing, grinding and painting, as far as they have rates."""
    products: dict[int, Purchase]
    """By the id of each product that is used."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A grid's settings, or their defaults. Each is as `Grid.set_` + its name takes it, and None if it is not set."""

    method: Method
    resolution: tuple[int, ...] | None
    cell_size: float | None
    tolerance: float
    unit: float
    up: tuple[float, ...]
    facing_angle: float
    curve_angle: float
    crease_angle: float
    facet_accuracy: float
    faceted: bool
    rounding: float | None
    opening: float | None
    clearance: float | None
    hold_back: float | None
    blocks: str | None
    ends: dict[str, Any] | None
    """The keywords of `set_ends`, as the next two are those of their functions."""
    adf: dict[str, Any]
    crofton: dict[str, Any]
    tanks: list[Tank]
    threads: int
    memory_limit: int
