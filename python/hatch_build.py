"""Builds the shared library and the command with cargo, with every reader, and puts them in the wheel.

AREST_CARGO_PROFILE names the cargo profile; the default is release. Cargo's own variables hold as ever.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library, command = build(Path(self.root))
        build_data["shared_scripts"][str(command)] = command.name
        if version == "editable":
            shutil.copy(library, Path(self.root, "python", "arest"))
        else:
            build_data["force_include"][str(library)] = f"arest/{library.name}"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag()}"


def build(root: Path) -> tuple[Path, Path]:
    """The library and the command."""
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if cargo is None:
        raise RuntimeError("building arest from source needs cargo on the PATH; install Rust from https://rustup.rs")
    profile = os.environ.get("AREST_CARGO_PROFILE") or "release"
    command = [cargo, "build", "--lib", "--bins", "--locked", "--profile", profile]
    command += ["--message-format", "json-render-diagnostics"]
    output = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    messages = (json.loads(line) for line in output.splitlines() if line.startswith("{"))
    files = [Path(name) for message in messages for name in message.get("filenames", ())]
    library = next(file for file in files if file.name in ("libarest.so", "libarest.dylib", "arest.dll"))
    return library, next(file for file in files if file.name in ("arest", "arest.exe"))


def platform_tag() -> str:
    if sys.platform == "darwin":
        # Python may be a universal binary, which the library is not.
        return f"macosx_11_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
