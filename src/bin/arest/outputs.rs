//! The files that a run writes. All are checked before any work, so that a slip does not cost a long run.

use std::fs;
use std::path::{Path, PathBuf};

use arest::{Error, Export, Grid, Method, Picture, ReportFormat, ReportOptions, Result, View};
use same_file::is_same_file;

use crate::arguments::Area;
use crate::terminal::with_progress;
use crate::values::Zone;

pub struct Output<'a> {
    path: &'a Path,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Report(Option<ReportFormat>),
    Mesh(Export),
    Picture(Picture),
}

/// The files that the options ask for, once it is known that each can be made and harms no other.
pub fn planned(arguments: &Area) -> Result<Vec<Output<'_>>> {
    let (wanted, model) = (&arguments.outputs, &arguments.model);
    let picture = |view| {
        let mut picture = Picture::default();
        ([picture.width, picture.height], picture.view) = (wanted.picture_size, view);
        Content::Picture(picture)
    };
    let slices = wanted.slice.iter().map(|slice| {
        let position = slice.position.map(|position| position.in_unit(model.unit));
        (&slice.path, picture(View::Slice { solid: slice.solid, axis: slice.axis, position }))
    });
    // Reports come last, as making a solid can add a warning.
    let outputs: Vec<_> = slices
        .chain(wanted.picture.iter().map(|(from, path)| (path, picture(View::Model { from: *from }))))
        .chain(wanted.export.iter().map(|(what, path)| (path, Content::Mesh(*what))))
        .chain(wanted.csv.iter().map(|path| (path, Content::Report(Some(ReportFormat::Csv)))))
        .chain(wanted.report.iter().map(|path| (path, Content::Report(None))))
        .map(|(path, content)| Output { path, content })
        .collect();

    let zones =
        arguments.takeoff.zone.iter().filter_map(|zone| if let Zone::File(file) = zone { Some(file) } else { None });
    let inputs: Vec<_> = model.files.iter().chain(&model.negative).chain(zones).map(|input| &input.path).collect();
    let has_cells = arguments.settings.resolution.is_some() || arguments.settings.cell_size.is_some();
    let exact = arguments.method.filter(|&method| method != Method::Auto).map_or(!has_cells, |m| m == Method::Exact);
    for (index, output) in outputs.iter().enumerate() {
        output.check(exact)?;
        let by_reach = matches!(output.content, Content::Mesh(Export::ByReach | Export::OutOfReach));
        if by_reach && arguments.takeoff.clearance.is_none() {
            return Err(output.refusal("what is out of reach depends on a clearance; add --clearance"));
        }
        if let Some(input) = inputs.iter().find(|input| is_same(input, output.path)) {
            return Err(output
                .refusal(&format!("writing here would overwrite the input {}; choose another name", input.display())));
        }
        if outputs[..index].iter().any(|other| is_same(other.path, output.path)) {
            return Err(output.refusal("two outputs would be written to this file; give each its own name"));
        }
    }
    Ok(outputs)
}

impl Output<'_> {
    pub fn write(&self, grid: &Grid, options: &ReportOptions) -> Result<()> {
        with_progress("Writing", &grid.monitor(), || match self.content {
            Content::Report(format) => {
                let mut options = options.clone();
                options.format = format;
                grid.write_report(self.path, &options)
            }
            Content::Mesh(what) => grid.export(self.path, what),
            Content::Picture(picture) => grid.write_picture(self.path, &picture),
        })
    }

    /// Refuses a name or a folder that will not do, and what only the `exact` method can give.
    fn check(&self, exact: bool) -> Result<()> {
        let (extensions, needs_exact): (&[&str], _) = match self.content {
            Content::Report(Some(_)) => (&[], false),
            Content::Report(None) => (&["html", "htm", "json", "csv"], false),
            Content::Mesh(what) => (&["obj", "stl", "ply", "glb"], !matches!(what, Export::Solid(_))),
            Content::Picture(picture) => (&["png"], matches!(picture.view, View::Model { .. })),
        };
        let extension = self.path.extension().unwrap_or_default();
        if !extensions.is_empty() && !extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return Err(self.refusal(&format!("the extension names no format for it; use .{}", extensions.join(", ."))));
        }
        if needs_exact && !exact {
            return Err(
                self.refusal("only the exact method can show the painted and the hidden surface; add --method exact")
            );
        }
        let why = match fs::metadata(self.path) {
            Ok(old) if !old.is_file() => "it is a folder, a pipe or a device; give a file's name",
            Ok(old) if old.permissions().readonly() => "it is read-only; choose another name",
            Err(_) if !folder(self.path).is_dir() => "its folder does not exist; make it first",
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
