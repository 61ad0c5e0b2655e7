//! The files that a plan writes. All are checked before any work, so that a slip does not cost a long run.

use std::fs;
use std::path::{Path, PathBuf};

use same_file::is_same_file;

use super::given::Given;
use super::schema::Plan;
use super::values::{Content, PictureSize};
use crate::io::{Draft, check_writable};
use crate::{Error, Export, Grid, Method, Picture, ReportOptions, Result, Solid, View};

pub(super) struct Output {
    path: PathBuf,
    content: Content,
}

impl Plan {
    /// The files to write, once it is known that each can be made and harms no other.
    pub(super) fn outputs(&self, grid: &Grid) -> Result<Vec<Output>> {
        let (source, mut wanted) = (&self.source, Vec::<(&Given<PathBuf>, Content)>::new());
        let picture = |view, size: &Option<Given<PictureSize>>| {
            let picture = Picture { view, ..Picture::default() };
            let sized = |PictureSize([width, height])| Picture { width, height, view };
            source.maybe(size).map(|size| Content::Picture(size.map_or(picture, sized)))
        };
        for own in &self.slice {
            let (solid, axis) = (source.maybe(&own.solid)?.unwrap_or(Solid::Positive), source.get(&own.axis)?.0);
            let position = source.maybe(&own.at)?.map(|at| at.in_unit(grid.unit()));
            wanted.push((&own.file, picture(View::Slice { solid, axis, position }, &own.size)?));
        }
        for own in &self.picture {
            let from = source.maybe(&own.from)?.map_or([0.0; 3], |from| from.0);
            wanted.push((&own.file, picture(View::Model { from }, &own.size)?));
        }
        for own in &self.export {
            wanted.push((&own.file, Content::Mesh(source.maybe(&own.what)?.unwrap_or_default())));
        }
        wanted.extend(self.settings.annotate.iter().map(|file| (file, Content::Annotated)));
        // Reports come last, as making a solid can add a warning.
        wanted.extend(self.report.files.0.iter().map(|file| (file, Content::Report(None))));

        let (inputs, mut outputs) = (Vec::from_iter(self.inputs().into_iter().chain(source.path.clone())), Vec::new());
        for (file, content) in wanted {
            let output = Output { path: source.resolve(source.get(file)?), content };
            source.with(file, |_| output.check(grid, &inputs, &outputs))?;
            outputs.push(output);
        }
        for (path, content) in self.more.outputs.iter().cloned() {
            // To ask for a report that a job writes anyway is no fault.
            let is_repeated =
                |known: &Output| matches!(known.content, Content::Report(_)) && is_same(&known.path, &path);
            outputs.retain(|known| !(self.format.is_some() && is_repeated(known)));
            let output = Output { path, content };
            output.check(grid, &inputs, &outputs)?;
            outputs.push(output);
        }
        Ok(outputs)
    }
}

impl Output {
    pub fn draft(&self, grid: &Grid, options: &ReportOptions) -> Result<Draft> {
        match self.content {
            Content::Report(format) => grid.draft_report(&self.path, &ReportOptions { format, ..options.clone() }),
            Content::Mesh(what) => grid.draft_export(&self.path, what),
            Content::Picture(picture) => grid.draft_picture(&self.path, &picture),
            Content::Annotated => {
                let copy = grid.check_output(&self.path).and_then(|()| grid.annotated())?;
                Draft::write(&self.path, |out| out.write_all(&copy))
            }
        }
    }

    /// Refuses one that cannot be made with the grid's settings, or that would harm an input or an `earlier` output.
    fn check(&self, grid: &Grid, inputs: &[PathBuf], earlier: &[Self]) -> Result<()> {
        let refuse = |why: &str| Err(Error::InvalidArgument(format!("{}: {why}", self.path.display())));
        let (extensions, needs_exact): (&[&str], _) = match self.content {
            Content::Report(Some(_)) => (&[], false),
            Content::Report(None) => (&["html", "htm", "json", "csv", "xlsx"], false),
            Content::Mesh(Export::Lines) => (&["obj"], true),
            Content::Mesh(what) => (&["obj", "stl", "ply", "glb"], !matches!(what, Export::Solid(_))),
            Content::Picture(picture) => (&["png"], matches!(picture.view, View::Model { .. })),
            Content::Annotated => (&["ifc"], false),
        };
        let extension = self.path.extension().unwrap_or_default();
        if !extensions.is_empty() && !extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return refuse(&format!("the extension names no format for it; use .{}", extensions.join(", .")));
        }
        let lacking = match self.content {
            _ if needs_exact && grid.settings().method() != Method::Exact => {
                Some("the exact method; add --method exact")
            }
            Content::Mesh(Export::ByReach | Export::OutOfReach) if grid.clearance().is_none() => {
                Some("a clearance; add --clearance")
            }
            Content::Mesh(Export::ByBlock) if grid.block_key().is_none() => Some("blocks; add --blocks"),
            Content::Mesh(Export::ByHoldBack) if grid.hold_back().is_none() => Some("a hold-back; add --hold-back"),
            _ => None,
        };
        lacking.map_or(Ok(()), |what| refuse(&format!("what it shows needs {what}, or set it in the job")))?;
        if check_writable(&self.path)?.is_none() && !folder(&self.path).is_dir() {
            let why = "cannot be written: its folder does not exist; make it first";
            return Err(Error::Io(format!("{}: {why}", self.path.display())));
        }
        if let Some(input) = inputs.iter().find(|input| is_same(input, &self.path)) {
            return refuse(&format!("writing here would overwrite the input {}; choose another name", input.display()));
        }
        if earlier.iter().any(|other| is_same(&other.path, &self.path)) {
            return refuse("two outputs would be written to this file; give each its own name");
        }
        Ok(())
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
