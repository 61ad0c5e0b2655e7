//! Products, and what has to be bought of each.

use crate::error::Result;
use crate::scene::within;

/// Litres that exceed a whole number of cans by less than this share are rounding, and buy no further can.
const CAN_SLACK: f64 = 1e-9;

/// Names a product within one grid. Ids count up from 1 and are never reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductId(pub u64);

/// A paint, with the figures of its data sheet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Product {
    /// Its name in reports.
    pub name: String,
    /// The share of its volume that stays, from 0.01 to 1.
    pub solids: f64,
    /// The litres in a can.
    pub can: Option<f64>,
    /// The price of a litre.
    pub price: Option<f64>,
    /// The kilograms in a wet litre.
    pub density: Option<f64>,
    /// The grams of volatile organic compounds in a wet litre.
    pub voc: Option<f64>,
}

/// What is needed of one product. A figure is `None` if the product lacks one that it follows from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Purchase {
    /// The product.
    pub product: ProductId,
    /// The litres that are used, with the losses.
    pub litres: f64,
    /// The litres in the cans. Without a can they are those that are used.
    pub litres_bought: f64,
    /// Whole cans.
    pub cans: Option<u64>,
    /// The price of the litres that are bought.
    pub cost: Option<f64>,
    /// The kilograms that stay on the surface.
    pub dry_mass: Option<f64>,
    /// The kilograms of volatile organic compounds in the paint that is used.
    pub voc_mass: Option<f64>,
}

impl Product {
    /// A product of which only the volume solids are known.
    pub fn new(name: impl Into<String>, solids: f64) -> Self {
        Self { name: name.into(), solids, can: None, price: None, density: None, voc: None }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let most_voc = (self.density.unwrap_or(2.0) * 990.0).round();
        [
            ("share of volume solids (0.85 for 85%)", Some(self.solids), 0.01..=1.0),
            ("can's size, in litres,", self.can, 1e-3..=1e6),
            ("price of a litre", self.price, 0.0..=1e12),
            ("density, in kg a litre,", self.density, 0.1..=10.0),
            ("VOC, in grams a litre,", self.voc, 0.0..=most_voc),
        ]
        .into_iter()
        .try_for_each(|(name, figure, range)| figure.map_or(Ok(()), |figure| within(name, figure, range)))
    }

    /// For so many `litres` that are used, of which so many are `deposited` on the surface.
    pub(crate) fn purchase(&self, product: ProductId, litres: f64, deposited: f64) -> Purchase {
        let cans = self.can.map(|can| (litres / can * (1.0 - CAN_SLACK)).ceil());
        let litres_bought = cans.zip(self.can).map_or(litres, |(cans, can)| cans * can);
        Purchase {
            product,
            litres,
            litres_bought,
            cans: cans.map(|cans| cans as u64),
            cost: self.price.map(|price| litres_bought * price),
            dry_mass: self.dry_density().map(|density| deposited * density),
            voc_mass: self.voc.map(|voc| litres * voc / 1000.0),
        }
    }

    /// The kilograms that a wet litre leaves.
    pub(crate) fn dry_density(&self) -> Option<f64> {
        Some(self.density? - self.voc? / 1000.0)
    }
}
