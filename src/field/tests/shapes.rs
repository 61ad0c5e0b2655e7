use std::collections::HashMap;

use super::*;

#[test]
fn a_box_keeps_its_edges_in_any_pose() {
    for pose in 0..8 {
        let bodies = turned(&[cuboid([0.0; 3], [2.0, 1.0, 0.5])], pose);
        assert_near(area(&fields(&bodies, 0.11), Solid::Positive), 7.0, 5e-4);
    }
}

#[test]
fn cells_need_not_be_cubes() {
    for pose in 0..3 {
        let bodies = turned(&[cuboid([0.0; 3], [2.0, 1.0, 0.5])], pose);
        let lattice = Lattice::with_resolution(&bounds(&bodies), [20, 50, 90]).unwrap();
        assert_near(area(&fields_on(&bodies, lattice), Solid::Positive), 7.0, 3e-3);
    }
}

#[test]
fn place_and_unit_do_not_matter() {
    let bodies = turned(&[cuboid([0.0; 3], [2.0, 1.0, 0.5])], 1);
    let far = mapped(&bodies, |vertex| vertex + DVec3::new(5e5, 6.7e6, -40.0));
    assert_near(area(&fields(&far, 0.1), Solid::Positive), 7.0, 5e-4);
    assert_near(area(&fields(&mapped(&bodies, |vertex| vertex * 1e9), 1e8), Solid::Positive), 7e18, 5e-4);
}

#[test]
fn a_ball_is_measured_well_on_a_coarse_lattice() {
    assert_near(area(&fields(&[ball(1.0)], 0.2), Solid::Positive), 4.0 * PI, 5e-3);
    assert_near(area(&fields(&[ball(1.0)], 0.05), Solid::Positive), 4.0 * PI, 2e-3);
}

#[test]
fn a_cube_and_a_ball_give_five_solids() {
    let (cube, sphere) = (2400.0, 4.0 * PI * 169.0);
    // The ball breaks through each side in a cap 3 high, over a disc whose squared radius is 69.
    let (caps, discs) = (6.0 * TAU * 13.0 * 3.0, 6.0 * PI * 69.0);
    let expected = [cube, sphere, cube - discs + caps, sphere - caps + discs, cube - discs + sphere - caps];
    let fields = fields(&turned(&[cuboid([-10.0; 3], [10.0; 3]), negative(ball(13.0))], 1), 0.25);
    for (solid, expected) in SOLIDS.into_iter().zip(expected) {
        assert_near(area(&fields, solid), expected, if solid == Solid::Difference { 0.03 } else { 0.003 });
    }
}

#[test]
fn the_surface_is_closed_faces_outward_and_has_the_area() {
    let bodies = turned(&[cuboid([0.0; 3], [2.0; 3]), negative(cuboid([1.0; 3], [3.0; 3]))], 2);
    let fields = fields(&mapped(&bodies, |vertex| vertex + 10.0), 0.04);
    for (solid, expected) in SOLIDS.into_iter().zip([8.0, 8.0, 15.0, 1.0, 7.0]) {
        let (vertices, triangles) = fields.surface(solid, &Task::unwatched()).unwrap();
        let (mut sides, mut volume, mut sum) = (HashMap::new(), 0.0, 0.0);
        for [a, b, c] in triangles {
            [[a, b], [b, c], [c, a]].into_iter().for_each(|side| *sides.entry(side).or_insert(0) += 1);
            let [a, b, c] = [a, b, c].map(|index| DVec3::from(vertices[index as usize]));
            volume += a.dot(b.cross(c)) / 6.0;
            sum += (b - a).cross(c - a).length() / 2.0;
        }
        assert!(sides.iter().all(|(&[a, b], count)| sides.get(&[b, a]) == Some(count)));
        assert_near(volume, expected, 1e-3);
        assert_near(sum, area(&fields, solid), 1e-6);
    }
}

fn inverted(mut body: Boundary) -> Boundary {
    body.triangles.iter_mut().for_each(|triangle| triangle.reverse());
    body
}

fn joined(mut body: Boundary, other: Boundary) -> Boundary {
    let first = body.vertices.len() as u32;
    body.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|index| first + index)));
    body.vertices.extend(other.vertices);
    body
}

#[test]
fn a_body_is_inside_where_its_own_winding_number_is_positive() {
    let (outer, inner) = (cuboid([0.0; 3], [3.0; 3]), cuboid([1.0; 3], [2.0; 3]));
    let measure = |bodies: &[Boundary]| area(&fields(bodies, 0.13), Solid::Positive);
    assert_near(measure(&[joined(outer.clone(), inverted(inner.clone()))]), 60.0, 1e-4);
    assert_near(measure(&[joined(outer.clone(), inner.clone())]), 54.0, 1e-4);
    assert_near(measure(&[outer, inverted(inner)]), 54.0, 1e-4);
}

#[test]
fn a_plate_between_two_planes_is_reported_lost() {
    let fields = aligned_fields(&[cuboid([0.1; 3], [1.1; 3]), cuboid([2.1, 0.1, 0.1], [3.1, 1.1, 0.2])]);
    assert_near(area(&fields, Solid::Positive), 6.0, 1e-4);
    assert_near(fields.lost_share(Solid::Positive), 2.0 / 8.0, 1e-12);
    assert_eq!(fields.lost_share(Solid::Negative), 0.0);
}
