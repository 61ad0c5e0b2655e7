//! The margins of distance fields.
