//! Distance fields, point clouds, reducing and remeshing, against geometry.

mod clouds;
mod fields;
mod remeshing;
#[path = "../support/shapes.rs"]
mod shapes;
