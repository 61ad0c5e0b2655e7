//! Progress and cancel, shared between a running call and the threads that watch it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Progress is kept in whole steps, so that threads can add to it without a lock.
const STEPS: f64 = (1u64 << 52) as f64;

/// Watches and cancels a grid's long calls from any thread, without waiting for them.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    steps: AtomicU64,
    cancels: AtomicU64,
}

impl Monitor {
    /// How far the running call, or else the last one, has come: from 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.0.steps.load(Relaxed) as f64 / STEPS).min(1.0)
    }

    /// Makes the calls that are running now fail with [`Error::Cancelled`](crate::Error::Cancelled).
    /// Calls that start later are not affected.
    pub fn cancel(&self) {
        self.0.cancels.fetch_add(1, Relaxed);
    }

    pub(super) fn cancels(&self) -> u64 {
        self.0.cancels.load(Relaxed)
    }

    pub(super) fn restart(&self) {
        self.0.steps.store(0, Relaxed);
    }

    pub(super) fn advance(&self, share: f64) {
        self.0.steps.fetch_add((share * STEPS) as u64, Relaxed);
    }

    pub(super) fn reach(&self, progress: f64) {
        self.0.steps.fetch_max((progress * STEPS) as u64, Relaxed);
    }
}
