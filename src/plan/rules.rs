//! A plan's paint rules.

use std::collections::BTreeMap;

use super::given::{Given, Many};
use super::schema::{Paint, Plan};
use crate::scene::Pattern;
use crate::{AssemblyPath, CoatingId, Error, Grid, Method, Object, ObjectId, PaintRule, Result, Role};

impl Plan {
    /// The rules, as yet without their objects and zones.
    pub(super) fn rules(&self, grid: &Grid, systems: &BTreeMap<&str, CoatingId>) -> Result<Vec<PaintRule>> {
        let (source, metres) = (&self.source, grid.unit());
        let rule = |(number, given): (usize, &Given<Paint>)| {
            let said = source.get(given)?;
            if let Some(reach) = said.reach.as_ref().filter(|_| grid.clearance().is_none()) {
                return Err(source.refusal(reach, "reach depends on a clearance; give one under [settings]"));
            }
            if let Some(held) = said.hold_back.as_ref().filter(|_| grid.hold_back().is_none()) {
                return Err(source.refusal(held, "this depends on a width; give hold_back under [settings]"));
            }
            let name = source.maybe(&said.name)?.unwrap_or_else(|| format!("Rule {number}"));
            let mut rule = PaintRule {
                stage: source.maybe(&said.stage)?.unwrap_or_default(),
                zones: said.zone.as_ref().map(|_| Vec::new()),
                heights: self.heights([&said.above, &said.below], metres)?,
                air: source.maybe(&said.space)?.map(|spaces| spaces.in_unit(metres)),
                tanks: said.tank.as_ref().map(|names| source.all(names)).transpose()?.unwrap_or_default(),
                facings: said.facing.as_ref().map(|ways| source.all(ways)).transpose()?,
                reach: source.maybe(&said.reach)?,
                bore: source.maybe(&said.bore)?,
                hold_back: source.maybe(&said.hold_back)?,
                ..PaintRule::new(name, self.defined(&said.system, "system", systems)?)
            };
            self.set(&mut rule, &said.share, |rule, share| rule.share = share.0, PaintRule::validate)?;
            self.set(&mut rule, &said.surface, |rule, surface| rule.gross = surface.0, PaintRule::validate)?;
            let needs_exact = rule.needs_spaces() || rule.reach.is_some() || rule.hold_back.is_some();
            match grid.settings().method() {
                _ if said.tank.is_some() && rule.tanks.is_empty() => {
                    Err(source.refusal(given, "its list of tanks is empty"))
                }
                Method::Exact => Ok(rule),
                Method::Grid if !needs_exact => Ok(rule),
                other => Err(source.refusal(
                    given,
                    format!("the {other} method cannot tell where this rule's paint is; the exact method can"),
                )),
            }
        };
        (1..).zip(&self.paint).map(rule).collect()
    }

    /// Gives the rules their objects and zones, and adds them to a computed grid. One that selects nothing is refused.
    pub(super) fn apply_rules(&self, grid: &mut Grid, mut rules: Vec<PaintRule>) -> Result<()> {
        let source = &self.source;
        let tanks = if rules.iter().any(|rule| !rule.tanks.is_empty()) { grid.tanks()? } else { Vec::new() };
        let blocks = grid.block_key().filter(|_| !rules.is_empty()).map(|key| grid.grouped(key)).transpose()?;
        let blocks = Vec::from_iter(blocks.into_iter().flatten().filter_map(|own| Some((own.name?, own.objects))));
        for (rule, given) in rules.iter_mut().zip(&self.paint) {
            let said = source.get(given)?;
            let zones = said
                .zone
                .as_ref()
                .map(|names| self.chosen(names, "zone", |text| named(grid, Role::Zone, text, is_named)));
            (rule.zones, rule.objects) = (zones.transpose()?, self.objects(grid, said, &blocks)?);
            said.space.iter().try_for_each(|space| {
                source.with(space, |_| rule.points().iter().try_for_each(|&point| grid.space_at(point).map(drop)))
            })?;
            let spaces = |text: &str| {
                let named = tanks.iter().filter(|tank| Pattern::new(text).matches_name(&tank.name));
                Vec::from_iter(named.flat_map(|tank| tank.spaces.iter().copied()))
            };
            said.tank.as_ref().map(|names| self.chosen(names, "tank", spaces)).transpose()?;
        }
        if rules.is_empty() {
            return Ok(());
        }
        rules
            .into_iter()
            .zip(&self.paint)
            .try_for_each(|(rule, given)| source.with(given, |_| grid.add_rule(rule).map(drop)))?;
        grid.compute()?;
        match grid.rules_without_paint()?.into_iter().find(|&(_, has_rivals)| !has_rivals) {
            Some((rule, _)) => Err(source.refusal(&self.paint[rule], grid.selects_nothing(rule))),
            None => Ok(()),
        }
    }

    /// Those that pass every filter that a rule has for objects, if it has any.
    fn objects(&self, grid: &Grid, rule: &Paint, blocks: &[(String, Vec<ObjectId>)]) -> Result<Option<Vec<ObjectId>>> {
        let in_assembly: Test = |pattern, object| object.assembly().outward().any(|name| pattern.matches_name(name));
        let has_attribute: Test = |pattern, object| pattern.matches("", &AssemblyPath::default(), object.attributes());
        let by_name = rule.objects.iter().map(|patterns| (patterns, String::new(), is_named as Test));
        let by_assembly = rule.assembly.iter().map(|patterns| (patterns, String::new(), in_assembly));
        let by_attribute = rule.attributes.iter().map(|(key, patterns)| (patterns, format!("{key}="), has_attribute));
        let lists = by_name.chain(by_assembly).chain(by_attribute).map(|(patterns, prefix, test)| {
            self.chosen(patterns, "painted object", |text| {
                named(grid, Role::Positive, &format!("{prefix}{text}"), test)
            })
        });
        let in_blocks = |text: &str| {
            let (pattern, blocks) = (Pattern::new(text), blocks.iter());
            blocks.filter(|(name, _)| pattern.matches_group(name)).flat_map(|(_, ids)| ids.iter().copied()).collect()
        };
        let noun = if grid.block_key().is_some() { "block" } else { "block, since [settings] has no key for blocks" };
        let mut common: Option<Vec<ObjectId>> = None;
        for chosen in lists.chain(rule.block.iter().map(|names| self.chosen(names, noun, in_blocks))) {
            let is_common = |id: &ObjectId| common.as_ref().is_none_or(|others| others.binary_search(id).is_ok());
            common = Some(chosen?.into_iter().filter(is_common).collect());
        }
        Ok(common)
    }

    /// All that any of some patterns selects, in order. Each pattern has to select something.
    fn chosen<T: Ord>(&self, patterns: &Many<String>, noun: &str, select: impl Fn(&str) -> Vec<T>) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for given in &patterns.0 {
            all.extend(self.source.with(given, |text| {
                let why = || format!("the pattern {text:?} selects no {noun}; put * for the text around it");
                Some(select(text)).filter(|found| !found.is_empty()).ok_or_else(|| Error::InvalidArgument(why()))
            })?);
        }
        all.sort_unstable();
        all.dedup();
        Ok(all)
    }
}

type Test = fn(&Pattern, &Object) -> bool;

fn is_named(pattern: &Pattern, object: &Object) -> bool {
    pattern.matches(object.name(), object.assembly(), object.attributes())
}

fn named(grid: &Grid, role: Role, text: &str, test: Test) -> Vec<ObjectId> {
    let pattern = Pattern::new(text);
    grid.objects().filter(|(_, object)| object.role() == role && test(&pattern, object)).map(|(id, _)| id).collect()
}
