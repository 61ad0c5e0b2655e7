//! The outcome of building a shape.

/// A value, or why a part cannot be built, as a clause.
pub(super) type Built<T> = std::result::Result<T, String>;
