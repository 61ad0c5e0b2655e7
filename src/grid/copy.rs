//! Copying a grid with its results.
