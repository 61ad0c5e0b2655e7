//! Finding the rules that select no paint at all.

use super::classifier::Classifier;
use super::rules::{Filter, Surroundings};
use crate::error::Result;
use crate::methods::FacetMethod;
use crate::work::Task;

/// The bodies that are tried at a time. A rule that has found its paint is not tried on the later ones.
const RUN: usize = 256;

/// The numbers of those rules that would win no more than the `least` area even without a rival.
pub(crate) fn idle_rules<'a>(
    rules: Vec<Filter<'a>>,
    least: f64,
    (classifier, method): (&Classifier<'a>, FacetMethod),
    task: &Task,
) -> Result<Vec<usize>> {
    let mut idle: Vec<(Filter, f64)> = rules.into_iter().map(|rule| (rule, 0.0)).collect();
    for run in Vec::from_iter(classifier.world.painted()).chunks(RUN) {
        let found = task.map(if idle.is_empty() { 0 } else { run.len() }, |index| {
            classifier.painted(run[index], method, None, task, |bsp, part, key, near, areas: &mut Vec<f64>| {
                areas.resize(areas.len().max(idle.len()), 0.0);
                for ((rule, _), area) in idle.iter().zip(areas).filter(|(_, area)| **area <= least) {
                    let place = Surroundings { zones: &classifier.zones, around: &[], near };
                    *area += rule.area_of(bsp, (part, key), place, task)?;
                }
                Ok(())
            })
        })?;
        let count = idle.len().max(1);
        for areas in found.iter().flat_map(|areas| areas.chunks(count)) {
            idle.iter_mut().zip(areas).for_each(|((_, sum), area)| *sum += area);
        }
        idle.retain(|&(_, area)| area <= least);
    }
    Ok(idle.iter().map(|(rule, _)| rule.number as usize).collect())
}
