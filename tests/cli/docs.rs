//! The commands in the docs run as they are written, and print what is shown after them.

use std::fs;
use std::path::Path;

use crate::run;
use crate::support::Folder;

fn run_page(page: &str) {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), Folder::new(&page.replace('/', "-")));
    folder.write("examples_c/tank.obj", fs::read(root.join("examples_c/tank.obj")).unwrap());
    let text = fs::read_to_string(root.join(page)).unwrap().replace("\r\n", "\n").replace("\\\n", " ");
    let mut printed = None;
    for block in text.split("```").skip(1).step_by(2) {
        if let Some(shown) = block.strip_prefix("text\n") {
            let out: &String = printed.as_ref().expect("a command before its output");
            let mut lines = out.lines();
            for line in shown.lines().filter(|&line| line != "...") {
                assert!(lines.any(|found| found == line), "{page}: {line:?} is not in\n{out}");
            }
        }
        for line in block.lines().filter_map(|line| line.strip_prefix("arest ")) {
            let (code, out, errors) = run(&folder, line);
            assert_eq!(code, 0, "{page}: arest {line}: {errors}");
            printed = Some(out);
        }
    }
    assert!(printed.is_some(), "{page} shows no command");
}

#[test]
fn the_readme_runs() {
    run_page("README.md");
}

#[test]
fn the_command_line_page_runs() {
    run_page("docs/command-line.md");
}

#[test]
fn the_reports_page_runs() {
    run_page("docs/reports.md");
}

#[test]
fn every_option_is_on_the_command_line_page() {
    let page = include_str!("../../docs/command-line.md");
    let (_, help, _) = run(&Folder::new("help"), "area --help");
    let options =
        help.split(|letter: char| letter != '-' && !letter.is_alphabetic()).filter(|word| word.starts_with("--"));
    assert_eq!(options.filter(|option| !page.contains(&format!("`{option}"))).collect::<Vec<_>>(), [""; 0]);
}
