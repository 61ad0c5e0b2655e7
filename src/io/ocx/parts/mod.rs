//! The things that a vessel is built of.

mod bar;
mod bracket;
mod compartment;
mod end_cut;
mod inventory;
mod notes;
mod plate;
mod plating;
mod tags;

pub use inventory::{Inventory, Part};
use notes::Notes;
use plate::Plate;
pub use plating::Plating;

use super::schema::{Document, Surfaces};
use crate::error::Result;
use crate::io::reading::Reading;
use crate::io::xml::Element;

/// What the building of any part draws on.
pub struct Yard<'a> {
    document: &'a Document<'a>,
    pub inventory: &'a Inventory<'a>,
    surfaces: Surfaces,
    pub notes: Notes,
}

impl<'a> Yard<'a> {
    /// Builds the surfaces of the plates, and those of `spaces`.
    pub fn new(
        document: &'a Document<'a>,
        inventory: &'a Inventory<'a>,
        spaces: &[&'a Element<'a>],
        reading: &Reading,
    ) -> Result<Self> {
        let faces = spaces.iter().flat_map(|space| space.children_named("CompartmentFace")).map(compartment::geometry);
        let surfaces =
            Surfaces::new(inventory.parts.iter().filter_map(Part::geometry).chain(faces), document, reading)?;
        Ok(Self { document, inventory, surfaces, notes: Notes::default() })
    }
}
