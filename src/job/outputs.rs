//! The files that a run writes. All are checked before any work, so that a slip does not cost a long run.

use std::fs;
use std::path::{Path, PathBuf};

use same_file::is_same_file;

use crate::{Error, Export, Grid, Method, Picture, ReportFormat, ReportOptions, Result, View};

#[derive(Clone, Debug)]
pub struct Output {
    pub path: PathBuf,
    pub content: Content,
}

#[derive(Clone, Copy, Debug)]
pub enum Content {
    Report(Option<ReportFormat>),
    Mesh(Export),
    Picture(Picture),
}

impl Output {
    pub fn write(&self, grid: &Grid, options: &ReportOptions) -> Result<()> {
        match self.content {
            Content::Report(format) => grid.write_report(&self.path, &ReportOptions { format, ..options.clone() }),
            Content::Mesh(what) => grid.export(&self.path, what),
            Content::Picture(picture) => grid.write_picture(&self.path, &picture),
        }
    }

    /// Refuses one that cannot be made with the grid's settings, or that would harm an input or an `earlier` output.
    pub fn check(&self, grid: &Grid, inputs: &[PathBuf], earlier: &[Self]) -> Result<()> {
        self.check_name(grid.chosen_method() == Method::Exact)?;
        if matches!(self.content, Content::Mesh(Export::ByReach | Export::OutOfReach)) && grid.clearance().is_none() {
            return Err(
                self.refusal("what is out of reach depends on a clearance; add --clearance, or set it in the job")
            );
        }
        if let Some(input) = inputs.iter().find(|input| is_same(input, &self.path)) {
            return Err(self
                .refusal(&format!("writing here would overwrite the input {}; choose another name", input.display())));
        }
        if earlier.iter().any(|other| other.is_at(&self.path)) {
            return Err(self.refusal("two outputs would be written to this file; give each its own name"));
        }
        Ok(())
    }

    pub(super) fn is_at(&self, path: &Path) -> bool {
        is_same(&self.path, path)
    }

    /// Refuses a name or a folder that will not do, and what only the `exact` method can give.
    fn check_name(&self, exact: bool) -> Result<()> {
        let (extensions, needs_exact): (&[&str], _) = match self.content {
            Content::Report(Some(_)) => (&[], false),
            Content::Report(None) => (&["html", "htm", "json", "csv", "xlsx"], false),
            Content::Mesh(Export::Lines) => (&["obj"], true),
            Content::Mesh(what) => (&["obj", "stl", "ply", "glb"], !matches!(what, Export::Solid(_))),
            Content::Picture(picture) => (&["png"], matches!(picture.view, View::Model { .. })),
        };
        let extension = self.path.extension().unwrap_or_default();
        if !extensions.is_empty() && !extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return Err(self.refusal(&format!("the extension names no format for it; use .{}", extensions.join(", ."))));
        }
        if needs_exact && !exact {
            return Err(
                self.refusal("only the exact method can show the painted and the hidden surface; add --method exact, or set it in the job")
            );
        }
        let why = match fs::metadata(&self.path) {
            Ok(old) if !old.is_file() => "it is a folder, a pipe or a device; give a file's name",
            Ok(old) if old.permissions().readonly() => "it is read-only; choose another name",
            Err(_) if !folder(&self.path).is_dir() => "its folder does not exist; make it first",
            _ => return Ok(()),
        };
        Err(Error::Io(format!("{}: cannot be written: {why}", self.path.display())))
    }

    fn refusal(&self, why: &str) -> Error {
        Error::InvalidArgument(format!("{}: {why}", self.path.display()))
    }
}

/// Whether two paths name one file, which need not exist yet.
fn is_same(a: &Path, b: &Path) -> bool {
    // New names that differ only in case are one file on Windows and macOS.
    let place = |path: &Path| -> Option<(PathBuf, String)> {
        Some((fs::canonicalize(folder(path)).ok()?, path.file_name()?.to_string_lossy().to_lowercase()))
    };
    match (a.is_file(), b.is_file()) {
        (true, true) => is_same_file(a, b).unwrap_or(false),
        (false, false) => place(a).is_some() && place(a) == place(b),
        _ => false,
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
