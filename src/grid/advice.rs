//! The warnings about a specification: paint without a rule, rules without paint, and coatings without effect.

use std::collections::{BTreeMap, BTreeSet};

use super::Grid;
use crate::air::SpaceId;
use crate::error::{Error, Result};
use crate::estimate::{Air, PaintRule};
use crate::margins::CUT_OFF;
use crate::scene::{ObjectId, Role};
use crate::takeoff::{Query, Rules, Warning, WarningKind, idle_rules};

/// The objects that a warning names.
const NAMED: usize = 3;

impl Grid {
    pub(super) fn rule_warnings(&self) -> Result<Vec<Warning>> {
        let mut messages = Vec::new();
        match self.has_rules().then(|| self.uncovered()) {
            // The query for the figures themselves says why there are none.
            None | Some(Err(Error::Unsupported(_) | Error::InvalidArgument(_))) => {}
            Some(uncovered) => {
                messages.extend(uncovered?.into_iter().chain(self.open_to_the_outside()?).chain(self.overridden()?));
                messages.extend(self.rules_without_paint()?.into_iter().map(|(rule, has_rivals)| match has_rivals {
                    true => format!(
                        "later rules leave the rule {:?} no paint; move it down, or take it out",
                        self.rules()[rule].name
                    ),
                    false => self.selects_nothing(rule),
                }));
            }
        }
        messages.extend(self.unused_systems());
        Ok(messages.into_iter().map(|message| Warning::general(WarningKind::Rules, message)).collect())
    }

    /// The rules that have won no paint, each with whether it would have any without the later ones.
    pub(crate) fn rules_without_paint(&self) -> Result<Vec<(usize, bool)>> {
        let (least, mut won) = (self.least_area()?, vec![0.0; self.rules().len()]);
        for query in (0..self.stages().len()).map(|stage| Query::paint().stage(stage)) {
            let rows = self.takeoff_for(&query)?.sums(&query);
            rows.for_each(|row| row.key.rule.iter().for_each(|&rule| won[rule as usize] += row.area));
        }
        let lost: Vec<usize> = (0..won.len()).filter(|&rule| won[rule] <= least).collect();
        if lost.is_empty() {
            return Ok(Vec::new());
        }
        let detail = self.detail_of_paint(&Query::paint())?;
        let idle = self.run(|task| {
            let mut classifier = self.classifier(detail, task)?;
            classifier.coatings.rules = Rules::default();
            idle_rules(self.filters(&lost, detail)?, least, (&classifier, self.facet_method()?), task)
        })?;
        Ok(lost.into_iter().map(|rule| (rule, idle.binary_search(&rule).is_err())).collect())
    }

    pub(crate) fn selects_nothing(&self, rule: usize) -> String {
        format!("the rule {:?} selects no paint; check its filters, or take it out", self.rules()[rule].name)
    }

    /// An area of no more than this is rounding.
    fn least_area(&self) -> Result<f64> {
        Ok(self.area(Query::paint())? * CUT_OFF)
    }

    /// Tells of the systems of products that nothing has. A host that gives them out by hand, without rules, may well offer
    /// more than its user picks.
    fn unused_systems(&self) -> Option<String> {
        let given = self.scene.coatings().values().chain(self.face_coatings.values());
        let given = given.chain(self.place_coatings().iter().map(|(_, id)| id));
        let used: BTreeSet<_> = given.chain(self.rules().iter().map(|rule| &rule.coating)).collect();
        let systems = self.coatings().filter(|(_, system)| system.layers().any(|layer| layer.coat.product.is_some()));
        let (taken, unused): (Vec<_>, Vec<_>) = systems.partition(|(id, _)| used.contains(id));
        let names = Vec::from_iter(unused.iter().map(|(_, system)| format!("{:?}", system.name)));
        (!names.is_empty() && (self.has_rules() || taken.is_empty())).then(|| {
            format!(
                "nothing has these systems, so they are not in the order: {}; give them a rule, or take them out",
                listed(&names)
            )
        })
    }

    /// Tells of the paint that no rule covers, or only a primer or a touch-up where other rules finish the surface.
    fn uncovered(&self) -> Result<Option<String>> {
        let (all, mut areas) = (Query::paint(), BTreeMap::<ObjectId, f64>::new());
        let is_finished = self.rules().iter().any(PaintRule::finishes);
        let is_partial = |rule: u32| is_finished && !self.rules()[rule as usize].finishes();
        let rows = self.takeoff_for(&all)?.rows(&all);
        for row in rows.filter(|row| row.key.coating.is_none() || row.key.rule.is_some_and(is_partial)) {
            *areas.entry(row.key.object).or_default() += row.area;
        }
        let (area, mut areas) = (areas.values().sum::<f64>(), Vec::from_iter(areas));
        areas.sort_by(|a, b| b.1.total_cmp(&a.1));
        let square_metres = area * self.settings.unit.powi(2);
        let decimals = (2.0 - square_metres.log10().floor()).clamp(2.0, 12.0) as usize;
        let but = if self.rules().iter().all(PaintRule::finishes) { "" } else { " but for any primer or touch-up" };
        Ok((area > self.least_area()?).then(|| {
            format!(
                "no rule covers {square_metres:.decimals$} m², on {}, and it has no paint in the order{but}; add a \
                 rule for it, with system = \"bare\" if it is to have none",
                listed(&Vec::from_iter(areas.iter().map(|&(id, _)| self.scene.label(id))))
            )
        }))
    }

    /// Tells of the rules that select more of the outside than they can mean to.
    fn open_to_the_outside(&self) -> Result<Vec<String>> {
        let mut messages = Vec::new();
        for rule in self.rules() {
            if rule.points().iter().any(|&point| self.space_at(point) == Ok(SpaceId::OUTSIDE)) {
                messages.push(format!(
                    "the point of the rule {:?} is in the outside air, all of which it selects; if it is meant to be in a \
                     tank, find the leak or set an opening, and otherwise write space = \"outside\"",
                    rule.name
                ));
            }
        }
        if let Some(rule) = self.rules().iter().find(|rule| rule.air == Some(Air::Outside))
            && let Some(axis) = self.open_axis()?
        {
            let (axis, name) = (["x", "y", "z"][axis], &rule.name);
            let cure = match self.ends() {
                Some(_) => "check the axis and the positions of the ends, or add closures".into(),
                None => format!("if it is a block of a ship, set ends = \"{axis}\" under [settings]"),
            };
            messages.push(format!(
                "the model is open along {axis}, so much of its inside counts as outside in the rule {name:?}; {cure}"
            ));
        }
        Ok(messages)
    }

    /// Tells of the coatings that were given to something, and that rules leave nothing of.
    fn overridden(&self) -> Result<Option<String>> {
        let (least, first) = (self.least_area()?, Query::paint().stage(0));
        let is_lost = |query: Query, coating| -> Result<bool> {
            let (mut kept, mut ruled) = (0.0, 0.0);
            for row in self.takeoff_for(&query)?.sums(&query) {
                ruled += if row.key.rule.is_some() { row.area } else { 0.0 };
                kept += if row.key.rule.is_none() && row.key.coating == Some(coating) { row.area } else { 0.0 };
            }
            Ok(ruled > least && kept <= least)
        };
        let mut owners = Vec::new();
        for (&id, &coating) in self.scene.coatings() {
            let query = if self.scene.get(id)?.role() == Role::Zone { first.zone(id) } else { first.object(id) };
            owners.extend(is_lost(query, coating)?.then(|| self.scene.label(id)));
        }
        for (&(id, face), &coating) in self
            .face_coatings
            .iter()
            .filter(|((id, face), _)| self.object(*id).is_ok_and(|own| *face <= own.face_count()))
        {
            let is_lost = is_lost(first.object(id).face(face), coating)?;
            owners.extend(is_lost.then(|| format!("face {face} of {}", self.scene.label(id))));
        }
        for &(_, coating) in self.place_coatings() {
            let name = &self.coating(coating)?.name;
            owners.extend(is_lost(first, coating)?.then(|| format!("the place that has {name:?}")));
        }
        Ok((!owners.is_empty()).then(|| {
            format!(
                "rules win all of {}, so the coating that was given there has no effect; add a rule for it, or narrow \
                 the rules",
                listed(&owners)
            )
        }))
    }
}

/// The first few names, and the number of the others.
fn listed(names: &[String]) -> String {
    let (named, others) = names.split_at(names.len().min(NAMED));
    named.join(", ") + &if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) }
}
