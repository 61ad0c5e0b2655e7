//! The gatherer, and the figures that all shares of the paint have in common.

use std::collections::BTreeMap;

use crate::air::Reach;
use crate::error::{Error, Result};
use crate::estimate::{Application, Order, ProductId};
use crate::grid::{Grid, Held};
use crate::report::options::ReportOptions;
use crate::report::tables::{Cell, Column, Row, Section, Table, Term};
use crate::scene::{CoatingId, Method};
use crate::takeoff::{Facing, LineLengths, Query};

/// Who a report is for. People get long tables sorted and tiny spaces folded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// JSON or CSV.
    Data,
    Workbook,
    Page,
    /// With the most rows of a long table.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Terminal(usize),
}

pub(super) struct Gatherer<'a> {
    pub grid: &'a Grid,
    pub options: &'a ReportOptions,
    pub form: Form,
    /// Which figures the shares have.
    pub has: Has,
    pub tables: Vec<Table<'a>>,
    pub omitted: Vec<String>,
    pub held: Held<'a>,
    /// For each system, the number of its first layer among those of all.
    first_layers: BTreeMap<CoatingId, u64>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Has {
    pub lengths: bool,
    pub litres: bool,
    pub reach: bool,
    pub bores: bool,
    pub hold_back: bool,
}

impl<'a> Gatherer<'a> {
    pub fn new(grid: &'a Grid, options: &'a ReportOptions, form: Form) -> Result<Self> {
        let numbered = grid
            .coatings()
            .scan(1, |next, (id, system)| Some((id, std::mem::replace(next, *next + system.layers().count() as u64))));
        let (has, tables, omitted) = Default::default();
        Ok(Self { grid, options, form, has, tables, omitted, held: grid.holder()?, first_layers: numbered.collect() })
    }

    /// A part that is `wanted`, unless the method cannot give it.
    pub fn unless<T>(&mut self, wanted: bool, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        match wanted.then(|| part(self)).transpose() {
            Err(Error::Unsupported(why)) => {
                self.omitted.retain(|known| *known != why);
                self.omitted.push(why);
                Ok(None)
            }
            other => other,
        }
    }

    /// Adds a table with a row for each item, of which a terminal gets the first few.
    pub fn table<T>(
        &mut self,
        section: &'static Section,
        items: Vec<T>,
        row: impl Fn(&Self, T) -> Result<Row<'a>>,
    ) -> Result<()> {
        let limit = if let Form::Terminal(limit) = self.form { limit } else { usize::MAX };
        let (left_out, mut rows) = (items.len().saturating_sub(limit), Vec::new());
        for item in items.into_iter().take(limit) {
            let mut row = row(self, item)?;
            row.cells.shrink_to_fit();
            let inner = row.tables.iter().flat_map(|table| &table.rows);
            self.held.add(row.bytes() + inner.map(Row::bytes).sum::<usize>(), || self.grid.bytes())?;
            rows.push(row);
        }
        self.tables.push(Table { section, rows, left_out });
        Ok(())
    }

    pub fn is_exact(&self) -> bool {
        self.grid.method() == Ok(Method::Exact)
    }

    pub fn is_sorted(&self) -> bool {
        matches!(self.form, Form::Page | Form::Terminal(_))
    }

    pub fn link(&self, link: impl FnOnce() -> String) -> Option<String> {
        (self.form == Form::Page).then(link)
    }

    pub fn metres(&self, point: [f64; 3]) -> [f64; 3] {
        point.map(|x| x * self.grid.unit())
    }

    pub fn square_metres(&self, query: Query) -> Result<f64> {
        Ok(self.grid.area(query)? * self.grid.unit().powi(2))
    }

    /// The area of some queries together, each narrowed in one way.
    pub fn sum(&self, queries: &[Query], narrowed: impl Fn(Query) -> Query) -> Result<f64> {
        queries.iter().try_fold(0.0, |sum, &query| Ok(sum + self.square_metres(narrowed(query))?))
    }

    pub fn with_facings(&self, row: Row<'a>, queries: &[Query]) -> Result<Row<'a>> {
        let facings = [(Column::Up, Facing::Up), (Column::Side, Facing::Side), (Column::Down, Facing::Down)];
        facings
            .into_iter()
            .try_fold(row, |row, (column, way)| Ok(row.with(column, self.sum(queries, |own| own.facing(way))?)))
    }

    /// Adds the paint area that some queries select together, with its reach, lengths and litres where the report has
    /// those. The litres of each product go into the section `by_product`.
    pub fn share(&self, row: Row<'a>, queries: &[Query], by_product: Option<&'static Section>) -> Result<Row<'a>> {
        let beyond = self.has.reach.then(|| self.sum(queries, |own| own.reach(Reach::Beyond))).transpose()?;
        let add = |sum: LineLengths, &query| Ok(sum + self.grid.lengths(query)?.scaled(self.grid.unit()));
        let lengths = self.has.lengths.then(|| queries.iter().try_fold(LineLengths::default(), add)).transpose()?;
        let row =
            row.with(Column::Paint, self.sum(queries, |own| own)?).maybe(Column::Beyond, beyond).with_lengths(lengths);
        if !self.has.litres {
            return Ok(row);
        }
        let applications = queries.iter().map(|&query| self.grid.applications(query, false));
        Ok(self.with_litres(row, &applications.collect::<Result<Vec<_>>>()?.concat(), by_product)?.0)
    }

    pub fn with_litres(
        &self,
        row: Row<'a>,
        applications: &[Application],
        by_product: Option<&'static Section>,
    ) -> Result<(Row<'a>, Order)> {
        let order = Order::of(applications, self.grid.specification())?;
        let mut row = row.with(Column::Litres, order.litres).maybe(Column::Mix, self.mix(applications, None)?);
        if let Some(section) = by_product.filter(|_| self.grid.products().len() > 0) {
            let stage = row.number(Column::StageId);
            let rows = order.products.iter().map(|own| {
                let row = Row::default().with(Column::Name, self.grid.product(own.product)?.name.as_str());
                let row = row.with(Column::ProductId, own.product.0).with(Column::Litres, own.litres);
                let row = row.maybe(Column::StageId, stage);
                Ok(row.maybe(Column::Mix, self.mix(applications, Some(own.product))?))
            });
            row = row.with_table(section, rows.collect::<Result<_>>()?);
        }
        Ok((row, order))
    }

    pub fn first_layer(&self, system: CoatingId) -> u64 {
        self.first_layers[&system]
    }

    /// What a workbook works some litres out from: those of all products, or of one.
    fn mix(&self, applications: &[Application], product: Option<ProductId>) -> Result<Option<Cell<'a>>> {
        if self.form != Form::Workbook {
            return Ok(None);
        }
        let mut terms = BTreeMap::<(usize, u64), f64>::new();
        for own in applications {
            let layers = (self.first_layer(own.coating)..).zip(own.layers(self.grid.coating(own.coating)?));
            for (index, (number, (layer, amount))) in layers.enumerate() {
                let term = match (layer.width, product) {
                    _ if product.is_some() && layer.coat.product != product => continue,
                    (None, None) if index > 0 => continue,
                    (None, None) => (0, own.coating.0),
                    (None, Some(_)) => (1, number),
                    (Some(_), _) => (2, number),
                };
                *terms.entry(term).or_default() += amount;
            }
        }
        let terms = terms.into_iter().filter(|&(_, amount)| amount > 0.0);
        let kinds = [Term::System, Term::Coat, Term::Stripe];
        Ok(Some(Cell::Mix(terms.map(|((kind, number), amount)| kinds[kind](number, amount)).collect())))
    }
}

/// What people read for something that may have no name.
pub(crate) fn named<'a>(name: &'a str, noun: &str, id: u64) -> Cell<'a> {
    if name.is_empty() { format!("{noun} {id}").into() } else { name.into() }
}
