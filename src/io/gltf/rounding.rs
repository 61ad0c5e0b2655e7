//! What a glTF's numbers show of how they were rounded.

use glam::{DMat3, DVec3};

use crate::margins::COARSEST_ROUNDING;
use crate::margins::meshes::{FEWEST_GLTF_STEPS, FINEST_GLTF_STEP};

/// The steps that a mesh's vertices may be rounded to, in its own coordinates.
#[derive(Clone, Copy, Default)]
pub(super) struct Quantization {
    /// That of a compression, which is certain to have rounded them.
    pub lossy: f64,
    /// That of positions that are stored as whole numbers, and how many steps the furthest of them is from the origin.
    pub whole: f64,
    pub steps: f64,
}

impl Quantization {
    /// The step once the mesh is placed. `steps` is the largest in any mesh of the file, as they often share one step.
    pub fn placed(&self, matrix: &DMat3, steps: f64) -> f64 {
        let scale = scale(matrix);
        // A model in whole millimetres may be just as it was designed.
        let decades = (self.whole * scale).log10();
        let is_quantized = steps >= FEWEST_GLTF_STEPS && (decades - decades.round()).abs() > 1e-6;
        scale * if is_quantized { self.lossy.max(self.whole) } else { self.lossy }
    }
}

/// The most by which a matrix lengthens one of the axes.
pub(super) fn scale(matrix: &DMat3) -> f64 {
    matrix.x_axis.length().max(matrix.y_axis.length()).max(matrix.z_axis.length())
}

/// The step of single precision at a translation that has been through it, and otherwise zero.
///
/// Each coordinate has to be such a number or its usual text, and one of them must not be a round number.
pub(super) fn of_translation(translation: DVec3) -> f64 {
    let largest = translation.abs().max_element() as f32;
    let step = f64::from(largest.next_up() - largest);
    let is_written = |x: f64, text: String| text.parse() == Ok(x);
    let is_single = |x: f64| {
        let single = x as f32;
        let texts = || [single.to_string(), format!("{single:.7e}"), format!("{single:.8e}")];
        x.abs() < FINEST_GLTF_STEP || x == f64::from(single) || texts().into_iter().any(|text| is_written(x, text))
    };
    let is_round =
        |x: f64| x.abs() < FINEST_GLTF_STEP || (x * 16.0).fract() == 0.0 || is_written(x, format!("{x:.6e}"));
    let coordinates = translation.to_array();
    let shows =
        step >= FINEST_GLTF_STEP && coordinates.into_iter().all(is_single) && !coordinates.into_iter().all(is_round);
    if shows { step.min(COARSEST_ROUNDING) } else { 0.0 }
}
