//! Finding the solid in a mesh with single inner walls, whichever way they face.
//!
//! This is the cell complex of the radial-edge structure. The sides of regions are linked around each branching edge
//! into *chambers*. A bounded chamber that has a wall left over from pairing is filled, and the boundary of the filled
//! chambers becomes closed shells. Faces that already belong to another shell are borrowed for that as patches.

use super::wings::Branches;
use super::{Face, HalfEdge, NONE, Origin, Shell, Verdict};
use crate::error::Result;
use crate::geometry::{Sets, edges};
use crate::margins::{STRAIGHT_ON_COSINE, TIED_AREA};
use crate::mesh::Findings;
use crate::work::Task;

/// A chamber is a void if at least this many regions bound it and all face into it. Fewer could do so by chance.
const UNANIMOUS: u32 = 8;

/// The two sides of region k are numbered 2 k + `FRONT` and 2 k + `BACK`.
const FRONT: usize = 0;
const BACK: usize = 1;

#[derive(Clone, Copy, Debug, Default)]
struct Chamber {
    /// Negative for the space around the mesh.
    volume: f64,
    area: f64,
    /// The area of the finished shells that face it.
    faced_by_shells: f64,
    /// How many regions face it, and how many have their backs to it.
    sides: [u32; 2],
    has_leftover: bool,
}

impl Chamber {
    fn is_filled(&self, flush: f64) -> bool {
        // A tank among plates is air, even if one of the plates is dirty.
        let is_tank = self.faced_by_shells > self.area * (0.5 + TIED_AREA);
        let is_void = self.sides[BACK] == 0 && self.sides[FRONT] >= UNANIMOUS;
        self.has_leftover && self.volume > self.area * flush / 2.0 && !is_tank && !is_void
    }
}

/// Links anew the shells that pairing left open at a branching edge, and marks their inner walls.
pub(super) fn fill(
    whole: &mut Shell,
    branches: &Branches,
    flush: f64,
    verdicts: &mut Vec<Verdict>,
    findings: &mut [Findings],
    task: &Task,
) -> Result<()> {
    let regions = &branches.regions;
    let leftover = leftover(whole, branches);
    let filled = filled_sides(whole, branches, &leftover, flush, task)?;
    let is = |region: usize, front: bool, back: bool| leftover[region] && filled[2 * region..][..2] == [front, back];
    for wings in branches.edges() {
        task.check()?;
        wings.iter().filter(|&&edge| leftover[regions.at(edge)]).for_each(|&edge| whole.unlink(edge));
        let in_air: Vec<_> = wings.iter().copied().filter(|&edge| is(regions.at(edge), false, false)).collect();
        branches.link_within_regions(whole, &in_air);
        link_straight_on(whole, &in_air, flush);
        whole.link_across_solid(&in_air);
    }
    for (verdict, &region) in verdicts.iter_mut().zip(&regions.of_face) {
        if is(region as usize, true, true) {
            *verdict = Verdict::InnerWall;
        }
    }
    close_hulls(whole, branches, &leftover, &filled, findings, task)?;
    verdicts.resize(whole.faces.len(), Verdict::Ordinary);
    Ok(())
}

/// For each region, whether it is connected to a wing that found no partner.
fn leftover(whole: &Shell, branches: &Branches) -> Vec<bool> {
    let (regions, count) = (&branches.regions, branches.regions.list.len());
    let mut shells = Sets::new(count + 1);
    for &edge in &branches.wings {
        shells.join(regions.at(edge), whole.twin(edge).map_or(count, |twin| regions.at(twin)));
    }
    (0..count).map(|region| shells.root(region) == count).collect()
}

/// The side of a wing's region that looks counter-clockwise around the edge.
fn side_ahead(whole: &Shell, branches: &Branches, edge: HalfEdge) -> usize {
    2 * branches.regions.at(edge) + if whole.rises(edge) { FRONT } else { BACK }
}

/// For each side of each region, whether the chamber there is filled.
fn filled_sides(whole: &Shell, branches: &Branches, leftover: &[bool], flush: f64, task: &Task) -> Result<Vec<bool>> {
    let regions = &branches.regions;
    let (mut sets, mut free_edges) = (Sets::new(2 * regions.list.len()), vec![0; regions.list.len()]);
    whole.border.iter().filter(|&&edge| whole.twin(edge).is_none()).for_each(|&edge| free_edges[regions.at(edge)] += 1);
    for wings in branches.edges() {
        task.check()?;
        for (edge, next) in edges(wings) {
            sets.join(side_ahead(whole, branches, edge), side_ahead(whole, branches, next) ^ 1);
            free_edges[regions.at(edge)] -= usize::from(whole.twin(edge).is_none());
        }
    }
    // At an edge with one face, the way leads round from its front to its back.
    (0..free_edges.len()).filter(|&k| free_edges[k] > 0).for_each(|k| sets.join(2 * k + FRONT, 2 * k + BACK));
    let roots = sets.roots();
    let mut chambers = vec![Chamber::default(); roots.len()];
    for (side, &root) in roots.iter().enumerate().filter(|&(side, &root)| root != roots[side ^ 1]) {
        let (region, is_front, chamber) = (regions.list[side / 2], side % 2 == FRONT, &mut chambers[root]);
        chamber.volume += if is_front { -region.volume } else { region.volume };
        chamber.area += region.area;
        chamber.faced_by_shells += if is_front && !leftover[side / 2] { region.area } else { 0.0 };
        chamber.sides[side % 2] += 1;
        chamber.has_leftover |= leftover[side / 2];
    }
    Ok(roots.into_iter().map(|root| chambers[root].is_filled(flush)).collect())
}

/// Where a wall ends on a skin that has holes, links the skin: the one pair of three wings that runs straight on.
fn link_straight_on(whole: &mut Shell, wings: &[HalfEdge], flush: f64) {
    let direction = |edge| whole.wing(edge, flush).normalize_or_zero();
    if wings.len() == 3 && wings.iter().all(|&edge| whole.twin(edge).is_none()) {
        let mut straight = edges(wings).filter(|&(a, b)| -direction(a).dot(direction(b)) > STRAIGHT_ON_COSINE);
        if let (Some((a, b)), None) = (straight.next(), straight.next())
            && whole.rises(a) != whole.rises(b)
        {
            drop(straight);
            whole.link(a, b);
        }
    }
}

/// Makes closed shells of the regions between filled chambers and others, each facing the way that most of it was
/// given, so that a cavity stays one.
fn close_hulls(
    whole: &mut Shell,
    branches: &Branches,
    leftover: &[bool],
    filled: &[bool],
    findings: &mut [Findings],
    task: &Task,
) -> Result<()> {
    let regions = &branches.regions;
    let on_hull = |region: usize| filled[2 * region + FRONT] != filled[2 * region + BACK];
    let (mut hulls, mut pairs) = (Sets::new(regions.list.len()), Vec::new());
    for wings in branches.edges() {
        task.check()?;
        let wings: Vec<_> = wings.iter().copied().filter(|&edge| on_hull(regions.at(edge))).collect();
        for (a, b) in edges(&wings).filter(|&(edge, _)| filled[side_ahead(whole, branches, edge)]) {
            hulls.join(regions.at(a), regions.at(b));
            pairs.push([a, b]);
        }
    }
    // For each hull, the area of its own faces that have the filled chambers in front and behind.
    let (hulls, mut votes) = (hulls.roots(), vec![[0.0; 2]; regions.list.len()]);
    for region in (0..hulls.len()).filter(|&region| on_hull(region) && leftover[region]) {
        votes[hulls[region]][usize::from(filled[2 * region + BACK])] += regions.list[region].area;
    }
    let is_used = |region: usize| on_hull(region) && votes[hulls[region]] != [0.0; 2];
    let is_turned = |region: usize| {
        let votes = votes[hulls[region]];
        is_used(region) && filled[2 * region + FRONT] != (votes[FRONT] > votes[BACK] * (1.0 + TIED_AREA))
    };

    let region_of = |face: usize| regions.of_face[face] as usize;
    let mut turned: Vec<bool> = (0..whole.faces.len()).map(region_of).map(|k| leftover[k] && is_turned(k)).collect();
    let borrowed: Vec<usize> =
        (0..whole.faces.len()).filter(|&face| is_used(region_of(face)) && !leftover[region_of(face)]).collect();
    let first_copy = whole.faces.len();
    let in_hull = |edge: HalfEdge| borrowed.binary_search(&edge.face()).map_or(edge, |k| edge.in_face(first_copy + k));
    for (step, &index) in borrowed.iter().enumerate() {
        task.check_at(step)?;
        // Twins across branching edges are all replaced below.
        let face = whole.faces[index];
        whole.faces.push(Face { twins: face.twins.map(in_hull), source: NONE, origin: Origin::Patch, ..face });
        turned.push(is_turned(region_of(index)));
    }
    for [a, b] in pairs.into_iter().filter(|pair| is_used(regions.at(pair[0]))) {
        whole.link(in_hull(a), in_hull(b));
    }
    whole.correct(|face| turned[face], findings, task)
}
