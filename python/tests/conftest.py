import os
from collections.abc import Iterator
from pathlib import Path

import pytest

from support import TARGET

os.environ["AREST_LIBRARY"] = str(Path(os.environ.get("AREST_LIBRARY") or TARGET / "debug").absolute())
if not Path(os.environ["AREST_LIBRARY"]).exists():
    raise FileNotFoundError(f"there is no {os.environ['AREST_LIBRARY']}; run cargo build first")

import arest


@pytest.fixture
def grid() -> Iterator[arest.Grid]:
    with arest.Grid() as grid:
        yield grid
