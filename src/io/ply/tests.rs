use crate::io::testing::*;

/// Faces come first, and properties that mean nothing lie between those that do.
const ELEMENTS: &str = "comment Åbo\nelement face 1\nproperty list uchar float texcoord\n\
                        property list ushort int vertex_index\nelement vertex 8\nproperty double y\n\
                        property uchar red\nproperty float x\nproperty short z\nelement edge 0\nend_header\n";

fn text() -> String {
    let vertices: String = NOTCHED.iter().map(|[x, y]| format!("{y}.5 255 {x}.5 -1\n")).collect();
    format!("ply\nformat ascii 1.0\n{ELEMENTS}1 0.5 8 0 1 2 3 4 5 6 7\n{vertices}")
}

fn binary(big_endian: bool, line_end: &str) -> Vec<u8> {
    let order = if big_endian { "big" } else { "little" };
    let mut file = format!("ply\nformat binary_{order}_endian 1.0\n{ELEMENTS}").replace('\n', line_end).into_bytes();
    let mut put = |little: &[u8]| if big_endian { file.extend(little.iter().rev()) } else { file.extend(little) };
    // The data start with the code of a line feed.
    put(&[10]);
    put(&[0; 40]);
    put(&8_u16.to_le_bytes());
    (0..8_i32).for_each(|index| put(&index.to_le_bytes()));
    for [x, y] in NOTCHED {
        put(&(f64::from(y) + 0.5).to_le_bytes());
        put(&[255]);
        put(&(f32::from(x) + 0.5).to_le_bytes());
        put(&(-1_i16).to_le_bytes());
    }
    file
}

#[test]
fn every_format_and_line_ending_gives_the_same_plate() {
    let mut files = vec![text().replace(".5", ",5").into_bytes()];
    for line_end in ["\n", "\r\n", "\r"] {
        files.extend([text().replace('\n', line_end).into_bytes(), binary(false, line_end), binary(true, line_end)]);
    }
    for file in files {
        let model = read(file);
        assert_eq!((area(&model), upward_area(&model), names(&model)), (5.0, 5.0, vec!["part.1"]));
        assert_eq!(model.objects[0].mesh().vertices()[2], [3.5, 2.5, -1.0]);
    }
}

#[test]
fn strips_keep_their_side_and_restart() {
    let model = read(
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty int x\nproperty int y\nproperty int z\n\
         element tristrips 1\nproperty list int int vertex_indices\nend_header\n\
         0 0 0\n2 0 0\n0 2 0\n2 2 0\n8 0 1 2 3 -1 0 1 2\n",
    );
    assert_eq!((area(&model), upward_area(&model)), (6.0, 6.0));
}

#[test]
fn a_binary_file_is_refused_wherever_it_is_cut() {
    let file = binary(true, "\n");
    assert!((0..file.len()).all(|length| try_read(&file[..length]).is_err()));
    assert_refused(&file[..file.len() - 1], &[&format!("offset {}", file.len() - 2), "cut short"]);
    assert_refused([&file[..], &[3, 0, 1, 2]].concat(), &[&format!("offset {}", file.len()), "more in the file"]);
}

#[test]
fn faults_are_refused_with_their_line() {
    let faults = [
        ("ascii", "ebcdic", "line 2", "\"ebcdic\""),
        ("vertex 8", "vertex 4000000000000", "line 7", "more than the file holds"),
        ("vertex 8", "vertex -8", "line 7", "a count"),
        ("vertex 8", "vertex 9", "line 23", "cut short"),
        ("double y", "double w", "line 7", "x, y and z"),
        ("double y", "quad y", "line 8", "\"quad\""),
        ("vertex_index", "corners", "line 4", "vertex_indices"),
        ("6 7\n", "6 8\n", "line 14", "vertex 8 but there are 8"),
        ("6 7\n", "6 -1\n", "line 14", "vertex -1"),
        ("0.5 8 0", "0.5 7 0", "line 14", "end of the line"),
        ("0.5 8 0", "0.5 8000000000 0", "line 14", "8000000000 items"),
        ("3.5", "inf", "line 16", "finite"),
    ];
    for (from, to, line, cause) in faults {
        assert_refused(text().replace(from, to), &[line, cause]);
    }
    assert_refused(text() + "0 0 0 0\n", &["line 23", "more in the file"]);
    assert_refused(text().replace("element face", "element note"), &["no triangles"]);
}

#[test]
fn blemishes_are_warned_of() {
    let blemishes = [
        (" 255 ", " -nan(ind) ", "not numbers (8 found)"),
        (" 255 ", " -1.#IND00 ", "not numbers (8 found)"),
        (" 255 ", " 1.#QNAN ", "not numbers (8 found)"),
        ("comment", "Made with", "header"),
        ("ply\n", "ply\nModeller 2\n", "header"),
    ];
    for (from, to, warning) in blemishes {
        let model = read(text().replace(from, to));
        assert!(area(&model) == 5.0 && matches!(&model.warnings[..], [only] if only.contains(warning)), "{to}");
    }
    let model = read(text().replace("face 1", "face 2").replace("end_header\n", "end_header\n0 2 0 1\n"));
    assert_eq!((area(&model), model.warnings.len()), (5.0, 1));
}
