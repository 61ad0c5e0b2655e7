//! Where a section stands along a path. At a corner it lies in the plane that halves the angle, which mitres it.

use glam::{DQuat, DVec2, DVec3};

use super::curve::Node;
use super::source::{Record, Source, across};
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::{ALIGNED, DOUBLES_BACK, SAME};

#[derive(Clone, Copy)]
pub(super) struct Station {
    origin: DVec3,
    x: DVec3,
    y: DVec3,
    is_corner: bool,
}

impl Station {
    /// With a section whose first axis is `x` where it runs along `tangent`.
    fn new(node: &Node, tangent: DVec3, x: DVec3) -> Self {
        let mitre = node.arriving + node.leaving;
        let [x, y] = [x, tangent.cross(x)].map(|axis| axis - tangent * (axis.dot(mitre) / tangent.dot(mitre)));
        Self { origin: node.point, x, y, is_corner: node.arriving.distance(node.leaving) > ALIGNED }
    }

    pub fn place(&self, corner: DVec2) -> DVec3 {
        self.origin + self.x * corner.x + self.y * corner.y
    }

    fn is_like(&self, other: &Self) -> bool {
        self.x.distance(other.x).max(self.y.distance(other.y)) < ALIGNED * self.x.length().max(self.y.length())
    }
}

/// A stretch of a path over which the section turns without a jump. If it is closed, its last station leads to its first.
pub(super) struct Run {
    pub stations: Vec<Station>,
    pub closed: bool,
}

/// The section's first axis leans towards what `reference` gives for a point. Without that it twists as little as it can.
pub(super) fn runs(nodes: &[Node], reference: impl Fn(DVec3) -> Option<DVec3>, record: &Record) -> Built<Vec<Run>> {
    let (&[first, .., last], mut nodes) = (nodes, nodes.to_vec()) else { return Err(record.fault("has no length")) };
    let (end, nudge) = (nodes.len() - 1, 100.0 * record.source.millimetres(SAME));
    let closed = end > 2 && first.point.distance(last.point) < nudge;
    if closed {
        (nodes[0].arriving, nodes[end].leaving) = (last.arriving, first.leaving);
    }
    if !nodes.iter().all(|node| (node.arriving + node.leaving).length() > DOUBLES_BACK) {
        return Err(record.fault("has a path that doubles back"));
    }
    let mut axis: Option<(DVec3, DVec3)> = None;
    let mut advance = |point: DVec3, tangent: DVec3| {
        let carried = axis.and_then(|(before, x)| across(DQuat::from_rotation_arc(before, tangent) * x, tangent));
        let x = match (reference(point).and_then(|towards| across(towards, tangent)), carried) {
            (Some(x), Some(carried)) if x.dot(carried) < -ALIGNED => -x,
            (x, carried) => x.or(carried).or(across(DVec3::Z, tangent)).unwrap_or(DVec3::X),
        };
        axis = Some((tangent, x));
        x
    };
    let (mut runs, mut stations) = (Vec::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        // A reference surface may have a crease at a corner, so it is asked on either side.
        let nudge = if node.arriving.distance(node.leaving) > ALIGNED { nudge } else { 0.0 };
        let mut station =
            |tangent: DVec3, by: f64| Station::new(node, tangent, advance(node.point + tangent * by, tangent));
        let arrival = (index > 0).then(|| station(node.arriving, -nudge));
        let departure = (index < end).then(|| station(node.leaving, nudge));
        stations.extend(arrival.or(departure));
        if let (Some(arrival), Some(departure)) = (arrival, departure)
            && !arrival.is_like(&departure)
        {
            runs.push(Run { stations: std::mem::replace(&mut stations, vec![departure]), closed: false });
        }
    }
    let closed = closed && runs.is_empty() && stations[0].is_like(&stations[end]);
    stations.truncate(stations.len() - usize::from(closed));
    runs.push(Run { stations, closed });
    Ok(runs)
}

impl Run {
    /// Drops the stations of a curve that lie within a mitre. Corners of the section that still run backward are a doubt.
    pub fn unfold(&mut self, corners: &[DVec2], source: &Source) -> Built<()> {
        source.spend(corners.len().saturating_mul(self.stations.len()))?;
        let slack = 10.0 * source.millimetres(SAME);
        let folds = |a: &Station, b: &Station| {
            let along = (b.origin - a.origin).normalize_or_zero();
            corners.iter().any(|&corner| (b.place(corner) - a.place(corner)).dot(along) < -slack)
        };
        let (mut kept, count) = (Vec::<Station>::new(), self.stations.len());
        for (index, station) in self.stations.iter().enumerate() {
            while station.is_corner
                && kept.len() > 1
                && kept.pop_if(|last| !last.is_corner && folds(last, station)).is_some()
            {}
            let is_spare = !station.is_corner && index + 1 < count;
            if !(is_spare && kept.last().is_some_and(|last| last.is_corner && folds(last, station))) {
                kept.push(*station);
            }
        }
        if kept.array_windows().any(|[a, b]| folds(a, b)) {
            source.doubt("a sweep bends more tightly than its section allows, and folds into itself");
        }
        self.stations = kept;
        Ok(())
    }
}
