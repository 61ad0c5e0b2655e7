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

/// Writes a file so that `path` holds either the old content or the new.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Draft::write(path, write)?.commit()
}

/// A whole file that waits beside its path. It is removed on drop unless it has been committed.
#[derive(Debug)]
pub(crate) struct Draft {
    path: PathBuf,
    /// The path with its links followed.
    target: PathBuf,
    file: Temporary,
}

impl Draft {
    /// A file that it replaces will keep its permissions.
    pub fn write(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let (old, target) = (check_writable(path)?, fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()));
        let written = Temporary::beside(&target, |own| File::create_new(own)).and_then(|(temporary, file)| {
            // Some file systems have no permissions to set.
            old.map(|old| file.set_permissions(old.permissions()));
            let mut out = BufWriter::with_capacity(1 << 16, file);
            write(&mut out)?;
            out.into_inner()?.sync_all().map(|()| temporary)
        });
        Ok(Self { path: path.into(), target, file: written.map_err(|error| failure(path, &error))? })
    }

    pub fn commit(self) -> Result<()> {
        fs::rename(&self.file.0, &self.target).map_err(|error| failure(&self.path, &error))
    }

    /// Puts all in their places, or else none. A file that another program holds open cannot be replaced on Windows.
    pub fn commit_all(drafts: Vec<Self>) -> Result<()> {
        let (mut done, count) = (Vec::new(), drafts.len());
        let outcome = drafts.into_iter().try_for_each(|draft| {
            let target = draft.target.clone();
            let keep = |own: &Path| fs::hard_link(&target, own).or_else(|_| copy_new(&target, own));
            let old = (done.len() + 1 < count && target.exists()).then(|| Temporary::beside(&target, keep)).transpose();
            let old = old.map_err(|error| failure(&draft.path, &error))?;
            draft.commit().map(|()| done.push((target, old)))
        });
        for (target, old) in done.iter().filter(|_| outcome.is_err()) {
            _ = old.as_ref().map_or_else(|| fs::remove_file(target), |(old, ())| fs::rename(&old.0, target));
        }
        outcome
    }
}

fn copy_new(from: &Path, to: &Path) -> io::Result<()> {
    io::copy(&mut File::open(from)?, &mut File::create_new(to)?).map(drop)
}

/// Refuses a path at which something stands that cannot be replaced, and otherwise tells of what stands there.
pub(crate) fn check_writable(path: &Path) -> Result<Option<fs::Metadata>> {
    let why = match fs::metadata(path) {
        Ok(old) if !old.is_file() => "it is a folder, a pipe or a device; give a file's name",
        Ok(old) if old.permissions().readonly() => "it is read-only; choose another name",
        old => return Ok(old.ok()),
    };
    Err(Error::Io(format!("{}: cannot be written: {why}", path.display())))
}

fn failure(path: &Path, error: &io::Error) -> Error {
    let (path, cure) = (path.display(), "check that the folder exists, can be written to and has room");
    match error.kind() {
        ErrorKind::OutOfMemory => exhausted(&format!("writing {path}")),
        _ => Error::Io(format!("{path}: cannot be written: {error}; {cure}")),
    }
}

/// A file that is removed on drop, unless it has been renamed.
#[derive(Debug)]
struct Temporary(PathBuf);

impl Temporary {
    fn beside<T>(target: &Path, create: impl Fn(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        loop {
            let path =
                target.with_file_name(format!(".arest-{}-{}.tmp", std::process::id(), COUNT.fetch_add(1, Relaxed)));
            match create(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                created => {
                    let own = Self(path);
                    return created.map(|created| (own, created));
                }
            }
        }
    }
}

impl Drop for Temporary {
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
    fn if_one_of_several_files_cannot_be_placed_the_others_are_put_back() {
        let folder = Folder::new("all-or-none");
        let paths = [folder.write("old.csv", "old"), folder.0.join("new.csv"), folder.0.join("taken")];
        let drafts = paths.iter().map(|path| Draft::write(path, |out| out.write_all(b"new")).unwrap()).collect();
        folder.write("taken/by.txt", "a folder");
        assert!(matches!(Draft::commit_all(drafts), Err(Error::Io(_))));
        assert_eq!((fs::read(&paths[0]).unwrap(), fs::read_dir(&folder.0).unwrap().count()), (b"old".into(), 2));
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
