use super::read::CHUNK_BYTES;
use crate::error::Error;
use crate::io::polygons::MAX_CORNERS;
use crate::io::testing::*;

/// The corners of a right triangle of area 6.
const CORNERS: &str = "v 0 0 0\nv 4 0 0\nv 0 3 0\n";

fn plate() -> String {
    let vertices: String = NOTCHED.iter().map(|[x, y]| format!("v {x}.5 {y}.5 0.5\n")).collect();
    format!("o Däck 1\n{vertices}f 1 2 3 4 5 6 7 8\n")
}

#[test]
fn a_concave_polygon_is_read_however_it_is_spelt() {
    let edits = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\r\r\n"),
        ("\n", " \t\n\n  "),
        ("\n", " # corner \\\n"),
        ("0.5\n", "0.5#corner\n"),
        ("0.5\n", "0.5 1 0,5 0.25\nvn 0 0 1\nvt 0 \\\n0\n"),
        (".", ","),
        (".5", ".5E+000"),
        (".5", ".5D0"),
        ("v ", "v\t+"),
        ("v ", "\u{FEFF}v "),
        (" 0.5", " \\\r\n0.5"),
        (" 4 ", " 4\\ \n"),
        ("Däck 1", "Däck \\\n  1"),
        ("o ", "# Åbo\nmtllib C:\\missing\\\ng "),
        ("f 1 2 3 4", "usemtl red\ns off\nl 1 2\np 3\nf 1/1 2//1 3/1/1 4//"),
        ("f 1 2 3 4", "f -8 -7/-1 3 -5"),
        ("8\n", "8"),
        ("8\n", "8\n\x1A"),
    ];
    for (from, to) in edits {
        let model = read(plate().replace(from, to));
        assert_eq!((area(&model), upward_area(&model), names(&model)), (5.0, 5.0, vec!["Däck 1"]), "{to:?}");
        assert_eq!(model.warnings, [""; 0], "{to:?}");
    }
}

#[test]
fn coordinates_are_correctly_rounded() {
    let model = read("v 6700000.123456789 0.1 -2.2250738585072011e-308\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    assert_eq!(model.objects[0].mesh().vertices()[0], [6700000.123456789, 0.1, -2.225073858507201e-308]);
}

#[test]
fn objects_outrank_groups_and_groups_can_be_reopened() {
    let counts = |text: &str| {
        let model = read(format!("{CORNERS}{}", text.replace('F', "\nf 1 2 3\n")));
        model.objects.iter().map(|item| format!("{}={}", item.name, item.mesh().triangles().len())).collect::<Vec<_>>()
    };
    assert_eq!(counts("Fg aFg bFg empty\ng aFgF"), ["part.1=2", "a=2", "b=1"]);
    assert_eq!(counts("o a\ng topFg sideFo aFo Beam #12 # noteF"), ["a=2", "a=1", "Beam #12=1"]);
}

#[test]
fn an_object_holds_only_the_vertices_it_uses() {
    let vertices: String = (0..100).map(|x| format!("v {x} {} 0\n", x * x)).collect();
    let model = read(format!("o far\nf 100 1 50\n{vertices}o near\nf 9 5 7\n"));
    let xs = |object: usize| triangles(&model.objects[object])[0].map(|corner| corner[0]);
    assert_eq!((xs(0), xs(1)), ([99.0, 0.0, 49.0], [8.0, 4.0, 6.0]));
    assert!(model.objects.iter().all(|item| item.mesh().vertices().len() == 3));
}

#[test]
fn statements_and_indices_reach_across_chunks() {
    let count = CHUNK_BYTES / 8;
    let part = |x| format!("v {x} 0 0\r\nv {x} \\\r\n4 0\r\nv {x} 0 3\r\nf -3 \\\r\n-2 \\\r\n-1\r\n");
    let text: String = (0..count).map(part).collect();
    let expected: Vec<_> =
        (0..count).map(|x| x as f64).map(|x| [[x, 0.0, 0.0], [x, 4.0, 0.0], [x, 0.0, 3.0]]).collect();
    for threads in [1, 3] {
        assert!(triangles(&read_within(&text, threads, usize::MAX).unwrap().objects[0]) == expected);
        let twice_broken = format!("{text}v 0 x 0\n{text}v y 0 0\n");
        let message = read_within(twice_broken, threads, usize::MAX).unwrap_err().to_string();
        assert!(message.contains(&format!("line {}: \"x\"", 7 * count + 1)), "{message}");
    }
}

#[test]
fn faults_are_refused_with_their_line() {
    let faults = [
        ("f 1 2 4\n", "vertex 4 but there are 3"),
        ("f 1 2 -4\n", "past the first vertex"),
        ("f 0 1 2\n", "counted from 1"),
        ("f 1 2 3.5\n", "\"3.5\""),
        ("f 1 2 99999999999\n", "99999999999"),
        ("f 1 2", "cut short"),
        ("f 1//1 2//2 3/", "cut short"),
        ("v 1 2", "cut short"),
        ("v 1 2\n", "is missing"),
        ("v 1 2 nan\n", "finite"),
        ("v 1 2 1.#INF\n", "finite"),
        ("v 1 2 1e300\n", "1e300"),
        ("v 1, 2, 3\n", "\"1,\""),
        ("v 1,234.5 0 0\n", "\"1,234.5\""),
        ("v 1,234 0.5 0\n", "thousands"),
        ("v 1 2 3 v 4 5 6\n", "end of the line"),
        ("v1 2 3\n", "not an OBJ statement"),
        ("surf 0 1 0 1 1 2 3\n", "free-form"),
        ("call other.obj\n", "another file"),
    ];
    for (line, cause) in faults {
        assert_refused(format!("{CORNERS}{line}"), &["line 4:", cause]);
        assert_refused(format!("{CORNERS}{line}").replace('\n', "\r"), &["line 4:", cause]);
    }
    assert_refused(format!("{CORNERS}f 1 2 3\n{}\0\0\0", "#\n".repeat(5000)), &["line 5005:", "zero bytes"]);
    assert_refused(format!("{CORNERS}f 1 2 3\no next\nv 1 2 3"), &["line 6:", "cut short"]);
    assert_refused(format!("{CORNERS}l 1 2 3\n"), &["no triangles"]);
}

#[test]
fn doubts_are_warned_of() {
    let doubts = [
        ("thickness 8\n", "line 5: \"thickness\""),
        ("o next\nv 1 2 3\n", "line 6: the file is cut short, or"),
        ("v 4 3 0\nf 1 2 3 4\n", "cross themselves"),
        ("f -1 -2\nf\nf 3 2 1\n", "three corners have no area, and were left out (2 found)"),
        ("v 4 3 0 -nan(ind) 0 0\nf 2 4 3\n", "not numbers"),
    ];
    for (lines, warning) in doubts {
        let warnings = read(format!("{CORNERS}f 1 2 3\n{lines}")).warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{warnings:?}");
    }
}

#[test]
fn a_backslash_that_continues_nothing_is_harmless() {
    for ending in ["g \\", "s \\\x0C\n", "vn \\ ", "f 1 1 1 \\"] {
        assert_eq!(area(&read(format!("{CORNERS}f 1 2 3\n{ending}"))), 6.0);
    }
}

#[test]
fn a_polygon_may_have_corners_up_to_the_limit() {
    // A saw of unit teeth on a bar of unit height.
    let saw = |corners: usize| {
        let teeth: String = (0..corners - 2).map(|x| format!("v {x} {} 0\n", 1 + x % 2)).collect();
        let indices: String = (1..=corners).map(|index| format!(" {index}")).collect();
        format!("{teeth}v {} 0 0\nv 0 0 0\nf{indices}\n", corners - 3)
    };
    assert_eq!(area(&read(saw(MAX_CORNERS))), 1.5 * (MAX_CORNERS - 3) as f64);
    assert!(matches!(try_read(saw(MAX_CORNERS + 1)), Err(Error::Limit(_))));
}
