//! Finding the objects that are pieces of one solid: by a search among their open borders, and then by nesting.
//!
//! Joining more than need be costs time and changes no area, since the pieces are then repaired as one mesh would be.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use glam::DVec3;

use super::cache::CURE;
use super::{Index, Instance, Part, Role};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Mapped, Sets};
use crate::margins::{CRACK_OF_EDGE, JUNCTION_OF_EDGE, WIDE_CRACKS};
use crate::mesh::{Form, Lengths};
use crate::work::Task;

/// An edge is joined to no more than so many others itself, which connects a pile of copies in linear time.
const CROWD: usize = 64;
/// The edges in one task.
const BATCH: usize = 1024;
/// About what the search takes for each edge of a border.
const BYTES_PER_EDGE: f64 = 200.0;

/// Parts that are to become one.
pub(super) type Group = Vec<Arc<Part>>;

impl Part {
    /// Whether it has a border at which other objects may join it.
    pub(super) fn is_open(&self) -> bool {
        self.role != Role::Zone && (!self.pieces.is_empty() || !self.prepared.outline.is_empty())
    }

    /// The widest crack between it and another piece, as far as its own rounding goes.
    fn widest_crack(&self, lengths: &Lengths) -> f64 {
        lengths.hairline(self.carried_rounding()).max(WIDE_CRACKS[1] * lengths.metre)
    }
}

/// An edge of an open border, in the model's coordinates.
struct Edge {
    ends: [DVec3; 2],
    widest_crack: f64,
    /// The index of its part.
    part: usize,
}

impl Edge {
    /// Whether the two run beside each other for a stretch, no more than a crack apart.
    fn meets(&self, other: &Self) -> bool {
        let length = |edge: &Self| edge.ends[0].distance(edge.ends[1]);
        let (long, short) = if length(self) >= length(other) { (self, other) } else { (other, self) };
        let direction = (long.ends[1] - long.ends[0]) / length(long);
        let [from, to] = short.ends.map(|end| (end - long.ends[0]).dot(direction));
        let shared = [from, to].map(|place| place.clamp(0.0, length(long)));
        let width = self.widest_crack.max(other.widest_crack).min(length(short) * CRACK_OF_EDGE);
        let is_near = |place: f64| {
            let on_short = short.ends[0].lerp(short.ends[1], (place - from) / (to - from));
            on_short.distance(long.ends[0] + direction * place) <= width
        };
        (shared[1] - shared[0]).abs() > length(short) * JUNCTION_OF_EDGE && shared.into_iter().all(is_near)
    }
}

/// Groups the `new` open parts, which are not yet placed, with each other and with those in `bodies` whose borders they
/// meet. A new part that meets none is a group of its own.
pub(super) fn by_borders(new: Group, bodies: &Index, lengths: &Lengths, task: &Task) -> Result<Vec<Group>> {
    let (count, mut old) = (new.len(), Vec::new());
    for part in new.iter().filter(|_| !bodies.is_empty()) {
        task.check()?;
        let corners = part.prepared.outline.as_flattened().iter().map(|corner| corner.mapped(part.to_world()));
        bodies.for_each_in(&Aabb::around(corners).padded(part.widest_crack(lengths)).into(), |other| {
            old.extend((other.part.is_open() && other.part.role == part.role).then_some(&other.part));
        });
    }
    let parts: Group = new.into_iter().chain(distinct(old)).collect();
    let mut sets = Sets::new(parts.len());
    if parts.len() > 1 {
        meeting(&parts, lengths, task)?.into_iter().for_each(|[a, b]| sets.join(a, b));
    }
    Ok(groups(&parts, sets, count))
}

/// Pairs of parts whose borders meet, enough to connect all that do.
fn meeting(parts: &[Arc<Part>], lengths: &Lengths, task: &Task) -> Result<Vec<[usize; 2]>> {
    let count: usize = parts.iter().flat_map(Part::members).map(|member| member.prepared.outline.len()).sum();
    let _edges = task.claim(count as f64 * BYTES_PER_EDGE, "joining the open objects", CURE)?;
    let mut edges = Vec::with_capacity(count);
    for (part, member) in parts.iter().enumerate().flat_map(|(index, part)| part.members().map(move |m| (index, m))) {
        task.check()?;
        let widest_crack = member.widest_crack(lengths);
        let placed =
            |ends: &[DVec3; 2]| Edge { ends: ends.map(|end| end.mapped(member.to_world())), widest_crack, part };
        edges.extend(member.prepared.outline.iter().map(placed));
    }
    let tree = Bvh::build(count, |index| Aabb::around(edges[index].ends).padded(edges[index].widest_crack), task)?;
    let batches = task.map(count.div_ceil(BATCH), |batch| {
        let mut pairs = Vec::new();
        // Of two edges that run beside each other, one has an end at the other.
        for (edge, end) in edges[batch * BATCH..].iter().take(BATCH).flat_map(|edge| edge.ends.map(|end| (edge, end))) {
            task.check()?;
            let mut met = 0;
            let _ = tree.search(&Aabb::around([end]).padded(edge.widest_crack), |index| {
                let other = &edges[index];
                if other.part != edge.part && parts[other.part].role == parts[edge.part].role && edge.meets(other) {
                    pairs.push([edge.part, other.part]);
                    met += 1;
                }
                if met < CROWD { Continue(()) } else { Break(()) }
            });
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs.shrink_to_fit();
        Ok(pairs)
    })?;
    Ok(batches.concat())
}

/// Groups the `new` parts, which are in `bodies`, with those that they are cavities of or that are cavities of them.
pub(super) fn by_nesting(new: &[Arc<Part>], bodies: &Index, task: &Task) -> Result<Vec<Group>> {
    let found = task.map(new.len(), |index| {
        let mut others = Vec::new();
        for instance in Instance::all_of(&new[index]) {
            task.check()?;
            bodies.for_each_in(&instance.oriented_bounds(), |other| {
                others.extend((is_cavity(&instance, other) || is_cavity(other, &instance)).then_some(&other.part));
            });
        }
        Ok(others)
    })?;
    let pairs = || new.iter().zip(&found).flat_map(|(part, others)| others.iter().map(move |&other| [part, other]));
    let parts = distinct(pairs().flatten().collect());
    let mut sets = Sets::new(parts.len());
    for [a, b] in pairs().map(|pair| pair.map(|part| parts.partition_point(|known| known.id < part.id))) {
        sets.join(a, b);
    }
    Ok(groups(&parts, sets, 0))
}

/// Whether splitting has parted a cavity from the solid around it. Of two whole objects, neither is the other's cavity.
fn is_cavity(inner: &Instance, outer: &Instance) -> bool {
    let (wall, solid) = (inner.body(), outer.body());
    let is_split = |instance: &Instance| !instance.part.pieces.is_empty();
    let is_skin = |instance: &Instance| instance.body().form != Form::Sheet && instance.part.curved.is_none();
    wall.inside_out != solid.inside_out
        && (inner.part.id != outer.part.id && inner.part.role == outer.part.role && is_skin(inner) && is_skin(outer))
        && (inner.part.is_open() && outer.part.is_open() || wall.inside_out && (is_split(inner) || is_split(outer)))
        && wall.may_be_cavity_of(solid)
        && wall.lies_in(-inner.precision.max(&outer.precision).tolerance, |point| {
            outer.contains(point.mapped(inner.to_world()))
        })
}

/// Each part once, in the order of their ids.
fn distinct(mut parts: Vec<&Arc<Part>>) -> Group {
    parts.sort_unstable_by_key(|part| part.id);
    parts.dedup_by_key(|part| part.id);
    parts.into_iter().cloned().collect()
}

/// The sets that have several parts, or one of the first `count`.
fn groups(parts: &[Arc<Part>], mut sets: Sets, count: usize) -> Vec<Group> {
    let mut groups = vec![Vec::new(); parts.len()];
    parts.iter().zip(sets.roots()).for_each(|(part, root)| groups[root].push(part.clone()));
    let is_wanted = |(root, group): &(usize, Group)| group.len() > usize::from(*root >= count);
    groups.into_iter().enumerate().filter(is_wanted).map(|(_, group)| group).collect()
}
