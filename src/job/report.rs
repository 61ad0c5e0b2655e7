//! What a job reports, and the files that it writes.

use toml::Spanned;

use super::JobFile;
use super::model::{length_in, point_in};
use super::outputs::{Content, Output};
use super::schema::Said;
use super::values::{self, AXES, SOLIDS, choice};
use crate::{Error, Export, Grid, Picture, ReportOptions, Result, Solid, View};

impl JobFile {
    pub(super) fn report_options(&self, grid: &Grid) -> Result<ReportOptions> {
        let (source, report) = (&self.source, &self.document.report);
        let file_name = source.path.as_ref().and_then(|path| Some(path.file_stem()?.to_string_lossy().into_owned()));
        Ok(ReportOptions {
            format: None,
            title: self.document.title.as_ref().map(|title| title.0.clone()).or(file_name).unwrap_or_default(),
            spaces: report.spaces,
            points: report.points.iter().map(|point| source.read(point, point_in(grid))).collect::<Result<_>>()?,
            solids: report.solids,
            volumes: report.volumes,
            leaks: report.leaks.iter().map(|ends| self.two_points(ends, grid)).collect::<Result<_>>()?,
            without_geometry: report.without_geometry,
            lengths: report.lengths,
            group_by: report.group_by.as_ref().map(|keys| keys.get_ref().0.clone()).unwrap_or_default(),
            decimal_comma: report.decimal_comma,
        })
    }

    /// Refuses a point that is in no air, and a key that no object has.
    pub(super) fn check_report(&self, grid: &Grid, options: &ReportOptions) -> Result<()> {
        let report = &self.document.report;
        let ends = report.leaks.iter().flat_map(|ends| ends.get_ref()).zip(options.leaks.as_flattened());
        for (said, &point) in report.points.iter().zip(&options.points).chain(ends) {
            match grid.space_at(point) {
                // The report says what its method cannot give.
                Err(Error::Unsupported(_)) => {}
                space => _ = self.source.at(said, space)?,
            }
        }
        let Some(keys) = &report.group_by else { return Ok(()) };
        options.group_by.iter().try_for_each(|key| self.source.at(keys, grid.check_group_key(key)))
    }

    /// The files to write, once it is known that each can be made and harms no other.
    pub(super) fn outputs(&self, grid: &Grid) -> Result<Vec<Output>> {
        let (source, document) = (&self.source, &self.document);
        let mut wanted: Vec<(Spanned<&str>, Content)> = Vec::new();
        for slice in &document.slice {
            let view = View::Slice {
                solid: source.take(&slice.solid, |name| choice(name, &SOLIDS), Ok)?.unwrap_or(Solid::Positive),
                axis: source.read(&slice.axis, |name| choice(name, &AXES))?,
                position: source.take(&slice.at, length_in(grid), Ok)?,
            };
            wanted.push((borrowed(&slice.file), self.picture(view, &slice.size)?));
        }
        for picture in &document.picture {
            let from = source.take(&picture.from, values::direction, Ok)?.unwrap_or_default();
            wanted.push((borrowed(&picture.file), self.picture(View::Model { from }, &picture.size)?));
        }
        for export in &document.export {
            let what = source.take(&export.what, values::exported, Ok)?.unwrap_or(Export::Model);
            wanted.push((borrowed(&export.file), Content::Mesh(what)));
        }
        // Reports come last, as making a solid can add a warning.
        for files in document.report.files.iter() {
            let named = files.get_ref().0.iter().map(|file| Spanned::new(files.span(), file.as_str()));
            wanted.extend(named.map(|file| (file, Content::Report(None))));
        }

        let models = document.model.iter().map(|model| source.resolve(model.file.get_ref()));
        let (inputs, mut outputs) = (Vec::from_iter(models.chain(source.path.clone())), Vec::new());
        for (file, content) in wanted {
            let output = Output { path: source.resolve(file.get_ref()), content };
            source.at(&file, output.check(grid, &inputs, &outputs))?;
            outputs.push(output);
        }
        for path in &self.reports {
            let output = Output { path: path.clone(), content: Content::Report(None) };
            // To ask for a report that the job writes anyway is no fault.
            outputs.retain(|known| !(matches!(known.content, Content::Report(_)) && known.is_at(path)));
            output.check(grid, &inputs, &outputs)?;
            outputs.push(output);
        }
        Ok(outputs)
    }

    fn picture(&self, view: View, size: &Option<Said>) -> Result<Content> {
        let size = self.source.take(size, |size| values::picture_size(&size.replace(',', "x")), Ok)?;
        let picture = Picture { view, ..Picture::default() };
        Ok(Content::Picture(size.map_or(picture, |[width, height]| Picture { width, height, view })))
    }
}

fn borrowed(text: &Spanned<String>) -> Spanned<&str> {
    Spanned::new(text.span(), text.get_ref())
}
