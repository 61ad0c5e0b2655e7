//! What a file says of a sheet's shape.

use glam::DVec3;

use super::hole::Hole;
use crate::error::Result;
use crate::io::ocx::shape::patches::Patches;

/// A moulded surface.
pub enum Surface {
    /// A plane with this normal. The contour tells where it is.
    Plane(DVec3),
    Patches(Box<Patches>),
    /// None that can be used, for this reason.
    Missing(String),
    /// The file names none.
    Unnamed,
}

/// All that is known of a sheet's shape.
pub struct Outline<'a> {
    pub rings: &'a [Vec<DVec3>],
    pub holes: &'a [&'a Hole],
    pub surface: &'a Surface,
    /// A point that tells which side of the contour is meant, where the surface has two.
    pub point: Option<DVec3>,
    /// Gives curves that lie on the surface in places.
    pub guides: &'a dyn Fn() -> Result<Vec<Vec<DVec3>>>,
}
