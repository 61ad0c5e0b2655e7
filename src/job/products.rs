//! A job's products and systems.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use toml::Spanned;

use super::JobFile;
use super::model::length_in;
use super::schema::{self, Said};
use super::values::{micrometres, number, share};
use crate::estimate::{Product, Stripe};
use crate::scene::within;
use crate::{Coat, Coating, CoatingId, Grid, Result};

/// The system without coats, which a job need not define.
const BARE: &str = "bare";
const RATES: RangeInclusive<f64> = 1e-3..=1e6;

/// The number and the volume solids of each product, by name.
type Products<'a> = BTreeMap<&'a str, (usize, f64)>;

impl JobFile {
    /// Adds the products and the systems, and gives the systems by name.
    pub(super) fn add_systems(&self, grid: &mut Grid) -> Result<BTreeMap<&str, CoatingId>> {
        let (mut products, mut systems) = (Products::new(), BTreeMap::new());
        for (name, product) in in_order(&self.document.product) {
            let product = self.product(name, product)?;
            let solids = product.solids;
            products.insert(name, (grid.put_product(product), solids));
        }
        for (name, system) in in_order(&self.document.system) {
            let system = self.system(name, system, &products, grid)?;
            systems.insert(name, grid.put_system(system));
        }
        if !systems.contains_key(BARE)
            && self.document.paint.iter().any(|rule| rule.get_ref().system.get_ref().0 == BARE)
        {
            systems.insert(BARE, grid.put_system(Coating::new(BARE, [])));
        }
        Ok(systems)
    }

    /// What a name stands for among those that the job defines.
    pub(super) fn defined<T: Copy>(&self, name: &Said, noun: &str, all: &BTreeMap<&str, T>) -> Result<T> {
        self.source.read(name, |name| {
            let known = Vec::from_iter(all.keys().take(20).copied()).join(", ");
            let cure = if known.is_empty() { String::new() } else { format!(", or use one of {known}") };
            all.get(name)
                .copied()
                .ok_or_else(|| format!("there is no {noun} {name:?}; define it under [{noun}.{name}]{cure}"))
        })
    }

    fn product(&self, name: &str, product: &schema::Product) -> Result<Product> {
        let solids = self.source.read(&product.solids, share)?;
        self.source.at(&product.solids, Coat::new(1.0, solids, 0.0))?;
        let density = self.figure(&product.density, "density, in kg a litre,", 0.1..=10.0)?;
        Ok(Product {
            name: name.into(),
            solids,
            can: self.figure(&product.can, "can's size, in litres,", 1e-3..=1e6)?,
            price: self.figure(&product.price, "price of a litre", 0.0..=1e12)?,
            density,
            voc: self.figure(&product.voc, "VOC, in grams a litre,", 0.0..=(density.unwrap_or(2.0) * 990.0).round())?,
        })
    }

    fn system(&self, name: &str, system: &schema::System, products: &Products, grid: &Grid) -> Result<Coating> {
        let coat = |coat: &schema::Coat| match &coat.width {
            Some(width) => Err(self.source.refusal(width, "a full coat has no width; list it under stripes")),
            None => self.coat(coat, products),
        };
        let stripe = |stripe: &schema::Coat| {
            let metres = |width: f64| {
                let metres = width * grid.unit();
                within("stripe's width, in metres (write 50 mm as \"50mm\"),", metres, 1e-3..=1.0).map(|()| metres)
            };
            let width = self.source.take(&stripe.width, length_in(grid), metres)?;
            let width = width
                .ok_or_else(|| self.source.refusal(&stripe.film, "a stripe needs a width, as in width = \"50mm\""))?;
            Ok(Stripe { coat: self.coat(stripe, products)?, width })
        };
        if let Some(volume) = system.dead_volume.as_ref().filter(|_| system.coats.is_empty()) {
            return Err(self
                .source
                .refusal(volume, "the dead volume goes into the first coat, and this system has none"));
        }
        Ok(Coating {
            name: name.into(),
            coats: system.coats.iter().map(coat).collect::<Result<_>>()?,
            stripes: system.stripes.iter().map(stripe).collect::<Result<_>>()?,
            dead_volume: self
                .figure(&system.dead_volume, "dead volume, in dry litres a square metre,", 0.0..=1.0)?
                .unwrap_or(0.0),
            preparation_rate: self.figure(&system.preparation_rate, "rate, in square metres an hour,", RATES)?,
            grinding_rate: self.figure(&system.grinding_rate, "rate, in metres an hour,", RATES)?,
        })
    }

    fn coat(&self, coat: &schema::Coat, products: &Products) -> Result<Coat> {
        let (number, solids) = self.defined(&coat.product, "product", products)?;
        let film = self.source.read(&coat.film, micrometres)?;
        self.source.at(&coat.film, within("dry film, in µm,", film, 1.0..=1e6))?;
        let lossless = self.source.at(&coat.film, Coat::new(film, solids, 0.0))?;
        let plain = self.source.take(&coat.loss, share, |loss| Coat::new(film, solids, loss))?.unwrap_or(lossless);
        Ok(Coat { product: Some(number), rate: self.figure(&coat.rate, "rate, in an hour,", RATES)?, ..plain })
    }

    /// A number within a range, if it is given.
    fn figure(&self, said: &Option<Said>, name: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        self.source.take(said, number, |figure| within(name, figure, range).map(|()| figure))
    }
}

/// The entries of a table as they stand in the file.
fn in_order<T>(table: &BTreeMap<Spanned<String>, T>) -> Vec<(&str, &T)> {
    let mut entries = Vec::from_iter(table);
    entries.sort_by_key(|(name, _)| name.span().start);
    entries.into_iter().map(|(name, entry)| (name.get_ref().as_str(), entry)).collect()
}
