//! The files that the options ask for.

use arest::command::{Content, Output};
use arest::{Grid, Picture, ReportFormat, Result, View};

use crate::arguments::Area;
use crate::values::Zone;

/// They are checked before any work, so that a slip does not cost a long run. The grid has its settings.
pub fn planned(arguments: &Area, grid: &Grid) -> Result<Vec<Output>> {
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
        .map(|(path, content)| Output { path: path.clone(), content })
        .collect();

    let zones =
        arguments.takeoff.zone.iter().filter_map(|zone| if let Zone::File(file) = zone { Some(file) } else { None });
    let inputs: Vec<_> =
        model.files.iter().chain(&model.negative).chain(zones).map(|input| input.path.clone()).collect();
    outputs.iter().enumerate().try_for_each(|(index, output)| output.check(grid, &inputs, &outputs[..index]))?;
    Ok(outputs)
}
