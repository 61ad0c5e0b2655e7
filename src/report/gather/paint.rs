//! The tables of the estimate: products, stages, rules, and systems with their coats.

use glam::DVec3;

use super::shares::{Form, Gatherer, named};
use crate::error::Result;
use crate::estimate::{Along, Application, Coating, Layer, Order, PaintRule, Product, Purchase};
use crate::report::tables::sections::{
    COATS, PRODUCTS, RULE_PRODUCTS, RULES, STAGE_PRODUCTS, STAGES, STRIPES, SYSTEMS,
};
use crate::report::tables::{Column, Row, Table};
use crate::scene::CoatingId;
use crate::takeoff::{LineLengths, Query};

impl<'a> Gatherer<'a> {
    /// Adds its tables, which are never cut short, and the order to the totals.
    pub fn paint(&mut self, totals: Row<'a>) -> Result<Row<'a>> {
        let (grid, all) = (self.grid, self.grid.applications(Query::paint(), self.has.lengths)?);
        let order = Order::of(&all, grid.specification())?;
        let bare = grid.coatings().filter(|(_, system)| system.coats.is_empty());
        let bare = Vec::from_iter(bare.map(|(id, _)| Query::paint().coating(id)));
        let mut totals = totals
            .with(Column::Uncoated, self.square_metres(Query::paint().coating(None))?)
            .maybe(Column::Bare, (!bare.is_empty()).then(|| self.sum(&bare, |own| own)).transpose()?);
        let mut tables = Vec::new();
        if !grid.rules().is_empty() || grid.products().len() > 0 {
            let (products, centre) = self.products(&all, &order)?;
            totals = with_order(totals, order.cans, [order.cost, order.dry_mass, order.voc_mass])
                .with(Column::Bought, order.litres_bought)
                .maybe(Column::Centre, centre.filter(|_| order.dry_mass.is_some()));
            tables.push((PRODUCTS, products));
            tables.extend((grid.stages().len() > 1).then(|| self.stages(&all)).transpose()?.map(|rows| (STAGES, rows)));
            let by_rule = sorted(&all, grid.rules().len(), |own| own.rule);
            let rules = grid.rules().iter().zip(by_rule).enumerate();
            tables.push((
                RULES,
                rules.map(|(number, (rule, own))| self.rule(number, rule, &own)).collect::<Result<_>>()?,
            ));
            self.tell_of_missing_totals(&all, &order)?;
        }
        let systems = grid.coatings().map(|(id, system)| self.system(id, system, &all));
        tables.push((SYSTEMS, systems.filter_map(Result::transpose).collect::<Result<_>>()?));
        self.tables.extend(tables.into_iter().map(|(section, rows)| Table { section, rows, left_out: 0 }));
        let has_order = totals.get(Column::Bought).is_some();
        Ok(if has_order {
            totals.or_blank(Column::Hours, order.hours)
        } else {
            totals.maybe(Column::Hours, order.hours)
        })
    }

    /// The rows, and the centre of gravity of all. People get only the products that are used.
    fn products(&self, all: &[Application], order: &Order) -> Result<(Vec<Row<'a>>, Option<[f64; 3]>)> {
        let centres = self.grid.centres(all)?;
        let row = |(id, product): (_, &'a Product)| {
            let used = order.products.iter().find(|own| own.product == id).copied();
            let own = used.or((self.form == Form::Data).then(|| product.purchase(id, 0.0, 0.0)))?;
            let row = Row::default().with(Column::Id, id.0).with(Column::Name, product.name.as_str());
            let row = row
                .with(Column::Solids, product.solids)
                .maybe(Column::Can, product.can)
                .maybe(Column::Price, product.price);
            let row = row.maybe(Column::Density, product.density).maybe(Column::Voc, product.voc);
            let row = row.with(Column::Litres, own.litres).with(Column::Bought, own.litres_bought);
            let row = with_order(row, own.cans, [own.cost, own.dry_mass, own.voc_mass]);
            Some(row.maybe(Column::Centre, centres.get(&id).map(DVec3::to_array)))
        };
        let moment = |own: &Purchase| Some(centres.get(&own.product)? * own.dry_mass?);
        let centre = order.products.iter().map(moment).sum::<Option<DVec3>>().zip(order.dry_mass);
        Ok((self.grid.products().filter_map(row).collect(), centre.map(|(sum, mass)| (sum / mass).into())))
    }

    fn stages(&self, all: &[Application]) -> Result<Vec<Row<'a>>> {
        let stages = self.grid.stages().zip(sorted(all, self.grid.stages().len(), |own| Some(own.stage))).enumerate();
        let row = |(number, (name, own)): (usize, (&'a str, Vec<Application>))| {
            let row = Row::default().with(Column::Id, number).with(Column::Name, name);
            let row = row.maybe(Column::Label, name.is_empty().then_some("(no stage)")).with(Column::Paint, area(&own));
            let row = row.maybe(Column::Link, self.link(|| format!("stage={number}")));
            let (row, order) = self.with_litres(row, &own, Some(STAGE_PRODUCTS))?;
            Ok(row.maybe(Column::Hours, order.hours))
        };
        stages.filter(|(number, (_, own))| *number > 0 || !own.is_empty()).map(row).collect()
    }

    fn rule(&self, number: usize, rule: &'a PaintRule, own: &[Application]) -> Result<Row<'a>> {
        let (stage, has_stages) = (self.grid.specification().rule(number)?.1, self.grid.stages().len() > 1);
        let has_share = rule.share < 1.0 || self.form == Form::Workbook;
        let row = Row::default()
            .with(Column::Id, number + 1)
            .with(Column::Name, rule.name.as_str())
            .with(Column::Stage, rule.stage.as_str())
            .maybe(Column::StageId, has_stages.then_some(stage))
            .with(Column::System, self.grid.coating(rule.coating)?.name.as_str())
            .with(Column::SystemId, rule.coating.0)
            .maybe(Column::Surface, rule.gross.then_some("gross"))
            .with(Column::Paint, area(own))
            .maybe(Column::Part, has_share.then_some(rule.share))
            .with(Column::Coated, area(own) * rule.share)
            .with_lengths(self.has.lengths.then(|| lengths(own, |_| 1.0)))
            .maybe(Column::Link, self.link(|| format!("stage={stage}&rule={number}")));
        let (row, order) = self.with_litres(row, own, Some(RULE_PRODUCTS))?;
        Ok(row.maybe(Column::Hours, order.hours))
    }

    /// People get no row for a system of products that nothing has.
    fn system(&self, id: CoatingId, system: &'a Coating, all: &[Application]) -> Result<Option<Row<'a>>> {
        let own = Vec::from_iter(all.iter().filter(|own| own.coating == id));
        let has_products = system.layers().any(|layer| layer.coat.product.is_some());
        if self.form != Form::Data
            && has_products
            && own.is_empty()
            && self.grid.rules().iter().all(|rule| rule.coating != id)
        {
            return Ok(None);
        }
        let whole = Application {
            area: own.iter().fold(0.0, |sum, own| sum + own.area * own.share),
            lengths: lengths(own.iter().copied(), |own| own.share),
            stripes: (0..system.stripes.len())
                .map(|k| own.iter().fold(0.0, |sum, own| sum + own.stripes[k] * own.share))
                .collect(),
            stage: 0,
            rule: None,
            coating: id,
            share: 1.0,
        };
        let (order, lengths) =
            (Order::of([&whole], self.grid.specification())?, self.has.lengths.then_some(whole.lengths));
        let given = own.iter().filter(|own| own.rule.is_none()).map(|own| own.area).reduce(|a, b| a + b);
        let row = Row::default()
            .with(Column::Id, id.0)
            .with(Column::Name, system.name.as_str())
            .with(Column::Label, named(&system.name, "Coating", id.0))
            .maybe(Column::Given, given)
            .with(Column::Paint, whole.area)
            .with_lengths(lengths)
            .with(Column::Usage, system.litres(1.0))
            .with(Column::Litres, order.litres)
            .maybe(Column::PreparationRate, system.preparation_rate)
            .maybe(Column::GrindingRate, system.grinding_rate)
            .maybe(Column::Preparation, whole.preparation_hours(system))
            .maybe(Column::Hours, order.hours)
            .maybe(Column::Link, self.link(|| format!("coating={id}")));
        if matches!(self.form, Form::Terminal(_)) && (has_products || system.coats.len() < 2) {
            return Ok(Some(row));
        }
        let (mut coats, mut stripes) = (Vec::new(), Vec::new());
        for (number, (layer, amount)) in (self.first_layer(id)..).zip(whole.layers(system)) {
            let row = self.layer(layer, amount)?.with(Column::LayerId, number);
            let Some(stripe) = layer.width.map(|_| system.stripes[stripes.len()]) else {
                let (number, row) = (coats.len() + 1, row.with(Column::Paint, amount));
                coats.push(row.with(Column::Id, number).with(Column::Label, format!("Coat {number}")));
                continue;
            };
            let along = [(Along::Both, "both"), (Along::Edges, "edges"), (Along::Welds, "welds")];
            let row = row.maybe(Column::Along, along.iter().find(|own| own.0 == stripe.along).map(|own| own.1));
            let (number, row) =
                (stripes.len() + 1, row.with(Column::StripeWidth, stripe.width).with(Column::Striped, amount));
            let row = row.with_lengths(lengths.filter(|_| self.form == Form::Data));
            stripes.push(row.with(Column::Id, number).with(Column::Label, format!("Stripe {number}")));
        }
        let row = row.with_table(COATS, coats);
        Ok(Some(if stripes.is_empty() { row } else { row.with_table(STRIPES, stripes) }))
    }

    fn layer(&self, layer: Layer, amount: f64) -> Result<Row<'a>> {
        let Layer { coat, width, dead_volume } = layer;
        let product = coat.product.map(|id| self.grid.product(id)).transpose()?.map(|product| product.name.as_str());
        let [solids, loss] = [coat.volume_solids, coat.loss].map(|share| (share * 1e4).round() / 100.0);
        let words = [
            product.map(String::from),
            Some(format!("{} µm dry, {solids}% solids, {loss}% loss", coat.dry_film)),
            (dead_volume > 0.0).then(|| format!("{dead_volume} l/m² of dead volume")),
            width.map(|width| format!("{} mm wide", (width * 1e6).round() / 1e3)),
        ];
        Ok(Row::default()
            .maybe(Column::Product, product)
            .maybe(Column::ProductId, coat.product.map(|id| id.0))
            .with(Column::Film, coat.dry_film)
            .with(Column::CoatSolids, coat.volume_solids)
            .with(Column::Loss, coat.loss)
            .maybe(Column::DeadVolume, (dead_volume > 0.0).then_some(dead_volume))
            .with(Column::Usage, layer.litres(1.0))
            .with(Column::Deposited, layer.deposited(amount))
            .with(Column::Litres, layer.litres(amount))
            .maybe(Column::Rate, coat.rate)
            .maybe(Column::Hours, layer.hours(amount))
            .with(Column::Note, Vec::from_iter(words.into_iter().flatten()).join(", ")))
    }

    /// Says why there is no total of a figure that some product has.
    fn tell_of_missing_totals(&mut self, all: &[Application], order: &Order) -> Result<()> {
        for own in all {
            let system = self.grid.coating(own.coating)?;
            if own.layers(system).any(|(layer, amount)| layer.coat.product.is_none() && amount > 0.0) {
                let name = &system.name;
                self.omitted
                    .push(format!("there is no total cost or mass, because the coating {name:?} has no products"));
                return Ok(());
            }
        }
        type Has = fn(&Purchase) -> bool;
        let totals: [(_, _, Has); 3] = [
            ("cost", "a price", |own| own.cost.is_some()),
            ("of VOC", "its voc", |own| own.voc_mass.is_some()),
            ("dry mass", "its density or its voc", |own| own.dry_mass.is_some()),
        ];
        for (what, figure, has) in totals {
            if let Some(lacking) =
                order.products.iter().find(|own| !has(own)).filter(|_| order.products.iter().any(has))
            {
                let name = &self.grid.product(lacking.product)?.name;
                self.omitted.push(format!("there is no total {what}, because the product {name:?} lacks {figure}"));
            }
        }
        Ok(())
    }
}

fn with_order(row: Row, cans: Option<u64>, [cost, dry_mass, voc_mass]: [Option<f64>; 3]) -> Row {
    let row = row.or_blank(Column::Cans, cans).or_blank(Column::Cost, cost);
    row.or_blank(Column::DryMass, dry_mass).or_blank(Column::VocMass, voc_mass)
}

/// The applications in so many lists, by a number of each.
fn sorted(all: &[Application], count: usize, number: fn(&Application) -> Option<usize>) -> Vec<Vec<Application>> {
    let mut lists = vec![Vec::new(); count];
    all.iter().for_each(|own| number(own).into_iter().for_each(|number| lists[number].push(own.clone())));
    lists
}

fn area(all: &[Application]) -> f64 {
    all.iter().fold(0.0, |sum, own| sum + own.area)
}

fn lengths<'a>(all: impl IntoIterator<Item = &'a Application>, weight: fn(&Application) -> f64) -> LineLengths {
    all.into_iter().fold(LineLengths::default(), |sum, own| sum + own.lengths.scaled(weight(own)))
}
