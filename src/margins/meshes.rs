//! The margins of point clouds, reducing, remeshing and mesh files.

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
/// Each side of a crease weighs as much as a strip this wide. It holds the outline of a thin plate.
pub(crate) const CREASE_WEIGHT: f64 = 0.1;
/// A border or a crease strays by no more than this share of the edge that goes, even if the count is then missed. A
/// box keeps its corners, and a circle about ten sides.
pub(crate) const STRAY_OF_EDGE: f64 = 0.08;
/// It may always stray this far, or the jagged creases of a scan or a contour would stay as they are.
pub(crate) const FEATURE_ROUGHNESS: f64 = 0.005;
/// The area around a vertex changes by no more than this share in all. That smooths a scan, but flattens no pipe.
pub(crate) const GAIN_OF_AREA: f64 = 0.1;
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
/// No step tilts a face to less than this cosine to those around it, or many would crumple the surface: 35°.
pub(crate) const TILT_COSINE: f64 = 0.82;
/// A mesh whose area has changed by more than this share is another shape, and is refused.
pub(crate) const CHANGED_AREA: f64 = 0.05;
/// A vertex is a tip, and stays, where its faces' mean cosine to its normal is less than this: 30°.
pub(crate) const POINTED_COSINE: f64 = 0.866;

// Point clouds.

/// Two points are on one face where the cosine between their normals exceeds this: 45°, above a scan's noise.
pub(crate) const SAME_FACE_COSINE: f64 = 0.7;
/// A point is on the far side of a plate where its cosine to the contour is less than this: 120°, past a square edge.
pub(crate) const FACING_AWAY_COSINE: f64 = -0.5;
/// A neighbour is on a point's surface if it is within a cell of it, or no steeper above it than this.
pub(crate) const ON_SURFACE_SLOPE: f64 = 0.2;
/// A cell is at least this many deviations of the noise, so that the noise lies in one layer of cells, or two.
pub(crate) const CELL_OF_NOISE: f64 = 4.0;
/// The cell of a large cloud is this many spacings, which quarters the work and the triangles.
pub(crate) const CELL_OF_SPACING: f64 = 2.0;
/// Neighbours lie in a line if their variance across it is less than this share of that along it: under three rows.
pub(crate) const LINE_OF_POINTS: f64 = 0.04;
/// A cell that would grow by less than this factor stays. Merged points are always a little more than a cell apart.
pub(crate) const SETTLED_CELL: f64 = 1.3;
/// The surface takes no more square cells than this for each merged point.
pub(crate) const CELLS_OF_SAMPLES: f64 = 4.0;
/// The surface goes on this many cells beyond the outermost merged points, which are the middles of their cells.
pub(crate) const BEYOND_HULL: f64 = 0.25;
/// A point's spacing is this many times the radius of its Voronoi cell, as it about is in an even pattern.
pub(crate) const SPACING_OF_RADIUS: f64 = 1.2;
/// A point counts within this many spacings. That takes in the corners of each cell on the surface, to past its border.
pub(crate) const SUPPORT_OF_SPACING: f64 = 3.0;
/// The winding number is blurred by this many spacings. With less, each point would raise a bump.
pub(crate) const BLUR_OF_SPACING: f64 = 0.6;
/// A node is far from this many of its radii. The error only has to be small beside a step of one.
pub(crate) const FAR_DIPOLE: f64 = 1.5;
/// A vertex within this many cells of an edge goes onto it. From further, two rows of vertices would.
pub(crate) const EDGE_SNAP: f64 = 0.5;
/// It goes this share of the way, or three in a line would make a triangle without area.
pub(crate) const SHORT_OF_EDGE: f64 = 0.98;
/// A gap amid the points is a hole only if they cover less than this of some place in it. A lesser one is by chance.
pub(crate) const BARE_COVER: f64 = 0.1;
/// The border cuts an edge no nearer to its end than this share, so that it leaves no triangle without area.
pub(crate) const CUT_FROM_CORNER: f64 = 0.02;
/// Plates and gaps of fewer cells than this may pass between the corners of the lattice, or blur away.
pub(crate) const THIN_CELLS: f64 = 1.5;
/// A point is on a solid where the winding number exceeds this: one half, less what a hole of a third takes away.
pub(crate) const ENCLOSING_LEVEL: f64 = 0.3;
/// A cloud encloses a solid if this share of its area is on one. The rest may be the rims of holes.
pub(crate) const ENCLOSING_SHARE: f64 = 0.8;
/// A mesh whose area differs from its points' by more than this share gets a warning. Rounded edges stay under it.
pub(crate) const DOUBTFUL_SCAN: f64 = 0.02;
/// One that differs by more than this is not their surface, and is refused.
pub(crate) const LOST_SCAN: f64 = 0.25;
/// The share of a scan's area that may be too thin for its cells without a warning.
pub(crate) const THIN_SCAN: f64 = 0.01;
/// The share of a scan's points that may be left out without a warning.
pub(crate) const STRAY_POINTS: f64 = 0.005;
/// Noise above this, in metres, gets a warning: it is half the default tolerance, so contact with the scan is missed.
pub(crate) const ROUGH_SCAN: f64 = 5e-5;
/// Neighbours are sought out to this many radii of a Voronoi cell. Those out to two could cut it, but only slightly.
pub(crate) const SEARCH_OF_RADIUS: f64 = 1.5;
/// A Voronoi cell's corner is cut off if it is this many times as far out as the hull allows. Smaller cuts gain little.
pub(crate) const PAST_HULL: f64 = 1.1;

// Mesh files.

/// Rounding in a glTF is ignored below this step, in metres, since it is far below any tolerance.
pub(crate) const FINEST_GLTF_STEP: f64 = 1e-6;
/// Positions in whole numbers that all stay below this are taken as designed, and not as quantised.
pub(crate) const FEWEST_GLTF_STEPS: f64 = 100.0;
/// The facets in a whole turn. They fall short of a cylinder's side by 0.02%, and of a sphere by 0.09%.
#[cfg(feature = "rvm")]
pub(crate) const RVM_SEGMENTS: usize = 96;
/// Lengths below this share of a shape's size are lost in single precision, and taken for zero.
#[cfg(feature = "rvm")]
pub(crate) const RVM_ZERO_OF_SIZE: f64 = 1e-7;
/// How far rounding takes the entries of a rotation. Some have been multiplied together in single precision.
#[cfg(feature = "rvm")]
pub(crate) const RVM_ROTATION_NOISE: f64 = 1e-5;
/// An STL is written as text if single precision would change its area or its size by more than this share.
pub(crate) const BINARY_STL_ROUNDING: f64 = 1e-5;
