//! Settling the edges that are not plain: where two faces disagree on which way is out, or more than two meet.
//!
//! Regions are oriented first. At a branching edge, where parts touch or faces repeat, the wings are then paired in
//! radial order across the solid between them. Where that leaves wings over, `chambers` finds what is solid.

use super::wings::Branches;
use super::{HalfEdge, Shell, Verdict, chambers, regions, repeats};
use crate::error::Result;
use crate::mesh::Findings;
use crate::work::Task;

/// Links all that can be linked of a border that is in order of its edges. Returns the verdict on each face, or on none
/// if all are ordinary. Only a mesh that bounds a `solid` has inner walls.
pub(super) fn settle(
    whole: &mut Shell,
    solid: bool,
    flush: f64,
    findings: &mut [Findings],
    task: &Task,
) -> Result<Vec<Verdict>> {
    let (mut plain, mut seams) = (Vec::new(), Vec::new());
    let mut branching = Vec::with_capacity(whole.border.len());
    for wings in whole.by_edge(&whole.border) {
        task.check()?;
        let pair = <[HalfEdge; 2]>::try_from(wings).ok().filter(|_| !whole.is_folded(wings, flush));
        match pair {
            Some([a, b]) if whole.rises(a) != whole.rises(b) => plain.push([a, b]),
            Some(pair) if whole.start(pair[0]) != whole.start(pair[0].next()) => seams.push(pair),
            _ => {}
        }
        branching.extend(wings.iter().map(|_| pair.is_none() && wings.len() > 1));
    }
    plain.into_iter().for_each(|[a, b]| whole.link(a, b));
    if !seams.is_empty() {
        regions::orient(whole, seams, findings, task)?;
    }
    let wings: Vec<_> = whole.border.iter().zip(branching).filter_map(|(&edge, is)| is.then_some(edge)).collect();
    let mut verdicts = Vec::new();
    if !wings.is_empty() {
        let branches = Branches::sorted(whole, wings, flush, task)?;
        for wings in branches.edges() {
            task.check()?;
            branches.link_within_regions(whole, wings);
            whole.link_across_solid(wings);
        }
        verdicts = vec![Verdict::Ordinary; whole.faces.len()];
        if solid && branches.wings.iter().any(|&edge| whole.twin(edge).is_none()) {
            chambers::fill(whole, &branches, flush, &mut verdicts, findings, task)?;
        }
        repeats::mark(whole, &mut verdicts, task)?;
    }
    whole.find_border();
    Ok(verdicts)
}
