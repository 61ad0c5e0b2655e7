//! Finding the pairs of items within one hierarchy that come near each other.
//!
//! On a fine mesh nearly all such pairs are neighbours that the caller has no use for, so items carry keys by which
//! they are passed over. An item is tested against a whole leaf at once, in vector lanes.

use std::ops::Range;

use super::build::LEAF;
use super::search::chosen;
use super::{Bvh, Node, PackedBox};
use crate::error::Result;
use crate::geometry::set_bits;
use crate::work::Task;

/// Pairs of subtrees with more nodes than this are searched side by side.
const FORK_ABOVE: usize = 256;

/// The items' boxes and keys in the order of the leaves, one list for each number, with a leaf's room to spare.
struct Columns {
    min: [Vec<f32>; 3],
    max: [Vec<f32>; 3],
    keys: [Vec<u32>; 4],
}

impl Bvh {
    /// Visits, once and in no particular order, each pair of items whose boxes come within `margin` and that have
    /// no key in common.
    pub fn for_each_pair(
        &self,
        margin: f64,
        keys: &[[u32; 4]],
        task: &Task,
        visit: impl Fn(usize, usize) + Sync,
    ) -> Result<()> {
        let Some(root) = self.nodes.first() else { return Ok(()) };
        let margin = margin as f32 + root.magnitude() * 2.0 * f32::EPSILON;
        let length = self.items.len() + LEAF;
        let mut columns = Columns {
            min: std::array::from_fn(|_| vec![0.0; length]),
            max: std::array::from_fn(|_| vec![0.0; length]),
            keys: std::array::from_fn(|_| vec![0; length]),
        };
        for (position, item) in self.items.iter().enumerate() {
            task.check_at(position)?;
            columns.min.iter_mut().zip(item.min.to_array()).for_each(|(column, x)| column[position] = x);
            columns.max.iter_mut().zip(item.max.to_array()).for_each(|(column, x)| column[position] = x);
            columns.keys.iter_mut().zip(keys[item.first_tag()]).for_each(|(column, key)| column[position] = key);
        }
        Pairs { tree: self, columns, margin, task, visit }.within(Self::ROOT)
    }
}

struct Pairs<'a, F> {
    tree: &'a Bvh,
    columns: Columns,
    margin: f32,
    task: &'a Task<'a>,
    visit: F,
}

impl<F: Fn(usize, usize) + Sync> Pairs<'_, F> {
    fn within(&self, node: Node) -> Result<()> {
        let Some([a, b]) = self.tree.children(node) else {
            self.leaves(node, node);
            return Ok(());
        };
        if self.size(node) > FORK_ABOVE {
            self.task.join(|| self.within(a), || self.within(b))?;
        } else {
            self.within(a)?;
            self.within(b)?;
        }
        self.between(a, b)
    }

    /// Walks both subtrees with a stack of pairs. A pair that is apart is written and then overwritten, which
    /// spares a branch that no processor could predict.
    fn between(&self, a: Node, b: Node) -> Result<()> {
        let near = |(a, b): (Node, Node)| self.tree.nodes[a].padded(self.margin).overlaps(&self.tree.nodes[b]);
        let (mut stack, mut height, mut steps) = ([(a, b); 32], usize::from(near((a, b))), 0);
        while height > 0 {
            steps += 1;
            self.task.check_at(steps)?;
            height -= 1;
            let (a, b) = stack[height];
            let (large, small) = if self.size(a) >= self.size(b) { (a, b) } else { (b, a) };
            match self.tree.children(large) {
                None => self.leaves(a, b),
                Some([c, d]) if self.size(small) > FORK_ABOVE || height + 2 > stack.len() => {
                    self.task.join(|| self.between(c, small), || self.between(d, small))?;
                }
                Some(children) => {
                    for child in children {
                        stack[height] = (child, small);
                        height += usize::from(near((child, small)));
                    }
                }
            }
        }
        Ok(())
    }

    fn leaves(&self, a: Node, b: Node) {
        let (these, those) = (self.tree.span(a), self.tree.span(b));
        let around = self.tree.nodes[b].padded(self.margin);
        let pairs = matches(&self.columns, &self.tree.items, these.clone(), those.clone(), &around, self.margin);
        for bit in set_bits(pairs) {
            let (item, other) = (these.start + bit / LEAF, those.start + bit % LEAF);
            if a != b || other < item {
                (self.visit)(self.tree.items[item].first_tag(), self.tree.items[other].first_tag());
            }
        }
    }

    fn size(&self, node: Node) -> usize {
        self.tree.nodes[node].second_tag()
    }
}

/// For each of `these` items, a byte with a bit for each of `those` that it pairs with. `around` encloses those.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn matches(
    columns: &Columns,
    items: &[PackedBox],
    these: Range<usize>,
    those: Range<usize>,
    around: &PackedBox,
    margin: f32,
) -> u64 {
    let ([x, y, z], [xx, yy, zz], [a, b, c, d]) = (&columns.min, &columns.max, &columns.keys);
    let min = [lanes(x, those.start), lanes(y, those.start), lanes(z, those.start)];
    let max = [lanes(xx, those.start), lanes(yy, those.start), lanes(zz, those.start)];
    let keys = [lanes(a, those.start), lanes(b, those.start), lanes(c, those.start), lanes(d, those.start)];
    let mut pairs = 0;
    for row in chosen(&items[these.clone()], |item| item.overlaps(around)) {
        let (item, position) = (items[these.start + row].padded(margin), these.start + row);
        let (low, high) = (item.min.to_array(), item.max.to_array());
        let own = [a[position], b[position], c[position], d[position]];
        let mut byte = 0u32;
        for lane in 0..LEAF {
            let overlaps = |axis: usize| (low[axis] <= max[axis][lane]) & (min[axis][lane] <= high[axis]);
            let differs = |key: u32| (key ^ own[0]).min(key ^ own[1]).min(key ^ own[2]).min(key ^ own[3]);
            let strangers = differs(keys[0][lane])
                .min(differs(keys[1][lane]))
                .min(differs(keys[2][lane]))
                .min(differs(keys[3][lane]));
            byte |= if overlaps(0) & overlaps(1) & overlaps(2) & (strangers != 0) { 1 << lane } else { 0 };
        }
        let byte = byte & ((1 << those.len()) - 1);
        pairs |= u64::from(byte) << (row * LEAF);
    }
    pairs
}

#[inline(always)]
fn lanes<T: Copy + Default>(column: &[T], first: usize) -> [T; LEAF] {
    column[first..].first_chunk().copied().unwrap_or_default()
}
