//! The small lengths on which every decision rests, from the host's tolerance and the coordinates' rounding.

use crate::geometry::Aabb;
use crate::margins;

/// The host's settings that preparation depends on, in the model's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lengths {
    pub tolerance: f64,
    pub metre: f64,
    /// The step that all coordinates are stated to be rounded to. With `None`, rounding is looked for.
    pub rounding: Option<f64>,
    /// Facets that turn by up to so many degrees may be a curve's.
    pub curve_angle: f64,
}

impl Lengths {
    /// How near parallel faces are one surface, where rounding does not raise that.
    pub fn flush(&self) -> f64 {
        (margins::FLUSH * self.metre).min(self.tolerance * margins::FLUSH_OF_TOLERANCE)
    }

    /// The width of the cracks that are always closed, between surfaces with this rounding.
    pub fn hairline(&self, rounding: Rounding) -> f64 {
        (margins::HAIRLINE_CRACK * self.metre).max(rounding.most() * margins::HAIRLINE_OF_ROUNDING)
    }
}

/// How far apart two surfaces that were meant to coincide can lie.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rounding {
    /// Whichever way they face.
    pub anywhere: f64,
    /// Unless they are square to an axis of the mesh. Equal values round equally, so those still coincide.
    pub sloped: f64,
}

impl Rounding {
    pub fn max(self, other: Self) -> Self {
        Self { anywhere: self.anywhere.max(other.anywhere), sloped: self.sloped.max(other.sloped) }
    }

    /// For sloped surfaces, which have both kinds.
    pub fn most(&self) -> f64 {
        self.anywhere.max(self.sloped)
    }
}

/// The lengths that hold for one body, from large to small.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// A solid this near along the normal hides: the tolerance, raised to exceed `flush`.
    pub tolerance: f64,
    /// Parallel faces this near are one surface.
    pub flush: f64,
    /// Triangles that stray no more than this from one plane may be merged.
    pub flatness: f64,
    /// What arithmetic alone can get wrong.
    pub noise: f64,
    /// `tolerance` and `flush` for a face that is square to an axis of the mesh. They are no greater.
    square: [f64; 2],
}

impl Precision {
    /// For exact coordinates within `bounds`.
    pub fn new(lengths: &Lengths, bounds: &Aabb) -> Self {
        let size = bounds.size().max_element().max(0.0);
        let noise = bounds.magnitude() * margins::NOISE_OF_COORDINATE + size * margins::NOISE_OF_SIZE;
        let (tolerance, flush) = (lengths.tolerance, lengths.flush());
        let flatness = (flush * margins::FLATNESS_OF_FLUSH).min(size * margins::FLATNESS_OF_SIZE).max(noise);
        Self { tolerance, flush, flatness, noise, square: [tolerance, flush] }.with_noise(noise)
    }

    /// Raised to hold for coordinates that carry `noise`.
    pub fn with_noise(self, noise: f64) -> Self {
        let slack = noise * margins::TOLERANCE_SLACK;
        let square = [self.square[0] + slack, self.square[1]];
        Self { tolerance: self.tolerance + slack, noise: self.noise.max(noise), square, ..self }
            .with_rounding(Rounding { anywhere: noise * margins::ABOVE_NOISE, sloped: 0.0 })
    }

    /// Raised to hold for coordinates that were rounded.
    pub fn with_rounding(self, rounding: Rounding) -> Self {
        let raised = |[tolerance, flush]: [f64; 2], least: f64| {
            [tolerance.max(flush.max(least) * margins::TOLERANCE_OF_FLUSH), flush.max(least)]
        };
        let [tolerance, flush] = raised([self.tolerance, self.flush], rounding.most());
        debug_assert!(tolerance >= flush && flush >= self.noise, "the lengths fall from the tolerance to the noise");
        Self { tolerance, flush, square: raised(self.square, rounding.anywhere), ..self }
    }

    /// Raised to hold for a greater tolerance.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self {
            tolerance: self.tolerance.max(tolerance),
            square: [self.square[0].max(tolerance), self.square[1]],
            ..self
        }
    }

    /// Whether some of the rounding is only that of sloped faces.
    pub fn depends_on_slope(&self) -> bool {
        self.square[1] < self.flush
    }

    /// What holds for a face that is square to an axis of the mesh.
    pub fn where_square(self) -> Self {
        Self { tolerance: self.square[0], flush: self.square[1], ..self }
    }

    /// What holds between two bodies.
    pub fn max(&self, other: &Self) -> Self {
        Self {
            tolerance: self.tolerance.max(other.tolerance),
            flush: self.flush.max(other.flush),
            flatness: self.flatness.max(other.flatness),
            noise: self.noise.max(other.noise),
            square: [0, 1].map(|length| self.square[length].max(other.square[length])),
        }
    }
}
