//! What a job leaves in a grid: its products, its systems and its paint rules.

use std::path::Path;

use super::Grid;
use crate::air::{SpaceId, Spaces};
use crate::error::{Error, Result};
use crate::estimate::{Coating, Product};
use crate::margins::CUT_OFF;
use crate::scene::{CoatingId, ObjectId};
use crate::takeoff::{Air, PaintRule, Query, Rules, Warning, WarningKind};

/// The objects that a warning of paint without a rule names.
const NAMED: usize = 3;

impl Grid {
    /// Adds a product, or replaces that of the same name, and gives its number.
    pub(crate) fn put_product(&mut self, product: Product) -> usize {
        let number = self.products.iter().position(|known| known.name == product.name);
        put(&mut self.products, number, product)
    }

    /// The same for a system.
    pub(crate) fn put_system(&mut self, system: Coating) -> CoatingId {
        let number = self.coatings.iter().position(|known| known.name == system.name);
        self.results.outdate_tables();
        CoatingId(put(&mut self.coatings, number, system) as u64 + 1)
    }

    pub(crate) fn set_rules(&mut self, rules: Vec<PaintRule>) {
        self.rules = rules;
        self.results.outdate_tables();
    }

    /// Keeps the grid from ever writing over a file.
    pub(crate) fn protect(&mut self, path: &Path) {
        self.inputs.add_path(path);
    }

    /// The paint area that a rule has won, unless it is no more than rounding.
    pub(crate) fn won_by_rule(&self, number: usize) -> Result<Option<f64>> {
        self.area_beyond_rounding(Query { rule: Some(number as u32), ..Query::paint() })
    }

    fn area_beyond_rounding(&self, query: Query) -> Result<Option<f64>> {
        let least = self.area(Query::paint())? * CUT_OFF;
        Ok(Some(self.area(query)?).filter(|&area| area > least))
    }

    /// The rules, with their points placed among the `spaces` if there are any.
    pub(super) fn located_rules<'a>(&'a self, spaces: Option<&'a Spaces>) -> Result<Rules<'a>> {
        let locate = |rule: &'a PaintRule| match rule.air.filter(|_| spaces.is_some()) {
            Some(Air::Around(point)) => match self.space_at(point) {
                Err(Error::InvalidArgument(why)) => {
                    Err(Error::InvalidArgument(format!("the rule {:?} has lost its space: {why}", rule.name)))
                }
                space => Ok((rule, Some(space?))),
            },
            _ => Ok((rule, None)),
        };
        Ok(Rules::new(self.rules.iter().map(locate).collect::<Result<_>>()?, spaces.map_or(&[], |spaces| &spaces.list)))
    }

    /// Of paint that no rule covers, of a tank that is open, and of rules that are left without paint.
    pub(super) fn rule_warnings(&self) -> Result<Vec<Warning>> {
        let (bare, mut messages) = (Query::paint().coating(None), Vec::new());
        let uncovered = match (!self.rules.is_empty()).then(|| self.area_beyond_rounding(bare)) {
            // The query for the figures themselves says why there are none.
            None | Some(Err(Error::Unsupported(_) | Error::InvalidArgument(_))) => return Ok(Vec::new()),
            Some(area) => area?,
        };
        if let Some(area) = uncovered {
            let mut objects: Vec<ObjectId> = self.takeoff_for(&bare)?.rows(&bare).map(|row| row.key.object).collect();
            objects.dedup();
            let mut areas =
                objects.into_iter().map(|id| Ok((id, self.area(bare.object(id))?))).collect::<Result<Vec<_>>>()?;
            areas.sort_by(|a, b| b.1.total_cmp(&a.1));
            let names: Vec<_> = areas.iter().take(NAMED).map(|&(id, _)| self.scene.label(id)).collect();
            let others = if areas.len() > NAMED { format!(" and {} more", areas.len() - NAMED) } else { String::new() };
            let square_metres = area * self.settings.unit.powi(2);
            let decimals = (2.0 - square_metres.log10().floor()).clamp(2.0, 12.0) as usize;
            messages.push(format!(
                "no rule covers {square_metres:.decimals$} m², on {}{others}, and it has no paint in the order; \
                 add a rule for it, with system = \"bare\" if it is to have none",
                names.join(", ")
            ));
        }
        for (number, rule) in self.rules.iter().enumerate() {
            if let Some(Air::Around(point)) = rule.air
                && self.space_at(point)? == SpaceId::OUTSIDE
            {
                messages.push(format!(
                    "the point of the rule {:?} is in the outside air, all of which it selects; if it is meant to be in a \
                     tank, find the leak or set an opening, and otherwise write space = \"outside\"",
                    rule.name
                ));
            }
            if self.won_by_rule(number)?.is_none() {
                messages
                    .push(format!("later rules leave the rule {:?} no paint; move it down, or take it out", rule.name));
            }
        }
        Ok(messages.into_iter().map(|message| Warning::general(WarningKind::Rules, message)).collect())
    }
}

fn put<T>(list: &mut Vec<T>, number: Option<usize>, item: T) -> usize {
    let number = number.unwrap_or(list.len());
    list.splice(number..list.len().min(number + 1), [item]);
    number
}
