//! The tables that filtered queries are sums over.

use std::sync::{Arc, OnceLock};

use crate::takeoff::{Blocks, HoldBack, LengthTables, Moments, Takeoff};

/// What a table tells paint apart by, besides its object, zone, facing and coating. Each takes a search of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Detail {
    pub faces: bool,
    pub spaces: bool,
    pub reach: bool,
    pub bore: bool,
    pub hold_back: bool,
    /// The stage whose coatings the table has. With `None` it has those that lie on top in the end.
    pub stage: Option<usize>,
}

/// Each is made when it is first asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub areas: Shelf<Detail, Arc<Takeoff>>,
    pub lengths: Shelf<Detail, Arc<LengthTables>>,
    /// Of the free edges, for a stripe coat of some width.
    pub stripes: Shelf<(Detail, f64), Arc<Takeoff>>,
    pub blocks: OnceLock<Arc<Blocks>>,
    pub hold_back: OnceLock<Arc<HoldBack>>,
    pub moments: Shelf<Detail, Moments>,
}

impl Tables {
    pub fn bytes(&self) -> usize {
        let lengths = self.lengths.iter().flat_map(|tables| &tables.0);
        self.areas.iter().chain(self.stripes.iter()).map(Arc::as_ref).chain(lengths).map(Takeoff::bytes).sum::<usize>()
            + self.blocks.get().map_or(0, |blocks| blocks.bytes())
            + self.hold_back.get().map_or(0, |faces| faces.bytes())
    }
}

/// A few values by their keys. It is a list that only grows, so threads can add to it while they borrow from it.
#[derive(Clone, Debug)]
pub(crate) struct Shelf<K, T>(OnceLock<Box<(K, OnceLock<T>, Self)>>);

impl<K, T> Default for Shelf<K, T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<K: Copy + PartialEq, T> Shelf<K, T> {
    /// The place for a key's value.
    pub fn of(&self, key: K) -> &OnceLock<T> {
        let (own, value, rest) = &**self.0.get_or_init(|| Box::new((key, OnceLock::new(), Self::default())));
        if *own == key { value } else { rest.of(key) }
    }

    fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.get(), |entry| entry.2.0.get()).filter_map(|entry| entry.1.get())
    }
}
