use super::*;
use crate::error::Error;
use crate::io::testing::{Folder, area, assert_refused, names, read, read_within};
use crate::work::{Monitor, Workers};

const OBJ: &str = "o Däck 甲\nv 0 0 0\nv 4 0 0\nv 0 3 0\nf 1 2 3\n";
const STL: &str =
    "solid Däck 甲\nfacet\nouter loop\nvertex 0 0 0\nvertex 4 0 0\nvertex 0 3 0\nendloop\nendfacet\nendsolid\n";

fn named(name: &[u8]) -> Vec<u8> {
    [b"o ", name, &OBJ.as_bytes()[OBJ.find('\n').unwrap()..]].concat()
}

#[test]
fn unicode_is_recognised_in_every_form() {
    for text in [OBJ, STL] {
        let marked = format!("\u{FEFF}{text}");
        let mut files = vec![marked.clone().into_bytes()];
        for text in [text, &marked] {
            files.extend(
                [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| text.encode_utf16().flat_map(bytes).collect()),
            );
        }
        files.extend(
            [u32::to_le_bytes, u32::to_be_bytes].map(|bytes| marked.chars().flat_map(|c| bytes(c.into())).collect()),
        );
        for file in files {
            let model = read(file);
            assert_eq!((area(&model), names(&model), model.warnings.len()), (6.0, vec!["Däck 甲"], 0));
        }
    }
    let utf16: Vec<_> = OBJ.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_refused(&utf16[..utf16.len() - 1], &["line 5", "cut short"]);
}

#[test]
fn a_code_page_is_guessed_with_a_warning_unless_it_is_given() {
    let model = read(named(b"D\xE4ck \x80"));
    assert_eq!(names(&model), ["Däck €"]);
    assert!(matches!(&model.warnings[..], [only] if only.contains("windows-1252")));
    assert!(read([b"# \xC5bo\n", OBJ.as_bytes()].concat()).warnings.is_empty());

    let read_as = |label: &str, file: &[u8]| {
        read_memory(
            file,
            "part",
            &ReadOptions { encoding: Some(label.into()), ..ReadOptions::default() },
            &Task::unwatched(),
        )
    };
    // The second byte of this Shift JIS character is a backslash.
    let cases = [("cp1251", named(b"\xCA\xE8\xEB\xFC"), "Киль"), ("shift_jis", named(b"\x95\x5C"), "表")];
    for (label, file, name) in cases.into_iter().chain([("cp1251", format!("\u{FEFF}{OBJ}").into_bytes(), "Däck 甲")])
    {
        let model = read_as(label, &file).unwrap();
        assert_eq!((area(&model), names(&model), model.warnings.len()), (6.0, vec![name], 0));
    }
    assert!(matches!(read_as("klingon", OBJ.as_bytes()), Err(Error::InvalidArgument(_))));
}

#[test]
fn other_formats_are_named_with_the_way_out() {
    assert_refused("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));", &["STEP", "arest[step]"]);
    assert_refused(format!("{:72}S0000001\n", "hull"), &["IGES"]);
    assert_refused("  0\r\nSECTION\r\n", &["DXF"]);
    assert_refused("OFF\n3 1 0\n", &["an OFF file"]);
    assert_refused("HEAD\r\n     1     2\r\nAVEVA PDMS Design\r\n", &["RVM in its text form", "binary RVM"]);
    assert_refused(b"DRACO\x02\x02", &["Draco"]);
    assert_refused(b"\xFD7zXZ\0\0", &["xz", "unpack"]);
    assert_refused(b"Kaydara FBX Binary  \0", &["FBX"]);
    assert_refused([0, 200].repeat(3).into_iter().chain([0; 4]).collect::<Vec<_>>(), &["another format"]);
    assert_refused("", &["empty"]);
}

#[test]
fn a_path_gives_the_name_and_only_a_regular_file_is_read() {
    let folder = Folder::new("paths");
    let read = |path: &Path| read_file(path, &ReadOptions::default(), &Task::unwatched());
    let path = folder.write("KÖLI 甲板.STL", named(b""));
    let model = read(&path).unwrap();
    assert_eq!((names(&model), &model.files), (vec!["KÖLI 甲板"], &vec![path]));
    assert!(matches!(read(&folder.0), Err(Error::Io(message)) if message.contains("a folder")));
    assert!(matches!(read(&folder.0.join("gone.obj")), Err(Error::Io(message)) if message.contains("gone.obj")));
    #[cfg(unix)]
    {
        let pipe = folder.0.join("pipe.obj");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        assert!(matches!(read(&pipe), Err(Error::Io(message)) if message.contains("a pipe")));
    }
}

#[test]
fn reading_honours_the_memory_limit_progress_and_cancel() {
    for text in [OBJ, STL].map(|text| text.repeat(5000)) {
        assert!(matches!(read_within(&text, 2, 200_000), Err(Error::OutOfMemory(_))));
        let (workers, monitor) = (Workers::start(2), Monitor::default());
        let task = Task::start(&workers, &monitor, 50 << 20, 0);
        assert_eq!(area(&read_memory(text.as_bytes(), "part", &ReadOptions::default(), &task).unwrap()), 30_000.0);
        assert!(monitor.progress() > 0.7);
        assert!(task.claim(f64::from(50 << 20), "all of it", "").is_ok());
        monitor.cancel();
        assert!(matches!(read_memory(text.as_bytes(), "part", &ReadOptions::default(), &task), Err(Error::Cancelled)));
    }
}

#[test]
fn a_zero_byte_anywhere_in_text_is_called_that() {
    for text in [OBJ, STL].map(|text| text.repeat(3)) {
        for at in text.find('\n').unwrap()..text.len() - 1 {
            let damaged = [&text.as_bytes()[..at], b"\0", &text.as_bytes()[at..]].concat();
            assert_refused(damaged, &["line ", "zero bytes"]);
        }
    }
}
