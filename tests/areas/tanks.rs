//! Tanks.
