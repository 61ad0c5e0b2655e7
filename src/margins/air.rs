//! The margins of ends, closures and tanks.

/// An edge of a cell this near to a closure is a trace, in metres. It is more than the thickest plate, so a frame that
/// stands in the plane of an end leaves the traces on its near side.
pub(crate) const TRACE_DISTANCE: f64 = 0.06;
/// The box beyond an end is this share of the model's size larger than the model, so that none of its sides is flush.
pub(crate) const END_BOX_OF_SIZE: f64 = 0.0137;
/// An end is looked for within this share of the model's length, which leaves a core between the two,
pub(crate) const END_DEPTH_OF_LENGTH: f64 = 0.45;
/// and within so many metres, which no plate overhangs by.
pub(crate) const END_DEPTH: f64 = 8.0;
/// A plate that stops short of an end by up to so many metres has a staggered joint there: three frames or so.
pub(crate) const STAGGER: f64 = 2.5;
/// Nor is a stagger more than this share of the model's length.
pub(crate) const STAGGER_OF_LENGTH: f64 = 0.2;
/// A space moves an end by a stagger if it has this share of the section that is enclosed there. A pipe has less.
pub(crate) const STAGGERED_SECTION: f64 = 0.005;
/// A plate runs along a block if it is found at all these distances back from its end, in metres. No flange is so wide.
pub(crate) const PLATE_RUN: [f64; 3] = [0.23, 0.41, 0.59];
/// It may there be off the line of the axis by this share of the distance, as a bulkhead that follows the shell is.
pub(crate) const PLATE_SLOPE: f64 = 0.2;
/// Two positions of an end enclose the same air if the volumes differ by less than this share, which sums get wrong.
pub(crate) const SAME_AIR: f64 = 1e-7;
/// A block is open at an end if it is hollow there over this share of its box. A pontoon's legs leave about as much.
pub(crate) const OPEN_END_OF_BOX: f64 = 0.2;
/// Such a hollow is this wide in some direction, in metres, which tells it from the bore of a pipe.
pub(crate) const OPEN_END_WIDTH: f64 = 1.5;
/// Rays for that start this far beyond the model, or within an end, in metres: clear of any face there.
pub(crate) const OPEN_END_CLEARANCE: f64 = 0.013;
/// An axis is level if its cosine to the up direction is less than this.
pub(crate) const LEVEL_COSINE: f64 = 0.1;

// Leaks, gaps and open ends.

/// The window in which a leak is first sought goes this share of its size beyond the walls that rays from its points
/// hit.
pub(crate) const LEAK_WINDOW_BEYOND: f64 = 0.02;
/// A narrow leak's width is bisected until its bounds are within this ratio.
pub(crate) const LEAK_BOUNDS_RATIO: f64 = 1.2;
/// The air at a gap's mouths is looked for up to so many widths of a narrow gap beyond a piece of it.
pub(crate) const MOUTH_OF_GAP: f64 = 50.0;
/// The shares of a ray's free length at which walls are looked for. Plates overhang, so the first may have none.
pub(crate) const OPEN_END_STATIONS: [f64; 3] = [0.213, 0.547, 0.931];
/// The tolerances that may be proposed, as shares of the widest doubtful gap.
pub(crate) const PROPOSED_TOLERANCES: [f64; 7] = [0.1, 0.15, 0.25, 0.35, 0.5, 0.75, 1.0];
/// A tolerance closes narrow gaps if it hides this share of their area. The rest is strips beside slanted joints.
pub(crate) const CLOSED_SHARE_OF_GAPS: f64 = 0.9;
