//! The air in and around a model.

use arest::{Error, Facing, Grid, Object, ObjectId, Query, Skin, SpaceId, Transform};
use fastrand::Rng;

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, paint};

/// Six plates of 10 mm around the room from the origin to (3, 2, 2).
fn tank() -> Vec<Object> {
    let plate = |side: usize| {
        let (axis, mut low, mut high) = (side / 2, [-0.01; 3], [3.01, 2.01, 2.01]);
        if side.is_multiple_of(2) {
            high[axis] = 0.0
        } else {
            low[axis] = high[axis] - 0.01
        }
        Shape::cuboid(low, high).positive()
    };
    (0..6).map(plate).collect()
}

fn area_at(grid: &Grid, point: [f64; 3]) -> f64 {
    grid.area(Query::paint().space(grid.space_at(point).unwrap())).unwrap()
}

/// The tank with more in it has these spaces inside, as it stands and in another pose.
#[track_caller]
fn assert_rooms(more: &[Object], rooms: &[([f64; 3], f64)]) {
    for place in [Transform::IDENTITY, pose(1)] {
        let grid = computed(tank().iter().chain(more).map(|object| object.clone().with_transform(place)));
        rooms.iter().for_each(|&(point, area)| assert_near(area_at(&grid, place.apply(point)), area, 1e-4));
        let spaces = grid.spaces().unwrap();
        assert_eq!(spaces.len(), 1 + rooms.len());
        assert_near(spaces[0].paint_area, Shape::cuboid([0.0; 3], [3.02, 2.02, 2.02]).area(), 1e-9);
        spaces.iter().for_each(|space| assert_eq!(grid.space_at(space.point), Ok(space.id)));
    }
}

#[test]
fn a_bulkhead_has_a_space_on_each_side_and_what_floats_in_one_belongs_to_it() {
    let (bulkhead, buoy) =
        (Shape::cuboid([1.0, 0.0, 0.0], [1.5, 2.0, 2.0]), Shape::cuboid([2.0, 0.5, 0.5], [2.5, 1.0, 1.0]));
    assert_rooms(&[bulkhead.positive(), buoy.positive()], &[([0.5; 3], 16.0), ([2.9, 1.9, 1.9], 20.0 + 1.5)]);
    assert_rooms(&[bulkhead.negative()], &[([0.5; 3], 12.0), ([2.0; 3].map(|x| x - 0.1), 16.0)]);
}

#[test]
fn a_sheet_divides_a_room() {
    let bulkhead = Shape::rectangle([0.0; 2], [2.0; 2]).mapped(|[y, z, _]| [1.0, y, z]).positive();
    assert_rooms(&[bulkhead.clone().with_skin(Skin::TwoSided)], &[([0.5; 3], 16.0), ([1.5; 3], 24.0)]);
    assert_rooms(&[bulkhead], &[([0.5; 3], 12.0), ([1.5; 3], 24.0)]);
}

#[test]
fn a_slit_joins_rooms_only_if_it_is_wider_than_the_tolerance_and_not_plugged() {
    let doors = |slit: f64| {
        [(0.0, 1.0), (1.0 + slit, 2.0)].map(|(from, to)| Shape::cuboid([1.0, from, 0.0], [1.01, to, 2.0]).positive())
    };
    assert_rooms(&doors(5e-5), &[([0.5; 3], 16.0), ([1.5; 3], 23.92)]);
    assert_rooms(&doors(1e-3), &[([0.5; 3], 39.92 - 0.004 + 0.04)]);
    let ([left, right], plug) = (doors(0.5), Shape::cuboid([1.0, 0.9, 0.0], [1.01, 1.6, 2.0]).negative());
    assert_rooms(&[left, right, plug], &[([0.5; 3], 16.0 - 1.4), ([1.5; 3], 23.92 - 1.4)]);
}

#[test]
fn spaces_combine_with_the_other_filters() {
    let grid = computed(tank().into_iter().chain([Object::band_zone(-1.0, 0.5).unwrap()]));
    let room = grid.spaces().unwrap()[1];
    room.min
        .into_iter()
        .chain(room.max)
        .zip([0.0, 0.0, 0.0, 3.0, 2.0, 2.0])
        .for_each(|(found, expected)| assert_near(found, expected, 1e-9));
    let inside = Query::paint().space(room.id);
    assert_near(grid.area(inside.object(ObjectId(1))).unwrap(), 4.0, 1e-9);
    assert_near(grid.area(inside.zone(ObjectId(7)).facing(Facing::Side)).unwrap(), 5.0, 1e-9);
    assert_eq!(grid.space_at([9.0; 3]), Ok(SpaceId::OUTSIDE));
    assert!(
        matches!(grid.space_at([1.0, 1.0, -0.005]), Err(Error::InvalidArgument(message)) if message.contains("inside object 5"))
    );
    assert!(matches!(grid.area(Query::paint().space(SpaceId(3))), Err(Error::NotFound(_))));
}

#[test]
fn random_blocks_enclose_the_spaces_that_a_flood_fill_finds() {
    const SIDE: i32 = 7;
    let neighbours = |[x, y, z]: [i32; 3]| {
        [[x - 1, y, z], [x + 1, y, z], [x, y - 1, z], [x, y + 1, z], [x, y, z - 1], [x, y, z + 1]]
    };
    for seed in 0..6 {
        let mut random = Rng::with_seed(seed);
        let all = (0..SIDE.pow(3)).map(|k| [k % SIDE, k / SIDE % SIDE, k / SIDE / SIDE]);
        let inner = |cell: &[i32; 3]| cell.iter().all(|x| (1..SIDE - 1).contains(x));
        let (solid, mut air): (Vec<_>, Vec<_>) = all.partition(|cell| inner(cell) && random.f64() < 0.75);
        let grid = computed(solid.iter().map(|cell| Shape::cube(cell.map(f64::from)).placed(&pose(seed)).positive()));
        let (mut count, mut total) = (0, 0.0);
        while let Some(start) = air.pop() {
            let (mut reached, mut faces) = (vec![start], 0.0);
            while let Some(cell) = reached.pop() {
                faces += neighbours(cell).iter().filter(|next| solid.contains(next)).count() as f64;
                reached.extend(air.extract_if(.., |other| neighbours(cell).contains(other)));
            }
            assert_near(area_at(&grid, pose(seed).apply(start.map(|x| f64::from(x) + 0.5))), faces, 1e-8);
            (count, total) = (count + 1, total + faces);
        }
        assert_eq!(grid.spaces().unwrap().len(), count);
        assert_near(paint(&grid), total, 1e-9);
    }
}
