//! Asking for memory before it is needed. A scan lists its triangles in no useful order, so following them to their
//! neighbours otherwise spends most of its time waiting.

/// How many steps ahead of a loop its memory is asked for.
pub(crate) const AHEAD: usize = 12;
/// A list of so few items is in the processor's cache already.
pub(crate) const CACHED: usize = 8192;

/// Hints that an item will soon be read. The index may be out of range.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    if let Some(_item) = items.get(index) {
        #[cfg(target_arch = "x86_64")]
        safe_arch::prefetch_t0(_item);
    }
}
