//! Affine transforms as hosts give them.

use glam::{DAffine3, DMat3, DVec3};

use super::MAX_COORDINATE;
use crate::error::{Error, Result};
use crate::margins::SINGULAR;

/// An affine transform: it may move, turn, mirror, scale and shear.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transform(pub(crate) DAffine3);

impl Transform {
    /// The transform that changes nothing.
    pub const IDENTITY: Self = Self(DAffine3::IDENTITY);

    /// From the three rows of a matrix: `x' = rows[0][0] x + rows[0][1] y + rows[0][2] z + rows[0][3]`.
    pub fn from_rows(rows: [[f64; 4]; 3]) -> Self {
        Self(DAffine3::from_cols_array_2d(&std::array::from_fn(|column| rows.map(|row| row[column]))))
    }

    /// The rows that [`from_rows`](Self::from_rows) takes.
    pub fn to_rows(&self) -> [[f64; 4]; 3] {
        let columns = self.0.to_cols_array_2d();
        std::array::from_fn(|row| columns.map(|column| column[row]))
    }

    /// A move by `offset`.
    pub fn translation(offset: [f64; 3]) -> Self {
        Self(DAffine3::from_translation(offset.into()))
    }

    /// A counter-clockwise turn of `radians` about `axis`, through the origin.
    pub fn rotation(axis: [f64; 3], radians: f64) -> Self {
        Self(DAffine3::from_axis_angle(DVec3::from(axis).normalize(), radians))
    }

    /// A scaling along the axes. A negative factor mirrors.
    pub fn scale(factors: [f64; 3]) -> Self {
        Self(DAffine3::from_scale(factors.into()))
    }

    /// This transform followed by `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self(next.0 * self.0)
    }

    /// The image of `point`.
    pub fn apply(&self, point: [f64; 3]) -> [f64; 3] {
        self.0.transform_point3(point.into()).into()
    }

    /// Refuses a transform that is not finite or that flattens what it places.
    pub(crate) fn validate(&self) -> Result<()> {
        if let Some(entry) = self.0.to_cols_array().iter().find(|x| x.is_nan() || x.abs() > MAX_COORDINATE) {
            return Err(Error::InvalidGeometry(format!(
                "the transform holds {entry:e}; its entries must be finite and within ±{MAX_COORDINATE:e}"
            )));
        }
        let axes = [0, 1, 2].map(|axis| self.0.matrix3.col(axis));
        let [x, y, z] = axes.map(DVec3::normalize_or_zero);
        if axes.iter().any(|axis| axis.length() < 1.0 / MAX_COORDINATE)
            || DMat3::from_cols(x, y, z).determinant().abs() < SINGULAR
        {
            return Err(Error::InvalidGeometry(
                "the transform is singular, so it would flatten the object; give it three independent axes".into(),
            ));
        }
        Ok(())
    }
}
