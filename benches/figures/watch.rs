//! Time and memory.

#![allow(unsafe_code, reason = "an allocator is an unsafe trait")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::time::Instant;

use arest::{Grid, Object, Query};

static COUNTING: AtomicBool = AtomicBool::new(false);
static BYTES: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The system's allocator. It counts only on request, since that slows it down.
pub struct Counting;

fn count(bytes: isize) {
    if COUNTING.load(Relaxed) {
        PEAK.fetch_max(BYTES.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: every call goes on to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as the caller vouches.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as the caller vouches.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as the caller vouches.
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// The most megabytes that `task` has allocated at once.
pub fn megabytes<T>(task: impl FnOnce() -> T) -> f64 {
    [&BYTES, &PEAK].into_iter().for_each(|counter| counter.store(0, Relaxed));
    COUNTING.store(true, Relaxed);
    task();
    COUNTING.store(false, Relaxed);
    PEAK.load(Relaxed) as f64 / 1e6
}

/// The result of `task` and its seconds: the best of up to five runs, or one if it is slow.
pub fn timed<T>(mut task: impl FnMut() -> T) -> (T, f64) {
    let (began, mut best, mut runs) = (Instant::now(), f64::INFINITY, 0);
    loop {
        let start = Instant::now();
        let result = task();
        (best, runs) = (best.min(start.elapsed().as_secs_f64()), runs + 1);
        if runs == 5 || began.elapsed().as_secs_f64() > 1.0 {
            return (result, best);
        }
    }
}

pub fn grid_of(objects: impl IntoIterator<Item = Object>) -> Grid {
    let mut grid = Grid::new();
    objects.into_iter().for_each(|object| _ = grid.add(object).unwrap());
    grid
}

/// Computes, and returns the paint area.
pub fn paint(grid: &mut Grid) -> f64 {
    grid.compute().and_then(|()| grid.area(Query::paint())).unwrap()
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
