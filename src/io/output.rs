//! Writing that never leaves half a file and never replaces an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Model;
use crate::error::{Error, Result};
use crate::work::exhausted;

/// The files that models were read from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inputs(Vec<PathBuf>);

impl Inputs {
    pub fn add(&mut self, model: &Model) {
        model.files.iter().for_each(|path| self.add_path(path));
    }

    pub fn add_path(&mut self, path: &Path) {
        // Resolved now, as the host may change its working directory later.
        self.0.push(fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()));
    }

    /// Refuses an output that is one of the inputs, under any spelling and through any link.
    pub fn check(&self, output: &Path) -> Result<()> {
        // Comparing opens both files, which would block on a pipe.
        let same = |input: &&PathBuf| input.is_file() && same_file::is_same_file(input, output).unwrap_or(false);
        match output.is_file().then(|| self.0.iter().find(same)).flatten() {
            Some(input) => Err(Error::InvalidArgument(format!(
                "{}: writing here would overwrite the input {}; choose another name",
                output.display(),
                input.display()
            ))),
            None => Ok(()),
        }
    }
}

/// Writes a draft beside `path` and renames it once it is whole, so that `path` holds either the old content or
/// the new. A link is followed, and a file that is replaced keeps its permissions.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let refused = |why: String| Error::Io(format!("{}: cannot be written: {why}", path.display()));
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => Err(refused("it is a folder, a pipe or a device; give a file's name".into())),
        Some(old) if old.permissions().readonly() => Err(refused("it is read-only; choose another name".into())),
        _ => replace(&target, old, write).map_err(|error| match error.kind() {
            ErrorKind::OutOfMemory => exhausted(&format!("writing {}", path.display())),
            _ => refused(format!("{error}; check that the folder exists, can be written to and has room")),
        }),
    }
}

fn replace(
    target: &Path,
    old: Option<fs::Metadata>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let (draft, file) = Draft::beside(target)?;
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(old.permissions());
    }
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.into_inner()?.sync_all()?;
    fs::rename(&draft.0, target)
}

/// A temporary file, removed on drop unless it has been renamed.
struct Draft(PathBuf);

impl Draft {
    fn beside(target: &Path) -> io::Result<(Self, File)> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        loop {
            let path =
                target.with_file_name(format!(".arest-{}-{}.tmp", std::process::id(), COUNT.fetch_add(1, Relaxed)));
            match File::create_new(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                created => return created.map(|file| (Self(path), file)),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::testing::Folder;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_other() {
        let folder = Folder::new("atomic");
        let path = folder.write("report.html", "old");
        let half = |out: &mut dyn Write| out.write_all(&[b'x'; 1 << 17]).and(Err(ErrorKind::StorageFull.into()));
        assert!(matches!(write_atomically(&path, half), Err(Error::Io(_))));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        write_atomically(&path, |out| out.write_all(b"new")).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert!(write_atomically(&folder.0, |_| Ok(())).is_err());
        assert!(write_atomically(&folder.0.join("missing/report.html"), |_| Ok(())).is_err());
        assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
    }

    #[test]
    fn an_input_is_known_under_every_name() {
        let folder = Folder::new("inputs");
        let (input, other) = (folder.write("hull.obj", "same"), folder.write("out/hull.obj", "same"));
        let mut inputs = Inputs::default();
        inputs.add(&Model { files: vec![input.clone()], ..Model::default() });
        fs::hard_link(&input, folder.0.join("hard.obj")).unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink(&input, folder.0.join("soft.obj")).unwrap();
        for name in ["hull.obj", "out/../hull.obj", "hard.obj"].into_iter().chain(cfg!(unix).then_some("soft.obj")) {
            assert!(matches!(inputs.check(&folder.0.join(name)), Err(Error::InvalidArgument(_))), "{name}");
        }
        assert_eq!((inputs.check(&other), inputs.check(&folder.0.join("new.obj"))), (Ok(()), Ok(())));
    }
}
