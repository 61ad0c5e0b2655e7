"""Solids given by their dimensions. Angles are in radians."""

from dataclasses import dataclass
from math import tau


@dataclass(frozen=True)
class Box:
    """Its lengths along the axes. It is centred on the origin."""

    x: float
    y: float
    z: float


@dataclass(frozen=True)
class Sphere:
    """It is centred on the origin."""

    radius: float


@dataclass(frozen=True)
class Cylinder:
    """It stands on z = 0, around the z axis."""

    radius: float
    height: float


@dataclass(frozen=True)
class Cone:
    """A cone frustum that stands on z = 0, around the z axis."""

    bottom_radius: float
    top_radius: float
    height: float


@dataclass(frozen=True)
class CircularTorus:
    """An elbow around the z axis, from +x toward +y."""

    bend_radius: float
    tube_radius: float
    angle: float = tau


@dataclass(frozen=True)
class RectangularTorus:
    """An elbow around the z axis, from +x toward +y, centred on z = 0."""

    inner_radius: float
    outer_radius: float
    height: float
    angle: float = tau


@dataclass(frozen=True)
class Dish:
    """A cap of a sphere, with its flat base on z = 0. The radius is that of the base."""

    radius: float
    height: float


@dataclass(frozen=True)
class Pyramid:
    """A pyramid frustum that stands on z = 0, around the z axis."""

    bottom_x: float
    bottom_y: float
    top_x: float
    top_y: float
    height: float


# In the order of their numbers in C, as their fields are in the order of the dimensions.
Primitive = Box | Sphere | Cylinder | Cone | CircularTorus | RectangularTorus | Dish | Pyramid
