//! The memory limit. A failed allocation aborts a Rust program, so large ones are estimated and tried first.

use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::cgroup;
use super::headroom::{MEGABYTE, available};
use crate::error::{Error, Result};

/// The bytes that a task may use, and those that it has claimed.
#[derive(Debug)]
pub(super) struct Budget {
    limit: usize,
    claimed: AtomicUsize,
    /// The most that was claimed at once.
    peak: AtomicUsize,
}

/// A share of the budget, given back when it is dropped.
#[must_use = "the bytes are given back as soon as the claim is dropped"]
#[derive(Debug)]
pub(crate) struct Claim<'a> {
    budget: &'a Budget,
    bytes: usize,
}

impl Budget {
    pub fn new(limit: usize, held: usize) -> Self {
        Self { limit, claimed: AtomicUsize::new(held), peak: AtomicUsize::new(held) }
    }

    pub fn hold(&self, bytes: usize) {
        self.claimed.fetch_add(bytes, Relaxed);
    }

    pub fn release(&self, bytes: usize) {
        let before = self.claimed.fetch_sub(bytes, Relaxed);
        if before > self.peak.load(Relaxed) {
            self.peak.store(before, Relaxed);
        }
    }

    pub fn claim(&self, bytes: f64, what: &str, cure: &str) -> Result<Claim<'_>> {
        let wanted = bytes as usize;
        let within = |claimed: usize| claimed.checked_add(wanted).filter(|&sum| sum <= self.limit);
        if let Err(claimed) = self.claimed.fetch_update(Relaxed, Relaxed, within) {
            return Err(over_limit(bytes + claimed as f64, self.limit, what, cure));
        }
        let claim = Claim { budget: self, bytes: wanted };
        if wanted >= MEGABYTE / 16 && !available(wanted) {
            let needed = amount(bytes);
            return Err(Error::OutOfMemory(format!("{what} needs about {needed}, which the system refuses; {cure}")));
        }
        Ok(claim)
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        give_back(self.peak.get_mut().saturating_sub(*self.claimed.get_mut()), self.limit);
    }
}

/// Returns memory to the system if what has been `freed` is a large part of the limit. glibc would keep it for the thread
/// that freed it, and the next step's memory would come on top.
pub(crate) fn give_back(freed: usize, limit: usize) {
    if freed > (limit / 32).max(MEGABYTE) {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        #[allow(unsafe_code, reason = "a call into the C library")]
        // SAFETY: `malloc_trim` takes no pointers, and locks the allocator itself.
        unsafe {
            libc::malloc_trim(0);
        }
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.budget.release(self.bytes);
    }
}

/// Refuses `what` if the `bytes` that it brings the total to are over the limit.
pub(crate) fn check_limit(bytes: usize, limit: usize, what: &str, cure: &str) -> Result<()> {
    if bytes <= limit { Ok(()) } else { Err(over_limit(bytes as f64, limit, what, cure)) }
}

fn over_limit(bytes: f64, limit: usize, what: &str, cure: &str) -> Error {
    let (needed, limit) = (amount(bytes), amount(limit as f64));
    Error::OutOfMemory(format!(
        "{what} needs about {needed} in all and the memory limit is {limit}; {cure}, or raise the limit"
    ))
}

fn amount(bytes: f64) -> String {
    match bytes {
        ..1e6 => format!("{:.0} kB", bytes / 1e3),
        ..1e9 => format!("{:.1} MB", bytes / 1e6),
        ..1e15 => format!("{:.1} GB", bytes / 1e9),
        _ => format!("{:.1e} GB", bytes / 1e9),
    }
}

/// An empty vector with room for `count` items, or an error that names `what` did not fit.
pub(crate) fn try_with_capacity<T>(count: usize, what: &str) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| {
        let needed = amount(count as f64 * size_of::<T>() as f64);
        Error::OutOfMemory(format!("the system refuses {needed} for {what}; free some memory or use a smaller model"))
    })?;
    Ok(items)
}

/// Three quarters of the machine's memory or of the container's, or 16 GiB where neither can be asked.
pub(crate) fn default_limit() -> usize {
    static CONTAINER: LazyLock<Option<u64>> =
        LazyLock::new(|| cfg!(target_os = "linux").then(|| cgroup::memory_limit(Path::new("/"))).flatten());
    let memory = physical_memory().into_iter().chain(*CONTAINER).min();
    usize::try_from(memory.map_or(16 << 30, |bytes| bytes / 4 * 3)).unwrap_or(usize::MAX)
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "a call into the C library")]
fn physical_memory() -> Option<u64> {
    // SAFETY: `sysconf` takes no pointers and has no preconditions.
    let (pages, size) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    u64::try_from(pages).ok()?.checked_mul(u64::try_from(size).ok()?)
}

#[cfg(not(unix))]
fn physical_memory() -> Option<u64> {
    None
}
