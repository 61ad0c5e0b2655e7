//! What the building of any part draws on. The files beside this one add a method for each kind of part.

use super::inventory::{Inventory, Part};
use super::notes::Notes;
use crate::error::Result;
use crate::io::ocx::schema::{Document, Surfaces};
use crate::io::reading::{Reading, quoted};
use crate::io::xml::Element;

/// A file, the list of its parts and their surfaces.
pub struct Yard<'a> {
    pub(super) document: &'a Document<'a>,
    pub inventory: &'a Inventory<'a>,
    pub(super) surfaces: Surfaces,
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
        let faces = spaces.iter().flat_map(|space| space.children_named("CompartmentFace")).map(face_geometry);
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

/// The element that holds a face's surface. Before schema 3, that is the face itself.
pub(super) fn face_geometry<'a>(face: &'a Element<'a>) -> &'a Element<'a> {
    face.child("UnboundedGeometry").unwrap_or(face)
}
