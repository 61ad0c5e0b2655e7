//! The options. Their doc comments are the help text.

use std::path::PathBuf;

use arest::{Coating, Export, LineModel, Method, Sequence};
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Args, Parser};

use crate::values::{self, Input, Length, Place, Slice, Volume, Zone};

const LENGTHS: &str = "A length takes a suffix, as in 0.7mm, or else is in the model's unit. The units are um, mm, cm, \
    dm, m, km, in and ft.\nA pattern covers a whole name in any case, with * for any text and ? for one character. \
    It chooses an object by its own name, an assembly's that it stands in or its mesh's, or by an attribute, as in \
    type=IfcBeam.";

/// The paint area of CAD models: the surface left when burial, contact and overlap are taken away
#[derive(Debug, Parser)]
#[command(name = "arest", version)]
pub enum Command {
    /// Measure the paint area, in square metres
    #[command(after_help = LENGTHS)]
    Area(Box<Area>),
    /// Run a job file: from the model to litres, cans and cost
    Run(Run),
    /// List what was added, removed and changed between two JSON reports
    Compare(Compare),
    /// Measure with every method, and name the objects on which they differ most
    #[command(after_help = LENGTHS)]
    Check(Box<Check>),
    /// Write a mesh of the model: offset, reduced or remeshed
    #[command(after_help = LENGTHS)]
    Shape(Box<crate::shape::Shape>),
}

#[derive(Debug, Args)]
pub struct Area {
    /// Print the report as JSON instead of tables
    #[arg(long)]
    pub json: bool,
    /// List every row of each table and every warning, instead of the first few
    #[arg(long)]
    pub all: bool,
    /// exact, grid, adf, crofton or field [default: grid if a resolution or a cell size is given, or else exact]
    #[arg(long, value_parser = values::method)]
    pub method: Option<Method>,
    #[command(flatten)]
    pub model: Model,
    #[command(flatten)]
    pub takeoff: Takeoff,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Args)]
pub struct Run {
    /// A job in TOML. Its paths are relative to its folder
    pub job: PathBuf,
    /// Print the report as JSON instead of tables
    #[arg(long)]
    pub json: bool,
    /// List every row of each table and every warning, instead of the first few
    #[arg(long)]
    pub all: bool,
    /// One more report: an .xlsx workbook, an .html page, or .json or .csv
    #[arg(long, value_name = "FILE")]
    pub report: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Compare {
    /// The JSON report of the earlier revision
    pub old: PathBuf,
    /// That of the later one
    pub new: PathBuf,
    /// Print JSON instead of tables
    #[arg(long)]
    pub json: bool,
    /// List every object that differs, instead of those that differ most
    #[arg(long)]
    pub all: bool,
}

#[derive(Debug, Args)]
pub struct Check {
    /// Print JSON instead of tables
    #[arg(long)]
    pub json: bool,
    /// List every warning, instead of the first few
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub model: Model,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Model")]
pub struct Model {
    /// OCX, IFC, RVM, 3MF, glTF, OBJ, STL or PLY files to paint. FILE@UNIT gives one its own unit, as in pump.stl@mm
    #[arg(required = true, value_name = "FILE", value_parser = OsStringValueParser::new().map(Input::new))]
    pub files: Vec<Input>,
    /// A file of objects that are not painted, but hide what they cover
    #[arg(long, value_name = "FILE", value_parser = OsStringValueParser::new().map(Input::new))]
    pub negative: Vec<Input>,
    /// Take the objects with such names as negative
    #[arg(long, value_name = "PATTERN")]
    pub negative_name: Vec<String>,
    /// Take the objects with such names as sheets, painted on their front
    #[arg(long, value_name = "PATTERN")]
    pub one_sided: Vec<String>,
    /// Take the objects with such names as sheets, painted on both sides
    #[arg(long, value_name = "PATTERN")]
    pub two_sided: Vec<String>,
    /// Make an object of each connected part
    #[arg(long)]
    pub split: bool,
    /// Take an IFC file's spaces as zones, as an OCX file's compartments are
    #[arg(long, overrides_with = "no_space_zones")]
    pub space_zones: bool,
    /// Leave an OCX file's compartments out
    #[arg(long)]
    pub no_space_zones: bool,
    /// The widest gap between an OCX file's parts that is closed as a joint, up to 50mm [default: 2.5mm]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub joint_gap: Option<Length>,
    /// Let an RVM file's obstruction volumes hide what they cover
    #[arg(long)]
    pub obstructions: bool,
    /// Let an RVM file's insulation volumes hide what they cover
    #[arg(long)]
    pub insulation: bool,
    /// Take a glTF's axes as they are, instead of turning its Y up
    #[arg(long)]
    pub keep_axes: bool,
    /// The model's unit: that of files which have none, of bare lengths and of exports
    #[arg(long, default_value = "m", value_parser = values::unit)]
    pub unit: f64,
    /// The direction that is up: an axis such as y or -z, or X,Y,Z
    #[arg(long, value_name = "AXIS", default_value = "z", value_parser = values::direction, allow_hyphen_values = true)]
    pub up: [f64; 3],
    /// The encoding of names that are not in Unicode, such as windows-1251 or shift_jis
    #[arg(long, value_name = "LABEL")]
    pub encoding: Option<String>,
    /// The widest gap that is too narrow to paint [default: 0.1mm]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub tolerance: Option<Length>,
    /// Take every facet as given. By default, parts that follow one curve from opposite sides are in contact
    #[arg(long)]
    pub faceted: bool,
    /// How far neighbouring facets may turn and still be a curve's, up to 61 [default: 30]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    pub curve_angle: Option<f64>,
    /// The step that the coordinates were rounded to, or 0 if they are exact [default: found from the coordinates]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub rounding: Option<Length>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Take-off")]
pub struct Takeoff {
    /// A FILE of closed meshes, a box NAME=X,Y,Z:X,Y,Z, or a band of heights NAME=LOW:HIGH, whose ends may be empty
    #[arg(long, value_parser = OsStringValueParser::new().try_map(Zone::new))]
    pub zone: Vec<Zone>,
    /// List every space: each connected body of air, its volume and the paint that it touches
    #[arg(long)]
    pub spaces: bool,
    /// Give the paint that the air around this point touches
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    pub space: Vec<[Length; 3]>,
    /// List the spaces, taking as closed whatever a ball of this diameter cannot pass
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub opening: Option<Length>,
    /// Give the width and the place of the tightest spot on the widest way between two points
    #[arg(long, value_name = "X,Y,Z:X,Y,Z", value_parser = values::two_points, allow_hyphen_values = true)]
    pub leak: Vec<[[Length; 3]; 2]>,
    /// Give the paint that is out of reach: with no free line of this length within 60° of its normal
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub clearance: Option<Length>,
    /// How far a normal may be from the vertical for its face to be up or down [default: 45]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    pub facing_angle: Option<f64>,
    /// Give the lengths of free edges, fillet joints and butt joints, and the joints by pair of objects
    #[arg(long)]
    pub lengths: bool,
    /// How far two faces have to turn to make an edge or a fillet [default: 40]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    pub crease_angle: Option<f64>,
    /// Sum the objects by assembly, or by the attribute with this key
    #[arg(long, value_name = "KEY")]
    pub group_by: Vec<String>,
    /// Name a coating and give its coats, each as dry film in µm/volume solids/loss: epoxy=160/80%/30%,100/60%/30%
    #[arg(long, value_name = "NAME=COATS", value_parser = values::coating)]
    pub coating: Vec<Coating>,
    /// Give a coating to the objects and zones with such names. An object's own coating wins over a zone's
    #[arg(long, value_name = "COATING=PATTERN", value_parser = values::assignment)]
    pub assign: Vec<(String, String)>,
    /// Give a coating to a place: the space around X,Y,Z, outside, unreachable, or below:VOLUME for small enclosed spaces
    #[arg(long, value_name = "COATING=PLACE", value_parser = values::place_assignment)]
    pub assign_space: Vec<(String, Place)>,
    /// Leave bare every enclosed space of less than this volume, such as 1m3 or 50l: the insides of hollow sections
    #[arg(long, value_name = "VOLUME", allow_hyphen_values = true)]
    pub bare_below: Option<Volume>,
    /// Give the areas of the five solids: positive, negative, union, intersection and difference
    #[arg(long)]
    pub solids: bool,
    /// Give each object's volume and centroid, as it is before anything is hidden
    #[arg(long)]
    pub volumes: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Files to write")]
pub struct Outputs {
    /// A report: a self-contained .html page, an .xlsx workbook, or .json or .csv
    #[arg(long, value_name = "FILE")]
    pub report: Vec<PathBuf>,
    /// The report as CSV, whatever the file's name
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write CSV with commas in its numbers and semicolons between its cells
    #[arg(long)]
    pub decimal_comma: bool,
    /// The reports' title [default: the names of the files]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// Leave the 3D view out of a page, for a reader who should not have the model
    #[arg(long)]
    pub without_geometry: bool,
    /// A coloured .obj, .stl, .ply or .glb. WHAT is model (the default), paint, hidden, zones, coatings, spaces,
    /// reach, unreachable, a solid, or lines for the edges and joints
    #[arg(long, value_name = "[WHAT=]FILE", value_parser = values::export)]
    pub export: Vec<(Export, PathBuf)>,
    /// A .png of the model with its hidden surfaces in red. FROM is the direction to the eye: an axis or X,Y,Z
    #[arg(long, value_name = "[FROM=]FILE", value_parser = values::picture, allow_hyphen_values = true)]
    pub picture: Vec<([f64; 3], PathBuf)>,
    /// A .png of the distance to a solid on a plane, as in x=cut.png or union:z@1.2m=cut.png
    #[arg(long, value_name = "[SOLID:]AXIS[@AT]=FILE")]
    pub slice: Vec<Slice>,
    /// The pixels of pictures and slices, up to 8192 a side
    #[arg(long, value_name = "WxH", default_value = "1600x1000", value_parser = values::picture_size)]
    pub picture_size: [u32; 2],
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Methods and resources")]
pub struct Settings {
    /// Grid: the cells across the model, as N or NX,NY,NZ
    #[arg(long, value_name = "N", value_parser = values::resolution, conflicts_with = "cell_size")]
    pub resolution: Option<[u32; 3]>,
    /// Grid: the length of a cell
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub cell_size: Option<Length>,
    /// ADF: the most levels of an object's octree
    #[arg(long, value_name = "N")]
    pub adf_depth: Option<u32>,
    /// ADF: the error in distance at which a cell is split
    #[arg(long, value_name = "LENGTH")]
    pub adf_threshold: Option<Length>,
    /// Crofton: about how many lines to draw
    #[arg(long, value_name = "N", conflicts_with = "target_error")]
    pub lines: Option<u64>,
    /// Crofton: draw lines until two standard errors are this share of the area [default: 0.2%]
    #[arg(long, value_name = "SHARE", value_parser = values::share)]
    pub target_error: Option<f64>,
    /// Crofton: another seed gives an independent estimate
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Crofton: chord or tangent
    #[arg(long, value_name = "MODEL", default_value = "chord", value_parser = values::line_model)]
    pub line_model: LineModel,
    /// Crofton: sobol or random
    #[arg(long, default_value = "sobol", value_parser = values::sequence)]
    pub sequence: Sequence,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// Refuse work that needs more memory, as in 4GB [default: three quarters of the machine's or the container's]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub memory_limit: Option<usize>,
}
