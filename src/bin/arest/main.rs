//! The `arest` command: a thin client of the library's public interface.

mod area;
mod check;
mod compare;
mod declared;
mod model;
mod shape;
mod terminal;

use std::process::ExitCode;

use arest::Error;
use clap::Parser;

const LENGTHS: &str = "A length takes a suffix, as in 0.7mm, or else is in the model's unit. The units are um, mm, cm, \
    dm, m, km, in and ft.\nA pattern covers a whole name in any case, with * for any text and ? for one character. \
    It chooses an object by its own name, an assembly's that it stands in or its mesh's, or by an attribute, as in \
    type=IfcBeam.";

/// The paint area of CAD models: the surface left when burial, contact and overlap are taken away
#[derive(Debug, Parser)]
#[command(name = "arest", version)]
enum Command {
    /// Measure the paint area, in square metres
    #[command(after_help = LENGTHS)]
    Area(Box<area::Area>),
    /// Run a job file: from the model to litres, cans and cost
    Run(area::Run),
    /// List what was added, removed and changed between two JSON reports
    Compare(compare::Compare),
    /// Measure with every method, and name the objects on which they differ most
    #[command(after_help = LENGTHS)]
    Check(Box<check::Check>),
    /// Write a mesh of the model: offset, reduced or remeshed
    #[command(after_help = LENGTHS)]
    Shape(Box<shape::Shape>),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Area(arguments) => area::area(*arguments),
        Command::Run(arguments) => area::run(&arguments),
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
