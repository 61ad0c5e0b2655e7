//! How pairs of placed bodies fit each other, remembered for as long as both stay where they are.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{Instance, Part};

/// How two bodies follow each other along curves.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fit {
    /// How far their facets can be apart where their true surfaces touch. It is zero if they do not, or if the tolerance
    /// covers it.
    pub margin: f64,
    /// Whether it is mainly the first body's rim that lies on the second, as a frame's does on a shell.
    pub first_leads: bool,
    /// For each of the two, the vertices of its rims that lie on the other's true surface.
    pub corners: [Option<Arc<[u32]>>; 2],
}

/// The numbers of the two bodies, the address of the other's part, and the bits of the tolerance.
type Key = ([usize; 2], usize, u64);

/// The fits of one part's bodies. The weak pointer keeps another part from getting the same address.
#[derive(Debug, Default)]
pub(super) struct Fits(Mutex<FxHashMap<Key, (Weak<Part>, Fit)>>);

impl Instance {
    /// Its fit with another body under some tolerance. `find` is called once for the pair, in a fixed order of the two.
    pub fn fit_with(&self, other: &Self, tolerance: f64, find: impl FnOnce(&Self, &Self) -> Fit) -> Fit {
        let is_first = self.order() > other.order();
        let (first, second) = if is_first { (self, other) } else { (other, self) };
        let key = ([first.number, second.number], Arc::as_ptr(&second.part).addr(), tolerance.to_bits());
        let known = first.part.fits.0.lock().get(&key).map(|(_, fit)| fit.clone());
        let fit = known.unwrap_or_else(|| {
            let fit = find(first, second);
            let mut fits = first.part.fits.0.lock();
            if fits.len() == fits.capacity() {
                fits.retain(|_, (part, _)| part.strong_count() > 0);
            }
            fits.insert(key, (Arc::downgrade(&second.part), fit.clone()));
            fit
        });
        let Fit { margin, first_leads, corners: [a, b] } = fit;
        Fit { margin, first_leads: first_leads == is_first, corners: if is_first { [a, b] } else { [b, a] } }
    }
}
