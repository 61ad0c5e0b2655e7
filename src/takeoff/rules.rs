//! A job's paint rules: which of them a piece of paint falls under. Where they overlap, the later one wins.

use glam::DVec3;

use super::Facing;
use super::table::Key;
use super::zones::{Volume, Zones};
use crate::air::{Reach, Space, SpaceId};
use crate::clip::{Bsp, Cell};
use crate::error::Result;
use crate::scene::{Band, CoatingId, ObjectId};
use crate::work::Task;

/// A coating for the paint that passes every one of some filters. One that is `None` lets all through.
#[derive(Clone, Debug)]
pub(crate) struct PaintRule {
    pub name: String,
    pub coating: CoatingId,
    /// In order.
    pub objects: Option<Vec<ObjectId>>,
    /// In order. The paint has to be in any one of them.
    pub zones: Option<Vec<ObjectId>>,
    pub band: Option<Band>,
    pub air: Option<Air>,
    pub facings: Option<Vec<Facing>>,
    pub reach: Option<Reach>,
}

/// The spaces that a rule selects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Air {
    Around([f64; 3]),
    Outside,
    /// Those of less than this volume, which may be infinite.
    Enclosed(f64),
}

/// Rules, with the spaces that they speak of.
#[derive(Debug, Default)]
pub(crate) struct Rules<'a> {
    /// Each with the space that its point is in, if it has a point.
    list: Vec<(&'a PaintRule, Option<SpaceId>)>,
    spaces: &'a [Space],
}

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
    pub fn new(list: Vec<(&'a PaintRule, Option<SpaceId>)>, spaces: &'a [Space]) -> Self {
        Self { list, spaces }
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(super) fn coating(&self, number: u32) -> CoatingId {
        self.list[number as usize].0.coating
    }

    /// Visits the parts of a cell, each with the number of the rule that wins it.
    pub(super) fn share_out(
        &self,
        bsp: &mut Bsp<'a>,
        (cell, key): (&Cell, Key),
        place: Surroundings<'a, '_>,
        task: &Task,
        mut visit: impl FnMut(&mut Bsp<'a>, &Cell, Option<u32>) -> Result<()>,
    ) -> Result<()> {
        let selecting = (0..self.list.len()).rev().filter(|&number| self.selects(number, &key));
        let mut rules =
            selecting.filter_map(|number| Some((number as u32, self.limits(number, cell, place)?))).peekable();
        match rules.peek() {
            None => return visit(bsp, cell, None),
            Some((number, limits)) if limits.is_empty() => return visit(bsp, cell, Some(*number)),
            Some(_) => {}
        }
        let (mut rest, mut parts): (Vec<(Vec<DVec3>, f64)>, _) = (vec![(cell.corners.to_vec(), cell.area)], Vec::new());
        for (number, limits) in rules {
            let mut inside = std::mem::take(&mut rest);
            for limit in limits {
                for (corners, area) in std::mem::take(&mut inside) {
                    place.zones.cut(
                        bsp,
                        &Cell { corners: &corners, area, ..*cell },
                        &limit,
                        task,
                        |part, is_inside| {
                            if is_inside { &mut inside } else { &mut rest }.push((part.corners.to_vec(), part.area));
                        },
                    )?;
                }
            }
            parts.extend(inside.into_iter().map(|part| (part, Some(number))));
            task.check()?;
        }
        parts.extend(rest.into_iter().map(|part| (part, None)));
        parts
            .into_iter()
            .try_for_each(|((corners, area), rule)| visit(bsp, &Cell { corners: &corners, area, ..*cell }, rule))
    }

    /// Whether a key passes those of a rule's filters that need no cutting.
    fn selects(&self, number: usize, key: &Key) -> bool {
        let (rule, located) = self.list[number];
        let is_in = |air, space: SpaceId| match air {
            Air::Around(_) => Some(space) == located,
            Air::Outside => space == SpaceId::OUTSIDE,
            Air::Enclosed(limit) => self.spaces[space.0 as usize - 1].volume.is_some_and(|volume| volume < limit),
        };
        rule.facings.as_ref().is_none_or(|facings| facings.contains(&key.facing))
            && rule.reach.is_none_or(|reach| Some(reach) == key.reach)
            && rule.air.is_none_or(|air| key.space.is_some_and(|space| is_in(air, space)))
            && rule.objects.as_ref().is_none_or(|objects| objects.binary_search(&key.object).is_ok())
    }

    /// The lists of volumes that a part of a cell has to be inside of, each, to fall under a rule; unless none can.
    fn limits(&self, number: usize, cell: &Cell, place: Surroundings<'a, '_>) -> Option<Vec<Vec<Volume<'a>>>> {
        let (rule, mut limits) = (self.list[number].0, Vec::new());
        if let Some(band) = &rule.band {
            match place.zones.holds_all(band, cell) {
                Some(holds) => holds.then_some(())?,
                None => limits.push(vec![Volume::Band(band)]),
            }
        }
        let is_chosen = |zone: &ObjectId| rule.zones.as_ref().is_some_and(|zones| zones.binary_search(zone).is_ok());
        if rule.zones.is_some() && !place.around.iter().any(is_chosen) {
            let volumes: Vec<_> = place.near.iter().copied().filter(|volume| is_chosen(&volume.zone())).collect();
            limits.push(Some(volumes).filter(|volumes| !volumes.is_empty())?);
        }
        Some(limits)
    }
}
