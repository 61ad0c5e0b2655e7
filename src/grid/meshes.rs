//! Point clouds, and making meshes lighter or more even.
