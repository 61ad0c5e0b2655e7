//! Curves as chords. A closed curve ends on its first point.

use std::f64::consts::TAU;

use glam::DVec3;

use crate::error::Result;
use crate::io::ocx::limits::{check_points, flaw};
use crate::margins::readers::ocx::{BRIDGE, SAG, STRAIGHT, TURN};
use crate::work::Task;

/// Chords along `curve`, which is smooth between its rising `breaks`, and bends one way between most.
pub fn sample(curve: impl Fn(f64) -> DVec3, breaks: &[f64], task: &Task) -> Result<Vec<DVec3>> {
    const DEEPEST: u32 = 20;
    let mut ahead: Vec<_> = breaks.iter().rev().map(|&t| (t, DEEPEST)).collect();
    let Some((mut start, _)) = ahead.pop() else { return Ok(Vec::new()) };
    let mut points = vec![curve(start)];
    while let Some((end, depth)) = ahead.pop() {
        task.check()?;
        let (a, b, middle) = (points[points.len() - 1], curve(end), start.midpoint(end));
        let allowed = (a.distance(b) * TURN / 8.0).clamp(STRAIGHT, SAG);
        if depth > 0 && distance_to_segment(curve(middle), a, b) > allowed {
            ahead.extend([(end, depth - 1), (middle, depth - 1)]);
        } else {
            check_points(points.len())?;
            points.push(b);
            start = end;
        }
    }
    simplify(&points, task)
}

/// Chords along `centre + x cos t + y sin t`, for `t` up to `angle`.
pub fn arc(centre: DVec3, x: DVec3, y: DVec3, angle: f64) -> Result<Vec<DVec3>> {
    let step = (8.0 * SAG / x.length().max(y.length())).sqrt().min(TURN);
    // A whole turn has a point on each axis, so that a tube touches what its bounding box does.
    let count = ((angle / step - 1e-9).ceil() as usize).clamp(1, usize::MAX / 2);
    let count = if angle == TAU { count.next_multiple_of(4) } else { count };
    check_points(count)?;
    let at = |index: usize| {
        let (sin, cos) = (angle * index as f64 / count as f64 % TAU).sin_cos();
        centre + x * cos + y * sin
    };
    Ok((0..=count).map(at).collect())
}

/// The arc from `a` through `b` to `c`, or with `whole` their circle.
pub fn arc_through([a, b, c]: [DVec3; 3], whole: bool) -> Result<Vec<DVec3>> {
    let (ab, ac) = (b - a, c - a);
    let normal = ab.cross(ac);
    if normal.length() <= STRAIGHT * ac.length() {
        let between = !whole && ab.dot(c - b) >= 0.0;
        return if between { Ok(vec![a, c]) } else { Err(flaw("the three points of a circle are in line")) };
    }
    let centre =
        a + (ac * ab.length_squared() - ab * ac.length_squared()).cross(normal) / (2.0 * normal.length_squared());
    let (x, y) = (a - centre, normal.normalize().cross(a - centre));
    let angle = (c - centre).dot(y).atan2((c - centre).dot(x)).rem_euclid(TAU);
    let mut points = arc(centre, x, y, if whole { TAU } else { angle })?;
    points.pop();
    points.push(if whole { a } else { c });
    Ok(points)
}

/// The curve without the points that are in line with their neighbours, by the method of Douglas and Peucker.
pub fn simplify(points: &[DVec3], task: &Task) -> Result<Vec<DVec3>> {
    let Some(&first) = points.first() else { return Ok(Vec::new()) };
    let (mut kept, mut start, mut ends) = (vec![first], 0, vec![points.len() - 1]);
    while let Some(&end) = ends.last() {
        task.check()?;
        let off = |index: usize| (distance_to_segment(points[index], points[start], points[end]), index);
        match (start + 1..end).map(off).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, index)) if distance > STRAIGHT => ends.push(index),
            _ => {
                kept.push(points[end]);
                start = end;
                ends.pop();
            }
        }
    }
    Ok(kept)
}

/// The curve with points added, so that no chord is longer than `step`.
pub fn densify(points: &[DVec3], step: f64) -> Result<Vec<DVec3>> {
    let mut dense: Vec<_> = points.first().copied().into_iter().collect();
    for &[a, b] in points.array_windows() {
        let count = (a.distance(b) / step).ceil().max(1.0) as usize;
        check_points(dense.len().saturating_add(count))?;
        dense.extend((1..count).map(|index| a.lerp(b, index as f64 / count as f64)).chain([b]));
    }
    Ok(dense)
}

/// The closed curve through a ring's corners.
pub fn closed(ring: &[DVec3]) -> Vec<DVec3> {
    ring.iter().chain(ring.first()).copied().collect()
}

/// Joins curves end to end, whatever their order and direction. Each chain runs the way of its first curve.
pub fn chain(mut pieces: Vec<Vec<DVec3>>, task: &Task) -> Result<Vec<Vec<DVec3>>> {
    pieces.retain(|piece| piece.iter().any(|&point| point.distance(piece[0]) > STRAIGHT));
    pieces.reverse();
    let mut chains = Vec::new();
    while let Some(mut chain) = pieces.pop() {
        // What does not close may go on from its other end.
        if !extend(&mut chain, &mut pieces, task)? {
            chain.reverse();
            extend(&mut chain, &mut pieces, task)?;
            chain.reverse();
        }
        chains.push(simplify(&chain, task)?);
    }
    Ok(chains)
}

/// Moves pieces onto the end of a chain, the last of them by preference, and tells whether it has closed.
fn extend(chain: &mut Vec<DVec3>, pieces: &mut Vec<Vec<DVec3>>, task: &Task) -> Result<bool> {
    loop {
        task.check()?;
        let (last, mut nearest) = (chain.len() - 1, (f64::INFINITY, 0, false));
        for (index, piece) in pieces.iter().enumerate().rev() {
            for (end, turned) in [(piece[0], false), (piece[piece.len() - 1], true)] {
                if end.distance(chain[last]) < nearest.0 - STRAIGHT {
                    nearest = (end.distance(chain[last]), index, turned);
                }
            }
            if nearest.0 <= STRAIGHT {
                break;
            }
        }
        let ((gap, index, turned), closing) = (nearest, chain[last].distance(chain[0]));
        if closing <= BRIDGE
            && closing < gap - STRAIGHT
            && chain.iter().any(|point| point.distance(chain[0]) > 2.0 * closing)
        {
            chain[last] = chain[0];
            return Ok(true);
        }
        if gap > BRIDGE {
            return Ok(false);
        }
        let mut piece = pieces.remove(index);
        if turned {
            piece.reverse();
        }
        chain.extend(&piece[1..]);
    }
}

/// How far along the segment from `a` to `b` its nearest point to `point` is, from 0 to 1.
pub fn share_along(point: DVec3, a: DVec3, b: DVec3) -> f64 {
    if a == b { 0.0 } else { ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0) }
}

pub fn distance_to_segment(point: DVec3, a: DVec3, b: DVec3) -> f64 {
    point.distance(a.lerp(b, share_along(point, a, b)))
}

/// The lowest and highest corners of the box around some points.
pub fn bounds(points: impl IntoIterator<Item = DVec3>) -> [DVec3; 2] {
    points.into_iter().fold([DVec3::MAX, DVec3::MIN], |[low, high], point| [low.min(point), high.max(point)])
}

/// Whether two boxes have a point in common.
pub fn overlap([low, high]: [DVec3; 2], [from, to]: [DVec3; 2]) -> bool {
    from.cmple(high).all() && to.cmpge(low).all()
}
