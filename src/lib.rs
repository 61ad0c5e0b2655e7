//! Paint area of CAD models: the surface that is left when burial, contact and overlap are taken away.

// Each module imports only from those before it.
mod error;

mod work;

mod geometry;

mod mesh;

mod scene;

mod field;

mod io;

pub use error::{Error, Result};
pub use field::Solid;
pub use geometry::Transform;
pub use io::MeshFormat;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use io::fuzz_read;
pub use mesh::{Findings, Mesh, Primitive, Skin};
pub use scene::{AdfSettings, CroftonSettings, LineModel, Method, Object, ObjectId, Role, Sequence};
pub use work::Monitor;
