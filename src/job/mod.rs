//! Job files: a whole estimate in TOML, from the model's files to the paint order. A job is a client of the grid.
//!
//! [`schema`] is the stored format. Its values are kept as text with their places, and are read by the same
//! [`values`] as the command's options, so that any refusal can name its line.

#[cfg(fuzzing)]
pub(crate) mod fuzz;
mod model;
#[allow(missing_docs, reason = "it is public only to the command")]
pub(crate) mod outputs;
mod paint;
mod products;
mod report;
mod schema;
mod source;
#[allow(missing_docs, reason = "it is public only to the command")]
pub mod values;

use std::path::{Path, PathBuf};

use self::schema::Document;
use self::source::Source;
use crate::{Grid, ReportOptions, Result};

/// A job: settings, files, zones, products, paint systems, the rules that say where each goes, and the files to write.
///
/// ```
/// use arest::{Grid, JobFile, Mesh, Object, Query};
///
/// let text = r#"
///     format = 1
///     product.alkyd = { solids = "50%" }
///     system.deck.coats = [{ product = "alkyd", film = "100um" }]
///     paint = [{ system = "deck", facing = "up" }]
/// "#;
/// let mut grid = Grid::new();
/// grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [5.0, 2.0, 1.0])?))?;
/// grid.run_job(&JobFile::parse(text, "")?)?;
/// assert!((grid.litres(Query::paint())? - 2.0).abs() < 1e-9);
/// # Ok::<(), arest::Error>(())
/// ```
#[derive(Debug)]
pub struct JobFile {
    source: Source,
    document: Document,
    /// Beside those that it names itself.
    reports: Vec<PathBuf>,
}

impl JobFile {
    /// Reads a job, in UTF-8 or UTF-16. Its paths are relative to its folder. Keys are checked now, and values when it
    /// is run.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::of(Source::open(path.as_ref())?)
    }

    /// Like [`open`](Self::open), from a job's text. Its paths are relative to `folder`.
    pub fn parse(text: &str, folder: impl AsRef<Path>) -> Result<Self> {
        Self::of(Source::of_text(text, folder.as_ref())?)
    }

    /// With one more report to write, whose format goes by its extension. The path is taken as it is.
    pub fn with_report(mut self, path: impl Into<PathBuf>) -> Self {
        self.reports.push(path.into());
        self
    }

    fn of(source: Source) -> Result<Self> {
        Ok(Self { document: Document::read(&source)?, source, reports: Vec::new() })
    }
}

impl Grid {
    /// Runs a job: takes its settings, adds its files and zones to what the grid holds, computes, gives out its
    /// systems, and writes its files. It returns the job's options for a [`report`](Self::report), which from now on
    /// has the estimate. If it fails, the grid is as it was.
    ///
    /// The systems become coatings, in place of any of the same names. The rules replace an earlier job's, and win over
    /// any other coating. They stay with the objects and zones that they select now, through later edits.
    pub fn run_job(&mut self, job: &JobFile) -> Result<ReportOptions> {
        self.run_job_and(job, |_, options| Ok(options))
    }

    /// With a last step, which has to succeed as well for the grid to change.
    pub(crate) fn run_job_and<T>(
        &mut self,
        job: &JobFile,
        last: impl FnOnce(&Self, ReportOptions) -> Result<T>,
    ) -> Result<T> {
        self.transact(|grid| {
            // Whatever needs no model is checked first, so that a slip does not cost a long run.
            job.configure(grid)?;
            let systems = job.add_systems(grid)?;
            let rules = job.rules(grid, &systems)?;
            let (options, outputs) = (job.report_options(grid)?, job.outputs(grid)?);
            job.add_models(grid)?;
            job.apply_rules(grid, rules)?;
            job.check_report(grid, &options)?;
            outputs.iter().try_for_each(|output| output.write(grid, &options))?;
            last(grid, options)
        })
    }
}
