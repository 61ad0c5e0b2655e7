//! The margins of the roadmap, which finds where a ball can go. *Room* is the distance to the nearest obstacle.

use glam::DVec3;

// Obstacles.

/// Two obstacles face each other where their cosine is below this. Normals that surround a point include a pair with
/// -1/3 or less, as those of a tetrahedron do.
pub(crate) const OPPOSED_COSINE: f64 = -0.3;
/// Corners nearer than this share of the tolerance are merged, because the edge between them has no reliable direction.
pub(crate) const SAME_CORNER: f64 = 1.0 / 64.0;
/// Two normals whose cosine is below this are at right angles, for the choice of axes.
pub(crate) const SQUARE_COSINE: f64 = 0.01;
/// A plug is this many times as wide as its slit was measured, which may not have been straight across.
pub(crate) const PLUG_OF_SLIT: f64 = 1.25;
/// An obstacle is across a slit if the way to it has at least this cosine to the direction in which the edge faces.
pub(crate) const AHEAD_COSINE: f64 = 0.5;

// The octree and its graph.

/// The share of the ball's size within which a way may count as open or as closed.
pub(crate) const SLACK: f64 = 0.19;
/// The octants are shifted by these shares of the smallest, off the round coordinates where obstacles and ridges lie.
pub(crate) const ASIDE: DVec3 = DVec3::new(0.371_952, 0.294_137, 0.438_679);
/// A climb's stride, as a share of its room. A step then keeps 93% of the room that it started with.
pub(crate) const GRAPH_PACE: f64 = 0.7;
/// A ball that rests on a polygon touches only obstacles within this many radii, with a margin for the slack.
pub(crate) const RANGE_OF_RADIUS: f64 = 2.5;
/// Small obstacles get one sample for this many square radii of their area.
pub(crate) const SAMPLE_AREA: f64 = 4.0;
/// A ball that does not fit on an obstacle is tried again at this share of its size.
pub(crate) const RESTING_SHRINK: f64 = 0.25;

// Climbing away from the obstacles.

/// The shares of a stride within which obstacles count as equally near. The wide ones follow a ridge without zigzag,
/// and the narrow ones find its top.
pub(crate) const EQUALLY_NEAR: [f64; 4] = [1.0 / 4.0, 1.0 / 16.0, 1.0 / 128.0, 1.0 / 1024.0];
/// The least stride, as a share of the tolerance. It lifts a point that lies on an obstacle.
pub(crate) const LEAST_STRIDE: f64 = 0.01;
/// A step that gains less than this share of a stride has reached a summit or a level ridge.
pub(crate) const LEVEL_GAIN: f64 = 1e-3;
/// A plan that gains this share of a stride is taken without trying for a better one.
pub(crate) const STEEP_GAIN: f64 = 0.25;
/// A step is spoilt if it gains less than this share of what was planned.
pub(crate) const KEPT_PROMISE: f64 = 0.25;

// The widest way between two points.

/// While no way is known, a graph finds those that are this many times as wide as it proves.
pub(crate) const COARSE_SEARCH: f64 = 1.5;
/// The next ball is this share of the last. A graph costs about the same for any ball that is smaller than the gaps.
pub(crate) const SEARCH_SHRINK: f64 = 0.25;
/// Once a way is known, a wider one is sought with a ball this many times its size.
pub(crate) const WIDER_BALL: f64 = 1.03;
/// That search is sure to find any way of this many times the size, which bounds the error in the width.
pub(crate) const FINE_SEARCH: f64 = 1.25;
/// The stride of a climb from an end, as a share of its room. Short strides stay in the basin where they start.
pub(crate) const SUMMIT_PACE: f64 = 0.5;
/// A band's points are this share of their room apart. The lowest is then less than 1% above the saddle.
pub(crate) const BAND_SPACING: f64 = 0.25;
/// A band's points climb by this share of their room in a sweep, which keeps the line between them clear of obstacles.
pub(crate) const BAND_PACE: f64 = 0.125;
