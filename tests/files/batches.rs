use arest::{Error, Grid, Mesh, Object, ObjectId, Query, Role, Transform};

use crate::support::assert_near;

/// Instances of a unit cube, each against the next.
fn row(count: u32) -> impl Iterator<Item = Object> {
    let cube = Mesh::cuboid([0.0; 3], [1.0; 3]).unwrap();
    let at = |x| Transform::from_rows([[1.0, 0.0, 0.0, x], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]);
    (0..count).map(move |x| Object::mesh(cube.clone()).with_transform(at(f64::from(x))))
}

#[test]
fn many_objects_are_added_all_or_none() {
    let mut grid = Grid::new();
    assert_eq!(grid.add_all(row(3)), Ok([1, 2, 3].map(ObjectId).to_vec()));
    grid.compute().unwrap();
    let painted_band = Object::band_zone(0.0, 1.0).unwrap().with_role(Role::Positive);
    let refusal = grid.add_all(row(2).chain([painted_band]));
    assert!(matches!(refusal, Err(Error::InvalidGeometry(why)) if why.starts_with("item 2 of the list")));
    assert_near(grid.area(Query::paint()).unwrap(), 14.0);
    assert_eq!(grid.bounds(), Ok([[0.0; 3], [3.0, 1.0, 1.0]]));
    assert_eq!(grid.add_all(row(1)), Ok(vec![ObjectId(4)]));
}

#[test]
fn a_batch_fits_the_memory_limit_just_where_single_adds_do() {
    let limited = || {
        let mut grid = Grid::new();
        grid.set_memory_limit(100_000);
        grid
    };
    let mut grid = limited();
    let fitting = row(10_000).map_while(|cube| grid.add(cube).ok()).count() as u32;
    assert!(matches!(limited().add_all(row(fitting + 1)), Err(Error::OutOfMemory(_))));
    assert_eq!(limited().add_all(row(fitting)).unwrap().len(), fitting as usize);
}
