//! A job's paint rules.

use std::collections::BTreeMap;

use toml::Spanned;

use super::JobFile;
use super::model::point_in;
use super::schema::{Paint, Words};
use super::values::{Parsed, Volume, choice};
use crate::scene::{Band, Pattern};
use crate::takeoff::{Air, PaintRule};
use crate::{AssemblyPath, CoatingId, Facing, Grid, Method, Object, ObjectId, Reach, Result, Role};

/// Each piece of paint is tried against each rule.
const MOST_RULES: usize = 2000;
const FACINGS: [(&str, Facing); 3] = [("up", Facing::Up), ("side", Facing::Side), ("down", Facing::Down)];
const REACHES: [(&str, Reach); 2] = [("within", Reach::Within), ("beyond", Reach::Beyond)];

impl JobFile {
    /// The rules, as yet without their objects and zones.
    pub(super) fn rules(&self, grid: &Grid, systems: &BTreeMap<&str, CoatingId>) -> Result<Vec<PaintRule>> {
        if let Some(rule) = self.document.paint.get(MOST_RULES) {
            return Err(self
                .source
                .refusal(rule, format!("a job has at most {MOST_RULES} rules; give one rule a list of patterns")));
        }
        let rule = |(number, said): (usize, &Spanned<Paint>)| {
            let (source, rule) = (&self.source, said.get_ref());
            let facings = |names: &Spanned<Words>| {
                let facings = names.get_ref().0.iter().map(|name| choice(name, &FACINGS));
                facings.collect::<Parsed<_>>().map_err(|why| source.refusal(names, why))
            };
            if let Some(reach) = rule.reach.as_ref().filter(|_| grid.clearance().is_none()) {
                return Err(source.refusal(reach, "reach depends on a clearance; give one under [settings]"));
            }
            let heights = self.heights(&rule.above, &rule.below, grid)?;
            let needs_exact = rule.space.is_some() || rule.reach.is_some();
            match grid.chosen_method() {
                Method::Exact => {}
                Method::Grid if !needs_exact => {}
                other => {
                    return Err(source.refusal(
                        said,
                        format!("the {other} method cannot tell where this rule's paint is; the exact method can"),
                    ));
                }
            }
            Ok(PaintRule {
                name: rule.name.as_ref().map_or_else(|| format!("Rule {number}"), |name| name.0.clone()),
                coating: self.defined(&rule.system, "system", systems)?,
                objects: None,
                zones: None,
                band: heights.map(|[low, high]| Band { id: ObjectId(0), low, high }),
                air: source.take(&rule.space, |text| air(text, grid), Ok)?,
                facings: rule.facing.as_ref().map(facings).transpose()?,
                reach: source.take(&rule.reach, |name| choice(name, &REACHES), Ok)?,
            })
        };
        (1..).zip(&self.document.paint).map(rule).collect()
    }

    /// Gives the rules their objects and zones, and computes. One that selects nothing is refused.
    pub(super) fn apply_rules(&self, grid: &mut Grid, mut rules: Vec<PaintRule>) -> Result<()> {
        for (rule, said) in rules.iter_mut().zip(&self.document.paint) {
            let is_named =
                |pattern: &Pattern, zone: &Object| pattern.matches(zone.name(), zone.assembly(), zone.attributes());
            let zones = said.get_ref().zone.as_ref().map(|names| self.chosen(grid, names, Role::Zone, "", is_named));
            (rule.zones, rule.objects) = (zones.transpose()?, self.objects(grid, said.get_ref())?);
        }
        grid.set_rules(Vec::new());
        grid.compute()?;
        for (rule, said) in rules.iter().zip(&self.document.paint) {
            if let (Some(Air::Around(point)), Some(space)) = (rule.air, &said.get_ref().space) {
                self.source.at(space, grid.space_at(point))?;
            }
        }
        let won = |grid: &mut Grid, rules: &[PaintRule]| -> Result<Vec<bool>> {
            grid.set_rules(rules.to_vec());
            grid.compute()?;
            (0..rules.len()).map(|number| Ok(grid.won_by_rule(number)?.is_some())).collect()
        };
        // Those that have won nothing are tried again among themselves. The last of them then has no rival.
        let mut doubted: Vec<usize> = (0..rules.len()).collect();
        let mut rounds = 0;
        while let Some(&last) = doubted.last() {
            let wins = won(grid, &Vec::from_iter(doubted.iter().map(|&number| rules[number].clone())))?;
            if wins.last() == Some(&false) {
                let why =
                    format!("the rule {:?} selects no paint; check its filters, or take it out", rules[last].name);
                return Err(self.source.refusal(&self.document.paint[last], why));
            }
            doubted = doubted.into_iter().zip(wins).filter(|&(_, won)| !won).map(|(number, _)| number).collect();
            rounds += 1;
        }
        if rounds > 1 { won(grid, &rules).map(drop) } else { Ok(()) }
    }

    /// Those that pass every filter that a rule has for objects, if it has any.
    fn objects(&self, grid: &Grid, rule: &Paint) -> Result<Option<Vec<ObjectId>>> {
        type Test = fn(&Pattern, &Object) -> bool;
        let by_name: Test = |pattern, object| pattern.matches(object.name(), object.assembly(), object.attributes());
        let by_assembly: Test = |pattern, object| object.assembly().outward().any(|name| pattern.matches_name(name));
        let by_attribute: Test = |pattern, object| pattern.matches("", &AssemblyPath::default(), object.attributes());
        let named = rule.objects.iter().map(|patterns| (patterns, String::new(), by_name));
        let assembled = rule.assembly.iter().map(|patterns| (patterns, String::new(), by_assembly));
        let tagged = rule.attributes.iter().map(|(key, patterns)| (patterns, format!("{key}="), by_attribute));
        let mut common: Option<Vec<ObjectId>> = None;
        for (patterns, prefix, test) in named.chain(assembled).chain(tagged) {
            let mut chosen = self.chosen(grid, patterns, Role::Positive, &prefix, test)?;
            chosen.retain(|id| common.as_ref().is_none_or(|others| others.binary_search(id).is_ok()));
            common = Some(chosen);
        }
        Ok(common)
    }

    /// The objects of one role that any of some patterns chooses, in order. Each pattern has to choose some.
    fn chosen(
        &self,
        grid: &Grid,
        patterns: &Spanned<Words>,
        role: Role,
        prefix: &str,
        test: impl Fn(&Pattern, &Object) -> bool,
    ) -> Result<Vec<ObjectId>> {
        let mut ids = Vec::new();
        for text in patterns.get_ref().0.iter().map(|text| format!("{prefix}{text}")) {
            let (pattern, known) = (Pattern::new(&text), ids.len());
            ids.extend(
                grid.objects().filter(|(_, object)| object.role() == role && test(&pattern, object)).map(|(id, _)| id),
            );
            if ids.len() == known {
                let noun = if role == Role::Zone { "zone" } else { "painted object" };
                return Err(self.source.refusal(
                    patterns,
                    format!("the pattern {text:?} selects no {noun}; put * for the text around it"),
                ));
            }
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }
}

fn air(text: &str, grid: &Grid) -> Parsed<Air> {
    const FORM: &str = "a space is a point such as [1, 2, 3], \"outside\", \"enclosed\" or \"below:1m3\"";
    match text.strip_prefix("below:") {
        Some(volume) => Ok(Air::Enclosed(volume.parse::<Volume>()?.in_unit(grid.unit()))),
        None if text.contains(',') => point_in(grid)(text).map(Air::Around),
        None => {
            choice(text, &[("outside", Air::Outside), ("enclosed", Air::Enclosed(f64::INFINITY))]).or(Err(FORM.into()))
        }
    }
}
