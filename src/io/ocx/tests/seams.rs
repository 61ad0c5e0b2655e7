//! Strakes of one curved shell, each faceted on its own, meet as one surface.

use std::f64::consts::PI;

use glam::DVec3;

use super::writing::*;
use super::{assert_near, built, centroid, measured};
use crate::Query;

const RADIUS: f64 = 2.0;
/// The strakes lie between these latitudes.
const BAND: [f64; 2] = [-0.25, 0.3];

fn at(longitude: f64, latitude: f64) -> Point {
    [longitude.cos() * latitude.cos(), longitude.sin() * latitude.cos(), latitude.sin()].map(|unit| RADIUS * unit)
}

/// The contour of the band from one longitude to another. Its meridians are arcs that meet at the latitude `joint`.
fn contour([from, to]: [f64; 2], joint: f64) -> String {
    let meridian = |x: f64, [a, b]: [f64; 2]| arc(at(x, a), at(x, a.midpoint(b)), at(x, b));
    let parallel = |y: f64, [a, b]: [f64; 2]| arc(at(a, y), at(a.midpoint(b), y), at(b, y));
    let [low, high] = BAND;
    let side = |x| meridian(x, [low, joint]) + &meridian(x, [joint, high]);
    parallel(low, [from, to]) + &side(to) + &parallel(high, [to, from]) + &side(from)
}

/// Two strakes whose seam has other chords in each, and whose contours run opposite ways round.
fn shell(surface: &str, [first, second]: [f64; 2]) -> String {
    let strakes = plate(first, &contour([0.0, 0.4], 0.07), "") + &plate(second, &contour([0.7, 0.4], -0.11), "");
    file(panel(surface, &strakes, ""))
}

fn lost() -> String {
    tag("SurfaceRef localRef='lost'", "")
}

#[test]
fn a_seam_is_a_butt_on_each_face_and_hides_the_whole_edge() {
    let (thickness, angle) = (0.03, BAND[1] - BAND[0]);
    for surface in [sphere(RADIUS), lost()] {
        let grid = measured(&shell(&surface, [thickness; 2]));
        let lengths = grid.lengths(Query::paint()).unwrap();
        // The butt also crosses both free edges. Without a surface, the thickness may lie on either side of it.
        assert_near(lengths.butt, 2.0 * (RADIUS * angle + thickness), thickness / RADIUS);
        assert_eq!(lengths.fillet, 0.0);
        assert_near(grid.area(Query::hidden()).unwrap(), 2.0 * RADIUS * angle * thickness, thickness / RADIUS);
    }
}

#[test]
fn the_edge_of_a_thinner_strake_is_wholly_hidden() {
    let grid = measured(&shell(&lost(), [0.05, 0.02]));
    assert_near(grid.area(Query::hidden()).unwrap(), 2.0 * RADIUS * (BAND[1] - BAND[0]) * 0.02, 0.01);
}

#[test]
fn strakes_share_the_corners_of_their_seam_on_both_faces() {
    let model = built(&shell(&lost(), [0.03; 2]));
    let [first, second] = [0, 1].map(|index| model.objects[index].mesh().vertices());
    let on_seam: Vec<_> = first.iter().filter(|[x, y, _]| (y.atan2(*x) - 0.4).abs() < 0.004).collect();
    assert!(on_seam.len() >= 2 * (0.55 / (PI / 24.0)) as usize && on_seam.iter().all(|corner| second.contains(corner)));
}

#[test]
fn flat_plates_without_a_surface_are_thickened_to_one_side() {
    let mirrored = polygon(&[[2.0, 0.0, 0.0], [2.0, 1.0, 0.0], [3.0, 1.0, 0.0], [3.0, 0.0, 0.0]]);
    let plates = plate(0.01, &mirrored, "") + &plate(0.01, &rectangle([0.0; 2], [2.0, 1.0]), "");
    let centres: Vec<DVec3> = built(&file(panel(&lost(), &plates, ""))).objects.iter().map(centroid).collect();
    assert_near(centres[0].z, centres[1].z, 1e-9);
}
