//! The things that a vessel is built of.

mod bar;
mod bracket;
mod compartment;
mod end_cut;
mod holes;
mod inventory;
mod notes;
mod plate;
mod plating;
mod slot;
mod tags;
mod trace;

pub use inventory::{Inventory, Part};
use notes::Notes;
use plate::Plate;
pub use plating::Plating;

use super::schema::{Document, Surfaces};
use crate::error::Result;
use crate::io::reading::{Reading, quoted};
use crate::io::xml::Element;

/// What the building of any part draws on.
pub struct Yard<'a> {
    document: &'a Document<'a>,
    pub inventory: &'a Inventory<'a>,
    surfaces: Surfaces,
    /// The widest gap between parts that is closed.
    pub gap: f64,
    pub notes: Notes,
}

impl<'a> Yard<'a> {
    /// Builds the surfaces of the plates, and those of `spaces`.
    pub fn new(
        document: &'a Document<'a>,
        inventory: &'a Inventory<'a>,
        spaces: &[&'a Element<'a>],
        gap: f64,
        reading: &Reading,
    ) -> Result<Self> {
        let faces = spaces.iter().flat_map(|space| space.children_named("CompartmentFace")).map(compartment::geometry);
        let has_cells = spaces.iter().any(|space| space.child("Cell").is_some());
        let panels = inventory.panels.iter().filter(|_| has_cells).filter_map(|panel| panel.child("UnboundedGeometry"));
        let geometries = inventory.parts.iter().filter_map(Part::geometry).chain(faces).chain(panels);
        let surfaces = Surfaces::new(geometries, document, reading)?;
        Ok(Self { document, inventory, surfaces, gap, notes: Notes::default() })
    }

    /// Notes whatever holds an element that the reader does not know, since that may bear on its shape.
    pub fn check_vocabulary(&self, spaces: &[&'a Element<'a>]) -> Result<()> {
        let parts = self.inventory.parts.iter().map(|part| part.element);
        let groups = self.document.root.children_named("Vessel").chain(self.inventory.panels.iter().copied());
        for owner in parts.chain(groups).chain(spaces.iter().copied()) {
            for name in self.document.unknown_in(owner)? {
                let cause = format_args!("the element {} is not understood, and may change the shape of", quoted(name));
                self.notes.add(cause, owner);
            }
        }
        Ok(())
    }
}
