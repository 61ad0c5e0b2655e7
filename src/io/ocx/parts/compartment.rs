//! Compartments: the sheets of their faces, turned outward.

use glam::DVec3;

use super::Yard;
use super::tags::STATED_WITHIN;
use crate::error::Result;
use crate::io::ocx::limits::{SAME, check_vertices, flaw};
use crate::io::ocx::schema::{Dimension, required};
use crate::io::ocx::shape::curve::bounds;
use crate::io::ocx::shape::sheet::{Outline, Sheet};
use crate::io::ocx::shape::{Draft, Facets};
use crate::io::xml::Element;

/// The share of a compartment's walls that may be missing, to judge by their vector area. It allows for cracks.
const MOST_OPEN: f64 = 0.002;
/// Turns a ray off the normal, which in a ship would often run along other faces or through their edges.
const ASKEW: DVec3 = DVec3::new(0.0137, 0.0211, 0.0173);

/// The element that holds a face's surface. Before schema 3, that is the face itself.
pub fn geometry<'a>(face: &'a Element<'a>) -> &'a Element<'a> {
    face.child("UnboundedGeometry").unwrap_or(face)
}

impl<'a> Yard<'a> {
    /// The walls of a space. They are not welded.
    pub fn compartment(&self, space: &'a Element<'a>) -> Result<Facets> {
        let (document, mut walls, mut faces) = (self.document, Draft::default(), Vec::new());
        for face in space.children_named("CompartmentFace") {
            let rings = document.rings(required(face, "FaceBoundaryCurve")?)?;
            let surface = self.surfaces.of(Some(geometry(face)));
            let sheet =
                Sheet::new(&Outline { rings: &rings, holes: &[], surface, guides: &|| Ok(Vec::new()) }, document.job)?;
            if let Some(why) = &sheet.guessed {
                self.notes.add(format_args!("a compartment's face is spanned between its edges, since {why}"), space);
            }
            faces.push(walls.triangles.len()..walls.triangles.len() + sheet.triangles.len());
            walls.append(Draft { vertices: sheet.points, triangles: sheet.triangles, bearings: Vec::new() });
            check_vertices(walls.vertices.len(), document.job)?;
        }
        if faces.is_empty() {
            return Err(flaw("it has no faces of its own"));
        }
        let mut walls = walls.finish(document.job)?.facets;
        for face in faces {
            document.job.check()?;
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
        let stated = space.child("CompartmentProperties").and_then(|properties| properties.child("Volume"));
        let (stated, volume) =
            (stated.and_then(|stated| document.quantity(stated, Dimension::VOLUME).ok()), walls.volume());
        if let Some(stated) = stated.filter(|&stated| stated > 0.0 && (volume / stated - 1.0).abs() > STATED_WITHIN) {
            let cause = "compartments as built differ by more than 10% from their stated volume";
            self.notes.add_with(cause, space, format_args!(" ({volume:.1} m³ for {stated:.1})"));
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
