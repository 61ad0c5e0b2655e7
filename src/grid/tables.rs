//! The tables that filtered queries are sums over.

use std::sync::OnceLock;

use crate::takeoff::Takeoff;

/// Each is made when it is first asked for.
#[derive(Debug, Default)]
pub(super) struct Tables {
    /// The take-offs that also tell paint by space, by reach, and by both.
    pub areas: [OnceLock<Takeoff>; 3],
}

impl Tables {
    pub fn outdate(&mut self) {
        self.areas = Default::default();
    }

    pub fn bytes(&self) -> usize {
        self.areas.iter().filter_map(OnceLock::get).map(Takeoff::bytes).sum()
    }
}
