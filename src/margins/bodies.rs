//! The margins of preparing a body.

/// A body gets axes of its own only if that shrinks the surface of its box to this share, since each test against a
/// turned body takes a transform.
pub(crate) const TURNED_OF_BOX: f64 = 0.9;
/// For a rough winding number, a node counts as one dipole from this many of its radii away.
pub(crate) const ROUGH_DIPOLE_RADII: f64 = 2.5;
/// And from this many for a good one, which is asked for where the rough one is near a half.
pub(crate) const GOOD_DIPOLE_RADII: f64 = 5.0;
/// Text counts as single precision once the odds against its being so near by chance are these.
pub(crate) const SINGLE_PRECISION_ODDS: f64 = 1000.0;
