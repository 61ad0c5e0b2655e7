//! The spans of one line that lie inside a solid, and Boolean operations on them.

use std::ops::Range;

use glam::Vec3;

use super::Owner;
use super::ray_map::{Hit, nodes_between};
use crate::margins::fields::{GRAZING_SINE, OPPOSED_COSINE};

/// Where a line meets a solid's surface. Along a line, crossings lead in and out by turns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Crossing {
    /// The lattice coordinate along the line.
    pub at: f64,
    /// The outward unit normal, or zero where the place is only known to within a cell.
    pub normal: Vec3,
    pub owner: Owner,
}

impl Crossing {
    /// A crossing whose normal and owner are unknown.
    pub fn bare(at: f64) -> Self {
        Self { at, normal: Vec3::ZERO, owner: Owner::NOBODY }
    }

    /// Whether the faces at two crossings look at each other, or away from each other.
    pub fn opposes(&self, other: &Self) -> bool {
        self.normal.dot(other.normal) < OPPOSED_COSINE
    }

    /// Whether the faces at two crossings of a line along `axis` are within `gap` cells of each other.
    pub fn is_within(&self, gap: f64, other: &Self, axis: usize) -> bool {
        let sine = self.normal[axis].abs().max(other.normal[axis].abs()).max(GRAZING_SINE);
        (other.at - self.at).abs() * f64::from(sine) <= gap
    }

    /// The node at the lower end of the lattice edge that holds the crossing.
    pub fn edge(&self) -> u32 {
        self.at as u32
    }
}

/// The number of a line's crossings that come before `node`.
#[inline]
pub(super) fn count_before(line: &[Crossing], node: u32) -> usize {
    line.partition_point(|crossing| crossing.at < f64::from(node))
}

/// Whether `node` lies within one of a line's spans.
pub(super) fn is_inside(line: &[Crossing], node: u32) -> bool {
    count_before(line, node) % 2 == 1
}

/// A Boolean operation: the minimum or maximum of two signed distances, of which only the sign is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Union,
    Intersection,
    Difference,
}

impl Operation {
    pub(super) fn holds(self, [first, second]: [bool; 2]) -> bool {
        match self {
            Self::Union => first || second,
            Self::Intersection => first && second,
            Self::Difference => first && !second,
        }
    }
}

/// Builds the spans of lines along one axis, leaving out the gaps and skins between faces in contact.
#[derive(Debug)]
pub(super) struct Fuser {
    axis: usize,
    /// The greatest distance between faces in contact, in cells along the axis.
    gap: f64,
    /// The nodes in the gaps and skins that were left out.
    pub fused: Vec<Range<u32>>,
}

impl Fuser {
    pub fn new(axis: usize, gap: f64) -> Self {
        Self { axis, gap, fused: Vec::new() }
    }

    /// Appends the crossings of the union of the bodies that one line hits. `windings` holds a zero for each body.
    pub fn unite(&mut self, hits: &[Hit], windings: &mut [i32], crossings: &mut Vec<Crossing>) {
        let (start, mut depth) = (crossings.len(), 0);
        for hit in hits {
            let (winding, was_inside) = (&mut windings[hit.body as usize], depth > 0);
            depth += i32::from(*winding + hit.step > 0) - i32::from(*winding > 0);
            *winding += hit.step;
            if was_inside != (depth > 0) {
                let may_fuse = !was_inside && crossings.len() > start;
                self.push(Crossing { at: hit.at, normal: hit.normal, owner: hit.owner }, may_fuse, crossings);
            }
        }
        // A mesh that was wrongly taken for closed spoils this line alone.
        hits.iter().for_each(|hit| windings[hit.body as usize] = 0);
        if depth > 0 {
            crossings.pop();
        }
    }

    /// Appends the crossings of a combination of two solids, given theirs on one line.
    pub fn combine(&mut self, operation: Operation, mut lines: [&[Crossing]; 2], crossings: &mut Vec<Crossing>) {
        let (start, mut inside, mut last_source) = (crossings.len(), [false; 2], 0);
        let mut passed = None;
        loop {
            let source = match lines {
                [[], []] => return,
                [[first, ..], [second, ..]] => usize::from(second.at < first.at),
                [first, _] => usize::from(first.is_empty()),
            };
            let (mut crossing, was_inside) = (lines[source][0], operation.holds(inside));
            lines[source] = &lines[source][1..];
            inside[source] = !inside[source];
            passed = if source == 0 { Some(crossing) } else { passed };
            if operation.holds(inside) == was_inside {
                continue;
            }
            // Where faces of both solids coincide, the owner is chosen by a rule, so that rounding does not choose it.
            let is_level = |first: &&Crossing| source == 1 && first.is_within(self.gap, &crossing, self.axis);
            crossing.owner = passed.iter().chain(lines[0].first()).find(is_level).unwrap_or(&crossing).owner;
            if operation == Operation::Difference && source == 1 {
                crossing.normal = -crossing.normal;
            }
            // Contact leaves a false gap in a union, and a false skin in the others.
            let ends_false_span = was_inside != (operation == Operation::Union);
            self.push(crossing, ends_false_span && source != last_source && crossings.len() > start, crossings);
            last_source = source;
        }
    }

    /// Appends a crossing, or cancels it against the last if that is allowed and their faces are in contact.
    #[inline]
    fn push(&mut self, crossing: Crossing, may_fuse: bool, crossings: &mut Vec<Crossing>) {
        if may_fuse && let Some(last) = crossings.pop_if(|last| self.in_contact(last, &crossing)) {
            self.fused.extend(Some(nodes_between(last.at, crossing.at)).filter(|nodes| !nodes.is_empty()));
        } else {
            crossings.push(crossing);
        }
    }

    fn in_contact(&self, first: &Crossing, second: &Crossing) -> bool {
        first.is_within(self.gap, second, self.axis) && first.opposes(second)
    }
}
