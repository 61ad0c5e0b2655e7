"""Shapes and tools that the tests share."""

import importlib
import os
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
from numpy.typing import ArrayLike

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
COMMAND = os.environ.get("AREST_COMMAND", TARGET / "debug/arest")

# Two triangles for each side: low z, high z, low y, high y, low x, high x.
_SIDES = np.array([(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)])
FACES = _SIDES[:, [0, 1, 2, 0, 2, 3]].reshape(12, 3)
CUBE = (np.arange(8)[:, None] >> np.arange(3) & 1).astype(float)


def box(low: ArrayLike, high: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    return low + CUBE * np.subtract(high, low), FACES


def shift(x: float, y: float, z: float) -> np.ndarray:
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def sphere(count: int) -> np.ndarray:
    """Points that lie evenly on the unit sphere."""
    z, turn = 1 - (2 * np.arange(count) + 1) / count, np.arange(count) * np.pi * (3 - np.sqrt(5))
    return np.stack([np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z], axis=1)


def area_of(vertices: np.ndarray, faces: np.ndarray) -> float:
    a, b, c = vertices[faces.T]
    return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2)


def optional(package: str) -> ModuleType:
    """A package whose absence skips the test, except in CI."""
    return importlib.import_module(package) if os.environ.get("CI") == "true" else pytest.importorskip(package)


def run(*command: str | Path, cwd: Path, status: int = 0, **variables: str) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, cwd=cwd, env=os.environ | variables, capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stdout + done.stderr
    return done


def run_python(*arguments: str | Path, cwd: Path, status: int = 0) -> subprocess.CompletedProcess[str]:
    """With the package of this checkout."""
    return run(sys.executable, *arguments, cwd=cwd, status=status, PYTHONPATH=str(ROOT / "python"))
