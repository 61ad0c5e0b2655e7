//! Surfaces without an inside.

use arest::{ObjectId, Query, Skin, WarningKind};

use crate::shapes::Shape;
use crate::{assert_paints, computed};

/// An open boat of 4 × 4 × 2, and a cube that floats in it.
fn boat_and_cargo(skin: Skin) -> [arest::Object; 2] {
    let boat = Shape::cuboid([0.0; 3], [4.0, 4.0, 2.0]).without(|centre| centre.z > 1.9);
    [boat.positive().with_skin(skin), Shape::cube([1.0, 1.0, 0.5]).positive()]
}

#[test]
fn equipment_inside_a_declared_sheet_stays_painted() {
    assert_paints(&boat_and_cargo(Skin::OneSided), None, &[48.0, 6.0]);
    assert_paints(&boat_and_cargo(Skin::TwoSided), None, &[96.0, 6.0]);
    assert_eq!(computed(boat_and_cargo(Skin::TwoSided)).area(Query::gross()), Ok(102.0));
}

#[test]
fn an_open_solid_that_swallows_others_is_warned_of() {
    assert_paints(&boat_and_cargo(Skin::Solid), None, &[48.0, 0.0]);
    let swallows = |skin| {
        let warnings = computed(boat_and_cargo(skin)).warnings().unwrap();
        warnings.into_iter().find(|warning| warning.kind == WarningKind::Swallows).and_then(|warning| warning.object)
    };
    assert_eq!([Skin::Solid, Skin::OneSided].map(swallows), [Some(ObjectId(1)), None]);
}

#[test]
fn what_stands_on_a_sheet_is_in_contact_with_it() {
    let (deck, cube) = (Shape::rectangle([-1.0; 2], [2.0; 2]), Shape::cube([0.0; 3]).positive());
    assert_paints(&[deck.positive(), cube.clone()], None, &[8.0, 5.0]);
    assert_paints(&[deck.positive().with_skin(Skin::TwoSided), cube.clone()], None, &[17.0, 5.0]);
    assert_paints(&[cube, deck.negative()], None, &[5.0, 0.0]);
}

#[test]
fn sheets_overlap_once_and_back_to_back_are_both_painted() {
    let (first, second) = (Shape::rectangle([0.0; 2], [2.0; 2]), Shape::rectangle([1.0; 2], [3.0; 2]));
    assert_paints(&[first.positive(), second.positive()], None, &[4.0, 3.0]);
    assert_paints(&[Shape::merged([&first, &second]).positive().with_skin(Skin::TwoSided)], None, &[14.0]);
    assert_paints(&[first.positive(), second.flipped(|_| true).positive()], None, &[4.0, 4.0]);
}
