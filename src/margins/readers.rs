//! The margins of the readers.
