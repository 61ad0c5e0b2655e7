//! From dirty triangles to shells that are welded and consistently oriented, alike in any order, pose and grouping.
//!
//! A clean mesh needs only [`weld`], [`pairing`] and [`split`]. Whatever edges that leaves open go through [`cracks`]
//! and [`branches`], which decide by geometry and never by the order of the triangles. [`holes`] closes what is left.

mod branches;
mod chambers;
mod cracks;
mod flood;
mod holes;
mod pairing;
mod regions;
mod repeats;
mod rims;
mod shell;
mod split;
mod weld;
mod wings;

use glam::{DMat3, DVec3};

use self::cracks::Widths;
pub(super) use self::flood::Flood;
use self::rims::Extent;
pub(crate) use self::shell::Origin;
pub(super) use self::shell::{Face, HalfEdge, NONE, Shell, Verdict};
pub(super) use self::weld::{Slots, key_of, weld};
use super::{Findings, Lengths, Precision, Rounding};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::margins::{BACK_OF_SHEET, FLAT_SHELL};
use crate::work::Task;

/// What closing a mesh's cracks found.
pub(super) struct Mended {
    /// The edges at which another mesh may join it.
    pub outline: Vec<[DVec3; 2]>,
    pub flush: f64,
    /// What shows in an open mesh as a whole.
    pub rounding: Rounding,
}

/// Closes the cracks of a mesh whose faces are paired. Its pieces are known to have the `roundings`.
pub(super) fn mend(
    whole: &mut Shell,
    stretch: Option<&DMat3>,
    roundings: &[Rounding],
    lengths: &Lengths,
    findings: &mut [Findings],
    task: &Task,
) -> Result<Mended> {
    if whole.border.is_empty() {
        return Ok(Mended { outline: Vec::new(), flush: lengths.flush(), rounding: Rounding::default() });
    }
    // There are no shells yet, so what is known of the whole mesh has to do.
    let bounds = Aabb::around(whole.vertices.iter().copied());
    let found = Rounding::of(whole, &bounds, stretch, lengths, task)?;
    let rounding = roundings.iter().copied().fold(found, Rounding::max);
    let flush = Precision::new(lengths, &bounds).with_rounding(rounding).flush;
    let widths = Widths { flush, hairline: lengths.hairline(rounding), metre: lengths.metre };
    Ok(Mended { outline: cracks::close(whole, widths, findings, task)?, flush, rounding })
}

/// The shells of a mesh whose cracks are closed, each still facing the way that most of it was given. Only a mesh that
/// bounds a `solid` has inner walls.
pub(super) fn shells(
    mut whole: Shell,
    solid: bool,
    flush: f64,
    findings: &mut [Findings],
    task: &Task,
) -> Result<Vec<Shell>> {
    let verdicts =
        if whole.border.is_empty() { Vec::new() } else { branches::settle(&mut whole, solid, flush, findings, task)? };
    split::split(whole, &verdicts, task)
}

impl Shell {
    /// Whether the given faces lie in one plane, to within `flush` or a small share of their size.
    pub(super) fn is_flat(&self, flush: f64) -> bool {
        let given = || self.faces.iter().filter(|face| face.origin == Origin::Given);
        let Some(normal) = given().map(|face| self.vector_area(face)).sum::<DVec3>().try_normalize() else {
            return false;
        };
        let facing = given().map(|face| self.vector_area(face).dot(normal));
        let (front, back) =
            facing.fold((0.0, 0.0), |(front, back), area| (front + area.max(0.0), back - area.min(0.0)));
        let extent = Extent::of(&self.vertices, normal);
        back < front * BACK_OF_SHEET && extent.thickness <= (extent.size * FLAT_SHELL).max(2.0 * flush)
    }
}
