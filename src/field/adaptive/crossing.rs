//! What the samples at the two ends of an edge say of the surface between them.

use glam::Vec3A;

use super::probe::Sample;
use crate::margins::fields::{CREASE_COSINE, LAYER_COSINE};

/// For an edge of this `length` along `axis` whose ends differ in sign: the share of the way at which the surface
/// crosses it, and the normal there.
#[inline]
pub(super) fn crossing([from, to]: [Sample; 2], axis: usize, length: f32) -> (f32, Vec3A) {
    let (first, second) = (Vec3A::from_vec4(from), Vec3A::from_vec4(to));
    let (rises, straight) = ([from[axis] * length, to[axis] * length], from.w / (from.w - to.w));
    if first.dot(second) > CREASE_COSINE {
        // One step of Newton's method on the parabola that bends as the two slopes do.
        let bow = (rises[1] - rises[0]) / 2.0;
        let slope = to.w - from.w + bow * (2.0 * straight - 1.0);
        let curved = straight + bow * straight * (1.0 - straight) / slope;
        let share = if (0.0..=1.0).contains(&curved) { curved } else { straight };
        return (share, first.lerp(second, share).normalize_or_zero());
    }
    // At a crease, each end lies nearest to a different face. The edge crosses the face that the other does not cut
    // off.
    let (own, other) = (-from.w / rises[0], 1.0 - to.w / rises[1]);
    let is_on = |share: f32, rise: f32| (0.0..=1.0).contains(&share) && (rise > 0.0) == (to.w > from.w);
    let prefers_own = ((rises[1] > rises[0]) == (to.w > from.w)) == (own < other);
    match (is_on(own, rises[0]), is_on(other, rises[1])) {
        (true, true) if !prefers_own => (other, second.normalize_or_zero()),
        (true, _) => (own, first.normalize_or_zero()),
        (false, true) => (other, second.normalize_or_zero()),
        (false, false) => (straight, Vec3A::ZERO),
    }
}

/// Estimates the area, in cells, of a thin layer that passes between the two ends of a smallest cell's edge. Both sides
/// of the layer count. It is zero if there is no such layer.
#[inline]
pub(super) fn lost_area([from, to]: [Sample; 2], axis: usize) -> f32 {
    if Vec3A::from_vec4(from).dot(Vec3A::from_vec4(to)) >= LAYER_COSINE || (from.w < 0.0) != (to.w < 0.0) {
        return 0.0;
    }
    let (enters, leaves) = (-from.w / from[axis], 1.0 - to.w / to[axis]);
    if 0.0 <= enters && enters < leaves && leaves <= 1.0 { from[axis].abs() + to[axis].abs() } else { 0.0 }
}
