"""Measures the paint area of an IFC file, by class and by room. It needs `pip install ifcopenshell`."""

import argparse
import os
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np

import arest

# Elements that are not matter. IfcOpenShell cuts openings out of the elements that have them.
IMMATERIAL = ["IfcFeatureElement", "IfcVirtualElement"]


def role_of(product: Any, negative: list[str]) -> arest.Role | None:
    if product.is_a("IfcSpace"):
        return arest.Role.ZONE
    if not product.is_a("IfcElement") or any(map(product.is_a, IMMATERIAL)):
        return None
    return arest.Role.NEGATIVE if any(map(product.is_a, negative)) else arest.Role.POSITIVE


def shapes(model: Any, products: list[Any]) -> Iterator[Any]:
    """Triangles in metres, whatever the file's unit. Products with the same shape share its geometry."""
    iterator = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, os.cpu_count() or 1, include=products)
    more = bool(products) and iterator.initialize()
    while more:
        yield iterator.get()
        more = bool(iterator.next())


def add_products(grid: arest.Grid, model: Any, negative: list[str]) -> dict[int, Any]:
    """Returns the product that each object's id stands for."""
    roles = {
        product.id(): role
        for product in model.by_type("IfcProduct")
        if product.Representation and (role := role_of(product, negative))
    }
    meshes: dict[str, int] = {}
    placed: dict[int, tuple[int, Any]] = {}
    for shape in shapes(model, [model.by_id(number) for number in roles]):
        geometry = shape.geometry
        if geometry.faces:
            if geometry.id not in meshes:
                meshes[geometry.id] = grid.add_mesh(geometry.verts, geometry.faces)
            placed[shape.id] = meshes[geometry.id], np.reshape(shape.transformation.matrix, (4, 4), order="F")

    # Shapes arrive in any order, but of flush faces the first is painted: keep the file's order.
    products = {}
    for number, role in sorted(roles.items()):
        product = model.by_id(number)
        name = product.Name or product.GlobalId
        if number in placed:
            mesh, transform = placed[number]
            products[grid.add_instance(mesh, role=role, name=name, transform=transform)] = product
        else:
            print(f"warning: {product.is_a()} {name!r} has no triangles, and is left out", file=sys.stderr)
    return products


def print_areas(grid: arest.Grid, products: dict[int, Any]) -> None:
    classes: dict[str, float] = defaultdict(float)
    rooms = []
    for id, product in products.items():
        info = grid.object_info(id)
        if info.role == arest.Role.POSITIVE:
            classes[product.is_a()] += grid.area(object=id)
        elif info.role == arest.Role.ZONE:
            rooms.append((f"in {info.name}", grid.area(zone=id)))
    for label, area in [*sorted(classes.items()), *rooms, ("paint", grid.area()), ("gross", grid.area("gross"))]:
        print(f"{label:<32} {area:12.3f} m2")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument(
        "--negative", action="append", default=[], metavar="CLASS", help="hides but is not painted, as IfcSlab"
    )
    parser.add_argument("--report", type=Path, metavar="FILE", help="an .html, .csv or .json file to write")
    options = parser.parse_args()

    try:
        model = ifcopenshell.open(options.file)
        with arest.Grid() as grid:
            products = add_products(grid, model, options.negative)
            if not products:
                sys.exit(f"error: {options.file} has no element with a shape; export it with its geometry")
            for name in options.negative:
                if not any(product.is_a(name) for product in products.values()):
                    sys.exit(f"error: {options.file} has no {name} with a shape; check the class's name")
            grid.compute()
            for warning in grid.warnings():
                print(f"warning: {warning.message}", file=sys.stderr)
            print_areas(grid, products)
            if options.report:
                grid.write_report(options.report, title=options.file.name)
    except (OSError, ifcopenshell.Error, arest.Error) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
