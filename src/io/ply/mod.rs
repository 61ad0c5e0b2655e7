//! Stanford PLY, as text or binary in either byte order. A file is one object, of polygons or triangle strips, or
//! else of points with normals.

mod header;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(super) use read::read;
pub(super) use write::write;
