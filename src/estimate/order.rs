//! From the square metres and metres that systems are applied to, to an order.

use std::collections::BTreeMap;

use super::coating::{Coating, Layer};
use super::product::{ProductId, Purchase};
use super::specification::Specification;
use crate::error::Result;
use crate::scene::CoatingId;
use crate::takeoff::LineLengths;

/// One system on some surface in one stage. Its figures are in metres, and of the whole surface whatever the share.
#[derive(Clone, Debug)]
pub(crate) struct Application {
    pub stage: usize,
    /// `None` where an object, a zone or a place was given the system.
    pub rule: Option<usize>,
    pub coating: CoatingId,
    /// The part of the surface that is coated.
    pub share: f64,
    pub area: f64,
    /// Zero unless they were asked for, or some system needs them.
    pub lengths: LineLengths,
    /// The length of each of the system's stripes.
    pub stripes: Vec<f64>,
}

impl Application {
    /// The system's layers, each with its amount.
    pub fn layers<'a>(&'a self, system: &'a Coating) -> impl Iterator<Item = (Layer, f64)> {
        let amounts = std::iter::repeat_n(self.area, system.coats.len()).chain(self.stripes.iter().copied());
        system.layers().zip(amounts.map(|amount| amount * self.share))
    }

    /// The hours of preparing and grinding, if either has a rate.
    pub fn preparation_hours(&self, system: &Coating) -> Option<f64> {
        let steps = [(self.area, system.preparation_rate), (self.lengths.sum(), system.grinding_rate)];
        steps.into_iter().filter_map(|(amount, rate)| Some(amount * self.share / rate?)).reduce(|a, b| a + b)
    }
}

/// The paint and the work that some surface takes. A total is `None` if any paint that is used lacks its figure, so
/// that it is never too low.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Order {
    /// The litres of all coats and stripe coats, with their losses.
    pub litres: f64,
    /// The litres that are bought, in whole cans where a product has them.
    pub litres_bought: f64,
    /// The cans of all products.
    pub cans: Option<u64>,
    /// The price of the litres that are bought.
    pub cost: Option<f64>,
    /// The kilograms that stay on the surface.
    pub dry_mass: Option<f64>,
    /// The kilograms of volatile organic compounds.
    pub voc_mass: Option<f64>,
    /// The hours of the work that has a rate, if any has.
    pub hours: Option<f64>,
    /// The products that are used, in the order of their ids.
    pub products: Vec<Purchase>,
}

impl Order {
    pub(crate) fn of<'a>(
        applications: impl IntoIterator<Item = &'a Application>,
        specification: &Specification,
    ) -> Result<Self> {
        let (mut used, mut hours) = (BTreeMap::<Option<ProductId>, [f64; 2]>::new(), None);
        let mut work = |more: Option<f64>| hours = more.map_or(hours, |more| Some(hours.unwrap_or(0.0) + more));
        for application in applications {
            let system = specification.system(application.coating)?;
            work(application.preparation_hours(system));
            for (layer, amount) in application.layers(system) {
                let [litres, deposited] = used.entry(layer.coat.product).or_default();
                (*litres, *deposited) = (*litres + layer.litres(amount), *deposited + layer.deposited(amount));
                work(layer.hours(amount));
            }
        }
        used.retain(|_, [litres, _]| *litres > 0.0);
        let unnamed = used.remove(&None).map_or(0.0, |[litres, _]| litres);
        let purchase =
            |(id, [litres, deposited]): (_, [f64; 2])| Ok(specification.product(id)?.purchase(id, litres, deposited));
        let products = used.into_iter().filter_map(|(id, sums)| Some((id?, sums))).map(purchase);
        let products: Vec<Purchase> = products.collect::<Result<_>>()?;
        let is_known = unnamed == 0.0 && !products.is_empty();
        let total = |figure: fn(&Purchase) -> Option<f64>| {
            products.iter().map(figure).sum::<Option<f64>>().filter(|_| is_known)
        };
        Ok(Self {
            litres: products.iter().fold(unnamed, |sum, own| sum + own.litres),
            litres_bought: products.iter().fold(unnamed, |sum, own| sum + own.litres_bought),
            cans: total(|own| own.cans.map(|cans| cans as f64)).map(|cans| cans as u64),
            cost: total(|own| own.cost),
            dry_mass: total(|own| own.dry_mass),
            voc_mass: total(|own| own.voc_mass),
            hours,
            products,
        })
    }
}
