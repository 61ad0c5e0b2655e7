//! Tanks: names for spaces.

use arest::{Error, Grid, Object, ObjectId, Tank, Transform};

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed};

/// Three sealed bays of 2 × 2 × 2 m, 2.1 m apart along x, and some zones. The first zone's id is 2.
fn bays(zones: impl IntoIterator<Item = Object>, place: Transform) -> Grid {
    let bays = [0.0, 2.1, 4.2].map(|x| Shape::cuboid([x, 0.0, 0.0], [x + 2.0, 2.0, 2.0]).flipped(|_| true));
    let hull = Shape::merged(bays.iter().chain([&Shape::cuboid([-0.1; 3], [6.3, 2.1, 2.1])])).positive();
    computed([hull].into_iter().chain(zones).map(|object| object.with_transform(place)))
}

fn found(grid: &mut Grid, tanks: Vec<Tank>) -> Result<Vec<(String, usize)>, Error> {
    grid.set_tanks(tanks)?;
    grid.compute()?;
    for tank in grid.tanks()? {
        assert_near(tank.paint_area, 24.0 * tank.spaces.len() as f64, 1e-9);
        assert_near(tank.volume, 8.0 * tank.spaces.len() as f64, 1e-9);
        assert_eq!(grid.space_at(tank.point), Ok(tank.spaces[0]));
    }
    Ok(grid.tanks()?.into_iter().map(|tank| (tank.name, tank.spaces.len())).collect())
}

fn zone(from: f64, to: f64) -> Object {
    Object::box_zone([from, 0.05, 0.05], [to, 1.95, 1.95]).unwrap()
}

#[test]
fn a_tank_is_the_spaces_around_its_points_or_mostly_in_its_zone() {
    for place in [Transform::IDENTITY, pose(1)] {
        let mut grid = bays([zone(0.05, 2.7), zone(0.5, 5.8)], place);
        let points = [[1.0; 3], [1.5; 3], [5.0, 1.0, 1.0]].map(|point| place.apply(point));
        let tanks = vec![Tank::around("C", points), Tank::in_zone("B", ObjectId(2)), Tank::in_zone("A", ObjectId(3))];
        assert_eq!(found(&mut grid, tanks), Ok(vec![("C".into(), 2), ("B".into(), 1), ("A".into(), 3)]));
    }
    let mut grid = bays([Object::band_zone(0.5, 9.0).unwrap()], Transform::IDENTITY);
    assert_eq!(found(&mut grid, vec![Tank::in_zone("All", ObjectId(2))]), Ok(vec![("All".into(), 3)]));
}

#[test]
fn compartments_are_tanks_unless_one_that_is_set_has_their_name() {
    let typed =
        |zone: Object, name: &str, kind| zone.with_name(name).with_attributes([("type", kind)].into_iter().collect());
    let zones = [
        typed(zone(0.0, 4.1), "WB 1", "Compartment"),
        typed(zone(4.2, 6.2), "Store", "IfcSpace"),
        typed(zone(7.0, 9.0), "Quay", "IfcSpace"),
        zone(0.0, 6.2).with_name("Midships"),
    ];
    let mut grid = bays(zones, Transform::IDENTITY);
    assert_eq!(found(&mut grid, Vec::new()), Ok(vec![("Store".into(), 1), ("WB 1".into(), 2)]));
    assert_eq!(
        found(&mut grid, vec![Tank::around("WB 1", [[1.0; 3]])]),
        Ok(vec![("WB 1".into(), 1), ("Store".into(), 1)])
    );
}

#[test]
fn a_bad_tank_is_refused_by_name() {
    let mut grid = bays([zone(7.0, 9.0)], Transform::IDENTITY);
    let at = |point| vec![Tank::around("WB 1", [point])];
    let cases = [
        (at([2.05, 1.0, 1.0]), "inside object 1"),
        (at([9.0; 3]), "outside air"),
        (at([f64::NAN; 3]), "finite"),
        (vec![Tank::around("WB 1", [])], "points or a zone"),
        ([at([1.0; 3]), at([1.5; 3])].concat(), "two tanks"),
        (vec![Tank::in_zone("WB 1", ObjectId(1))], "no zone"),
        (vec![Tank::in_zone("WB 1", ObjectId(2))], "no enclosed space"),
    ];
    for (tanks, cause) in cases {
        let why = found(&mut grid, tanks).unwrap_err().to_string();
        assert!(why.contains("\"WB 1\"") && why.contains(cause), "{why}");
    }
    grid.remove(ObjectId(2)).unwrap();
    grid.compute().unwrap();
    assert!(matches!(grid.tanks(), Err(Error::NotFound(why)) if why.contains("WB 1")));
}
