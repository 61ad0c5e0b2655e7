//! The `arest` command: a thin client of the library's public interface.

mod area;
mod arguments;
mod check;
mod compare;
mod model;
mod outputs;
mod run;
mod shape;
mod table;
mod terminal;

use std::process::ExitCode;

use arest::Error;
use arest::command::values;
use clap::Parser;

use self::arguments::Command;

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Area(arguments) => area::run(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Shape(arguments) => shape::run(&arguments),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    terminal::tell("error", &error.to_string());
    ExitCode::from(match error {
        // The same as for what the parser refuses.
        Error::InvalidArgument(_) | Error::NotFound(_) | Error::Unsupported(_) => 2,
        Error::Format(_) | Error::InvalidGeometry(_) => 3,
        Error::Io(_) => 4,
        Error::OutOfMemory(_) | Error::Limit(_) => 5,
        _ => 1,
    })
}
