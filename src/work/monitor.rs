//! Progress and cancel, shared between a running call and the threads that watch it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};

/// Progress is kept in whole steps, so that threads can add to it without a lock.
const STEPS: f64 = (1u64 << 52) as f64;

/// Watches and cancels a grid's long calls from any thread, without waiting for them.
#[derive(Clone, Debug, Default)]
pub struct Monitor {
    state: Arc<State>,
    /// The count of cancels when a call of several tasks began.
    since: Option<u64>,
}

#[derive(Debug, Default)]
struct State {
    steps: AtomicU64,
    cancels: AtomicU64,
}

impl Monitor {
    /// How far the running call, or else the last one, has come: from 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.state.steps.load(Relaxed) as f64 / STEPS).min(1.0)
    }

    /// Makes the calls that are running now fail with [`Error::Cancelled`].
    /// Calls that start later are not affected.
    pub fn cancel(&self) {
        self.state.cancels.fetch_add(1, Relaxed);
    }

    /// The same monitor, for a call of several tasks: a cancel from now on stops those that start later too.
    pub(crate) fn spanning(self) -> Self {
        Self { since: Some(self.cancels()), ..self }
    }

    /// Fails if such a call has been cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancels_at_start() == self.cancels() { Ok(()) } else { Err(Error::Cancelled) }
    }

    pub(super) fn cancels_at_start(&self) -> u64 {
        self.since.unwrap_or_else(|| self.cancels())
    }

    pub(super) fn cancels(&self) -> u64 {
        self.state.cancels.load(Relaxed)
    }

    pub(super) fn restart(&self) {
        self.state.steps.store(0, Relaxed);
    }

    pub(super) fn advance(&self, share: f64) {
        self.state.steps.fetch_add((share * STEPS) as u64, Relaxed);
    }

    pub(super) fn raise_to(&self, progress: f64) {
        self.state.steps.fetch_max((progress * STEPS) as u64, Relaxed);
    }
}
