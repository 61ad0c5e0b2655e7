//! The narrow-band signed distance field of one solid, in the directed form of Kobbelt and others (2001).
//!
//! For each lattice line it holds where the line enters and leaves the solid. That gives each node beside the
//! surface its exact distance to it along each axis, with the normal there, and each other node its sign alone.
//!
//! Signs are read from the lines along x only, so every contour is closed. A line that runs within a fused gap
//! cannot see that the gap is fused; the lines that cross the gap do, and correct it.

use glam::Vec3;

use super::Lattice;
use super::lines::{ACROSS, Family, Plane, merged};
use super::ray_map::{self, Shell};
use super::spans::{Crossing, Fuser, Operation, count_before};
use crate::error::Result;
use crate::work::Job;

/// A node's coordinates from z to x, the order in which the lines along x are stored.
type Key = [u32; 3];

/// One plane of a field, its number, and the nodes that fusing moved to the other side of the surface.
type FusedPlane = (u32, Plane<Crossing>, Vec<Key>);

/// The crossings of a solid's surface with the lines along each axis.
#[derive(Clone, Debug)]
pub(super) struct DistanceField {
    pub families: [Family<Crossing>; 3],
}

impl DistanceField {
    /// The field of the union of closed bodies, with faces fused that lie within `gap` of each other.
    pub fn of(shells: &[Shell], lattice: &Lattice, gap: f64, job: &Job) -> Result<Self> {
        let bodies = shells.iter().map(|shell| shell.body as usize + 1).max().unwrap_or(0);
        let windings = || vec![0; bodies];
        let planes = ray_map::cast(shells, lattice, job, windings, |windings, axis, number, hits| {
            let mut builder = PlaneBuilder::new(axis, number, gap / lattice.cell[axis], hits.len());
            for hits in hits.chunk_by(|a, b| a.line == b.line) {
                builder.push_line(hits[0].line, |fuser, crossings| fuser.unite(hits, windings, crossings));
            }
            builder.plane
        })?;
        Self::assemble(planes, Operation::Union, job)
    }

    /// The field of a Boolean combination of this solid with another.
    pub fn combine(&self, other: &Self, operation: Operation, lattice: &Lattice, gap: f64, job: &Job) -> Result<Self> {
        let along = |axis: usize| {
            let families = [&self.families[axis], &other.families[axis]];
            combine_families(families, operation, axis, gap / lattice.cell[axis], job)
        };
        Self::assemble([along(0)?, along(1)?, along(2)?], operation, job)
    }

    pub fn count(&self) -> usize {
        self.families.iter().map(Family::count).sum()
    }

    pub fn bytes(&self) -> usize {
        self.families.iter().map(Family::bytes).sum()
    }

    /// The number of crossings that no contour shows, since they pair up between two neighbouring nodes.
    pub fn count_lost(&self, job: &Job) -> Result<usize> {
        let on_line = |line: &[Crossing]| -> usize {
            line.chunk_by(|a, b| a.edge() == b.edge()).map(|on_edge| on_edge.len() / 2 * 2).sum()
        };
        let planes: Vec<_> = self.families.iter().flat_map(Family::planes).collect();
        let lost = job.map(planes.len(), |index| Ok(planes[index].lines().map(on_line).sum()))?;
        Ok(lost.iter().sum::<usize>())
    }

    /// Puts planes together, and moves the nodes that `operation` fused to their side on the lines along x.
    fn assemble(planes: [Vec<FusedPlane>; 3], operation: Operation, job: &Job) -> Result<Self> {
        let mut moved: Vec<Key> = planes[1..].iter().flatten().flat_map(|(_, _, fused)| fused).copied().collect();
        let families = planes.map(|planes| planes.into_iter().map(|(number, plane, _)| (number, plane)).collect());
        let mut field = Self { families };
        let fills = operation == Operation::Union;
        moved.retain(|&[z, y, x]| (count_before(field.families[0].plane(z).line(y), x) % 2 == 1) != fills);
        if moved.is_empty() {
            return Ok(field);
        }
        // The second round finds the nodes where three gaps meet.
        for _ in 0..2 {
            job.check()?;
            moved.sort();
            moved.dedup();
            moved.extend(field.junctions(&moved, job)?);
        }
        moved.sort();
        moved.dedup();
        let correction = if fills { Operation::Union } else { Operation::Difference };
        let planes = combine_families([&field.families[0], &spans_around(&moved)], correction, 0, 0.0, job)?;
        field.families[0] = planes.into_iter().map(|(number, plane, _)| (number, plane)).collect();
        Ok(field)
    }

    /// The nodes where gaps meet, which no line sees as fused: they lie between two of the sorted `moved` nodes,
    /// with no surface on the way.
    fn junctions(&self, moved: &[Key], job: &Job) -> Result<Vec<Key>> {
        let runs: Vec<_> = moved.chunks(1 << 12).collect();
        let junction = |&[z, y, x]: &Key, axis: usize| {
            let ahead = |steps: u32| {
                let mut key = [z, y, x];
                key[2 - axis] += steps;
                key
            };
            if moved.binary_search(&ahead(1)).is_ok() || moved.binary_search(&ahead(2)).is_err() {
                return None;
            }
            let (line, start) = (self.families[axis].through(axis, [x, y, z]), [x, y, z][axis]);
            (count_before(line, start) == count_before(line, start + 2)).then(|| ahead(1))
        };
        let found = job.map(runs.len(), |index| {
            let nodes = runs[index].iter();
            Ok(nodes.flat_map(|key| (0..3).filter_map(move |axis| junction(key, axis))).collect::<Vec<_>>())
        })?;
        Ok(found.concat())
    }
}

fn combine_families(
    families: [&Family<Crossing>; 2],
    operation: Operation,
    axis: usize,
    gap: f64,
    job: &Job,
) -> Result<Vec<FusedPlane>> {
    let numbers = merged(families.map(Family::numbers));
    job.map(numbers.len(), |index| {
        let planes = families.map(|family| family.plane(numbers[index]));
        let capacity = planes.iter().map(|plane| plane.items().len()).sum();
        let mut builder = PlaneBuilder::new(axis, numbers[index], gap, capacity);
        for line in merged(planes.map(Plane::numbers)) {
            let lines = planes.map(|plane| plane.line(line));
            builder.push_line(line, |fuser, crossings| fuser.combine(operation, lines, crossings));
        }
        Ok(builder.plane)
    })
}

/// Spans along x that hold the sorted `nodes` and no others.
fn spans_around(nodes: &[Key]) -> Family<Crossing> {
    let plane_of = |nodes: &[Key]| {
        let mut plane = Plane::with_capacity(0);
        for line in nodes.chunk_by(|a, b| a[1] == b[1]) {
            let runs = line.chunk_by(|a, b| a[2] + 1 == b[2]);
            let ends = runs.flat_map(|run| [0, run.len()].map(|length| f64::from(run[0][2] + length as u32) - 0.5));
            plane.push_line(line[0][1], |items| items.extend(ends.map(|at| Crossing { at, normal: Vec3::ZERO })));
        }
        (nodes[0][0], plane)
    };
    nodes.chunk_by(|a, b| a[0] == b[0]).map(plane_of).collect()
}

/// Fills one plane line by line, and notes the nodes that are fused on the way.
struct PlaneBuilder {
    axis: usize,
    fuser: Fuser,
    plane: FusedPlane,
}

impl PlaneBuilder {
    fn new(axis: usize, number: u32, gap: f64, capacity: usize) -> Self {
        Self { axis, fuser: Fuser::new(axis, gap), plane: (number, Plane::with_capacity(capacity), Vec::new()) }
    }

    fn push_line(&mut self, line: u32, fill: impl FnOnce(&mut Fuser, &mut Vec<Crossing>)) {
        let (number, plane, fused) = &mut self.plane;
        plane.push_line(line, |crossings| fill(&mut self.fuser, crossings));
        while let Some(nodes) = self.fuser.fused.pop() {
            let [up, across] = ACROSS[self.axis];
            fused.extend(nodes.map(|along| {
                let mut key = [along; 3];
                (key[2 - up], key[2 - across]) = (*number, line);
                key
            }));
        }
    }
}
