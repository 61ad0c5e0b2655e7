//! Plates on flat faces that bulge past their contour.

use std::f64::consts::{PI, TAU};

use super::writing::*;
use super::{assert_bounds, assert_near, last, volume};
use crate::io::Item;

const THICKNESS: f64 = 0.01;

fn plated(faces: &str, contour: &str, in_plate: &str, in_panel: &str) -> Item {
    last(&file(panel(&tag("SurfaceCollection", faces), &plate(THICKNESS, contour, in_plate), in_panel)))
}

/// The unit cube's faces, from the lower and the upper x to the upper z.
fn cube() -> [String; 6] {
    std::array::from_fn(|index| facet(&box_face([ORIGIN, [1.0; 3]], index / 2, index % 2)))
}

fn square(z: f64) -> String {
    polygon(&box_face([ORIGIN, [1.0, 1.0, z]], 2, 1))
}

/// The volume of a hood over the cube, with walls of this height.
fn hood(height: f64) -> f64 {
    (1.0 + 2.0 * THICKNESS).powi(2) * (height + THICKNESS) - height
}

#[test]
fn a_dome_that_is_wider_than_its_foot_is_covered() {
    let rings = [(0.8, 0.0), (1.0, 0.5), (0.6, 1.2), (0.0, 1.5)];
    let at = |(radius, z): (f64, f64), step: usize| {
        let (sin, cos) = (TAU * step as f64 / 8.0).sin_cos();
        [radius * cos, radius * sin, z].map(|value| (value * 1e5).round() / 1e5)
    };
    let (mut faces, mut area) = (String::new(), 0.0);
    for &[low, high] in rings.array_windows() {
        faces.extend((0..8).map(|step| facet(&[at(low, step), at(low, step + 1), at(high, step + 1), at(high, step)])));
        let (sin, cos) = (PI / 8.0).sin_cos();
        area += 8.0 * (low.0 + high.0) * sin * ((low.0 - high.0) * cos).hypot(low.1 - high.1);
    }
    let foot = polygon(&std::array::from_fn::<_, 8, _>(|step| at(rings[0], step)));
    let item = plated(&faces, &foot, &lengths(&[("Offset", -THICKNESS / 2.0)]), "");
    assert_near(volume(&item), area * THICKNESS, 2e-4);
}

#[test]
fn a_contour_across_the_faces_takes_the_lesser_side_or_that_of_its_point() {
    let faces = cube().concat();
    assert_near(volume(&plated(&faces, &square(0.7), "", "")), hood(0.3), 1e-3);
    let lower = plated(&faces, &square(0.7), &point("PointOnSurface", [0.5, 0.5, 0.0]), "");
    assert_near(volume(&lower), hood(0.7), 1e-3);
    let upper = plated(&faces, &square(0.0), &point("PointOnSurface", [0.5, 0.5, 1.0]), "");
    assert_near(volume(&upper), hood(1.0), 1e-3);
    assert_bounds(&plated(&faces, &square(0.0), "", ""), [0.0, 0.0, -THICKNESS], [1.0, 1.0, 0.0]);
}

#[test]
fn faces_need_not_share_their_corners_or_face_one_way_and_may_have_holes() {
    let mut faces = cube();
    // The top is two halves, of which one faces down, and there is no bottom.
    faces[4] = facet(&box_face([Z, [0.4, 1.0, 1.0]], 2, 0));
    faces[5] = facet(&box_face([[0.4, 0.0, 0.0], [1.0; 3]], 2, 1));
    assert_near(volume(&plated(&faces.concat(), &square(0.0), "", "")), hood(1.0), 1e-3);
    let hatch = tag("InnerContour", polygon(&box_face([[0.2, 0.2, 0.0], [0.7, 0.6, 1.0]], 2, 1)));
    let item = plated(&faces.concat(), &square(0.0), "", &tag("CutBy", hatch));
    assert_near(volume(&item), hood(1.0) - 0.2 * THICKNESS, 1e-3);
}
