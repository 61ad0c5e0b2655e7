"""STEP files, through OpenCascade.

It prints, cannot be cancelled and may crash on a damaged file, so it runs in a process of its own.
"""

import importlib.util
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from .._errors import CancelledError, FormatError
from .._handle import PROGRESS_INTERVAL, Handle

# The bytes within which a file's header is looked for.
HEAD = 1 << 16


def is_step(content: bytes) -> bool:
    """IFC has the same syntax, and the library reads it."""
    head = content[:HEAD]
    starts = re.match(rb"(\xEF\xBB\xBF)?\s*ISO-10303-21", head)
    return bool(starts) and not re.search(rb"FILE_SCHEMA[^']*'IFC", head, re.IGNORECASE)


def read(path: bytes) -> bytes | None:
    """The content of a STEP file. Any other, and any that cannot be read, is left to the library."""
    try:
        if not os.path.isfile(path):
            return None
        with open(path, "rb") as file:
            head = file.read(HEAD)
            return head + file.read() if is_step(head) else None
    except OSError:
        return None


def to_glb(content: bytes, name: str, handle: Handle) -> bytes:
    """Its triangles, in metres and on the file's own axes."""
    handle.require_open()
    if importlib.util.find_spec("cascadio") is None:
        raise FormatError(f"{name}: this is a STEP file; to read it, pip install 'arest[step]'")
    with tempfile.TemporaryDirectory() as folder:
        source, target, log = (Path(folder, file) for file in ("model.step", "model.glb", "log"))
        source.write_bytes(content)
        with log.open("wb") as errors:
            command = [sys.executable, "-P", "-m", "arest.step", "--keep-axes", str(source), str(target)]
            variables = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONIOENCODING": "utf-8"}
            child = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=errors, env=variables
            )
            status = _wait(child, handle)
        if status == 0:
            return target.read_bytes()
        last = log.read_text("utf-8", "replace").strip().rpartition("\n")[2]
        why = last.removeprefix(f"{source}: ") if status == 1 else f"OpenCascade crashed on it, with status {status}"
        raise FormatError(f"{name}: {why}")


def _wait(child: "subprocess.Popen[bytes]", handle: Handle) -> int:
    cancels = handle.cancels
    try:
        while handle.cancels == cancels and not handle.closed:
            try:
                return child.wait(PROGRESS_INTERVAL)
            except subprocess.TimeoutExpired:
                if handle.on_progress is not None:
                    handle.on_progress(0.0)
        raise CancelledError("cancelled; the model is unchanged")
    finally:
        child.kill()
        child.wait()
