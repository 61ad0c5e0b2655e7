//! The files that a grid's objects were loaded from.

use std::collections::BTreeSet;
use std::fs;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use crate::io::Model;
use crate::scene::ObjectId;

/// What a grid remembers of its loads.
#[derive(Clone, Debug, Default)]
pub(super) struct Sources {
    /// One for each load that gave objects, in the order of their ids.
    files: Vec<Source>,
    /// The patterns that have left an object out.
    pub left_out: BTreeSet<String>,
}

/// One load of a file.
#[derive(Clone, Debug)]
pub(super) struct Source {
    /// Its path, as the host gave it.
    pub name: String,
    pub ids: RangeInclusive<ObjectId>,
    pub ifc: Option<IfcSource>,
}

/// What it takes to find an IFC file's elements again.
#[derive(Clone, Debug)]
pub(super) struct IfcSource {
    /// `None` if it was loaded from memory.
    pub path: Option<PathBuf>,
    pub digest: u64,
    /// The number of each object's record, in the order of their ids.
    pub records: Arc<[u32]>,
}

impl Sources {
    /// The ids are consecutive, and each has one of the `records`.
    pub fn add(&mut self, name: &str, model: &Model, ids: &[ObjectId], records: Vec<u32>) {
        let ifc = model.ifc_digest.map(|digest| IfcSource {
            // The host may change its working directory later.
            path: model.files.first().map(|path| fs::canonicalize(path).unwrap_or_else(|_| path.clone())),
            digest,
            records: records.into(),
        });
        if let (Some(&first), Some(&last)) = (ids.first(), ids.last()) {
            self.files.push(Source { name: name.into(), ids: first..=last, ifc });
        }
    }

    /// The load that an object came from, unless the host added it.
    pub fn of(&self, id: ObjectId) -> Option<&Source> {
        self.files.get(self.files.partition_point(|file| *file.ids.end() < id)).filter(|file| file.ids.contains(&id))
    }
}
