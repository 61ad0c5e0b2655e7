//! The files that a grid's objects were loaded from.

/// In the order in which they were loaded.
#[derive(Clone, Debug, Default)]
pub(super) struct Sources;
