//! Patches: the facets of some bodies, joined across smooth sides and butts.

use std::collections::BTreeMap;

use super::space::SpaceId;
use crate::error::Result;
use crate::geometry::Sets;
use crate::margins::LYING_COSINE;
use crate::scene::World;
use crate::surface::{Crease, PaintedSurface};
use crate::work::Task;

pub(super) struct Patches {
    /// For each body's slot, the number that its first facet has among all.
    firsts: BTreeMap<usize, usize>,
    /// The patch of each facet.
    roots: Vec<usize>,
    /// The patches on the two sides of each edge or fillet.
    creases: Vec<[usize; 2]>,
}

impl Patches {
    /// Of the bodies in some slots.
    pub fn new(slots: &[usize], surface: &PaintedSurface, world: &World, task: &Task) -> Result<Self> {
        let bodies = || slots.iter().filter_map(|&slot| Some((slot, world.bodies.get(slot)?.body())));
        let (mut firsts, mut count) = (BTreeMap::new(), 0);
        for (slot, body) in bodies() {
            firsts.insert(slot, count);
            count += body.facets.len();
        }
        let (mut sets, mut creases) = (Sets::new(count), Vec::new());
        for (slot, body) in bodies() {
            task.check()?;
            let first = firsts[&slot];
            for (index, facet) in body.facets.iter().enumerate() {
                let is_smooth = |&across: &usize| {
                    body.facets
                        .get(across)
                        .is_some_and(|other| other.plane.normal.dot(facet.plane.normal) > LYING_COSINE)
                };
                let sides = body.across(facet).iter().map(|&across| across as usize);
                sides.filter(is_smooth).for_each(|across| sets.join(first + index, first + across));
            }
            for line in surface.lines(slot, world) {
                let Some(theirs) = firsts.get(&(line.sides[1].slot as usize)) else { continue };
                let [own, other] = [first + line.sides[0].facet as usize, theirs + line.sides[1].facet as usize];
                if line.kind == Crease::Butt { sets.join(own, other) } else { creases.push([own, other]) }
            }
        }
        let roots = sets.roots();
        creases.iter_mut().flatten().for_each(|facet| *facet = roots[*facet]);
        Ok(Self { firsts, roots, creases })
    }

    /// The patch of a facet, if its body is one of them.
    pub fn of(&self, slot: usize, facet: usize) -> Option<usize> {
        Some(self.roots[self.firsts.get(&slot)? + facet])
    }

    /// The patches that have no traces but a plain space, since all that they lead to across creases are in that one.
    /// `traced` gives nothing for such a patch, and for any other its space if it has only one.
    pub fn surrounded(&self, traced: impl Fn(usize) -> Option<Option<SpaceId>>) -> BTreeMap<usize, SpaceId> {
        let (mut sets, mut spaces) = (Sets::new(self.roots.len()), BTreeMap::new());
        let is_bare = |patch: usize| traced(patch).is_none();
        self.creases.iter().filter(|&&[a, b]| is_bare(a) && is_bare(b)).for_each(|&[a, b]| sets.join(a, b));
        for (own, other) in self.creases.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).filter(|&(own, _)| is_bare(own)) {
            if let Some(space) = traced(other) {
                let known = spaces.entry(sets.root(own)).or_insert(space);
                *known = space.filter(|_| *known == space);
            }
        }
        self.creases.iter().flatten().filter_map(|&patch| Some((patch, (*spaces.get(&sets.root(patch))?)?))).collect()
    }
}
