//! What the system will still grant. A failed allocation aborts a Rust program, and small ones are too many to try
//! one by one. So a call stays well away from the end of memory: it looks before it starts, before each large step,
//! and every few milliseconds while it runs, which also catches an estimate that was too low.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::error::{Error, Result};

pub(super) const MEGABYTE: usize = 1 << 20;
/// What large work leaves free. The GNU C library grows a thread's heap by 64 MB at a time.
const SPARE: usize = 96 * MEGABYTE;
/// What the smallest work leaves free.
const LEAST_SPARE: usize = MEGABYTE / 4;
/// More than one thread allocates between two looks.
const SPARE_OF_ONE_THREAD: usize = 16 * MEGABYTE;
const MILLISECONDS_BETWEEN_LOOKS: u64 = 4;
const CALLS_BETWEEN_CLOCK_READINGS: u8 = 32;

/// Looks at the headroom now and then while a task runs.
#[derive(Debug)]
pub(super) struct Lookout {
    spare: usize,
    started: Instant,
    /// When it last found enough, in milliseconds from the start.
    last_look: AtomicU64,
}

impl Lookout {
    pub fn new(pooled: bool) -> Self {
        let spare = if pooled { SPARE } else { SPARE_OF_ONE_THREAD };
        Self { spare, started: Instant::now(), last_look: AtomicU64::new(0) }
    }

    /// Fails if the system is about to run out. Most calls only count.
    #[inline]
    pub fn check(&self) -> Result<()> {
        thread_local!(static CALLS: Cell<u8> = const { Cell::new(0) });
        let calls = CALLS.with(|calls| calls.replace(calls.get().wrapping_add(1)));
        if calls.is_multiple_of(CALLS_BETWEEN_CLOCK_READINGS) { self.look() } else { Ok(()) }
    }

    #[cold]
    fn look(&self) -> Result<()> {
        let now = || self.started.elapsed().as_millis() as u64;
        if now() >= self.last_look.load(Relaxed) + MILLISECONDS_BETWEEN_LOOKS {
            reserve(self.spare).ok_or_else(|| exhausted("the work"))?;
            self.last_look.store(now(), Relaxed);
        }
        Ok(())
    }
}

/// Fails unless the system would grant `bytes` for `what`, with some to spare.
pub(crate) fn check_headroom(bytes: usize, what: &str) -> Result<()> {
    if available(bytes) { Ok(()) } else { Err(exhausted(what)) }
}

/// Fails unless there is room to start work on a model of `held` bytes, and to reach its first estimate.
pub(crate) fn check_start(held: usize) -> Result<()> {
    reserve(spare_for(held)).map(drop).ok_or_else(|| exhausted("the work"))
}

/// Whether the allocator would hand out this much now, with some to spare.
pub(super) fn available(bytes: usize) -> bool {
    reserve(bytes.saturating_add(spare_for(bytes))).is_some()
}

/// How many of `count` threads there is room for. The GNU C library sets aside 128 MB of addresses to make a thread's
/// heap, and without one spends a page on each allocation.
pub(super) fn threads_that_fit(count: usize) -> usize {
    let each = if cfg!(all(unix, target_env = "gnu")) { 128 * MEGABYTE } else { 8 * MEGABYTE };
    (0..count).map_while(|_| reserve(each)).collect::<Vec<_>>().len()
}

fn spare_for(bytes: usize) -> usize {
    bytes.saturating_mul(8).clamp(LEAST_SPARE, SPARE)
}

/// The pages are never touched.
fn reserve(bytes: usize) -> Option<Vec<u8>> {
    let mut trial = Vec::new();
    trial.try_reserve_exact(bytes).ok()?;
    Some(std::hint::black_box(trial))
}

pub(crate) fn exhausted(what: &str) -> Error {
    Error::OutOfMemory(format!("the system has too little memory left for {what}; free some or use a smaller model"))
}
