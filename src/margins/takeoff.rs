//! The margins of bores, hold-back, stripes and lines.

/// A hole is a bore if it is more than this many times as long as it is wide.
pub(crate) const BORE_OF_WIDTH: f64 = 3.0;
/// A hole's wall goes on over a convex edge that turns by less than this, in radians: 5°. That covers rounding and
/// twisted facets, and is less than the turn at the tip of a coped end.
pub(crate) const WALL_TURN: f64 = 0.087;
/// A wall is cut across at so many places to see whether it closes round a hole,
pub(crate) const SECTIONS: usize = 18;
/// and so many of them have to. The others may run through a bolt hole, a slot or a mitre, or along a sealed hole.
pub(crate) const CLOSED_SECTIONS: usize = 6;
/// A facet looks across its hole along its normal, and at these slopes to it. Those see past a bolt hole in the opposite
/// wall, and back into the hole from the tip of a mitre.
pub(crate) const SIGHT_SLOPES: [f64; 5] = [0.0, 2.0, -2.0, 20.0, -20.0];

/// A face looks out along the axis of the ends if it is turned from it by less than this, in degrees. A bevel for a
/// weld is, and a chamfer is not.
pub(crate) const END_FACE_ANGLE: f64 = 45.0;
/// Where the border of the hold-back is curved, it may lie too far out by this share of the distance.
pub(crate) const HOLD_BACK_ERROR: f64 = 2e-3;

/// Two edges run side by side on one face if they, and the face beside each, are parallel to this cosine: within 30°.
pub(crate) const SIDE_BY_SIDE_COSINE: f64 = 0.866;

/// A line is classified this many tolerances inside each of its faces, clear of a zone that ends on the line.
pub(crate) const STRIP_OF_TOLERANCE: [f64; 2] = [2.0, 3.0];
/// The tolerance is there taken to be at least this share of the line's length, so that the strip has a width.
pub(crate) const STRIP_OF_LENGTH: f64 = 1e-7;
