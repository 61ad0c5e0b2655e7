//! Coatings, and the litres of paint that they take.

use crate::error::Result;
use crate::scene::within;

/// One layer of paint.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coat {
    /// The thickness when dry, in micrometres.
    pub dry_film: f64,
    /// The share of the wet paint that stays, from 0.01 to 1.
    pub volume_solids: f64,
    /// The share of the paint that never reaches the surface, from 0 to 0.99.
    pub loss: f64,
    /// The number of its product among those of its grid, if it comes from a job.
    pub(crate) product: Option<usize>,
    /// The square metres, or of a stripe the metres, that are applied in an hour.
    pub(crate) rate: Option<f64>,
}

impl Coat {
    /// Refuses a value that is out of range, such as a percentage given for a share.
    pub fn new(dry_film: f64, volume_solids: f64, loss: f64) -> Result<Self> {
        let coat = Self { dry_film, volume_solids, loss, product: None, rate: None };
        coat.validate().map(|()| coat)
    }

    /// The paint to order for an area in square metres.
    pub fn litres(&self, square_metres: f64) -> f64 {
        Layer { coat: *self, width: None, dead_volume: 0.0 }.litres(Extent { area: square_metres, length: 0.0 })
    }

    pub(crate) fn validate(&self) -> Result<()> {
        within("dry film thickness, in µm,", self.dry_film, 0.1..=1e6)?;
        within("share of volume solids (0.85 for 85%)", self.volume_solids, 0.01..=1.0)?;
        within("share of loss (0.4 for 40%)", self.loss, 0.0..=0.99)
    }
}

/// A coat that is brushed along the edges and joints alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stripe {
    pub coat: Coat,
    /// In metres.
    pub width: f64,
}

/// A paint system: a name and its coats. One from a [job](crate::JobFile) may also have stripe coats and a dead volume.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coating {
    /// Its name in reports.
    pub name: String,
    /// There may be none, for a surface that is left bare.
    pub coats: Vec<Coat>,
    pub(crate) stripes: Vec<Stripe>,
    /// The dry litres that fill the roughness of a square metre, in the first coat.
    pub(crate) dead_volume: f64,
    /// The square metres that are prepared in an hour.
    pub(crate) preparation_rate: Option<f64>,
    /// The metres of edges and joints that are ground in an hour.
    pub(crate) grinding_rate: Option<f64>,
}

impl Coating {
    /// A coating of these coats.
    pub fn new(name: impl Into<String>, coats: impl IntoIterator<Item = Coat>) -> Self {
        let (name, coats) = (name.into(), coats.into_iter().collect());
        Self { name, coats, stripes: Vec::new(), dead_volume: 0.0, preparation_rate: None, grinding_rate: None }
    }

    /// The paint of all coats to order for an area in square metres. Stripe coats go by length, and are not in it.
    pub fn litres(&self, square_metres: f64) -> f64 {
        self.litres_for(Extent { area: square_metres, length: 0.0 })
    }

    pub(crate) fn litres_for(&self, extent: Extent) -> f64 {
        self.layers().fold(0.0, |sum, layer| sum + layer.litres(extent))
    }

    /// The coats, and then the stripes.
    pub(crate) fn layers(&self) -> impl Iterator<Item = Layer> {
        let dead_volumes = std::iter::once(self.dead_volume).chain(std::iter::repeat(0.0));
        let coats =
            self.coats.iter().zip(dead_volumes).map(|(&coat, dead_volume)| Layer { coat, width: None, dead_volume });
        coats.chain(self.stripes.iter().map(|&Stripe { coat, width }| Layer {
            coat,
            width: Some(width),
            dead_volume: 0.0,
        }))
    }

    pub(crate) fn needs_lengths(&self) -> bool {
        !self.stripes.is_empty() || self.grinding_rate.is_some()
    }

    /// Of preparing and grinding, if either has a rate.
    pub(crate) fn preparation_hours(&self, extent: Extent) -> Option<f64> {
        let steps = [(extent.area, self.preparation_rate), (extent.length, self.grinding_rate)];
        steps.into_iter().filter_map(|(amount, rate)| Some(amount / rate?)).reduce(|a, b| a + b)
    }

    /// Of all the work that has a rate, if any has.
    pub(crate) fn hours(&self, extent: Extent) -> Option<f64> {
        let applying = self.layers().filter_map(|layer| layer.hours(extent));
        self.preparation_hours(extent).into_iter().chain(applying).reduce(|a, b| a + b)
    }
}

/// What a system is applied to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    /// In square metres.
    pub area: f64,
    /// Of the edges and joints, in metres.
    pub length: f64,
}

/// A full coat or a stripe coat, with all that its litres depend on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layer {
    pub coat: Coat,
    /// Of a stripe, in metres.
    pub width: Option<f64>,
    pub dead_volume: f64,
}

impl Layer {
    /// The wet litres that reach the surface.
    pub fn deposited(&self, extent: Extent) -> f64 {
        let square_metres = self.width.map_or(extent.area, |width| width * extent.length);
        // A micrometre over a square metre is a millilitre.
        (square_metres * self.coat.dry_film / 1000.0 + square_metres * self.dead_volume) / self.coat.volume_solids
    }

    /// The litres that are used.
    pub fn litres(&self, extent: Extent) -> f64 {
        self.deposited(extent) / (1.0 - self.coat.loss)
    }

    pub fn hours(&self, extent: Extent) -> Option<f64> {
        self.coat.rate.map(|rate| if self.width.is_some() { extent.length } else { extent.area } / rate)
    }
}
