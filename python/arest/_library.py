"""Finds and loads the shared library. Its functions raise where they would return a failing status."""

import os
import sys
from ctypes import CDLL
from pathlib import Path
from typing import Any

from . import _c
from ._errors import BY_STATUS, Error

FILE_NAME = {"win32": "arest.dll", "darwin": "libarest.dylib"}.get(sys.platform, "libarest.so")


def _check(status: Any, _function: object, _arguments: object) -> Any:
    if status:
        raise BY_STATUS.get(status, Error)(library.arest_last_error().decode(errors="replace"))


def _load() -> CDLL:
    path = Path(os.environ.get("AREST_LIBRARY") or Path(__file__).with_name(FILE_NAME)).absolute()
    if path.is_dir():
        path /= FILE_NAME
    try:
        loaded = CDLL(str(path))
        for name, (result, *arguments) in _c.FUNCTIONS.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = result, arguments
            if result is _c.Status:
                function.errcheck = _check
    except (OSError, AttributeError) as error:
        cure = "install the package with pip, or set AREST_LIBRARY to a library of the same release"
        raise ImportError(f"cannot use {path} ({error}); {cure}") from error
    return loaded


def version() -> str:
    number = library.arest_version()
    return f"{number // 10000}.{number // 100 % 100}.{number % 100}"


library = _load()
