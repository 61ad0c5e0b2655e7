"""Products, systems and rules, and what they add up to."""

from ctypes import c_uint64
from typing import SupportsIndex, TypeVar, Unpack

from .. import _arguments as to_c
from .. import _c, _copies
from .._enums import AreaKind
from .._errors import NotFoundError
from .._library import library
from .._results import Block, Order, TankSpaces
from .._specification import (
    Product,
    Rule,
    Specification,
    System,
    copy_specification,
    describe_product,
    describe_rule,
    describe_system,
)
from .queries import Filters, describe_query
from .yard import Yard

Named = TypeVar("Named", Block, TankSpaces)


class Estimates(Yard):
    def add_product(self, product: Product) -> int:
        """Adds a product, and returns its id. Results stay valid when one is added, changed or removed."""
        return int(self._handle.ask(c_uint64, library.arest_grid_add_product, describe_product(product)))

    def set_product(self, id: SupportsIndex, product: Product) -> None:
        """Replaces a product, in all the systems that use it."""
        self._handle.call(library.arest_grid_set_product, to_c.identifier(id, "product"), describe_product(product))

    def remove_product(self, id: SupportsIndex) -> None:
        """Removes a product. It is refused while a system uses it."""
        self._handle.call(library.arest_grid_remove_product, to_c.identifier(id, "product"))

    def add_system(self, system: System) -> int:
        """Adds a system, which nothing has yet. Its id is one of the coatings'. Results stay valid.

        After any other change to systems or rules, compute again; that measures nothing anew.
        """
        return int(self._handle.ask(c_uint64, library.arest_grid_add_system, describe_system(system)))

    def set_system(self, id: SupportsIndex, system: System) -> None:
        """Replaces a system or a coating, wherever it is used."""
        self._handle.call(library.arest_grid_set_system, to_c.identifier(id, "system"), describe_system(system))

    def remove_system(self, id: SupportsIndex) -> None:
        """Removes a system or a coating, also from whatever was given it. It is refused while a rule uses it."""
        self._handle.call(library.arest_grid_remove_system, to_c.identifier(id, "system"))

    def add_rule(self, rule: Rule) -> int:
        """Adds a rule after the others, and returns its number. Rules are numbered from 1 in their order."""
        return int(self._handle.ask(c_uint64, library.arest_grid_add_rule, describe_rule(rule)))

    def set_rule(self, number: SupportsIndex, rule: Rule) -> None:
        """Replaces a rule, which keeps its place in the order."""
        self._handle.call(library.arest_grid_set_rule, to_c.identifier(number, "rule"), describe_rule(rule))

    def remove_rule(self, number: SupportsIndex) -> None:
        """Removes a rule. The numbers of the later ones fall by one."""
        self._handle.call(library.arest_grid_remove_rule, to_c.identifier(number, "rule"))

    def specification(self) -> Specification:
        """The products, systems, rules and stages. It needs no compute."""
        return self._handle.fetch(_c.Specification, copy_specification, library.arest_grid_specification)

    def order(self, *, tank: str | None = None, block: str | None = None, **filters: Unpack[Filters]) -> Order:
        """What the paint takes that the same filters select in `area`, within a tank or a block if one is named.

        Cans are rounded up for each call by itself.
        """
        if (tank is not None and filters.get("space")) or (block is not None and filters.get("object")):
            raise TypeError("give a tank or a space, and a block or an object, but not both")
        spaces = [filters.get("space")] if tank is None else _named(self.tanks(), tank, "tank").spaces
        objects = [filters.get("object")] if block is None else _named(self.blocks(), block, "block").objects
        parts = [Filters(space=space, object=object) for space in spaces for object in objects]
        queries = (_c.Query * len(parts))(*(describe_query(AreaKind.PAINT, **(filters | part)) for part in parts))
        return self._handle.fetch(
            _c.Order, _copies.order, library.arest_grid_query_order, queries, len(parts), long=True
        )


def _named(items: list[Named], name: str, noun: str) -> Named:
    for item in items:
        if item.name == name:
            return item
    raise NotFoundError(f"there is no {noun} named {name!r}")
