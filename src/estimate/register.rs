//! Things by an id that is never used again.

use std::collections::BTreeMap;

use crate::error::{Error, Result};

/// Ids count up from 1.
#[derive(Clone, Debug)]
pub(super) struct Register<T> {
    noun: &'static str,
    last: u64,
    pub items: BTreeMap<u64, T>,
}

impl<T> Register<T> {
    pub fn of(noun: &'static str) -> Self {
        Self { noun, last: 0, items: BTreeMap::new() }
    }

    pub fn get(&self, id: u64) -> Result<&T> {
        let unknown = || Error::NotFound(format!("there is no {} with id {id}; add it to this grid first", self.noun));
        self.items.get(&id).ok_or_else(unknown)
    }

    /// Replaces the item with an id, or adds one, and gives its id.
    pub fn put(&mut self, id: Option<u64>, item: T) -> Result<u64> {
        id.map(|id| self.get(id)).transpose()?;
        let id = id.unwrap_or(self.last + 1);
        self.last = self.last.max(id);
        self.items.insert(id, item);
        Ok(id)
    }
}
