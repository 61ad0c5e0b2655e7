"""Converts a STEP file to a GLB for the arest command, with its parts' names. It needs the extra arest[step]."""

import argparse
import sys
from pathlib import Path

from ._step.convert import convert


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m arest.step", description=__doc__)
    parser.add_argument("step", type=Path, help="the file to read")
    parser.add_argument("glb", type=Path, help="the file to write, whose name ends in .glb")
    parser.add_argument("--keep-axes", action="store_true", help="do not turn the file's Z to glTF's Y")
    arguments = parser.parse_args()
    if arguments.glb.suffix.lower() != ".glb" or arguments.glb.resolve() == arguments.step.resolve():
        parser.error("the file to write needs a name of its own that ends in .glb")
    try:
        arguments.glb.write_bytes(convert(arguments.step.read_bytes(), arguments.keep_axes))
    except ImportError as error:
        sys.exit(f"{arguments.step}: OpenCascade cannot be loaded ({error}); pip install 'arest[step]'")
    except (OSError, ValueError) as error:
        sys.exit(f"{arguments.step}: {error}")


if __name__ == "__main__":
    main()
