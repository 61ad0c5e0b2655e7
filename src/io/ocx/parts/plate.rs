//! Plates and brackets: a sheet, thickened.

use std::collections::HashMap;

use glam::DVec3;

use super::{Part, Yard};
use crate::error::Result;
use crate::io::ocx::limits::{SAME, check_points, flaw, flawed};
use crate::io::ocx::schema::required;
use crate::io::ocx::shape::sheet::{Hole, Outline, Sheet, Surface};
use crate::io::ocx::shape::{Draft, Solid};
use crate::io::reading::Reading;
use crate::io::xml::Element;

pub struct Plate {
    pub solid: Solid,
    pub thickness: f64,
}

/// The holes of panels and plates, each with its own element, by where their owner stands in the file.
pub struct Holes<'a>(HashMap<usize, Vec<(&'a Element<'a>, Hole)>>);

impl<'a> Yard<'a> {
    /// The holes of every panel and plate. One that cannot be made is noted.
    pub fn holes(&self, reading: &Reading) -> Result<Holes<'a>> {
        let plates = self.inventory.parts.iter().filter(|part| part.is_plate()).map(|part| part.element);
        let owners: Vec<_> = self.inventory.panels.iter().copied().chain(plates).collect();
        let holes = self.document.job.map_owned(owners, |owner| {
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
                    Err(why) => self.notes.add(format_args!("a hole is not cut, since {why}; it is in"), owner),
                }
            }
            Ok((owner.offset, holes))
        })?;
        Ok(Holes(holes.into_iter().filter(|(_, holes)| !holes.is_empty()).collect()))
    }

    /// Notes the holes that have fallen on no plate.
    pub fn check_holes(&self, holes: &Holes) {
        for (cut, _) in holes.0.values().flatten().filter(|(_, hole)| !hole.is_used()) {
            self.notes.add("holes fall on none of the plates that were built", cut);
        }
    }

    pub fn plate(&self, part: Part<'a>, holes: &Holes) -> Result<Plate> {
        let (document, element) = (self.document, part.element);
        let thickness = document.size(required(element, "PlateMaterial")?, "Thickness")?;
        let (rings, surface) = (self.contour(part)?, self.surfaces.of(part.geometry()));
        let holes = part.piece_of().into_iter().chain([element]).filter_map(|owner| holes.0.get(&owner.offset));
        let holes: Vec<_> = holes.flatten().map(|(_, hole)| hole).collect();
        let outline = Outline { rings: &rings, holes: &holes, surface, guides: &|| self.guides(part) };
        let sheet = Sheet::new(&outline, document.job)?;
        if let Some(why) = &sheet.guessed {
            self.notes.add(format_args!("a curved plate is spanned between its edges, since {why}"), element);
        }
        let faces = self.faces(element, thickness, surface)?;
        let mut draft = Draft::thicken(&sheet, faces);
        if let Some(flange) = self.bracket_flange(element, &rings[0], sheet.directors[0], faces)? {
            draft.append(flange);
        }
        Ok(Plate { solid: draft.finish(document.job)?, thickness })
    }

    /// How far a plate's two faces are from its moulded surface, along the normal.
    fn faces(&self, plate: &Element, thickness: f64, surface: &Surface) -> Result<[f64; 2]> {
        // The offset leads to the middle of the plate until schema 3.0, and from 3.1 on to its lower face.
        let offset = self.document.length(plate, "Offset")?.unwrap_or(0.0);
        let mut low = if self.document.version < [3, 1] { offset - thickness / 2.0 } else { offset };
        // A compartment's wall is the same surface in other facets, and would weave through a face that lay on it.
        if !self.inventory.spaces.is_empty() && matches!(surface, Surface::Patches(_)) && thickness > 2.0 * SAME {
            if low.abs() < SAME {
                low = -SAME;
            } else if (low + thickness).abs() < SAME {
                low = SAME - thickness;
            }
        }
        Ok([low, low + thickness])
    }

    /// A plate's own contour, or else that of a panel that has no other plate, or that which a bracket's sizes give.
    fn contour(&self, part: Part) -> Result<Vec<Vec<DVec3>>> {
        let alone = |panel: &&Element| {
            panel.children_named("ComposedOf").flat_map(|plates| plates.children_named("Plate")).nth(1).is_none()
        };
        let own = part.element.child("OuterContour").filter(|own| !own.children.is_empty());
        let contour = own.or_else(|| part.piece_of().filter(alone)?.child("OuterContour"));
        match (contour, part.element.child("BracketParameters")) {
            (Some(contour), _) => self.document.rings(contour),
            (None, Some(parameters)) => Ok(vec![self.bracket_contour(parameters)?]),
            (None, None) => Err(flaw("it has no OuterContour")),
        }
    }

    /// The traces of the stiffeners on a plate's panel, and the contours of the panels that end on it.
    fn guides(&self, part: Part) -> Result<Vec<Vec<DVec3>>> {
        let Some(panel) = part.piece_of() else { return Ok(Vec::new()) };
        let stiffeners = panel.children_named("StiffenedBy").flat_map(|bars| bars.children_named("Stiffener"));
        let traces = stiffeners.filter_map(|stiffener| stiffener.child("TraceLine"));
        let contours = self.inventory.abutting(panel).iter().filter_map(|other| other.child("OuterContour"));
        let (mut guides, mut count) = (Vec::new(), 0);
        for curves in traces.chain(contours) {
            let chains = flawed(self.document.chains(curves))?.unwrap_or_default();
            count += chains.iter().map(Vec::len).sum::<usize>();
            if check_points(count).is_err() {
                break;
            }
            guides.extend(chains);
        }
        Ok(guides)
    }
}
