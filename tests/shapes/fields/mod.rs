//! Fields as handles, and the field method.

mod files;
mod method;
mod operations;
mod resources;

use std::collections::HashSet;

use arest::{Field, FieldOptions, Grid, Mesh, Object};

use crate::shapes::Shape;

fn computed(objects: impl IntoIterator<Item = Object>) -> Grid {
    let mut grid = Grid::new();
    objects.into_iter().for_each(|object| _ = grid.add(object).unwrap());
    grid.compute().unwrap();
    grid
}

fn with_cell(cell: f64) -> FieldOptions {
    let mut options = FieldOptions::default();
    options.cell_size = Some(cell);
    options
}

fn field_of(shapes: &[Shape], cell: f64) -> Field {
    computed(shapes.iter().map(Shape::positive)).field(&with_cell(cell)).unwrap()
}

/// Whether each edge has just one triangle on each side.
fn is_closed(mesh: &Mesh) -> bool {
    let sides: HashSet<_> = mesh.triangles().iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
    sides.len() == 3 * mesh.triangles().len() && sides.iter().all(|&(a, b)| sides.contains(&(b, a)))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "found {found}, expected {expected}");
}

#[track_caller]
fn assert_measures(field: &Field, [area, volume]: [f64; 2], share: f64) {
    assert_near(field.area(), area, share);
    assert_near(field.volume(), volume, share);
}

/// Steiner's formulas for the area and the volume of a box that is grown by `r`.
fn grown_box([a, b, c]: [f64; 3], r: f64) -> [f64; 2] {
    let (area, edges, pi) = (2.0 * (a * b + b * c + c * a), a + b + c, std::f64::consts::PI);
    [
        area + 2.0 * pi * r * edges + 4.0 * pi * r * r,
        a * b * c + area * r + pi * r * r * edges + 4.0 / 3.0 * pi * r.powi(3),
    ]
}
