//! Bores.
