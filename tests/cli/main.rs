//! The `arest` command, run as a user runs it.

mod air;
mod area;
mod design;
mod docs;
mod estimate;
mod refusals;
mod shape;
#[path = "../files/support.rs"]
mod support;
mod yard;

use std::process::{Command, Output};

use serde_json::Value;

use self::support::{CUBE, Folder, SLAB, obj};

/// A folder that holds `slab.obj`, `cube.obj` and `both.obj`.
fn models(name: &str) -> Folder {
    let folder = Folder::new(name);
    for (name, blocks) in [("slab.obj", &[SLAB][..]), ("cube.obj", &[CUBE]), ("both.obj", &[SLAB, CUBE])] {
        folder.write(name, obj(blocks));
    }
    folder
}

/// The command for a line of arguments, which double quotes group as in a shell.
fn command(folder: &Folder, line: &str) -> Command {
    let words = line.split('"').enumerate().flat_map(|(index, part)| match index % 2 {
        0 => part.split_whitespace().collect(),
        _ => vec![part],
    });
    let mut command = Command::new(env!("CARGO_BIN_EXE_arest"));
    command.args(words).current_dir(&folder.0);
    command
}

/// The exit code, standard output and standard error.
fn run(folder: &Folder, line: &str) -> (i32, String, String) {
    let Output { status, stdout, stderr } = command(folder, line).output().unwrap();
    (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[track_caller]
fn json(folder: &Folder, line: &str) -> Value {
    let (code, out, errors) = run(folder, &format!("{line} --json"));
    assert_eq!(code, 0, "{errors}");
    serde_json::from_str(&out).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Whether a line of the text has just these words.
fn has_row(text: &str, words: &str) -> bool {
    text.lines().any(|line| line.split_whitespace().eq(words.split(' ')))
}
