//! The part of a report that tells of paint: coatings, a job's rules, and the products to order.

use std::fmt;

use serde::Serialize;

use super::Work;
use crate::estimate::{self, Extent, Layer, Order};
use crate::takeoff::LineLengths;

#[derive(Debug, Serialize)]
pub(crate) struct Coatings<'a> {
    pub litres: f64,
    pub uncoated_area: f64,
    /// The paint area of the coatings without coats, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bare_area: Option<f64>,
    /// Of all the work that has a rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours: Option<f64>,
    pub coatings: Vec<Coating<'a>>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Coating<'a> {
    pub id: u64,
    pub name: &'a str,
    pub paint_area: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lengths: Option<LineLengths>,
    pub litres: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preparation_hours: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours: Option<f64>,
    pub coats: Vec<Coat<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stripes: Vec<Coat<'a>>,
    #[serde(skip)]
    pub system: &'a estimate::Coating,
}

#[derive(Debug, Serialize)]
pub(crate) struct Coat<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub product: Option<&'a str>,
    pub dry_film_um: f64,
    pub volume_solids: f64,
    pub loss: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dead_volume: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<f64>,
    pub litres: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours: Option<f64>,
    #[serde(skip)]
    pub layer: Layer,
}

/// What a job adds. A total is `None` if a product that is used lacks the figure.
#[derive(Debug, Serialize)]
pub(crate) struct Estimate<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub voc_mass: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dry_mass: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre_of_gravity: Option<[f64; 3]>,
    pub paint: Vec<Rule<'a>>,
    pub products: Vec<Product<'a>>,
}

/// The paint that one rule has won.
#[derive(Debug, Serialize)]
pub(crate) struct Rule<'a> {
    pub name: &'a str,
    pub system: &'a str,
    pub paint_area: f64,
    #[serde(flatten)]
    pub work: Work,
    pub litres: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours: Option<f64>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Product<'a> {
    #[serde(flatten)]
    pub data: &'a estimate::Product,
    #[serde(flatten)]
    pub order: Order,
    /// Of its dry mass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre_of_gravity: Option<[f64; 3]>,
}

impl<'a> Coating<'a> {
    pub fn extent(&self) -> Extent {
        Extent { area: self.paint_area, length: self.lengths.map_or(0.0, |lengths| lengths.sum()) }
    }

    /// The coats and the stripe coats, each with its number among its kind.
    pub fn layers(&self) -> impl Iterator<Item = (u64, &Coat<'a>)> {
        (1..).zip(&self.coats).chain((1..).zip(&self.stripes))
    }
}

impl<'a> Coat<'a> {
    pub fn new(layer: Layer, extent: Extent, products: &'a [estimate::Product]) -> Self {
        Self {
            product: layer.coat.product.map(|number| products[number].name.as_str()),
            dry_film_um: layer.coat.dry_film,
            volume_solids: layer.coat.volume_solids,
            loss: layer.coat.loss,
            dead_volume: Some(layer.dead_volume).filter(|&volume| volume > 0.0),
            width: layer.width,
            litres: layer.litres(extent),
            hours: layer.hours(extent),
            layer,
        }
    }

    /// `Coat` or `Stripe`.
    pub fn kind(&self) -> &'static str {
        if self.width.is_some() { "Stripe" } else { "Coat" }
    }
}

/// The coat as a data sheet gives it.
impl fmt::Display for Coat<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [solids, loss] = [self.volume_solids, self.loss].map(|share| (share * 1e4).round() / 100.0);
        self.product.map_or(Ok(()), |product| write!(formatter, "{product}, "))?;
        write!(formatter, "{} µm dry, {solids}% solids, {loss}% loss", self.dry_film_um)?;
        self.dead_volume.map_or(Ok(()), |volume| write!(formatter, ", {volume} l/m² of dead volume"))?;
        self.width.map_or(Ok(()), |width| write!(formatter, ", {} mm wide", (width * 1e6).round() / 1e3))
    }
}
