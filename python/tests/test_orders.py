"""An estimate that is made without a job."""

from dataclasses import replace

import pytest

import arest
from arest import Layer, Product, Rule, System
from support import CUBE, FACES, box


def test_stages_add_up_to_an_order(grid: arest.Grid) -> None:
    """A unit cube stands on a slab: 34 m² of 36, with 4 m of fillets."""
    grid.add(*box((-1, -1, -1), (2, 2, 0)))
    cube = grid.add(CUBE, FACES)
    zinc = grid.add_product(Product("zinc", 0.25))
    epoxy = grid.add_product(Product("epoxy", 0.5, can=5, price=10, density=1.5, voc=0))
    shop = grid.add_system(System("shop", [Layer(zinc, 25)]))
    steel = grid.add_system(System("steel", [Layer(epoxy, 100, rate=17), Layer(epoxy, 100, width=0.05, along="welds")]))
    grid.add_rule(Rule(shop, stage="shop", gross=True))
    rule = grid.add_rule(Rule(steel))
    grid.compute()
    order = grid.order()
    assert (order.litres, order.hours) == pytest.approx((3.6 + 6.84, 2))
    bought = order.products[epoxy]
    assert (bought.cans, bought.litres_bought, bought.cost, bought.voc_mass) == (2, 10, 100, 0)
    assert bought.dry_mass == pytest.approx(6.84 * 1.5)
    assert (order.products[zinc].cans, order.products[zinc].cost) == (None, None)
    assert (grid.litres(stage="shop"), grid.order(rule=rule, object=cube).litres) == pytest.approx((3.6, 1.02))
    grid.set_name(cube, "seat")
    grid.set_blocks("name")
    grid.compute()
    assert grid.order(block="seat", stage="").litres == pytest.approx(1.02)
    with pytest.raises(arest.NotFoundError, match="no tank named 'WB'"):
        grid.order(tank="WB")

    grid.set_product(zinc, Product("zinc", 0.5))
    grid.set_system(steel, System("steel", [Layer(epoxy, 100)]))
    grid.set_rule(rule, Rule(steel, facings="up"))
    grid.compute()
    assert grid.litres() == pytest.approx(1.8 + 1.8)
    grid.remove_rule(1)
    grid.remove_system(shop)
    grid.remove_product(zinc)
    grid.compute()
    assert list(grid.order().products) == list(grid.specification().products) == [epoxy]


def test_what_was_given_is_read_back(grid: arest.Grid) -> None:
    cube, band = grid.add(CUBE, FACES), grid.add_band_zone(0, 1)
    product = Product("epoxy", 0.8, can=20, price=0, voc=250)
    id = grid.add_product(product)
    layers = [Layer(None, 50, volume_solids=0.4), Layer(id, 80, loss=0.2, rate=30, width=0.1, along="edges")]
    system = System("tank", layers, dead_volume=0.04, preparation_rate=12, grinding_rate=8)
    plain = Rule(grid.add_system(system))
    rules = [
        plain,
        replace(plain, name="a", stage="late", objects=[cube], zones=[band], heights=(0, 2), share=0.1),
        replace(plain, objects=[], air="around", points=((1, 2, 3),), facings=("up", "down"), bore=False),
        replace(plain, air="enclosed", volume=2, tanks=("WB*",), reach="beyond", hold_back=True),
        replace(plain, stage="late", gross=True),
    ]
    numbered = {grid.add_rule(rule): rule for rule in rules}
    assert grid.specification() == arest.Specification(
        products={id: product}, systems={plain.system: system}, rules=numbered, stages=["", "late"]
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [({"share": 0}, "share"), ({"facings": "any"}, "facings"), ({"volume": 1}, "air"), ({"system": 9}, "9")],
)
def test_a_bad_rule_is_refused(grid: arest.Grid, change: dict, words: str) -> None:
    with pytest.raises(arest.Error, match=words):
        grid.add_rule(replace(Rule(grid.add_system(System("bare", []))), **change))
    assert grid.specification().rules == {}
