//! Making meshes lighter or more even.
