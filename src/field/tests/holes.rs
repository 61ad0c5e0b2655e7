use super::*;

fn without(body: Boundary, is_missing: impl Fn(usize) -> bool) -> Boundary {
    let kept = body.triangles.iter().enumerate().filter(|&(index, _)| !is_missing(index));
    Boundary { triangles: kept.map(|(_, &triangle)| triangle).collect(), holed: true, ..body }
}

#[test]
fn branching_rays_agree_with_straight_ones_on_a_closed_body() {
    let straight = area(&fields(&[ball(1.0)], 0.1), Solid::Positive);
    assert_eq!(area(&fields(&[without(ball(1.0), |_| false)], 0.1), Solid::Positive), straight);
}

#[test]
fn a_ball_full_of_small_holes_is_still_a_ball() {
    for pose in 0..3 {
        let bodies = turned(&[without(ball(1.0), |index| index % 11 == 0)], pose);
        assert_near(area(&fields(&bodies, 0.06), Solid::Positive), 4.0 * PI, 0.01);
    }
}

#[test]
fn a_tube_is_closed_near_its_ends() {
    for pose in 0..4 {
        let bodies = turned(&[without(cuboid([0.0; 3], [1.0, 1.0, 4.0]), |index| index < 4)], pose);
        assert_near(area(&fields(&bodies, 0.08), Solid::Positive), 18.0, 0.05);
    }
}

#[test]
fn a_hole_casts_no_shadow_on_other_bodies() {
    let open = without(cuboid([0.0; 3], [1.0; 3]), |index| index >= 10);
    let bodies = [open, negative(cuboid([2.0, 0.0, 0.0], [3.0, 1.0, 1.0]))];
    let fields = fields(&bodies, 0.07);
    assert_eq!(area(&fields, Solid::Intersection), 0.0);
    assert_near(area(&fields, Solid::Union) - area(&fields, Solid::Positive), 6.0, 1e-4);
}
