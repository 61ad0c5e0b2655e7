//! The handle that a host works through. Each file here adds one family of its methods.

mod access;
mod advice;
mod annotate;
mod batch;
mod blocks;
mod choice;
mod coatings;
mod compute;
mod copy;
mod ends;
mod estimate;
mod faces;
mod fields;
mod keys;
mod lines;
mod load;
mod meshes;
mod objects;
mod queries;
mod resources;
mod results;
mod rules;
mod settings;
mod solids;
mod sources;
mod spaces;
mod sums;
mod tables;
mod tags;
mod tanks;
mod units;
mod volumes;

use std::collections::BTreeMap;

pub(crate) use self::batch::Batch;
pub use self::fields::{Contour, Field, FieldOptions, Voxels};
pub use self::load::LoadOptions;
pub(crate) use self::load::y_to;
pub(crate) use self::resources::Held;
use self::resources::Resources;
use self::results::Results;
pub(crate) use self::tables::Detail;
use self::units::LargestFile;
pub use self::volumes::Volume;
use crate::air::{Ends, Tank};
use crate::error::Result;
use crate::estimate::Specification;
use crate::io::{Inputs, MapPlace};
use crate::margins::CREASE_ANGLE;
use crate::scene::{CoatingId, Object, ObjectId, Scene, Settings, World};
use crate::takeoff::Warning;
use crate::work::{Monitor, Task, check_headroom, contain};

/// A model, its settings and its results.
///
/// Add objects, [`compute`](Self::compute), then ask for areas. After any change, queries fail with
/// [`Error::NotComputed`](crate::Error::NotComputed) until the next compute. A call that fails or is cancelled
/// changes nothing. The same input gives the same bits on any number of threads.
///
/// ```
/// use arest::{Grid, Mesh, Object, Query};
///
/// let mut grid = Grid::new();
/// grid.add(Object::mesh(Mesh::cuboid([-1.0, -1.0, -1.0], [2.0, 2.0, 0.0])?))?;
/// let cube = grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [1.0; 3])?))?;
/// grid.compute()?;
/// assert_eq!(grid.area(Query::gross())?, 36.0);
/// assert!((grid.area(Query::paint().object(cube))? - 5.0).abs() < 1e-9);
/// # Ok::<(), arest::Error>(())
/// ```
#[derive(Debug)]
pub struct Grid {
    scene: Scene,
    settings: Settings,
    /// These three settings change no area that a compute measures.
    opening: Option<f64>,
    clearance: Option<f64>,
    crease_angle: f64,
    air: AirSettings,
    blocks: BlockSettings,
    specification: Specification,
    face_coatings: BTreeMap<(ObjectId, u32), CoatingId>,
    /// What reading files gave to warn of.
    file_warnings: Vec<Warning>,
    largest_file: LargestFile,
    /// That of the first file that had one. Later files are placed in its coordinates.
    map: Option<MapPlace>,
    inputs: Inputs,
    sources: sources::Sources,
    world: World,
    results: Results,
    resources: Resources,
}

impl Default for Grid {
    fn default() -> Self {
        Self::new()
    }
}

impl Grid {
    /// An empty model in metres.
    pub fn new() -> Self {
        Self {
            scene: Scene::default(),
            settings: Settings::default(),
            opening: None,
            clearance: None,
            crease_angle: CREASE_ANGLE,
            air: Default::default(),
            blocks: Default::default(),
            specification: Specification::default(),
            face_coatings: BTreeMap::new(),
            file_warnings: Vec::new(),
            largest_file: LargestFile::default(),
            map: None,
            inputs: Inputs::default(),
            sources: Default::default(),
            world: World::default(),
            results: Results::default(),
            resources: Resources::default(),
        }
    }

    /// A handle through which other threads can follow and cancel this grid's long calls.
    pub fn monitor(&self) -> Monitor {
        self.resources.monitor.clone()
    }

    /// Makes many changes as one: if `change` fails, the grid is as it was. A cancel at any time stops all of them.
    pub(crate) fn transact<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        check_headroom(self.objects().len() * 2 * size_of::<Object>(), "the job")?;
        let mut draft = self.draft();
        draft.resources.monitor = self.monitor().spanning();
        let outcome = contain(|| change(&mut draft))?;
        draft.resources.monitor = self.monitor();
        *self = draft;
        Ok(outcome)
    }

    /// A grid with the same model, settings and monitor, and nothing computed.
    fn draft(&self) -> Self {
        Self {
            scene: self.scene.clone(),
            air: self.air.clone(),
            blocks: self.blocks.clone(),
            specification: self.specification.clone(),
            face_coatings: self.face_coatings.clone(),
            file_warnings: self.file_warnings.clone(),
            largest_file: self.largest_file.clone(),
            map: self.map.clone(),
            inputs: self.inputs.clone(),
            sources: self.sources.clone(),
            world: World::default(),
            results: Results::default(),
            resources: Resources::new(self.threads(), self.memory_limit(), self.monitor()),
            ..*self
        }
    }

    /// Runs a long call that changes nothing.
    pub(crate) fn run<T>(&self, action: impl FnOnce(&Task) -> Result<T>) -> Result<T> {
        let task = self.resources.task(self.bytes())?;
        contain(|| action(&task)).inspect(|_| task.finish())
    }

    /// About how much memory the grid holds.
    pub(crate) fn bytes(&self) -> usize {
        self.scene.bytes() + self.world.bytes() + self.results.bytes()
    }
}

/// What the host has said of blocks.
#[derive(Clone, Debug, Default)]
struct BlockSettings {
    key: Option<String>,
    hold_back: Option<f64>,
}

/// What the host has said of the air.
#[derive(Clone, Debug, Default)]
struct AirSettings {
    ends: Option<Ends>,
    tanks: Vec<Tank>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Error, Mesh, Object, Query};

    #[test]
    fn a_panic_on_a_worker_comes_back_as_an_error_and_the_grid_goes_on() {
        let mut grid = Grid::new();
        grid.set_threads(2).unwrap();
        grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [1.0; 3]).unwrap())).unwrap();
        let outcome = grid.run(|task| task.map(100, |index| Ok([0; 50][index])));
        assert!(matches!(outcome, Err(Error::Internal(message)) if message.contains("out of bounds")));
        grid.compute().unwrap();
        assert_eq!(grid.area(Query::paint()), Ok(6.0));
    }
}
