//! Measuring what each system is applied to, for the estimate.

use std::collections::BTreeMap;

use glam::{DVec3, DVec4};

use super::Grid;
use super::results::cached;
use crate::error::Result;
use crate::estimate::{Along, Application, Order, ProductId};
use crate::scene::{CoatingId, Role};
use crate::takeoff::{LineLengths, Query, Takeoff, moments};

/// Areas or lengths by their rule and coating.
type Sums = BTreeMap<(Option<u32>, CoatingId), f64>;

impl Grid {
    /// The litres of paint, of all coats and stripe coats in all stages, for the paint area that a query selects.
    pub fn litres(&self, query: Query) -> Result<f64> {
        Ok(self.order(query)?.litres)
    }

    /// The litres, cans, cost and hours for the paint area that a query selects. A rule on the gross surface adds its
    /// objects' hidden area, unless the query chooses a place.
    pub fn order(&self, query: Query) -> Result<Order> {
        self.order_of(&[query])
    }

    /// One order for several queries together, such as the spaces of a tank or the objects of a block.
    pub fn order_of(&self, queries: &[Query]) -> Result<Order> {
        let lists = queries.iter().map(|&query| self.applications(query, false)).collect::<Result<Vec<_>>>()?;
        Order::of(lists.iter().flatten(), &self.specification)
    }

    /// What a query selects, by stage and by rule or coating.
    pub(crate) fn applications(&self, query: Query, with_lengths: bool) -> Result<Vec<Application>> {
        let stages = self.stage_of(&query)?.map_or(0..self.stages().len(), |stage| stage..stage + 1);
        let (unit, mut all) = (self.settings.unit, Vec::new());
        for stage in stages {
            let query = query.stage(stage);
            let mut areas = sums(self.takeoff_for(&query)?, &query);
            self.add_hidden(query, &mut areas)?;
            let needs_lengths = (with_lengths || self.specification.needs_lengths()) && !areas.is_empty();
            let tables = needs_lengths.then(|| self.length_tables(&query)).transpose()?;
            let lengths = tables.map(|tables| tables.0.each_ref().map(|table| sums(table, &query))).unwrap_or_default();
            let mut striped = BTreeMap::<u64, Sums>::new();
            for (coated @ (rule, coating), area) in areas {
                let metres = |sums: &Sums| sums.get(&coated).map_or(0.0, |length| length * unit);
                let ([edge, fillet, butt], mut stripes) = (lengths.each_ref().map(metres), Vec::new());
                for stripe in &self.coating(coating)?.stripes {
                    let key = stripe.width.to_bits();
                    if stripe.along != Along::Welds && !striped.contains_key(&key) {
                        striped.insert(key, sums(self.striped_edges(&query, stripe.width / unit)?, &query));
                    }
                    let edges = if stripe.along == Along::Welds { 0.0 } else { metres(&striped[&key]) };
                    stripes.push(edges + if stripe.along == Along::Edges { 0.0 } else { fillet + butt });
                }
                let (rule, lengths) = (rule.map(|rule| rule as usize), LineLengths { edge, fillet, butt });
                let share = rule.map_or(1.0, |rule| self.rules()[rule].share);
                all.push(Application { stage, rule, coating, share, area: area * unit * unit, lengths, stripes });
            }
        }
        Ok(all)
    }

    /// The centre of gravity of each product that has a density, in metres, for the whole model's applications.
    pub(crate) fn centres(&self, applications: &[Application]) -> Result<BTreeMap<ProductId, DVec3>> {
        let mut sums = BTreeMap::<ProductId, DVec4>::new();
        for application in applications {
            let (system, query) = (self.coating(application.coating)?, Query::paint().stage(application.stage));
            let alongs = system.coats.iter().map(|_| None).chain(system.stripes.iter().map(|own| Some(own.along)));
            for ((layer, amount), along) in application.layers(system).zip(alongs) {
                let has_density = |&id: &ProductId| self.product(id).is_ok_and(|own| own.dry_density().is_some());
                let Some(product) = layer.coat.product.filter(has_density) else { continue };
                let detail = self.detail_of_paint(&query)?;
                let all = cached(self.results()?.derived.tables.moments.of(detail), || {
                    let lines = self.specification.needs_lengths().then(|| self.found_lines(&query)).transpose()?;
                    self.run(|task| moments(&self.classifier(detail, task)?, self.facet_method()?, lines, task))
                })?;
                let coated = (application.rule.map(|rule| rule as u32), application.coating);
                let [area, edges, welds] = all.get(&coated).copied().unwrap_or_default();
                let moment = match along {
                    None => area,
                    Some(Along::Edges) => edges,
                    Some(Along::Welds) => welds,
                    Some(Along::Both) => edges + welds,
                };
                if moment.w > 0.0 {
                    *sums.entry(product).or_default() += moment / moment.w * layer.deposited(amount);
                }
            }
        }
        let centres = sums.into_iter().filter(|(_, sum)| sum.w > 0.0);
        Ok(centres.map(|(id, sum)| (id, sum.truncate() / sum.w * self.settings.unit)).collect())
    }

    /// Gives each object's hidden area to its primer in the query's stage.
    fn add_hidden(&self, query: Query, areas: &mut Sums) -> Result<()> {
        let Query { object, stage, rule, coating, .. } = query;
        let whole = &self.specification.stages()[stage.unwrap_or(0)].whole_rules;
        if whole.is_empty() || query != (Query { object, stage, rule, coating, ..Query::paint() }) {
            return Ok(());
        }
        let all = object.is_none().then(|| self.objects().filter(|(_, own)| own.role() == Role::Positive));
        for id in object.into_iter().chain(all.into_iter().flatten().map(|(id, _)| id)) {
            let Some(number) = self.specification.primer(stage.unwrap_or(0), id) else { continue };
            let (number, system) = (number as u32, self.rules()[number].coating);
            if rule.is_none_or(|rule| rule == number) && coating.is_none_or(|coating| coating == Some(system)) {
                *areas.entry((Some(number), system)).or_default() += self.area(Query::hidden().object(id))?;
            }
        }
        Ok(())
    }
}

fn sums(table: &Takeoff, query: &Query) -> Sums {
    let mut sums = Sums::new();
    for row in table.sums(query) {
        row.key.coating.into_iter().for_each(|coating| *sums.entry((row.key.rule, coating)).or_default() += row.area);
    }
    sums
}
