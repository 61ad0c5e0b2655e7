use std::collections::HashMap;

use glam::{Quat, Vec3A};

use super::*;

fn corner(number: usize) -> Vec3A {
    Vec3A::from([0, 1, 2].map(|axis| (number >> axis & 1) as f32))
}

#[test]
fn in_every_case_the_sheets_share_out_the_crossed_edges() {
    for inside in 0..=u8::MAX {
        for edge in 0..12 {
            let [lower, upper] = edge_ends(edge);
            assert_eq!(corner(upper) - corner(lower), Vec3A::AXES[edge / 4]);
            let holders = sheets(inside).iter().filter(|&&edges| edges >> edge & 1 == 1).count();
            assert_eq!(holders, usize::from((inside >> lower ^ inside >> upper) & 1), "case {inside}, edge {edge}");
        }
        assert!(sheets(inside).iter().all(|edges| edges.count_ones() >= 3));
    }
}

#[test]
fn corners_inside_are_joined_across_a_side_and_not_across_the_cell() {
    assert_eq!(sheets(0b0000_1001).len(), 1);
    assert_eq!(sheets(0b1000_0001).len(), 2);
    assert_eq!(sheets(0b0110_1001).len(), 4);
}

/// Contours each case amid nodes that are outside, with every edge crossed half way.
#[test]
fn every_case_gives_a_closed_surface_that_faces_outward() {
    for case in 1..=u8::MAX {
        let is_inside = |node: Vec3A| (0..8).any(|number| case >> number & 1 == 1 && corner(number) == node);
        let cells = (0..27).map(|index| Vec3A::from([index % 3, index / 3 % 3, index / 9].map(|n| n as f32 - 1.0)));
        let vertex = |cell: Vec3A, edge: usize| {
            let inside = (0..8).map(|number| u8::from(is_inside(cell + corner(number))) << number).sum();
            let edges = sheets(inside).iter().find(|&&edges| edges >> edge & 1 == 1).unwrap();
            let mut fit = Fit::default();
            for [lower, upper] in edges_in(*edges).map(edge_ends) {
                fit.add(corner(lower).midpoint(corner(upper)), Vec3A::ZERO);
            }
            cell + fit.vertex(Vec3A::ONE)
        };
        let (mut sides, mut volume) = (HashMap::new(), 0.0);
        for (cell, axis) in cells.flat_map(|cell| [0, 1, 2].map(|axis| (cell, axis))) {
            if is_inside(cell) == is_inside(cell + Vec3A::AXES[axis]) {
                continue;
            }
            let edges = AROUND_EDGE.map(|[u, v]| 4 * axis + u + 2 * v);
            let mut corners = edges.map(|edge| vertex(cell - corner(edge_ends(edge)[0]), edge));
            if !is_inside(cell) {
                corners.reverse();
            }
            for [a, b, c] in Quad::new(corners).triangles(corners) {
                volume += a.dot(b.cross(c)) / 6.0;
                for side in [[a, b], [b, c], [c, a]] {
                    *sides.entry(side.map(|end| end.to_array().map(f32::to_bits))).or_insert(0) += 1;
                }
            }
        }
        assert!(volume > 0.0, "case {case}");
        assert!(sides.iter().all(|(&[a, b], count)| sides.get(&[b, a]) == Some(count)), "case {case}");
    }
}

/// A fit to points on faces that meet at `apex` and have the first `faces` axes, turned, as their normals.
fn corner_fit(apex: Vec3A, turn: Quat, faces: usize) -> Fit {
    let mut fit = Fit::default();
    for axis in 0..faces {
        let [normal, u, v] = [0, 1, 2].map(|step| turn * Vec3A::AXES[(axis + step) % 3]);
        fit.add(apex - 0.3 * u - 0.1 * v, normal);
        fit.add(apex - 0.2 * u - 0.4 * v, normal);
    }
    fit
}

#[test]
fn a_vertex_lands_on_a_face_an_edge_or_a_corner() {
    let (apex, turn) = (Vec3A::new(0.7, 0.6, 0.8), Quat::from_scaled_axis([0.3, -0.5, 0.9].into()));
    for faces in 1..=3 {
        let miss = turn.inverse() * (corner_fit(apex, turn, faces).vertex(Vec3A::ONE) - apex);
        assert!(miss.to_array()[..faces].iter().all(|distance| distance.abs() < 1e-4), "{faces} faces: {miss}");
    }
}

#[test]
fn planes_that_meet_far_away_leave_the_vertex_near_its_cell() {
    let mut fit = Fit::default();
    fit.add(Vec3A::new(0.0, 0.0, 0.0), Vec3A::new(0.15, 0.0, -1.0).normalize());
    fit.add(Vec3A::new(0.0, 0.0, 1.0), Vec3A::new(0.15, 0.0, 1.0).normalize());
    assert!((fit.vertex(Vec3A::ONE) - Vec3A::new(0.0, 0.0, 0.5)).abs().max_element() <= 1.0);
}

#[test]
fn vertices_solved_together_have_the_bits_of_those_solved_alone() {
    let turn = |index: usize| Quat::from_scaled_axis([0.1 * index as f32, 0.4, -0.7].into());
    let fits: Vec<_> = (0..29).map(|index| corner_fit(Vec3A::splat(0.5), turn(index), 1 + index % 3)).collect();
    let (size, mut together) = (Vec3A::new(1.0, 0.7, 0.9), Vec::new());
    Fit::vertices(&fits, size, &mut together);
    assert_eq!(together, fits.iter().map(|fit| fit.vertex(size)).collect::<Vec<_>>());
}

#[test]
fn a_concave_quad_is_split_at_its_notch() {
    let mut dart = [[0.0, 0.0], [2.0, 1.0], [4.0, 0.0], [2.0, 3.0]].map(|[x, y]| Vec3A::new(x, y, 0.0));
    for _ in 0..4 {
        let quad = Quad::new(dart);
        assert_eq!(quad.area, 4.0);
        assert!(quad.triangles(dart).iter().all(|&[a, b, c]| (b - a).cross(c - a).z > 0.0));
        dart.rotate_left(1);
    }
}
