//! Sums by assembly and by attribute.

use std::collections::{BTreeMap, BTreeSet};

use super::Grid;
use crate::error::{Error, Result};
use crate::report::summary::{Group, Object};
use crate::scene::ObjectId;

/// The key that stands for the objects' assemblies.
const ASSEMBLY: &str = "assembly";
/// The keys that a refusal lists.
const LISTED: usize = 20;

impl Grid {
    /// For each key in turn, its groups in the order of their names.
    pub(super) fn summed_groups<'a>(&self, keys: &'a [String], objects: &[Object]) -> Result<Vec<Group<'a>>> {
        let painted: Vec<&Object> = objects.iter().filter(|object| !object.is_negative()).collect();
        let volumes = self.volumes_when_joined(&Vec::from_iter(painted.iter().map(|object| ObjectId(object.id))))?;
        let mut all = Vec::new();
        for by in keys {
            self.check_group_key(by)?;
            let mut groups = BTreeMap::<Vec<&str>, Group>::new();
            for (object, volume) in painted.iter().zip(&volumes) {
                let path = match by.eq_ignore_ascii_case(ASSEMBLY) {
                    true => object.tags.assembly.names(),
                    false => Vec::from_iter(
                        object.tags.attributes.iter().find(|(key, _)| is_same(key, by)).map(|pair| pair.1),
                    ),
                };
                let path = if path.is_empty() { vec![""] } else { path };
                for level in 1..=path.len() {
                    let new = || Group {
                        by,
                        name: path[..level].join(" > "),
                        level,
                        area_over_volume: Some(0.0),
                        ..Group::default()
                    };
                    groups.entry(path[..level].to_vec()).or_insert_with(new).add(object, volume * self.unit().powi(3));
                }
            }
            all.extend(groups.into_values());
        }
        for group in &mut all {
            let is_known = group.area_over_volume.is_some() && group.volume > 0.0;
            group.area_over_volume = is_known.then(|| group.paint_area / group.volume);
        }
        Ok(all)
    }

    /// Refuses a key that no object has.
    pub(crate) fn check_group_key(&self, by: &str) -> Result<()> {
        let keys = || self.objects().flat_map(|(_, object)| object.attributes().iter().map(|(key, _)| key));
        if by.eq_ignore_ascii_case(ASSEMBLY) || keys().any(|key| is_same(key, by)) {
            return Ok(());
        }
        let known: Vec<_> = [ASSEMBLY].into_iter().chain(BTreeSet::from_iter(keys())).take(LISTED).collect();
        Err(Error::NotFound(format!(
            "no object has the attribute {by:?} to sum by; use one such as {}",
            known.join(", ")
        )))
    }

    /// The volumes of objects. Those that are joined into one solid share its volume by their areas.
    fn volumes_when_joined(&self, ids: &[ObjectId]) -> Result<Vec<f64>> {
        let mut volumes: Vec<f64> = self.volumes(ids)?.iter().map(|own| own.volume).collect();
        let joined = ids.iter().filter_map(|&id| self.world.placed(id)).filter(|part| !part.pieces.is_empty());
        let parts: BTreeMap<_, _> = joined.map(|part| (part.id, part)).collect();
        self.run(|task| {
            for part in parts.into_values() {
                let (whole, area) =
                    (part.prepared.volume(task)?.0, part.pieces.iter().map(|piece| piece.area).sum::<f64>());
                let places =
                    part.pieces.iter().filter_map(|piece| Some((ids.binary_search(&piece.alone.id).ok()?, piece.area)));
                places.for_each(|(index, own)| volumes[index] = whole * own / area);
            }
            Ok(())
        })?;
        Ok(volumes)
    }
}

fn is_same(key: &str, other: &str) -> bool {
    key.chars().flat_map(char::to_lowercase).eq(other.chars().flat_map(char::to_lowercase))
}

impl Group<'_> {
    fn add(&mut self, object: &Object, volume: f64) {
        self.objects += 1;
        self.paint_area += object.areas.paint_area;
        self.gross_area += object.areas.gross_area;
        self.volume += volume;
        self.area_over_volume.take_if(|_| volume == 0.0 && object.areas.paint_area > 0.0);
        self.litres = object.litres.map(|litres| litres + self.litres.unwrap_or(0.0));
        self.work.lengths = object.work.lengths.map(|lengths| lengths + self.work.lengths.unwrap_or_default());
        for &(id, extent) in &object.work.extents {
            match self.work.extents.iter_mut().find(|(known, _)| *known == id) {
                Some((_, sum)) => (sum.area, sum.length) = (sum.area + extent.area, sum.length + extent.length),
                None => self.work.extents.push((id, extent)),
            }
        }
    }
}
