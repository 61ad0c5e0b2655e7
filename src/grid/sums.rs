//! What it takes to sum objects by a key.

use std::collections::BTreeMap;

use super::Grid;
use crate::error::Result;
use crate::scene::{ObjectId, Role};
use crate::takeoff::Query;

/// What an object's section factor follows from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Section {
    /// Its paint outside bores, which is what a fire reaches.
    pub area: f64,
    pub volume: f64,
}

impl Grid {
    /// For each positive object, the names of its groups from the outermost in. It stands in each of its assemblies, or
    /// in a group for each of the keys that a plus joins. A name is empty where it has no value.
    pub(crate) fn paths(&self, by: &str) -> Result<BTreeMap<ObjectId, Vec<String>>> {
        let mut paths = BTreeMap::<ObjectId, Vec<String>>::new();
        if by.eq_ignore_ascii_case("assembly") {
            for (id, object) in self.objects().filter(|(_, object)| object.role() == Role::Positive) {
                let names = Some(object.assembly().names()).filter(|names| !names.is_empty()).unwrap_or(vec![""]);
                paths.insert(id, names.into_iter().map(String::from).collect());
            }
            return Ok(paths);
        }
        let by_key = match self.grouped_attribute_first(by) {
            Err(_) if by.contains('+') => by.split('+').map(|key| self.grouped_attribute_first(key.trim())).collect(),
            groups => groups.map(|groups| vec![groups]),
        };
        for group in by_key?.into_iter().flatten() {
            let name = group.name.unwrap_or_default();
            group.objects.into_iter().for_each(|id| paths.entry(id).or_default().push(name.clone()));
        }
        Ok(paths)
    }

    /// Of some objects, which are in order. Those that are joined into one solid share its volume by their areas.
    pub(crate) fn sections(&self, ids: &[ObjectId]) -> Result<Vec<Section>> {
        let paint = |id| Query::paint().object(id);
        let bores = match self.facet_method() {
            Ok(_) => ids.iter().map(|&id| self.area(paint(id).bore(true))).collect(),
            Err(_) => self.bore_surface(ids),
        };
        let sections = ids.iter().zip(bores?).zip(self.volumes(ids)?).map(|((&id, bores), own)| {
            Ok(Section { area: (self.area(paint(id))? - bores).max(0.0), volume: own.volume })
        });
        let mut sections = sections.collect::<Result<Vec<_>>>()?;
        let joined = ids.iter().filter_map(|&id| self.world.placed(id)).filter(|part| !part.pieces.is_empty());
        let parts: BTreeMap<_, _> = joined.map(|part| (part.id, part)).collect();
        self.run(|task| {
            for part in parts.into_values() {
                let (whole, area) =
                    (part.prepared.volume(task)?.0, part.pieces.iter().map(|piece| piece.area).sum::<f64>());
                let places =
                    part.pieces.iter().filter_map(|piece| Some((ids.binary_search(&piece.alone.id).ok()?, piece.area)));
                places.for_each(|(index, own)| sections[index].volume = whole * own / area);
            }
            Ok(())
        })?;
        Ok(sections)
    }

    /// The objects that have any of some paint.
    pub(crate) fn objects_with_paint(&self, query: Query) -> Result<Vec<ObjectId>> {
        let mut ids: Vec<ObjectId> = self.takeoff_for(&query)?.rows(&query).map(|row| row.key.object).collect();
        ids.dedup();
        Ok(ids)
    }
}
