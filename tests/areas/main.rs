//! Areas through the Rust interface, against geometry and against counts that share no code with the library.

mod blocks;
mod bores;
mod calls;
mod changes;
mod copies;
mod crofton;
mod curved;
mod definition;
mod details;
mod dirty;
mod doubts;
mod edits;
mod ends;
mod face_paint;
mod faces;
mod lengths;
mod openings;
mod primitives;
mod properties;
mod reach;
mod robustness;
mod rounding;
#[path = "../support/shapes.rs"]
mod shapes;
mod sheets;
mod solids;
mod spaces;
mod splitting;
mod steps;
mod tanks;
mod volumes;
mod zones;

use arest::{Grid, Method, Object, ObjectId, Query};

/// A grid of the objects, whose ids count from 1, not yet computed.
fn grid_of(objects: impl IntoIterator<Item = Object>) -> Grid {
    let mut grid = Grid::new();
    objects.into_iter().for_each(|object| _ = grid.add(object).unwrap());
    grid
}

fn computed(objects: impl IntoIterator<Item = Object>) -> Grid {
    under(Method::Exact, grid_of(objects))
}

fn under(method: Method, mut grid: Grid) -> Grid {
    grid.set_method(method);
    grid.compute().unwrap();
    grid
}

fn paint(grid: &Grid) -> f64 {
    grid.area(Query::paint()).unwrap()
}

fn paint_of(grid: &Grid, id: u64) -> f64 {
    grid.area(Query::paint().object(ObjectId(id))).unwrap()
}

/// Within a share of what is expected or, if that is less than 1, of 1.
#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs().max(1.0), "found {found}, expected {expected}");
}

/// The objects have these paint areas, as they stand and in another pose. The grid method comes near their sum.
#[track_caller]
fn assert_paints(objects: &[Object], tolerance: Option<f64>, expected: &[f64]) {
    for pose in [arest::Transform::IDENTITY, shapes::pose(1)] {
        let posed = objects.iter().map(|object| {
            let mesh = object.as_mesh().unwrap();
            let shape = shapes::Shape { vertices: mesh.vertices().to_vec(), triangles: mesh.triangles().to_vec() };
            shape.placed(&pose).positive().with_role(object.role()).with_skin(object.skin())
        });
        let mut grid = grid_of(posed);
        tolerance.inspect(|&tolerance| grid.set_tolerance(tolerance).unwrap());
        let grid = under(Method::Exact, grid);
        for (id, &area) in (1..).zip(expected) {
            assert_near(paint_of(&grid, id), area, 1e-8);
        }
        assert_near(paint(&grid), expected.iter().sum(), 1e-8);
        let mut grid = grid;
        grid.set_resolution([100; 3]).unwrap();
        assert_near(paint(&under(Method::Grid, grid)), expected.iter().sum(), 0.01);
    }
}
