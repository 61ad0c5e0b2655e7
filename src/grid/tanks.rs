//! Tanks: names for spaces.
