//! Where a plan was written down, so that a refusal can name its line.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::error::Error;

/// That of the command's options is empty.
#[derive(Debug, Default)]
pub struct Source {
    pub(super) text: String,
    pub(super) path: Option<PathBuf>,
    /// What its paths are relative to.
    pub(super) folder: Option<PathBuf>,
}

impl Source {
    /// A path of the plan's. In a job, either slash parts its folders on any system.
    pub(super) fn resolve(&self, path: &Path) -> PathBuf {
        match &self.folder {
            Some(folder) if cfg!(windows) => folder.join(path),
            Some(folder) => folder.join(path.to_string_lossy().replace('\\', "/")),
            None => path.into(),
        }
    }

    /// The same error, with its line if it has one.
    pub(super) fn locate(&self, span: Option<Range<usize>>, error: Error) -> Error {
        let Some(span) = span else { return error };
        let line = 1 + self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        error.within(&format!("{}, line {line}", self.path.as_deref().unwrap_or(Path::new("job")).display()))
    }
}
