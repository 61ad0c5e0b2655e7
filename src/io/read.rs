//! Reading a model from a path or from memory.

use std::path::Path;

use super::Model;
use super::input::load;
use crate::error::{Error, Result};
use crate::work::Job;

/// What a file cannot say about itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// The label of the encoding of text that has no byte-order mark, such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
}

/// Reads a file, whose format is told from its content.
pub(crate) fn read_file(path: &Path, options: &ReadOptions, job: &Job) -> Result<Model> {
    let (bytes, _claim) = load(path, job)?;
    read_memory(&bytes, &path.to_string_lossy(), options, job)
}

/// Reads a file's content. `name` stands for its path in messages and in the names of unnamed objects.
pub(crate) fn read_memory(_bytes: &[u8], name: &str, _options: &ReadOptions, _job: &Job) -> Result<Model> {
    Err(Error::Format(format!("{name}: the format is not recognised")))
}
