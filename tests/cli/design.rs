//! The options that say what an export did to a design.

use std::f64::consts::TAU;

use crate::support::{Folder, assert_near, obj};
use crate::{has_row, json, models, number, run};

/// The OBJ text of a tube of height 1.
fn tube(inner: f64, outer: f64, sides: usize) -> String {
    let profile = [(inner, 0), (outer, 0), (outer, 1), (inner, 1)];
    let vertex = |side: usize, corner: usize| {
        let ((sin, cos), (radius, z)) = ((TAU * (side % sides) as f64 / sides as f64).sin_cos(), profile[corner % 4]);
        format!("v {} {} {z}\n", radius * cos, radius * sin)
    };
    let quad = |s, c| [vertex(s, c), vertex(s + 1, c), vertex(s + 1, c + 1), vertex(s, c + 1)].concat();
    (0..4 * sides).map(|face| quad(face / 4, face % 4) + "f -4 -3 -2 -1\n").collect()
}

#[test]
fn a_sleeve_hides_its_shaft_unless_facets_are_taken_as_given() {
    let folder = Folder::new("faceted");
    folder.write("shaft.obj", tube(0.5, 1.0, 32));
    folder.write("sleeve.obj", tube(1.0, 1.2, 24));
    let hidden =
        |option| number(&json(&folder, &format!("area shaft.obj --negative sleeve.obj {option}"))["hidden_area"]);
    let girth = 64.0 * (TAU / 64.0).sin();
    assert!((hidden("") / girth - 1.0).abs() < 0.02 && hidden("--faceted") < 0.9 * girth);
}

#[test]
fn stated_rounding_raises_the_tolerance_and_the_reports_say_so() {
    let folder = models("rounding");
    folder.write("raised.obj", obj(&[("raised", [0.0, 0.0, 0.001], [1.0, 1.0, 1.001])]));
    let exact = json(&folder, "area slab.obj raised.obj");
    assert!(number(&exact["hidden_area"]) < 1e-9 && exact["objects"][0].get("tolerance_used").is_none());
    assert!(!run(&folder, "area slab.obj raised.obj").1.contains("Tolerance"));

    let line = "area slab.obj raised.obj --rounding 1mm";
    let rounded = json(&folder, &format!("{line} --csv a.csv --report a.html"));
    assert_near(number(&rounded["paint_area"]), 34.0);
    // A quarter more than the diagonal of one step.
    assert!((number(&rounded["objects"][1]["tolerance_used"]) - 1.25e-3 * 3f64.sqrt()).abs() < 1e-5, "{rounded}");
    assert!(has_row(&run(&folder, line).1, "Tolerance raised to at most 2.17 mm for 2 objects, by rounding or cracks"));
    assert!(folder.read("a.html").contains("2.17 mm") && folder.read("a.csv").contains(",tolerance_used_m"));
}

#[test]
fn pipes_of_eight_facets_are_round_under_a_greater_curve_angle() {
    let folder = Folder::new("curve-angle");
    folder.write("shaft.obj", tube(0.5, 1.0, 8));
    folder.write("sleeve.obj", tube(1.0, 1.2, 40));
    let report = |option| json(&folder, &format!("area shaft.obj --negative sleeve.obj {option}"));
    assert!(report("")["warnings"][0].as_str().unwrap().ends_with("set the curve angle to 46"));
    assert_near(number(&report("--curve-angle 46")["hidden_area"]), 16.0 * (TAU / 16.0).sin());
}

#[cfg(feature = "ocx")]
#[test]
fn the_joint_gap_decides_whether_two_plates_are_welded() {
    let folder = Folder::new("joint-gap");
    folder.write("gap.3docx", include_str!("../../fuzz/seeds/ocx/gap.3docx"));
    folder.write("job.toml", "format = 1\nmodel = [{ file = \"gap.3docx\", joint_gap = \"1mm\" }]\n");
    let (apart, welded) = (4.08, 2.0 * 2.002 + 0.02 * 3.002);
    for (line, expected) in [
        ("area gap.3docx", welded),
        ("area gap.3docx --joint-gap 0", apart),
        ("area gap.3docx --unit mm --joint-gap 1.5", apart),
        ("area gap.3docx --unit mm --joint-gap 50", welded),
        ("run job.toml", apart),
    ] {
        assert_near(number(&json(&folder, line)["paint_area"]), expected);
    }
    for gap in ["-1mm", "51mm"] {
        let (code, _, errors) = run(&folder, &format!("area gap.3docx --joint-gap {gap}"));
        assert!(code != 0 && errors.contains("joint gap"), "{errors}");
    }
}
