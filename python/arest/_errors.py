"""An exception for each status of the C interface."""


class Error(Exception):
    """A call failed and changed nothing. The message names the cause and the cure."""


class InvalidArgumentError(Error, ValueError):
    """A name is unknown, or a value is out of range."""


class InvalidGeometryError(Error, ValueError):
    """Coordinates, indices, dimensions or a transform describe no usable shape."""


class NotFoundError(Error, LookupError):
    """No object, zone, mesh, space or coating has this id."""


class NotComputedError(Error):
    """A result was asked for before a compute, or after a change."""


class UnsupportedError(Error):
    """The method that ran cannot answer the query. The message says which one can."""


class OutOfMemoryError(Error, MemoryError):
    """The work does not fit the memory limit, or the system has no memory for it."""


class LimitError(Error):
    """The input is past one of the documented limits."""


class CancelledError(Error):
    """`cancel` or `close` stopped the call."""


class FileError(Error, OSError):
    """A file could not be opened, read or written."""


class FormatError(Error, ValueError):
    """A file is damaged, ambiguous or of a format that is not supported."""


class InternalError(Error):
    """A bug in the library stopped the call. The grid keeps its objects and settings."""


class ClosedError(Error, ValueError):
    """The grid or the field is closed, or belongs to the process that this one was forked from."""


BY_STATUS: dict[int, type[Error]] = {
    1: InvalidArgumentError,
    2: InvalidGeometryError,
    3: NotFoundError,
    4: NotComputedError,
    5: UnsupportedError,
    6: OutOfMemoryError,
    7: LimitError,
    8: CancelledError,
    9: FileError,
    10: FormatError,
    11: InternalError,
}
