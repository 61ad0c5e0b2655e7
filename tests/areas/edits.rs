//! Edits and instances.

use std::f64::consts::TAU;

use arest::{Coat, Coating, Error, Facing, Grid, Object, ObjectId, Primitive, Query, Role, Skin, Transform};
use fastrand::Rng;

use crate::properties::jumble;
use crate::robustness::compute_or_cancel;
use crate::shapes::{Shape, hull_block, pose, ship};
use crate::{assert_near, computed, grid_of, paint, paint_of};

/// The paint of each object and zone, in all, facing up, and coated.
fn areas(grid: &Grid) -> Vec<f64> {
    let query = |(id, object): (ObjectId, &Object)| {
        if object.role() == Role::Zone { Query::paint().zone(id) } else { Query::paint().object(id) }
    };
    let queries = grid.objects().map(query).flat_map(|query| [query, query.facing(Facing::Up), query.coating(None)]);
    queries.map(|query| grid.area(query).unwrap()).collect()
}

#[test]
fn random_edits_and_cancelled_computes_agree_with_a_fresh_grid() {
    let coating = Coating::new("epoxy", [Coat::new(100.0, 0.5, 0.0).unwrap()]);
    for seed in 0..4 {
        let random = &mut Rng::with_seed(seed);
        let somewhere = |random: &mut Rng| {
            Transform::translation([random.u32(..24), random.u32(..4), 0].map(|x| f64::from(x) / 2.0))
        };
        let mut grid = grid_of(
            jumble(random, 40)
                .iter()
                .map(|shape| shape.positive().with_transform(somewhere(random)))
                .collect::<Vec<_>>(),
        );
        let epoxy = grid.add_coating(coating.clone()).unwrap();
        for _ in 0..40 {
            let id = grid.objects().nth(random.usize(..grid.objects().len())).unwrap().0;
            // A sheet cannot be a zone; that refusal is one of the edits that have to change nothing.
            let _ = match random.u32(..7) {
                0 => grid.add(jumble(random, 1)[0].positive().with_transform(somewhere(random))).map(drop),
                1 => grid.remove(id),
                2 => grid.set_role(id, [Role::Positive, Role::Negative, Role::Zone][random.usize(..3)]),
                3 => grid.set_skin(id, [Skin::Solid, Skin::TwoSided][random.usize(..2)]),
                4 => grid.set_coating(id, random.bool().then_some(epoxy)),
                _ => grid.set_transform(id, somewhere(random)),
            };
            if random.bool() {
                compute_or_cancel(&mut grid, random.u64(..1500));
                continue;
            }
            grid.compute().unwrap();
            let mut fresh = Grid::new();
            fresh.add_coating(coating.clone()).unwrap();
            for (id, object) in grid.objects() {
                let copy = fresh.add(object.clone()).unwrap();
                fresh.set_coating(copy, grid.coating_of(id).unwrap()).unwrap();
            }
            fresh.compute().unwrap();
            areas(&grid).into_iter().zip(areas(&fresh)).for_each(|(edited, fresh)| assert_near(edited, fresh, 1e-7));
        }
    }
}

#[test]
fn a_moved_object_keeps_its_id_and_its_rank_and_a_removed_id_stays_unused() {
    let mut grid = computed([Shape::cube([5.0, 0.0, 0.0]).positive(), Shape::cube([0.0; 3]).positive()]);
    grid.set_transform(ObjectId(1), Transform::translation([-5.0, 0.0, 0.0])).unwrap();
    assert_eq!(grid.area(Query::paint()), Err(Error::NotComputed));
    grid.compute().unwrap();
    assert_eq!([paint_of(&grid, 1), paint_of(&grid, 2)], [6.0, 0.0]);
    grid.remove(ObjectId(2)).unwrap();
    assert!(matches!(grid.remove(ObjectId(2)), Err(Error::NotFound(_))));
    assert_eq!(grid.add(Shape::cube([0.0; 3]).positive()), Ok(ObjectId(3)));
}

#[test]
fn instances_give_what_copies_give() {
    let (shapes, parts) = hull_block();
    let meshes: Vec<_> = shapes.iter().map(Shape::mesh).collect();
    let instances =
        parts.iter().map(|(shape, place)| Object::mesh(meshes[*shape].clone()).with_transform(place.then(&pose(4))));
    assert_near(paint(&computed(instances)), paint(&computed(ship(1).iter().map(Shape::positive))), 1e-9);
}

#[test]
fn an_instance_may_be_stretched_sheared_and_mirrored() {
    let cube = Shape::cube([0.0; 3]).positive();
    let floor = Transform::scale([-4.0, 4.0, -0.5]).then(&Transform::translation([2.0, -2.0, 0.0]));
    let leaning = Transform::from_rows([[1.0, 0.75, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 2.0, 0.0]]);
    let grid = computed([floor, leaning].map(|place| cube.clone().with_transform(place.then(&pose(5)))));
    assert_near(paint_of(&grid, 1), 39.0, 1e-9);
    assert_near(paint_of(&grid, 2), 1.0 + 2.0 * 2.0 * (1.0 + 1.25), 1e-9);
}

#[test]
fn an_instance_turned_in_single_precision_has_the_area_of_its_placed_triangles() {
    let rod = Shape::rod(0.1, 9.0, 7);
    let turn = Transform::from_rows(pose(3).to_rows().map(|row| row.map(|x| f64::from(x as f32))));
    assert!((rod.placed(&turn).area() / rod.area() - 1.0).abs() > 1e-9);
    assert_near(paint(&computed([rod.positive().with_transform(turn)])), rod.placed(&turn).area(), 1e-12);
}

#[test]
fn instances_of_a_body_that_hides_itself_lose_that_once_each_touched_or_not() {
    // The two lips of the ring's slit are 0.02 m² each, and closer than the tolerance.
    let ring = Primitive::RectangularTorus { inner_radius: 0.9, outer_radius: 1.0, height: 0.2, angle: TAU - 2e-5 };
    let ring = Object::primitive(ring).unwrap();
    let placed = |x: f64, z: f64| ring.clone().with_transform(Transform::translation([x, 0.0, z]));
    let mut grid = computed([placed(0.0, 0.0), placed(5.0, 0.0), placed(5.0, 0.2)]);
    let (alone, face) = (TAU * (1.9 * 0.2 + 0.19), TAU * 0.19 / 2.0);
    (1..).zip([alone, alone - face, alone - face]).for_each(|(id, area)| assert_near(paint_of(&grid, id), area, 2e-4));
    grid.remove(ObjectId(3)).unwrap();
    grid.compute().unwrap();
    assert_near(paint_of(&grid, 2), alone, 2e-4);
}

#[test]
fn a_name_or_a_coating_changes_and_the_areas_stay() {
    let mut grid = computed([Shape::ball(64, 0.1).positive(), Shape::cube([0.0; 3]).positive()]);
    let (before, epoxy) = (paint_of(&grid, 1), grid.add_coating(Coating::new("epoxy", [])).unwrap());
    assert_eq!(grid.area(Query::paint().coating(epoxy)), Ok(0.0));
    grid.set_name(ObjectId(1), "buoy").unwrap();
    assert_eq!((grid.object(ObjectId(1)).unwrap().name(), paint_of(&grid, 1)), ("buoy", before));
    grid.set_coating(ObjectId(1), epoxy).unwrap();
    grid.compute().unwrap();
    assert_near(grid.area(Query::paint().coating(epoxy)).unwrap(), before, 1e-12);
}

#[test]
fn a_mesh_is_stored_once_however_often_it_is_placed() {
    let (ball, mut grid) = (Shape::ball(48, 0.1), Grid::new());
    // Room for one ball and its preparation, and not for a tenth of the copies.
    grid.set_memory_limit(8 << 20);
    let object = ball.positive();
    (0..400).for_each(|k| {
        _ = grid.add(object.clone().with_transform(Transform::translation([f64::from(k) * 3.0, 0.0, 0.0]))).unwrap()
    });
    grid.set_memory_limit(40 << 20);
    grid.compute().unwrap();
    assert_near(paint(&grid), 400.0 * ball.area(), 1e-12);
}
