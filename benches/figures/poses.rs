//! Work that should cost the same in any pose, and work that instances should share.

use arest::{Grid, Object, Transform};

use crate::shapes::{self, Shape, lying, pose};
use crate::watch::{grid_of, heading, paint, timed};

/// A few shapes, and placements of them by index.
type Model = (Vec<Shape>, Vec<(usize, Transform)>);

fn rows(shape: Shape, count: u32, across: u32, spacing: f64) -> Model {
    let place =
        |k: u32| Transform::translation([0.0, f64::from(k % across) * spacing, f64::from(k / across) * spacing]);
    (vec![shape], (0..count).map(|k| (0, place(k))).collect())
}

fn seconds(objects: &[Object]) -> f64 {
    timed(|| paint(&mut grid_of(objects.iter().cloned()))).1
}

pub fn askew() {
    let angle = [[0.006, 0.006], [0.006, 0.04], [0.0, 0.04], [0.0, 0.0], [0.025, 0.0], [0.025, 0.006]];
    let (shapes, block) = shapes::hull_block();
    let blocks = (0..2).flat_map(|k| block.iter().map(move |(shape, place)| (*shape, place.then(&shapes::berth(k)))));
    let models = [
        ("1,000 flat bars of 24 m", rows(Shape::cuboid([0.0; 3], [24.0, 0.006, 0.04]), 1000, 1000, 0.035)),
        ("1,000 angle bars of 24 m", rows(Shape::prism(&angle, 24.0).placed(&lying()), 1000, 1000, 0.035)),
        ("1,000 plates in a stack", rows(Shape::cuboid([0.0; 3], [6.0, 0.01, 2.0]), 1000, 1000, 0.01)),
        ("A bundle of 225 tubes", rows(Shape::tube(0.015, 0.02, [0.0, 5.0], 48, 0.0).placed(&lying()), 225, 15, 0.05)),
        ("Two hull blocks", (shapes, blocks.collect())),
    ];
    heading(&["Model", "Square", "Askew", "Ratio", "As instances, square", "Askew", "Ratio"]);
    for (name, (shapes, parts)) in models {
        let objects: Vec<Object> = shapes.iter().map(Shape::positive).collect();
        let times = [false, true].map(|shared| {
            let [square, askew] = [Transform::IDENTITY, pose(3)].map(|pose| {
                let object = |&(shape, place): &(usize, Transform)| match (shared, place.then(&pose)) {
                    (true, place) => objects[shape].clone().with_transform(place),
                    (false, place) => shapes[shape].placed(&place).positive(),
                };
                seconds(&parts.iter().map(object).collect::<Vec<_>>())
            });
            format!("{:.1} ms | {:.1} ms | {:.1}×", square * 1e3, askew * 1e3, askew / square)
        });
        println!("| {name} | {} |", times.join(" | "));
    }
    untouched();
}

/// Instances that nothing touches, each turned in single precision.
fn untouched() {
    let single = |place: Transform| Transform::from_rows(place.to_rows().map(|row| row.map(|x| f64::from(x as f32))));
    let place = |k: u32| single(pose(k.into()).then(&Transform::translation([f64::from(k) * 100.0, 0.0, 0.0])));
    heading(&["Instances that nothing touches", "One", "A thousand", "Ratio"]);
    for (name, shape) in [
        ("A ball of 65,000 triangles", Shape::ball(128, 0.1)),
        ("A cone of 20,000 thin triangles", Shape::cone(1.0, 1.0, 10_000)),
    ] {
        let object = shape.positive();
        let [one, many] = [1, 1000]
            .map(|count| seconds(&(0..count).map(|k| object.clone().with_transform(place(k))).collect::<Vec<_>>()));
        println!("| {name} | {:.1} ms | {:.1} ms | {:.1}× |", one * 1e3, many * 1e3, many / one);
    }
    let fine = || {
        let mut grid: Grid = grid_of([Shape::cuboid([0.0; 3], [10.0; 3]).positive()]);
        grid.set_cell_size(1e-3).unwrap();
        paint(&mut grid)
    };
    println!("\nThe grid method on a 10 m cube at 1 mm cells: {:.1} ms", timed(fine).1 * 1e3);
}
