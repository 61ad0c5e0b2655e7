//! Merging the triangles of flat faces into convex polygons, so that all later work is done once for each.

use std::ops::Range;

use glam::DVec3;

use crate::error::Result;
use crate::geometry::Plane;
use crate::margins::ROUND_OFF;
use crate::mesh::repair::{Face, HalfEdge, NONE, Shell};
use crate::mesh::{Faces, Origin, Precision};
use crate::work::{AHEAD, CACHED, Task, prefetch};

/// The most corners of a facet. It keeps the work on a pair of facets small.
pub(super) const MAX_CORNERS: usize = 32;

/// A flat convex polygon of a body's surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facet {
    pub plane: Plane,
    /// The area of the host's triangles in it as they were given, scaled to their face's true area; zero for a patch.
    pub area: f64,
    first_corner: u32,
    corner_count: u8,
    pub origin: Origin,
}

impl Facet {
    pub(super) fn corners(&self) -> Range<usize> {
        self.first_corner as usize..self.first_corner as usize + self.corner_count as usize
    }
}

pub(super) struct Merged {
    pub facets: Vec<Facet>,
    pub corners: Vec<u32>,
    /// For each corner, the facet across the side that starts there; none where there is no such facet.
    pub across: Vec<u32>,
    pub sources: Vec<u32>,
    /// The facet of each face; none for a face without area.
    pub of_face: Vec<u32>,
}

/// Grows a polygon from each face that is still free, taking in neighbours while it stays flat and convex.
pub(super) fn merge(shell: &Shell, areas: &[f64], faces: &Faces, precision: &Precision, task: &Task) -> Result<Merged> {
    let count = shell.faces.len();
    let (mut facets, mut corners, mut sources) =
        (Vec::with_capacity(count), Vec::with_capacity(count * 3), Vec::with_capacity(count));
    let (mut of_face, mut across) = (vec![NONE; count], [HalfEdge::NONE; MAX_CORNERS]);
    let mut neighbours = Vec::with_capacity(count * 3);
    for (seed, face) in shell.faces.iter().enumerate() {
        task.check_at(seed)?;
        if of_face[seed] != NONE {
            continue;
        }
        if let Some(later) = shell.faces.get(seed + AHEAD).filter(|_| count > CACHED) {
            later.twins.iter().for_each(|twin| prefetch(&shell.faces, twin.face()));
        }
        let ([a, b, c], mut sum) = (shell.points(face), shell.vector_area(face));
        if sum.length_squared() <= (ROUND_OFF * (a.distance_squared(b) + a.distance_squared(c))).powi(2) {
            continue;
        }
        let given_area = |face: &Face| areas.get(face.source as usize).copied().unwrap_or(0.0);
        let (mut plane, mut area) = (Plane::through(a, sum.normalize()), given_area(face));
        let is_level = |twin: HalfEdge| {
            let apex = shell.faces.get(twin.face()).map(|other| shell.point(other.corners[twin.previous().side()]));
            apex.is_some_and(|apex| plane.height(apex).abs() <= precision.flatness)
        };
        // On a curved surface no neighbour is, and the three tests can overlap in time.
        let grows = is_level(face.twins[0]) | is_level(face.twins[1]) | is_level(face.twins[2]);
        of_face[seed] = facets.len() as u32;
        sources.push(face.source);
        // Side k of the outline runs from its corner k, and has the half-edge `across[k]` on its other side.
        let first = corners.len();
        corners.extend_from_slice(&face.corners);
        across[..3].copy_from_slice(&face.twins);
        let (mut side, mut length) = (0, 3);
        while grows && side < length && length < MAX_CORNERS {
            let twin = across[side];
            let joins = |other: &&Face| {
                let apex = shell.point(other.corners[twin.previous().side()]);
                plane.height(apex).abs() <= precision.flatness
                    && of_face[twin.face()] == NONE
                    && (other.origin, other.piece) == (face.origin, face.piece)
                    && faces.of(other.source) == faces.of(face.source)
                    && stays_convex(shell, &corners[first..], side, apex, plane.normal)
            };
            let Some(other) = shell.faces.get(twin.face()).filter(joins) else {
                side += 1;
                continue;
            };
            of_face[twin.face()] = facets.len() as u32;
            sources.push(other.source);
            (sum, area) = (sum + shell.vector_area(other), area + given_area(other));
            corners.insert(first + side + 1, other.corners[twin.previous().side()]);
            across.copy_within(side + 1..length, side + 2);
            (across[side], across[side + 1]) = (other.twins[twin.next().side()], other.twins[twin.previous().side()]);
            length += 1;
        }
        if length > 3 {
            plane = Plane::through(a, sum.normalize());
        }
        neighbours.extend(across[..length].iter().map(|twin| twin.face() as u32));
        let (first_corner, corner_count) = (first as u32, length as u8);
        facets.push(Facet { plane, area, first_corner, corner_count, origin: face.origin });
    }
    facets.shrink_to_fit();
    corners.shrink_to_fit();
    neighbours.iter_mut().for_each(|face| *face = of_face.get(*face as usize).copied().unwrap_or(NONE));
    neighbours.shrink_to_fit();
    Ok(Merged { facets, corners, across: neighbours, sources, of_face })
}

/// Whether `apex` lies beyond a side of the outline, and the outline is convex with it put in there.
fn stays_convex(shell: &Shell, outline: &[u32], side: usize, apex: DVec3, normal: DVec3) -> bool {
    let corner = |index: usize| shell.point(outline[index.min(index.wrapping_sub(outline.len()))]);
    let (before, from, to, after) =
        (corner(side + outline.len() - 1), corner(side), corner(side + 1), corner(side + 2));
    let turn = |a: DVec3, b: DVec3, c: DVec3| (b - a).cross(c - b).dot(normal);
    let bends_left = |a: DVec3, b: DVec3, c: DVec3| turn(a, b, c) >= -ROUND_OFF * (b - a).dot(c - b);
    turn(from, apex, to) > 0.0 && bends_left(before, from, apex) && bends_left(apex, to, after)
}
