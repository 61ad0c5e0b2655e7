//! What a grid may use of the machine.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::Result;
use crate::work::{Monitor, Task, Workers, check_headroom, check_limit, check_start, default_limit, give_back};

/// Memory is counted so many bytes at a time.
const STEP: usize = 1 << 12;

#[derive(Debug)]
pub(super) struct Resources {
    pub threads: usize,
    pub memory_limit: usize,
    pub monitor: Monitor,
    /// Started by the first long call.
    pub workers: OnceLock<Workers>,
    /// The bytes that reports hold from one task to the next.
    held: AtomicUsize,
}

impl Default for Resources {
    fn default() -> Self {
        Self::new(0, default_limit(), Monitor::default())
    }
}

impl Resources {
    pub fn new(threads: usize, memory_limit: usize, monitor: Monitor) -> Self {
        Self { threads, memory_limit, monitor, workers: OnceLock::new(), held: AtomicUsize::new(0) }
    }

    /// For a grid that holds so many `bytes`.
    pub fn task(&self, bytes: usize) -> Result<Task<'_>> {
        let held = bytes + self.held.load(Relaxed);
        check_start(held)?;
        let workers = self.workers.get_or_init(|| Workers::start(self.threads));
        Ok(Task::start(workers, &self.monitor, self.memory_limit, held))
    }
}

/// Memory that counts against a grid's limit until this is dropped.
#[derive(Debug)]
pub(crate) struct Held<'a> {
    resources: &'a Resources,
    counted: usize,
    bytes: usize,
}

impl<'a> Held<'a> {
    pub(super) fn new(resources: &'a Resources) -> Self {
        Self { resources, counted: 0, bytes: 0 }
    }

    /// Counts some more bytes. `others` gives those that the grid itself holds.
    pub fn add(&mut self, bytes: usize, others: impl FnOnce() -> usize) -> Result<()> {
        self.bytes += bytes;
        if self.bytes <= self.counted {
            return Ok(());
        }
        let more = (self.bytes - self.counted).max(STEP).max(self.counted / 16);
        self.counted += more;
        let held = self.resources.held.fetch_add(more, Relaxed) + more;
        check_limit(held + others(), self.resources.memory_limit, "the report", "ask for fewer tables")?;
        check_headroom(more, "the report")?;
        self.resources.monitor.check()
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.resources.held.fetch_sub(self.counted, Relaxed);
        give_back(self.counted, self.resources.memory_limit);
    }
}
