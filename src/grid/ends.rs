//! The ends of a block.

/// What the host has said of the air.
#[derive(Clone, Debug, Default)]
pub(super) struct AirSettings {}
