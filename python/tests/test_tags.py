"""Assemblies, attributes, patterns and volumes."""

import csv
import io
import json
import math

import numpy as np
import pytest

import arest
from support import box, shift


def test_tags_are_kept_chosen_by_and_reported(grid: arest.Grid) -> None:
    tags = {"type": "=Plate", "grade": "<AH36>"}
    plate = grid.add_positive(*box((0, 0, 0), (2, 3, 1)), assembly=["Block 12", "Däck"], attributes=tags)
    pipe = grid.add_primitive(arest.Cylinder(1, 2), assembly="Pipes", transform=shift(9, 0, 0))
    assert (grid.object_info(plate).assembly, grid.object_info(plate).attributes) == (("Block 12", "Däck"), tags)
    grid.compute()
    grid.set_attributes(pipe, {"grade": "316L"})
    assert [grid.objects_named(pattern) for pattern in ("DÄCK", "grade=*", "pipes")] == [[plate], [plate, pipe], [pipe]]
    grid.set_assembly(pipe, ())
    assert grid.objects_named("pipes") == []
    with pytest.raises(TypeError):
        grid.set_attributes(pipe, {"mass": 12})
    with pytest.raises(arest.LimitError):
        grid.set_assembly(pipe, ["level"] * 257)

    first = json.loads(grid.report())["objects"][0]
    assert (first["assembly"], first["attributes"], "volume" in first) == (["Block 12", "Däck"], tags, False)
    row = next(row for row in csv.DictReader(io.StringIO(grid.report("csv")[1:])) if row["section"] == "object")
    assert (row["assembly"], row["type"]) == ("Block 12 > Däck", "'=Plate")
    assert "Block 12 &gt; Däck" in grid.report("html")


def test_volumes_are_in_the_models_unit_and_reported_in_metres(grid: arest.Grid) -> None:
    grid.set_unit(0.1)
    ids = grid.add_positive(*box((0, 0, 0), (2, 3, 1))), grid.add_primitive(arest.Cylinder(1, 2))
    found = grid.volumes(ids)
    np.testing.assert_allclose(found.volumes, [6, 2 * math.pi])
    np.testing.assert_allclose(found.centroids, [(1, 1.5, 0.5), (0, 0, 1)], atol=1e-12)
    assert grid.volumes([]).centroids.shape == (0, 3)
    grid.compute()
    first = json.loads(grid.report(volumes=True))["objects"][0]
    assert [first["volume"], *first["centroid"]] == pytest.approx([0.006, 0.1, 0.15, 0.05])
    rows = csv.DictReader(io.StringIO(grid.report("csv", volumes=True)[1:]))
    assert next((row["volume_m3"], row["y_m"]) for row in rows if row["section"] == "object") == ("0.006", "0.15")
