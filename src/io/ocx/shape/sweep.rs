//! A section swept along a spine. Each corner of the section runs along a rail, which the end cuts shorten.

use glam::{DVec2, DVec3};

use super::{Draft, Region, Spine};
use crate::error::Result;
use crate::io::ocx::limits::{claim_vertices, flaw};
use crate::margins::readers::ocx::{PARALLEL_RAILS, STRAIGHT};
use crate::work::Task;

/// The bar. For a point of the section, `setbacks` gives how far short of the first and last stations it stops.
pub fn sweep(section: &Region, spine: &Spine, setbacks: impl Fn(DVec2) -> [f64; 2], task: &Task) -> Result<Draft> {
    let (mut draft, rails) = lay_rails(section, spine, setbacks, task)?;
    add_skin(&mut draft, &rails, section, spine, |_| true, task)?;
    Ok(draft)
}

/// A bar's vertices, and for each corner of the section the index of its vertex at each station.
pub(super) fn lay_rails(
    section: &Region,
    spine: &Spine,
    setbacks: impl Fn(DVec2) -> [f64; 2],
    task: &Task,
) -> Result<(Draft, Vec<Vec<u32>>)> {
    let _memory = claim_vertices(section.nodes.len().saturating_mul(spine.stations.len()), task)?;
    let corners: Vec<_> = section.nodes.iter().map(|node| node.flat).collect();
    let rails =
        corners.iter().map(|&corner| task.check().map(|()| Rail::new(corner, spine))).collect::<Result<Vec<_>>>()?;
    let cuts: Vec<_> = corners.iter().map(|&corner| if spine.closed { [0.0; 2] } else { setbacks(corner) }).collect();
    let taken = || rails.iter().zip(&cuts).map(|(rail, [a, b])| (a + b) / (rail.length() - STRAIGHT).max(STRAIGHT));
    if taken().all(|share| share >= 1.0) {
        return Err(flaw("its end cuts leave nothing of it"));
    }
    // Snipes that would cross are made steeper, so that they meet.
    let scale = 1.0 / taken().fold(1.0, f64::max);
    let (mut draft, mut indices) = (Draft::default(), Vec::new());
    for (rail, cut) in rails.iter().zip(&cuts) {
        task.check()?;
        indices.push(rail.lay(cut.map(|setback| setback * scale), spine, &mut draft.vertices));
    }
    Ok((draft, indices))
}

/// Adds the faces and ends of the sides and triangles of the section whose middles are `wanted`.
pub(super) fn add_skin(
    draft: &mut Draft,
    indices: &[Vec<u32>],
    section: &Region,
    spine: &Spine,
    wanted: impl Fn(DVec2) -> bool,
    task: &Task,
) -> Result<()> {
    let corners: Vec<_> = section.nodes.iter().map(|node| node.flat).collect();
    let is_wanted =
        |all: &[u32]| wanted(all.iter().map(|&index| corners[index as usize]).sum::<DVec2>() / all.len() as f64);
    let foot = corners.iter().map(|corner| corner.y).fold(f64::MAX, f64::min) + STRAIGHT;
    for edge in section.rim.iter().filter(|edge| is_wanted(*edge)) {
        task.check()?;
        let [a, b] = edge.map(|corner| &indices[corner as usize]);
        let [from, to] = edge.map(|corner| corners[corner as usize]);
        for (i, station) in spine.stations[..a.len() - 1].iter().enumerate() {
            // The two faces of a twisted web are split along the same diagonal, which keeps its thickness.
            let halves = if (to - from).element_sum() > 0.0 {
                [[a[i], b[i], b[i + 1]], [a[i], b[i + 1], a[i + 1]]]
            } else {
                [[a[i], b[i], a[i + 1]], [b[i], b[i + 1], a[i + 1]]]
            };
            let halves = facing(halves, spine);
            if from.y.max(to.y) < foot {
                draft.add_bearing(halves, station.tangent);
            } else {
                draft.triangles.extend(halves);
            }
        }
    }
    if !spine.closed {
        let cap = |station: usize| {
            let triangles = section.triangles.iter().filter(|triangle| is_wanted(*triangle));
            facing(triangles.map(move |triangle| triangle.map(|corner| indices[corner as usize][station])), spine)
        };
        let [first, last] = spine.ends();
        draft.add_bearing(cap(0).map(|[a, b, c]| [c, b, a]), first.flange);
        draft.add_bearing(cap(spine.stations.len() - 1), last.flange);
    }
    Ok(())
}

/// Those of some triangles that have three corners, turned over if the spine is mirrored.
pub(super) fn facing(triangles: impl IntoIterator<Item = [u32; 3]>, spine: &Spine) -> impl Iterator<Item = [u32; 3]> {
    let whole = triangles.into_iter().filter(|[a, b, c]| a != b && b != c && c != a);
    whole.map(|[a, b, c]| if spine.mirrored { [c, b, a] } else { [a, b, c] })
}

/// Where one corner of the section is at each station, and how far it has come.
struct Rail {
    points: Vec<DVec3>,
    distances: Vec<f64>,
}

impl Rail {
    /// Inside a sharp bend a corner would run backward. Such stations are pooled where the rail crosses itself.
    fn new(corner: DVec2, spine: &Spine) -> Self {
        let mut pools: Vec<(DVec3, usize, usize)> = Vec::new();
        for (index, station) in spine.stations.iter().enumerate() {
            let (mut point, mut first) = (station.place(corner), index);
            while let Some(&(before, start, end)) = pools.last()
                && (point - before).dot(spine.stations[end].tangent) <= 0.0
            {
                point = crossing(corner, spine, start, index);
                first = start;
                pools.pop();
            }
            pools.push((point, first, index));
        }
        let points: Vec<_> =
            pools.iter().flat_map(|&(point, first, last)| (first..=last).map(move |_| point)).collect();
        let mut distances = vec![0.0];
        for (index, &[a, b]) in points.array_windows().enumerate() {
            distances.push(distances[index] + a.distance(b));
        }
        Self { points, distances }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    fn at(&self, distance: f64, spine: &Spine) -> DVec3 {
        let (next, [first, last]) = (self.distances.partition_point(|&start| start <= distance), spine.ends());
        if next == 0 {
            self.points[0] - first.tangent * distance
        } else if next == self.points.len() {
            self.points[next - 1] + last.tangent * (distance - self.length())
        } else {
            let (start, end) = (self.distances[next - 1], self.distances[next]);
            self.points[next - 1].lerp(self.points[next], (distance - start) / (end - start))
        }
    }

    /// Adds the rail's vertices, and gives the index of the one at each station. Stations that are cut away share one.
    fn lay(&self, [front, back]: [f64; 2], spine: &Spine, vertices: &mut Vec<DVec3>) -> Vec<u32> {
        let (end, last) = ((self.length() - back).max(front), self.points.len() - 1);
        let (mut indices, mut reached) = (Vec::new(), f64::NAN);
        for (station, &distance) in self.distances.iter().enumerate() {
            let distance = match station {
                0 => front,
                _ if station == last => end,
                _ => distance.max(front).min(end),
            };
            if distance != reached {
                vertices.push(self.at(distance, spine));
                reached = distance;
            }
            indices.push(vertices.len() as u32 - 1);
        }
        if spine.closed && indices[last] != indices[0] {
            let (first, spare) = (indices[0], indices[last]);
            indices.iter_mut().filter(|index| **index == spare).for_each(|index| *index = first);
            vertices.pop();
        }
        indices
    }
}

/// Where the rail that arrives at one station comes nearest to that which leaves a later one.
fn crossing(corner: DVec2, spine: &Spine, first: usize, last: usize) -> DVec3 {
    let (from, to) = (spine.stations[first].place(corner), spine.stations[last].place(corner));
    let (arriving, leaving) = (spine.stations[first.saturating_sub(1)].tangent, spine.stations[last].tangent);
    let normal = arriving.cross(leaving);
    if normal.length() < PARALLEL_RAILS {
        return from.midpoint(to);
    }
    from + arriving * (to - from).cross(leaving).dot(normal) / normal.length_squared()
}
