use crate::io::testing::*;

const FACET: &str =
    "facet normal 0 0 1\n outer loop\n  vertex 0 0 0\n  vertex 4 0 0\n  vertex 0 1.5 0\n endloop\nendfacet\n";

/// A file of `held` triangles of area 3 that says it has `promised`.
fn binary(title: &str, promised: u32, held: usize) -> Vec<u8> {
    let numbers = [f32::NAN, 0.0, 0.0, 0.0, 0.0, 0.0, 4.0, 0.0, 0.0, 0.0, 1.5, 0.0].map(f32::to_le_bytes);
    let records = [numbers.as_flattened(), &[0xFF; 2]].concat().repeat(held);
    [format!("{title:80}").as_bytes(), &promised.to_le_bytes(), &records].concat()
}

#[test]
fn a_binary_file_is_known_by_its_length_whatever_its_title() {
    for title in ["", "solid part\nfacet normal", "ply\n", "glTF", "ISO-10303-21;"] {
        for padding in [&b""[..], b"\r\n", &[0; 512]] {
            let model = read([&binary(title, 2, 2), padding].concat());
            assert_eq!((upward_area(&model), names(&model)), (6.0, vec!["part.1"]));
        }
    }
}

#[test]
fn a_binary_file_that_belies_its_count_is_refused() {
    assert_refused(binary("solid", 3, 2), &["offset 80", "cut short", "promises 3 triangles and holds 2"]);
    assert_refused(binary("", u32::MAX, 2), &["cut short"]);
    assert_refused(binary("", 1, 2), &["promises 1 triangles and holds 2"]);
    for title in ["OFFSHORE module", "OFF 2", "<STL>", "ply\n", "DRACO hull", "solid a\n1 2 3\n"] {
        assert_refused(&binary(title, 3, 3)[..200], &["cut short", "promises 3 triangles and holds 2"]);
    }
    assert_refused(&binary("", 0, 3)[..200], &["promises 0 triangles and holds 2"]);
    assert_refused(binary("", 0, 0), &["no triangles"]);
    let mut infinite = binary("", 2, 2);
    infinite[146..150].copy_from_slice(&f32::INFINITY.to_le_bytes());
    assert_refused(infinite, &["offset 134", "finite"]);
}

#[test]
fn each_solid_of_a_text_file_is_an_object() {
    let text = format!("solid Däck 1\n{FACET}{FACET}endsolid Däck 1\nsolid empty\nendsolid\nsolid\n{FACET}endsolid");
    let edits = [
        ("\n", "\r"),
        (".", ","),
        ("vertex", "VERTEX"),
        ("end", "End "),
        ("0 0 1\n", "-1.#IND -1.#IND nan\n"),
        (" normal 0 0 1", ""),
        ("\n ", " "),
    ];
    for (from, to) in edits {
        let model = read(text.replace(from, to));
        assert_eq!((upward_area(&model), names(&model)), (9.0, vec!["Däck 1", "part.1"]), "{to:?}");
    }
}

#[test]
fn a_text_file_is_refused_wherever_it_is_cut() {
    let text = format!("solid a\n{FACET}{FACET}endsolid");
    assert!((0..text.len()).all(|length| try_read(&text[..length]).is_err()));
    assert_refused(format!("solid a\n{FACET}"), &["line 9", "cut short"]);
    assert_refused(text.replace("4 0 0", "4 0 0 7"), &["line 5", "\"7\""]);
    assert_refused(format!("{text}\n{FACET}"), &["line 17", "\"solid\""]);
}

#[test]
fn a_count_that_was_left_at_zero_and_a_facet_of_two_corners_are_warned_of() {
    let line = FACET.replace("  vertex 4 0 0\n", "");
    for file in [binary("solid", 0, 2), format!("solid\n{FACET}{line}{FACET}endsolid").into_bytes()] {
        let model = read(file);
        assert_eq!((upward_area(&model), model.warnings.len()), (6.0, 1));
    }
}
