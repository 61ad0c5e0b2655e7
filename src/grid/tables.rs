//! The tables that filtered queries are sums over.

use std::sync::OnceLock;

use crate::takeoff::{LengthTables, Moments, Takeoff};

/// Each is made when it is first asked for. Those in arrays tell paint by space, by reach, by both or by neither.
#[derive(Debug, Default)]
pub(super) struct Tables {
    pub areas: [OnceLock<Takeoff>; 4],
    pub lengths: [OnceLock<LengthTables>; 4],
    pub moments: OnceLock<Moments>,
}

impl Tables {
    pub fn bytes(&self) -> usize {
        let lengths = self.lengths.iter().filter_map(OnceLock::get).flat_map(|tables| &tables.0);
        self.areas.iter().filter_map(OnceLock::get).chain(lengths).map(Takeoff::bytes).sum::<usize>()
    }
}
