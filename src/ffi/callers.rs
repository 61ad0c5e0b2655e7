//! Telling a call that waits its turn from one that would wait for ever, because the process was forked during another.

use std::process;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

use crate::error::{Error, Result};

/// The calls that hold or await a grid's lock: the id of their process in the upper half, and their number in the lower.
#[derive(Default)]
pub(super) struct Callers(AtomicU64);

/// One of those calls, for as long as it lives.
pub(super) struct Caller<'a>(&'a Callers);

impl Callers {
    pub fn enter(&self) -> Result<Caller<'_>> {
        let process = process::id();
        let entered =
            |state| (!is_foreign(state, process)).then(|| u64::from(process) << 32 | u64::from(state as u32 + 1));
        let forked = "the process was forked during a call on this grid, which will never end here; make a new grid";
        self.0
            .fetch_update(SeqCst, SeqCst, entered)
            .map(|_| Caller(self))
            .map_err(|_| Error::Unsupported(forked.into()))
    }

    /// Whether a call was under way when this process was forked, and so may have left the grid half changed.
    pub fn were_interrupted(&self) -> bool {
        is_foreign(self.0.load(SeqCst), process::id())
    }
}

fn is_foreign(state: u64, process: u32) -> bool {
    state as u32 > 0 && (state >> 32) as u32 != process
}

impl Drop for Caller<'_> {
    fn drop(&mut self) {
        self.0.0.fetch_sub(1, SeqCst);
    }
}
