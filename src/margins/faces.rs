//! The margins of a host's faces.

use std::ops::RangeInclusive;

/// What a face's true area may be of its triangles'. A disc is 2.42 times the triangle in it, and no faceting is coarser.
/// A wrong unit, or a diameter taken for a radius, is outside this range.
pub(crate) const TRUE_AREA_OF_FACETS: RangeInclusive<f64> = 0.5..=3.0;
/// Two facets of one face with less than this cosine are the front and the back of a sheet, and no curve: 154°.
pub(crate) const DOUBLED_BACK_COSINE: f64 = -0.9;
/// Facets of two facetings of one face are compared up to this angle, in degrees. Steeper ones hardly overlap.
pub(crate) const STEEPEST_FACING: f64 = 80.0;
/// A neighbour in a face is unfolded for a fit if it turns by more than a pentagon's side does: this cosine, of 75°.
pub(crate) const UNFOLDED_COSINE: f64 = 0.26;
