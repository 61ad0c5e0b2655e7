//! A plan that is written in TOML.

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::Deserialize;
use toml::Spanned;

use super::schema::Plan;
use super::slips::explain;
use super::source::Source;
use super::values::Content;
use crate::{Error, Grid, ReportOptions, Result};

/// The newest format that this version reads.
const FORMAT: i64 = 1;
/// The most bytes of a job.
const LARGEST: usize = 1 << 20;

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
pub struct JobFile(pub(super) Plan);

impl JobFile {
    /// Reads a job, in UTF-8 or UTF-16. Its paths are relative to its folder. Keys are checked now, and values when it
    /// is run.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        let refused = |why: String| Error::Io(format!("{}: {why}", path.display()));
        let failed = |error: io::Error| refused(format!("cannot be read: {error}; check the path and its rights"));
        if !fs::metadata(path).map_err(failed)?.is_file() {
            return Err(refused("this is a folder, a pipe or a device; give the path of a saved job".into()));
        }
        fs::File::open(path).and_then(|file| file.take(LARGEST as u64 + 1).read_to_end(&mut bytes)).map_err(failed)?;
        check_size(bytes.len(), &path.display().to_string())?;
        // A byte-order mark overrules the encoding.
        let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
        let source = source(&text, Some(path), path.parent().unwrap_or(Path::new("")));
        match source.text.find(['\0', '\u{fffd}']).filter(|&at| damaged || source.text[at..].starts_with('\0')) {
            Some(at) => Err(fault(&source, at..at, "the text is not UTF-8; save the job as UTF-8".into())),
            None => Self::of(source),
        }
    }

    /// Like [`open`](Self::open), from a job's text. Its paths are relative to `folder`.
    pub fn parse(text: &str, folder: impl AsRef<Path>) -> Result<Self> {
        check_size(text.len(), "job")?;
        Self::of(source(text, None, folder.as_ref()))
    }

    /// With one more report to write, whose format goes by its extension. The path is taken as it is.
    pub fn with_report(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.more.outputs.push((path.into(), Content::Report(None)));
        self
    }

    /// The files that it loads, as it will open them.
    pub fn models(&self) -> Vec<PathBuf> {
        self.0.inputs()
    }

    /// With the bytes of another format in place of one of its [`models`](Self::models), which the host has converted.
    /// They state their own unit, and keep their axes.
    pub fn with_content(mut self, path: impl Into<PathBuf>, bytes: Vec<u8>) -> Self {
        self.0.more.contents.insert(path.into(), bytes);
        self
    }

    fn of(source: Source) -> Result<Self> {
        #[derive(Deserialize)]
        struct Head {
            format: Option<Spanned<i64>>,
        }
        let refused = |error: toml::de::Error| {
            let at = error.span().unwrap_or_default();
            fault(&source, at.clone(), explain(&source.text, at, error.message()))
        };
        // A later format may have keys that this one lacks, so the version is asked first.
        let (at, why) = match toml::from_str::<Head>(&source.text).map_err(refused)?.format {
            Some(format) if (1..=FORMAT).contains(format.get_ref()) => {
                let plan = toml::from_str(&source.text).map_err(refused)?;
                return Ok(Self(Plan { source, ..plan }));
            }
            Some(format) => (
                format.span(),
                format!("the job is of format {format}, and this version of arest reads format {FORMAT}; update arest"),
            ),
            None => (0..0, format!("the job names no format; start it with the line format = {FORMAT}")),
        };
        Err(fault(&source, at, why))
    }
}

impl From<JobFile> for Plan {
    fn from(job: JobFile) -> Self {
        job.0
    }
}

impl Grid {
    /// Runs a job: takes its settings, adds its files and zones to what the grid holds, computes, gives out its
    /// systems, and writes its files. It returns the job's options for a [`report`](Self::report), which from now on
    /// has the estimate. If it fails or is cancelled, the grid is as it was and no file is written.
    ///
    /// Its products and systems take the place of any of the same names. Its rules replace all earlier ones, and so do
    /// its tanks if it has any. The rules stay with the objects and zones that they select now, through later edits.
    pub fn run_job(&mut self, job: &JobFile) -> Result<ReportOptions> {
        self.run_job_and(job, |_, options| Ok(options))
    }

    /// With a last step, which has to succeed as well.
    pub(crate) fn run_job_and<T>(
        &mut self,
        job: &JobFile,
        last: impl FnOnce(&Self, ReportOptions) -> Result<T>,
    ) -> Result<T> {
        self.run_plan(&job.0, last)
    }
}

fn source(text: &str, path: Option<&Path>, folder: &Path) -> Source {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    Source { text, path: path.map(Into::into), folder: Some(folder.into()) }
}

fn fault(source: &Source, at: Range<usize>, why: String) -> Error {
    source.locate(Some(at), Error::Format(why))
}

fn check_size(bytes: usize, name: &str) -> Result<()> {
    let refusal = || format!("{name}: a job has at most 1 MiB; is this a model, and not a job that names it?");
    if bytes <= LARGEST { Ok(()) } else { Err(Error::Limit(refusal())) }
}
