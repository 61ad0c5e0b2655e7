//! The readers that a build may leave out, and the archives that hold their files.

use std::path::Path;

use super::reading::Reading;
use super::{Model, ReadOptions};
use crate::error::{Error, Result};

/// A format whose reader stands behind a cargo feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Optional {
    Ocx,
    Ifc,
    Rvm,
    /// 3MF, or an archive of one IFC or OCX file.
    Zip,
}

impl Optional {
    #[cfg_attr(not(feature = "readers"), allow(unused_variables, reason = "there may be no reader to take them"))]
    pub fn read(self, bytes: &[u8], folder: Option<&Path>, options: &ReadOptions, reading: &Reading) -> Result<Model> {
        match self {
            #[cfg(feature = "ocx")]
            Self::Ocx => super::ocx::read(bytes, folder, options, reading),
            #[cfg(not(feature = "ocx"))]
            Self::Ocx => Err(left_out("an OCX file", "ocx", reading)),
            #[cfg(feature = "ifc")]
            Self::Ifc => super::ifc::read(bytes, folder, options, reading),
            #[cfg(not(feature = "ifc"))]
            Self::Ifc => Err(reading.fault(
                "this is an IFC file, which this build of arest cannot read; the arest command and the Python \
                 package can, as can a build with the cargo feature `ifc`",
            )),
            #[cfg(feature = "rvm")]
            Self::Rvm => super::rvm::read(bytes, folder, options, reading),
            #[cfg(not(feature = "rvm"))]
            Self::Rvm => Err(left_out("an RVM file", "rvm", reading)),
            #[cfg(any(feature = "ocx", feature = "ifc", feature = "3mf"))]
            Self::Zip => read_archive(bytes, options, reading),
            #[cfg(not(any(feature = "ocx", feature = "ifc", feature = "3mf")))]
            Self::Zip => Err(left_out("a zip archive, such as 3MF or ifcZIP", "readers", reading)),
        }
    }
}

#[cfg(any(feature = "ocx", feature = "ifc", feature = "3mf"))]
fn read_archive(bytes: &[u8], options: &ReadOptions, reading: &Reading) -> Result<Model> {
    let mut archive = super::archive::Archive::open(bytes, reading)?;
    // macOS packs a file's metadata under the same extension.
    let names = || archive.names().iter().filter(|name| !name.starts_with("__MACOSX/"));
    let has = |name: &str, extension| name.rsplit('.').next().is_some_and(|last| last.eq_ignore_ascii_case(extension));
    if names().any(|name| has(name, "model")) {
        #[cfg(feature = "3mf")]
        return super::threemf::read(bytes, None, options, reading);
        #[cfg(not(feature = "3mf"))]
        return Err(left_out("a 3MF file", "3mf", reading));
    }
    let models: Vec<_> = names().filter(|name| has(name, "ifc") || has(name, "3docx")).cloned().collect();
    let [name] = &models[..] else {
        return Err(reading.fault(format_args!(
            "this is a zip archive with {} IFC or OCX files in it, and only one can be read; unpack it first",
            models.len()
        )));
    };
    let content = archive.read(name)?.unwrap_or_default();
    let text = super::encoding::unicode(&content, reading)?;
    let format = if has(name, "ifc") { Optional::Ifc } else { Optional::Ocx };
    format.read(text.as_deref().unwrap_or(&content), None, options, reading)
}

/// The refusal of what this build has no reader for.
#[cfg_attr(feature = "readers", allow(dead_code, reason = "no reader is left out"))]
pub(super) fn left_out(what: &str, feature: &str, reading: &Reading) -> Error {
    reading.fault(format_args!(
        "this is {what}, which this build of arest cannot read; build it with the cargo feature `{feature}`, \
         or with AREST_READERS in CMake"
    ))
}

/// Stands in for the IFC writer. No IFC file can have been loaded, so nothing comes here.
#[cfg(not(feature = "ifc"))]
pub(crate) fn annotated(_: &Path, _: u64, _: &str, _: &super::model::Sets, _: &crate::work::Task) -> Result<Vec<u8>> {
    Err(Error::Internal("an IFC file is annotated in a build that cannot read one".into()))
}
