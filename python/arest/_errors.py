"""An exception for each status of the C interface."""

from . import _c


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
    _c.ERROR_INVALID_ARGUMENT: InvalidArgumentError,
    _c.ERROR_INVALID_GEOMETRY: InvalidGeometryError,
    _c.ERROR_NOT_FOUND: NotFoundError,
    _c.ERROR_NOT_COMPUTED: NotComputedError,
    _c.ERROR_UNSUPPORTED: UnsupportedError,
    _c.ERROR_OUT_OF_MEMORY: OutOfMemoryError,
    _c.ERROR_LIMIT: LimitError,
    _c.ERROR_CANCELLED: CancelledError,
    _c.ERROR_IO: FileError,
    _c.ERROR_FORMAT: FormatError,
    _c.ERROR_INTERNAL: InternalError,
}
