//! The margins of ends, closures and tanks.
