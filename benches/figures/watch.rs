//! Time and memory.

use std::time::Instant;

use arest::{Grid, LineLengths, Object, Query};

/// By how many megabytes `task` raises the process's resident memory at its peak. It is NaN except on Linux.
pub fn megabytes<T>(task: impl FnOnce() -> T) -> f64 {
    let status = |field: &str| {
        let text = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let kibibytes = text.split(field).nth(1).and_then(|rest| rest.split_whitespace().next()?.parse::<f64>().ok());
        kibibytes.map_or(f64::NAN, |count| count * 1024.0 / 1e6)
    };
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code, reason = "a call into the C library, so that memory freed earlier is not reused unseen")]
    // SAFETY: `malloc_trim` takes no pointers and has no preconditions.
    unsafe {
        libc::malloc_trim(0);
    }
    // Writing 5 there resets the peak.
    let before = std::fs::write("/proc/self/clear_refs", "5").map_or(f64::NAN, |()| status("VmRSS:"));
    let _result = task();
    status("VmHWM:") - before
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

/// The paint area, the number of spaces, and the lengths.
pub fn take_off(grid: &mut Grid) -> (f64, usize, LineLengths) {
    (paint(grid), grid.spaces().unwrap().len(), grid.lengths(Query::paint()).unwrap())
}
