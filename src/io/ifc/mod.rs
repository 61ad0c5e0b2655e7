//! IFC files.

use std::path::Path;

use super::reading::Reading;
use super::{Model, ReadOptions};
use crate::error::Result;

pub(super) fn read(_bytes: &[u8], _folder: Option<&Path>, _options: &ReadOptions, reading: &Reading) -> Result<Model> {
    Err(reading.fault("this is IFC, which is not supported; export it as OBJ, STL, PLY or glTF"))
}
