//! The files that a command reads, as a plan.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use arest::command::options::{Model, Settings};
use arest::command::schema::Plan;
use arest::command::values::{Unit, Value};
use arest::{Grid, Method, Result, Role};
use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};

use crate::declared::Flags;
use crate::terminal::with_progress;

/// A file to read.
#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    pub unit: Option<Unit>,
}

impl Input {
    /// From `FILE` or `FILE@UNIT`. A file that has the whole text for its name is taken as it is.
    pub fn new(text: OsString) -> Self {
        let parts = text.to_str().filter(|text| !Path::new(text).exists()).and_then(|text| text.rsplit_once('@'));
        match parts.map(|(path, suffix)| (path, Unit::read(suffix))) {
            Some((path, Ok(unit))) => Self { path: path.into(), unit: Some(unit) },
            _ => Self { path: text.into(), unit: None },
        }
    }

    pub fn parser() -> impl TypedValueParser<Value = Self> {
        OsStringValueParser::new().map(Self::new)
    }

    fn model(&self, role: Role, reading: Model) -> Model {
        let (file, unit) = (Some(self.path.clone().into()), self.unit.map(Into::into));
        Model { file, unit, role: Some(role.into()), ..reading }
    }
}

/// The model and its settings. With `ALL` they include those of the take-off.
#[derive(Debug, Args)]
#[command(next_help_heading = "Model")]
pub struct Files<const ALL: bool> {
    /// OCX, IFC, RVM, 3MF, glTF, OBJ, STL or PLY files to paint. FILE@UNIT gives one its own unit, as in pump.stl@mm
    #[arg(required = true, value_name = "FILE", value_parser = Input::parser())]
    pub files: Vec<Input>,
    /// A file of objects that are not painted, but hide what they cover
    #[arg(long, value_name = "FILE", value_parser = Input::parser())]
    pub negative: Vec<Input>,
    #[command(flatten)]
    reading: Flags<Model, ALL>,
    /// Leave an OCX file's compartments out
    #[arg(long, overrides_with = "space-zones")]
    no_space_zones: bool,
    #[command(flatten)]
    pub settings: Flags<Settings, ALL>,
}

impl<const ALL: bool> Files<ALL> {
    pub fn plan(&self) -> Plan {
        let mut reading = self.reading.0.clone();
        reading.space_zones = reading.space_zones.or(self.no_space_zones.then(|| false.into()));
        let roles = self
            .files
            .iter()
            .map(|own| (own, Role::Positive))
            .chain(self.negative.iter().map(|own| (own, Role::Negative)));
        let model = roles.map(|(input, role)| input.model(role, reading.clone()).into()).collect();
        Plan { settings: self.settings.0.clone(), model, ..Plan::default() }
    }

    /// A file that is not the model's, which shares only its encoding and its axes.
    pub fn other(&self, input: &Input, role: Role) -> Model {
        let Model { encoding, keep_axes, .. } = self.reading.0.clone();
        input.model(role, Model { encoding, keep_axes, ..Model::default() })
    }

    /// An empty grid with the settings and the exact method.
    pub fn grid(&self) -> Result<Grid> {
        let mut grid = Grid::new();
        self.plan().configure(&mut grid)?;
        grid.set_method(Method::Exact);
        Ok(grid)
    }
}

/// Loads a plan's files and measures them.
pub fn measure(grid: &mut Grid, plan: &Plan) -> Result<()> {
    with_progress("Measuring", &grid.monitor(), || plan.load(grid).and_then(|()| grid.compute()))
}
