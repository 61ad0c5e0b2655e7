//! A file's bytes, within the memory limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, Result};
use crate::work::{Claim, Task, try_with_capacity};

/// The bytes read between two checks for cancel.
const STEP: u64 = 4 << 20;

/// What to do about a file that does not fit the memory limit.
pub(super) const SMALLER: &str = "export the model in several files or with coarser facets";

/// Reads a regular file whole. Pipes and devices are refused unopened: they may block, or never end.
pub(super) fn load<'a>(path: &Path, task: &'a Task) -> Result<(Vec<u8>, Claim<'a>)> {
    let shown = path.display();
    let failed =
        |error: io::Error| Error::Io(format!("{shown}: cannot be read: {error}; check the path and its rights"));
    let metadata = fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        let kind = if metadata.is_dir() { "a folder" } else { "a pipe or a device" };
        return Err(Error::Io(format!("{shown}: this is {kind}; give the path of a saved file")));
    }
    let what = format!("reading {shown}");
    let claim = task.claim(metadata.len() as f64, &what, SMALLER)?;
    let mut bytes = try_with_capacity(metadata.len() as usize, &what)?;
    let mut file = File::open(path).map_err(failed)?.take(metadata.len());
    while file.by_ref().take(STEP).read_to_end(&mut bytes).map_err(failed)? > 0 {
        task.check()?;
    }
    if bytes.len() as u64 != metadata.len() || file.into_inner().read(&mut [0]).map_err(failed)? > 0 {
        return Err(Error::Io(format!("{shown}: the file changed while it was read; wait until it is saved")));
    }
    Ok((bytes, claim))
}
