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
    // The blocks are 12 m long together, and a strip is held back at both ends of each.
    let (length, wetted) = (12.0 - 4.0 * 0.15, 5.6 + 2.0 * (24.0 * 1.2 * 3.75f64.to_radians().sin() + 1.8));
    // The hold has two manholes with covers, four beams, and eight frames under those.
    let (breadth, height, frame) = (8.0 - 2.0 * 0.012, 5.0 - 0.012 - 1.41, 5.0 - 0.012 - 1.41 - 0.2);
    let stiffeners = 4.0 * (0.4 * breadth - 0.004) + 8.0 * (0.4 * frame - 0.004);
    let hold = length * 2.0 * (breadth + height) - 2.0 * 0.22 + stiffeners;
    let air = 12.0 * breadth * height - 0.002 * (4.0 * breadth + 8.0 * frame) - 2.0 * 0.8 * 0.6 * 0.02;
    let [topsides, underwater] = [length * (8.0 + 2.0 * 2.0), length * wetted];
    for (rule, area) in [(1, topsides), (2, underwater), (3, hold)] {
        assert_holds(&report["paint"][rule], &json!({"stage": "Block", "paint_area": area}));
    }
    let tanks = &report["tanks"];
    let twin = json!({"name": "WB 1 SB", "paint_area": tanks[0]["paint_area"]});
    assert_holds(tanks, &json!([{"name": "WB 1 PS"}, twin, {"name": "Hold", "volume": air}]));
    assert_eq!(tanks[0]["spaces"].as_array().map(Vec::len), Some(3));

    // Primer is on all of every part, and the other two stages leave nothing out between them.
    let area = |rules: std::ops::Range<usize>| {
        rules.map(|rule| report["paint"][rule]["paint_area"].as_f64().unwrap()).sum::<f64>()
    };
    assert_holds(&report, &json!({"gross_area": area(0..1), "paint_area": area(1..9), "hold_back_area": area(5..9)}));
    assert_holds(&report["paint"][9]["litres"], &json!(0.05 * area(1..5) * 0.2 / 0.8 / 0.8));
    assert_holds(&report, &json!({"uncoated_area": 0, "warnings": []}));
}
