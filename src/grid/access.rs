//! What reports and plans see of a grid beyond its public methods.

use std::path::Path;

use super::Grid;
use super::resources::Held;
use crate::error::Result;
use crate::estimate::Specification;
use crate::scene::{Settings, World};

impl Grid {
    pub(crate) fn world(&self) -> &World {
        &self.world
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn specification(&self) -> &Specification {
        &self.specification
    }

    /// A report fills whatever room the limit leaves, so it starts by counting what the allocator takes beside the grid's
    /// many small blocks. On a ship that is up to half as much again.
    pub(crate) fn holder(&self) -> Result<Held<'_>> {
        let (mut held, bytes) = (Held::new(&self.resources), self.bytes());
        held.add(bytes / 2, || bytes).map(|()| held)
    }

    /// The names of the files that its objects came from, without their folders.
    pub(crate) fn source_names(&self) -> Vec<&str> {
        let mut sources = Vec::from_iter(self.objects().filter_map(|(id, _)| self.sources.of(id)));
        sources.dedup_by_key(|source| source.ids.start());
        sources.iter().filter_map(|source| source.name.rsplit(['/', '\\']).next()).collect()
    }

    /// Keeps the grid from ever writing over a file.
    pub(crate) fn protect(&mut self, path: &Path) {
        self.inputs.add_path(path);
    }

    /// Refuses a path that is a loaded or a protected file.
    pub(crate) fn check_output(&self, path: &Path) -> Result<()> {
        self.inputs.check(path)
    }
}
