//! The worked example.

use std::path::Path;

use arest::{Grid, JobFile};
use serde_json::{Value, json};

use crate::support::assert_holds;

#[test]
fn the_worked_example_has_the_areas_of_its_shape() {
    let mut grid = Grid::new();
    let options =
        grid.run_job(&JobFile::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/hull/job.toml")).unwrap());
    let report: Value = serde_json::from_str(&grid.report(&options.unwrap()).unwrap()).unwrap();
    let chords = |count: f64, radius: f64, degrees: f64| count * 2.0 * radius * (degrees / 2.0).to_radians().sin();
    let expected = json!([
        {"paint_area": 6.0 * (8.0 + 2.0 * 2.0)},
        {"paint_area": 6.0 * 2.0 * 0.8},
        {"paint_area": 6.0 * 2.0 * (chords(12.0, 1.2, 7.5) + 1.0)},
        {"paint_area": 6.0 * 5.6},
        {"name": "Hold"},
        {"name": "Ballast tank"},
        {"paint_area": 2.0 * chords(16.0, 0.092, 22.5) * 3.578 + 4.0 * 8.0 * 0.092f64.powi(2) * 22.5f64.to_radians().sin()},
    ]);
    assert_holds(&report["paint"], &expected);
    assert_holds(&report, &json!({"uncoated_area": 0, "warnings": []}));
}
