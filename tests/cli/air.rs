//! Spaces, leaks, reach and the coatings of places.

use crate::support::{Folder, assert_near, obj};
use crate::{has_row, json, number, run};

/// The paint inside the room of `rooms.obj`, and outside it.
const INSIDE: f64 = 40.0 + 7.2 - 0.036;
const OUTSIDE: f64 = 128.0;

/// `rooms.obj` is a room of 4 by 2 by 2 whose middle wall stops 0.2 below its ceiling. `hollow.obj` is a cube of 1 with
/// one void of 0.5 and two of 0.01.
fn models(name: &str) -> Folder {
    let (folder, wall) = (Folder::new(name), ("wall", [2.0, 0.0, 0.0], [2.01, 2.0, 1.8]));
    folder.write("rooms.obj", obj(&[("hull", [-1.0; 3], [5.0, 3.0, 3.0]), ("", [4.0, 2.0, 2.0], [0.0; 3]), wall]));
    let voids = [("", [0.6; 3], [0.1; 3]), ("", [0.71; 3], [0.7; 3]), ("", [0.81; 3], [0.8; 3])];
    folder.write("hollow.obj", obj(&[&[("cube", [0.0; 3], [1.0; 3])], &voids[..]].concat()));
    folder
}

#[test]
fn what_is_enclosed_is_told_by_default_and_crumbs_are_folded() {
    let folder = models("enclosed");
    let (_, out, _) = run(&folder, "area hollow.obj --report a.html");
    for row in ["Model size 1.00 × 1.00 × 1.00 m", "Outside 6.0000 m²", "Enclosed 1.5012 m² in 3 spaces"] {
        assert!(has_row(&out, row), "{row} is not in\n{out}");
    }
    let page = folder.read("a.html");
    assert!(["1.50 m² (20.0%) is sealed", "--bare-below", "2 tiny spaces", "0.125"].iter().all(|s| page.contains(s)));
    let (_, out, _) = run(&folder, "area hollow.obj --spaces");
    assert!(has_row(&out, "2 tiny spaces 0.0012 0.0002 0.0008 0.0002 0.00000"), "{out}");
    assert!(!run(&folder, "area hollow.obj --spaces --all").1.contains("tiny"));
    let report = json(&folder, "area hollow.obj --spaces --unit ft");
    assert_near(number(&report["enclosed_area"]), 1.5012 * 0.3048f64.powi(2));
    assert_near(number(&report["spaces"][1]["volume"]), 0.125 * 0.3048f64.powi(3));
    assert_near(number(&report["size"][2]), 0.3048);
    assert!(report["spaces"][0].get("volume").is_none() && report["spaces"][3].is_object());
}

#[test]
fn a_limit_that_leaves_no_room_for_spaces_costs_only_their_totals() {
    let folder = Folder::new("tight");
    folder.write("tank.obj", include_bytes!("../../examples_c/tank.obj"));
    // The least limit under which the paint is measured. Each thread claims buffers of its own, so with more than one
    // that limit would depend on how many are at work at once.
    let command = |kilobytes| format!("area tank.obj --threads 1 --memory-limit {kilobytes}kB --report a.html");
    let mut runs = (1..200).map(|step| run(&folder, &command(10 * step)));
    let (_, out, errors) = runs.find(|(code, ..)| *code == 0).unwrap();
    assert!(out.contains("Paint area") && !out.contains("Enclosed") && errors.contains("enclosed area is not told"));
    assert!(folder.read("a.html").contains("enclosed area is not told"));
}

#[test]
fn one_option_leaves_hollows_bare() {
    let folder = models("bare");
    for (volume, bare) in [("1m3", 1.5012), ("126l", 1.5012), ("0.124", 0.0012), ("2e3cm³", 0.0012), ("1e3", 1.5012)] {
        assert_near(number(&json(&folder, &format!("area hollow.obj --bare-below {volume}"))["bare_area"]), bare);
    }
    let (_, out, _) = run(&folder, "area hollow.obj --bare-below 1m3 --report a.html");
    assert!(has_row(&out, "Left bare 1.5012 m² 6.0000 m² is left to paint"), "{out}");
    assert!(folder.read("a.html").contains("6.00 m² is left to paint") && !folder.read("a.html").contains("is sealed"));
}

#[test]
fn places_take_coatings() {
    let line = "area rooms.obj --coating a=100/50%/0 --coating b= --assign-space a=outside --assign-space b=1,1,1";
    let report = json(&models("places"), line);
    assert_near(number(&report["litres"]), OUTSIDE * 0.2);
    assert_near(number(&report["coatings"][1]["paint_area"]), INSIDE);
}

#[test]
fn openings_part_spaces_and_leaks_are_found() {
    let folder = models("leaks");
    let line = "area rooms.obj --opening 400mm --leak 1,1,1:3,1,1 --leak -9,0,0:1,1,1 --csv a.csv --report a.html";
    let report = json(&folder, line);
    assert_eq!(report["spaces"].as_array().unwrap().len(), 3);
    assert_near(number(&report["enclosed_area"]), INSIDE);
    let (slot, none) = (&report["leaks"][0], &report["leaks"][1]);
    assert!((number(&slot["width"]) - 0.2).abs() < 0.05 && (number(&slot["point"][2]) - 1.9).abs() < 0.05, "{slot}");
    assert!(none["connected"] == false && none["width"].is_null() && none["point"].is_null());
    assert!(folder.read("a.csv").contains(",note,volume_m3,width_m\r\n") && folder.read("a.csv").contains("no way"));
    assert!(folder.read("a.html").contains("no way") && has_row(&run(&folder, line).1, "no way -9,0,0 1,1,1"));
}

#[test]
fn reach_is_given_in_total_and_by_object_zone_and_space() {
    let folder = Folder::new("reach");
    folder.write("plate.obj", obj(&[("plate", [0.0, 0.0, 0.05], [2.0, 2.0, 0.06])]));
    folder.write("floor.obj", obj(&[("floor", [-2.0, -2.0, -1.0], [4.0, 4.0, 0.0])]));
    let line = "area plate.obj --negative floor.obj --clearance 300mm --zone half=-9,-9,-9:1,9,9 --spaces";
    let report = json(&folder, &format!("{line} --export unreachable=u.obj --csv a.csv --report a.html"));
    let entries = [&report, &report["objects"][0], &report["spaces"][0], &report["zones"][0], &report["objects"][1]];
    for (entry, area) in entries.into_iter().zip([4.0, 4.0, 4.0, 2.0, 0.0]) {
        assert!((number(&entry["out_of_reach_area"]) - area).abs() < 0.05, "{entry}");
    }
    assert!((number(&json(&folder, "area u.obj")["gross_area"]) - 4.0).abs() < 0.05);
    assert!(folder.read("a.csv").contains("out_of_reach_area_m2") && folder.read("a.html").contains("out of reach"));
    assert!(run(&folder, line).1.contains("\nOut of reach "));
    let (code, out, errors) = run(&folder, &format!("{line} --cell-size 5cm"));
    assert!(code == 0 && !out.contains("reach") && errors.contains("cannot give what is out of reach"), "{errors}");
}

#[test]
fn the_facing_angle_tells_a_slope_from_a_deck() {
    let folder = Folder::new("slope");
    folder.write("slope.obj", "v 0 0 0\nv 2 0 0\nv 0 4 3\nf 1 2 3\n");
    for (degrees, up) in [(40, 5.0), (30, 0.0)] {
        assert_near(number(&json(&folder, &format!("area slope.obj --facing-angle {degrees}"))["facing"]["up"]), up);
    }
}
