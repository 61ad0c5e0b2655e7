//! The figures of docs/benchmarks.md, as Markdown tables: `cargo bench -- SECTION [ARGUMENT]`.

mod accuracy;
mod air;
mod blocks;
mod fields;
mod growth;
mod poses;
#[path = "../../tests/support/shapes.rs"]
mod shapes;
mod watch;

use std::process::ExitCode;

const USAGE: &str = "cargo bench -- SECTION, where SECTION is one of
  awkward        growth on the models that make naive methods quadratic
  askew          the same models square to the axes and askew; instances that nothing touches
  edits          a moved part, coatings, zones and spaces, against a full run; the delay of a cancel
  ship           a million placed parts, with their spaces and lengths
  air            openings, leaks and reach, against a plain run
  blocks         ends, blocks and hold-back, against area, spaces and lengths
  methods        accuracy, time and memory of the five methods
  fields         the cases of Figueiredo's paper on adaptive fields, beside a uniform grid
  crofton        the fall of the error with Sobol and with pseudo-random lines
  obj            the speed of reading OBJ
  thesis MESH    the two tables of Runeberg's thesis; give it the Stanford bunny
  scenes FOLDER  writes the scenes that benches/peers.py and benches/offset.py read
Without one, it runs all that take no argument.";

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let sections: [(&str, fn()); 10] = [
        ("awkward", growth::awkward),
        ("askew", poses::askew),
        ("edits", growth::edits),
        ("ship", growth::ship),
        ("air", air::air),
        ("blocks", blocks::blocks),
        ("methods", accuracy::methods),
        ("fields", fields::paper),
        ("crofton", accuracy::crofton),
        ("obj", growth::obj),
    ];
    match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => sections.iter().for_each(|(_, run)| run()),
        ["thesis", mesh] => accuracy::thesis(mesh),
        ["scenes", folder] => growth::write_scenes(folder.as_ref()),
        [name] if let Some((_, run)) = sections.iter().find(|section| section.0 == name) => run(),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
