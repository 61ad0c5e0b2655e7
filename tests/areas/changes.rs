//! New shapes, absent objects and copies of a grid.
