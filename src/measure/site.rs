//! One body among its neighbours: which of them come near each of its facets.
//!
//! The body's hierarchy is walked with a list of neighbours that shrinks on the way down. A node that a neighbour's
//! surface does not come near is inside it or outside it as a whole, and one test tells which.

use std::ops::ControlFlow::{Break, Continue};

use glam::{DAffine3, DVec3};

use super::rule;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Node, Plane, set_bits};
use crate::mesh::{Body, Exposure, Form, Precision};
use crate::scene::{Index, Mapped, Member};
use crate::work::Job;

/// Nodes with more facets than this are surveyed side by side; fewer if they have many neighbours.
const PARALLEL: usize = 2048;

/// Another body, as seen from the one being measured.
#[derive(Debug)]
pub(super) struct Neighbour<'a> {
    pub member: &'a Member,
    pub body: &'a Body,
    /// From the measured body's coordinates to this one's, unless they are the same.
    pub map: Option<DAffine3>,
    /// In the measured body's coordinates, around all that this one can hide.
    pub bounds: Aabb,
    pub precision: Precision,
    pub outranks: bool,
    /// If it is convex, a bit for each of its planes that the measured body is not wholly behind.
    planes: u64,
}

impl Neighbour<'_> {
    /// The planes that bound a convex neighbour where the measured body is.
    pub fn planes(&self) -> impl Iterator<Item = &Plane> {
        set_bits(self.planes).map(|index| &self.body.facets[index].plane)
    }

    /// Where a box in the measured body's coordinates, with all that is within reach of it, lies.
    fn relation(&self, bounds: &Aabb) -> Relation {
        let bounds = bounds.padded(self.precision.reach).mapped(self.map.as_ref());
        if self.body.form == Form::Convex {
            Relation::to_planes(&bounds, self.planes()).0
        } else {
            Relation::of(&bounds, self.body)
        }
    }

    /// Whether its box comes over a facet, within `bounds`. Most neighbours only touch a facet's edge or its back.
    fn comes_over(&self, plane: &Plane, bounds: &Aabb) -> bool {
        let Precision { reach, flush, flatness, .. } = self.precision;
        let (own, low) = (self.bounds.padded(-reach), if self.outranks { -flush } else { flatness });
        let (below, above) = (plane.normal * -flush, plane.normal * reach);
        let inset = (bounds.size() * 1e-3).min(DVec3::splat(flatness));
        let layer = Aabb { min: bounds.min + below.min(above) + inset, max: bounds.max + below.max(above) - inset };
        let (lowest, highest) = plane.heights(&own);
        own.overlaps(&layer) & (lowest <= reach) & (highest >= low)
    }
}

/// Where a box lies in relation to a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Outside,
    Inside,
    /// The body's surface may pass through the box.
    Near,
}

impl Relation {
    pub fn of(bounds: &Aabb, body: &Body) -> Self {
        if body.form == Form::Convex {
            return Self::to_planes(bounds, body.facets.iter().map(|facet| &facet.plane)).0;
        }
        let passes = body.tree.search(bounds, |facet| {
            let (lowest, highest) = body.facets[facet].plane.heights(bounds);
            if lowest <= 0.0 && highest >= 0.0 { Break(()) } else { Continue(()) }
        });
        match passes {
            Break(()) => Self::Near,
            Continue(()) if body.contains(bounds.centre()) => Self::Inside,
            Continue(()) => Self::Outside,
        }
    }

    /// To the space behind up to 64 planes; and a bit for each of them that passes through the box.
    fn to_planes<'a>(bounds: &Aabb, planes: impl Iterator<Item = &'a Plane>) -> (Self, u64) {
        let mut passing = 0;
        for (index, (lowest, highest)) in planes.map(|plane| plane.heights(bounds)).enumerate() {
            if lowest > 0.0 {
                return (Self::Outside, 0);
            }
            passing |= u64::from(highest >= 0.0) << index;
        }
        (if passing == 0 { Self::Inside } else { Self::Near }, passing)
    }
}

/// What is known of a facet before it is measured.
#[derive(Clone, Copy, Debug)]
pub(super) enum Standing<'a> {
    Exposed,
    Hidden,
    /// These neighbours, or its own body if it is crowded, may hide some of it.
    Contested(&'a [usize]),
}

#[derive(Debug)]
pub(super) struct Site<'a> {
    pub member: &'a Member,
    pub bodies: &'a Index,
    pub neighbours: Vec<Neighbour<'a>>,
    /// Whether one neighbour was found to hide it all, such as a copy in the same place that outranks it. The others
    /// are then not listed, which keeps a thousand copies from making a million pairs.
    pub superseded: bool,
}

impl<'a> Site<'a> {
    pub fn new(member: &'a Member, bodies: &'a Index) -> Self {
        let mut neighbours = Vec::with_capacity(8);
        let search = bodies.search(&member.bounds, |other| {
            if other.is(member) {
                return Continue(());
            }
            let (map, outranks) = (member.part.to_part(&other.part), rule::outranks(other, member));
            if map.is_none() && other.body().is_copy_of(member.body()) {
                // An outranked copy hides only what the body hides of itself.
                return if outranks { Break(()) } else { Continue(()) };
            }
            let precision = member.part.precision.max(&other.part.precision);
            let (body, own) = (other.body(), member.body().bounds.padded(precision.reach).mapped(map.as_ref()));
            let planes = match body.form {
                Form::Convex => match Relation::to_planes(&own, body.facets.iter().map(|facet| &facet.plane)) {
                    (Relation::Outside, _) => return Continue(()),
                    (Relation::Inside, _) => return Break(()),
                    (Relation::Near, planes) => planes,
                },
                _ => 0,
            };
            let bounds = body.bounds.mapped(other.part.to_part(&member.part).as_ref()).padded(precision.reach);
            neighbours.push(Neighbour { member: other, body, map, bounds, precision, outranks, planes });
            Continue(())
        });
        Self { member, bodies, neighbours, superseded: search.is_break() }
    }

    /// The body as a neighbour of its own crowded facets.
    pub fn itself(&self) -> Neighbour<'a> {
        let (body, precision) = (self.member.body(), self.member.part.precision);
        Neighbour { member: self.member, body, map: None, bounds: body.bounds, precision, outranks: false, planes: 0 }
    }

    /// Visits every facet, or those that meet one of the boxes `within`, and collects in a fixed order what the
    /// visits write. Branches that run side by side get workspaces of their own.
    pub fn survey<W: Default, T: Send>(
        &self,
        within: Option<&[Aabb]>,
        workspace: &mut W,
        job: &Job,
        visit: impl Fn(&mut W, usize, Standing, &mut Vec<T>) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let mut output = Vec::new();
        let mut near = Vec::with_capacity(4 * self.neighbours.len());
        near.extend(0..self.neighbours.len());
        // The convex ones are the cheapest to mark, and one that covers a facet spares the rest.
        near.sort_by_key(|&index| self.neighbours[index].body.form != Form::Convex);
        let survey = Survey { site: self, body: self.member.body(), within, job, visit };
        if self.superseded {
            survey.facets(Bvh::ROOT, None, workspace, &mut output)?;
        } else {
            survey.descend(Bvh::ROOT, &mut near, 0, workspace, &mut output)?;
        }
        Ok(output)
    }
}

struct Survey<'a, V> {
    site: &'a Site<'a>,
    body: &'a Body,
    within: Option<&'a [Aabb]>,
    job: &'a Job<'a>,
    visit: V,
}

impl<V: Sync> Survey<'_, V> {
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
        V: Fn(&mut W, usize, Standing, &mut Vec<T>) -> Result<()>,
    {
        let (tree, end) = (&self.body.tree, near.len());
        let bounds = tree.bounds(node);
        if !self.wants(&bounds) {
            return Ok(());
        }
        for position in first..end {
            let neighbour = &self.site.neighbours[near[position]];
            if neighbour.bounds.overlaps(&bounds) && tree.may_reach(node, &neighbour.bounds) {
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
            Some([a, b]) if facets * (1 + neighbours / 4) > PARALLEL => {
                let branch = |node| {
                    let mut output = Vec::new();
                    self.descend(node, &mut near[end..].to_vec(), 0, &mut W::default(), &mut output).map(|()| output)
                };
                let (first, second) = self.job.join(|| branch(a), || branch(b))?;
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
        V: Fn(&mut W, usize, Standing, &mut Vec<T>) -> Result<()>,
    {
        let bounded = self.within.is_some() || near.as_ref().is_some_and(|(near, first)| near.len() > *first);
        for (step, index) in self.body.tree.items(node).enumerate() {
            if bounded {
                self.job.check()?
            } else {
                self.job.check_at(step)?
            }
            let (facet, exposure) = (&self.body.facets[index], self.body.exposure(index));
            let bounds = if bounded { Aabb::around(self.body.points(facet)) } else { Aabb::EMPTY };
            if !self.wants(&bounds) {
                continue;
            }
            let Some((near, first)) = near.as_mut().filter(|_| exposure != Exposure::Buried) else {
                (self.visit)(workspace, index, Standing::Hidden, output)?;
                continue;
            };
            let end = near.len();
            for position in *first..end {
                let other = &self.site.neighbours[near[position]];
                if other.bounds.overlaps(&bounds) && other.comes_over(&facet.plane, &bounds) {
                    near.push(near[position]);
                }
            }
            let clear = near.len() == end && exposure == Exposure::Clear;
            (self.visit)(
                workspace,
                index,
                if clear { Standing::Exposed } else { Standing::Contested(&near[end..]) },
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
