"""Races the arest command against IfcOpenShell, from an IFC file to an area.

    cargo build --release
    python benches/ifc.py FILE.ifc...

It needs ifcopenshell and numpy. Both sides use every core. The command starts, reads the file and finds the paint area.
IfcOpenShell is already loaded, and only reads the file and sums its triangles, which is in its favour.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np

TARGET = 5


def arest_gross(command: Path, path: Path) -> float:
    report = subprocess.run([command, "area", path, "--json"], capture_output=True, check=True).stdout
    return float(json.loads(report)["gross_area"])


def ifcopenshell_gross(path: Path) -> float:
    model: Any = ifcopenshell.open(path)
    elements = [element for element in model.by_type("IfcElement") if not element.is_a("IfcFeatureElement")]
    shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, os.cpu_count() or 1, include=elements)
    gross, more = 0.0, bool(shapes.initialize())
    while more:
        geometry = shapes.get().geometry
        a, b, c = np.reshape(geometry.verts, (-1, 3))[np.reshape(geometry.faces, (-1, 3)).T]
        gross += float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum()) / 2
        more = bool(shapes.next())
    return gross


def best_of(runs: int, task: Callable[[], float]) -> tuple[float, float]:
    """The shortest time that the task takes, and its result."""

    def run() -> tuple[float, float]:
        start = time.perf_counter()
        result = task()
        return time.perf_counter() - start, result

    return min(run() for _ in range(runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--command", type=Path, default=Path("target/release/arest"))
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()

    print(f"| File | arest | IfcOpenShell {ifcopenshell.version} | Times as fast | Gross areas differ by |")
    print("|---|---|---|---|---|")
    ratios = []
    for path in options.files:
        ours, our_area = best_of(options.runs, partial(arest_gross, options.command, path))
        theirs, their_area = best_of(options.runs, partial(ifcopenshell_gross, path))
        ratios.append(theirs / ours)
        difference = abs(our_area / their_area - 1)
        print(f"| {path.name} | {ours:.3f} s | {theirs:.2f} s | {ratios[-1]:.1f} | {difference:.3%} |", flush=True)
    print(f"\nThe target of {TARGET} times is {'met' if min(ratios) >= TARGET else 'missed'}.")


if __name__ == "__main__":
    main()
