//! A shape's matrix, which takes its dimensions to metres in the world, in single precision.

use glam::{DAffine3, DMat3};

use crate::margins::meshes::RVM_ROTATION_NOISE;

/// The scale that E3D and PDMS write, whose dimensions are in millimetres.
const MILLIMETRE: f64 = 1e-3;

pub(super) struct Placement {
    /// Rigid, unless `scale` is `None`.
    pub transform: DAffine3,
    /// The scale that was taken out of a matrix that neither stretches nor shears.
    pub scale: Option<f64>,
}

impl Placement {
    pub fn new(columns: [f64; 12]) -> Self {
        let given = DAffine3::from_cols_array(&columns);
        let scale = given.matrix3.determinant().abs().cbrt();
        let scale = if (scale / MILLIMETRE - 1.0).abs() < RVM_ROTATION_NOISE { MILLIMETRE } else { scale };
        let turn = given.matrix3 / scale;
        if !(turn.transpose() * turn).abs_diff_eq(DMat3::IDENTITY, 2.0 * RVM_ROTATION_NOISE) {
            return Self { transform: given, scale: None };
        }
        // Each of Newton's steps toward the nearest rotation squares the error.
        let matrix3 = (0..2).fold(turn, |turn, _| (turn + turn.inverse().transpose()) / 2.0);
        Self { transform: DAffine3 { matrix3, ..given }, scale: Some(scale) }
    }

    /// The step of single precision at the far end of a shape that lies within `extent` of its own origin.
    pub fn rounding(&self, extent: f64) -> f64 {
        let DAffine3 { matrix3, translation } = self.transform;
        let stretch = matrix3.x_axis.length().max(matrix3.y_axis.length()).max(matrix3.z_axis.length());
        let furthest = (translation.abs().max_element() + stretch * extent) as f32;
        (furthest.next_up() - furthest).into()
    }
}
