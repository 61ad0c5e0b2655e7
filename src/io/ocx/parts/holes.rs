//! The holes that panels, plates and bars list.

use std::collections::HashMap;

use super::{Part, Yard};
use crate::error::Result;
use crate::io::ocx::limits::flawed;
use crate::io::ocx::shape::sheet::Hole;
use crate::io::reading::Reading;
use crate::io::xml::Element;

/// The holes of panels and plates, each with its own element, by where their owner stands in the file.
pub struct Holes<'a>(HashMap<usize, Vec<(&'a Element<'a>, Hole)>>);

impl Holes<'_> {
    /// A plate's own, and those of its panel.
    pub(super) fn of(&self, plate: Part) -> impl Iterator<Item = &Hole> {
        let lists = [plate.piece_of(), Some(plate.element)].map(|owner| self.0.get(&owner?.offset));
        lists.into_iter().flatten().flatten().map(|(_, hole)| hole)
    }
}

impl<'a> Yard<'a> {
    /// The holes of every panel and plate.
    pub fn holes(&self, reading: &Reading) -> Result<Holes<'a>> {
        let plates = self.inventory.parts.iter().filter(|part| part.is_plate()).map(|part| part.element);
        let owners: Vec<_> = self.inventory.panels.iter().copied().chain(plates).collect();
        let holes = self.document.task.map_owned(owners, |owner| Ok((owner.offset, self.holes_in(owner, reading)?)))?;
        Ok(Holes(holes.into_iter().filter(|(_, holes)| !holes.is_empty()).collect()))
    }

    /// The holes that an element lists, each with its own element. One that cannot be made is noted.
    pub(super) fn holes_in(&self, owner: &'a Element<'a>, reading: &Reading) -> Result<Vec<(&'a Element<'a>, Hole)>> {
        let lists = owner.children.iter().filter(|list| matches!(list.name, "CutBy" | "PlateCutBy"));
        let mut holes = Vec::new();
        for cut in lists.flat_map(|list| &list.children).chain(owner.children_named("InnerContour")) {
            match flawed(self.document.hole(cut))? {
                Ok((rings, axis)) => {
                    for hole in rings.into_iter().map(|ring| Hole::new(ring, axis)) {
                        reading.hold(hole.bytes())?;
                        holes.push((cut, hole));
                    }
                }
                Err(why) => self.note_uncut(owner, why),
            }
        }
        Ok(holes)
    }

    pub(super) fn note_uncut(&self, owner: &Element, why: impl std::fmt::Display) {
        self.notes.add(format_args!("a hole is not cut, since {why}; it is in"), owner);
    }

    /// Notes the holes that have fallen on no plate.
    pub fn check_holes(&self, holes: &Holes) {
        for (cut, _) in holes.0.values().flatten().filter(|(_, hole)| !hole.is_used()) {
            self.notes.add("holes fall on none of the plates that were built", cut);
        }
    }
}
