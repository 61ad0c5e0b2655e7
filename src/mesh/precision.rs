//! The small lengths on which every decision rests, from the host's tolerance and the coordinates' rounding.

use glam::DVec3;

use crate::geometry::Aabb;
use crate::margins;

/// The host's settings that preparation depends on, in the model's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lengths {
    pub tolerance: f64,
    pub metre: f64,
}

/// The lengths that hold for one body, from large to small.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// A solid this near along the normal hides: the tolerance, raised to exceed `flush`.
    pub reach: f64,
    /// Parallel faces this near are one surface.
    pub flush: f64,
    /// Triangles that stray no more than this from one plane may be merged.
    pub flatness: f64,
    /// What arithmetic alone can get wrong.
    pub noise: f64,
}

impl Precision {
    /// For a mesh within `bounds` whose vertices may be off by `rounding`.
    pub fn new(lengths: &Lengths, bounds: &Aabb, rounding: f64) -> Self {
        let size = bounds.size().max_element().max(0.0);
        let noise = bounds.magnitude() * margins::NOISE_OF_COORDINATE + size * margins::NOISE_OF_SIZE;
        let wanted = (margins::FLUSH * lengths.metre).min(lengths.tolerance * margins::FLUSH_OF_TOLERANCE);
        let flatness = (wanted * margins::FLATNESS_OF_FLUSH).min(size * margins::FLATNESS_OF_SIZE).max(noise);
        Self { reach: lengths.tolerance, flush: wanted.max(rounding), flatness, noise }.with_noise(noise)
    }

    /// Raised to hold for coordinates that carry `noise`.
    pub fn with_noise(self, noise: f64) -> Self {
        let (noise, flush) = (self.noise.max(noise), self.flush.max(noise * margins::ABOVE_NOISE));
        let reach = (self.reach + noise * margins::TOLERANCE_SLACK).max(flush * margins::REACH_OF_FLUSH);
        debug_assert!(reach >= flush && flush >= noise, "the lengths fall from reach to noise");
        Self { reach, flush, flatness: self.flatness, noise }
    }

    /// What holds between two bodies.
    pub fn max(&self, other: &Self) -> Self {
        Self {
            reach: self.reach.max(other.reach),
            flush: self.flush.max(other.flush),
            flatness: self.flatness.max(other.flatness),
            noise: self.noise.max(other.noise),
        }
    }
}

/// How far apart two coincident faces can lie if the mesh has been through single precision, and otherwise zero.
///
/// Round numbers fit single precision too, so some coordinate has to use its last digits.
pub(super) fn single_precision_rounding(vertices: &[DVec3], metre: f64) -> f64 {
    let coordinates = || vertices.iter().flat_map(DVec3::to_array);
    let uses_last_digits = |x: f64| (x as f32).to_bits() & 0xf != 0 && (x * 16.0).fract() != 0.0;
    if !coordinates().all(|x| f64::from(x as f32) == x) || !coordinates().any(uses_last_digits) {
        return 0.0;
    }
    let bounds = Aabb::around(vertices.iter().copied());
    let steps = bounds.max.max(-bounds.min).as_vec3().map(|x| x.next_up() - x);
    f64::from(steps.length()).min(margins::COARSEST_ROUNDING * metre)
}
