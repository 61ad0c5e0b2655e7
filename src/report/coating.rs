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
}

impl Coat {
    /// Refuses a value that is out of range, such as a percentage given for a share.
    pub fn new(dry_film: f64, volume_solids: f64, loss: f64) -> Result<Self> {
        let coat = Self { dry_film, volume_solids, loss };
        coat.validate().map(|()| coat)
    }

    /// The paint to order for an area in square metres.
    pub fn litres(&self, square_metres: f64) -> f64 {
        // A micrometre over a square metre is a millilitre.
        square_metres * self.dry_film / 1000.0 / self.volume_solids / (1.0 - self.loss)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        within("dry film thickness, in µm,", self.dry_film, 0.1..=1e6)?;
        within("share of volume solids (0.85 for 85%)", self.volume_solids, 0.01..=1.0)?;
        within("share of loss (0.4 for 40%)", self.loss, 0.0..=0.99)
    }
}

/// A paint system: a name and its coats.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coating {
    /// Its name in reports.
    pub name: String,
    /// There may be none, for a surface that is left bare.
    pub coats: Vec<Coat>,
}

impl Coating {
    /// A coating of these coats.
    pub fn new(name: impl Into<String>, coats: impl IntoIterator<Item = Coat>) -> Self {
        Self { name: name.into(), coats: coats.into_iter().collect() }
    }

    /// The paint of all coats to order for an area in square metres.
    pub fn litres(&self, square_metres: f64) -> f64 {
        self.coats.iter().fold(0.0, |sum, coat| sum + coat.litres(square_metres))
    }
}
