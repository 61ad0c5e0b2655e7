//! Which regions touch the same air: connected components by union-find, nested by rays.
//!
//! Regions that are linked touch the same air. That leaves closed surfaces of two kinds. One that faces inward is the
//! boundary of a space. One that faces outward is an island, and belongs to whatever a ray from its farthest point comes
//! to. An island takes one such link and a boundary none, so that no stray ray can join two spaces.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::sight::{Sight, look};
use crate::error::Result;
use crate::geometry::{Ray, Sets};
use crate::scene::World;
use crate::surface::{CURE, PaintedSurface, Sums, directions};
use crate::work::Task;

/// The regions of all walls, in sets that each touch one body of air.
#[derive(Debug)]
pub(super) struct Components {
    /// For each slot and one more, the number that its first region has among those of all walls.
    firsts: Vec<usize>,
    /// For each region, the highest number of a region in its set. One more, at the end, stands for the outside.
    labels: Vec<usize>,
}

impl Components {
    /// With the sums of each set that has any regions.
    pub fn find(surface: &PaintedSurface, world: &World, task: &Task) -> Result<(Self, BTreeMap<usize, Sums>)> {
        let mut firsts = vec![0; world.bodies.slots() + 1];
        for slot in 0..world.bodies.slots() {
            firsts[slot + 1] = firsts[slot] + surface.regions(slot).len();
        }
        let outside = firsts[world.bodies.slots()];
        let _sets = task.claim((4 * outside * size_of::<usize>()) as f64, "finding the spaces", CURE)?;
        let (mut sets, mut slivers) = connect(surface, &firsts, task)?;
        let mut found = Self { firsts, labels: sets.roots() };
        let mut sums = found.add_up(surface, task)?;
        // The sets that a ray has shown to face inward, where their volume left that in doubt.
        let mut hollow = BTreeSet::new();
        // Each round looks in another direction, from the sets that are still neither a boundary nor the outside.
        for (round, direction) in directions().enumerate() {
            let is_loose = |&(&label, sums): &(&usize, &Sums)| {
                label != outside && (slivers[label] || !(sums.is_boundary() || hollow.contains(&label)))
            };
            let mut loose: BTreeMap<usize, _> =
                sums.iter().filter(is_loose).map(|(&label, sums)| (label, sums.farthest)).collect();
            if loose.is_empty() {
                break;
            }
            if round > 0 {
                found.look_out(&mut loose, direction, surface, world, task)?;
            }
            let loose: Vec<_> = loose.into_iter().collect();
            let seen = task.map(loose.len(), |index| {
                let (ahead, start) = loose[index].1;
                Ok(if ahead.is_finite() { look(&Ray::new(start, direction), surface, world).0 } else { Sight::Blocked })
            })?;
            for (&(label, _), sight) in loose.iter().zip(seen) {
                // A sliver that sees no other air is too small to matter, and goes to the outside.
                let seen = found.seen(sight).filter(|&other| !(slivers[label] && slivers[other]));
                hollow.extend((seen == Some(label) && sums[&label].is_closed()).then_some(label));
                seen.or(slivers[label].then_some(outside)).inspect(|&other| sets.join(label, other));
            }
            slivers.fill(false);
            found.labels = sets.roots();
            for (label, part) in std::mem::take(&mut sums) {
                sums.entry(found.labels[label]).and_modify(|whole| whole.add(&part)).or_insert(part);
            }
        }
        Ok((found, sums))
    }

    pub fn outside(&self) -> usize {
        self.labels.len() - 1
    }

    /// Those of one wall's regions.
    pub fn labels(&self, slot: usize) -> &[usize] {
        &self.labels[self.firsts[slot]..self.firsts[slot + 1]]
    }

    /// The label of what a ray has come to.
    pub fn seen(&self, sight: Sight) -> Option<usize> {
        match sight {
            Sight::Nothing => Some(self.outside()),
            Sight::Region(slot, region) => Some(self.labels(slot)[region]),
            Sight::Blocked => None,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.firsts[..]) + size_of_val(&self.labels[..])
    }

    fn add_up(&self, surface: &PaintedSurface, task: &Task) -> Result<BTreeMap<usize, Sums>> {
        let mut all = BTreeMap::<usize, Sums>::new();
        for slot in 0..self.firsts.len() - 1 {
            task.check_at(slot)?;
            for (region, &label) in surface.regions(slot).iter().zip(self.labels(slot)) {
                all.entry(label).and_modify(|whole| whole.add(&region.sums)).or_insert(region.sums);
            }
        }
        Ok(all)
    }

    /// Finds anew the farthest points of some sets, along another direction.
    fn look_out(
        &self,
        farthest: &mut BTreeMap<usize, (f64, DVec3)>,
        direction: DVec3,
        surface: &PaintedSurface,
        world: &World,
        task: &Task,
    ) -> Result<()> {
        let is_wanted = |label: &usize| farthest.contains_key(label);
        let slots: Vec<usize> =
            (0..world.bodies.slots()).filter(|&slot| self.labels(slot).iter().any(is_wanted)).collect();
        let lists = task.map(slots.len(), |index| {
            let labels = self.labels(slots[index]);
            let mut own = vec![(f64::NEG_INFINITY, DVec3::ZERO); labels.len()];
            surface.cells(slots[index], world, task, |cell, _, region| {
                let tip = Sums::of(cell, direction).farthest;
                own[region] = if tip.0 > own[region].0 { tip } else { own[region] };
                Ok(())
            })?;
            Ok(labels.iter().zip(own).collect::<Vec<_>>())
        })?;
        farthest.values_mut().for_each(|(ahead, _)| *ahead = f64::NEG_INFINITY);
        for (label, tip) in lists.into_iter().flatten() {
            farthest.entry(*label).and_modify(|known| *known = if tip.0 > known.0 { tip } else { *known });
        }
        Ok(())
    }
}

/// Joins the regions that are linked. A sliver goes with one other region, and joins that to no third. For each root, it
/// also tells whether its set is a sliver that has found none.
fn connect(surface: &PaintedSurface, firsts: &[usize], task: &Task) -> Result<(Sets, Vec<bool>)> {
    let slots = 0..firsts.len() - 1;
    let regions = slots.clone().flat_map(|slot| surface.regions(slot));
    let slivers: Vec<bool> = regions.map(|region| region.is_sliver).chain([false]).collect();
    let (mut sets, mut alone) = (Sets::new(slivers.len()), slivers.clone());
    for slot in slots {
        task.check_at(slot)?;
        for link in surface.links(slot) {
            let (own, other) = (firsts[slot] + link.own as usize, firsts[link.slot as usize] + link.other as usize);
            let joins = match (slivers[own], slivers[other]) {
                (false, false) => true,
                (true, false) => std::mem::take(&mut alone[own]),
                (false, true) => std::mem::take(&mut alone[other]),
                (true, true) => false,
            };
            if joins {
                sets.join(own, other);
            }
        }
    }
    Ok((sets, alone))
}
