//! The threads that the ifc-lite crates run on.
//!
//! They recurse deeply, so neither the caller's stack nor those of the grid's threads will do. And their parallel loops
//! would start rayon's global pool from any thread that is not in a pool.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread::{self, JoinHandle};

use ifc_lite_processing::{GEOMETRY_STACK_BYTES, geometry_pool_builder};
use rayon::ThreadPool;

use crate::error::{Error, Result};
use crate::io::reading::Reading;
use crate::work::{Task, contain};

/// As many threads as the task has, with deep stacks. They are joined when this is dropped.
pub(super) struct Lanes<'a> {
    /// Dropped first, which tells the threads to end.
    pool: ThreadPool,
    _threads: Joined,
    task: &'a Task<'a>,
}

struct Joined(Vec<JoinHandle<Result<()>>>);

impl Drop for Joined {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| _ = thread.join());
    }
}

impl<'a> Lanes<'a> {
    pub fn start(reading: &Reading<'a>) -> Result<Self> {
        let refused = || Error::OutOfMemory("the system refuses a thread with the 256 MB stack that IFC needs".into());
        let task = reading.task;
        Self::with_threads(task.threads(), task).or_else(|| Self::with_threads(1, task)).ok_or_else(refused)
    }

    fn with_threads(count: usize, task: &'a Task) -> Option<Self> {
        let mut threads = Joined(Vec::new());
        let builder = geometry_pool_builder().num_threads(count).spawn_handler(|worker| {
            let serve = || {
                worker.run();
                Ok(())
            };
            let thread = thread::Builder::new().name("arest".into()).stack_size(GEOMETRY_STACK_BYTES);
            threads.0.push(thread.spawn(|| contain(serve))?);
            Ok(())
        });
        Some(Self { pool: builder.build().ok()?, _threads: threads, task })
    }

    pub fn run<T: Send>(&self, action: impl FnOnce() -> T + Send) -> T {
        self.pool.install(action)
    }

    /// Like [`Task::map_with`]. A thread ends one task before it takes the next, even while it waits.
    pub fn map<W, T: Send>(
        &self,
        count: usize,
        workspace: impl Fn() -> W + Sync,
        action: impl Fn(&mut W, usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let next = AtomicUsize::new(0);
        let shares = self.pool.broadcast(|_| {
            let mut workspace = workspace();
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count);
            let share =
                indices.map(|index| self.task.check().and_then(|()| Ok((index, action(&mut workspace, index)?))));
            share.collect::<Result<Vec<_>>>().inspect_err(|_| next.store(count, Relaxed))
        });
        let mut done: Vec<_> = shares.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        done.sort_unstable_by_key(|&(index, _)| index);
        Ok(done.into_iter().map(|(_, result)| result).collect())
    }
}
