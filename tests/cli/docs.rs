//! The commands in the docs run as they are written, and print what is shown after them.

use std::fs;
use std::path::Path;

use crate::run;
use crate::support::Folder;

fn run_page(page: &str) {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), Folder::new(&page.replace('/', "-")));
    let examples = fs::read_dir(root.join("examples/hull")).unwrap().map(|entry| entry.unwrap().path());
    for path in examples.filter(|path| path.is_file()).chain([root.join("examples_c/tank.obj")]) {
        folder.write(path.strip_prefix(root).unwrap().to_str().unwrap(), fs::read(&path).unwrap());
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
fn every_page_with_commands_runs() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let names = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let pages =
        names.filter(|name| name.ends_with(".md")).map(|name| format!("docs/{name}")).chain(["README.md".into()]);
    // A command on another file is only an illustration.
    let has_commands = |page: &String| {
        let text = fs::read_to_string(root.join(page)).unwrap();
        text.lines().any(|line| line.starts_with("arest ") && line.contains(" examples"))
    };
    let pages: Vec<String> = pages.filter(has_commands).collect();
    assert!(pages.len() >= 7, "{pages:?}");
    std::thread::scope(|scope| pages.iter().for_each(|page| _ = scope.spawn(|| run_page(page))));
}

#[test]
fn a_job_has_a_key_for_every_option() {
    // These are said by a job's tables of their own, or are not its business.
    let others = "json all help coating assign assign-space no-space-zones csv picture-size zone tank report export \
        picture slice";
    let folder = Folder::new("keys");
    let takes = |table: &str, key: &str| {
        folder.write("job.toml", format!("format = 1\n{table}\n{key} = 1\n"));
        !run(&folder, "run job.toml").2.contains("unknown key")
    };
    assert!(!takes("[settings]", "no_such_key"));
    for option in
        options().iter().map(|option| &option[2..]).filter(|own| !others.split(' ').any(|other| other == *own))
    {
        let key = match option {
            "negative-name" => "negative".into(),
            "space" => "points".into(),
            "leak" => "leaks".into(),
            _ => option.replace('-', "_"),
        };
        assert!(["", "[settings]", "[[model]]", "[report]"].iter().any(|table| takes(table, &key)), "{option}");
        assert!(include_str!("../../docs/estimate.md").contains(&format!("`{key}`")), "{key} is not in the manual");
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
