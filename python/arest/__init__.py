"""The paint area of CAD models: the surface left when burial, contact and overlap are taken away.

grid = arest.Grid()
grid.add_positive(vertices, faces)
grid.compute()
grid.area()
"""

from typing import Final

from . import _c, _library
from ._compare import compare_reports
from ._enums import (
    Air,
    Along,
    AreaKind,
    Crease,
    Export,
    Facing,
    LineModel,
    LineSequence,
    Method,
    Place,
    Reach,
    ReportFormat,
    Role,
    Skin,
    Solid,
    WarningKind,
)
from ._errors import (
    CancelledError,
    ClosedError,
    Error,
    FileError,
    FormatError,
    InternalError,
    InvalidArgumentError,
    InvalidGeometryError,
    LimitError,
    NotComputedError,
    NotFoundError,
    OutOfMemoryError,
    UnsupportedError,
)
from ._field import Field
from ._grid import Grid
from ._grid.coatings import Coat
from ._primitives import Box, CircularTorus, Cone, Cylinder, Dish, Primitive, Pyramid, RectangularTorus, Sphere
from ._results import (
    Block,
    Contour,
    CrossCheck,
    Disagreement,
    FieldMeasures,
    Findings,
    Joints,
    Leak,
    Lengths,
    Lines,
    Nearest,
    NearlyClosed,
    ObjectInfo,
    Order,
    Purchase,
    Settings,
    Space,
    Surface,
    Tank,
    TankSpaces,
    Volumes,
    Voxels,
    WarningInfo,
)
from ._specification import Layer, Product, Rule, Specification, System

__version__: Final = _library.version()

OUTSIDE: Final[int] = _c.SPACE_OUTSIDE
"""The id of the space around the model."""

ENCLOSED: Final[int] = _c.SPACE_ENCLOSED
"""In place of a space's id in a query: all spaces but the outside."""

UNCOATED: Final[int] = _c.UNCOATED
"""In place of a coating's id in a query: only what has no coating."""

NO_TRIANGLE: Final[int] = _c.NO_TRIANGLE
"""In place of a triangle's index, where the nearest point is on a patch or a curved primitive."""

__all__ = [
    "ENCLOSED",
    "NO_TRIANGLE",
    "OUTSIDE",
    "UNCOATED",
    "Air",
    "Along",
    "AreaKind",
    "Block",
    "Box",
    "CancelledError",
    "CircularTorus",
    "ClosedError",
    "Coat",
    "Cone",
    "Contour",
    "Crease",
    "CrossCheck",
    "Cylinder",
    "Disagreement",
    "Dish",
    "Error",
    "Export",
    "Facing",
    "Field",
    "FieldMeasures",
    "FileError",
    "Findings",
    "FormatError",
    "Grid",
    "InternalError",
    "InvalidArgumentError",
    "InvalidGeometryError",
    "Joints",
    "Layer",
    "Leak",
    "Lengths",
    "LimitError",
    "LineModel",
    "LineSequence",
    "Lines",
    "Method",
    "Nearest",
    "NearlyClosed",
    "NotComputedError",
    "NotFoundError",
    "ObjectInfo",
    "Order",
    "OutOfMemoryError",
    "Place",
    "Primitive",
    "Product",
    "Purchase",
    "Pyramid",
    "Reach",
    "RectangularTorus",
    "ReportFormat",
    "Role",
    "Rule",
    "Settings",
    "Skin",
    "Solid",
    "Space",
    "Specification",
    "Sphere",
    "Surface",
    "System",
    "Tank",
    "TankSpaces",
    "UnsupportedError",
    "Volumes",
    "Voxels",
    "WarningInfo",
    "WarningKind",
    "compare_reports",
]

# Tracebacks and pickles name a class by its module, and the private ones may move.
for _name in __all__:
    if isinstance(_public := globals()[_name], type):
        _public.__module__ = __name__
