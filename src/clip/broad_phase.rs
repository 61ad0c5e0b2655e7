//! The second half of the broad phase: which neighbours come near each of the target's facets.
//!
//! The target's hierarchy is traversed with a list of candidates that shrinks on the way down. A node that a
//! neighbour's surface does not come near is inside it or outside it as a whole, and one test tells which.

use super::neighbours::{Neighbourhood, Relation};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Node};
use crate::mesh::{Body, Exposure};
use crate::work::Task;

/// The two halves of a node with more facets than this are traversed side by side; fewer if they have many candidates.
const FORK_ABOVE: usize = 2048;

/// What the broad phase knows of a facet.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Visibility<'a> {
    Exposed,
    Hidden,
    /// These neighbours, by their indices, may hide some of it; and so may its own body, if it is crowded.
    Partial(&'a [usize]),
}

impl Neighbourhood<'_> {
    /// Visits every facet, or those that meet one of the boxes `within`, and collects in a fixed order what the
    /// visits write. Branches that run side by side get workspaces of their own.
    pub fn traverse<W: Default, T: Send>(
        &self,
        within: Option<&[Aabb]>,
        workspace: &mut W,
        task: &Task,
        visit: impl Fn(&mut W, usize, Visibility, &mut Vec<T>) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let mut output = Vec::new();
        let mut near = Vec::with_capacity(4 * self.neighbours.len());
        near.extend(0..self.neighbours.len());
        let traversal = Traversal { around: self, body: self.target.body(), within, task, visit };
        if self.superseded {
            traversal.facets(Bvh::ROOT, None, workspace, &mut output)?;
        } else {
            traversal.descend(Bvh::ROOT, &mut near, 0, workspace, &mut output)?;
        }
        Ok(output)
    }
}

struct Traversal<'a, V> {
    around: &'a Neighbourhood<'a>,
    body: &'a Body,
    within: Option<&'a [Aabb]>,
    task: &'a Task<'a>,
    visit: V,
}

impl<V: Sync> Traversal<'_, V> {
    /// `near` is a stack of lists of neighbours, and the one for this node's parent starts at `first`.
    fn descend<W: Default, T: Send>(
        &self,
        node: Node,
        near: &mut Vec<usize>,
        first: usize,
        workspace: &mut W,
        output: &mut Vec<T>,
    ) -> Result<()>
    where
        V: Fn(&mut W, usize, Visibility, &mut Vec<T>) -> Result<()>,
    {
        let (tree, end) = (&self.body.tree, near.len());
        let bounds = tree.bounds(node);
        if !self.wants(&bounds) {
            return Ok(());
        }
        for position in first..end {
            let neighbour = &self.around.neighbours[near[position]];
            if neighbour.bounds.overlaps(&bounds) && tree.may_meet(node, &neighbour.bounds) {
                match neighbour.relation(&bounds) {
                    Relation::Outside => {}
                    Relation::Near => near.push(near[position]),
                    Relation::Inside => {
                        near.truncate(end);
                        return self.facets(node, None, workspace, output);
                    }
                }
            }
        }
        let (facets, neighbours) = (tree.items(node).len(), near.len() - end);
        match tree.children(node) {
            Some([a, b]) if facets * (1 + neighbours / 4) > FORK_ABOVE => {
                let branch = |node| {
                    let mut output = Vec::new();
                    self.descend(node, &mut near[end..].to_vec(), 0, &mut W::default(), &mut output).map(|()| output)
                };
                let (first, second) = self.task.join(|| branch(a), || branch(b))?;
                output.extend(first.into_iter().chain(second));
            }
            Some(children) if neighbours > 0 => {
                children.into_iter().try_for_each(|child| self.descend(child, near, end, workspace, output))?;
            }
            _ => self.facets(node, Some((near, end)), workspace, output)?,
        }
        near.truncate(end);
        Ok(())
    }

    /// Visits the facets below a node. Without a list of neighbours, they are all hidden.
    fn facets<W, T>(
        &self,
        node: Node,
        mut near: Option<(&mut Vec<usize>, usize)>,
        workspace: &mut W,
        output: &mut Vec<T>,
    ) -> Result<()>
    where
        V: Fn(&mut W, usize, Visibility, &mut Vec<T>) -> Result<()>,
    {
        let bounded = self.within.is_some() || near.as_ref().is_some_and(|(near, first)| near.len() > *first);
        for (step, index) in self.body.tree.items(node).enumerate() {
            if bounded {
                self.task.check()?
            } else {
                self.task.check_at(step)?
            }
            let (facet, exposure) = (&self.body.facets[index], self.around.exposure(index));
            let bounds = if bounded { Aabb::around(self.body.points(facet)) } else { Aabb::EMPTY };
            if !self.wants(&bounds) {
                continue;
            }
            let Some((near, first)) = near.as_mut().filter(|_| exposure != Exposure::Buried) else {
                (self.visit)(workspace, index, Visibility::Hidden, output)?;
                continue;
            };
            let end = near.len();
            for position in *first..end {
                let other = &self.around.neighbours[near[position]];
                if other.bounds.overlaps(&bounds) && other.comes_over(&facet.plane, self.body.sag(index), &bounds) {
                    near.push(near[position]);
                }
            }
            let clear = near.len() == end && exposure == Exposure::Clear;
            (self.visit)(
                workspace,
                index,
                if clear { Visibility::Exposed } else { Visibility::Partial(&near[end..]) },
                output,
            )?;
            near.truncate(end);
        }
        Ok(())
    }

    fn wants(&self, bounds: &Aabb) -> bool {
        self.within.is_none_or(|regions| regions.iter().any(|region| region.overlaps(bounds)))
    }
}
