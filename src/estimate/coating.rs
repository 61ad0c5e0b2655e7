//! Coatings, and the litres of paint that they take.

use super::product::ProductId;
use crate::error::{Error, Result};
use crate::scene::within;

/// One layer of paint.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coat {
    /// The thickness when dry, in micrometres.
    pub dry_film: f64,
    /// The share of the wet paint that stays, from 0.01 to 1. In a grid's system it is that of the product.
    pub volume_solids: f64,
    /// The share of the paint that never reaches the surface, from 0 to 0.99.
    pub loss: f64,
    /// Its product, in the grid that its system is added to.
    pub product: Option<ProductId>,
    /// The square metres, or of a stripe the metres, that are applied in an hour.
    pub rate: Option<f64>,
}

impl Coat {
    /// Refuses a value that is out of range, such as a percentage given for a share.
    pub fn new(dry_film: f64, volume_solids: f64, loss: f64) -> Result<Self> {
        let coat = Self { dry_film, volume_solids, loss, product: None, rate: None };
        coat.validate().map(|()| coat)
    }

    /// A coat of a product. It gets the product's volume solids when its [system](crate::Grid::add_system) is added.
    pub fn of_product(product: ProductId, dry_film: f64, loss: f64) -> Result<Self> {
        Ok(Self { product: Some(product), ..Self::new(dry_film, 1.0, loss)? })
    }

    /// The paint to order for an area in square metres.
    pub fn litres(&self, square_metres: f64) -> f64 {
        Layer { coat: *self, width: None, dead_volume: 0.0 }.litres(square_metres)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        within("dry film thickness, in µm,", self.dry_film, 0.1..=1e6)?;
        within("share of volume solids (0.85 for 85%)", self.volume_solids, 0.01..=1.0)?;
        within("share of loss (0.4 for 40%)", self.loss, 0.0..=0.99)?;
        self.rate.map_or(Ok(()), check_rate)
    }
}

/// Refuses what cannot be the square metres or the metres of an hour's work.
fn check_rate(rate: f64) -> Result<()> {
    within("rate, in an hour,", rate, 1e-3..=1e6)
}

/// The lines that a stripe coat follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Along {
    /// Edges and welds.
    #[default]
    Both,
    /// Free edges. Two that are nearer to each other than the stripe is wide get one stripe.
    Edges,
    /// Fillets and butts.
    Welds,
}

/// A coat that is brushed along edges and welds alone.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stripe {
    /// Its paint.
    pub coat: Coat,
    /// In metres, from 0.001 to 1.
    pub width: f64,
    /// Where it goes.
    pub along: Along,
}

impl Stripe {
    /// A stripe on edges and welds, so many metres wide.
    pub fn new(coat: Coat, width: f64) -> Self {
        Self { coat, width, along: Along::Both }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        within("stripe's width, in metres (write 50 mm as \"50mm\"),", self.width, 1e-3..=1.0)
    }
}

/// A paint system: a name, its coats and its stripe coats.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coating {
    /// Its name in reports.
    pub name: String,
    /// There may be none, for a surface that is left bare.
    pub coats: Vec<Coat>,
    /// Its stripe coats, which need the exact method.
    pub stripes: Vec<Stripe>,
    /// The dry litres that fill the roughness of a square metre, in the first coat.
    pub dead_volume: f64,
    /// The square metres that are prepared in an hour.
    pub preparation_rate: Option<f64>,
    /// The metres of edges and joints that are ground in an hour.
    pub grinding_rate: Option<f64>,
}

impl Coating {
    /// A coating of these coats.
    pub fn new(name: impl Into<String>, coats: impl IntoIterator<Item = Coat>) -> Self {
        let (name, coats) = (name.into(), coats.into_iter().collect());
        Self { name, coats, stripes: Vec::new(), dead_volume: 0.0, preparation_rate: None, grinding_rate: None }
    }

    /// The paint of all coats to order for an area in square metres. Stripe coats go by length, and are not in it.
    pub fn litres(&self, square_metres: f64) -> f64 {
        self.layers().take(self.coats.len()).fold(0.0, |sum, layer| sum + layer.litres(square_metres))
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.layers().try_for_each(|layer| layer.coat.validate())?;
        self.stripes.iter().try_for_each(Stripe::validate)?;
        [self.preparation_rate, self.grinding_rate].into_iter().flatten().try_for_each(check_rate)?;
        if self.dead_volume != 0.0 && self.coats.is_empty() {
            let why = "the dead volume goes into the first coat, and this system has none";
            return Err(Error::InvalidArgument(why.into()));
        }
        within("dead volume, in dry litres a square metre,", self.dead_volume, 0.0..=1.0)
    }

    /// The coats, and then the stripes.
    pub(crate) fn layers(&self) -> impl Iterator<Item = Layer> {
        let dead_volumes = std::iter::once(self.dead_volume).chain(std::iter::repeat(0.0));
        let coat = |(&coat, dead_volume)| Layer { coat, width: None, dead_volume };
        let stripe = |stripe: &Stripe| Layer { coat: stripe.coat, width: Some(stripe.width), dead_volume: 0.0 };
        self.coats.iter().zip(dead_volumes).map(coat).chain(self.stripes.iter().map(stripe))
    }

    pub(crate) fn all_coats_mut(&mut self) -> impl Iterator<Item = &mut Coat> {
        self.coats.iter_mut().chain(self.stripes.iter_mut().map(|stripe| &mut stripe.coat))
    }

    pub(crate) fn needs_lengths(&self) -> bool {
        !self.stripes.is_empty() || self.grinding_rate.is_some()
    }
}

/// A full coat or a stripe coat, with all that its litres depend on. Its *amount* is in square metres, or for a stripe
/// in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layer {
    pub coat: Coat,
    /// Of a stripe, in metres.
    pub width: Option<f64>,
    pub dead_volume: f64,
}

impl Layer {
    /// The wet litres that reach the surface.
    pub fn deposited(&self, amount: f64) -> f64 {
        let square_metres = amount * self.width.unwrap_or(1.0);
        // A micrometre over a square metre is a millilitre.
        (square_metres * self.coat.dry_film / 1000.0 + square_metres * self.dead_volume) / self.coat.volume_solids
    }

    /// The litres that are used.
    pub fn litres(&self, amount: f64) -> f64 {
        self.deposited(amount) / (1.0 - self.coat.loss)
    }

    pub fn hours(&self, amount: f64) -> Option<f64> {
        self.coat.rate.map(|rate| amount / rate)
    }
}
