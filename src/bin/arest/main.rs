//! The `arest` command.

use std::path::PathBuf;

use arest::{Grid, LoadOptions, ReportOptions};
use clap::Parser;

#[derive(Parser)]
enum Command {
    /// Measure the paint area of mesh files
    Area {
        files: Vec<PathBuf>,
        #[arg(long)]
        json: bool,
        /// In metres
        #[arg(long)]
        tolerance: Option<f64>,
    },
}

fn main() -> arest::Result<()> {
    let Command::Area { files, tolerance, .. } = Command::parse();
    let mut grid = Grid::new();
    tolerance.map(|length| grid.set_tolerance(length)).transpose()?;
    for file in files {
        grid.load(file, &LoadOptions::default())?;
    }
    grid.compute()?;
    print!("{}", grid.report(&ReportOptions::default())?);
    Ok(())
}
