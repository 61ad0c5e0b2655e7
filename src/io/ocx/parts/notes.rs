//! Warnings about parts that were built. Those with one cause become one warning, which names the first few.

use std::collections::BTreeMap;
use std::fmt::Display;

use parking_lot::Mutex;

use crate::io::ocx::schema::label;
use crate::io::reading::{Reading, quoted};
use crate::io::xml::Element;

/// How many parts a warning names.
const MOST_NAMED: usize = 10;

/// For each cause, the parts by where they stand in the file.
#[derive(Default)]
pub struct Notes(Mutex<BTreeMap<String, BTreeMap<usize, String>>>);

impl Notes {
    pub fn add(&self, cause: impl Display, part: &Element) {
        self.add_with(cause, part, "");
    }

    /// Like [`add`](Self::add), with a detail to stand after the part's name.
    pub fn add_with(&self, cause: impl Display, part: &Element, detail: impl Display) {
        let text = format!("{}{detail}", quoted(label(part)));
        self.0.lock().entry(cause.to_string()).or_default().insert(part.offset, text);
    }

    pub fn report(self, reading: &Reading) {
        for (cause, parts) in self.0.into_inner() {
            let named = parts.values().take(MOST_NAMED).map(String::as_str).collect::<Vec<_>>().join(", ");
            match parts.len().saturating_sub(MOST_NAMED) {
                0 => reading.warn(format_args!("{cause}: {named}")),
                more => reading.warn(format_args!("{cause}: {named} and {more} more")),
            }
        }
    }
}
