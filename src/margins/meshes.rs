//! The margins of point clouds, reducing and remeshing.

// Reducing and remeshing.

/// An edge is a crease where the cosine between its faces is less than this: 40°, above the turn of a curve's facets.
pub(crate) const SHARP_COSINE: f64 = 0.766;
/// A face has no normal to speak of if it is lower than a hairline crack and than this share of its longest side.
pub(crate) const FLAT_FACE: f64 = 1e-3;
/// A face folds over if one step leaves it less than this cosine to what it was: about 75°.
pub(crate) const FOLD_COSINE: f64 = 0.25;
/// A face that one step leaves less than this share of its area has had its corners put in a line.
pub(crate) const SHRUNK_AREA: f64 = 1e-3;

// Reducing. Lengths are shares of the edge that an even mesh of the wanted count would have.

/// A border weighs as much as a strip of surface this wide, so that the faces beside it give way first.
pub(crate) const BORDER_WEIGHT: f64 = 30.0;
/// Each side of a crease weighs as much as a strip this wide. It holds the outline of a thin plate, whose rim has no area.
pub(crate) const CREASE_WEIGHT: f64 = 0.1;
/// A border or a crease strays by no more than this share of the edge that goes, even if the count is then missed. A
/// box keeps its corners, and a circle about ten sides.
pub(crate) const FEATURE_SLACK: f64 = 0.08;
/// It may always stray this far, or the jagged creases of a scan or a contour would stay as they are.
pub(crate) const FEATURE_ROUGHNESS: f64 = 0.005;
/// Squared distances that differ by less than this share of an edge's square are equal: a hundred times the round-off.
pub(crate) const EQUAL_ERROR: f64 = 1e-14;
/// Planes fix a vertex only along directions that have more than this share of their weight, so that none flies off.
pub(crate) const QUADRIC_DAMPING: f64 = 1e-5;

// Remeshing. Lengths are shares of the edge that was asked for.

/// A longer edge is split. Its halves are then as far below the length as it was above.
pub(crate) const LONG_EDGE: f64 = 4.0 / 3.0;
/// A shorter edge is collapsed, by the same reasoning.
pub(crate) const SHORT_EDGE: f64 = 0.8;
/// A crease that is shorter than this and encloses nothing is roughness, which triangles of this size cannot show.
pub(crate) const WRINKLE: f64 = 3.0;
/// A step may always move the surface this far, so that the slivers of a contour do not hold it up.
pub(crate) const ROUGHNESS: f64 = 0.002;
/// A collapse may move the surface by this share of how far it moves a vertex. A thin pipe keeps about ten sides.
pub(crate) const CUT_OF_EDGE: f64 = 0.25;
/// A flip may move the surface by this share of the shorter diagonal, which is as much.
pub(crate) const CUT_OF_FLIP: f64 = 0.15;
/// A border or a crease has a corner where the cosine between its edges is less than this: 20°.
pub(crate) const CORNER_COSINE: f64 = 0.94;
/// No step tilts a face to less than this cosine to the faces around it, or small steps would crumple the surface: 35°.
pub(crate) const TILT_COSINE: f64 = 0.82;
/// A vertex is a tip, and stays, where its faces' mean cosine to its normal is less than this: 30°.
pub(crate) const POINTED_COSINE: f64 = 0.866;
