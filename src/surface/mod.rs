//! The painted surface: what is exposed of every body, and how it hangs together.
//!
//! Each body is taken by itself, with its [`contacts`]. Its facets are cut into [`cells`] that know what lies across
//! their edges. Wherever the body's own surface ends or turns, a [`probe`] finds the face in which it goes on. That one
//! finding gives both the line there and the link that air follows. The cells are then joined into [`regions`] and
//! dropped. The body's [`wall`] keeps the regions' sums, its lines, and an [`atlas`] to tell a point's region by.
//!
//! A wall depends only on the bodies that touch it, so an edit redoes those that it reaches and no others.

mod atlas;
mod cells;
mod contacts;
mod creases;
mod gaps;
mod network;
mod probe;
mod regions;
mod spans;
mod sums;
mod sweep;
mod verdict;
mod walk;
mod wall;

use std::sync::{Arc, Weak};

use glam::DVec3;

use self::cells::{Cells, Known};
use self::contacts::Contacts;
pub use self::creases::Crease;
use self::creases::Sharpness;
pub(crate) use self::creases::{Segment, Side};
use self::gaps::parts;
pub(crate) use self::gaps::{NarrowGaps, Paint};
pub(crate) use self::network::{Network, Node};
pub(crate) use self::sums::{Sums, directions};
use self::walk::{Lead, Setting};
pub(crate) use self::wall::exposed_cell;
use self::wall::{Region, Wall, Workspace, placed};
use crate::clip::{Cell, Neighbourhood, share_self_tests};
use crate::error::Result;
use crate::margins::LINK_OF_RADIUS;
use crate::mesh::Origin;
use crate::scene::{Index, Instance, Part, World};
use crate::work::Task;

/// What to do when the surface does not fit in memory.
pub(crate) const CURE: &str = "take one section of the model at a time, or use zones";
const WHAT: &str = "finding the spaces, edges and joints";
/// Walls are made so many at a time. Their leads are kept only that long.
const RUN: usize = 2048;
/// About the most memory that one facet takes while its wall is made.
const BYTES_PER_FACET: usize = 600;

/// Two regions that touch the same air.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link {
    pub own: u32,
    /// Of the other region's body, in the world's index.
    pub slot: u32,
    pub other: u32,
}

#[derive(Clone, Debug)]
struct Entry {
    /// The body: its part, and its number there.
    body: (Weak<Part>, usize),
    wall: Arc<Wall>,
    links: Box<[Link]>,
}

#[derive(Clone, Debug)]
pub(crate) struct PaintedSurface {
    /// One for each slot of the world's index of bodies.
    entries: Vec<Option<Entry>>,
    sharpness: Sharpness,
    /// The tolerance between bodies is at least this.
    tolerance: f64,
    bytes: usize,
}

impl PaintedSurface {
    /// Takes the progress to `until`.
    pub fn find(world: &World, paint: Paint, crease_angle: f64, until: f64, task: &Task) -> Result<Self> {
        let entries = vec![None; world.bodies.slots()];
        let empty = Self { entries, sharpness: Sharpness::new(crease_angle), tolerance: 0.0, bytes: 0 };
        empty.completed(world, paint, until, task)
    }

    /// Brought up to date with the world's changes.
    pub fn updated(mut self, world: &World, paint: Paint, task: &Task) -> Result<Self> {
        self.follow_slots(world);
        for region in &world.changes.regions {
            task.check()?;
            world.bodies.for_each_in(region, |instance| self.forget(world.bodies.slot(instance)));
        }
        self.completed(world, paint, 1.0, task)
    }

    /// As it would be with a greater tolerance, which changes only the bodies in some slots.
    pub fn widened(&self, tolerance: f64, slots: &[usize], world: &World, task: &Task) -> Result<Self> {
        let (wide, bytes) = self.remade(tolerance, slots, world, task)?;
        // It is only for a while, so the task does not go on counting it.
        task.release(bytes);
        Ok(wide)
    }

    /// A copy with new walls in some slots, and for the bodies that the `world` has after those of this surface's own;
    /// and the bytes of those walls. The tolerance between bodies is at least the one given.
    pub fn remade(&self, tolerance: f64, slots: &[usize], world: &World, task: &Task) -> Result<(Self, usize)> {
        let _copy = task.claim(2.0 * size_of_val(&self.entries[..]) as f64, WHAT, CURE)?;
        let mut copy = Self { tolerance, ..self.clone() };
        copy.entries.resize(world.bodies.slots(), None);
        slots.iter().for_each(|&slot| copy.forget(slot));
        let kept = copy.bytes;
        let copy = copy.completed(world, &|_, _| (), 0.0, task)?;
        let bytes = copy.bytes - kept;
        Ok((copy, bytes))
    }

    /// The exposed parts of the body in one slot that some further bodies would hide: convex polygons in the body's
    /// coordinates, each with its facet.
    pub fn covered(&self, slot: usize, world: &World, covers: &Index, task: &Task) -> Result<Vec<(usize, Vec<DVec3>)>> {
        let (Some(instance), Some(wall)) = (world.bodies.get(slot), self.wall(slot)) else { return Ok(Vec::new()) };
        let (body, around) = (instance.body(), || Neighbourhood::new(instance, covers));
        let mut known = vec![Known::Hidden; body.facets.len()];
        for (facet, _) in parts(around(), true, |facet| vec![body.points(&body.facets[facet]).collect()], task)? {
            known[facet] = wall.atlas.known(facet);
        }
        let mut cells = Cells::default();
        cells.cut(&Contacts::of(instance, &world.bodies, self.tolerance, task)?, |facet| known[facet], task)?;
        parts(around(), true, |facet| cells.of_facet(facet).map(|cell| cells.outline(cell).to_vec()).collect(), task)
    }

    /// The network of its cells in the bodies that are `chosen`, and of its regions in the others.
    pub fn network(&self, chosen: impl Fn(&Instance) -> bool + Sync, world: &World, task: &Task) -> Result<Network> {
        let links = |slot: usize| self.links(slot).iter().map(|link| (link.own, link.slot, link.other)).collect();
        Network::new(|slot| self.wall(slot), links, chosen, self.sharpness, world, task)
    }

    /// Those of the body in one slot of the world's index.
    pub fn regions(&self, slot: usize) -> &[Region] {
        self.wall(slot).map_or(&[], |wall| &wall.regions)
    }

    /// The links that start from one wall. A link is listed by one of its two walls at least.
    pub fn links(&self, slot: usize) -> &[Link] {
        self.entries[slot].as_ref().map_or(&[], |entry| &entry.links)
    }

    /// The lines that one wall keeps.
    pub fn lines(&self, slot: usize, world: &World) -> Vec<Segment> {
        let Some((wall, instance)) = self.wall(slot).zip(world.bodies.get(slot)) else { return Vec::new() };
        wall.lines.iter().map(|line| line.unpacked(slot as u32, instance)).collect()
    }

    pub fn line_count(&self) -> usize {
        self.entries.iter().flatten().map(|entry| entry.wall.lines.len()).sum()
    }

    /// Of all edges, fillets and butts.
    pub fn lengths(&self) -> [f64; 3] {
        let walls = self.entries.iter().flatten().map(|entry| DVec3::from(entry.wall.lengths));
        walls.fold(DVec3::ZERO, |sum, lengths| sum + lengths).into()
    }

    /// The region at an exposed point of a facet. The point is in the body's coordinates.
    pub fn region_at(&self, side: Side, point: DVec3, world: &World) -> Option<usize> {
        let atlas = &self.wall(side.slot as usize)?.atlas;
        Some(atlas.region_at(side.instance(world).body(), side.facet as usize, point)?.0 as usize)
    }

    /// Cuts the body in one slot again, and visits its exposed cells, each with its facet and its region.
    pub fn cells(
        &self,
        slot: usize,
        world: &World,
        task: &Task,
        mut visit: impl FnMut(&Cell, usize, usize) -> Result<()>,
    ) -> Result<()> {
        let (Some(instance), Some(wall)) = (world.bodies.get(slot), self.wall(slot)) else { return Ok(()) };
        let (mut cells, mut corners) = (Cells::default(), Vec::new());
        cells.cut(
            &Contacts::of(instance, &world.bodies, self.tolerance, task)?,
            |facet| wall.atlas.known(facet),
            task,
        )?;
        (0..cells.list.len()).try_for_each(|index| {
            task.check()?;
            let (outline, facet) = (cells.outline(index), cells.list[index].facet);
            let centre = outline.iter().sum::<DVec3>() / outline.len() as f64;
            let (region, _) = wall.atlas.region_at(instance.body(), facet, centre).unwrap_or_default();
            visit(&placed(&cells, index, instance, &mut corners), facet, region as usize)
        })
    }

    pub fn bytes(&self) -> usize {
        self.bytes + size_of_val(&self.entries[..])
    }

    fn wall(&self, slot: usize) -> Option<&Wall> {
        self.entries[slot].as_ref().map(|entry| &*entry.wall)
    }

    fn forget(&mut self, slot: usize) {
        self.bytes -= self.entries[slot].take().map_or(0, |entry| entry.wall.bytes());
    }

    /// Moves each wall to the slot that its body has now. The index keeps its bodies in order, and adds new ones last.
    fn follow_slots(&mut self, world: &World) {
        let is_at = |entry: &Entry, slot: usize| {
            let instance = (slot < world.bodies.slots()).then(|| world.bodies.get(slot)).flatten();
            instance.is_some_and(|own| std::ptr::eq(entry.body.0.as_ptr(), &*own.part) && entry.body.1 == own.number)
        };
        let (mut next, mut moves, mut has_moved) = (0, vec![u32::MAX; self.entries.len()], false);
        for (slot, moved) in moves.iter_mut().enumerate() {
            let Some(entry) = &self.entries[slot] else { continue };
            while next < world.bodies.slots() && world.bodies.get(next).is_none() {
                next += 1;
            }
            if next <= slot && is_at(entry, next) {
                self.entries.swap(slot, next);
                (*moved, has_moved, next) = (next as u32, has_moved || next != slot, next + 1);
            } else {
                self.forget(slot);
            }
        }
        self.entries.resize(world.bodies.slots(), None);
        for entry in self.entries.iter_mut().flatten().filter(|_| has_moved) {
            entry.links.iter_mut().for_each(|link| link.slot = moves[link.slot as usize]);
            let wall = Arc::make_mut(&mut entry.wall);
            wall.lines.iter_mut().for_each(|line| line.right.slot = moves[line.right.slot as usize]);
        }
    }

    /// With a wall for each body that lacks one.
    fn completed(mut self, world: &World, paint: Paint, until: f64, task: &Task) -> Result<Self> {
        let bodies = &world.bodies;
        let is_there: Vec<bool> = self.entries.iter().map(Option::is_some).collect();
        // A new wall finds its links from its own side.
        for entry in self.entries.iter_mut().flatten() {
            let holds = |link: &Link| is_there.get(link.slot as usize) == Some(&true);
            if !entry.links.iter().all(holds) {
                entry.links = entry.links.iter().copied().filter(holds).collect();
            }
        }
        let missing: Vec<&Instance> =
            (0..bodies.slots()).filter(|&slot| !is_there[slot]).filter_map(|slot| bodies.get(slot)).collect();
        share_self_tests(missing.iter().copied(), task)?;
        task.stage(until, missing.len());
        for run in missing.chunks(RUN) {
            let is_made = &|other: &Instance| self.entries[bodies.slot(other)].is_some();
            let setting = Setting { bodies, sharpness: self.sharpness, is_made };
            let made = task.map_with(run.len(), <(Workspace, Vec<f64>)>::default, |(workspace, areas), index| {
                let (target, facets) = (run[index], &run[index].body().facets);
                let _cells = task.claim((facets.len() * BYTES_PER_FACET) as f64, WHAT, CURE)?;
                areas.clear();
                paint(target, areas);
                let known = |facet: usize| match areas.get(facet).filter(|_| facets[facet].origin == Origin::Given) {
                    Some(0.0) => Known::Hidden,
                    Some(&area) if area == facets[facet].area => Known::Exposed,
                    _ => Known::Nothing,
                };
                let contacts = Contacts::of(target, bodies, self.tolerance, task)?;
                let (wall, leads) = Wall::new(&contacts, known, setting, workspace, task)?;
                task.advance(1);
                let claim = task.claim((wall.bytes() + size_of_val(&leads[..])) as f64, WHAT, CURE)?;
                Ok((Arc::new(wall), leads, claim))
            })?;
            let mut leads = Vec::with_capacity(run.len());
            for (target, (wall, own, claim)) in run.iter().zip(made) {
                drop(claim);
                task.hold(wall.bytes());
                self.bytes += wall.bytes();
                let body = (Arc::downgrade(&target.part), target.number);
                self.entries[bodies.slot(target)] = Some(Entry { body, wall, links: Box::default() });
                leads.push((bodies.slot(target), own));
            }
            for (slot, links) in task.map_owned(leads, |(slot, leads)| Ok((slot, self.follow(slot, &leads, world))))? {
                self.entries[slot].iter_mut().for_each(|entry| entry.links = links.clone());
            }
        }
        Ok(self)
    }

    /// The links that one wall's leads give. Those to a wall that is yet to be made are left to that wall.
    fn follow(&self, slot: usize, leads: &[Lead], world: &World) -> Box<[Link]> {
        let mut found: Vec<(Link, f64)> = Vec::new();
        for &Lead { region, to, point, length, radius } in leads {
            let (Some(wall), body) = (self.wall(to.slot as usize), to.instance(world).body()) else { continue };
            let Some((other, outside)) = wall.atlas.region_at(body, to.facet as usize, point) else { continue };
            let link = Link { own: region, slot: to.slot, other };
            let slack = 0.5 * radius + body.bounds.size().max_element() * f64::from(f32::EPSILON);
            if outside <= slack && (to.slot as usize, other) != (slot, region) {
                match found.iter_mut().rev().take(4).find(|(known, _)| *known == link) {
                    Some((_, weight)) => *weight += length / radius,
                    None => found.push((link, length / radius)),
                }
            }
        }
        found.sort_by_key(|&(link, _)| link);
        let is_sliver = |region: u32| self.regions(slot)[region as usize].is_sliver;
        let holds = |same: &&[(Link, f64)]| {
            same.iter().map(|(_, weight)| weight).sum::<f64>() >= LINK_OF_RADIUS || is_sliver(same[0].0.own)
        };
        found.chunk_by(|a, b| a.0 == b.0).filter(holds).map(|same| same[0].0).collect()
    }
}
