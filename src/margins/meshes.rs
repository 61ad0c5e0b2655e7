//! The margins of point clouds, reducing and remeshing.
