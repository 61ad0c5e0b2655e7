//! A thread pool that is gone, threads and all, when it is dropped.

use std::thread::{self, JoinHandle};
use std::{mem, process};

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use super::contain;
use super::headroom::threads_that_fit;

/// The threads of one grid.
#[derive(Debug, Default)]
pub(crate) struct Workers {
    pool: Option<ThreadPool>,
    threads: Vec<JoinHandle<()>>,
    /// The process that has the threads. A forked child does not, and runs its tasks on the caller's.
    process: u32,
}

impl Workers {
    /// Starts `count` threads, or one for each core if it is 0, as far as there is memory for them. Where that comes
    /// to one, or the system refuses to start them, there is no pool and tasks run on the caller's thread.
    pub fn start(count: usize) -> Self {
        let count = if count == 0 { thread::available_parallelism().map_or(1, usize::from) } else { count };
        let count = if count > 1 { threads_that_fit(count) } else { count };
        let mut threads = Vec::new();
        let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
            threads.push(thread::Builder::new().name("arest".into()).spawn(|| serve(worker))?);
            Ok(())
        });
        let pool = if count > 1 { builder.build().ok() } else { None };
        Self { pool, threads, process: process::id() }
    }

    pub(super) fn pool(&self) -> Option<&ThreadPool> {
        self.pool.as_ref().filter(|_| self.process == process::id())
    }
}

/// The pool catches its tasks' panics and hands them to the caller. Here they only have to stay silent.
fn serve(worker: ThreadBuilder) {
    let _ = contain(|| {
        worker.run();
        Ok(())
    });
}

impl Drop for Workers {
    fn drop(&mut self) {
        if self.process != process::id() {
            return mem::forget((self.pool.take(), mem::take(&mut self.threads)));
        }
        // Dropping the pool only signals its threads.
        self.pool = None;
        for thread in self.threads.drain(..) {
            let _ = thread.join();
        }
    }
}
