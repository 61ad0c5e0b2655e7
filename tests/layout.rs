//! Imports run one way: between the folders of `src`, in the order of `docs/architecture.md`, and
//! between files. An import counts against the file that defines the name, so a parent that only
//! declares and re-exports its children is in no circle. Tests may import anything.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path such as `crate::mesh::Body`, split at the colons.
type Route = Vec<String>;

#[derive(Default)]
struct Module {
    /// What each `use` brings in, under the name that it gets. A glob's name is `*`.
    names: Vec<(String, Route)>,
    /// The paths that the module's own code depends on.
    needs: Vec<Route>,
    /// The names of the items that it defines.
    items: BTreeSet<String>,
}

/// The words and signs of the code, without comments, strings and the tests at the file's end.
fn tokens(source: &str) -> Vec<&str> {
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut rest, mut found) = (source, Vec::new());
    while let Some(first) = rest.chars().next() {
        let past = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let length = match first {
            _ if rest.starts_with("//") => past("\n"),
            _ if rest.starts_with("r#\"") => past("\"#"),
            _ if rest.starts_with("'\"'") => 3,
            _ if rest.starts_with("::") => 2,
            _ if in_word(first) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
            '"' => {
                let mut at = 1;
                while rest.as_bytes()[at] != b'"' {
                    at += 1 + usize::from(rest.as_bytes()[at] == b'\\');
                }
                at + 1
            }
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        if !first.is_whitespace() && !token.contains('"') && !token.starts_with("//") {
            found.push(token);
        }
        rest = after;
    }
    let tests = found.windows(3).position(|w| w == ["mod", "tests", "{"]);
    found.truncate(tests.unwrap_or(found.len()));
    found
}

/// The names that one `use` brings in, from the tokens between it and its semicolon.
fn use_tree(tree: &[&str]) -> Vec<(String, Route)> {
    let (mut names, mut route, mut groups) = (Vec::new(), Route::new(), vec![0]);
    let (mut name, mut renaming) = (None, false);
    for &token in tree.iter().chain(&[","]) {
        match token {
            "::" => {}
            "as" => renaming = true,
            "{" => {
                name = None;
                groups.push(route.len());
            }
            "," | "}" => {
                names.extend(name.take().map(|name| (name, route.clone())));
                groups.truncate(groups.len() - usize::from(token == "}"));
                route.truncate(groups[groups.len() - 1]);
            }
            _ if std::mem::take(&mut renaming) => name = Some(token.to_owned()),
            "self" if !route.is_empty() => name = route.last().cloned(),
            _ => {
                route.push(token.to_owned());
                name = route.last().cloned();
            }
        }
    }
    names
}

fn parse(source: &str) -> Module {
    let (mut module, mut code) = (Module::default(), Vec::new());
    let tokens = tokens(source);
    for statement in tokens.split(|&token| token == ";") {
        let import = (statement.windows(2)).position(|w| w[0] == "use" && w[1] != "<");
        let (before, tree) = statement.split_at(import.unwrap_or(statement.len()));
        code.extend(before.iter().copied().chain([";"]));
        module.names.extend(use_tree(tree.get(1..).unwrap_or(&[])));
    }
    let defining = ["struct", "enum", "trait", "type", "fn", "const", "static"];
    for (at, pair) in code.windows(2).enumerate() {
        if defining.contains(&pair[0]) {
            module.items.insert(pair[1].to_owned());
        } else if !["::", ".", "mod"].contains(&pair[0]) {
            let steps = code[at + 2..].chunks(2).take_while(|step| step[0] == "::");
            let route = [pair[1]].into_iter().chain(steps.map(|step| step[1]));
            module.needs.push(route.map(str::to_owned).collect());
        }
    }
    module
}

/// The modules of the library, and those of the command, whose root is `bin::arest`.
struct Crate(BTreeMap<Route, Module>);

impl Crate {
    fn read(&mut self, folder: &Path, route: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut route = route.to_vec();
            match name {
                "tests" | "testing" => continue,
                "lib" | "main" | "mod" => {}
                _ => route.push(name.to_owned()),
            }
            if path.is_dir() {
                self.read(&path, &route);
            } else if path.extension().is_some_and(|end| end == "rs") {
                let module = parse(&fs::read_to_string(path).unwrap());
                self.0.insert(route, module);
            }
        }
    }

    /// The module that defines the item which `route` names inside the module `from`.
    fn home(&self, from: &[String], route: &[String], depth: usize) -> Option<Route> {
        let (first, rest) = route.split_first().filter(|_| depth < 12)?;
        let (module, child) = (self.0.get(from)?, [from, &route[..1]].concat());
        let follow = |from: &[String], route: &[String]| self.home(from, route, depth + 1);
        let named = |name: &str| -> Vec<&Route> {
            let matching = module.names.iter().filter(|entry| entry.0 == name);
            matching.map(|entry| &entry.1).collect()
        };
        match first.as_str() {
            "crate" if from.first().is_some_and(|top| top == "bin") => follow(&from[..2], rest),
            "crate" => follow(&[], rest),
            "self" => follow(from, rest),
            "super" => follow(from.split_last()?.1, rest),
            _ if !rest.is_empty() && self.0.contains_key(&child) => follow(&child, rest),
            _ if !named(first).is_empty() => follow(from, &[named(first)[0], rest].concat()),
            _ if module.items.contains(first) => Some(from.to_vec()),
            _ => (named("*").iter()).find_map(|glob| follow(from, &[&glob[..glob.len() - 1], route].concat())),
        }
    }
}

/// For each module, the modules that it imports from, each with one of the names that it takes.
fn imports() -> BTreeMap<Route, BTreeMap<Route, String>> {
    let mut all = Crate(BTreeMap::new());
    all.read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
    let of = |(from, module): (&Route, &Module)| {
        let needs: BTreeSet<&Route> = module.needs.iter().collect();
        let home = |need: &Route| Some((all.home(from, need, 0)?, need.join("::")));
        let homes = needs.into_iter().filter_map(home);
        (from.clone(), homes.filter(|(to, _)| to != from).collect())
    };
    all.0.iter().map(of).collect()
}

#[test]
fn each_folder_imports_only_from_those_above_it() {
    let rows = include_str!("../docs/architecture.md").lines();
    let listed = rows.filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let order: Vec<&str> = ["error"].into_iter().chain(listed).collect();
    let rank = |route: &Route| {
        let rank = order.iter().position(|folder| *folder == route[0]);
        rank.unwrap_or_else(|| panic!("docs/architecture.md does not list {}", route[0]))
    };
    let (imports, mut upward) = (imports(), String::new());
    assert!(imports.values().flatten().count() > imports.len());
    for (from, homes) in imports.iter().filter(|(from, _)| !from.is_empty()) {
        for (to, name) in homes {
            if !to.is_empty() && rank(to) > rank(from) {
                upward += &format!("{} takes {name} from {}\n", from.join("/"), to.join("/"));
            }
        }
    }
    assert!(upward.is_empty(), "\n{upward}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let (imports, mut circles) = (imports(), String::new());
    for start in imports.keys() {
        // A breadth-first search finds the shortest circle in which `start` comes first by name.
        let (mut queue, mut seen) = (vec![(start, start.join("/"))], BTreeSet::new());
        while !queue.is_empty() {
            let (from, trail) = queue.remove(0);
            for (to, name) in imports[from].iter().filter(|(to, _)| *to >= start) {
                let trail = format!("{trail} -> {} ({name})", to.join("/"));
                if to == start {
                    circles += &(trail + "\n");
                } else if seen.insert(to) {
                    queue.push((to, trail));
                }
            }
        }
    }
    assert!(circles.is_empty(), "\n{circles}");
}
