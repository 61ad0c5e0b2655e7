//! Blocks, and the paint that is held back until they are joined.

/// What the host has said of blocks.
#[derive(Clone, Debug, Default)]
pub(super) struct BlockSettings {}
