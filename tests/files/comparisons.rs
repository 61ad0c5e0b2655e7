//! Comparing the reports of two revisions.

use arest::{
    Attributes, Coat, Coating, Error, Grid, LoadOptions, Mesh, Object, ObjectId, ReportOptions, compare_reports,
};
use serde_json::{Value, json};

use crate::support::{assert_holds, frozen};

/// The report of some separate bars, each with a name, a GUID and a length. One of length n has 2 + 4 n square metres.
fn report(bars: &[(&str, &str, f64)]) -> String {
    let mut grid = Grid::new();
    for (&(name, guid, length), y) in bars.iter().zip((0..).map(|row| f64::from(2 * row))) {
        let bar = Object::mesh(Mesh::cuboid([0.0, y, 0.0], [length, y + 1.0, 1.0]).unwrap()).with_name(name);
        grid.add(bar.with_attributes(Attributes::from_iter([("guid", guid)]))).unwrap();
    }
    grid.compute().and_then(|()| grid.report(&ReportOptions::default())).unwrap()
}

fn compared(old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&compare_reports(old.as_ref(), new.as_ref()).unwrap()).unwrap()
}

#[test]
fn objects_are_matched_by_guid_before_name() {
    let old =
        report(&[("beam", "a", 1.0), ("beam", "b", 2.0), ("post", "c", 1.0), ("tie", "", 1.0), ("bar", "e", 1.0)]);
    let new =
        report(&[("girder", "b", 2.0), ("beam", "a", 3.0), ("post", "d", 1.0), ("tie", "", 1.0), ("bar", "", 1.0)]);
    let expected = json!({
        "totals": {"paint_area": {"old": 34, "new": 42, "change": 8}}, "unchanged": 2,
        "added": [{"guid": "d", "paint_area": {"old": null, "new": 6, "change": 6}}],
        "removed": [{"guid": "c", "paint_area": {"old": 6, "new": null, "change": -6}}],
        "changed": [{"name": "beam", "paint_area": {"change": 8}}, {"name": "girder", "old_name": "beam"}],
    });
    assert_holds(&compared(old, new), &expected);
}

#[test]
fn like_is_paired_with_like_among_equal_names_and_where_all_guids_are_new() {
    let old = report(&[("plate", "a", 1.0), ("plate", "b", 2.0), ("plate", "c", 3.0)]);
    let new = report(&[("plate", "x", 3.0), ("plate", "y", 1.0)]);
    let expected = json!({"unchanged": 2, "added": [], "changed": [], "removed": [{"paint_area": {"change": -10}}]});
    assert_holds(&compared(old, new), &expected);
}

#[test]
fn a_report_of_the_first_release_gives_the_frozen_comparison() {
    // The cube has grown from 1 m to 1.5 m in height, which is 2 m² and a litre more.
    let (mut grid, model) = (Grid::new(), String::from_utf8(frozen("tank.obj")).unwrap().replace("5 1\n", "5 1.5\n"));
    grid.load_bytes(model.as_bytes(), "tank.obj", &LoadOptions::default()).unwrap();
    let epoxy = grid.add_coating(Coating::new("epoxy", [Coat::new(200.0, 0.8, 0.5).unwrap()])).unwrap();
    grid.set_coating(ObjectId(2), epoxy).and_then(|()| grid.compute()).unwrap();
    let found = compared(frozen("report-0.1.json"), grid.report(&ReportOptions::default()).unwrap());
    assert_holds(&found, &serde_json::from_slice(&frozen("comparison-1.json")).unwrap());
}

#[test]
fn a_report_of_release_0_3_is_compared() {
    // The cube has grown from 1 m to 1.5 m in height, which is 2 m² more.
    let (mut grid, model) = (Grid::new(), String::from_utf8(frozen("tank.obj")).unwrap().replace("5 1\n", "5 1.5\n"));
    grid.load_bytes(model.as_bytes(), "tank.obj", &LoadOptions::default()).and_then(|_| grid.compute()).unwrap();
    let found = compared(frozen("report-0.3.json"), grid.report(&ReportOptions::default()).unwrap());
    assert_holds(&found, &json!({"old_title": "Tank 3", "totals": {"paint_area": {"change": 2}}}));
}

#[test]
fn a_report_may_be_in_utf_16_and_anything_else_is_refused() {
    let text = report(&[("Däck", "", 1.0)]);
    let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(compared(wide, &text)["unchanged"], 1);
    for other in ["", "{}", "[1]", "section,id", &text[..text.len() / 2]] {
        assert!(
            matches!(compare_reports(text.as_bytes(), other.as_bytes()), Err(Error::Format(why)) if why.starts_with("the new"))
        );
    }
}
