//! A region whose triangles cross none of some lines, which may touch, cross or overlap in any way.
//!
//! The lines are noded first, as in snap rounding: each is bent through every end and crossing that nearly lies on it.
//! The triangulation then has no crossing left to find, which it would misplace where lines only just touch.

use glam::DVec3;

use super::curve::{bounds, distance_to_segment, share_along};
use super::facets::Boxes;
use super::polygon::sides;
use super::quilt::weld;
use super::region::{Mesher, Node, Region};
use crate::error::Result;
use crate::io::ocx::limits::check_vertices;
use crate::work::Task;

/// What an odd number of rings surround, divided along `lines`. Nothing is moved by more than about `within`.
pub fn divided(outline: &[Vec<Node>], lines: &[[Node; 2]], within: f64, task: &Task) -> Result<Region> {
    let all: Vec<[Node; 2]> =
        outline.iter().flat_map(|ring| sides(ring)).map(Into::into).chain(lines.to_vec()).collect();
    let nodes = ends_and_crossings(&all, task)?;
    let (places, numbers) = weld(nodes.iter().map(place).collect(), within, task)?;
    let mut kept = Vec::new();
    for (&node, &number) in nodes.iter().zip(&numbers) {
        kept.extend((number as usize == kept.len()).then_some(node));
    }
    let boxes = Boxes::new(places.iter().map(|&place| [place - within, place + within]).enumerate());
    let mut chains = numbers.as_chunks().0[..all.len()].iter().map(|ends: &[u32; 2]| {
        let [from, to] = ends.map(|end| end as usize);
        let [a, b] = [places[from], places[to]];
        let near = boxes.touching(bounds([a, b])).filter(|&index| distance_to_segment(places[index], a, b) <= within);
        let mut between: Vec<_> = near.map(|index| (share_along(places[index], a, b), index)).collect();
        between.retain(|&(share, index)| 0.0 < share && share < 1.0 && index != from && index != to);
        between.sort_by(|one, other| one.0.total_cmp(&other.0));
        let chain = [from].into_iter().chain(between.into_iter().map(|(_, index)| index)).chain([to]);
        task.check().map(|()| chain.map(|index| kept[index]).collect::<Vec<_>>())
    });
    let rings = outline.iter().map(|ring| Ok(chains.by_ref().take(ring.len()).collect::<Result<Vec<_>>>()?.concat()));
    let mut mesher = Mesher::new(&rings.collect::<Result<Vec<_>>>()?, task)?;
    for chain in chains {
        chain?.array_windows().try_for_each(|&piece| mesher.divide(piece))?;
    }
    mesher.finish()
}

/// The ends of the lines in order, and then their crossings, each of which is on the earlier line in space.
fn ends_and_crossings(lines: &[[Node; 2]], task: &Task) -> Result<Vec<Node>> {
    let around = |line: &[Node; 2]| bounds(line.iter().map(place));
    let (boxes, mut nodes) = (Boxes::new(lines.iter().map(around).enumerate()), lines.concat());
    for (index, line @ [a, b]) in lines.iter().enumerate() {
        task.check()?;
        let count = nodes.len();
        for [c, d] in boxes.touching(around(line)).filter(|&other| other > index).map(|other| lines[other]) {
            let [from, to] = [a, b].map(|end| (d.flat - c.flat).perp_dot(end.flat - c.flat));
            let [near, far] = [c, d].map(|end| (b.flat - a.flat).perp_dot(end.flat - a.flat));
            if from * to < 0.0 && near * far < 0.0 {
                let share = from / (from - to);
                nodes.push(Node { flat: a.flat.lerp(b.flat, share), point: a.point.lerp(b.point, share) });
            }
        }
        if nodes.len() > count {
            check_vertices(nodes.len(), task)?;
        }
    }
    Ok(nodes)
}

fn place(node: &Node) -> DVec3 {
    node.flat.extend(0.0)
}
