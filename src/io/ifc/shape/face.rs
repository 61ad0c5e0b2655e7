//! The bounds of a curved face, traced in the plane of its surface's parameters.
//!
//! A bound that has a seam comes back to where it began in that plane. One that has none may go once round the surface,
//! and the face is then the band between it and another such bound or a pole.

use glam::{DVec2, DVec3};

use super::chart::{Chart, Trace};
use super::draft::Draft;
use super::source::Record;
use super::surface::{Ends, Surface};
use crate::geometry::{Aabb, edges};
use crate::io::ifc::built::Built;
use crate::margins::readers::ifc::{ALL_AROUND, ASTRAY, POINTS_AROUND};

/// The triangles of a face, facing as its surface does. Seen from that side, the face is to the left of each bound.
pub(super) fn triangulate(face: &Record, surface: &Surface, bounds: &[Vec<DVec3>], has_outer: bool) -> Built<Draft> {
    let (mut traces, mut tips) = (Vec::new(), Vec::new());
    for bound in bounds {
        match locate(face, surface, bound)? {
            places if places.len() > 2 => traces.push(trace(surface, places)),
            places => tips.extend(places.iter().filter(|at| at.pole.is_some()).map(|at| at.place)),
        }
    }
    let (mut rims, mut islands): (Vec<_>, Vec<_>) = traces.into_iter().partition(|trace| trace.turn != DVec2::ZERO);
    islands.sort_by(|a, b| area(b).abs().total_cmp(&area(a).abs()));
    let is_joined = |axis: &usize| surface.axes[*axis].ends == Ends::Joined;
    let round = rims.first().map_or((0..2).find(is_joined), |rim| Some(usize::from(rim.turn.x == 0.0)));
    let poles = round.map_or(Vec::new(), |axis| poles(surface, axis, &tips));
    let is_closed = poles.len() == 2 || (0..2).all(|axis| is_joined(&axis));

    if let Some(outer) = islands.first().filter(|_| rims.is_empty()) {
        // On a sphere or a torus, only the way that a bound runs tells a patch from a hole.
        let is_small = |axis: usize| extent(outer)[axis] < ALL_AROUND * surface.axes[axis].range();
        let is_hole = is_closed && area(outer) < 0.0 && is_small(0) && is_small(1) && !has_pole(outer);
        if is_hole && has_outer {
            face.source.doubt("a face's outer bound runs like a hole's, so the wrong side of it may be measured");
        }
        if !is_hole || has_outer {
            let middle = middle(outer);
            islands.iter_mut().for_each(|island| bring_near(island, middle, surface));
            return Chart::new(surface, islands, None, face)?.triangulate(face);
        }
    }

    let unbounded = || face.fault("has bounds that enclose no part of its surface");
    let along = round.ok_or_else(unbounded)?;
    let (across, period) = (1 - along, surface.axes[along].range());
    if rims.iter().any(|rim| rim.turn[across] != 0.0 || rim.turn[along].abs() > 1.5 * period) {
        return Err(unbounded());
    }
    let rises = |rim: &Trace| (rim.turn[along] > 0.0) == (along == 0);
    let line = |level: f64| line_round(surface, along, level);
    match (&mut rims[..], surface.axes[across].period(), &poles[..]) {
        ([], None, &[low, high]) => rims = vec![line(low), line(high)],
        ([], Some(girth), _) => {
            let level = islands.first().map_or(0.0, |island| middle(island)[across]);
            rims = vec![line(level - girth / 2.0), line(level + girth / 2.0)];
        }
        ([_], None, &[pole]) => rims.push(line(pole)),
        ([rim], None, &[low, high]) => {
            let pole = if rises(rim) { high } else { low };
            rims.push(line(pole));
        }
        ([a, b], Some(girth), _) if rises(a) != rises(b) => {
            let towards = middle(a) + DVec2::AXES[across] * girth * if rises(a) { 0.5 } else { -0.5 };
            bring_near(b, towards, surface);
        }
        ([_, _], None, _) => {}
        _ => return Err(unbounded()),
    }
    let mut centre = middle(&rims[0]).midpoint(middle(&rims[1]));
    centre[along] = surface.axes[along].start() + period / 2.0;
    for rim in &mut rims {
        let mut towards = middle(rim);
        towards[along] = centre[along];
        bring_near(rim, towards, surface);
    }
    islands.iter_mut().for_each(|island| bring_near(island, centre, surface));
    Chart::new(surface, rims.into_iter().chain(islands).collect(), Some(along), face)?.triangulate(face)
}

/// A point of a bound, on the surface.
struct Located {
    point: DVec3,
    place: DVec2,
    /// The parameter that makes no difference there.
    pole: Option<usize>,
}

fn locate(face: &Record, surface: &Surface, bound: &[DVec3]) -> Built<Vec<Located>> {
    let size = Aabb::around(bound.iter().copied()).size().length();
    let (mut all, astray) = (Vec::<Located>::new(), face.source.millimetres(ASTRAY.0).max(ASTRAY.1 * size));
    for &point in bound {
        face.source.spend(1)?;
        let hint = all.last().filter(|last| last.pole.is_none()).map(|last| last.place);
        let (place, miss) = surface.locate(point, hint, face.source)?;
        if miss.is_nan() || miss > astray {
            return Err(face.fault("has a bound that does not lie on its surface"));
        }
        let pole = (0..2).find(|&axis| surface.is_pole(place, axis));
        if pole.is_none() || all.last().is_none_or(|last| last.point.distance(point) > 2.0 * surface.same) {
            all.push(Located { point, place, pole });
        }
    }
    Ok(all)
}

/// Follows a bound without jumps. A pole is a line in the plane, along which the trace runs from one meridian to the next.
fn trace(surface: &Surface, mut bound: Vec<Located>) -> Trace {
    let near =
        |place: DVec2, to: DVec2| DVec2::new(surface.axes[0].near(place.x, to.x), surface.axes[1].near(place.y, to.y));
    let count = bound.len();
    let start = (0..count).find(|&at| bound[at].pole.is_none() && bound[(at + count - 1) % count].pole.is_some());
    bound.rotate_left(start.unwrap_or(0));
    let (first, mut nodes) = (bound[0].place, Vec::new());
    let mut last = first;
    for (index, at) in bound.iter().enumerate() {
        let mut place = near(at.place, last);
        if let Some(free) = at.pole {
            let (axis, from) = (&surface.axes[free], last[free]);
            let to = match (bound.get(index + 1), axis.period()) {
                (None, _) => first[free],
                (Some(next), None) => next.place[free],
                (Some(next), Some(period)) => {
                    // The face is to the left, which says which way round the pole the bound goes.
                    let sense = if (place[1 - free] > last[1 - free]) == (free == 1) { 1.0 } else { -1.0 };
                    let way = ((next.place[free] - from) * sense).rem_euclid(period);
                    from + sense * if way < 1e-4 * period { way + period } else { way }
                }
            };
            let steps = ((to - from).abs() / axis.range() * POINTS_AROUND).clamp(1.0, 2.0 * POINTS_AROUND).round();
            for step in 0..steps as u32 {
                place[free] = from + (to - from) * f64::from(step) / steps;
                nodes.push((place, at.point));
            }
            place[free] = to;
        }
        nodes.push((place, at.point));
        last = place;
    }
    Trace { nodes, turn: near(first, last) - first }
}

/// The values of the other parameter at which the one that goes `along` makes no difference, in rising order.
fn poles(surface: &Surface, along: usize, tips: &[DVec2]) -> Vec<f64> {
    let (axis, mut place) = (&surface.axes[1 - along], DVec2::splat(surface.axes[along].start()));
    let mut levels: Vec<f64> = tips.iter().map(|tip| tip[1 - along]).collect();
    levels.extend([axis.start(), axis.start() + axis.range()]);
    levels.retain(|&level| {
        place[1 - along] = level;
        surface.is_pole(place, along)
    });
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| *a - *b < 1e-3 * axis.range());
    levels
}

/// The line once round the surface at one value of the other parameter.
fn line_round(surface: &Surface, along: usize, level: f64) -> Trace {
    let turn = DVec2::AXES[along] * surface.axes[along].range();
    let start = DVec2::AXES[along] * surface.axes[along].start() + DVec2::AXES[1 - along] * level;
    let is_pole = surface.is_pole(start, along);
    let places = (0..POINTS_AROUND as u32).map(|step| start + turn * f64::from(step) / POINTS_AROUND);
    Trace { nodes: places.map(|place| (place, surface.at(if is_pole { start } else { place }))).collect(), turn }
}

fn area(trace: &Trace) -> f64 {
    edges(&trace.nodes).map(|(a, b)| a.0.perp_dot(b.0) / 2.0).sum()
}

fn has_pole(trace: &Trace) -> bool {
    edges(&trace.nodes).any(|(a, b)| a.1 == b.1)
}

fn extent(trace: &Trace) -> DVec2 {
    let [low, high] = trace.bounds();
    high - low
}

fn middle(trace: &Trace) -> DVec2 {
    let [low, high] = trace.bounds();
    low.midpoint(high)
}

/// Moves a trace by whole periods, so that its middle is nearest to a place.
fn bring_near(trace: &mut Trace, to: DVec2, surface: &Surface) {
    let from = middle(trace);
    let shift = DVec2::new(surface.axes[0].near(from.x, to.x), surface.axes[1].near(from.y, to.y)) - from;
    trace.nodes.iter_mut().for_each(|node| node.0 += shift);
}
