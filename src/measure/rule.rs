//! The definition of paint area, in the form that the methods test.
//!
//! A point is hidden if a solid lies within the tolerance along its normal. That is so if the far end of that
//! stretch is inside a solid, or if the stretch leaves one on the way, through a face that faces the same way as
//! the point's own. Flush faces are the limit of the second case, and rank decides between them.

use crate::mesh::{Form, Origin, PARALLEL};
use crate::scene::{Member, Role};

/// Faces steeper than this cosine are edge-on, and cover nothing.
const EDGE_ON: f64 = 1e-6;

/// Whether a face of `hider` hides a face of another body, `target`, that lies flush with it.
pub(super) fn outranks(hider: &Member, target: &Member) -> bool {
    let negative = |member: &Member| member.part.role == Role::Negative;
    match (hider.body(), target.body()) {
        _ if negative(hider) != negative(target) => negative(hider),
        // The bare back of a sheet covers the foot of what stands on its front, but not another sheet.
        (back, other) if !back.painted && other.painted => other.form != Form::Sheet,
        (other, back) if !back.painted && other.painted => other.form == Form::Sheet,
        _ => (hider.part.id, hider.number) < (target.part.id, target.number),
    }
}

/// The least height at which a face hides the one beneath it, if it does. `cosine` is that between their normals.
pub(super) fn floor(cosine: f64, origin: Origin, outranks: bool, flush: f64) -> Option<f64> {
    match origin {
        _ if cosine <= EDGE_ON => None,
        Origin::Span => None,
        _ if cosine < PARALLEL => Some(0.0),
        Origin::Given if outranks => Some(-flush),
        _ => Some(flush),
    }
}
