//! Settling the edges that are not plain: where two faces disagree on which way is out, or more than two meet.
//!
//! Regions are oriented first. At a branching edge, where parts touch or faces repeat, the wings are then paired in
//! radial order across the solid between them. Where that leaves wings over, `chambers` finds what is solid.

use super::regions::{self, Regions};
use super::{HalfEdge, Shell, Verdict, chambers, repeats};
use crate::error::Result;
use crate::mesh::Findings;
use crate::work::Task;

/// The branching edges of a mesh, and the regions between them.
pub(super) struct Branches {
    pub regions: Regions,
    /// Edge after edge, each in radial order.
    pub wings: Vec<HalfEdge>,
    /// How many wings each edge has.
    counts: Vec<usize>,
}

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

impl Branches {
    fn sorted(whole: &mut Shell, mut wings: Vec<HalfEdge>, flush: f64, task: &Task) -> Result<Self> {
        wings.iter().for_each(|edge| whole.faces[edge.face()].branches = true);
        let regions = Regions::of(whole, task)?;
        // The larger region goes first. Those of equal area, but for rounding, are copies, and either will do.
        let key = |edge| (std::cmp::Reverse((regions.list[regions.at(edge)].area as f32).to_bits()), regions.at(edge));
        let mut counts = Vec::new();
        for wings in wings.chunk_by_mut(|&a, &b| whole.edge_key(a) == whole.edge_key(b)) {
            task.check()?;
            whole.sort_radially(wings, flush, |a, b| key(a).cmp(&key(b)));
            counts.push(wings.len());
        }
        Ok(Self { regions, wings, counts })
    }

    /// The wings of each edge.
    pub fn edges(&self) -> impl Iterator<Item = &[HalfEdge]> {
        let mut rest = &self.wings[..];
        self.counts.iter().filter_map(move |&count| rest.split_off(..count))
    }

    /// Links a region to itself where it comes to an edge from both sides. Whatever else is there only touches it.
    pub fn link_within_regions(&self, whole: &mut Shell, wings: &[HalfEdge]) {
        let mut wings = wings.to_vec();
        wings.sort_unstable_by_key(|&edge| self.regions.at(edge));
        for own in wings.chunk_by(|&a, &b| self.regions.at(a) == self.regions.at(b)) {
            if let &[a, b] = own
                && whole.rises(a) != whole.rises(b)
            {
                whole.link(a, b);
            }
        }
    }
}
