//! Warnings where only the user can know what was meant.

use arest::{Method, Object, ObjectId, Warning, WarningKind};

use crate::shapes::{Shape, pose, ship};
use crate::{computed, grid_of, under};

/// A doubler of 2 m² over a deck.
fn doubled(gap: f64) -> [Object; 2] {
    let parts = [
        ("deck", Shape::cuboid([-1.0, -1.0, -0.01], [4.0, 3.0, 0.0])),
        ("doubler", Shape::cuboid([0.0, 0.0, gap], [2.0, 1.0, 0.02])),
    ];
    parts.map(|(name, shape)| shape.placed(&pose(2)).positive().with_name(name))
}

#[test]
fn a_narrow_gap_is_warned_of_with_its_area_its_objects_and_the_tolerance_that_closes_it() {
    for method in [Method::Exact, Method::Crofton] {
        let mut grid = under(method, grid_of(doubled(4e-4)));
        let [Warning { kind: WarningKind::NarrowGaps, message, .. }] = &grid.warnings().unwrap()[..] else { panic!() };
        assert!(
            ["4 m²", "deck", "doubler", "tolerance to 0.5 mm"].iter().all(|part| message.contains(part)),
            "{message}"
        );
        grid.set_tolerance(5e-4).unwrap();
        assert_eq!(under(method, grid).warnings().unwrap(), []);
    }
}

#[test]
fn contact_a_wide_gap_and_a_little_doubt_give_no_warning() {
    let washer = Shape::cuboid([3.0, 2.0, 1e-3], [3.2, 2.2, 0.01]).placed(&pose(2)).positive();
    assert_eq!(computed(doubled(0.0).into_iter().chain([washer])).warnings().unwrap(), []);
    assert_eq!(computed(doubled(2.1e-3)).warnings().unwrap(), []);
    assert_eq!(computed(ship(1).iter().map(Shape::positive)).warnings().unwrap(), []);
}

#[test]
fn a_shell_buried_in_its_own_object_may_be_a_cavity() {
    let (outer, inner) = (Shape::cuboid([-0.01; 3], [1.01; 3]), Shape::cube([0.0; 3]));
    let mut grid = computed([Shape::merged([&outer, &inner]).positive()]);
    grid.set_name(ObjectId(1), "Tank 7").unwrap();
    let [Warning { kind: WarningKind::BuriedShell, message, .. }] = &grid.warnings().unwrap()[..] else { panic!() };
    assert!(message.contains("Tank 7") && message.contains("6 m²"), "{message}");
    let (hollow, crossing) = (inner.clone().flipped(|_| true), inner.moved([0.5; 3]));
    for objects in
        [vec![outer.clone(), inner], vec![Shape::merged([&outer, &hollow])], vec![Shape::merged([&outer, &crossing])]]
    {
        assert_eq!(computed(objects.iter().map(Shape::positive)).warnings().unwrap(), []);
    }
}

#[test]
fn coarse_pipes_in_their_sleeves_are_warned_of_with_all_the_area_at_stake() {
    let parts = [Shape::rod(0.1, 1.0, 8), Shape::tube(0.1, 0.13, [0.1, 0.9], 48, 0.02)];
    let contact = 0.8 * [8.0, 48.0].map(|sides| 0.2 * sides * (std::f64::consts::PI / sides).sin()).iter().sum::<f64>();
    let mut grid = computed(parts.iter().map(Shape::positive));
    let at_stake = crate::paint(&grid) - (parts[0].area() + parts[1].area() - contact);
    let [Warning { kind: WarningKind::CoarseCurves, message, .. }] = &grid.warnings().unwrap()[..] else { panic!() };
    crate::assert_near(message.split(' ').next().unwrap().parse().unwrap(), at_stake, 0.01);
    assert!(at_stake > 0.7 * contact && message.ends_with("curve angle to 46"), "{message}");
    // A greater tolerance closes little of it, and does not silence the warning.
    grid.set_tolerance(0.002).unwrap();
    grid.compute().unwrap();
    assert_eq!(grid.warnings().unwrap()[0].kind, WarningKind::CoarseCurves);
    grid.set_tolerance(1e-4).and_then(|()| grid.set_curve_angle(46.0)).and_then(|()| grid.compute()).unwrap();
    assert_eq!(grid.warnings().unwrap(), []);
    crate::assert_near(crate::paint(&grid), parts[0].area() + parts[1].area() - contact, 1e-3);
}
