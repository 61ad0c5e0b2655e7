//! Finding the faces that are connected to one.

use super::Shell;
use crate::error::Result;
use crate::work::{Task, prefetch};

/// A breadth-first search that reaches no face twice, however many seeds it is given.
pub(in crate::mesh) struct Flood {
    /// For each face, whether it can still be reached; then one that never can, for a side without a twin.
    open: Vec<bool>,
    queue: Vec<u32>,
}

impl Flood {
    /// Over the faces for which `open` is true.
    pub fn new(open: impl Iterator<Item = bool>) -> Self {
        let open: Vec<bool> = open.chain([false]).collect();
        Self { queue: vec![0; open.len()], open }
    }

    /// The open faces that are connected to `seed`, each after a neighbour of its own.
    pub fn from(&mut self, shell: &Shell, seed: usize, task: &Task) -> Result<&[u32]> {
        let (mut next, mut end) = (0, usize::from(std::mem::take(&mut self.open[seed])));
        self.queue[0] = seed as u32;
        while next < end {
            task.check_at(next)?;
            for twin in shell.faces[self.queue[next] as usize].twins {
                // Every neighbour is written, and kept only if it is new: a branch here would be unpredictable.
                let face = twin.face().min(self.open.len() - 1);
                self.queue[end] = face as u32;
                prefetch(&shell.faces, face);
                end += usize::from(std::mem::take(&mut self.open[face]));
            }
            next += 1;
        }
        Ok(&self.queue[..end])
    }
}
