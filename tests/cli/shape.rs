//! `arest shape`, and the field method on the command line.

use std::f64::consts::PI;
use std::fs;

use serde_json::Value;

use crate::support::{Folder, obj};
use crate::{has_row, json, number, run};

/// A folder with a unit cube, a block that holds the upper half of it, and a plate of 2 mm.
fn blocks(name: &str) -> Folder {
    let folder = Folder::new(name);
    let (cube, top) = (("cube", [0.0; 3], [1.0; 3]), ("top", [-1.0, -1.0, 0.5], [2.0; 3]));
    for (name, blocks) in [("cube.obj", &[cube][..]), ("top.obj", &[top]), ("both.obj", &[cube, top])] {
        folder.write(name, obj(blocks));
    }
    folder.write("plate.obj", obj(&[("plate", [0.0; 3], [1.0, 1.0, 0.002])]));
    folder
}

#[track_caller]
fn assert_about(found: &Value, expected: f64) {
    assert!((number(found) / expected - 1.0).abs() < 0.003, "found {found}, expected {expected}");
}

#[test]
fn each_step_gives_its_volume() {
    let folder = blocks("shape-steps");
    let grown = 1.6 + 0.03 * PI + 0.004 / 3.0 * PI;
    for (line, volume) in [
        ("cube.obj --offset 100mm", grown),
        ("cube.obj --unit dm --offset -1cm", 0.512e-3),
        ("cube.obj --shell 0.1", grown - 1.0),
        ("both.obj --only cube --subtract top.obj", 0.5),
        ("cube.obj --offset 0.1 --intersect top.obj", grown / 2.0),
        ("cube.obj --union top.obj", 14.0),
        ("cube.obj --negative top.obj --solid intersection", 0.5),
    ] {
        assert_about(&json(&folder, &format!("shape {line} --cell-size 0.04"))["volume"], volume);
    }
    let blended = number(&json(&folder, "shape cube.obj --union top.obj --blend 0.2 --cell-size 0.04")["volume"]);
    assert!((4.0..6.0).contains(&((blended - 14.0) / (0.04 / 6.0))), "four fillets and their corners: {blended}");
}

#[test]
fn a_shape_is_written_as_a_mesh_as_voxels_and_as_a_field() {
    let (folder, area) = (blocks("shape-files"), 2.008 + 0.4004 * PI + 0.04 * PI);
    let outputs = "--output wool.ply --output wool.field --output wool.nrrd --voxel-size 0.25";
    assert_about(&json(&folder, &format!("shape plate.obj --offset 0.1 --cell-size 0.04 {outputs}"))["area"], area);
    assert_about(&json(&folder, "area wool.ply")["paint_area"], area);
    assert_about(&json(&folder, "shape wool.field --unit mm")["area"], area);
    let voxels = fs::read(folder.0.join("wool.nrrd")).unwrap();
    let (header, data) = voxels.split_at(voxels.len() - 4 * 8 * 8 * 4);
    assert!(str::from_utf8(header).is_ok_and(|text| text.contains("sizes: 8 8 4\n") && text.ends_with("raw\n\n")));
    let over_the_middle = f32::from_le_bytes(data.as_chunks().0[3 + 8 * 3]);
    assert!((over_the_middle - 0.274).abs() < 0.01, "{over_the_middle}");
    assert_eq!(json(&folder, "shape wool.field --reduce 400 --output light.stl")["triangles"], 400);
}

#[test]
fn points_get_their_signed_distances_in_metres() {
    let folder = blocks("shape-points");
    let line = "shape cube.obj --unit dm --offset 1cm --at 0.5,0.5,-0.3 --at 5cm,5cm,8cm";
    let points = &json(&folder, line)["points"];
    assert_about(&points[0]["distance"], 0.02);
    assert_about(&points[1]["distance"], -0.03);
    assert_about(&points[0]["point"][2], -0.03);
    assert!(has_row(&run(&folder, line).1, "0.0500, 0.0500, 0.0800 -0.0300"));
}

#[test]
fn meshes_are_remeshed_as_loaded_object_by_object() {
    let folder = blocks("shape-meshes");
    assert!(number(&json(&folder, "shape both.obj --remesh 0.3 --output even.obj")["triangles"]) > 500.0);
    let report = json(&folder, "area even.obj");
    assert_about(&report["gross_area"], 42.0);
    assert_eq!([&report["objects"][0]["name"], &report["objects"][1]["name"]], ["cube", "top"]);
}

#[test]
fn what_is_lost_or_cannot_be_done_is_told() {
    let folder = blocks("shape-refusals");
    let (code, out, errors) = run(&folder, "shape plate.obj --cell-size 0.04 --union top.obj --output thin.obj");
    assert!(code == 0 && has_row(&out, "Area 38.008 m²") && errors.contains("smaller --cell-size"), "{out}{errors}");
    for (line, expected, words) in [
        ("cube.obj --output cube.obj", 2, "overwrite an input"),
        ("cube.obj --output cube.step", 2, "names no format"),
        ("cube.obj --only pipe", 2, "matches no object"),
        ("cube.obj --offset -0.6 --output none.obj", 3, "nothing is left"),
        ("cube.obj --offset -0.6 --at 0,0,0", 3, "no distance"),
        ("cube.obj --offset 1um", 5, "limit"),
        ("cube.obj saved.field", 2, "alone"),
    ] {
        let (code, _, errors) = run(&folder, &format!("shape {line}"));
        assert!(code == expected && errors.contains(words), "{line}: {code} {errors}");
    }
}

#[test]
fn check_says_why_the_field_method_differs() {
    let folder = blocks("shape-check");
    folder.write("floor.obj", obj(&[("floor", [-1.0; 3], [2.0, 2.0, 0.0])]));
    let line = "check cube.obj --negative floor.obj --cell-size 0.04 --lines 2000";
    let report = json(&folder, line);
    assert_about(&report["methods"][0]["paint_area"], 5.0);
    assert_about(&report["methods"][4]["paint_area"], 6.0);
    assert!(report["notes"][0].as_str().unwrap().contains("1.00 m² that touch a negative object"), "{report}");
    assert!(run(&folder, line).1.contains("\nNote: the field method paints about 1.00 m²"));
}
