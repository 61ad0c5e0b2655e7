//! From dirty triangles to shells that are welded, consistently oriented and, unless they are sheets, closed.

mod cracks;
mod flood;
mod holes;
mod pairing;
mod shell;
mod split;
mod weld;

use glam::{DMat3, DVec3};

pub(super) use self::flood::Flood;
pub(super) use self::pairing::Pairing;
pub(crate) use self::shell::Origin;
pub(super) use self::shell::{Face, HalfEdge, NONE, Shell};
use super::precision::single_precision_rounding;
use super::{Findings, Lengths, Mesh, Precision};
use crate::error::Result;
use crate::geometry::{Aabb, Plane};
use crate::work::Job;

/// An open shell is flat if it strays from a plane by no more than this share of its size.
const FLAT: f64 = 1e-4;

/// The shells of a mesh, each still facing the way most of it was given.
#[derive(Debug)]
pub(super) struct Shells {
    pub shells: Vec<Shell>,
    pub precision: Precision,
}

/// Welds the mesh, stretches it if need be, closes its cracks and splits it into connected shells.
pub(super) fn shells(
    mesh: &Mesh,
    stretch: Option<&DMat3>,
    lengths: &Lengths,
    findings: &mut Findings,
    job: &Job,
) -> Result<Shells> {
    let mut whole = weld::weld(mesh, findings, job)?;
    let scale = stretch.map_or(1.0, |stretch| (stretch.abs() * DVec3::ONE).max_element());
    let rounding = single_precision_rounding(&whole.vertices, lengths.metre / scale) * scale;
    if let Some(&stretch) = stretch {
        whole.vertices.iter_mut().for_each(|vertex| *vertex = stretch * *vertex);
    }
    whole.pair(Pairing::Loose, job)?;
    let moved = cracks::close(&mut whole, lengths, rounding, findings, job)?;
    let precision = Precision::new(lengths, &Aabb::around(whole.vertices.iter().copied()), rounding + moved);
    Ok(Shells { shells: split::split(whole, findings, job)?, precision })
}

impl Shell {
    /// Whether the given faces lie in one plane, to within `flush` or a small share of their size.
    pub(super) fn is_flat(&self, flush: f64) -> bool {
        let given = || self.faces.iter().filter(|face| face.origin == Origin::Given);
        let Some(normal) = given().map(|face| self.vector_area(face)).sum::<DVec3>().try_normalize() else {
            return false;
        };
        let plane = Plane::through(self.vertices[0], normal);
        let limit = (Aabb::around(self.vertices.iter().copied()).size().length() * FLAT).max(flush);
        // A thin plate with a hole in its edge is no sheet: its two sides face opposite ways.
        let facing = given().map(|face| self.vector_area(face).dot(normal));
        let (front, back) =
            facing.fold((0.0, 0.0), |(front, back), area| (front + area.max(0.0), back - area.min(0.0)));
        back < front * 0.1 && self.vertices.iter().all(|&vertex| plane.height(vertex).abs() <= limit)
    }
}
