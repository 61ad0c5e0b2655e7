//! What one long call carries through every stage: its threads, its progress, its cancel flag and its budget.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use rayon::ThreadPool;
use rayon::prelude::*;

use super::headroom::Lookout;
use super::memory::{Budget, Claim};
use super::{Monitor, Workers};
use crate::error::{Error, Result};

/// One long call. Its loops keep their results in order, so the same input gives the same bits on any number
/// of threads.
#[derive(Debug)]
pub(crate) struct Task<'a> {
    pool: Option<&'a ThreadPool>,
    monitor: Monitor,
    cancels_at_start: u64,
    budget: Budget,
    lookout: Lookout,
    /// The bits of the share of progress that one unit of work in the current stage is worth.
    step: AtomicU64,
}

impl<'a> Task<'a> {
    /// Starts a task that may use `limit` bytes, of which `held` are in use already.
    pub fn start(workers: &'a Workers, monitor: &Monitor, limit: usize, held: usize) -> Self {
        monitor.restart();
        Self {
            pool: workers.pool(),
            monitor: monitor.clone(),
            cancels_at_start: monitor.cancels_at_start(),
            budget: Budget::new(limit, held),
            lookout: Lookout::new(workers.pool().is_some()),
            step: AtomicU64::new(0),
        }
    }

    /// A task on the caller's thread that nobody watches and nothing limits.
    #[cfg(test)]
    pub fn unwatched() -> Self {
        let (budget, lookout) = (Budget::new(usize::MAX, 0), Lookout::new(false));
        Self { pool: None, monitor: Monitor::default(), cancels_at_start: 0, budget, lookout, step: AtomicU64::new(0) }
    }

    /// How many tasks can run at once.
    pub fn threads(&self) -> usize {
        self.pool.map_or(1, ThreadPool::current_num_threads)
    }

    /// Fails once the host has cancelled, or memory is running out. It costs a few nanoseconds, and has to be called
    /// every few milliseconds.
    pub fn check(&self) -> Result<()> {
        if self.monitor.cancels() == self.cancels_at_start { self.lookout.check() } else { Err(Error::Cancelled) }
    }

    /// Like [`check`](Self::check), for a loop whose steps take nanoseconds: it looks only at every so many.
    #[inline]
    pub fn check_at(&self, step: usize) -> Result<()> {
        if step % 512 == 511 { self.check() } else { Ok(()) }
    }

    /// Like `collect`, with checks on the way. Merely to fill a fine mesh's worth of fresh memory takes a while.
    #[inline]
    pub fn collect<T>(&self, mut items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
        const RUN: usize = 1 << 16;
        let mut collected = Vec::with_capacity(items.len());
        while items.len() > RUN {
            collected.extend(items.by_ref().take(RUN));
            self.check()?;
        }
        collected.extend(items);
        Ok(collected)
    }

    /// Sets aside `bytes` for `what`, or fails with a message that suggests `cure`.
    pub fn claim(&self, bytes: f64, what: &str, cure: &str) -> Result<Claim<'_>> {
        self.budget.claim(bytes, what, cure)
    }

    /// Counts `bytes` that were allocated to stay.
    pub fn hold(&self, bytes: usize) {
        self.budget.hold(bytes);
    }

    /// Stops counting `bytes` that were held.
    pub fn release(&self, bytes: usize) {
        self.budget.release(bytes);
    }

    /// Begins a stage of `work` units, which takes the progress from where it stands to `until`.
    pub fn stage(&self, until: f64, work: usize) {
        let step = (until - self.monitor.progress()).max(0.0) / work.max(1) as f64;
        self.step.store(step.to_bits(), Relaxed);
    }

    /// Counts `work` units of the current stage as done.
    pub fn advance(&self, work: usize) {
        self.monitor.advance(f64::from_bits(self.step.load(Relaxed)) * work as f64);
    }

    /// Shows the call as complete.
    pub fn finish(&self) {
        self.monitor.raise_to(1.0);
    }

    /// Runs two tasks, side by side if a thread is free, checking for cancel before each.
    pub fn join<A: Send, B: Send>(
        &self,
        a: impl FnOnce() -> Result<A> + Send,
        b: impl FnOnce() -> Result<B> + Send,
    ) -> Result<(A, B)> {
        let (mut tasks, mut results) = ((Some(a), Some(b)), (Err(Error::Cancelled), Err(Error::Cancelled)));
        self.fork(
            &mut || tasks.0.take().into_iter().for_each(|a| results.0 = self.check().and_then(|()| a())),
            &mut || tasks.1.take().into_iter().for_each(|b| results.1 = self.check().and_then(|()| b())),
        );
        Ok((results.0?, results.1?))
    }

    /// Runs `action` for each index below `count`, checking for cancel before each.
    pub fn map<T: Send>(&self, count: usize, action: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        self.map_with(count, || (), |(), index| action(index))
    }

    /// Like [`map`](Self::map), lending each task a workspace that is reused between tasks.
    pub fn map_with<W: Send, T: Send>(
        &self,
        count: usize,
        workspace: impl Fn() -> W + Sync,
        action: impl Fn(&mut W, usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let length = self.run_length(count);
        let (spare, runs) =
            (Mutex::new(Vec::new()), Vec::from_iter((0..count.div_ceil(length)).map(|_| Mutex::new(Vec::new()))));
        self.spread(runs.len(), &|run| {
            let (lent, indices) = (spare.lock().pop(), run * length..count.min((run + 1) * length));
            let (mut own, mut results) = (lent.unwrap_or_else(&workspace), Vec::with_capacity(indices.len()));
            for index in indices {
                self.check()?;
                results.push(action(&mut own, index)?);
            }
            *runs[run].lock() = results;
            spare.lock().push(own);
            Ok(())
        })?;
        let mut runs = runs.into_iter().map(Mutex::into_inner);
        let mut all = runs.next().unwrap_or_default();
        all.reserve_exact(count - all.len());
        runs.for_each(|mut run| all.append(&mut run));
        Ok(all)
    }

    /// Like [`map`](Self::map), handing each item to its task.
    pub fn map_owned<I: Send, T: Send>(&self, items: Vec<I>, action: impl Fn(I) -> Result<T> + Sync) -> Result<Vec<T>> {
        let items: Vec<_> = items.into_iter().map(|item| Mutex::new(Some(item))).collect();
        self.map(items.len(), |index| action(items[index].lock().take().expect("each index comes once")))
    }

    /// Runs `action` on each run of `length` items, with the index of its first item.
    pub fn for_chunks<T: Send>(
        &self,
        items: &mut [T],
        length: usize,
        action: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        if items.len() <= length {
            return self.check().and_then(|()| if items.is_empty() { Ok(()) } else { action(0, items) });
        }
        let chunks: Vec<_> = items.chunks_mut(length).map(Mutex::new).collect();
        self.spread(chunks.len(), &|index| {
            self.check().and_then(|()| action(index * length, &mut chunks[index].lock()))
        })
    }

    /// Tasks differ widely in cost, and short runs keep one thread from being left with the heavy ones.
    fn run_length(&self, count: usize) -> usize {
        self.pool.map_or(count, |pool| count.div_ceil(64 * pool.current_num_threads())).max(1)
    }

    /// Runs `action` for each index below `count`, until one fails. This and [`fork`](Self::fork) are not generic, so that
    /// rayon's machinery is compiled once and not for every loop.
    fn spread(&self, count: usize, action: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
        match self.pool {
            Some(pool) if count > 1 => pool.install(|| (0..count).into_par_iter().with_max_len(1).try_for_each(action)),
            _ => (0..count).try_for_each(action),
        }
    }

    fn fork(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        match self.pool {
            Some(pool) => _ = pool.join(a, b),
            None => _ = (a(), b()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cancel_stops_the_running_job_and_not_the_next() {
        let (workers, monitor) = (Workers::start(2), Monitor::default());
        let task = Task::start(&workers, &monitor, usize::MAX, 0);
        monitor.cancel();
        assert_eq!(task.map(100, Ok), Err(Error::Cancelled));
        assert_eq!(Task::start(&workers, &monitor, usize::MAX, 0).map(3, Ok), Ok(vec![0, 1, 2]));
    }

    #[test]
    fn a_cancel_stops_a_recursion_of_joins() {
        fn descend(depth: u32, task: &Task, leaf: &(impl Fn() + Sync)) -> Result<()> {
            if depth == 0 {
                leaf();
                return Ok(());
            }
            task.join(|| descend(depth - 1, task, leaf), || descend(depth - 1, task, leaf)).map(drop)
        }
        let (workers, monitor, leaves) = (Workers::start(2), Monitor::default(), AtomicU64::new(0));
        let task = Task::start(&workers, &monitor, usize::MAX, 0);
        let leaf = || {
            leaves.fetch_add(1, Relaxed);
            monitor.cancel();
        };
        assert_eq!(descend(10, &task, &leaf), Err(Error::Cancelled));
        assert!(leaves.into_inner() <= 2, "each thread ends only the leaf that it is in");
    }

    #[test]
    fn claims_add_up_and_are_given_back() {
        let (workers, monitor) = (Workers::start(1), Monitor::default());
        let task = Task::start(&workers, &monitor, 1000, 200);
        let first = task.claim(500.0, "the first", "ask for less").unwrap();
        assert!(matches!(task.claim(500.0, "the second", "ask for less"), Err(Error::OutOfMemory(_))));
        drop(first);
        assert!(task.claim(800.0, "the third", "ask for less").is_ok());
    }
}
