//! The commands in the docs run as they are written, and print what is shown after them.

use std::fs;
use std::path::Path;

use crate::run;
use crate::support::Folder;

fn run_page(page: &str) {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), Folder::new(&page.replace('/', "-")));
    for model in ["examples_c/tank.obj", "examples/hull/hull.obj", "examples/hull/job.toml"] {
        folder.write(model, fs::read(root.join(model)).unwrap());
    }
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
        if let Some(excerpt) = block.strip_prefix("toml\n") {
            assert!(folder.read("examples/hull/job.toml").replace("\r\n", "\n").contains(excerpt), "{page}: {excerpt}");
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
    run_page("docs/page.md");
}

#[test]
fn the_worked_example_runs() {
    run_page("docs/example.md");
}

#[test]
fn the_pages_on_lengths_and_fields_run() {
    run_page("docs/lengths.md");
    run_page("docs/fields.md");
}

#[test]
fn a_job_has_a_key_for_every_option() {
    let (page, schema) = (include_str!("../../docs/estimate.md"), include_str!("../../src/job/schema.rs"));
    // These are said by products, systems and rules, or are not the job's business.
    let others = "json all help coating assign assign-space bare-below negative-name no-space-zones csv picture-size";
    for option in
        options().iter().map(|option| &option[2..]).filter(|option| !others.split(' ').any(|other| other == *option))
    {
        let key = option.replace('-', "_");
        assert!(schema.contains(&format!("pub {key}")) && page.contains(&key), "{option}");
    }
}

fn options() -> Vec<String> {
    let (_, help, _) = run(&Folder::new(&format!("help-{:?}", std::thread::current().id())), "area --help");
    let words = help.split(|letter: char| letter != '-' && !letter.is_alphabetic());
    words.filter(|word| word.starts_with("--")).map(String::from).collect()
}

#[test]
fn every_option_is_on_the_command_line_page() {
    let page = include_str!("../../docs/command-line.md");
    assert_eq!(options().iter().find(|option| !page.contains(&format!("`{option}"))), None);
}
