//! Small files whose answers come from geometry.

mod bars;
mod cells;
mod curved;
mod faceted;
mod faults;
mod joints;
mod openings;
mod plates;
mod schemas;
mod seams;
mod vessel;
mod writing;

use std::collections::HashMap;

use glam::DVec3;

use crate::io::testing::{read, triangles};
use crate::io::{Item, Model, Purpose};
use crate::{Grid, LoadOptions, Query};

/// Reads a file, all of whose parts have to be built, and be closed.
#[track_caller]
fn built(file: &str) -> Model {
    let model = read(file);
    assert_eq!(model.skipped, [""; 0]);
    for item in model.objects.iter().filter(|item| item.purpose == Purpose::Part) {
        let mut edges = HashMap::new();
        for (from, to) in item.mesh().triangles().iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
            *edges.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
        }
        assert!(edges.values().all(|&balance| balance == 0), "{} is open", item.name);
    }
    model
}

/// The last part of a file that gives no warning.
#[track_caller]
fn last(file: &str) -> Item {
    let mut model = built(file);
    assert_eq!(model.warnings, [""; 0]);
    model.objects.pop().unwrap()
}

/// Asserts that a file gives one warning, which holds these words.
#[track_caller]
fn assert_warns(file: &str, words: &str) {
    let warnings = built(file).warnings;
    assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?} for {words:?}");
}

fn volume(item: &Item) -> f64 {
    triangles(item).iter().map(|corners| corners.map(DVec3::from)).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

fn centroid(item: &Item) -> DVec3 {
    let moment = |[a, b, c]: [DVec3; 3]| (a + b + c) * a.dot(b.cross(c)) / 24.0;
    triangles(item).iter().map(|corners| moment(corners.map(DVec3::from))).sum::<DVec3>() / volume(item)
}

fn measured(file: &str) -> Grid {
    built(file);
    let mut grid = Grid::new();
    grid.load_bytes(file.as_bytes(), "ship.3docx", &LoadOptions::default()).unwrap();
    grid.compute().unwrap();
    grid
}

fn paint(file: &str) -> f64 {
    measured(file).area(Query::paint()).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not within {share} of {expected}");
}

#[track_caller]
fn assert_bounds(item: &Item, low: [f64; 3], high: [f64; 3]) {
    let found = super::shape::curve::bounds(item.mesh().vertices().iter().map(|&vertex| vertex.into()));
    assert!(found[0].abs_diff_eq(low.into(), 1e-7) && found[1].abs_diff_eq(high.into(), 1e-7), "{found:?}");
}
