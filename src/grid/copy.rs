//! Copying a grid with its results.

use super::Grid;
use crate::error::Result;
use crate::work::{Monitor, check_headroom};

/// About what a copy takes for each object: the object, its places in the indexes, and its totals.
const BYTES_PER_OBJECT: usize = 1000;

impl Grid {
    /// An independent grid with the same model, settings and results, and with its own monitor and threads.
    ///
    /// Meshes, prepared bodies and all that has been found are shared until one of the two changes them, so the time
    /// goes with the number of objects alone. Each grid follows its own edits as if it were the only one, and counts
    /// what is shared toward its own memory limit.
    pub fn try_clone(&self) -> Result<Self> {
        check_headroom(self.objects().len() * BYTES_PER_OBJECT, "a copy of the grid")?;
        let mut copy = Self { world: self.world.clone(), results: self.results.clone(), ..self.draft() };
        copy.resources.monitor = Monitor::default();
        Ok(copy)
    }
}
