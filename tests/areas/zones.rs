//! Zones, facing and coatings.

use arest::{Coat, Coating, Error, Facing, Method, Object, ObjectId, Query, Transform};

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, grid_of, paint, under};

fn in_zone(id: u64) -> Query {
    Query::paint().zone(ObjectId(id))
}

/// A slab of 4 × 4 × 1 with a cube on its corner.
fn podium() -> [Object; 2] {
    [Shape::cuboid([0.0, 0.0, -1.0], [4.0, 4.0, 0.0]).positive(), Shape::cube([0.0; 3]).positive()]
}

#[test]
fn zones_may_overlap_and_be_concave() {
    let corner = Shape::prism(&[[2.0, 2.0], [2.0, 3.0], [-1.0, 3.0], [-1.0, -1.0], [3.0, -1.0], [3.0, 2.0]], 0.5);
    let zones =
        [corner.zone(), Shape::cuboid([0.5, 0.5, -0.5], [9.0; 3]).zone(), corner.moved([0.0, 0.0, -0.5]).zone()];
    for (method, share) in [(Method::Exact, 1e-9), (Method::Grid, 0.01)] {
        for place in [Transform::IDENTITY, pose(1)] {
            let mut grid =
                grid_of(podium().into_iter().chain(zones.clone()).map(|object| object.with_transform(place)));
            grid.set_cell_size(0.02).unwrap();
            let (grid, cube) = (under(method, grid), ObjectId(2));
            // The slab's top faces into the first zone, which stands on it, and out of the third, which is under it.
            let areas = [
                (in_zone(3), 7.0 + 2.0),
                (in_zone(3).object(cube), 2.0),
                (in_zone(4), 12.0 + 3.5 + 1.25),
                (in_zone(5), 3.0),
            ];
            areas.into_iter().for_each(|(query, area)| assert_near(grid.area(query).unwrap(), area, share));
        }
    }
}

#[test]
fn a_slanted_boundary_cuts_where_it_is() {
    // Beneath the plane z = 1 - x, which the zone's dent makes no half-space.
    let roof = Shape::prism(&[[-3.0, -2.0], [-3.0, -3.0], [4.0, -3.0], [-4.0, 5.0], [-4.0, -2.0]], 3.0);
    let zone = roof.mapped(|[x, z, y]| [x, 2.0 - y, z]).zone();
    let cube = Shape::cube([0.25, 0.0, 0.0]).positive();
    assert_near(computed([cube, zone]).area(in_zone(2)).unwrap(), 2.0 * 0.75 + 0.75 * 0.75, 1e-10);
}

#[test]
fn bands_share_out_the_whole_along_any_up_axis() {
    let bands = [(f64::NEG_INFINITY, 0.0), (0.0, 0.25), (0.25, f64::INFINITY)]
        .map(|(low, high)| Object::band_zone(low, high).unwrap());
    let mut grid = computed(podium().into_iter().chain(bands));
    assert_eq!([3, 4, 5].map(|id| grid.area(in_zone(id)).unwrap()), [32.0, 16.0, 4.0]);
    grid.set_up([2.0, 0.0, 0.0]).unwrap();
    grid.compute().unwrap();
    assert_eq!([3, 4, 5].map(|id| grid.area(in_zone(id)).unwrap()), [5.0, 3.0, 44.0]);
}

#[test]
fn facing_splits_at_forty_five_degrees() {
    let facings = |grid: &arest::Grid, query: Query| {
        [Facing::Up, Facing::Side, Facing::Down].map(|facing| grid.area(query.facing(facing)).unwrap())
    };
    let grid = computed(podium().into_iter().chain([Object::box_zone([-1.0, -1.0, 0.5], [9.0; 3]).unwrap()]));
    assert_eq!((facings(&grid, Query::paint()), facings(&grid, in_zone(3))), ([16.0, 20.0, 16.0], [1.0, 2.0, 0.0]));
    for (degrees, expected) in [(44.0f64, [1.0, 4.0, 1.0]), (45.0, [0.0, 6.0, 0.0])] {
        let tilted =
            Shape::cube([0.0; 3]).positive().with_transform(Transform::rotation([1.0, 0.0, 0.0], degrees.to_radians()));
        assert_eq!(facings(&computed([tilted]), Query::paint()), expected);
    }
}

#[test]
fn five_hundred_square_metres_take_196_litres_in_any_unit() {
    for metres in [1.0, 0.001] {
        let mut grid = grid_of([Shape::rectangle([0.0; 2], [25.0 / metres, 20.0 / metres]).positive()]);
        grid.set_unit(metres).unwrap();
        let epoxy = grid.add_coating(Coating::new("epoxy", [Coat::new(200.0, 0.85, 0.4).unwrap()])).unwrap();
        grid.set_coating(ObjectId(1), epoxy).unwrap();
        assert_near(under(Method::Exact, grid).litres(Query::paint().coating(epoxy)).unwrap(), 196.078, 1e-5);
    }
    assert!(Coat::new(200.0, 85.0, 40.0).unwrap_err().to_string().contains("volume solids"));
}

#[test]
fn an_object_wins_over_a_zone_and_a_later_zone_over_an_earlier() {
    let zones = [Object::band_zone(-0.5, 9.0).unwrap(), Object::box_zone([2.0, -1.0, -9.0], [9.0; 3]).unwrap()];
    let mut grid = grid_of(podium().into_iter().chain(zones));
    let coatings = [2, 3, 4].map(|id| {
        let coating = grid.add_coating(Coating::new("", [Coat::new(1000.0, 1.0, 0.0).unwrap(); 2])).unwrap();
        grid.set_coating(ObjectId(id), coating).map(|()| coating).unwrap()
    });
    let grid = under(Method::Exact, grid);
    assert_eq!(coatings.map(|coating| grid.area(Query::paint().coating(coating)).unwrap()), [5.0, 7.0 + 4.0, 24.0]);
    assert_eq!(grid.area(Query::paint().coating(None)), Ok(12.0));
    assert_eq!(grid.area(in_zone(3).coating(coatings[2])), Ok(8.0 + 4.0));
    assert_eq!(grid.litres(Query::paint()), Ok(2.0 * 40.0));
}

#[test]
fn a_thousand_zones_add_up_to_the_whole() {
    let corner = |k: u32| [k % 10, k / 10 % 10, k / 100].map(|step| f64::from(step) * 0.25 - 1.25);
    let zones = (0..1000).map(|k| Object::box_zone(corner(k), corner(k).map(|x| x + 0.25)).unwrap());
    let grid = computed([Shape::ball(16, 0.1).positive(), Shape::cube([0.0; 3]).positive()].into_iter().chain(zones));
    assert_near((3..1003).map(|id| grid.area(in_zone(id)).unwrap()).sum(), paint(&grid), 1e-7);
}

#[test]
fn a_query_that_cannot_be_answered_says_why() {
    let mut grid = computed(podium().into_iter().chain([Object::band_zone(0.0, 1.0).unwrap()]));
    assert!(matches!(grid.area(in_zone(1)), Err(Error::InvalidArgument(_))));
    assert!(matches!(grid.area(in_zone(9)), Err(Error::NotFound(_))));
    assert!(matches!(grid.area(Query::gross().zone(ObjectId(3))), Err(Error::InvalidArgument(_))));
    assert!(matches!(grid.add(Shape::rectangle([0.0; 2], [1.0; 2]).zone()), Err(Error::InvalidGeometry(_))));
    grid.set_crofton(crate::crofton::lines(1000, 0)).unwrap();
    let refusal = under(Method::Crofton, grid).area(in_zone(3)).unwrap_err();
    assert!(matches!(&refusal, Error::Unsupported(message) if message.contains("exact or the grid")), "{refusal}");
}

#[test]
fn the_facing_angle_tells_a_flat_bottom_from_its_bilge() {
    // The bilge is a chamfer at 30° to the bottom.
    let section = [[0.0, 0.0], [2.0, 0.0], [2.0 + 0.75f64.sqrt(), 0.5], [2.0 + 0.75f64.sqrt(), 2.0], [0.0, 2.0]];
    let mut grid = crate::grid_of([Shape::prism(&section, 1.0).placed(&crate::shapes::lying()).positive()]);
    for (degrees, down) in [(45.0, 3.0), (30.0, 2.0), (5.0, 2.0), (90.0, 3.0)] {
        grid.set_facing_angle(degrees).unwrap();
        grid.compute().unwrap();
        assert_near(grid.area(Query::paint().facing(Facing::Down)).unwrap(), down, 1e-12);
    }
    assert!(grid.set_facing_angle(91.0).is_err());
}
