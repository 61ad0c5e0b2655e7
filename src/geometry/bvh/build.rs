//! Building the hierarchy from the top, by halving the box around the items' centres.

use glam::{DVec3, Vec3A};

use super::sweep::Sweep;
use super::{Bvh, PackedBox};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::work::Task;

/// A hierarchy is slender where a ray through it meets about this many items' boxes.
const CROWDED: f32 = 24.0;
/// The most items in a leaf.
pub(super) const LEAF: usize = 8;
/// Below this depth, nodes are halved by count, which bounds the depth whatever the spacing of the items.
const DEEP: usize = 48;
/// The most items that are looked at to choose where a node is divided.
const SAMPLE: usize = 48;
/// Subtrees with more items than this are built side by side.
const FORK_ABOVE: usize = 4096;

impl Bvh {
    /// The hierarchy over `count` items, which is less than 2³⁰.
    pub fn build(count: usize, bounds: impl Fn(usize) -> Aabb + Sync, task: &Task) -> Result<Self> {
        if count == 0 {
            return Ok(Self::default());
        }
        // The origin is the median of three items, so that one distant item does not cost the others their precision.
        let [a, b, c] = [0, count / 2, count - 1].map(|item| bounds(item).min);
        let origin: DVec3 = a.min(b).max(a.max(b).min(c));
        let mut items = task.collect((0..count).map(|_| PackedBox::EMPTY))?;
        task.for_chunks(&mut items, FORK_ABOVE, |first, chunk| {
            for (item, packed) in (first..).zip(chunk) {
                *packed = PackedBox::around(&bounds(item), origin).tagged(item, 0);
            }
            Ok(())
        })?;
        let mut nodes = Vec::with_capacity(if count <= LEAF { 1 } else { count / 2 });
        grow(&mut items, 0, 0, &mut nodes, task)?;
        Ok(Self { origin, nodes, items, sweeps: Vec::new() })
    }
}

/// Appends the subtree over `items`, which start at position `first`, and returns its box.
fn grow(
    items: &mut [PackedBox],
    first: usize,
    depth: usize,
    nodes: &mut Vec<PackedBox>,
    task: &Task,
) -> Result<PackedBox> {
    let (node, count) = (nodes.len(), items.len());
    nodes.push(PackedBox::EMPTY);
    let bounds = if count <= LEAF {
        items.iter().fold(PackedBox::EMPTY, PackedBox::union)
    } else {
        let middle = divide(items, depth);
        let (low, high) = items.split_at_mut(middle);
        if count > FORK_ABOVE {
            let mut others = Vec::with_capacity(high.len() / 2);
            let (a, b) = task.join(
                || grow(low, first, depth + 1, nodes, task),
                || grow(high, first + middle, depth + 1, &mut others, task),
            )?;
            nodes.append(&mut others);
            a.union(&b)
        } else {
            grow(low, first, depth + 1, nodes, task)?.union(&grow(high, first + middle, depth + 1, nodes, task)?)
        }
    };
    nodes[node] = bounds.tagged(first, nodes.len() - node);
    Ok(bounds)
}

/// Reorders the items into two groups, and returns the size of the first.
fn divide(items: &mut [PackedBox], depth: usize) -> usize {
    let (mut low, mut high, mut largest) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY, Vec3A::ZERO);
    // A sample finds the middle of a large node well enough.
    for item in items.iter().step_by(items.len().div_ceil(SAMPLE)) {
        (low, high, largest) = (low.min(item.sum()), high.max(item.sum()), largest.max(item.size()));
    }
    let spread = (high - low) * 0.5;
    let axis = spread.max_position();
    let count = items.len();
    if depth < DEEP {
        // Large items among small ones get a branch of their own. Otherwise each would enlarge every node above it.
        let large = spread.max(largest).max_element() * 0.5;
        if count > 3 * LEAF && largest.max_element() > large {
            let is_large = |item: &PackedBox| item.size().max_element() > large;
            if items.iter().filter(|item| is_large(item)).count() * 2 <= count {
                return partition(items, is_large);
            }
        }
        let (half, lane) = ((low + high) * 0.5, 1 << axis);
        let middle = partition(items, |item| item.sum().cmplt(half).bitmask() & lane != 0);
        if 0 < middle && middle < count {
            return middle;
        }
    }
    if spread[axis] > 0.0 || count > SAMPLE {
        items.select_nth_unstable_by(count / 2, |a, b| a.sum()[axis].total_cmp(&b.sum()[axis]));
    }
    count / 2
}

/// Moves the chosen items to the front, without a branch for each, and counts them.
fn partition(items: &mut [PackedBox], chosen: impl Fn(&PackedBox) -> bool) -> usize {
    let mut count = 0;
    for index in 0..items.len() {
        let item = items[index];
        items[index] = std::mem::replace(&mut items[count.min(index)], item);
        count += usize::from(chosen(&item));
    }
    count
}

impl Bvh {
    /// Whether the nodes have swept bounds.
    pub fn is_slender(&self) -> bool {
        !self.sweeps.is_empty()
    }

    /// Gives the nodes swept bounds if their boxes tell the items apart badly. Items are the hulls of `corners`.
    pub fn tighten<I: Iterator<Item = DVec3> + Clone>(&mut self, corners: impl Fn(usize) -> I) {
        let Some(root) = self.nodes.first() else { return };
        if self.items.len() < 256
            || self.items.iter().map(PackedBox::exposure).sum::<f32>() <= CROWDED * root.exposure()
        {
            return;
        }
        let mut sweeps = vec![Sweep([Aabb::EMPTY; 2]); self.nodes.len()];
        for node in (0..self.nodes.len()).rev() {
            sweeps[node] = match self.children(node) {
                Some([a, b]) => sweeps[a].union(sweeps[b]),
                None => self.items(node).map(|item| Sweep::around(corners(item))).fold(sweeps[node], Sweep::union),
            };
        }
        self.sweeps = sweeps;
    }
}
