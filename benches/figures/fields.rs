//! The synthetic cases of Figueiredo, Ivson and Celes, by their formula and with each of its three surfaces contoured.

use std::f64::consts::PI;

use arest::{Field, FieldOptions, Grid, Object, ObjectId, Primitive, Solid, Transform};

use crate::watch::{grid_of, heading, megabytes, timed};

/// The paper's depth of 8 across an object of unit size, and its access tolerance.
const CELL: f64 = 1.0 / 256.0;
const ACCESS: f64 = 5e-3;
/// The uniform grid is timed on every so many nodes along each axis.
const STRIDE: usize = 6;

pub fn paper() {
    let (ball, post) = (Primitive::Sphere { radius: 0.5 }, |radius| Primitive::Cylinder { radius, height: 1.0 });
    let block = |side| Primitive::Box { size: [side, side, 1.0] };
    let cases = [
        ("Spheres that overlap", [ball, ball], 0.5, 0.0, 1.5 * PI, 99.16),
        ("Boxes in contact", [block(1.0), block(0.5)], 1.0, ACCESS, 8.0, 99.4),
        ("Cylinders in contact", [post(0.5), post(0.25)], 1.0, ACCESS, 2.0 * PI, 99.45),
    ];
    heading(&["Case", "Accuracy", "Paper", "Time", "Memory", "Uniform grid: time", "Uniform grid: memory"]);
    for (name, [lower, upper], rise, access, truth, paper) in cases {
        let raised = Transform::from_rows([[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, rise]]);
        let mut grid =
            grid_of([Object::primitive(lower).unwrap(), Object::primitive(upper).unwrap().with_transform(raised)]);
        grid.compute().unwrap();
        let run = || paint(&grid, access);
        let ((area, seconds), memory) = (timed(run), megabytes(run));
        let (accuracy, (uniform_seconds, uniform_memory)) =
            (100.0 - 100.0 * (area / truth - 1.0).abs(), uniform(&grid));
        println!(
            "| {name} | {accuracy:.2}% | {paper}% | {seconds:.2} s | {memory:.0} MB | {uniform_seconds:.0} s | {uniform_memory:.0} MB |"
        );
    }
}

/// The sum of (own + difference − intersection) / 2 over two objects. The other one is grown by `access`, for there to
/// be an intersection where they only touch.
fn paint(grid: &Grid, access: f64) -> f64 {
    let fields = [1, 2].map(|id| {
        let mut options = FieldOptions::default();
        (options.objects, options.cell_size) = (vec![ObjectId(id)], Some(CELL));
        grid.field(&options).unwrap()
    });
    let contoured = |field: &Field| field.contour().unwrap().area;
    let of = |own: usize| {
        let (field, other) = (&fields[own], fields[1 - own].offset(2.0 * access).unwrap());
        (contoured(field) + contoured(&field.difference(&other).unwrap())
            - contoured(&field.intersection(&other).unwrap()))
            / 2.0
    };
    of(0) + of(1)
}

/// The seconds and the megabytes for just one uniform grid of distances over both objects, in single precision.
fn uniform(grid: &Grid) -> (f64, f64) {
    let [low, high] = grid.bounds().unwrap();
    let counts = [0, 1, 2].map(|axis| ((high[axis] - low[axis]) / CELL) as usize + 3);
    let along = |axis: usize| (0..counts[axis]).step_by(STRIDE).map(move |node| low[axis] + node as f64 * CELL);
    let points: Vec<_> = along(2).flat_map(|z| along(1).flat_map(move |y| along(0).map(move |x| [x, y, z]))).collect();
    let (nodes, (_, seconds)) =
        (counts.iter().product::<usize>() as f64, timed(|| grid.signed_distances(Solid::Positive, &points)));
    (seconds * nodes / points.len() as f64, nodes * 4.0 / 1e6)
}
