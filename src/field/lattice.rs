//! The lattice of cells on which fields are sampled.

use glam::DVec3;

use crate::error::{Error, Result};
use crate::geometry::Aabb;
use crate::margins::fields::LATTICE_PADDING;

/// The most cells along one axis.
const MAX_CELLS: u32 = 1 << 24;

/// The lattice coordinates of the origin. The whole part leaves room for neighbours below it. The fractions are
/// unrelated to each other, so that faces drawn through nodes pass them on a side that rounding cannot change.
const ORIGIN: DVec3 = DVec3::new(2.000_001_414_213_56, 2.000_002_718_281_83, 2.000_003_605_551_28);

/// Nodes at `origin` and at whole multiples of `cell` from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lattice {
    pub origin: DVec3,
    pub cell: DVec3,
}

impl Lattice {
    /// The lattice with `counts` cells across the padded `bounds`.
    pub fn with_resolution(bounds: &Aabb, counts: [u32; 3]) -> Result<Self> {
        if counts.contains(&0) {
            return Err(Error::InvalidArgument("a resolution needs at least one cell along each axis".into()));
        }
        let (bounds, counts) = (padded(bounds), DVec3::from(counts.map(f64::from)));
        check_counts(counts)?;
        Ok(Self { origin: bounds.min, cell: bounds.size() / counts })
    }

    /// The lattice of cubes with sides of `length` over the padded `bounds`.
    pub fn with_cell_size(bounds: &Aabb, length: f64) -> Result<Self> {
        if !(length.is_finite() && length > 0.0) {
            return Err(Error::InvalidArgument(format!("the cell size is {length}; give a finite length above zero")));
        }
        if !bounds.is_empty() {
            check_counts((padded(bounds).size() / length).ceil())?;
        }
        Ok(Self { origin: padded(bounds).min, cell: DVec3::splat(length) })
    }

    /// A point in lattice coordinates, in which nodes are whole and the model is positive.
    pub(super) fn locate(&self, point: DVec3) -> DVec3 {
        (point - self.origin) * self.cell.recip() + ORIGIN
    }

    /// The point at these lattice coordinates.
    pub(super) fn point(&self, coordinates: DVec3) -> DVec3 {
        (coordinates - ORIGIN) * self.cell + self.origin
    }
}

/// A box with a volume, even around a single point or nothing.
fn padded(bounds: &Aabb) -> Aabb {
    let bounds = if bounds.is_empty() { Aabb::around([DVec3::ZERO]) } else { *bounds };
    let diagonal = bounds.size().length();
    let margin = LATTICE_PADDING * if diagonal > 0.0 { diagonal } else { 1.0 };
    bounds.padded(margin.max(4.0 * f64::EPSILON * bounds.magnitude()))
}

fn check_counts(counts: DVec3) -> Result<()> {
    let most = counts.max_element();
    if most > f64::from(MAX_CELLS) {
        let cure = super::CURE;
        return Err(Error::Limit(format!(
            "the grid would be {most:.3e} cells long and the limit is {MAX_CELLS} along each axis; {cure}"
        )));
    }
    Ok(())
}
