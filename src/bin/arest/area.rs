//! `arest area` and `arest run`: two ways to write a plan.

use std::ffi::OsString;
use std::path::PathBuf;

use arest::command::options::Report;
use arest::command::schema::{self, Plan};
use arest::command::values::{Assignment, Axis, Content, Direction, Length, Parsed, PictureSize, PlaceAssignment};
use arest::command::values::{Point, TwoPoints, Value, range};
use arest::command::{Given, Many, terminal};
use arest::{Coating, Export, Grid, JobFile, ReportFormat, Result, Role, Solid};
use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};

use crate::declared::Flags;
use crate::model::{Files, Input};
use crate::terminal::{ROWS, print, tell, warn, with_progress};

#[derive(Debug, Args)]
pub struct Printing {
    /// Print the report as JSON instead of tables
    #[arg(long)]
    json: bool,
    /// List every row of each table and every warning, instead of the first few
    #[arg(long)]
    all: bool,
}

#[derive(Debug, Args)]
pub struct Run {
    /// A job in TOML. Its paths are relative to its folder
    job: PathBuf,
    #[command(flatten)]
    printing: Printing,
    /// One more report: an .xlsx workbook, an .html page, or .json or .csv
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Area {
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    model: Files<true>,
    #[command(flatten)]
    takeoff: Takeoff,
    #[command(flatten)]
    contents: Flags<Report, true>,
    #[command(flatten)]
    outputs: Outputs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Take-off")]
struct Takeoff {
    /// A FILE of closed meshes, a box NAME=X,Y,Z:X,Y,Z, or a band of heights NAME=LOW:HIGH, whose ends may be empty
    #[arg(long, value_parser = OsStringValueParser::new().try_map(Zone::new))]
    zone: Vec<Zone>,
    /// Name a tank of the spaces around some points, which have colons between them
    #[arg(long, value_name = "NAME=X,Y,Z[:X,Y,Z]", value_parser = tank)]
    tank: Vec<(String, Vec<Point>)>,
    /// Name a coating and give its coats, each as dry film in µm/volume solids/loss: epoxy=160/80%/30%,100/60%/30%
    #[arg(long, value_name = Coating::FORM, value_parser = Coating::read)]
    coating: Vec<Coating>,
    /// Give a coating to the objects and zones with such names. An object's own coating wins over a zone's
    #[arg(long, value_name = Assignment::FORM, value_parser = Assignment::read)]
    assign: Vec<Assignment>,
    /// Give a coating to a place: the space around X,Y,Z, outside, unreachable, or below:VOLUME for small enclosed spaces
    #[arg(long, value_name = PlaceAssignment::FORM, value_parser = PlaceAssignment::read)]
    assign_space: Vec<PlaceAssignment>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Files to write")]
struct Outputs {
    /// A report: a self-contained .html page, an .xlsx workbook, or .json or .csv
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// The report as CSV, whatever the file's name
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// The reports' title [default: the names of the files]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// A coloured .obj, .stl, .ply or .glb. WHAT is model (the default), paint, hidden, zones, coatings, spaces, blocks,
    /// hold-back, reach, unreachable, a solid, or lines for the edges and joints
    #[arg(long, value_name = "[WHAT=]FILE", value_parser = prefixed::<Export>)]
    export: Vec<(Option<Export>, PathBuf)>,
    /// A .png of the model with its hidden surfaces in red. FROM is the direction to the eye: an axis or X,Y,Z
    #[arg(long, value_name = "[FROM=]FILE", value_parser = prefixed::<Direction>, allow_hyphen_values = true)]
    picture: Vec<(Option<Direction>, PathBuf)>,
    /// A .png of the distance to a solid on a plane, as in x=cut.png or union:z@1.2m=cut.png
    #[arg(long, value_name = "[SOLID:]AXIS[@AT]=FILE", value_parser = slice)]
    slice: Vec<Slice>,
    /// The pixels of pictures and slices, up to 8192 a side
    #[arg(long, value_name = "WxH", default_value = "1600x1000", value_parser = PictureSize::read)]
    picture_size: PictureSize,
}

#[derive(Clone, Debug)]
enum Zone {
    File(Input),
    Shape(String, Option<TwoPoints>, [Option<Length>; 2]),
}

type Slice = (Solid, Axis, Option<Length>, PathBuf);

pub fn run(arguments: &Run) -> Result<()> {
    let job = arguments.report.iter().fold(JobFile::open(&arguments.job)?, JobFile::with_report);
    show(&job.into(), &arguments.printing)
}

pub fn area(Area { printing, model, takeoff, contents, outputs }: Area) -> Result<()> {
    fn given<T>(value: Option<T>) -> Option<Given<T>> {
        value.map(Given::from)
    }
    let (mut plan, size) = (Plan { report: contents.0, ..model.plan() }, given(Some(outputs.picture_size)));
    let names = model.files.iter().take(3).map(|file| file.path.file_name().unwrap_or_default().to_string_lossy());
    let others = if model.files.len() > 3 { format!(" and {} more", model.files.len() - 3) } else { String::new() };
    plan.title = given(outputs.title.or_else(|| Some(Vec::from_iter(names).join(", ") + &others)));
    for zone in takeoff.zone {
        let (file, name, corners, [above, below]) = match zone {
            Zone::File(input) => (Some(model.other(&input, Role::Zone)), String::new(), None, [None; 2]),
            Zone::Shape(name, corners, heights) => (None, name, corners, heights),
        };
        plan.zone.push(
            schema::Zone { name: name.into(), corners: given(corners), above: given(above), below: given(below), file }
                .into(),
        );
    }
    for (name, points) in takeoff.tank {
        let points = Many(points.into_iter().map(Given::from).collect());
        plan.tank.push(schema::Tank { name: name.into(), points, zone: None }.into());
    }
    (plan.more.coatings, plan.more.assignments) = (takeoff.coating, takeoff.assign);
    plan.more.place_assignments = takeoff.assign_space;
    plan.export
        .extend(outputs.export.into_iter().map(|(what, file)| schema::Export { file: file.into(), what: given(what) }));
    for (from, file) in outputs.picture {
        plan.picture.push(schema::Picture { file: file.into(), from: given(from), size: size.clone() });
    }
    for (solid, axis, at, file) in outputs.slice {
        let (file, axis, solid) = (file.into(), axis.into(), given(Some(solid)));
        plan.slice.push(schema::Slice { file, axis, at: given(at), solid, size: size.clone() });
    }
    plan.more.outputs.extend(outputs.csv.map(|path| (path, Content::Report(Some(ReportFormat::Csv)))));
    plan.more.outputs.extend(outputs.report.into_iter().map(|path| (path, Content::Report(None))));
    show(&plan, &printing)
}

/// Runs a plan, prints its results, and warns.
fn show(plan: &Plan, &Printing { json, all }: &Printing) -> Result<()> {
    let mut grid = Grid::new();
    let results = |grid: &Grid, options| match json {
        true => grid.report(&options).map(|json| (json, Vec::new())),
        false => terminal::text(grid, &options, if all { usize::MAX } else { ROWS }),
    };
    let (text, omitted) = with_progress("Working", &grid.monitor(), || grid.run_plan(plan, results))?;
    print(&text)?;
    warn(&grid.warnings()?, all);
    omitted.iter().for_each(|why| tell("warning", why));
    // The process is about to end, and freeing a large model takes a while.
    std::mem::forget(grid);
    Ok(())
}

impl Zone {
    fn new(text: OsString) -> Parsed<Self> {
        let input = Input::new(text.clone());
        let shape = text.to_str().filter(|_| !input.path.exists()).and_then(|text| text.rsplit_once('='));
        const FORM: &str = "give a file, a box as in tank=0,0,0:4,3,2, or a band as in boot=2:3";
        Ok(match shape {
            None => Self::File(input),
            Some((name, extent)) if extent.contains(',') => {
                Self::Shape(name.into(), Some(Value::read(extent)?), [None; 2])
            }
            Some((name, extent)) => Self::Shape(name.into(), None, range(extent, FORM)?),
        })
    }
}

fn tank(text: &str) -> Parsed<(String, Vec<Point>)> {
    let (name, points) = text.rsplit_once('=').ok_or("give a name and points, as in WB1=1,1,1:3,1,1")?;
    Ok((name.into(), points.split(':').map(Value::read).collect::<Parsed<_>>()?))
}

/// `[VALUE=]FILE`. An equals sign after a slash is a part of the path.
fn prefixed<T: Value>(text: &str) -> Parsed<(Option<T>, PathBuf)> {
    match text.split_once('=').filter(|(value, _)| !value.contains(['/', '\\'])) {
        Some((value, path)) => Ok((Some(T::read(value)?), path.into())),
        None => Ok((None, text.into())),
    }
}

fn slice(text: &str) -> Parsed<Slice> {
    let (plane, path) = text.split_once('=').ok_or("give an axis and a file, as in x=cut.png")?;
    let (solid, plane) = plane.split_once(':').unwrap_or(("positive", plane));
    let (axis, at) = plane.split_once('@').map_or((plane, None), |(axis, at)| (axis, Some(at)));
    Ok((Solid::read(solid)?, Axis::read(axis)?, at.map(Length::read).transpose()?, path.into()))
}
