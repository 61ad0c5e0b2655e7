//! Filling the take-off with the classifier's rows, and keeping it up through edits.

use std::collections::BTreeMap;

use super::table::{Row, merged};
use super::{Classifier, Coatings, Takeoff};
use crate::error::Result;
use crate::methods::{Areas, FacetMethod};
use crate::scene::{Instance, ObjectId};
use crate::work::{Task, check_headroom};

impl Takeoff {
    pub fn of(classifier: &Classifier, method: FacetMethod, areas: &Areas, task: &Task) -> Result<Self> {
        let instances: Vec<_> = classifier.world.painted().collect();
        Self::of_rows(rows(&instances, classifier, method, areas, task)?, task)
    }

    /// Makes the rows of some objects anew. If that fails, the table is as it was.
    pub fn update(
        &mut self,
        mut objects: Vec<ObjectId>,
        classifier: &Classifier,
        method: FacetMethod,
        areas: &Areas,
        task: &Task,
    ) -> Result<()> {
        // Objects that are joined share their bodies, and so are done together.
        let parts: BTreeMap<_, _> =
            objects.iter().filter_map(|&id| classifier.world.placed(id)).map(|part| (part.id, part)).collect();
        objects.extend(parts.values().flat_map(|part| &part.pieces).map(|piece| piece.alone.id));
        objects.sort_unstable();
        objects.dedup();
        let instances: Vec<Instance> =
            parts.into_values().flat_map(Instance::all_of).filter(Instance::is_painted).collect();
        self.replace(&objects, rows(&instances.iter().collect::<Vec<_>>(), classifier, method, areas, task)?);
        Ok(())
    }

    /// Looks up anew the coating of each row on the pages of some objects, or else on all.
    pub fn recoat(&mut self, objects: Option<&[ObjectId]>, coatings: &Coatings) {
        self.relabel(objects, |key| coatings.apply(key));
    }
}

fn rows(
    instances: &[&Instance],
    classifier: &Classifier,
    method: FacetMethod,
    areas: &Areas,
    task: &Task,
) -> Result<Vec<Row>> {
    let cure = "use fewer zones that overlap";
    task.stage(1.0, instances.len());
    let lists = task.map(instances.len(), |index| {
        let rows = merged(classifier.rows(instances[index], method, areas, task)?);
        task.advance(1);
        // The lists, the table made of them, and room to sort it.
        Ok((task.claim(3.0 * size_of_val(&rows[..]) as f64, "the take-off", cure)?, rows))
    })?;
    let count = lists.iter().map(|(_, rows)| rows.len()).sum::<usize>();
    // Sorting them into pages takes as much again.
    check_headroom(2 * count * size_of::<Row>(), "the take-off")?;
    let mut all = Vec::with_capacity(count);
    lists.into_iter().for_each(|(_, rows)| all.extend(rows));
    Ok(all)
}
