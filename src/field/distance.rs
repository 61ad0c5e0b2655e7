//! The narrow-band signed distance field of one solid, in the directed form of Kobbelt and others (2001).
//!
//! For each lattice line it holds where the line enters and leaves the solid. That gives each node beside the
//! surface its exact distance to it along each axis, with the normal there, and each other node its sign alone.
//!
//! Signs are read from the lines along x only, so every contour is closed. A line that runs within a fused gap
//! cannot see that the gap is fused; the lines that cross the gap do, and correct it.

use glam::{DVec3, Vec3};

use super::Lattice;
use super::lines::{ACROSS, Family, Plane, merged};
use super::ray_map::{self, Soup};
use super::spans::{Crossing, Fuser, Operation, count_before, is_inside};
use crate::error::Result;
use crate::margins::fields::PAST_FUSED_NODE;
use crate::work::Task;

/// A node's lattice coordinates.
type Node = [u32; 3];

/// One plane of a field, its number, and the nodes that fusing moved to the other side of the surface.
type FusedPlane = (u32, Plane<Crossing>, Vec<Node>);

/// The crossings of a solid's surface with the lines along each axis.
#[derive(Clone, Debug)]
pub(super) struct DistanceField {
    pub families: [Family<Crossing>; 3],
}

impl DistanceField {
    /// The field of the union of closed bodies, with faces fused that lie within `gap` of each other.
    pub fn of(soups: &[Soup], lattice: &Lattice, gap: f64, task: &Task) -> Result<Self> {
        let bodies = soups.iter().map(|soup| soup.body as usize + 1).max().unwrap_or(0);
        let windings = || vec![0; bodies];
        let planes = ray_map::cast(soups, lattice, task, windings, |windings, axis, number, hits| {
            let mut builder = PlaneBuilder::new(axis, number, gap / lattice.cell[axis], hits.len());
            for hits in hits.chunk_by(|a, b| a.line == b.line) {
                builder.push_line(hits[0].line, |fuser, crossings| fuser.unite(hits, windings, crossings));
            }
            builder.plane
        })?;
        Self::assemble(planes, Operation::Union, gap / lattice.cell, task)
    }

    /// The field of a Boolean combination of this solid with another.
    pub fn combine(
        &self,
        other: &Self,
        operation: Operation,
        lattice: &Lattice,
        gap: f64,
        task: &Task,
    ) -> Result<Self> {
        let along = |axis: usize| {
            let families = [&self.families[axis], &other.families[axis]];
            combine_families(families, operation, axis, gap / lattice.cell[axis], task)
        };
        Self::assemble([along(0)?, along(1)?, along(2)?], operation, gap / lattice.cell, task)
    }

    pub fn count(&self) -> usize {
        self.families.iter().map(Family::count).sum()
    }

    pub fn bytes(&self) -> usize {
        self.families.iter().map(Family::bytes).sum()
    }

    /// The number of crossings that no contour shows, since they pair up between two neighbouring nodes.
    pub fn count_lost(&self, task: &Task) -> Result<usize> {
        let on_line = |line: &[Crossing]| -> usize {
            line.chunk_by(|a, b| a.edge() == b.edge()).map(|on_edge| on_edge.len() / 2 * 2).sum()
        };
        let planes: Vec<_> = self.families.iter().flat_map(Family::planes).collect();
        let lost = task.map(planes.len(), |index| Ok(planes[index].lines().map(on_line).sum()))?;
        Ok(lost.iter().sum::<usize>())
    }

    /// Puts planes together, and moves the nodes that `operation` fused to their side on the lines along x.
    /// `gap` is in cells.
    fn assemble(planes: [Vec<FusedPlane>; 3], operation: Operation, gap: DVec3, task: &Task) -> Result<Self> {
        let mut fused: Vec<Node> = planes.iter().flatten().flat_map(|(_, _, fused)| fused).copied().collect();
        let mut field = Self { families: planes.map(family_of) };
        let inside = operation == Operation::Union;
        field.move_nodes(&fused, inside, task)?;
        // Two passes suffice, since two gaps meet in a line and three in a point.
        for _ in 0..2 {
            let neighbours = |node| (0..3).flat_map(move |axis| beside(node, axis));
            fused = select(&fused, task, |node| neighbours(node).filter(|&node| field.is_junction(node, inside, gap)))?;
            field.move_nodes(&fused, inside, task)?;
        }
        Ok(field)
    }

    fn contains(&self, node: Node) -> bool {
        is_inside(self.families[0].through(0, node), node[0])
    }

    /// Whether fusing missed a node where two gaps meet. No lattice line through such a node crosses the gaps' faces.
    /// It is recognised by lying between two fused nodes, with no surface between them farther than `gap` from it.
    fn is_junction(&self, node: Node, inside: bool, gap: DVec3) -> bool {
        let is_enclosed = |axis: usize| {
            let (line, ends) = (self.families[axis].through(axis, node), beside(node, axis));
            let between = &line[count_before(line, ends[0][axis])..count_before(line, ends[1][axis])];
            between.iter().all(|&Crossing { at, normal, .. }| {
                normal == Vec3::ZERO || (at - f64::from(node[axis])).abs() <= gap[axis]
            }) && ends.iter().all(|&end| self.contains(end) == inside)
        };
        self.contains(node) != inside && (0..3).any(is_enclosed)
    }

    /// Puts `nodes` inside the solid, or outside it.
    fn move_nodes(&mut self, nodes: &[Node], inside: bool, task: &Task) -> Result<()> {
        let mut nodes = select(nodes, task, |node| Some(node).filter(|&node| self.contains(node) != inside))?;
        if !nodes.is_empty() {
            nodes.sort_by_key(|&[x, y, z]| [z, y, x]);
            nodes.dedup();
            let operation = if inside { Operation::Union } else { Operation::Difference };
            let families = [&self.families[0], &spans_around(&nodes)];
            self.families[0] = family_of(combine_families(families, operation, 0, 0.0, task)?);
        }
        Ok(())
    }
}

/// The nodes before and after `node` along `axis`.
fn beside(node: Node, axis: usize) -> [Node; 2] {
    [-1, 1].map(|step| {
        let mut other = node;
        other[axis] = node[axis].saturating_add_signed(step);
        other
    })
}

/// All the nodes that `pick` gives for each of `nodes`.
fn select<I: IntoIterator<Item = Node>>(
    nodes: &[Node],
    task: &Task,
    pick: impl Fn(Node) -> I + Sync,
) -> Result<Vec<Node>> {
    let runs: Vec<_> = nodes.chunks(1 << 12).collect();
    let picked =
        task.map(runs.len(), |index| Ok(runs[index].iter().flat_map(|&node| pick(node)).collect::<Vec<_>>()))?;
    Ok(picked.concat())
}

fn family_of(planes: Vec<FusedPlane>) -> Family<Crossing> {
    planes.into_iter().map(|(number, plane, _)| (number, plane)).collect()
}

fn combine_families(
    families: [&Family<Crossing>; 2],
    operation: Operation,
    axis: usize,
    gap: f64,
    task: &Task,
) -> Result<Vec<FusedPlane>> {
    let numbers = merged(families.map(Family::numbers));
    task.map(numbers.len(), |index| {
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

/// Spans along x that hold `nodes`, which are sorted by z, y and x, and no others.
fn spans_around(nodes: &[Node]) -> Family<Crossing> {
    let plane_of = |nodes: &[Node]| {
        let mut plane = Plane::with_capacity(0);
        for line in nodes.chunk_by(|a, b| a[1] == b[1]) {
            let runs = line.chunk_by(|a, b| a[0] + 1 == b[0]);
            let ends = runs.flat_map(|run| {
                [f64::from(run[0][0]) - PAST_FUSED_NODE, f64::from(run[run.len() - 1][0]) + PAST_FUSED_NODE]
            });
            plane.push_line(line[0][1], |items| items.extend(ends.map(Crossing::bare)));
        }
        (nodes[0][2], plane)
    };
    nodes.chunk_by(|a, b| a[2] == b[2]).map(plane_of).collect()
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
                let mut node = [along; 3];
                (node[up], node[across]) = (*number, line);
                node
            }));
        }
    }
}
