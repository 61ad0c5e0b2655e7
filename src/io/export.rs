//! Writing coloured surfaces as mesh files.

use std::path::Path;

use super::output::Draft;
use super::{Group, gltf, obj, ply, stl};
use crate::error::{Error, Result};

/// A format in which surfaces can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MeshFormat {
    /// Wavefront OBJ with vertex colours, in the model's unit.
    Obj,
    /// STL in the model's unit: binary with colours, or text without where single precision would not do.
    Stl,
    /// Binary PLY in double precision with vertex colours, in the model's unit.
    Ply,
    /// Binary glTF, in metres with Y up.
    Glb,
}

impl MeshFormat {
    /// The format that a path's extension names, in upper or lower case.
    pub fn from_path(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("obj") => Ok(Self::Obj),
            Some("stl") => Ok(Self::Stl),
            Some("ply") => Ok(Self::Ply),
            Some("glb") => Ok(Self::Glb),
            _ => Err(Error::InvalidArgument(format!(
                "{}: the extension names no format that can be written; use .obj, .stl, .ply or .glb",
                path.display()
            ))),
        }
    }
}

/// Writes one self-contained file in the format that its extension names. The coordinates are in units of `unit`
/// metres, with Y up if `y_up` and otherwise Z.
pub(crate) fn write_mesh(path: &Path, groups: &[Group], unit: f64, y_up: bool) -> Result<()> {
    draft_mesh(path, groups, unit, y_up)?.commit()
}

pub(crate) fn draft_mesh(path: &Path, groups: &[Group], unit: f64, y_up: bool) -> Result<Draft> {
    let format = MeshFormat::from_path(path)?;
    Draft::write(path, |out| match format {
        MeshFormat::Obj => obj::write(out, groups),
        MeshFormat::Stl => stl::write(out, groups),
        MeshFormat::Ply => ply::write(out, groups),
        MeshFormat::Glb => gltf::write(out, groups, unit, y_up),
    })
}

#[cfg(test)]
mod tests;
