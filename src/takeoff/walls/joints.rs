//! Joints: for each border of a cell, the cell in which the wall of the air goes on.
//!
//! This is the radial sort around an edge that boundary representations use, made tolerant. Of the borders that run
//! beside one, the other way and within the tolerance, the partner is the first that is met on turning from the cell
//! through the air. So a closed gap is tight, however the parts on its two sides are faceted.

use glam::{DAffine3, DVec3};

use super::{Border, Edges, Wall};
use crate::clip::Rule;
use crate::error::Result;
use crate::geometry::polygon::widen;
use crate::geometry::{Aabb, Mapped, edges, turned};
use crate::margins::{
    ALONGSIDE_COSINE, BEHIND_SHARE, BORDER_SAMPLE, END_SAMPLE, END_SAMPLE_OF_REACH, FLAT_JOINT, JOINT_OF_REACH,
    NEAR_JOINT_OF_REACH, WHOLE_SIDE,
};
use crate::mesh::{Body, Form};
use crate::scene::{Instance, World};
use crate::work::Job;

/// What the borders of one wall were found to meet.
#[derive(Debug, Default)]
pub(in crate::takeoff) struct Joints {
    /// Pairs of cells, by their numbers among those of all walls.
    pub pairs: Vec<[u32; 2]>,
    /// The cells that lie in a closed gap, like the floor of a slit: they are narrower than the tolerance at a border
    /// that is no edge of their own mesh. Such a cell must not join what is at its two ends.
    pub pinched: Vec<u32>,
}

/// A point of a border, and the directions across the border there.
#[derive(Clone, Copy, Debug)]
struct Sample {
    point: DVec3,
    /// Into the cell.
    inward: DVec3,
    normal: DVec3,
}

/// How well another border suits as the partner: the least is the best.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Rank {
    /// Within the tolerance, by the angle through the air and then by distance.
    Near(f64, f64),
    /// A little farther, or across curved contact, by distance.
    Far(f64),
    /// Back to back with the cell, like the other side of a sheet, by distance.
    Back(f64),
    None,
}

/// The best partner of one sample.
#[derive(Clone, Copy, Debug)]
struct Partner {
    rank: Rank,
    cell: u32,
    /// Whether the sample's border is also the edge of another cell of its own body.
    goes_on: bool,
}

impl Joints {
    /// Of the wall in one slot of the world's index.
    pub fn of(slot: usize, walls: &[Wall], edges: &[Edges], world: &World, job: &Job) -> Result<Self> {
        let (wall, own) = (&walls[slot], &edges[slot]);
        let Some(target) = world.bodies.get(slot).filter(|_| !own.borders.is_empty()) else {
            return Ok(Self::default());
        };
        let samples = |share: &dyn Fn(f64) -> f64| -> Vec<Sample> {
            own.borders.iter().map(|border| Sample::of(border, share, wall, target.body())).collect()
        };
        let middles = samples(&|_| BORDER_SAMPLE);
        let partners = Partner::of_each(&middles, target, walls, edges, world, job)?;
        let mut joints = Self::from_partners(&middles, &partners, target, wall, own);
        // Only a stretch of a sheet's border may be free. It then runs to a corner of the hole, where some border ends.
        if target.body().form == Form::Sheet {
            let inset = |length: f64| END_SAMPLE_OF_REACH * target.precision.reach / length;
            for end in [0.0, 1.0] {
                let share = |length: f64| (end - inset(length).clamp(END_SAMPLE, BORDER_SAMPLE)).abs();
                let partners = Partner::of_each(&samples(&share), target, walls, edges, world, job)?;
                let is_long = |border: &Border| inset(border.ends[0].distance(border.ends[1])) < BORDER_SAMPLE;
                let free = own
                    .borders
                    .iter()
                    .zip(partners)
                    .filter(|(border, partner)| matches!(partner.rank, Rank::Back(_)) && is_long(border));
                joints.pairs.extend(free.map(|(border, partner)| [wall.first as u32 + border.cell, partner.cell]));
            }
        }
        Ok(joints)
    }

    fn from_partners(samples: &[Sample], partners: &[Partner], target: &Instance, wall: &Wall, own: &Edges) -> Self {
        let (mut joints, mut corners) = (Self::default(), Vec::new());
        for ((border, sample), &Partner { rank, cell: partner, goes_on }) in
            own.borders.iter().zip(samples).zip(partners)
        {
            let cell = wall.first as u32 + border.cell;
            let (reach, along) = (target.precision.reach, border.ends[1] - border.ends[0]);
            let is_short = along.length() < 2.0 * JOINT_OF_REACH * reach;
            if is_short || !goes_on {
                wall.outline(target.body(), border.cell as usize, &mut corners);
            }
            let width = |way: DVec3| {
                let (least, most) =
                    corners.iter().map(|&corner| way.dot(corner - sample.point)).fold((0.0, 0.0), widen);
                most - least
            };
            let is_side = || along.length_squared() >= WHOLE_SIDE * width(along);
            joints.pairs.extend((rank != Rank::None && (!is_short || is_side())).then_some([cell, partner]));
            // Any cell is narrow at the very tip of a corner, so a short border counts only if all of the cell is.
            let depth = || if is_short { width(sample.inward) } else { sample.depth(&corners) };
            joints.pinched.extend((!goes_on && depth() <= reach * NEAR_JOINT_OF_REACH).then_some(cell));
        }
        joints
    }
}

impl Partner {
    /// For a sample of each border of `target`.
    fn of_each(
        samples: &[Sample],
        target: &Instance,
        walls: &[Wall],
        edges: &[Edges],
        world: &World,
        job: &Job,
    ) -> Result<Vec<Self>> {
        let own = &edges[world.bodies.slot(target)];
        let (mut best, mut others) =
            (vec![Self { rank: Rank::None, cell: 0, goes_on: false }; samples.len()], Vec::new());
        world.bodies.for_each_in(&target.oriented_bounds(), |other| others.push(other));
        // The order of the search depends on the edits that led to the model, and ties must not.
        others.sort_unstable_by_key(|other| (other.is(target), other.part.id, other.number));
        for other in others {
            job.check()?;
            let (their_wall, theirs) = (&walls[world.bodies.slot(other)], &edges[world.bodies.slot(other)]);
            let is_own = other.is(target);
            let rule = if is_own { Rule::within(target, usize::MAX) } else { Rule::between(target, other) };
            let (map, radius) = (target.to_other(other), rule.range() + rule.precision.reach * (JOINT_OF_REACH - 1.0));
            let bounds = other.body().bounds.padded(radius);
            own.tree.for_each_in(&bounds.mapped(other.to_other(target).as_ref()), |index| {
                let sample = samples[index].mapped(map.as_ref());
                // Most borders end against another body, which nothing of their own can come before.
                let settled = || matches!(best[index].rank, Rank::Near(angle, distance) if angle < 1.0 - FLAT_JOINT && distance <= rule.precision.flatness);
                if !bounds.contains(sample.point) || (is_own && settled()) {
                    return;
                }
                theirs.tree.for_each_in(&Aabb::around([sample.point]).padded(radius), |candidate| {
                    let border = &theirs.borders[candidate];
                    if is_own && border.cell == own.borders[index].cell {
                        return;
                    }
                    let rank = sample.rank(border.ends, their_wall.normal(other.body(), border), &rule, radius);
                    best[index].goes_on |=
                        is_own && matches!(rank, Rank::Near(_, distance) if distance <= rule.precision.flatness);
                    if rank < best[index].rank {
                        (best[index].rank, best[index].cell) = (rank, their_wall.first as u32 + border.cell);
                    }
                });
            });
        }
        Ok(best)
    }
}

impl Wall {
    fn normal(&self, body: &Body, border: &Border) -> DVec3 {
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
    fn of(border: &Border, share: &dyn Fn(f64) -> f64, wall: &Wall, body: &Body) -> Self {
        let ([a, b], normal) = (border.ends, wall.normal(body, border));
        Self { point: a.lerp(b, share(a.distance(b))), inward: normal.cross(b - a).normalize_or_zero(), normal }
    }

    /// Of a border with these ends, whose cell has this normal.
    fn rank(&self, [a, b]: [DVec3; 2], normal: DVec3, rule: &Rule, radius: f64) -> Rank {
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
    fn depth(&self, corners: &[DVec3]) -> f64 {
        let sides = edges(corners).map(|(a, b)| (a, (b - a).cross(self.normal)));
        let ahead = sides.filter(|(_, outward)| outward.dot(self.inward) > 0.0);
        ahead.map(|(a, outward)| outward.dot(a - self.point) / outward.dot(self.inward)).fold(f64::INFINITY, f64::min)
    }
}
