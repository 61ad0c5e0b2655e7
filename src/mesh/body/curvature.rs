//! What a body knows of the curves that its facets may stand for.

use crate::margins::faces::STEEPEST_FACING;
use crate::margins::{CURVE_SLACK, FACING_OF_CURVE_ANGLE, WIDEST_CURVE_ANGLE};

/// How far a body's facets can stand from the curves that they may be of.
#[derive(Clone, Debug, Default)]
pub(crate) struct Curvature {
    /// The greatest sag.
    pub sag: f64,
    /// No curved facet is wider than this, across its curve.
    pub chord: f64,
    /// Whether any of its curves is hollow. Two bodies without one can only touch along lines.
    pub concave: bool,
    /// The least cosine between two neighbouring facets of one curve, unless they are in one of the host's faces.
    pub cosine: f64,
    /// The least cosine between two edges of one curved rim. Coarse faces have coarse rims, and lower it.
    pub rim_cosine: f64,
    /// The least cosine between one of its facets and another faceting's of the same place.
    pub facing: f64,
    /// The pairs of facets that meet in a fold of a corrugation, in order.
    pub(super) folds: Box<[[u32; 2]]>,
    /// Of each facet, or of none.
    pub(super) sags: Box<[f32]>,
}

impl Curvature {
    /// Of a body that has no curves yet, under a curve angle in degrees.
    pub(super) fn up_to(degrees: f64) -> Self {
        let facing = cosine(degrees * FACING_OF_CURVE_ANGLE).max(cosine(WIDEST_CURVE_ANGLE + CURVE_SLACK));
        let cosine = cosine(degrees + CURVE_SLACK);
        Self { cosine, rim_cosine: cosine, facing, ..Self::default() }
    }

    /// Allows for faces within which neighbouring facets have as little as this cosine.
    pub(super) fn allow_for(&mut self, least_cosine: f64) {
        if least_cosine < self.cosine {
            let degrees = least_cosine.acos().to_degrees();
            self.rim_cosine = cosine(degrees + CURVE_SLACK);
            self.facing = self.facing.min(cosine((degrees * FACING_OF_CURVE_ANGLE).min(STEEPEST_FACING)));
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sags[..]) + size_of_val(&self.folds[..])
    }
}

fn cosine(degrees: f64) -> f64 {
    degrees.to_radians().cos()
}
