//! Recognising convex bodies, which cannot hide any of themselves.
//!
//! A closed surface bounds a convex solid if every edge is convex, some point lies behind every face, and a ray
//! from that point leaves through one face only.

use glam::DVec3;

use super::{Body, Form};
use crate::mesh::Precision;
use crate::mesh::repair::{HalfEdge, Shell};

/// Past this many facets, a search of the hierarchy is quicker than a test of every plane. A set of so few
/// fits the bits of one word.
const FEW: usize = 64;

pub(super) enum Convexity {
    /// Convex, and its few planes describe it.
    HalfSpaces,
    Convex,
    Other,
}

pub(super) fn of(body: &Body, shell: &Shell, facet_of_face: &[u32], precision: &Precision) -> Convexity {
    if body.form != Form::Closed {
        return Convexity::Other;
    }
    let mut dent = 0.0f64;
    for (face, &facet) in facet_of_face.iter().enumerate() {
        let Some(facet) = body.facets.get(facet as usize) else { return Convexity::Other };
        for twin in HalfEdge::of(face).map(|edge| shell.twin(edge)) {
            let height =
                twin.map_or(f64::INFINITY, |twin| facet.plane.height(body.vertices[shell.apex(twin) as usize]));
            if height > dent {
                dent = height;
                if dent > precision.flatness {
                    return Convexity::Other;
                }
            }
        }
    }
    let centre = body.vertices.iter().sum::<DVec3>() / body.vertices.len() as f64;
    if !body.facets.iter().all(|facet| facet.plane.height(centre) < -precision.flatness) || body.crossings(centre) != 1
    {
        return Convexity::Other;
    }
    // Rounding can tilt a thin facet enough for its plane to cut off a far corner.
    let cuts_nothing =
        || body.facets.iter().all(|facet| body.vertices.iter().all(|&v| facet.plane.height(v) <= precision.flatness));
    if body.facets.len() <= FEW && (dent <= precision.noise || cuts_nothing()) {
        Convexity::HalfSpaces
    } else {
        Convexity::Convex
    }
}
