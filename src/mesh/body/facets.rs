//! Merging the triangles of flat faces into convex polygons, so that all later work is done once for each.

use std::ops::Range;

use glam::DVec3;

use super::Exposure;
use crate::error::Result;
use crate::geometry::Plane;
use crate::mesh::repair::{HalfEdge, NONE, Shell};
use crate::mesh::{Origin, Precision};
use crate::work::Job;

/// The most corners of a facet. It keeps the work on a pair of facets small.
pub(super) const MAX_CORNERS: usize = 32;

/// A flat convex polygon of a body's surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facet {
    pub plane: Plane,
    /// The area of the host's triangles in it, as they were given; zero for a patch.
    pub area: f64,
    first_corner: u32,
    corner_count: u8,
    pub origin: Origin,
    pub exposure: Exposure,
}

impl Facet {
    pub(super) fn corners(&self) -> Range<usize> {
        self.first_corner as usize..self.first_corner as usize + self.corner_count as usize
    }
}

pub(super) struct Merged {
    pub facets: Vec<Facet>,
    pub corners: Vec<u32>,
    pub sources: Vec<u32>,
    /// The facet of each face; none for a face without area.
    pub of_face: Vec<u32>,
}

/// Grows a polygon from each face that is still free, taking in neighbours while it stays flat and convex.
pub(super) fn merge(shell: &Shell, areas: &[f64], precision: &Precision, job: &Job) -> Result<Merged> {
    let count = shell.faces.len();
    let (mut facets, mut corners, mut sources) =
        (Vec::with_capacity(count), Vec::with_capacity(count * 3), Vec::with_capacity(count));
    let (mut of_face, mut outline) = (vec![NONE; count], Vec::with_capacity(MAX_CORNERS));
    for (seed, face) in shell.faces.iter().enumerate() {
        job.check()?;
        if of_face[seed] != NONE {
            continue;
        }
        let ([a, b, c], mut sum) = (face.corners.map(|corner| shell.point(corner)), shell.vector_area(face));
        if sum.length_squared() <= 1e-24 * (a.distance_squared(b) + a.distance_squared(c)).powi(2) {
            continue;
        }
        let mut plane = Plane::through(a, sum.normalize());
        let first_source = sources.len();
        of_face[seed] = facets.len() as u32;
        sources.push(face.source);
        outline.clear();
        outline.extend(HalfEdge::of(seed));
        let mut side = 0;
        while side < outline.len() && outline.len() < MAX_CORNERS {
            let joins = |&twin: &HalfEdge| {
                plane.height(shell.point(shell.apex(twin))).abs() <= precision.flatness
                    && of_face[twin.face()] == NONE
                    && shell.faces[twin.face()].origin == face.origin
                    && stays_convex(shell, &outline, side, shell.apex(twin), plane.normal)
            };
            let Some(twin) = shell.twin(outline[side]).filter(joins) else {
                side += 1;
                continue;
            };
            of_face[twin.face()] = facets.len() as u32;
            sources.push(shell.faces[twin.face()].source);
            sum += shell.vector_area(&shell.faces[twin.face()]);
            outline[side] = twin.next();
            outline.insert(side + 1, twin.previous());
        }
        if outline.len() > 3 {
            plane = Plane::through(a, sum.normalize());
        }
        facets.push(Facet {
            plane,
            area: sources[first_source..].iter().filter_map(|&source| areas.get(source as usize)).sum(),
            first_corner: corners.len() as u32,
            corner_count: outline.len() as u8,
            origin: face.origin,
            exposure: Exposure::Clear,
        });
        corners.extend(outline.iter().map(|&edge| shell.start(edge)));
    }
    facets.shrink_to_fit();
    corners.shrink_to_fit();
    Ok(Merged { facets, corners, sources, of_face })
}

/// Whether `apex` lies beyond a side of the outline, and the outline is convex with it put in there.
fn stays_convex(shell: &Shell, outline: &[HalfEdge], side: usize, apex: u32, normal: DVec3) -> bool {
    let corner = |index: usize| {
        shell.point(shell.start(outline[if index < outline.len() { index } else { index - outline.len() }]))
    };
    let (before, from, to, after) =
        (corner(side + outline.len() - 1), corner(side), corner(side + 1), corner(side + 2));
    let apex = shell.point(apex);
    let turn = |a: DVec3, b: DVec3, c: DVec3| (b - a).cross(c - b).dot(normal);
    let bends_left = |a: DVec3, b: DVec3, c: DVec3| turn(a, b, c) >= -1e-12 * (b - a).dot(c - b);
    turn(from, apex, to) > 0.0 && bends_left(before, from, apex) && bends_left(apex, to, after)
}
