//! What the objects are called.

use std::collections::HashMap;

use super::document::{Document, name};
use super::nodes::Placement;
use crate::error::Result;
use crate::io::reading::Reading;

/// The most ancestors that go before a name.
const PATH_DEPTH: usize = 8;
/// What OpenCascade calls a shape that has no name.
const SHAPES: [&str; 4] = ["SOLID", "SHELL", "FACE", "COMPOUND"];

/// Whether a node's name is one that converters of STEP make up: `NAUO12`, or `=>[0:1:1:3]`.
pub(super) fn is_placeholder(name: &str) -> bool {
    name.starts_with("=>[") || name.strip_prefix("NAUO").is_some_and(|number| number.parse::<u32>().is_ok())
}

/// A name for each placement: its node's, or its mesh's, or its nearest ancestor's, or the file's. Where a name
/// recurs under different ancestors, their path goes before it.
pub(super) fn names(placements: &[Placement], document: &Document, reading: &Reading) -> Result<Vec<String>> {
    let stem = reading.stem();
    // The name, and the ancestors from the nearest outward.
    let split = |index: usize| {
        let Placement { node, mesh, assembly, .. } = &placements[index];
        let (mesh, mut path) = (document.meshes.get(mesh.0).and_then(|mesh| name(&mesh.name)), assembly.outward());
        let (own, nearest) = match name(&node.name) {
            Some(made_up) if is_placeholder(made_up) => {
                let mesh = mesh.filter(|mesh| !SHAPES.contains(mesh));
                (mesh.or(Some(made_up).filter(|name| name.starts_with("NAUO"))), made_up)
            }
            own => (own.or(mesh), stem.as_str()),
        };
        let depth = PATH_DEPTH - usize::from(own.is_none());
        (own.or_else(|| path.next()).unwrap_or(nearest), path.take(depth).collect::<Vec<_>>())
    };
    let mut uses = HashMap::new();
    for (own, path) in (0..placements.len()).map(split) {
        reading.task.check()?;
        reading.hold(path.iter().chain([&own]).map(|part| part.len() + size_of::<&str>()).sum())?;
        let (first_path, ambiguous) = uses.entry(own).or_insert_with(|| (path.clone(), false));
        *ambiguous |= *first_path != path;
    }
    let full = |(own, path): (&str, Vec<&str>)| {
        path.into_iter().filter(|_| uses[own].1).rev().chain([own]).collect::<Vec<_>>().join("/")
    };
    Ok((0..placements.len()).map(split).map(full).collect())
}
