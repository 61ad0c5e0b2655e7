//! The margins of a host's faces.
