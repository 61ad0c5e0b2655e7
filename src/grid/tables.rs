//! The tables that filtered queries are sums over.

use std::sync::OnceLock;

use crate::takeoff::{LengthTables, Moments, Takeoff};

/// What a table tells paint apart by, besides its object, zone, facing and coating. Each takes a search of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Detail {
    pub spaces: bool,
    pub reach: bool,
    pub bore: bool,
    pub hold_back: bool,
    /// The stage whose coatings the table has. With `None` it has those that lie on top in the end.
    pub stage: Option<usize>,
}

/// Each is made when it is first asked for.
#[derive(Debug, Default)]
pub(super) struct Tables {
    pub areas: Shelf<Detail, Takeoff>,
    pub lengths: Shelf<Detail, LengthTables>,
    pub moments: Shelf<Detail, Moments>,
}

impl Tables {
    pub fn bytes(&self) -> usize {
        self.areas.iter().chain(self.lengths.iter().flat_map(|tables| &tables.0)).map(Takeoff::bytes).sum::<usize>()
    }
}

/// A few values by their keys. It is a list that only grows, so threads can add to it while they borrow from it.
#[derive(Debug)]
pub(super) struct Shelf<K, T>(OnceLock<Box<(K, OnceLock<T>, Self)>>);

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
