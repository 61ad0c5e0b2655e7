//! Plates and brackets: a sheet, thickened.

use glam::DVec3;

use super::holes::Holes;
use super::{Part, Yard};
use crate::error::Result;
use crate::io::ocx::limits::{check_points, check_vertices, flaw, flawed};
use crate::io::ocx::schema::required;
use crate::io::ocx::shape::curve::overlap;
use crate::io::ocx::shape::seams::{Seams, Strake};
use crate::io::ocx::shape::sheet::{Guess, Hole, Outline, Sheet, Surface};
use crate::io::ocx::shape::{Draft, Solid};
use crate::io::xml::Element;
use crate::margins::readers::ocx::{ASTRAY, SAME};
use crate::work::Task;

pub struct Plate {
    pub solid: Solid,
    pub thickness: f64,
}

/// A plate before it is thickened.
pub struct Moulded {
    sheets: Vec<Sheet>,
    /// Where the element that holds its surface stands in the file.
    surface: usize,
    /// How far its two faces are from the sheets.
    faces: [f64; 2],
    thickness: f64,
    flange: Option<Draft>,
}

impl Moulded {
    pub fn bytes(&self) -> usize {
        self.sheets.iter().map(Sheet::bytes).sum()
    }

    /// Its sheets, if it is the part with this number.
    pub fn strakes(&mut self, part: usize) -> impl Iterator<Item = Strake<'_>> {
        let surface = self.surface;
        self.sheets.iter_mut().enumerate().map(move |(piece, sheet)| Strake { id: [part, piece], surface, sheet })
    }

    pub fn thicken(self, task: &Task) -> Result<Plate> {
        let mut draft = Draft::default();
        let pieces = self.sheets.iter().map(|sheet| Draft::thicken(sheet, self.faces));
        pieces.chain(self.flange).for_each(|piece| draft.append(piece));
        Ok(Plate { solid: draft.finish(task)?, thickness: self.thickness })
    }
}

/// A panel if it has a contour of its own, and else its plates.
pub(super) fn contoured<'a>(panel: &'a Element<'a>) -> Vec<&'a Element<'a>> {
    match panel.children_named("OuterContour").any(|contour| !contour.children.is_empty()) {
        true => vec![panel],
        false => panel.children_named("ComposedOf").flat_map(|plates| plates.children_named("Plate")).collect(),
    }
}

/// The rings around one piece of a plate.
type Piece = Vec<Vec<DVec3>>;

impl<'a> Yard<'a> {
    pub fn mould(&self, part: Part<'a>, holes: &Holes, slots: &[&Hole]) -> Result<Moulded> {
        let (document, element) = (self.document, part.element);
        let thickness = document.size(required(element, "PlateMaterial")?, "Thickness")?;
        let holes: Vec<_> = holes.of(part).chain(slots.iter().copied()).collect();
        let pieces = self.pieces(part)?;
        let faces = self.faces(element, thickness, self.surfaces.of(part.geometry()))?;
        let sheets = self.sheets(part, &pieces, &holes)?;
        for sheet in &sheets {
            match &sheet.guessed {
                Some(Guess::Flat(why)) => {
                    self.notes.add(format_args!("a plate is taken to be flat, since {why}"), element)
                }
                Some(Guess::Spanned(why)) => {
                    self.notes.add(format_args!("a curved plate is spanned between its edges, since {why}"), element)
                }
                None => {}
            }
        }
        let flange = self.bracket_flange(element, &pieces[0][0], sheets[0].directors[0], faces)?;
        if let Some(point) = self.stated_point(part)?
            && !holes.iter().any(|hole| overlap(hole.extent(), [point; 2]))
            && sheets.iter().all(|sheet| sheet.distance_to(point) > ASTRAY)
        {
            self.notes
                .add("a plate may be on the wrong side of its contour, since it misses its PointOnSurface", element);
        }
        Ok(Moulded {
            sheets,
            surface: part.geometry().or(part.piece_of()).unwrap_or(element).offset,
            faces,
            thickness,
            flange,
        })
    }

    /// A plate that has been built, with slots in it. If they cannot be cut, that is noted.
    pub fn slotted(&self, number: usize, holes: &Holes, slots: &[&Hole], seams: &Seams) -> Result<Option<Solid>> {
        let (part, task) = (self.inventory.parts[number], self.document.task);
        let plate = flawed(self.mould(part, holes, slots).and_then(|mut moulded| {
            moulded.strakes(number).try_for_each(|strake| seams.sew_again(strake, task))?;
            moulded.thicken(task)
        }))?;
        let note =
            |why: &String| self.notes.add(format_args!("slots are not cut, since with them {why}"), part.element);
        Ok(plate.inspect_err(note).ok().map(|plate| plate.solid))
    }

    /// A sheet for each piece. Pieces that lie on their surface only together, as a tube's two ends do, are one.
    pub(super) fn sheets(&self, part: Part<'a>, pieces: &[Piece], holes: &[&Hole]) -> Result<Vec<Sheet>> {
        let (task, surface, point) = (self.document.task, self.surfaces.of(part.geometry()), self.stated_point(part)?);
        let sheet = |rings: &[Vec<DVec3>]| {
            Sheet::new(&Outline { rings, holes, surface, point, guides: &|| self.guides(part) }, task)
        };
        let mut count = 0;
        let apart = pieces.iter().map(|piece| {
            let sheet = sheet(piece)?;
            count += sheet.points.len();
            check_vertices(count, task).map(|()| sheet)
        });
        let apart = flawed(apart.collect::<Result<Vec<_>>>())?;
        let is_sound = |sheet: &Sheet| sheet.guessed.is_none();
        if pieces.len() > 1
            && !apart.as_ref().is_ok_and(|sheets| sheets.iter().all(is_sound))
            && let Some(together) = flawed(sheet(&pieces.concat()))?.ok().filter(is_sound)
        {
            return Ok(vec![together]);
        }
        apart.map_err(flaw)
    }

    /// The point by which a plate on a curved surface tells the side of its contour that it is on.
    fn stated_point(&self, part: Part<'a>) -> Result<Option<DVec3>> {
        let is_curved = matches!(self.surfaces.of(part.geometry()), Surface::Patches(_));
        part.element
            .child("PointOnSurface")
            .filter(|_| is_curved)
            .map(|point| self.document.coordinates(point))
            .transpose()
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

    /// A plate's own contours, or else those of a panel that has no other plate, or that which a bracket's sizes give.
    /// There is at least one.
    pub(super) fn pieces(&self, part: Part) -> Result<Vec<Piece>> {
        let alone = |panel: &&Element| {
            panel.children_named("ComposedOf").flat_map(|plates| plates.children_named("Plate")).nth(1).is_none()
        };
        for owner in [part.element].into_iter().chain(part.piece_of().filter(alone)) {
            let (mut pieces, mut count) = (Vec::new(), 0);
            for contour in owner.children_named("OuterContour").filter(|contour| !contour.children.is_empty()) {
                // Contours that do not close alone may do so together.
                let Ok(piece) = flawed(self.document.rings(contour))? else {
                    return Ok(vec![self.document.rings_named(owner, "OuterContour")?]);
                };
                count += piece.iter().map(Vec::len).sum::<usize>();
                check_points(count)?;
                pieces.push(piece);
            }
            if !pieces.is_empty() {
                return Ok(pieces);
            }
        }
        let parameters = part.element.child("BracketParameters").ok_or_else(|| flaw("it has no OuterContour"))?;
        Ok(vec![vec![self.bracket_contour(parameters)?]])
    }

    /// The traces of the stiffeners on a plate's panel, and the contours of the panels that end on it.
    fn guides(&self, part: Part) -> Result<Vec<Vec<DVec3>>> {
        let Some(panel) = part.piece_of() else { return Ok(Vec::new()) };
        let stiffeners = panel.children_named("StiffenedBy").flat_map(|bars| bars.children_named("Stiffener"));
        let traces = stiffeners.map(|stiffener| self.document.trace(stiffener));
        let contours = self.inventory.abutting(panel).iter().flat_map(|&other| contoured(other));
        let contours = contours.flat_map(|owner| owner.children_named("OuterContour"));
        let (mut guides, mut count) = (Vec::new(), 0);
        for chains in traces.chain(contours.map(|contour| self.document.chains(contour))) {
            let chains = flawed(chains)?.unwrap_or_default();
            count += chains.iter().map(Vec::len).sum::<usize>();
            if check_points(count).is_err() {
                break;
            }
            guides.extend(chains);
        }
        Ok(guides)
    }
}
