//! A point against a convex polygon in space.

use glam::{DVec2, DVec3};

use super::edges;

/// The point of a convex polygon that is nearest to `point`. The corners run counter-clockwise about `normal`.
#[inline]
pub(crate) fn nearest_on_polygon(corners: &[DVec3], normal: DVec3, point: DVec3) -> DVec3 {
    // It is straight below, unless the point lies beyond some edges. Then it is on one of those.
    let (mut nearest, mut least) = (point - normal * normal.dot(point - corners[0]), f64::INFINITY);
    for (a, b) in edges(corners) {
        if (b - a).cross(point - a).dot(normal) < 0.0 {
            let on_edge = a + (b - a) * ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
            if on_edge.distance_squared(point) < least {
                (nearest, least) = (on_edge, on_edge.distance_squared(point));
            }
        }
    }
    nearest
}

/// How often a polygon winds, counter-clockwise, around the line through `point` along an axis. Both polygons at an
/// edge get the same answer for it, so the line cannot slip between them.
pub(crate) fn turns_about_axis(
    corners: impl DoubleEndedIterator<Item = DVec3> + Clone,
    point: DVec3,
    axis: usize,
) -> i32 {
    let (u, v) = [(1, 2), (2, 0), (0, 1)][axis];
    let seen = corners.map(|corner| DVec2::new(corner[u] - point[u], corner[v] - point[v]));
    let (mut a, mut turns) = (seen.clone().next_back().unwrap_or_default(), 0);
    for b in seen {
        let side = a.perp_dot(b);
        turns +=
            i32::from((a.y <= 0.0) & (b.y > 0.0) & (side > 0.0)) - i32::from((b.y <= 0.0) & (a.y > 0.0) & (side < 0.0));
        a = b;
    }
    turns
}

/// The solid angle that a triangle fills as seen from `point`: positive from behind it.
pub(crate) fn solid_angle(triangle: [DVec3; 3], point: DVec3) -> f64 {
    let [a, b, c] = triangle.map(|corner| corner - point);
    let [la, lb, lc] = [a, b, c].map(DVec3::length);
    2.0 * a.dot(b.cross(c)).atan2(la * lb * lc + a.dot(b) * lc + b.dot(c) * la + c.dot(a) * lb)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_point_is_on_the_face_an_edge_or_a_corner() {
        let nearest = |point| nearest_on_polygon(&[DVec3::ZERO, DVec3::X, DVec3::Y], DVec3::Z, point);
        assert_eq!(nearest(DVec3::new(0.25, 0.25, 3.0)), DVec3::new(0.25, 0.25, 0.0));
        assert_eq!(nearest(DVec3::new(1.0, 1.0, -1.0)), DVec3::new(0.5, 0.5, 0.0));
        assert_eq!(nearest(DVec3::new(3.0, -1.0, 0.0)), DVec3::X);
    }

    #[test]
    fn an_octant_is_an_eighth_of_the_sphere() {
        assert!((solid_angle(DVec3::AXES, DVec3::ZERO) - std::f64::consts::FRAC_PI_2).abs() < 1e-15);
    }
}
