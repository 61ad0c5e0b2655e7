"""The header's families of constants. Each member is its own lower-case name, and its place is its number in C."""

from enum import StrEnum, auto


class Method(StrEnum):
    """How the paint area is found."""

    AUTO = auto()
    """GRID once a resolution or a cell size is set, and otherwise EXACT."""
    GRID = auto()
    """Tests the surface where the lines of a grid cross it."""
    EXACT = auto()
    """Clips each face against what hides it."""
    ADF = auto()
    """Subdivides each face, by an adaptive octree, along the edge of what hides it."""
    CROFTON = auto()
    """Counts the crossings of quasi-random lines."""
    FIELD = auto()
    """Contours distance fields. It misses parts thinner than a cell and contact with a negative object, and warns."""


class LineModel(StrEnum):
    """How the Crofton method makes a line."""

    CHORD = auto()
    """Through two points of a sphere."""
    TANGENT = auto()
    """Tangent to a smaller sphere about the same centre."""


class LineSequence(StrEnum):
    """The numbers from which the Crofton method makes its lines."""

    SOBOL = auto()
    RANDOM = auto()
    """Converges more slowly, and serves for comparison."""


class Role(StrEnum):
    """What an object does."""

    POSITIVE = auto()
    """It is painted, and hides what it covers."""
    NEGATIVE = auto()
    """It is not painted, but hides what it covers."""
    ZONE = auto()
    """It is neither painted nor hides. It marks a volume whose paint area can be asked for."""


class Skin(StrEnum):
    """Whether an object is a solid or a sheet."""

    SOLID = auto()
    """Its triangles bound a solid, and holes in them are patched. A flat open piece is a one-sided sheet."""
    ONE_SIDED = auto()
    """A sheet whose front is painted. It has no inside, so it buries nothing."""
    TWO_SIDED = auto()
    """A sheet that is painted on both sides, which doubles its gross area."""


class AreaKind(StrEnum):
    """A part of the positive objects' surfaces."""

    PAINT = auto()
    """What is not hidden."""
    GROSS = auto()
    """All of them, as given."""
    HIDDEN = auto()
    """Gross less paint."""


class Facing(StrEnum):
    """Where a normal points. Up and down reach to the facing angle, and a face at exactly that is a side."""

    ANY = auto()
    UP = auto()
    SIDE = auto()
    DOWN = auto()


class Reach(StrEnum):
    """Whether a spray gun can get at a painted point."""

    ANY = auto()
    WITHIN = auto()
    """Some straight line of the clearance's length, within 60 degrees of the normal, is free of solids and sheets."""
    BEYOND = auto()
    """No such line is free, so the paint is out of reach."""


class Place(StrEnum):
    """Paint that is told by the air in front of it, and can be given a coating."""

    SPACE = auto()
    """The space around a point, whatever its id is after an edit."""
    OUTSIDE = auto()
    ENCLOSED_BELOW = auto()
    """Every enclosed space of less than a volume, such as the insides of hollow sections."""
    OUT_OF_REACH = auto()
    """What is out of reach at the clearance that is set."""


class Crease(StrEnum):
    """What a line on the paint is."""

    EDGE = auto()
    """A convex crease of one body that turns by more than the crease angle, or a sheet's free border."""
    FILLET = auto()
    """Where two bodies meet, concave by more than the crease angle."""
    BUTT = auto()
    """Where two bodies meet, and turn by no more than the crease angle."""
    MITRE = auto()
    """Where two bodies meet at a convex crease. It counts both as an edge and as a butt."""


class WarningKind(StrEnum):
    """What a warning is about. Later releases may add kinds."""

    REPAIRED = auto()
    """An object's triangles had faults, which were put right. `Grid.findings` counts them."""
    SWALLOWS = auto()
    """An open object was taken for a solid, and hides others whole. It may be meant as a sheet."""
    UNIT = auto()
    """The model's size suggests that it is in another unit."""
    THIN_PARTS = auto()
    """A contoured solid, or the field method, misses what is thinner than a cell: parts, gaps or contact."""
    UNSETTLED = auto()
    """A method stopped at its limit before it reached the accuracy that was asked for."""
    FILE = auto()
    """A file was read on an assumption, or held something that was passed over."""
    SKIPPED = auto()
    """A part that a file describes could not be built, and is in no total. There is one for each such part."""
    NARROW_GAPS = auto()
    """Much paint faces another solid across less than 2 mm, which may be meant as contact."""
    BURIED_SHELL = auto()
    """A shell is wholly buried in another of its own object. It may be a cavity that faces the wrong way."""
    RULES = auto()
    """No rule of a job covers some paint, a rule is left without any, or a rule's point is in the outside air."""
    SCAN = auto()
    """A point cloud is open, noisy or too sparse in places, or was taken for a sheet."""
    COARSE_CURVES = auto()
    """Much paint would be curved contact under a greater curve angle."""
    NEARLY_CLOSED = auto()
    """A space would hold 1 m³ or more, but for gaps narrower than 2 mm. It is given once spaces have been found."""


class Solid(StrEnum):
    """The insides of the positive and of the negative objects, and their combinations. Sheets are in none."""

    POSITIVE = auto()
    NEGATIVE = auto()
    UNION = auto()
    INTERSECTION = auto()
    DIFFERENCE = auto()
    """What is inside a positive object and no negative one."""


class Export(StrEnum):
    """What a mesh file shows."""

    MODEL = auto()
    """The painted surface, the hidden surface and the negative objects, in three colours."""
    PAINT = auto()
    HIDDEN = auto()
    BY_ZONE = auto()
    """The painted surface, with a colour for each zone."""
    BY_COATING = auto()
    """The painted surface, with a colour for each coating."""
    BY_SPACE = auto()
    """The painted surface, with a colour for each space."""
    BY_REACH = auto()
    """The painted surface within reach and out of it, in two colours. It needs a clearance."""
    OUT_OF_REACH = auto()
    """The painted surface that is out of reach. It needs a clearance."""
    LINES = auto()
    """The edges and joints as lines, in an object for each kind. Only .obj can hold them."""


class ReportFormat(StrEnum):
    """The form of a report."""

    AUTO = auto()
    """By the file's extension, or JSON for a text."""
    JSON = auto()
    CSV = auto()
    """One table for a spreadsheet, with a byte-order mark."""
    HTML = auto()
    """One self-contained page, with pictures and sortable tables."""
    XLSX = auto()
    """An Excel workbook, with litres and cost as live formulas. It can only be written to a file."""
