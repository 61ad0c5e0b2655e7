//! Finding the pairs of items within one hierarchy that come near each other.

use super::search::chosen;
use super::{Bvh, Node};
use crate::error::Result;
use crate::work::Job;

/// Pairs of subtrees with more nodes than this are searched side by side, and check for cancel.
const PARALLEL: usize = 256;

impl Bvh {
    /// Visits, once and in no particular order, each pair of items whose boxes come within `margin`.
    pub fn for_each_pair(&self, margin: f64, job: &Job, visit: impl Fn(usize, usize) + Sync) -> Result<()> {
        let Some(root) = self.nodes.first() else { return Ok(()) };
        let margin = margin as f32 + root.magnitude() * 2.0 * f32::EPSILON;
        Pairs { tree: self, margin, job, visit }.within(Self::ROOT)
    }
}

struct Pairs<'a, F> {
    tree: &'a Bvh,
    margin: f32,
    job: &'a Job<'a>,
    visit: F,
}

impl<F: Fn(usize, usize) + Sync> Pairs<'_, F> {
    fn within(&self, node: Node) -> Result<()> {
        let Some([a, b]) = self.tree.children(node) else {
            self.leaves(node, node);
            return Ok(());
        };
        self.both(node, || self.within(a), || self.within(b))?;
        self.between(a, b)
    }

    #[inline]
    fn between(&self, a: Node, b: Node) -> Result<()> {
        let near = self.tree.nodes[a].padded(self.margin).overlaps(&self.tree.nodes[b]);
        if near { self.open(a, b) } else { Ok(()) }
    }

    fn open(&self, a: Node, b: Node) -> Result<()> {
        let size = |node: Node| self.tree.nodes[node].second_tag();
        let (large, small) = if size(a) >= size(b) { (a, b) } else { (b, a) };
        match self.tree.children(large) {
            Some([c, d]) => self.both(small, || self.between(c, small), || self.between(d, small)),
            None => {
                self.leaves(a, b);
                self.job.check()
            }
        }
    }

    fn leaves(&self, a: Node, b: Node) {
        let [these, those] = [a, b].map(|leaf| &self.tree.items[self.tree.span(leaf)]);
        let reach = self.tree.nodes[b].padded(self.margin);
        for position in chosen(these, |item| item.overlaps(&reach)) {
            let (item, others) = (&these[position], if a == b { &those[..position] } else { those });
            let reach = item.padded(self.margin);
            for other in chosen(others, |other| other.overlaps(&reach)) {
                (self.visit)(item.first_tag(), others[other].first_tag());
            }
        }
    }

    fn both(
        &self,
        node: Node,
        a: impl FnOnce() -> Result<()> + Send,
        b: impl FnOnce() -> Result<()> + Send,
    ) -> Result<()> {
        if self.tree.nodes[node].second_tag() > PARALLEL {
            let (a, b) = self.job.join(a, b);
            a.and(b)
        } else {
            a().and_then(|()| b())
        }
    }
}
