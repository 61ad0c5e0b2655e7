//! The limits past which the reader refuses a file, and the flaws for which it passes over a part.

use std::fmt::Display;

use crate::error::{Error, Result};
use crate::work::{Claim, Task};

/// The largest length or coordinate, in metres. Survey coordinates are less.
pub const MAX_LENGTH: f64 = 1e8;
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
