use std::process::Stdio;

use crate::support::{Block, Folder, assert_near, obj};
use crate::{command, has_row, json, models, number, run};

/// A row of separate cubes, each of which faces inward.
fn inside_out_cubes(folder: &Folder, count: usize) {
    let cubes: Vec<Block> =
        (0..count).map(|k| k as f64 * 2.0).map(|x| ("c", [x + 1.0, 1.0, 1.0], [x, 0.0, 0.0])).collect();
    folder.write("many.obj", obj(&cubes));
}

#[test]
fn options_change_the_paint_area_as_the_geometry_says() {
    let folder = models("options");
    folder.write("raised.obj", obj(&[("raised", [0.0, 0.0, 0.5], [1000.0, 1000.0, 1000.5])]));
    folder.write("named@mm", obj(&[("cube", [0.0; 3], [1.0; 3])]));
    for (line, paint) in [
        ("both.obj", 34.0),
        ("cube.obj --negative slab.obj", 5.0),
        ("cube.obj slab.obj --negative-name CU?E", 29.0),
        ("cube.obj --two-sided cube", 12.0),
        ("both.obj --unit ft", 34.0 * 0.3048 * 0.3048),
        ("named@mm", 6.0),
        ("slab.obj raised.obj@mm", 36.0),
        ("slab.obj raised.obj@mm --tolerance 0.7mm", 34.0),
        ("slab.obj@m raised.obj --unit mm --tolerance 0.7", 34.0),
        ("slab.obj@m raised.obj --unit mm --tolerance 0.03cm --threads 1 --memory-limit 1GB", 36.0),
    ] {
        let report = json(&folder, &format!("area {line}"));
        assert_near(number(&report["paint_area"]), paint);
        // Where the gap of half a millimetre stays open, it is warned of.
        assert_eq!(report["warnings"].as_array().unwrap().len(), usize::from(paint == 36.0), "{line}");
    }
}

#[test]
fn each_method_runs_with_its_settings() {
    let folder = models("methods");
    for (line, method) in [
        ("--cell-size 2cm", "grid"),
        ("--resolution 90,90,60", "grid"),
        ("--resolution 8 --method exact", "exact"),
        ("--method adf --adf-depth 8 --adf-threshold 1mm", "adf"),
        ("--method crofton --target-error 0.5% --line-model tangent", "crofton"),
    ] {
        let report = json(&folder, &format!("area both.obj {line}"));
        assert!(report["method"] == method && (number(&report["paint_area"]) - 34.0).abs() < 0.4, "{line}: {report}");
    }
    let seeded = |seed| json(&folder, &format!("area both.obj --method crofton --lines 4000 --seed {seed}"));
    assert!(seeded(1) == seeded(1) && seeded(1) != seeded(2));
}

#[test]
fn the_tables_show_a_take_off() {
    let line = "area both.obj --zone top=0.5: --zone half=-9,-9,-9:500mm,9,9 --zone cube.obj --spaces --space -5,0,0 \
        --coating epoxy=200/80%/0.5,0.1mm/50%/0 --coating primer=50/50%/0 --assign epoxy=top --assign primer=slab \
        --solids --resolution 20 --method exact";
    let (code, out, errors) = run(&models("take-off"), line);
    assert_eq!((code, errors.as_str()), (0, ""));
    for row in [
        "slab 29.000 30.000 1.000 2.90",
        "top 3.000 1.000 2.000 0.000 2.10",
        "half 17.000 4.500 8.000 4.500 2.50",
        "epoxy 3.000 2.10",
        "Coat 2 3.000 0.60",
        "primer 29.000 2.90",
        "(no coating) 2.000",
        "Outside 34.000 9.000 16.000 9.000 5.00 -5,0,0",
        "negative 0.000",
        "Paint area 34.000 m² exact method",
        "side 16.000 m²",
    ] {
        assert!(has_row(&out, row), "{row} is not in\n{out}");
    }
}

#[test]
fn the_up_axis_turns_facing_and_bands() {
    let report = json(&models("up"), "area slab.obj --up -x --zone high=0:");
    assert_near(number(&report["facing"]["up"]), 3.0);
    assert_near(number(&report["zones"][0]["paint_area"]), 3.0 + 8.0);
}

#[test]
fn a_missing_table_is_told_of() {
    let (code, out, errors) = run(&models("missing"), "area both.obj --method crofton --lines 1000 --zone top=0:");
    assert!(code == 0 && out.contains('±') && !out.contains("top") && errors.contains("exact or the grid"), "{errors}");
}

#[test]
fn many_objects_and_repairs_are_summed_up_unless_all_are_asked_for() {
    let folder = Folder::new("many");
    inside_out_cubes(&folder, 200);
    let (_, out, errors) = run(&folder, "area many.obj");
    assert!(
        out.lines().count() < 40 && out.contains("180 more") && has_row(&out, "Gross area 1200.000 m² 200 objects")
    );
    assert!(errors.lines().count() == 3 && errors.contains("198 more objects were repaired"), "{errors}");
    let (_, out, errors) = run(&folder, "area many.obj --all");
    assert_eq!((out.lines().filter(|line| line.starts_with("c ")).count(), errors.lines().count()), (200, 200));
}

#[test]
fn names_are_decoded_and_cannot_steer_the_terminal() {
    let folder = Folder::new("names");
    let cube = obj(&[("", [1.0; 3], [0.0; 3]), ("", [3.0; 3], [2.0; 3])]);
    folder.write("russian.obj", [b"o \xC1\xEE\xF0\xF2\n", cube.as_bytes()].concat());
    assert_eq!(
        json(&folder, "area russian.obj --encoding windows-1251 --split")["objects"][1]["name"],
        "Борт (part 2)"
    );
    folder.write("odd.obj", format!("o a\u{9b}2J\u{202e}b\n{cube}"));
    let (code, out, errors) = run(&folder, "area odd.obj --zone \"\u{1b}[2J=0:\"");
    assert!(code == 0 && out.contains(r"\u{1b}[2J") && !(out + &errors).contains(['\u{1b}', '\u{9b}', '\u{202e}']));
}

#[test]
fn every_output_is_written_even_if_nobody_reads_the_results() {
    let folder = models("outputs");
    let line = "area both.obj --title Barge --csv a.txt --report a.json --export hidden=h.obj --export ./a=b.glb \
        --picture -x=p.png --slice union:z@-50cm=s.png --picture-size 40x30";
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(&folder, line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    assert!(folder.read("a.txt").contains("total,,\"Barge\",,,,34,36,2,") && folder.read("a.json").contains("Barge"));
    assert_near(number(&json(&folder, "area h.obj")["gross_area"]), 2.0);
    assert_near(number(&json(&folder, "area a=b.glb")["gross_area"]), 36.0);
    assert!(
        ["p.png", "s.png"].map(|name| folder.pixels(name)).iter().all(|rows| (rows[0].len(), rows.len()) == (40, 30))
    );
}

#[test]
fn check_sets_the_methods_side_by_side() {
    let folder = models("check");
    folder.write("pin.obj", obj(&[("pin", [0.5, 0.5, 0.7], [0.6, 0.6, 1.4])]));
    let line = "check both.obj pin.obj --unit cm --resolution 30 --lines 20000";
    let (report, exact) = (json(&folder, line), (34.0 + 0.16) * 1e-4);
    for (entry, method) in report["methods"].as_array().unwrap().iter().zip(["exact", "grid", "adf", "crofton"]) {
        assert!(entry["method"] == method && (number(&entry["paint_area"]) / exact - 1.0).abs() < 0.02, "{entry}");
        assert_eq!(entry["standard_error"].is_number(), method == "crofton");
    }
    let pin = report["objects"].as_array().unwrap().iter().find(|object| object["name"] == "pin").unwrap();
    assert_near(number(&pin["paint_areas"]["exact"]), 0.17e-4);
    let (_, out, _) = run(&folder, line);
    assert!(has_row(&out, "exact 0.0034160") && out.contains("\ncrofton ") && out.contains("\npin "), "{out}");
}
