//! Which paint rule a piece of paint falls under. Where rules overlap, the later one wins.

use std::collections::BTreeMap;

use glam::DVec3;

use super::query::Facing;
use super::table::Key;
use super::zones::{Volume, Zones};
use crate::air::{Reach, SpaceId};
use crate::clip::{Bsp, Cell};
use crate::error::Result;
use crate::scene::{Band, CoatingId, ObjectId};
use crate::work::Task;

/// A paint rule whose spaces have been found. A test that is `None` lets all through, and lists of ids are in order.
#[derive(Debug)]
pub(crate) struct Filter<'a> {
    pub number: u32,
    pub stage: usize,
    pub coating: CoatingId,
    pub cover: Cover,
    pub objects: Option<&'a [ObjectId]>,
    /// The paint has to be in any one of them.
    pub zones: Option<&'a [ObjectId]>,
    pub band: Option<&'a Band>,
    pub spaces: Option<Vec<SpaceId>>,
    pub facings: Option<&'a [Facing]>,
    pub reach: Option<Reach>,
    pub bore: Option<bool>,
    pub hold_back: Option<bool>,
}

/// What a rule makes of a surface. Among the winners of several stages, the last of the greatest cover is on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cover {
    /// A shop primer or a touch-up.
    Partial,
    Bare,
    Full,
}

/// The rules of one stage or of all, stage by stage.
#[derive(Debug, Default)]
pub(crate) struct Rules<'a> {
    list: Vec<Filter<'a>>,
    /// Each one's place in the list, by its number.
    places: BTreeMap<u32, usize>,
}

/// The corners and the area of a part of a cell, and the rule that is on top of it so far.
type Part<'a, 'b> = (Vec<DVec3>, f64, Option<&'b Filter<'a>>);

/// Where the zones are, in relation to a cell.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a, 'b> {
    pub zones: &'b Zones<'a>,
    /// Those that hold all of it.
    pub around: &'b [ObjectId],
    /// The volumes that it may reach into.
    pub near: &'b [Volume<'a>],
}

impl<'a> Rules<'a> {
    pub fn new(list: Vec<Filter<'a>>) -> Self {
        Self { places: list.iter().enumerate().map(|(place, rule)| (rule.number, place)).collect(), list }
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(super) fn numbered(&self, number: u32) -> Option<&Filter<'a>> {
        self.places.get(&number).map(|&place| &self.list[place])
    }

    /// Visits the parts of a cell, each with the number of the rule that is on top of it.
    pub(super) fn share_out(
        &self,
        bsp: &mut Bsp<'a>,
        (cell, key): (&Cell, Key),
        place: Surroundings<'a, '_>,
        task: &Task,
        mut visit: impl FnMut(&mut Bsp<'a>, &Cell, Option<u32>) -> Result<()>,
    ) -> Result<()> {
        let mut rules =
            self.list.iter().rev().filter_map(|rule| Some((rule, rule.limits((cell, &key), place)?))).peekable();
        let is_final = |rule: &Filter| rule.cover == Cover::Full || rule.stage == self.list[0].stage;
        match rules.peek() {
            None => return visit(bsp, cell, None),
            Some((rule, limits)) if limits.is_empty() && is_final(rule) => return visit(bsp, cell, Some(rule.number)),
            Some(_) => {}
        }
        // Paint that a rule wins but does not fully cover is passed on to the earlier stages.
        let (mut open, mut passed, mut done) = (vec![(cell.corners.to_vec(), cell.area, None)], Vec::new(), Vec::new());
        let mut stage = usize::MAX;
        while let Some((rule, limits)) = rules.next().filter(|_| open.len() + passed.len() > 0) {
            if std::mem::replace(&mut stage, rule.stage) != rule.stage {
                open.append(&mut passed);
            }
            for (corners, area, top) in take_inside(&mut open, (cell, &limits), place.zones, bsp, task)? {
                let top = top.filter(|top| top.cover >= rule.cover).or(Some(rule));
                if is_final(rule) { &mut done } else { &mut passed }.push((corners, area, top));
            }
        }
        done.into_iter().chain(passed).chain(open).try_for_each(|(corners, area, top)| {
            visit(bsp, &Cell { corners: &corners, area, ..*cell }, top.map(|rule| rule.number))
        })
    }
}

impl<'a> Filter<'a> {
    /// The area of a cell that it would win if it had no rival.
    pub(super) fn area_of(
        &self,
        bsp: &mut Bsp<'a>,
        (cell, key): (&Cell, Key),
        place: Surroundings<'a, '_>,
        task: &Task,
    ) -> Result<f64> {
        let Some(limits) = self.limits((cell, &key), place) else { return Ok(0.0) };
        let whole = &mut vec![(cell.corners.to_vec(), cell.area, None)];
        Ok(take_inside(whole, (cell, &limits), place.zones, bsp, task)?.iter().map(|part| part.1).sum())
    }

    /// What limits the rule within a cell: lists of volumes, where a part has to be inside one volume of each list. It
    /// is `None` if the rule cannot apply to the cell at all.
    fn limits(&self, (cell, key): (&Cell, &Key), place: Surroundings<'a, '_>) -> Option<Vec<Vec<Volume<'a>>>> {
        let is_in = |spaces: &Vec<SpaceId>| key.space.is_some_and(|space| spaces.binary_search(&space).is_ok());
        let passes = self.facings.is_none_or(|facings| facings.contains(&key.facing))
            && self.reach.is_none_or(|reach| Some(reach) == key.reach)
            && self.bore.is_none_or(|bore| Some(bore) == key.bore)
            && self.hold_back.is_none_or(|held| Some(held) == key.hold_back)
            && self.spaces.as_ref().is_none_or(is_in)
            && self.objects.is_none_or(|objects| objects.binary_search(&key.object).is_ok());
        let mut limits = passes.then(Vec::new)?;
        if let Some(band) = self.band {
            match place.zones.holds_all(band, cell) {
                Some(holds) => holds.then_some(())?,
                None => limits.push(vec![Volume::Band(band)]),
            }
        }
        let is_chosen = |zone: &ObjectId| self.zones.is_some_and(|zones| zones.binary_search(zone).is_ok());
        if self.zones.is_some() && !place.around.iter().any(is_chosen) {
            let volumes: Vec<_> = place.near.iter().copied().filter(|volume| is_chosen(&volume.zone())).collect();
            limits.push(Some(volumes).filter(|volumes| !volumes.is_empty())?);
        }
        Some(limits)
    }
}

/// Cuts some parts of a cell, and takes out those that are inside all the limits.
fn take_inside<'a, 'b>(
    parts: &mut Vec<Part<'a, 'b>>,
    (cell, limits): (&Cell, &[Vec<Volume<'a>>]),
    zones: &Zones<'a>,
    bsp: &mut Bsp<'a>,
    task: &Task,
) -> Result<Vec<Part<'a, 'b>>> {
    let mut inside = std::mem::take(parts);
    for limit in limits {
        for (corners, area, top) in std::mem::take(&mut inside) {
            zones.cut(bsp, &Cell { corners: &corners, area, ..*cell }, limit, task, |part, is_inside| {
                if is_inside { &mut inside } else { &mut *parts }.push((part.corners.to_vec(), part.area, top));
            })?;
        }
    }
    task.check().map(|()| inside)
}
