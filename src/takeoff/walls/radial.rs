//! The radial sort around an edge that boundary representations use, made tolerant.
//!
//! Of the borders that run beside one, the other way and within the tolerance, the partner is the first that is met on
//! turning from the cell through the air. So a closed gap is tight, however the parts on its two sides are faceted.

use glam::{DAffine3, DVec3};

use super::{Border, Wall};
use crate::clip::Rule;
use crate::geometry::{Mapped, edges, turned};
use crate::margins::{ALONGSIDE_COSINE, BEHIND_SHARE, FLAT_JOINT, JOINT_OF_REACH, NEAR_JOINT_OF_REACH};
use crate::mesh::Body;
use crate::scene::{Instance, World};

/// A point of a border, and the directions across the border there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub point: DVec3,
    /// Into the cell.
    pub inward: DVec3,
    pub normal: DVec3,
}

/// How well another border suits as the partner: the least is the best.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Rank {
    /// Within the tolerance, by the angle through the air and then by distance.
    Near(f64, f64),
    /// A little farther, or across curved contact, by distance.
    Far(f64),
    /// Back to back with the cell, like the other side of a sheet, by distance.
    Back(f64),
    None,
}

impl Rank {
    /// Whether the partner rises from the border itself. Nothing of the border's own body can come before that.
    pub fn is_final(self, rule: &Rule) -> bool {
        matches!(self, Self::Near(angle, distance) if angle < 1.0 - FLAT_JOINT && distance <= rule.precision.flatness)
    }
}

/// The bodies whose borders may meet the target's, and last the target itself. Each comes with its rule, and with the
/// distance up to which borders may meet.
pub(super) fn nearby<'a>(target: &Instance, world: &'a World) -> impl Iterator<Item = (&'a Instance, Rule, f64)> {
    let mut others = Vec::new();
    world.bodies.for_each_in(&target.oriented_bounds(), |other| others.push(other));
    // The order of the search depends on the edits that led to the model, and ties must not.
    others.sort_unstable_by_key(|other| (other.is(target), other.part.id, other.number));
    others.into_iter().map(move |other| {
        let rule = if other.is(target) { Rule::within(target, usize::MAX) } else { Rule::between(target, other) };
        (other, rule, rule.range() + rule.precision.reach * (JOINT_OF_REACH - 1.0))
    })
}

impl Wall {
    pub(super) fn normal(&self, body: &Body, border: &Border) -> DVec3 {
        body.facets[self.facet(border.cell as usize)].plane.normal
    }
}

impl Mapped for Sample {
    fn image(&self, map: &DAffine3) -> Self {
        Self {
            point: self.point.image(map),
            inward: turned(self.inward, Some(map)),
            normal: turned(self.normal, Some(map)),
        }
    }
}

impl Sample {
    /// `share` says how far along a border of some length it is.
    pub fn of(border: &Border, share: &dyn Fn(f64) -> f64, wall: &Wall, body: &Body) -> Self {
        let ([a, b], normal) = (border.ends, wall.normal(body, border));
        Self { point: a.lerp(b, share(a.distance(b))), inward: normal.cross(b - a).normalize_or_zero(), normal }
    }

    /// Of a border with these ends, whose cell has this normal.
    pub fn rank(&self, [a, b]: [DVec3; 2], normal: DVec3, rule: &Rule, radius: f64) -> Rank {
        let (along, reach) = (b - a, rule.precision.reach);
        let against = -along.dot(self.inward.cross(self.normal));
        if against <= 0.0 || against * against < along.length_squared() * ALONGSIDE_COSINE.powi(2) {
            return Rank::None;
        }
        let offset = a + along * ((self.point - a).dot(along) / along.length_squared()).clamp(0.0, 1.0) - self.point;
        let distance = offset.length();
        if distance > radius {
            return Rank::None;
        }
        // From here on, all is seen in the section across the border.
        let offset = offset.reject_from(along);
        let (onward, across) = (normal.cross(along).normalize_or_zero(), offset.length());
        let (cosine, sine) = (onward.dot(self.inward), onward.dot(self.normal));
        // An offset counts as being in some direction if a good part of it is, and that is more than rounding.
        let lies = |direction: DVec3| offset.dot(direction) > (across * BEHIND_SHARE).max(rule.precision.flush / 2.0);
        let (flat, concave) =
            (sine.abs() <= FLAT_JOINT && cosine < 0.0, sine > FLAT_JOINT || (sine >= -FLAT_JOINT && lies(self.normal)));
        // A wall that meets the cell from behind, or the cell's own far side.
        let wrong = if flat {
            offset.dot(self.inward) > across * BEHIND_SHARE && across > rule.precision.flatness
        } else {
            concave && (lies(normal) || lies(-self.normal))
        };
        // Only a gap that opens toward the air can be as wide as curved contact leaves it.
        let gap = if flat {
            offset.dot(self.inward).abs()
        } else if concave {
            0.0
        } else {
            distance
        };
        // Past the end of a border there is only the next one, however wide the gap across them may be.
        let past = (distance * distance - across * across).max(0.0).sqrt();
        if wrong || gap.max(past) > reach * JOINT_OF_REACH {
            Rank::None
        } else if !concave && cosine > ALONGSIDE_COSINE {
            Rank::Back(distance)
        } else if distance > reach * NEAR_JOINT_OF_REACH {
            Rank::Far(distance)
        } else {
            Rank::Near(if concave || sine > 0.0 { -cosine } else { 2.0 + cosine }, distance)
        }
    }

    /// How far a cell with these corners reaches inward from here.
    pub fn depth(&self, corners: &[DVec3]) -> f64 {
        let sides = edges(corners).map(|(a, b)| (a, (b - a).cross(self.normal)));
        let ahead = sides.filter(|(_, outward)| outward.dot(self.inward) > 0.0);
        ahead.map(|(a, outward)| outward.dot(a - self.point) / outward.dot(self.inward)).fold(f64::INFINITY, f64::min)
    }
}
