//! What the file's relationships say of each object.

use std::collections::hash_map::Entry;

use ifc_lite_core::IfcType;
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{File, references};
use crate::error::Result;
use crate::io::reading::{AGAIN, Reading};
use crate::scene::AssemblyPath;

#[derive(Default)]
pub(super) struct Relations {
    /// The aggregate that each object is a part of.
    wholes: FxHashMap<u32, u32>,
    /// The objects that are only nested in their wholes, and so are not cut with them.
    nested: FxHashSet<u32>,
    aggregates: FxHashSet<u32>,
    /// The storey, space or such that each element is contained in.
    containers: FxHashMap<u32, u32>,
    openings: FxHashMap<u32, Vec<u32>>,
    pub types: FxHashMap<u32, u32>,
    pub materials: FxHashMap<u32, u32>,
    pub property_sets: FxHashMap<u32, Vec<u32>>,
}

impl Relations {
    pub fn gather(file: &File, reading: &Reading) -> Result<Self> {
        let (mut relations, decoder, mut damaged) = (Self::default(), file.decoder(), Vec::new());
        for &id in &file.relationships {
            reading.task.check()?;
            let Some(record) = file.record(id, &decoder) else {
                damaged.push(id);
                continue;
            };
            let (first, second) = (references(record.get(4)), references(record.get(5)));
            // What was deleted from a file by hand is still named in its relationships.
            first.iter().chain(&second).filter(|&&id| file.written(id).is_none()).for_each(|&id| file.miss(id));
            reading.hold(64 * (first.len() + second.len()))?;
            let to = |many: &[u32], one: &[u32]| -> Vec<(u32, u32)> {
                one.first().map_or(Vec::new(), |&one| many.iter().map(|&id| (id, one)).collect())
            };
            match record.ifc_type {
                IfcType::IfcRelAggregates | IfcType::IfcRelNests => {
                    relations.aggregates.extend(first.first());
                    for (part, whole) in to(&second, &first) {
                        if record.ifc_type == IfcType::IfcRelAggregates {
                            relations.nested.remove(&part);
                            relations.wholes.insert(part, whole);
                        } else if let Entry::Vacant(entry) = relations.wholes.entry(part) {
                            entry.insert(whole);
                            relations.nested.insert(part);
                        }
                    }
                }
                IfcType::IfcRelContainedInSpatialStructure => relations.containers.extend(to(&first, &second)),
                IfcType::IfcRelDefinesByType => relations.types.extend(to(&first, &second)),
                IfcType::IfcRelAssociatesMaterial => relations.materials.extend(to(&first, &second)),
                IfcType::IfcRelVoidsElement => {
                    for (opening, host) in to(&second, &first) {
                        relations.openings.entry(host).or_default().push(opening);
                    }
                }
                IfcType::IfcRelDefinesByProperties => {
                    reading.hold(8 * first.len() * second.len())?;
                    first.iter().for_each(|&id| relations.property_sets.entry(id).or_default().extend(&second));
                }
                _ => {}
            }
        }
        if let [first, ..] = damaged[..] {
            reading.warn(format_args!(
                "relationships cannot be read, so openings or attributes may be missing: {}, such as #{first}; {AGAIN}",
                damaged.len()
            ));
        }
        Ok(relations)
    }

    pub fn has_parts(&self, id: u32) -> bool {
        self.aggregates.contains(&id)
    }

    /// What an object stands in, innermost first. A ring of aggregates ends at the limit on a path's depth.
    pub fn ancestors(&self, id: u32) -> impl Iterator<Item = u32> {
        let parent = |id: &u32| self.wholes.get(id).or_else(|| self.containers.get(id)).copied();
        std::iter::successors(parent(&id), parent).take(AssemblyPath::MAX_DEPTH)
    }

    /// The openings in an element and in those that it is a part of, as a wall's are in each of its layers.
    pub fn openings(&self, id: u32) -> Vec<u32> {
        let hosts = std::iter::successors(Some(&id), |id| self.wholes.get(id).filter(|_| !self.nested.contains(id)))
            .take(AssemblyPath::MAX_DEPTH);
        let mut openings: Vec<u32> = hosts.filter_map(|id| self.openings.get(id)).flatten().copied().collect();
        openings.sort_unstable();
        openings.dedup();
        openings
    }
}
