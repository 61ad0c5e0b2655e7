//! The model parts of an archive: the root, and those that it refers to.

use std::collections::HashMap;

use memchr::memmem;
use percent_encoding::percent_decode_str;

use super::part::Part;
use crate::error::{Error, Result};
use crate::io::archive::Archive;
use crate::io::reading::{AGAIN, Reading, quoted};
use crate::io::xml::Xml;

/// Where the root part is if the archive does not say.
const USUAL_ROOT: &str = "/3D/3dmodel.model";
/// The files in which PrusaSlicer and its offspring say that some triangles are not the object's, and their words.
const SLICER_SETTINGS: [&str; 2] = ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"];
const SLICER_VOLUMES: [&str; 5] =
    ["NegativeVolume", "ParameterModifier", "SupportEnforcer", "SupportBlocker", "negative_part"];

pub(super) struct Package {
    parts: Vec<Part>,
    /// The number of the part at each path that is referred to, if the archive has it.
    numbers: HashMap<String, Option<usize>>,
}

impl Package {
    pub fn read(bytes: &[u8], reading: &Reading) -> Result<Self> {
        let mut archive = Archive::open(bytes, reading)?;
        let root = root_path(&mut archive, reading)?;
        let mut package = Self { parts: Vec::new(), numbers: HashMap::new() };
        let mut waiting = vec![root.clone()];
        while let Some(path) = waiting.pop() {
            reading.task.check()?;
            if !package.numbers.contains_key(&key(&path)) {
                let part = read_part(&path, &mut archive, reading)?;
                waiting.extend(part.iter().flat_map(|part| part.paths.iter().cloned()));
                package.numbers.insert(key(&path), part.is_some().then_some(package.parts.len()));
                package.parts.extend(part);
            }
        }
        if package.parts.is_empty() {
            return Err(reading.fault(format_args!("the archive lacks its model, {}; {AGAIN}", quoted(root))));
        }
        warn_of_slicer_volumes(&mut archive, reading)?;
        Ok(package)
    }

    pub fn root(&self) -> &Part {
        self.part(0)
    }

    pub fn part(&self, number: usize) -> &Part {
        &self.parts[number]
    }

    pub fn number(&self, path: &str) -> Option<usize> {
        *self.numbers.get(&key(path))?
    }
}

/// The same for all spellings of a path.
fn key(path: &str) -> String {
    path.trim_start_matches('/').to_ascii_lowercase()
}

fn root_path(archive: &mut Archive, reading: &Reading) -> Result<String> {
    let Some(bytes) = archive.read("_rels/.rels")? else { return Ok(USUAL_ROOT.into()) };
    let xml = Xml::new(&bytes, reading)?;
    let links = xml.tree().map_err(|error| within("_rels/.rels", error))?.children;
    let root = links.iter().find(|link| link.attribute("Type").is_some_and(|kind| kind.ends_with("/3dmodel")));
    Ok(root.and_then(|link| link.attribute("Target")).unwrap_or(USUAL_ROOT).into())
}

fn read_part(path: &str, archive: &mut Archive, reading: &Reading) -> Result<Option<Part>> {
    let bytes = match archive.read(path)? {
        None => archive.read(&percent_decode_str(path).decode_utf8_lossy())?,
        found => found,
    };
    bytes.map(|bytes| Part::read(&bytes, reading).map_err(|error| within(path, error))).transpose()
}

/// A fault at some line, with the part that the line is in.
fn within(path: &str, error: Error) -> Error {
    match error {
        Error::Format(message) => Error::Format(message.replacen(": line ", &format!(": {}, line ", quoted(path)), 1)),
        other => other,
    }
}

fn warn_of_slicer_volumes(archive: &mut Archive, reading: &Reading) -> Result<()> {
    for path in SLICER_SETTINGS {
        let settings = archive.read(path)?.unwrap_or_default();
        if SLICER_VOLUMES.iter().any(|word| memmem::find(&settings, word.as_bytes()).is_some()) {
            reading.warn(
                "a slicer's negative volumes are not cut out, and its modifiers may be measured as parts; \
                 export the model without them",
            );
        }
    }
    Ok(())
}
