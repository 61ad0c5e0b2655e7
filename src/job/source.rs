//! A job's text, and refusals that name a line of it.

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use toml::Spanned;

use super::schema::{Said, Word};
use super::values::Parsed;
use crate::error::{Error, Result};

/// The most bytes of a job.
const LARGEST: usize = 1 << 20;

#[derive(Debug)]
pub(super) struct Source {
    pub text: String,
    pub path: Option<PathBuf>,
    folder: PathBuf,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        let (shown, mut bytes) = (path.display(), Vec::new());
        let failed =
            |error: io::Error| Error::Io(format!("{shown}: cannot be read: {error}; check the path and its rights"));
        if !fs::metadata(path).map_err(failed)?.is_file() {
            return Err(Error::Io(format!(
                "{shown}: this is a folder, a pipe or a device; give the path of a saved job"
            )));
        }
        fs::File::open(path).and_then(|file| file.take(LARGEST as u64 + 1).read_to_end(&mut bytes)).map_err(failed)?;
        check_size(bytes.len(), &shown.to_string())?;
        // A byte-order mark overrules the encoding.
        let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
        let source = Self { path: Some(path.into()), ..Self::new(&text, path.parent().unwrap_or(Path::new(""))) };
        match source.text.find(['\0', '\u{fffd}']).filter(|&at| damaged || source.text[at..].starts_with('\0')) {
            Some(at) => Err(source.fault(at..at, "the text is not UTF-8; save the job as UTF-8")),
            None => Ok(source),
        }
    }

    pub fn of_text(text: &str, folder: &Path) -> Result<Self> {
        check_size(text.len(), "job").map(|()| Self::new(text, folder))
    }

    /// A path of the job's. Either slash parts its folders, on any system.
    pub fn resolve(&self, path: &str) -> PathBuf {
        self.folder.join(if cfg!(windows) { path.into() } else { path.replace('\\', "/") })
    }

    /// A fault in the job's form.
    pub fn fault(&self, span: Range<usize>, why: &str) -> Error {
        Error::Format(format!("{}: {why}", self.place(span)))
    }

    /// A value that will not do.
    pub fn refusal<T>(&self, of: &Spanned<T>, why: impl AsRef<str>) -> Error {
        Error::InvalidArgument(format!("{}: {}", self.place(of.span()), why.as_ref()))
    }

    /// An outcome whose failure names the line of what led to it.
    pub fn at<T, U>(&self, of: &Spanned<U>, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| error.within(&self.place(of.span())))
    }

    pub fn read<T>(&self, said: &Said, parse: impl FnOnce(&str) -> Parsed<T>) -> Result<T> {
        parse(&said.get_ref().0).map_err(|why| self.refusal(said, why))
    }

    /// Reads a value if there is one, and puts it to some use.
    pub fn take<T, U>(
        &self,
        said: &Option<Spanned<Word>>,
        parse: impl FnOnce(&str) -> Parsed<T>,
        apply: impl FnOnce(T) -> Result<U>,
    ) -> Result<Option<U>> {
        said.as_ref().map(|said| self.at(said, apply(self.read(said, parse)?))).transpose()
    }

    fn new(text: &str, folder: &Path) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Self { text, path: None, folder: folder.into() }
    }

    fn place(&self, span: Range<usize>) -> String {
        let line = 1 + self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        format!("{}, line {line}", self.path.as_deref().unwrap_or(Path::new("job")).display())
    }
}

fn check_size(bytes: usize, name: &str) -> Result<()> {
    match bytes {
        ..=LARGEST => Ok(()),
        _ => {
            Err(Error::Limit(format!("{name}: a job has at most 1 MiB; is this a model, and not a job that names it?")))
        }
    }
}
