//! Gathering a report's figures of paint: its coatings, and a job's rules and products.

use glam::DVec3;

use super::compute::cached;
use super::summary::Gatherer;
use crate::error::Result;
use crate::estimate::{Coating, Extent, Order};
use crate::report::summary::{self, Coat, Coatings, Estimate};
use crate::scene::CoatingId;
use crate::takeoff::{Moments, PaintRule, Query, moments};

impl<'a> Gatherer<'a> {
    pub(super) fn coatings(&self) -> Result<Coatings<'a>> {
        let summed = |(id, system): (CoatingId, &'a Coating)| {
            let query = Query::paint().coating(id);
            let (paint_area, lengths) = (self.square_metres(query)?, self.lengths(query)?);
            let extent = Extent { area: paint_area, length: lengths.map_or(0.0, |lengths| lengths.sum()) };
            let layers = system.layers().map(|layer| Coat::new(layer, extent, &self.grid.products));
            let (coats, stripes) = layers.partition(|coat| coat.width.is_none());
            Ok(summary::Coating {
                id: id.0,
                name: &system.name,
                paint_area,
                lengths,
                litres: system.litres_for(extent),
                preparation_hours: system.preparation_hours(extent),
                hours: system.hours(extent),
                coats,
                stripes,
                system,
            })
        };
        let coatings: Vec<_> = self.grid.coatings().map(summed).collect::<Result<_>>()?;
        let bare = coatings.iter().filter(|coating| coating.coats.is_empty());
        Ok(Coatings {
            bare_area: bare.map(|coating| coating.paint_area).reduce(|a, b| a + b),
            litres: self.grid.litres(Query::paint())?,
            uncoated_area: self.square_metres(Query::paint().coating(None))?,
            hours: coatings.iter().filter_map(|coating| coating.hours).reduce(|a, b| a + b),
            coatings,
        })
    }

    /// What is missing from the totals is named in `omitted`.
    pub(super) fn estimate(&self, coatings: &Coatings, omitted: &mut Vec<String>) -> Result<Estimate<'a>> {
        let products: Vec<_> =
            (0..self.grid.products.len()).map(|number| self.product(number, coatings)).collect::<Result<_>>()?;
        let used = || products.iter().filter(|product| product.order.litres > 0.0);
        let layers =
            coatings.coatings.iter().flat_map(|coating| coating.layers().map(move |(_, coat)| (coating, coat)));
        let unknown = layers
            .filter(|(_, coat)| coat.product.is_none() && coat.litres > 0.0)
            .map(|(coating, _)| coating.name)
            .next();
        omitted.extend(
            unknown.map(|name| format!("there is no total cost or mass, because the coating {name:?} has no products")),
        );
        let mut total = |what: &str, needs: &str, figure: fn(&Order) -> Option<f64>| {
            used().find(|product| figure(&product.order).is_some()).filter(|_| unknown.is_none())?;
            let lacking = used().find(|product| figure(&product.order).is_none()).map(|product| &product.data.name);
            omitted.extend(
                lacking.map(|name| format!("there is no total {what}, because the product {name:?} lacks {needs}")),
            );
            used().map(|product| figure(&product.order)).sum::<Option<f64>>()
        };
        let cost = total("cost", "a price", |order| order.cost);
        let voc_mass = total("of VOC", "its voc", |order| order.voc_mass);
        let dry_mass = total("dry mass", "its density or its voc", |order| order.dry_mass);
        let moment =
            |product: &summary::Product| Some(DVec3::from(product.centre_of_gravity?) * product.order.dry_mass?);
        let centre_of_gravity =
            dry_mass.zip(used().map(moment).sum::<Option<DVec3>>()).map(|(mass, sum)| (sum / mass).into());
        let paint = (0..).zip(&self.grid.rules).map(|(number, rule)| self.rule(number, rule)).collect::<Result<_>>()?;
        Ok(Estimate { cost, voc_mass, dry_mass, centre_of_gravity, paint, products })
    }

    fn rule(&self, number: u32, rule: &'a PaintRule) -> Result<summary::Rule<'a>> {
        let (query, system) = (Query { rule: Some(number), ..Query::paint() }, self.grid.coating(rule.coating)?);
        let (paint_area, work) = (self.square_metres(query)?, self.work(query)?);
        let extent = Extent { area: paint_area, length: work.lengths.map_or(0.0, |lengths| lengths.sum()) };
        let (litres, hours) = (system.litres_for(extent), system.hours(extent));
        Ok(summary::Rule { name: &rule.name, system: &system.name, paint_area, work, litres, hours })
    }

    fn product(&self, number: usize, coatings: &Coatings) -> Result<summary::Product<'a>> {
        let (data, unit) = (&self.grid.products[number], self.grid.unit());
        let moments = data.dry_density().map(|_| self.moments()).transpose()?;
        let (mut litres, mut deposited, mut moment) = (0.0, 0.0, DVec3::ZERO);
        for coating in &coatings.coatings {
            let [of_area, of_lines] =
                moments.and_then(|all| all.get(&CoatingId(coating.id))).copied().unwrap_or_default();
            for (_, coat) in coating.layers().filter(|(_, coat)| coat.layer.coat.product == Some(number)) {
                (litres, deposited) = (litres + coat.litres, deposited + coat.layer.deposited(coating.extent()));
                // Litres are linear in area and length, so the moments of those give the litres' own.
                let along =
                    |axis: usize| Extent { area: of_area[axis] * unit.powi(3), length: of_lines[axis] * unit.powi(2) };
                moment += DVec3::from([0, 1, 2].map(|axis| coat.layer.deposited(along(axis))));
            }
        }
        let centre_of_gravity = (moments.is_some() && deposited > 0.0).then(|| (moment / deposited).into());
        Ok(summary::Product { data, order: data.order(litres, deposited), centre_of_gravity })
    }

    fn moments(&self) -> Result<&'a Moments> {
        let (grid, query) = (self.grid, Query::paint());
        cached(grid.results()?.derived.tables.moments.of(Default::default()), || {
            let (detail, method) = (grid.detail_of_paint(&query)?, grid.facet_method()?);
            let lines = grid.coatings_need_lengths().then(|| grid.found_lines(&query)).transpose()?;
            grid.run(|task| moments(&grid.classifier(detail, task)?, method, lines, task))
        })
    }
}
