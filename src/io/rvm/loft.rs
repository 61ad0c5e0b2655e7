//! A closed mesh through a row of convex sections.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::built::{Built, OUT_OF_RANGE};
use crate::error::Result;
use crate::geometry::MAX_COORDINATE;
use crate::io::polygons::mesh_of_triangles;
use crate::io::reading::Reading;
use crate::margins::meshes::{RVM_SEGMENTS, RVM_ZERO_OF_SIZE};

/// The corners of a section, counter-clockwise as seen from the next one.
pub(super) type Ring = Vec<DVec3>;

/// Directions from the x axis up to `angle`, both included. A shallow dish needs as many as a deep one.
pub(super) fn arc(angle: f64) -> impl DoubleEndedIterator<Item = DVec2> {
    let count = ((angle.abs() / TAU).max(0.25) * RVM_SEGMENTS as f64).round() as usize;
    (0..=count).map(move |step| DVec2::from_angle(angle * step as f64 / count as f64))
}

pub(super) fn circle(radius: f64) -> Ring {
    arc(TAU).take(RVM_SEGMENTS).map(|outward| (outward * radius).extend(0.0)).collect()
}

pub(super) fn rectangle(size: DVec2) -> Ring {
    [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|corner| (size * DVec2::from(corner)).extend(0.0)).into()
}

/// The solid through two or more rings of equal length. One without thickness gives one of its two sides.
pub(super) fn loft(rings: &[Ring], reading: &Reading) -> Result<Built> {
    let (points, count, last) = (rings.concat(), rings[0].len(), rings.len() - 1);
    if !points.iter().all(|point| point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all()) {
        return Ok(Built::Failed(OUT_OF_RANGE));
    }
    let nothing = RVM_ZERO_OF_SIZE * points.iter().map(|point| point.length()).fold(0.0, f64::max);
    let index = |ring: usize, corner: usize| (ring * count + corner % count) as u32;
    let mut triangles = reading.vector(2 * points.len() + 2 * count)?;
    for ring in 0..last {
        for corner in 0..if count > 2 { count } else { 1 } {
            triangles.push([index(ring, corner), index(ring, corner + 1), index(ring + 1, corner + 1)]);
            triangles.push([index(ring, corner), index(ring + 1, corner + 1), index(ring + 1, corner)]);
        }
    }
    let comes_round = last > 1 && rings[0].iter().zip(&rings[last]).all(|(a, b)| a.distance(*b) <= nothing);
    for corner in (2..count).filter(|_| !comes_round) {
        triangles.push([0, corner, corner - 1].map(|corner| index(0, corner)));
        triangles.push([0, corner - 1, corner].map(|corner| index(last, corner)));
    }
    let normal = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| points[index as usize]);
        let area = (b - a).cross(c - a);
        (area.length() > nothing * a.distance(b).max(a.distance(c))).then(|| area.normalize())
    };
    triangles.retain(|triangle| normal(triangle).is_some());
    let is_flat = |front: &DVec3| points.iter().all(|&point| (point - points[0]).dot(*front).abs() <= nothing);
    let front = triangles.first().and_then(normal).filter(is_flat);
    if let Some(front) = front {
        triangles.retain(|triangle| normal(triangle).is_some_and(|normal| normal.dot(front) > 0.0));
    }
    let vertices: Vec<_> = points.iter().map(DVec3::to_array).collect();
    Ok(Built::mesh(mesh_of_triangles(&vertices, triangles, reading)?, front.is_some() || count == 2))
}
