//! Compartments, as the sheets of their faces turned outward, and physical spaces, as what their panels enclose.

use glam::DVec3;

use super::plate::contoured;
use super::tags::STATED_WITHIN;
use super::yard::face_geometry;
use super::{Part, Yard};
use crate::error::Result;
use crate::io::ocx::limits::{check_vertices, flaw};
use crate::io::ocx::schema::{Dimension, Kind};
use crate::io::ocx::shape::cell::{Boundary, enclose};
use crate::io::ocx::shape::curve::bounds;
use crate::io::ocx::shape::sheet::{Guess, Outline, Sheet};
use crate::io::ocx::shape::{Draft, Facets};
use crate::io::xml::Element;
use crate::margins::readers::ocx::{MOST_OPEN, SAME};

/// Turns a ray off the normal, which in a ship would often run along other faces or through their edges.
const ASKEW: DVec3 = DVec3::new(0.0137, 0.0211, 0.0173);

impl<'a> Yard<'a> {
    /// The walls of a space. They are not welded.
    pub fn compartment(&self, space: &'a Element<'a>) -> Result<Facets> {
        let walls = if space.child("Cell").is_some() { self.cells(space)? } else { self.faces_of(space)? };
        let stated = space.child("CompartmentProperties").and_then(|properties| properties.child("Volume"));
        let (stated, volume) =
            (stated.and_then(|stated| self.document.quantity(stated, Dimension::VOLUME).ok()), walls.volume());
        if let Some(stated) = stated.filter(|&stated| stated > 0.0 && (volume / stated - 1.0).abs() > STATED_WITHIN) {
            let cause = "compartments as built differ by more than 10% from their stated volume";
            self.notes.add_with(cause, space, format_args!(" ({volume:.1} m³ for {stated:.1})"));
        }
        Ok(walls)
    }

    /// The walls of a physical space: those of each of its cells.
    fn cells(&self, space: &'a Element<'a>) -> Result<Facets> {
        let (document, mut vertices) = (self.document, Vec::new());
        let properties = space.child("CompartmentProperties").filter(|_| space.children_named("Cell").count() == 1);
        let centre = properties.and_then(|properties| document.point(properties, "CenterOfGravity").ok());
        for cell in space.children_named("Cell") {
            let boundaries = cell.children_named("CellBoundary").map(|reference| self.boundary(reference, space));
            vertices.extend(enclose(&boundaries.collect::<Result<Vec<_>>>()?, centre, document.task)?.as_flattened());
            check_vertices(vertices.len(), document.task)?;
        }
        let triangles = (0..vertices.len() as u32).step_by(3).map(|first| [first, first + 1, first + 2]).collect();
        Ok(Draft { vertices, triangles, bearings: Vec::new() }.finish(document.task)?.facets)
    }

    /// The moulded surface of a panel, without its holes, or a plane.
    fn boundary(&self, reference: &'a Element<'a>, space: &Element) -> Result<Boundary> {
        let document = self.document;
        let shift = match document.length(reference, "Offset")?.filter(|&offset| offset != 0.0) {
            Some(offset) => document.direction(reference, "OffsetDirection")? * offset,
            None => DVec3::ZERO,
        };
        let Ok(panel) = document.resolve(reference, Kind::Panel) else {
            let surface = document.resolve(reference, Kind::Surface)?;
            let normal =
                document.plane_normal(surface)?.ok_or_else(|| flaw("a cell's boundary is no panel or plane"))?;
            return Ok(Boundary::Plane(document.plane_point(surface)? + shift, normal));
        };
        let mut sheets = Vec::new();
        for element in contoured(panel) {
            let part = Part { element, panel: Some(panel), host: Some(panel) };
            for mut sheet in self.sheets(part, &self.pieces(part)?, &[])? {
                self.note_guess(&sheet, space);
                sheet.points.iter_mut().for_each(|point| *point += shift);
                sheets.push(sheet.facets());
            }
        }
        Ok(Boundary::Sheets(sheets))
    }

    fn note_guess(&self, sheet: &Sheet, space: &Element) {
        if let Some(Guess::Spanned(why)) = &sheet.guessed {
            self.notes.add(format_args!("a compartment's face is spanned between its edges, since {why}"), space);
        }
    }

    /// The walls of a compartment that lists them.
    fn faces_of(&self, space: &'a Element<'a>) -> Result<Facets> {
        let (document, mut walls, mut faces) = (self.document, Draft::default(), Vec::new());
        for face in space.children_named("CompartmentFace") {
            let rings = document.rings_named(face, "FaceBoundaryCurve")?;
            let surface = self.surfaces.of(Some(face_geometry(face)));
            let outline = Outline { rings: &rings, holes: &[], surface, point: None, guides: &|| Ok(Vec::new()) };
            let sheet = Sheet::new(&outline, document.task)?;
            self.note_guess(&sheet, space);
            faces.push(walls.triangles.len()..walls.triangles.len() + sheet.triangles.len());
            walls.append(Draft { vertices: sheet.points, triangles: sheet.triangles, bearings: Vec::new() });
            check_vertices(walls.vertices.len(), document.task)?;
        }
        if faces.is_empty() {
            return Err(flaw("it has no faces of its own"));
        }
        let mut walls = walls.finish(document.task)?.facets;
        for face in faces {
            document.task.check()?;
            let area = |&facet: &usize| walls.vector_area(facet).length();
            if face
                .clone()
                .max_by(|a, b| area(a).total_cmp(&area(b)))
                .is_some_and(|largest| faces_inward(largest, &walls))
            {
                walls.triangles[face].iter_mut().for_each(|triangle| triangle.reverse());
            }
        }
        let areas = || (0..walls.triangles.len()).map(|facet| walls.vector_area(facet));
        if areas().sum::<DVec3>().length() > MOST_OPEN * areas().map(DVec3::length).sum::<f64>() {
            return Err(flaw("its faces do not close"));
        }
        Ok(walls)
    }
}

/// Whether a ray from the front of a facet passes an odd number of walls.
fn faces_inward(facet: usize, walls: &Facets) -> bool {
    let [low, high] = bounds(walls.vertices.iter().copied());
    let (centre, half) = (walls.corners(facet).iter().sum::<DVec3>() / 3.0, low.distance(high) / 2.0);
    let way = (walls.normal(facet) + ASKEW).normalize();
    walls.crossings(centre + way * (half + SAME), way, half).count() % 2 == 1
}
