use std::fs;

use super::*;
use crate::io::testing::{Folder, area, assert_refused, names, read, triangles};

const EXTENSIONS: [&str; 4] = ["obj", "STL", "ply", "glb"];

/// A right triangle of area 0.06 with its corner at `[x, y, z]`.
fn bracket([x, y, z]: [f64; 3]) -> [[f64; 3]; 3] {
    [[x, y, z], [x + 0.4, y, z], [x, y + 0.3, z]]
}

fn group(name: &str, corners: &[[f64; 3]]) -> Group {
    Group { name: name.into(), colour: [255, 0, 8], triangles: corners.iter().copied().map(bracket).collect() }
}

fn written(test: &str, extension: &str, groups: &[Group], unit: f64, y_up: bool) -> Vec<u8> {
    let folder = Folder::new(test);
    let path = folder.0.join(format!("out.{extension}"));
    write_mesh(&path, groups, unit, y_up).unwrap();
    fs::read(path).unwrap()
}

#[test]
fn area_survives_near_the_origin_and_at_survey_coordinates() {
    for far in [[1.0, 2.0, 3.0], [512345.678, 6712345.678, 12.3]] {
        let groups = [group("painted", &[[0.0; 3], far]), group("none", &[]), group("hidden", &[far])];
        for extension in EXTENSIONS {
            let model = read(written("area", extension, &groups, 1.0, true));
            assert!((area(&model) / 0.18 - 1.0).abs() < 1e-6, "{extension} at {far:?}: {}", area(&model));
        }
    }
}

#[test]
fn text_and_ply_keep_every_bit_and_the_models_unit() {
    let groups = [group("painted", &[[1e7 / 3.0, -1e-7, 0.1]])];
    for extension in ["obj", "stl", "ply"] {
        assert_eq!(triangles(&read(written("bits", extension, &groups, 0.001, false)).objects[0]), groups[0].triangles);
    }
}

#[test]
fn glb_is_in_metres_with_y_up() {
    let groups = [group("painted", &[[1000.0, 2000.0, 3000.0]])];
    for (y_up, expected) in [(false, [1.0, 3.0, -2.0]), (true, [1.0, 2.0, 3.0])] {
        let corner = triangles(&read(written("axes", "glb", &groups, 0.001, y_up)).objects[0])[0][0];
        assert!(glam::DVec3::from(corner).distance(expected.into()) < 1e-9, "{corner:?}");
    }
}

#[test]
fn colours_are_written() {
    let file = |extension| written("colours", extension, &[group("painted", &[[0.0; 3]])], 1.0, true);
    let holds = |extension, part: &[u8]| memchr::memmem::find(&file(extension), part).is_some();
    assert!(holds("obj", b"v 0.0 0.0 0.0 1.0000 0.0000 0.0314\n"));
    assert!(holds("ply", &[0, 0, 255, 0, 8]));
    assert!(holds("glb", b"\"baseColorFactor\":[1.0,0.0,0.002428"));
    assert!(file("stl").ends_with(&0b1111_1100_0000_0001_u16.to_le_bytes()));
}

#[test]
fn a_name_cannot_add_or_swallow_lines() {
    let name = "a\r\nf 1 2 3\u{2028}endsolid # \"b\" \\";
    let groups = [group(name, &[[1e7; 3]])];
    let plain = "a f 1 2 3 endsolid \"b\" /";
    for (extension, expected) in [("obj", plain), ("stl", plain), ("glb", name)] {
        let model = read(written("names", extension, &groups, 1.0, true));
        assert_eq!((names(&model), model.objects[0].mesh().triangles().len()), (vec![expected], 1));
    }
}

#[test]
fn an_empty_surface_is_a_whole_file_without_triangles() {
    for extension in EXTENSIONS {
        assert_refused(written("empty", extension, &[group("none", &[])], 1.0, false), &["no triangles"]);
    }
}

#[test]
fn an_unknown_extension_is_refused() {
    assert!(matches!(write_mesh(Path::new("out.step"), &[], 1.0, false), Err(Error::InvalidArgument(_))));
}
