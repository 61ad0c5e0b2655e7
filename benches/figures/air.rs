//! What openings, leaks and reach cost beside a plain run.

use arest::{Grid, Query, Reach};

use crate::shapes::{self, Shape, pose};
use crate::watch::{grid_of, heading, megabytes, paint, timed};

const BLOCKS: usize = 10;

/// A bottom and bulkheads that make a tank of each deck of each block. Each bulkhead has a slot of this width.
fn bulkheads(slot: f64) -> Vec<Shape> {
    let length = 10.0 * BLOCKS as f64;
    let bulkhead = |index: usize| {
        let x = (10.0 * index as f64).min(length - 0.01);
        let plate = |from, to, low, high| Shape::cuboid([x, from, low], [x + 0.01, to, high]);
        let strips = [0.0, 2.009, 4.009, 6.009].map(|z| plate(7.0, 7.1, z + slot, z + 2.0));
        [plate(0.0, 7.0, 0.0, 8.0), plate(7.1, 16.0, 0.0, 8.0)].into_iter().chain(strips)
    };
    (0..=BLOCKS).flat_map(bulkhead).chain([Shape::cuboid([0.0, -0.013, -0.01], [length, 16.013, 0.0])]).collect()
}

pub fn air() {
    heading(&["On 10,000 parts, turned", "Found", "Time", "Plain runs", "Memory"]);
    let row = |name: &str, more: Vec<Shape>, ask: fn(&mut Grid) -> String| {
        let ship: Vec<Shape> = shapes::ship(BLOCKS).into_iter().chain(more).map(|part| part.placed(&pose(1))).collect();
        let fresh = || grid_of(ship.iter().map(Shape::positive));
        let (plain, mut outcome) = (timed(|| paint(&mut fresh())).1, Default::default());
        let memory = megabytes(|| outcome = timed(|| ask(&mut fresh())));
        let (found, seconds) = outcome;
        println!("| {name} | {found} | {seconds:.2} s | {:.1} | {memory:.0} MB |", seconds / plain);
    };
    row("Spaces with openings of 50 mm closed", Vec::new(), close_openings);
    row("The same, with tanks that are joined by drains", bulkheads(0.03), close_openings);
    row("A leak of 2 mm between two of those tanks", bulkheads(0.002), |grid| {
        let [from, to] = [15.0, 25.0].map(|x| pose(1).apply([x, 6.0, 0.5]));
        let leak = grid.compute().and_then(|()| grid.leak(from, to)).unwrap();
        format!("{:.2} mm", leak.map_or(0.0, |leak| leak.width) * 1e3)
    });
    row("Out of reach at 300 mm", Vec::new(), |grid| {
        grid.set_clearance(Some(0.3)).and_then(|()| grid.compute()).unwrap();
        format!("{:.0} m²", grid.area(Query::paint().reach(Reach::Beyond)).unwrap())
    });
}

fn close_openings(grid: &mut Grid) -> String {
    grid.set_opening(Some(0.05)).and_then(|()| grid.compute()).unwrap();
    match grid.spaces().unwrap().len() {
        1 => "1 space".into(),
        count => format!("{count} spaces"),
    }
}
