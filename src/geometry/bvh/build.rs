//! Building the hierarchy from the top, by halving the box around the items' centres.

use glam::{DVec3, Vec3A};

use super::{Bvh, PackedBox};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::work::Task;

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
        // The median of three keeps one stray item from taking the origin, and the precision, away from the rest.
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
        // Plates among bolts get a branch of their own, or each would swell every node on its way down.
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
