//! The margins between pairs of placed bodies, remembered for as long as both stay where they are.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

/// The numbers of the two bodies, the address of the other's part, and the bits of the tolerance.
type Key = ([usize; 2], usize, u64);

/// Those of one part's bodies with other parts `P`. The weak pointer keeps another part from getting the same address.
#[derive(Debug)]
pub(super) struct Margins<P>(Mutex<FxHashMap<Key, (Weak<P>, f64)>>);

impl<P> Default for Margins<P> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<P> Margins<P> {
    /// That between an own body and one of the `other` part. Unless it is known, `find` is called for it.
    pub fn with(&self, other: &Arc<P>, bodies: [usize; 2], tolerance: f64, find: impl FnOnce() -> f64) -> f64 {
        let key = (bodies, Arc::as_ptr(other).addr(), tolerance.to_bits());
        let known = self.0.lock().get(&key).map(|&(_, margin)| margin);
        known.unwrap_or_else(|| {
            let margin = find();
            let mut margins = self.0.lock();
            if margins.len() == margins.capacity() {
                margins.retain(|_, (part, _)| part.strong_count() > 0);
            }
            margins.insert(key, (Arc::downgrade(other), margin));
            margin
        })
    }
}
