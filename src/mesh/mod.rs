//! Triangle meshes as hosts give them, and their preparation into bodies that have an inside.
//!
//! [`Prepared::new`] is the way through: `repair` turns dirty triangles into oriented shells, and `body` turns
//! shells into convex facets with a hierarchy over them.

mod body;
mod buffers;
mod builder;
mod cavities;
mod cloud;
mod copies;
mod faces;
mod findings;
mod parts;
mod precision;
mod prepared;
mod primitive;
mod remeshing;
mod repair;
mod rounding;
mod scan;
mod skin;
mod steps;
mod volume;

pub(crate) use body::{Body, Bulge, Exposure, Facet, Form};
pub use buffers::Mesh;
pub(crate) use cloud::{check_points, mesh_cloud};
pub(crate) use copies::{Congruence, find_copies};
pub(crate) use faces::Faces;
pub use findings::Findings;
pub(crate) use precision::{Lengths, Precision, Rounding};
pub(crate) use prepared::{Pieces, Prepared};
pub use primitive::Primitive;
pub(crate) use primitive::{Geometry, Revolution};
pub(crate) use remeshing::{reduce, remesh};
pub(crate) use repair::Origin;
pub(crate) use scan::Scan;
pub use skin::Skin;
