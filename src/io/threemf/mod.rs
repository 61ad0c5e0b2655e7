//! 3MF: a zip archive of XML model parts. The root part's build places objects, which are meshes or lists of further
//! objects. With the production extension those may stand in other parts.

mod build;
mod package;
mod part;
#[cfg(test)]
mod tests;

use std::path::Path;

use self::package::Package;
use super::reading::Reading;
use super::{Model, ReadOptions};
use crate::error::Result;

pub(super) fn read(bytes: &[u8], _folder: Option<&Path>, _options: &ReadOptions, reading: &Reading) -> Result<Model> {
    let package = Package::read(bytes, reading)?;
    Ok(Model { unit: Some(package.root().unit), ..Model::of(build::objects(&package, reading)?) })
}
