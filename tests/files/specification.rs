//! An estimate that a host makes without a job.

use arest::{
    Along, Coat, Coating, CoatingId, Error, Facing, Grid, ObjectId, PaintRule, Place, Product, ProductId, Query, Stripe,
};

use crate::computed;
use crate::support::assert_near;

/// A plate of 4 × 2 m and 10 mm, with a cube of 1 m on it, and a system that takes 0.2 litres a square metre.
fn deck() -> (Grid, ProductId, CoatingId) {
    let mut grid =
        computed(&[("plate", [0.0, 0.0, -0.01], [4.0, 2.0, 0.0]), ("cube", [1.0, 0.5, 0.0], [2.0, 1.5, 1.0])]);
    let mut product = Product::new("alkyd", 0.5);
    (product.can, product.price) = (Some(2.5), Some(4.0));
    let product = grid.add_product(product).unwrap();
    let system = grid.add_system(Coating::new("deck", [Coat::of_product(product, 100.0, 0.0).unwrap()])).unwrap();
    (grid, product, system)
}

const PAINT: f64 = 16.12 + 4.0;

fn litres(grid: &mut Grid) -> f64 {
    grid.compute().and_then(|()| grid.litres(Query::paint())).unwrap()
}

#[test]
fn the_order_follows_each_change_of_a_product_a_system_and_a_rule() {
    let (mut grid, product, system) = deck();
    let mut rule = PaintRule::new("all", system);
    assert_eq!(grid.add_rule(rule.clone()), Ok(0));
    assert_near(litres(&mut grid), 0.2 * PAINT);
    let order = grid.order(Query::paint()).unwrap();
    assert_eq!((order.cans, order.litres_bought, order.cost, order.dry_mass), (Some(2), 5.0, Some(20.0), None));

    grid.set_product(product, Product::new("alkyd", 1.0)).unwrap();
    assert_near(grid.litres(Query::paint()).unwrap(), 0.1 * PAINT);
    grid.set_system(system, Coating::new("deck", [Coat::of_product(product, 300.0, 0.0).unwrap()])).unwrap();
    assert_near(litres(&mut grid), 0.3 * PAINT);
    rule.facings = Some(vec![Facing::Up]);
    grid.set_rule(0, rule).unwrap();
    assert_near(litres(&mut grid), 0.3 * 8.0);

    assert!(matches!(grid.remove_product(product), Err(Error::InvalidArgument(why)) if why.contains("\"deck\"")));
    assert!(matches!(grid.remove_system(system), Err(Error::InvalidArgument(why)) if why.contains("\"all\"")));
    grid.set_coating(ObjectId(2), system).and_then(|()| grid.set_place_coating(Place::Outside, system)).unwrap();
    grid.remove_rule(0).and_then(|()| grid.remove_system(system)).and_then(|()| grid.remove_product(product)).unwrap();
    assert_eq!((litres(&mut grid), grid.coating_of(ObjectId(2)), grid.place_coatings()), (0.0, Ok(None), &[][..]));
    assert_eq!(grid.add_product(Product::new("next", 1.0)), Ok(ProductId(2)));
}

#[test]
fn what_is_refused_changes_nothing() {
    let (mut grid, product, system) = deck();
    grid.add_rule(PaintRule::new("all", system)).unwrap();
    let changed = |change: fn(&mut PaintRule)| {
        let mut rule = PaintRule::new("bad", system);
        change(&mut rule);
        rule
    };
    for rule in [
        changed(|rule| rule.coating = CoatingId(9)),
        changed(|rule| rule.share = f64::NAN),
        changed(|rule| rule.heights = Some([2.0, 1.0])),
        changed(|rule| rule.objects = Some(vec![ObjectId(9)])),
        changed(|rule| rule.zones = Some(vec![ObjectId(1)])),
        changed(|rule| (rule.gross, rule.bore) = (true, Some(true))),
    ] {
        assert!(grid.add_rule(rule.clone()).is_err() && grid.set_rule(0, rule).is_err());
    }
    assert!(grid.remove_rule(1).is_err() && grid.set_product(product, Product::new("alkyd", 80.0)).is_err());
    assert!(grid.add_system(Coating::new("x", [Coat::of_product(ProductId(9), 100.0, 0.0).unwrap()])).is_err());
    assert_near(litres(&mut grid), 0.2 * PAINT);
    assert!(grid.area(Query::paint().stage(1)).is_err() && grid.area(Query::paint().rule(1)).is_err());
}

#[test]
fn a_stripe_is_on_edges_on_welds_or_on_both_and_a_narrow_rim_gets_one() {
    // The rim's two edges of 12 m get one stripe, and its corners have 4 × 10 mm.
    let (edges, welds) = (12.0 + 0.04 + 8.0, 4.0);
    for (along, metres) in [(Along::Edges, edges), (Along::Welds, welds), (Along::Both, edges + welds)] {
        let (mut grid, product, id) = deck();
        let (mut system, mut stripe) =
            (Coating::new("striped", []), Stripe::new(Coat::of_product(product, 100.0, 0.0).unwrap(), 0.05));
        stripe.along = along;
        system.stripes.push(stripe);
        grid.set_system(id, system).and_then(|()| grid.add_rule(PaintRule::new("all", id))).unwrap();
        assert_near(litres(&mut grid), 0.2 * 0.05 * metres);
    }
}

#[test]
fn a_coating_that_rules_override_wholly_is_warned_of() {
    let (mut grid, _, system) = deck();
    let (own, mut rule) = (grid.add_coating(Coating::new("galvanised", [])).unwrap(), PaintRule::new("all", system));
    grid.add_rule(rule.clone()).and_then(|_| grid.set_coating(ObjectId(2), own)).and_then(|()| grid.compute()).unwrap();
    assert!(grid.warnings().unwrap()[0].message.contains("rules win all of object 2 (\"cube\")"));
    rule.objects = Some(vec![ObjectId(1)]);
    grid.set_rule(0, rule).and_then(|()| grid.compute()).unwrap();
    assert_eq!(grid.warnings(), Ok(Vec::new()));
}
