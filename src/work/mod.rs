//! Long calls inside someone else's process: threads that can be joined, progress, cancel and a memory limit.
//!
//! Only this module names rayon, but for the IFC reader, which has a pool of its own. A parallel iterator used anywhere
//! else would start rayon's global pool, whose threads cannot be stopped, and the host would crash on unloading the
//! library.

mod cache;
mod cgroup;
mod headroom;
mod memory;
mod monitor;
mod panics;
mod task;
mod workers;

pub(crate) use cache::{AHEAD, CACHED, prefetch};
pub(crate) use headroom::{check_headroom, check_start, exhausted};
pub(crate) use memory::{Claim, check_limit, default_limit, give_back, try_with_capacity};
pub use monitor::Monitor;
pub(crate) use panics::contain;
pub(crate) use task::Task;
pub(crate) use workers::Workers;
