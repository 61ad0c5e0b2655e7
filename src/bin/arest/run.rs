//! `arest run`.

use arest::{Grid, JobFile, Result};

use crate::area::{Style, show};
use crate::arguments::Run;
use crate::terminal::with_progress;

pub fn run(arguments: &Run) -> Result<()> {
    let job = arguments.report.iter().fold(JobFile::open(&arguments.job)?, JobFile::with_report);
    let mut grid = Grid::new();
    let options = with_progress("Running", &grid.monitor(), || grid.run_job(&job))?;
    show(&grid, &options, Style { json: arguments.json, all: arguments.all, of_job: true }, || Ok(()))
}
