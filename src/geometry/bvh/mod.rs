//! The bounding volume hierarchy, over anything that has a box: facets, bodies, vertices.
//!
//! Nodes lie in depth-first order and know the size of their subtree, so a search needs no stack. Boxes are in
//! single precision, rounded outward and relative to an origin among the items. A search may therefore report an
//! item that it only just misses, but never skips one.

mod build;
mod oriented;
mod packed;
mod pairs;
mod search;
mod sweep;

use std::ops::Range;

use glam::DVec3;

pub(crate) use self::oriented::ObbTree;
use self::packed::PackedBox;
pub(crate) use self::search::Prism;
use self::sweep::Sweep;
use super::Aabb;

/// A hierarchy over items numbered from zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bvh {
    origin: DVec3,
    /// Tagged with the position of the node's first item, and with the number of nodes in its subtree.
    nodes: Vec<PackedBox>,
    /// Tagged with the item's number.
    items: Vec<PackedBox>,
    /// Tighter bounds for each node, where the items are slender; otherwise empty.
    sweeps: Vec<Sweep>,
}

/// A node of a hierarchy, as an index below [`Bvh::node_count`]. Children come after their parent.
pub(crate) type Node = usize;

impl Bvh {
    pub const ROOT: Node = 0;

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn children(&self, node: Node) -> Option<[Node; 2]> {
        (self.nodes[node].second_tag() > 1).then(|| [node + 1, node + 1 + self.nodes[node + 1].second_tag()])
    }

    /// The items below `node`.
    pub fn items(&self, node: Node) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.items[self.span(node)].iter().map(PackedBox::first_tag)
    }

    /// The items below `node`, with their boxes.
    pub fn boxed_items(&self, node: Node) -> impl Iterator<Item = (usize, Aabb)> {
        self.items[self.span(node)].iter().map(|item| (item.first_tag(), item.to_aabb(self.origin)))
    }

    pub fn bounds(&self, node: Node) -> Aabb {
        self.nodes[node].to_aabb(self.origin)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.items[..]) + size_of_val(&self.sweeps[..])
    }

    fn span(&self, node: Node) -> Range<usize> {
        let after = self.nodes.get(node + self.nodes[node].second_tag());
        self.nodes[node].first_tag()..after.map_or(self.items.len(), PackedBox::first_tag)
    }
}

#[cfg(test)]
mod tests;
