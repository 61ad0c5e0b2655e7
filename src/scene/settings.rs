//! What the host can set.

use std::fmt;
use std::ops::RangeInclusive;

use glam::DVec3;

use crate::error::{Error, Result};
use crate::margins::WIDEST_CURVE_ANGLE;
use crate::mesh::Lengths;

/// The tolerance unless one is set, in metres.
const TOLERANCE: f64 = 1e-4;

/// The curve angle unless one is set, in degrees: twelve facets to the turn.
const CURVE_ANGLE: f64 = 30.0;

/// The facet accuracy unless one is set.
const FACET_ACCURACY: f64 = 1e-4;

/// A way of finding the paint area. All follow one definition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// [`Grid`](Self::Grid) once a resolution or a cell size is set, and otherwise [`Exact`](Self::Exact).
    #[default]
    Auto,
    /// Tests the surface where the lines of a grid cross it.
    Grid,
    /// Clips each face against what hides it.
    Exact,
    /// Subdivides each face, by an adaptive octree, along the edge of what hides it.
    Adf,
    /// Counts the crossings of quasi-random lines.
    Crofton,
    /// Contours the distance fields of the positive solid, of its difference with the negative one and of their
    /// intersection. It misses parts thinner than a cell and contact with a negative object, and warns of both.
    Field,
}

/// The method's name in lower case.
impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Auto => "auto",
            Self::Grid => "grid",
            Self::Exact => "exact",
            Self::Adf => "adf",
            Self::Crofton => "crofton",
            Self::Field => "field",
        })
    }
}

/// How far [`Method::Adf`] refines. Start from the default and change what you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AdfSettings {
    /// How often an object's root cell may be halved along each axis, from 1 to 20. Cells stop sooner where the
    /// area has settled, so a great depth costs little.
    pub max_depth: u32,
    /// A cell is split where the edge of what is hidden is missed by more than this length.
    /// `None` takes a ten-thousandth of area over length, for the more slender of the two objects that meet.
    pub threshold: Option<f64>,
}

impl Default for AdfSettings {
    fn default() -> Self {
        Self { max_depth: 18, threshold: None }
    }
}

/// How four numbers become a line through a sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineModel {
    /// The line through two points of the sphere.
    #[default]
    Chord,
    /// A tangent to a smaller sphere about the same centre.
    Tangent,
}

/// Where the numbers for the lines come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sequence {
    /// Sobol's low-discrepancy sequence.
    #[default]
    Sobol,
    /// Pseudo-random numbers, which converge more slowly and serve for comparison.
    Random,
}

/// How [`Method::Crofton`] draws its lines. Start from the default and change what you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CroftonSettings {
    /// The model of the lines.
    pub model: LineModel,
    /// The source of the numbers.
    pub sequence: Sequence,
    /// Different seeds give independent estimates.
    pub seed: u64,
    /// About how many lines to draw, up to 2³⁶. `None` draws until the target error is met.
    pub lines: Option<u64>,
    /// The share of the paint area that two standard errors may be, from 10⁻⁵ to 0.5.
    pub target_error: f64,
}

impl Default for CroftonSettings {
    fn default() -> Self {
        Self { model: LineModel::Chord, sequence: Sequence::Sobol, seed: 0, lines: None, target_error: 0.002 }
    }
}

/// The grid that the host asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LatticeSize {
    Resolution([u32; 3]),
    Size(f64),
}

/// Everything but the objects that results depend on. Lengths are in the model's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub method: Method,
    pub cells: Option<LatticeSize>,
    pub tolerance: Option<f64>,
    /// In metres.
    pub unit: f64,
    /// Of unit length.
    pub up: DVec3,
    /// In degrees.
    pub facing_angle: f64,
    pub facet_accuracy: f64,
    /// Whether facets are taken as given, and never for the curves that they may stand for.
    pub faceted: bool,
    /// In degrees.
    pub curve_angle: f64,
    /// The step that all coordinates are stated to be rounded to. With `None`, rounding is looked for.
    pub rounding: Option<f64>,
    pub adf: AdfSettings,
    pub crofton: CroftonSettings,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            cells: None,
            tolerance: None,
            unit: 1.0,
            up: DVec3::Z,
            facing_angle: 45.0,
            facet_accuracy: FACET_ACCURACY,
            faceted: false,
            curve_angle: CURVE_ANGLE,
            rounding: None,
            adf: AdfSettings::default(),
            crofton: CroftonSettings::default(),
        }
    }
}

impl Settings {
    /// The method that runs.
    pub fn method(&self) -> Method {
        match (self.method, self.cells) {
            (Method::Auto, Some(_)) => Method::Grid,
            (Method::Auto, None) => Method::Exact,
            (method, _) => method,
        }
    }

    /// The accuracy that primitives are faceted to. The adaptive method shares out their true area by their facets,
    /// and coarse ones would spoil what it has from their equations.
    pub fn faceting(&self) -> f64 {
        if self.method == Method::Adf { self.facet_accuracy.min(FACET_ACCURACY) } else { self.facet_accuracy }
    }

    pub fn lengths(&self) -> Lengths {
        Lengths {
            tolerance: self.tolerance.unwrap_or(TOLERANCE / self.unit),
            metre: 1.0 / self.unit,
            rounding: self.rounding,
            curve_angle: self.curve_angle,
        }
    }

    /// Refuses a value that is out of range.
    pub fn validate(&self) -> Result<()> {
        match self.cells {
            Some(LatticeSize::Resolution(counts)) => {
                counts.into_iter().try_for_each(|n| within("resolution", n, 1..=u32::MAX))?
            }
            Some(LatticeSize::Size(length)) => within("cell size", length, 1e-12..=1e12)?,
            None => {}
        }
        within("tolerance", self.tolerance.unwrap_or(0.0), 0.0..=1e12)?;
        within("rounding", self.rounding.unwrap_or(0.0), 0.0..=1e12)?;
        within("unit, in metres,", self.unit, 1e-9..=1e6)?;
        within("facing angle, in degrees,", self.facing_angle, 0.5..=90.0)?;
        within("curve angle, in degrees,", self.curve_angle, 1.0..=WIDEST_CURVE_ANGLE)?;
        within("facet accuracy", self.facet_accuracy, 1e-6..=0.1)?;
        within("depth of the adaptive method", self.adf.max_depth, 1..=20)?;
        within("error threshold of the adaptive method", self.adf.threshold.unwrap_or(1.0), 1e-12..=1e12)?;
        within("number of lines", self.crofton.lines.unwrap_or(1), 1..=1 << 36)?;
        within("target error", self.crofton.target_error, 1e-5..=0.5)
    }
}

/// Refuses a `value` that is outside `range`, or not a number, by its `name`.
pub(crate) fn within<T: PartialOrd + fmt::Debug>(name: &str, value: T, range: RangeInclusive<T>) -> Result<()> {
    let refusal = || format!("the {name} is {value:?}; it must be from {:?} to {:?}", range.start(), range.end());
    if range.contains(&value) { Ok(()) } else { Err(Error::InvalidArgument(refusal())) }
}
