//! Small steps and slits: what is under the tolerance is not in the design, and what is just over it is warned of.

use arest::{Grid, LineLengths, Object, ObjectId, Query, Reach, SpaceId, Transform, WarningKind};
use fastrand::Rng;

use crate::shapes::{Shape, pose, ship};
use crate::{assert_near, computed, grid_of};

fn lengths(grid: &Grid) -> [f64; 3] {
    let LineLengths { edge, fillet, butt, .. } = grid.lengths(Query::paint()).unwrap();
    [edge, fillet, butt]
}

#[test]
fn plates_a_hair_out_of_flush_have_only_their_butt() {
    for (seed, step) in (0..).zip([1e-5, 5e-5, 9e-5, -5e-5]) {
        let plates =
            [Shape::cuboid([0.0, 0.0, step], [1.0, 1.5, 0.01]), Shape::cuboid([1.0, 0.0, 0.0], [2.0, 1.5, 0.01])];
        let found = lengths(&computed(plates.map(|plate| plate.placed(&pose(seed)).positive())));
        found.into_iter().zip([14.04, 0.0, 3.02]).for_each(|(found, expected)| assert_near(found, expected, 1e-3));
    }
}

#[test]
fn jittered_boxes_have_the_lines_that_a_count_of_lattice_edges_gives() {
    const SIDE: i32 = 5;
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let cells = (0..SIDE.pow(3)).map(|k| [k % SIDE, k / SIDE % SIDE, k / SIDE / SIDE]);
        let cells: Vec<[i32; 3]> = cells.filter(|_| random.bool()).collect();
        let mut expected = [0.0; 3];
        for (k, axis) in (0..(SIDE + 1).pow(3)).flat_map(|k| (0..3).map(move |axis| (k, axis))) {
            // The four cells round one edge of the lattice, in turn.
            let is_solid = [[0, 0], [-1, 0], [-1, -1], [0, -1]].map(|[u, v]| {
                let mut cell = [k % (SIDE + 1), k / (SIDE + 1) % (SIDE + 1), k / (SIDE + 1).pow(2)];
                (cell[(axis + 1) % 3], cell[(axis + 2) % 3]) = (cell[(axis + 1) % 3] + u, cell[(axis + 2) % 3] + v);
                cells.contains(&cell)
            });
            match is_solid.iter().filter(|&&solid| solid).count() {
                1 => expected[0] += 1.0,
                2 if is_solid[0] == is_solid[2] => expected[1] += 2.0,
                2 => expected[2] += 1.0,
                3 => expected[1] += 1.0,
                _ => {}
            }
        }
        let jittered =
            |cell: &[i32; 3]| Shape::cube(cell.map(|x| f64::from(x) + 6e-5 * random.f64())).placed(&pose(seed));
        let found = lengths(&computed(cells.iter().map(jittered).map(|cube| cube.positive())));
        let is_near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.02);
        assert!(is_near, "seed {seed}: found {found:?}, expected {expected:?}");
    }
}

/// A tank of 4 by 2 by 2 whose last wall stops short of its top.
fn ajar(slit: f64) -> Vec<Object> {
    let plates = [
        ([-0.01, -0.01, -0.01], [4.01, 2.01, 0.0]),
        ([-0.01, -0.01, 2.0], [4.01, 2.01, 2.01]),
        ([-0.01, -0.01, 0.0], [4.01, 0.0, 2.0]),
        ([-0.01, 2.0, 0.0], [4.01, 2.01, 2.0]),
        ([-0.01, 0.0, 0.0], [0.0, 2.0, 2.0]),
        ([4.0, 0.0, 0.0], [4.01, 2.0, 2.0 - slit]),
    ];
    plates.map(|(low, high)| Shape::cuboid(low, high).positive()).into()
}

#[test]
fn a_tank_that_a_slit_keeps_open_is_warned_of_with_its_volume_and_the_place() {
    // A doubler a hair above the bottom is a narrow gap too, and a larger one, but it leads nowhere.
    let doubler = Shape::cuboid([1.0, 0.5, 0.001], [1.2, 0.8, 0.01]).positive();
    let grid = computed(ajar(0.001).into_iter().chain([doubler]));
    let &[tank] = grid.nearly_closed().unwrap() else { panic!("{:?}", grid.nearly_closed()) };
    assert_near(tank.volume, 16.0, 1e-3);
    assert!((4.0..4.01).contains(&tank.point[0]) && (1.999..=2.0).contains(&tank.point[2]), "{tank:?}");
    assert_eq!(grid.space_at(tank.inside), Ok(SpaceId::OUTSIDE));
    let warnings = grid.warnings().unwrap();
    assert!(warnings[0].kind == WarningKind::NearlyClosed && warnings[0].message.contains("16 m³"), "{warnings:?}");
    for slit in [0.0, 5e-5, 0.0021] {
        assert_eq!(computed(ajar(slit)).nearly_closed().unwrap(), []);
    }
}

#[test]
fn after_any_edits_the_surface_is_that_of_a_fresh_run() {
    let parts: Vec<Shape> = ship(1).into_iter().step_by(3).collect();
    let figures = |grid: &Grid| {
        let spaces = [SpaceId::OUTSIDE, SpaceId::ENCLOSED].map(|space| grid.area(Query::paint().space(space)).unwrap());
        let (joints, beyond) = (grid.joints(Query::paint()).unwrap(), grid.area(Query::paint().reach(Reach::Beyond)));
        [&spaces[..], &lengths(grid), &[joints.len() as f64, beyond.unwrap()]].concat()
    };
    let prepared = |objects: Vec<Object>| {
        let mut grid = grid_of(objects);
        grid.set_clearance(Some(1.0)).and_then(|()| grid.compute()).unwrap();
        grid
    };
    let mut grid = prepared(parts.iter().map(Shape::positive).chain(ajar(0.0)).collect());
    let (random, last) = (&mut Rng::with_seed(1), parts.len() as u64 + 6);
    // Enough edits for the index to move its bodies to other slots, and last the tank is opened and closed.
    for step in 0..60 {
        grid.lengths(Query::paint()).unwrap();
        let id = ObjectId(if step >= 58 { last } else { random.u64(1..=parts.len() as u64) });
        let offset = if step == 59 { [0.0; 3] } else { [0.1 * random.f64(), 0.0, 0.1 * random.f64()] };
        _ = if step % 7 == 6 { grid.remove(id) } else { grid.set_transform(id, Transform::translation(offset)) };
        grid.compute().unwrap();
        if step % 20 == 19 || step == 58 {
            let fresh = prepared(grid.objects().map(|(_, object)| object.clone()).collect());
            figures(&grid)
                .into_iter()
                .zip(figures(&fresh))
                .for_each(|(edited, fresh)| assert_near(edited, fresh, 1e-9));
        }
    }
}
