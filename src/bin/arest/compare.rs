//! `arest compare`.

use std::fs;
use std::path::{Path, PathBuf};

use arest::command::terminal::comparison;
use arest::{Error, Result, compare_reports};
use clap::Args;

use crate::terminal::{ROWS, print, tell};

#[derive(Debug, Args)]
pub struct Compare {
    /// The JSON report of the earlier revision
    old: PathBuf,
    /// That of the later one
    new: PathBuf,
    /// Print JSON instead of tables
    #[arg(long)]
    json: bool,
    /// List every object that differs, instead of those that differ most
    #[arg(long)]
    all: bool,
}

pub fn run(arguments: &Compare) -> Result<()> {
    let (old, new) = (read(&arguments.old)?, read(&arguments.new)?);
    let (text, notes) = comparison(&old, &new, if arguments.all { usize::MAX } else { ROWS })?;
    print(&if arguments.json { compare_reports(&old, &new)? } else { text })?;
    notes.iter().for_each(|note| tell("warning", note));
    Ok(())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let refusal = |why: String| Error::Io(format!("{}: cannot be read: {why}", path.display()));
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => Err(refusal("it is a folder, a pipe or a device; give a saved report".into())),
        _ => fs::read(path).map_err(|error| refusal(format!("{error}; check the path and its rights"))),
    }
}
