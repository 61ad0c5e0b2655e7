//! The reader's small lengths, in metres, and the limits past which it refuses a file.

use std::fmt::Display;

use crate::error::{Error, Result};
use crate::work::{Claim, Task};

/// How far a chord may stand off its curve.
pub const SAG: f64 = 2e-4;
/// The most that a chord may turn through, which keeps a small circle's length within 0.1%.
pub const TURN: f64 = 7.5_f64.to_radians();
/// Points this near to a line are on it. Files give metres to five decimals.
pub const STRAIGHT: f64 = 2e-5;
/// Lengths that differ by less than this differ only by arithmetic.
pub const EXACT: f64 = 1e-9;
/// How far a patch's facets may stand off it.
pub const PATCH_SAG: f64 = 2.5e-4;
/// How far the edges of a doubly curved plate's triangles may stand off those facets.
pub const SHEET_SAG: f64 = 5e-4;
/// Places this near to each other are the same in the design. It is the tolerance that exporters state.
pub const SAME: f64 = 1e-3;
/// What faceting and [`SAME`] can add up to. It is the widest gap between parts that is closed, unless another is set.
pub const REACH: f64 = 2.5e-3;
/// How far a contour may be from the surface that it is said to lie on. Exports facet the two differently.
pub const ASTRAY: f64 = 0.025;
/// The widest gap between two curves of one contour or trace that is bridged.
pub const BRIDGE: f64 = 1e-2;

/// The largest length or coordinate, in metres. Survey coordinates are less.
pub const MAX_LENGTH: f64 = 1e8;
/// The highest degree of a curve or surface, which is also the highest that CAD kernels write.
pub const MAX_DEGREE: usize = 25;
/// The most points in a curve, or in the curves of one contour or trace, once they are chords.
pub const MAX_POINTS: usize = 1 << 17;
/// The most vertices in one part or one surface.
pub const MAX_VERTICES: usize = 1 << 21;

/// Why a part cannot be built. The rest of the file is still read.
pub fn flaw(why: impl Display) -> Error {
    Error::InvalidGeometry(why.to_string())
}

/// Tells a [`flaw`] from the errors that end the reading.
pub fn flawed<T>(result: Result<T>) -> Result<std::result::Result<T, String>> {
    match result {
        Err(Error::InvalidGeometry(why)) => Ok(Err(why)),
        other => other.map(Ok),
    }
}

/// Refuses a curve of too many points.
pub fn check_points(count: usize) -> Result<()> {
    if count > MAX_POINTS { Err(too_many(MAX_POINTS, "points in one curve")) } else { Ok(()) }
}

/// Sets aside the memory for working on a mesh of `count` vertices, unless they are too many.
pub fn claim_vertices<'a>(count: usize, task: &'a Task) -> Result<Claim<'a>> {
    const BYTES_EACH: f64 = 600.0;
    if count > MAX_VERTICES {
        return Err(too_many(MAX_VERTICES, "vertices in one part or surface"));
    }
    task.claim(count as f64 * BYTES_EACH, "building an OCX part", "export the model in blocks")
}

/// Fails unless a mesh that has grown to `count` vertices could be worked on.
pub fn check_vertices(count: usize, task: &Task) -> Result<()> {
    claim_vertices(count, task).map(drop)
}

fn too_many(limit: usize, what: &str) -> Error {
    Error::Limit(format!("it would take over {limit} {what}; check its dimensions and their unit"))
}
