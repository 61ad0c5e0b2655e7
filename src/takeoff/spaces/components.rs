//! Which cells touch the same air: connected components by union-find, nested by rays.
//!
//! Cells that meet along an edge touch the same air. That leaves closed surfaces of two kinds. One that faces inward
//! is the boundary of a space. One that faces outward is an island, and belongs to whatever a ray from its farthest
//! point comes to. An island takes one such link and a boundary none, so that no stray ray can join two spaces.

use std::collections::BTreeMap;

use glam::DVec3;

use super::sight::{Sight, directions, look};
use crate::error::Result;
use crate::geometry::{Aabb, Ray, Sets, vector_area};
use crate::margins::{CLOSED_SURFACE, GRAZING_COSINE, LOOKOUT_INSET};
use crate::scene::World;
use crate::takeoff::walls::{Edges, Joints, Wall};
use crate::work::Job;

/// What some cells add up to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sums {
    pub paint: f64,
    pub area: f64,
    pub bounds: Aabb,
    /// The sum of the vector areas, which vanishes for a closed surface.
    flux: DVec3,
    /// The sum of each vector area times its cell's offset from the centre of the bounds.
    moment: f64,
    /// The area of the largest cell, and a ray along its normal from the air above it.
    pub largest: (f64, DVec3, DVec3),
    /// How far along some direction the farthest cell that faces that way reaches, and a point in the air there.
    farthest: (f64, DVec3),
}

impl Sums {
    /// Of one convex polygon that has air up to `reach` above it.
    pub fn of(corners: &[DVec3], normal: DVec3, paint: f64, reach: f64, direction: DVec3) -> Self {
        let (bounds, flux) = (Aabb::around(corners.iter().copied()), vector_area(corners.iter().copied()));
        let (centre, area) = (corners.iter().sum::<DVec3>() / corners.len() as f64, flux.dot(normal));
        let tip =
            corners.iter().fold(centre, |tip, &corner| if (corner - tip).dot(direction) > 0.0 { corner } else { tip });
        let ahead = if normal.dot(direction) > GRAZING_COSINE { tip.dot(direction) } else { f64::NEG_INFINITY };
        Self {
            paint,
            area,
            bounds,
            flux,
            moment: flux.dot(centre - bounds.centre()),
            largest: (area, centre.lerp(corners[0], LOOKOUT_INSET) + normal * reach, normal),
            farthest: (ahead, tip.lerp(centre, LOOKOUT_INSET) + normal * reach),
        }
    }

    pub fn add(&mut self, other: &Self) {
        let bounds = self.bounds.union(&other.bounds);
        let moment = |sums: &Self| sums.moment + sums.flux.dot(sums.bounds.centre() - bounds.centre());
        *self = Self {
            paint: self.paint + other.paint,
            area: self.area + other.area,
            bounds,
            flux: self.flux + other.flux,
            moment: moment(self) + moment(other),
            largest: if other.largest.0 > self.largest.0 { other.largest } else { self.largest },
            farthest: if other.farthest.0 > self.farthest.0 { other.farthest } else { self.farthest },
        };
    }

    /// The air that the cells enclose, by the divergence theorem. It is negative for an island.
    pub fn volume(&self) -> f64 {
        -self.moment / 3.0
    }

    fn is_boundary(&self) -> bool {
        self.volume() > 0.0 && self.flux.length() <= self.area * CLOSED_SURFACE
    }
}

/// The cells of all walls in sets that each touch one body of air.
pub(super) struct Components {
    /// For each cell, the highest number of a cell in its set. One more cell, at the end, stands for the outside.
    pub labels: Vec<usize>,
    /// For each set that has any cells.
    pub sums: BTreeMap<usize, Sums>,
}

impl Components {
    pub fn find(walls: &[Wall], edges: Vec<Edges>, world: &World, job: &Job) -> Result<Self> {
        let outside = walls.last().map_or(0, |wall| wall.first + wall.len());
        let (mut sets, pinched) = connect(walls, edges, outside + 1, world, job)?;
        let (mut sums, mut labels) = (BTreeMap::<usize, Sums>::new(), sets.roots());
        // Each round looks in another direction, from the sets that are still neither a boundary nor the outside.
        for (round, direction) in directions().enumerate() {
            let is_loose =
                |label: usize| label != labels[outside] && sums.get(&label).is_some_and(|sums| !sums.is_boundary());
            let mut fresh = add_up(walls, &labels, |label| round == 0 || is_loose(label), direction, world, job)?;
            let loose: Vec<_> = fresh.iter().filter(|(_, sums)| !sums.is_boundary()).collect();
            if loose.is_empty() {
                sums.append(&mut fresh);
                break;
            }
            let seen = job.map(loose.len(), |index| {
                let (ahead, start) = loose[index].1.farthest;
                Ok(if ahead.is_finite() { look(&Ray::new(start, direction), walls, world).0 } else { Sight::Blocked })
            })?;
            for ((label, _), sight) in loose.into_iter().zip(seen) {
                match sight {
                    Sight::Nothing => sets.join(*label, outside),
                    Sight::Cell(cell) => sets.join(*label, cell),
                    Sight::Blocked => {}
                }
            }
            sums.append(&mut fresh);
            labels = sets.roots();
            for (label, part) in std::mem::take(&mut sums) {
                sums.entry(labels[label]).and_modify(|whole| whole.add(&part)).or_insert(part);
            }
        }
        // Cells in closed gaps that meet no others bound no air. They are too few to matter, and go to the outside.
        let mut has_air = vec![false; labels.len()];
        labels.iter().zip(pinched).for_each(|(&label, pinched)| has_air[label] |= !pinched);
        for (label, part) in sums.extract_if(.., |&label, _| !has_air[label]).collect::<Vec<_>>() {
            sets.join(label, outside);
            sums.entry(outside).and_modify(|whole| whole.add(&part)).or_insert(part);
        }
        Ok(Self { labels: sets.roots(), sums })
    }
}

/// Joins the cells that meet along an edge, and tells which are still pinched after that.
fn connect(walls: &[Wall], edges: Vec<Edges>, count: usize, world: &World, job: &Job) -> Result<(Sets, Vec<bool>)> {
    let joints =
        job.map(walls.len(), |slot| Joints::of(slot, walls, &edges, world, job).inspect(|_| job.advance(1)))?;
    let mut pinched = vec![false; count];
    joints.iter().flat_map(|joints| &joints.pinched).for_each(|&cell| pinched[cell as usize] = true);
    let (mut sets, mut waiting) = (Sets::new(count), Vec::new());
    for ((wall, edges), joints) in walls.iter().zip(edges).zip(joints) {
        job.check()?;
        let inner = edges.inner.iter().map(|pair| pair.map(|cell| wall.first + cell as usize));
        for [a, b] in inner.chain(joints.pairs.iter().map(|pair| pair.map(|cell| cell as usize))) {
            if pinched[a] || pinched[b] { waiting.push([a, b]) } else { sets.join(a, b) }
        }
    }
    // A pinched cell goes with the nearest cell that is not, and links it to no other.
    let mut adopted = Vec::new();
    loop {
        job.check()?;
        adopted.clear();
        adopted.extend(
            waiting
                .extract_if(.., |[a, b]| !(pinched[*a] && pinched[*b]))
                .map(|[a, b]| if pinched[a] { [a, b] } else { [b, a] }),
        );
        if adopted.is_empty() {
            waiting.into_iter().for_each(|[a, b]| sets.join(a, b));
            return Ok((sets, pinched));
        }
        for &[cell, beside] in &adopted {
            if std::mem::take(&mut pinched[cell]) {
                sets.join(cell, beside);
            }
        }
    }
}

/// The sums of the `wanted` sets, with their farthest points along `direction`.
fn add_up(
    walls: &[Wall],
    labels: &[usize],
    wanted: impl Fn(usize) -> bool + Sync,
    direction: DVec3,
    world: &World,
    job: &Job,
) -> Result<BTreeMap<usize, Sums>> {
    let lists = job.map_with(walls.len(), Vec::new, |corners, slot| {
        let (wall, mut list) = (&walls[slot], Vec::<(usize, Sums)>::new());
        let (Some(instance), mut index) = (world.bodies.get(slot), 0) else { return Ok(list) };
        for run in labels[wall.first..wall.first + wall.len()].chunk_by(|a, b| a == b) {
            let cells = (index..index + run.len()).take(if wanted(run[0]) { run.len() } else { 0 });
            for index in cells {
                job.check_at(index)?;
                let cell = wall.cell(instance, index, corners);
                let sums = Sums::of(cell.corners, cell.normal, cell.area, cell.precision.reach, direction);
                match list.iter_mut().rev().take(4).find(|(label, _)| *label == run[0]) {
                    Some((_, known)) => known.add(&sums),
                    None => list.push((run[0], sums)),
                }
            }
            index += run.len();
        }
        Ok(list)
    })?;
    let mut all = BTreeMap::<usize, Sums>::new();
    for (label, sums) in lists.into_iter().flatten() {
        all.entry(label).and_modify(|whole| whole.add(&sums)).or_insert(sums);
    }
    Ok(all)
}
