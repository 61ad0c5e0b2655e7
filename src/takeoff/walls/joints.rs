//! Joints: for each border of a cell, the cell in which the wall of the air goes on.

use glam::DVec3;

use super::radial::{Rank, Sample, nearby};
use super::{Border, Edges, Wall};
use crate::error::Result;
use crate::geometry::polygon::widen;
use crate::geometry::{Aabb, Mapped};
use crate::margins::{BORDER_SAMPLE, END_SAMPLE, END_SAMPLE_OF_REACH, JOINT_OF_REACH, NEAR_JOINT_OF_REACH, WHOLE_SIDE};
use crate::mesh::Form;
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
        let mut best = vec![Self { rank: Rank::None, cell: 0, goes_on: false }; samples.len()];
        for (other, rule, radius) in nearby(target, world) {
            job.check()?;
            let (their_wall, theirs) = (&walls[world.bodies.slot(other)], &edges[world.bodies.slot(other)]);
            let (is_own, map) = (other.is(target), target.to_other(other));
            let bounds = other.body().bounds.padded(radius);
            own.tree.for_each_in(&bounds.mapped(other.to_other(target).as_ref()), |index| {
                let sample = samples[index].mapped(map.as_ref());
                // Most borders end against another body, which nothing of their own can come before.
                if !bounds.contains(sample.point) || (is_own && best[index].rank.is_final(&rule)) {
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
