//! New shapes, absent objects and copies of a grid.

use arest::{Coat, Coating, Error, Facing, Grid, Object, ObjectId, Query, Role, Transform};
use fastrand::Rng;

use crate::properties::jumble;
use crate::shapes::Shape;
use crate::{assert_near, computed, paint, paint_of};

const FIRST: ObjectId = ObjectId(1);

/// Two cubes that share half their volume, of which the first is named and coated.
fn flush_cubes() -> Grid {
    let mut grid = computed([Shape::cube([0.0; 3]).positive().with_name("a"), Shape::cube([0.5, 0.0, 0.0]).positive()]);
    let epoxy = grid.add_coating(Coating::new("epoxy", [Coat::new(100.0, 0.5, 0.0).unwrap()])).unwrap();
    grid.set_coating(FIRST, epoxy).unwrap();
    grid.compute().unwrap();
    grid
}

fn uncoated(grid: &Grid) -> f64 {
    grid.area(Query::paint().coating(None)).unwrap()
}

#[test]
fn a_new_shape_keeps_the_rank_the_name_and_the_coating() {
    let mut grid = flush_cubes();
    let longer = Shape::cuboid([0.0; 3], [2.0, 1.0, 1.0]).negative().with_name("b");
    grid.set_shape(FIRST, longer.clone().with_transform(Transform::translation([-1.0, 0.0, 0.0]))).unwrap();
    assert_eq!(grid.area(Query::paint()), Err(Error::NotComputed));
    grid.compute().unwrap();
    assert_eq!((paint_of(&grid, 1), uncoated(&grid), grid.object(FIRST).unwrap().name()), (9.0, 3.0, "a"));

    assert!(matches!(grid.set_shape(ObjectId(3), longer), Err(Error::NotFound(_))));
    assert!(matches!(grid.set_shape(FIRST, Object::band_zone(0.0, 1.0).unwrap()), Err(Error::InvalidGeometry(_))));
    assert_eq!(paint(&grid), 12.0);
}

#[test]
fn an_absent_object_or_a_closure_hides_nothing_and_comes_back_as_it_was() {
    for role in [Role::Absent, Role::Closure] {
        let mut grid = flush_cubes();
        grid.set_role(FIRST, role).unwrap();
        grid.compute().unwrap();
        assert_eq!([paint_of(&grid, 1), paint(&grid), grid.area(Query::gross()).unwrap()], [0.0, 6.0, 6.0]);
        grid.set_role(FIRST, Role::Positive).unwrap();
        grid.compute().unwrap();
        assert_eq!([paint_of(&grid, 1), uncoated(&grid)], [5.0, 3.0]);
    }
}

#[test]
fn a_copy_keeps_its_results_and_has_its_own_monitor() {
    let mut grid = flush_cubes();
    assert_near(grid.lengths(Query::paint()).unwrap().edge, 14.0, 1e-9);
    let copy = grid.try_clone().unwrap();
    assert_eq!([grid.monitor().progress(), copy.monitor().progress()], [1.0, 0.0]);
    grid.remove(FIRST).unwrap();
    assert_eq!(grid.try_clone().unwrap().area(Query::paint()), Err(Error::NotComputed));
    let worker = std::thread::spawn(move || grid.compute().map(|()| paint(&grid)));
    assert_eq!([paint(&copy), uncoated(&copy)], [8.0, 3.0]);
    assert_eq!(worker.join().unwrap(), Ok(6.0));
    assert_near(copy.lengths(Query::paint()).unwrap().edge, 14.0, 1e-9);
}

/// The paint of each object and zone, in all and facing up, then the lengths and the number of spaces.
fn figures(grid: &Grid) -> Vec<f64> {
    let query = |(id, object): (ObjectId, &Object)| {
        if object.role() == Role::Zone { Query::paint().zone(id) } else { Query::paint().object(id) }
    };
    let queries = grid.objects().map(query).flat_map(|query| [query, query.facing(Facing::Up)]);
    let lengths = grid.lengths(Query::paint()).unwrap();
    let others = [lengths.edge, lengths.fillet, lengths.butt, grid.spaces().unwrap().len() as f64];
    queries.map(|query| grid.area(query).unwrap()).chain(others).collect()
}

#[test]
fn copies_that_are_edited_apart_each_agree_with_a_fresh_grid() {
    let random = &mut Rng::with_seed(1);
    // Spare vertices keep one mesh from being taken for a turned copy of another, which would be cut in other slivers.
    let mut spare = 0;
    let mut part = |random: &mut Rng| {
        let mut shape = jumble(random, 1).remove(0).moved([f64::from(random.u32(..16)) / 2.0, 0.0, 0.0]);
        spare += 1;
        shape.vertices.extend(vec![shape.vertices[0]; spare]);
        shape.positive()
    };
    let mut grids = vec![computed((0..20).map(|_| part(random)).collect::<Vec<_>>())];
    for step in 0..40 {
        if step % 8 == 1 {
            grids.push(grids[random.usize(..grids.len())].try_clone().unwrap());
        }
        let chosen = random.usize(..grids.len());
        let grid = &mut grids[chosen];
        let id = grid.objects().nth(random.usize(..grid.objects().len())).unwrap().0;
        let roles = [Role::Positive, Role::Negative, Role::Zone, Role::Absent];
        match random.u32(..5) {
            0 => grid.add(part(random)).map(drop),
            1 => grid.remove(id),
            2 => grid.set_role(id, roles[random.usize(..roles.len())]),
            _ => grid.set_shape(id, part(random)),
        }
        .unwrap();
        grid.compute().unwrap();
        let fresh = computed(grid.objects().map(|(_, object)| object.clone()));
        figures(grid).into_iter().zip(figures(&fresh)).for_each(|(edited, fresh)| assert_near(edited, fresh, 1e-9));
    }
}
