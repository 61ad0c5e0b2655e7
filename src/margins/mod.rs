//! The margins that geometric decisions rest on, each with its reason.
//!
//! A name says what is decided; the comment gives the measure: metres, a share of some length or area, or a cosine.
//! `mesh::Precision` turns the first group into the lengths that hold for one body.

pub(crate) mod air;
pub(crate) mod bodies;
pub(crate) mod faces;
pub(crate) mod fields;
pub(crate) mod meshes;
pub(crate) mod reach;
pub(crate) mod readers;
pub(crate) mod roadmap;
pub(crate) mod takeoff;

// The lengths of one body.

/// Parallel faces this close are flush, in metres. It covers six-decimal text and single precision within 300 m.
pub(crate) const FLUSH: f64 = 4e-5;
/// The most that flush may be of the tolerance, so that a host who asks for less is not overruled.
pub(crate) const FLUSH_OF_TOLERANCE: f64 = 0.4;
/// The least that the tolerance is of flush. Faces that count as one surface must not also count as a gap.
pub(crate) const TOLERANCE_OF_FLUSH: f64 = 1.25;
/// Triangles are merged where they are flat to this share of flush, so that merging never decides what is flush.
pub(crate) const FLATNESS_OF_FLUSH: f64 = 1.0 / 40.0;
/// And flat to this share of their mesh's size, so that a tiny curved part keeps its facets.
pub(crate) const FLATNESS_OF_SIZE: f64 = 1e-6;
/// The rounding of a coordinate after a few operations, as a share of it: about four units in the last place.
pub(crate) const NOISE_OF_COORDINATE: f64 = 1e-15;
/// What a plane through three corners is off at the far end of a body, as a share of the body's size.
pub(crate) const NOISE_OF_SIZE: f64 = 1e-13;
/// A length or a direction is trusted once it is this many times the noise.
pub(crate) const ABOVE_NOISE: f64 = 100.0;
/// The noises that are added to the tolerance, so that a gap of just the tolerance is closed however it was rounded.
pub(crate) const TOLERANCE_SLACK: f64 = 10.0;
/// Single precision is not suspected where its rounding would exceed this, in metres.
pub(crate) const COARSEST_ROUNDING: f64 = 2e-3;
/// A gap of less than this may be contact that was modelled carelessly, in metres: no spray or brush gets into it.
pub(crate) const DOUBTFUL_GAP: f64 = 2e-3;

// Angles.

/// Faces are parallel, and so may be flush, where the cosine between their normals exceeds this: about 2°.
pub(crate) const PARALLEL_COSINE: f64 = 0.9995;
/// A face whose cosine to another is less than this is seen edge-on from it, and covers nothing of it.
pub(crate) const EDGE_ON_COSINE: f64 = 1e-6;
/// A plane whose cosine to a face is less than this cuts it in the same line at every height within the tolerance.
pub(crate) const UPRIGHT_COSINE: f64 = 1e-5;
/// A zone's plane that slopes less than this against a face is parallel to it, however large the face.
pub(crate) const LEVEL_SLOPE: f64 = 1e-4;
/// Faces round a vertex cannot hide each other if each has this cosine to their mean: a little over cos 45°.
pub(crate) const GENTLE_COSINE: f32 = 0.72;
/// Added to the cosine that parts up from side, so that rounding does not scatter a chamfer between the two.
pub(crate) const FACING_SLACK: f64 = 1e-5;

// Shares that only arithmetic can account for.

/// What a few hundred operations in double precision can get wrong, as a share. Less than this is nothing: of a
/// triangle's area to its sides squared, of a turn, of a sum.
pub(crate) const ROUND_OFF: f64 = 1e-12;
/// What a sum over many cut cells can get wrong, as a share of the area that was cut.
pub(crate) const CUT_OFF: f64 = 1e-9;
/// A ray starts this share of the coordinates aside, to miss the edges that symmetric models put in its way.
pub(crate) const RAY_ASIDE: f64 = 4e-15;

// Transforms.

/// A matrix whose columns are orthonormal to this is a rotation. One that came in single precision is.
pub(crate) const RIGID: f64 = 1e-6;
/// A matrix that keeps angles to this may place a curved primitive. A product of a few in single precision does.
pub(crate) const SIMILAR: f64 = 1e-5;
/// Unit axes that span less volume than this would flatten what they place.
pub(crate) const SINGULAR: f64 = 1e-6;

// Clipping.

/// A cut within this share of a facet's width of its edge is not made, since the sliver would cost more than it weighs.
pub(crate) const SLIVER_OF_WIDTH: f64 = 1e-4;
/// A search keeps this share of its polygon, or of the flatness, inside the edges, to pass over what only touches them.
pub(crate) const SEARCH_INSET: f64 = 1e-3;
/// Facets that share a corner have to overlap by this share of the flatness to count as over each other.
pub(crate) const NEIGHBOUR_OVERLAP: f64 = 1.0 / 20.0;
/// A body's box is tried at points this far from a polygon's corners to its centre, clear of boxes that only touch it.
pub(crate) const CORNER_INSET: f64 = 0.25;
/// A part is taken to lie inside another if its corners do when drawn this share toward its centre, off any contact.
pub(crate) const SWALLOWED_INSET: f64 = 0.01;

// Curved contact.

/// The most that the curve angle can be set to, in degrees: a hexagon's turn, and one for rounding.
pub(crate) const WIDEST_CURVE_ANGLE: f64 = 61.0;
/// Added to the curve angle for rounding, in degrees.
pub(crate) const CURVE_SLACK: f64 = 0.5;
/// The folds of a corrugation are parallel to this cosine: within a degree.
pub(crate) const FOLD_COSINE: f64 = 0.9998;
/// A corrugation turns back by at least this share of a fold. A curve's turns die away before they change sides.
pub(crate) const FOLD_BACK: f64 = 0.75;
/// Two facets are parts of one flat face if the sine between them is less than this.
pub(crate) const FLAT_SINE: f64 = 2e-3;
/// A neighbour narrower than this share of a facet is a fillet beside it, and says nothing of its curve.
pub(crate) const FILLET_WIDTH: f64 = 0.25;
/// The sag that a facet's turns show is multiplied by this for a bound, since curvature varies from facet to facet.
pub(crate) const SAG_SAFETY: f64 = 1.5;
/// And by this for a triangle, whose turn may be on one side only, and where the curve is at its flattest.
pub(crate) const SAG_SAFETY_OF_TRIANGLE: f64 = 2.5;
/// Facets are taken as given where their sags add up to less than this share of the tolerance, which then covers them.
pub(crate) const NEGLIGIBLE_SAG: f64 = 0.5;
/// Two facets of one surface differ by up to this many curve angles, where it curves both ways.
pub(crate) const FACING_OF_CURVE_ANGLE: f64 = 1.5;
/// The weight in a fit of the guess that a surface is ruled. Against a neighbour's corner it moves a sag by under 1%.
pub(crate) const STRAIGHT_WEIGHT: f64 = 0.1;
/// A corner is in a facet's own row unless it lies past the facet's end by more than this share of its length.
pub(crate) const ROW_OF_LENGTH: f64 = 0.1;
/// And by this share of its distance to the side, which is how the coarsest row of a cone fans out.
pub(crate) const ROW_FAN: f64 = 0.35;
/// A fitted height may be off by this share, since a true surface is no quadric. Gaps beyond that stay open.
pub(crate) const BULGE_ERROR: f64 = 0.15;
/// And by this further share at the end of a curve, and over a facet that runs to the tip of a cone.
pub(crate) const BULGE_ERROR_OF_GUESS: f64 = 0.6;
/// And by this many times the misfit of the neighbours, which shows how fast the curvature changes.
pub(crate) const BULGE_ERROR_OF_MISFIT: f64 = 2.5;
/// Two facets bend together if their sags over one chord differ by no more than this share of the larger.
pub(crate) const BEND_MISMATCH: f64 = 0.6;
/// A difference in sag of up to this many misfits says nothing, as where a surface turns from convex to concave.
pub(crate) const BEND_NOISE: f64 = 3.0;
/// A facet is too narrow to show a curve over a chord of more than this many times its width.
pub(crate) const NARROW_FACET: f64 = 1.5;
/// Two bodies are fitted if this share of the rim edges that come near the other's curves lie on them. Of a thin plate's
/// two rims only one does.
pub(crate) const FITTED_SHARE: f64 = 0.35;
/// The margin of two fitted bodies is this many times the widest mismatch of their facets that was measured.
pub(crate) const MARGIN_OF_MISMATCH: f64 = 1.5;
/// A point may lie beside a facet by this share of its height, and still be over the facet's part of the true surface.
pub(crate) const BESIDE_OF_HEIGHT: f64 = 0.6;
/// Wide facets of fitted bodies touch unless their true surfaces are apart by this share of their sags. More than that
/// is the far side of a thin plate.
pub(crate) const FITTED_GAP_OF_SAG: f64 = 0.3;

// The painted surface.

/// A probe's radius is this many times the margin, so that a gap of just the margin is bridged.
pub(crate) const PROBE_OF_MARGIN: f64 = 1.001;
/// A probe meets a face if it runs against it at this cosine or more. Anything less lies along the probe.
pub(crate) const MEETING_COSINE: f64 = 1e-4;
/// A face runs beside a line unless its normal has more than this cosine to it. Two facetings differ by up to 30°.
pub(crate) const ACROSS_COSINE: f64 = 0.6;
/// A wall closes in on a line if its normal has this cosine to the way back to the line.
pub(crate) const CLOSING_COSINE: f64 = 0.05;
/// Faces whose normals have this cosine lie on each other, or go on from each other, and neither stands on the other.
pub(crate) const LYING_COSINE: f64 = 0.8;
/// What a probe finds within this many radii of a line's end is the corner there, and not the line.
pub(crate) const CORNER_OF_RADIUS: f64 = 1.5;
/// A corner of a cell may be narrower than a probe for this many radii and still be no neck. It is 14° or more.
pub(crate) const TIP_OF_RADIUS: f64 = 4.0;
/// Two regions are linked if they meet along this many probe radii. Less may be a pinhole at a corner.
pub(crate) const LINK_OF_RADIUS: f64 = 2.0;
/// A seam lies on a divider if it is within this many of the clipper's noises of it.
pub(crate) const ON_DIVIDER_OF_NOISE: f64 = 3.0;
/// The crease angle unless one is set, in degrees: above the turn of a curve's facets, and below that of a chamfer.
pub(crate) const CREASE_ANGLE: f64 = 40.0;
/// Taken from the crease angle's cosine, so that rounding does not make a crease of a turn of just that angle.
pub(crate) const CREASE_SLACK: f64 = 1e-5;

// Spaces.

/// A surface is closed if its vector area is less than this share of its area. Strips hidden in joints leave a little.
pub(crate) const CLOSED_SURFACE: f64 = 0.02;
/// Its volume shows that it faces inward if that is this share of its area times its size. Otherwise a ray decides.
pub(crate) const SURE_VOLUME: f64 = 1e-3;
/// A ray that meets or leaves a face at less than this cosine grazes it, and says little of where the face is.
pub(crate) const GRAZING_COSINE: f64 = 0.1;
/// A ray starts this share of the way from a cell's corner to its centre, or back, clear of edges and of symmetry.
pub(crate) const LOOKOUT_INSET: f64 = 0.113;
/// Leaks are searched down to this many tolerances. No way that is open is narrower than one.
pub(crate) const LEAST_LEAK_OF_TOLERANCE: f64 = 0.9;
/// A space that narrow gaps keep open is warned of if it would hold this much, in cubic metres.
pub(crate) const NEARLY_CLOSED_VOLUME: f64 = 1.0;
/// A point is this many tolerances clear of what it is tested against, since a gap of one tolerance is closed.
pub(crate) const CLEAR_OF_TOLERANCE: f64 = 2.0;

// The adaptive method.

/// Its threshold unless one is set, as a share of the girth of the more slender of two bodies. The error in area is
/// then about this share as well.
pub(crate) const ADF_THRESHOLD: f64 = 1e-4;
/// It cuts off no sliver thinner than this share of the threshold, which could not change the answer.
pub(crate) const ADF_SLIVER_OF_THRESHOLD: f64 = 0.1;
/// Nor thinner than this share of the patch's width, so that a narrow patch is still cut.
pub(crate) const ADF_SLIVER_OF_WIDTH: f64 = 1e-3;
/// A cell is not halved if that can change no more than this share of its body's area.
pub(crate) const ADF_SETTLED: f64 = 1e-7;
/// A primitive's faces count as flat over a tolerance of up to this share of its least width.
pub(crate) const ADF_SHORT_TOLERANCE: f64 = 0.1;

// Primitives.

/// A root of a curved face's equation is on that face if within this share of the radius: a double root's accuracy.
pub(crate) const ROOT_ON_FACE: f64 = 1e-8;
/// Points of a profile within this share of the radius of each other, or of the axis, are one.
pub(crate) const SAME_PROFILE_POINT: f64 = 1e-11;
/// An angle within this of a whole number of turns or of facets is that number. Hosts give angles in single precision.
pub(crate) const WHOLE_ANGLE: f64 = 1e-6;

// Repair.

/// Cracks up to this width are always closed, in metres. It is twice the default tolerance, and narrower than any slot.
pub(crate) const HAIRLINE_CRACK: f64 = 2e-4;
/// And so are cracks up to this many times the rounding: each side of one can be off by that much.
pub(crate) const HAIRLINE_OF_ROUNDING: f64 = 2.0;
/// Cracks up to these widths may be real gaps, and are closed only where that closes the surface, in metres.
pub(crate) const WIDE_CRACKS: [f64; 2] = [1e-3, 5e-3];
/// The share of a connected part's loose edges that closing wide cracks may leave, for a hole here and there.
pub(crate) const LEFT_BY_WIDE_CRACKS: f64 = 0.1;
/// A crack is no wider than this share of the edges that end at it, so that closing it collapses none of them.
pub(crate) const CRACK_OF_EDGE: f64 = 0.25;
/// A vertex at a T-junction lies within this share of the edges there, which a corner of a fine curve does not.
pub(crate) const JUNCTION_OF_EDGE: f64 = 0.05;
/// Borders whose faces have less than this cosine are the two sides of a thin wall, and no crack.
pub(crate) const BACK_TO_BACK_COSINE: f64 = -0.9;
/// A skin runs straight on past a wall if it turns by less than this cosine: the 30° of a coarse curve, and a little.
pub(crate) const STRAIGHT_ON_COSINE: f64 = 0.85;
/// Areas that differ by less than this share are equal in a vote, so that rounding does not cast it.
pub(crate) const TIED_AREA: f64 = 1e-4;
/// An open shell is a sheet if it is thinner than this share of its size, which exports that were meant flat are.
pub(crate) const FLAT_SHELL: f64 = 2e-4;
/// Unless this share of it faces the other way. It is then a thin plate with a hole in its edge.
pub(crate) const BACK_OF_SHEET: f64 = 0.1;
/// A rim that is thinner than this share of its size gets a patch, since all patches of it are nearly the same.
pub(crate) const NEARLY_FLAT_RIM: f64 = 0.03;
/// A patch whose area is off its rim's by more than this share has folded over, because the rim crosses itself.
pub(crate) const FOLDED_PATCH: f64 = 0.2;
/// A shell is tried for lying in another at points this share from its facets' corners to their centres, off any edge.
pub(crate) const CAVITY_INSET: f64 = 0.02;

// Rounding.

/// Steps up to this are taken for rounding where sloped edges use their last digits, in metres.
pub(crate) const FINE_STEP: f64 = 2.001e-3;
/// Steps up to this are taken for rounding if faces are also bent by less than a step, in metres. Coarser is design.
pub(crate) const COARSE_STEP: f64 = 1.001e-2;
/// A step is recognised only if it is this many times the error in a coordinate, or any number would fit it.
pub(crate) const STEP_OF_NOISE: f64 = 8.0;
/// Two faces that are bent by less than this share of a step are in one plane, and their common edge is no crease.
pub(crate) const FLAT_OF_STEP: f64 = 1e-3;
/// A mesh is a copy of another if no corner is farther from its place than this share of the flatness.
pub(crate) const COPY_OF_FLATNESS: f64 = 0.25;
/// Sizes are compared to so many bits in the search for copies: few enough that noise seldom parts two twins.
pub(crate) const SIGNATURE_BITS: u32 = 12;
/// A face is square to an axis if the sine between them is under this, far less than one step tilts any face by.
pub(crate) const SQUARE_SINE: f64 = 1e-9;
