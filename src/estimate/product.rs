//! Products, and what has to be ordered of each.

use serde::Serialize;

/// Litres that exceed a whole number of cans by less than this share are rounding, and buy no further can.
const CAN_SLACK: f64 = 1e-9;

/// A paint, with the figures of its data sheet.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Product {
    pub name: String,
    /// The share of its volume that stays.
    pub solids: f64,
    /// The litres in a can.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub can: Option<f64>,
    /// Of a litre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<f64>,
    /// The kilograms in a wet litre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub density: Option<f64>,
    /// The grams of volatile organic compounds in a wet litre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub voc: Option<f64>,
}

/// What is needed of a product. A figure is `None` if the product lacks one that it follows from.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Order {
    pub litres: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cans: Option<u64>,
    /// Of whole cans, or of the litres if the product has no can.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// In kilograms, of what stays on the surface.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dry_mass: Option<f64>,
    /// In kilograms, of all the paint that is used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub voc_mass: Option<f64>,
}

impl Product {
    /// For so many `litres` that are used, of which so many are `deposited` on the surface.
    pub fn order(&self, litres: f64, deposited: f64) -> Order {
        let cans = self.can.map(|can| (litres / can * (1.0 - CAN_SLACK)).ceil());
        let bought = cans.zip(self.can).map_or(litres, |(cans, can)| cans * can);
        Order {
            litres,
            cans: cans.map(|cans| cans as u64),
            cost: self.price.map(|price| bought * price),
            dry_mass: self.dry_density().map(|density| deposited * density),
            voc_mass: self.voc.map(|voc| litres * voc / 1000.0),
        }
    }

    /// The kilograms that a wet litre leaves.
    pub fn dry_density(&self) -> Option<f64> {
        Some(self.density? - self.voc? / 1000.0)
    }
}
