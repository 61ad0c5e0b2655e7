//! Blocks, and the paint that is held back until they are joined.

/// What the host has said of blocks.
#[derive(Clone, Debug, Default)]
pub(super) struct BlockSettings {}

impl super::Grid {
    pub(super) fn found_hold_back(&self) -> crate::Result<&crate::takeoff::HoldBack> {
        Err(crate::Error::InvalidArgument("paint is chosen by hold-back, but no hold-back is set; set one".into()))
    }
}
