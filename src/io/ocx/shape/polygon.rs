//! Polygons in the plane. A ring does not repeat its first corner.

use std::f64::consts::PI;

use glam::DVec2;

use crate::error::Result;
use crate::io::ocx::limits::check_points;

/// Each corner of a ring, with the one that follows it.
pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// The area of a ring, which is negative if it runs clockwise.
pub fn signed_area(ring: &[DVec2]) -> f64 {
    sides(ring).map(|(a, b)| (a - ring[0]).perp_dot(b - ring[0])).sum::<f64>() / 2.0
}

/// Whether an odd number of the rings surround a point.
pub fn contains<R: AsRef<[DVec2]>>(rings: &[R], point: DVec2) -> bool {
    let crosses = |&(a, b): &(DVec2, DVec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    rings.iter().flat_map(|ring| sides(ring.as_ref())).filter(crosses).count() % 2 == 1
}

/// The ring with a corner wherever it crosses one of the rising `levels` of the coordinate `axis`.
pub fn split_at_levels(ring: &[DVec2], axis: usize, levels: &[f64]) -> Result<Vec<DVec2>> {
    let mut split = Vec::new();
    for (a, b) in sides(ring) {
        split.push(a);
        let first = levels.partition_point(|&level| level <= a[axis].min(b[axis]));
        let crossed = levels[first..].iter().take_while(|&&level| level < a[axis].max(b[axis]));
        let start = split.len();
        split.extend(crossed.map(|&level| {
            let mut point = a.lerp(b, (level - a[axis]) / (b[axis] - a[axis]));
            point[axis] = level;
            point
        }));
        if a[axis] > b[axis] {
            split[start..].reverse();
        }
        check_points(split.len())?;
    }
    Ok(split)
}

/// Chords of at most `turn` along an arc, from the angle `start` through `sweep`.
pub fn arc(centre: DVec2, radius: f64, start: f64, sweep: f64, turn: f64) -> impl Iterator<Item = DVec2> {
    let count = (sweep.abs() / turn - 1e-9).ceil().max(1.0);
    (0..=count as usize).map(move |index| centre + DVec2::from_angle(start + sweep * index as f64 / count) * radius)
}

/// A ring whose corners are rounded, each to its own radius, in chords of at most `turn`.
pub fn rounded(corners: &[(DVec2, f64)], turn: f64) -> Vec<DVec2> {
    let mut ring = Vec::new();
    for (index, &(corner, radius)) in corners.iter().enumerate() {
        let arriving = (corner - corners[(index + corners.len() - 1) % corners.len()].0).normalize_or(DVec2::X);
        let leaving = (corners[(index + 1) % corners.len()].0 - corner).normalize_or(DVec2::X);
        let sweep = arriving.perp_dot(leaving).atan2(arriving.dot(leaving));
        if radius > 0.0 && sweep.abs() < PI {
            let inward = arriving.perp() * sweep.signum();
            let centre = corner + (inward - arriving * (sweep.abs() / 2.0).tan()) * radius;
            ring.extend(arc(centre, radius, (-inward).to_angle(), sweep, turn));
        } else {
            ring.push(corner);
        }
    }
    ring
}
