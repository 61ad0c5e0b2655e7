//! The margins between pairs of placed bodies, remembered for as long as both stay where they are.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{Instance, Part};

/// The numbers of the two bodies, the address of the other's part, and the bits of the tolerance.
type Key = ([usize; 2], usize, u64);

/// Those of one part's bodies. The weak pointer keeps another part from getting the same address.
#[derive(Debug, Default)]
pub(super) struct Margins(Mutex<FxHashMap<Key, (Weak<Part>, f64)>>);

impl Instance {
    /// Its margin with another body under some tolerance. Unless that is known, `find` is called for it.
    pub fn margin_with(&self, other: &Self, tolerance: f64, find: impl FnOnce() -> f64) -> f64 {
        let (first, second) = if self.order() > other.order() { (self, other) } else { (other, self) };
        let key = ([first.number, second.number], Arc::as_ptr(&second.part).addr(), tolerance.to_bits());
        let known = first.part.margins.0.lock().get(&key).map(|&(_, margin)| margin);
        known.unwrap_or_else(|| {
            let margin = find();
            let mut margins = first.part.margins.0.lock();
            if margins.len() == margins.capacity() {
                margins.retain(|_, (part, _)| part.strong_count() > 0);
            }
            margins.insert(key, (Arc::downgrade(&second.part), margin));
            margin
        })
    }
}
