//! Physical spaces, which are what their panels enclose.

use std::f64::consts::PI;

use glam::{DQuat, DVec3};

use super::curved::{bilge, octant};
use super::writing::*;
use super::{assert_near, assert_warns, centroid, last, measured, volume};
use crate::Query;
use crate::io::ocx::shape::polygon::sides;

/// A flat panel with an id, which is a face of a box and thickens out of that.
fn wall(id: &str, ends: [Point; 2], axis: usize, side: usize) -> String {
    let normal = [X, Y, Z][axis].map(|part| if side == 0 { -part } else { part });
    named(id, &plane(normal), &polygon(&box_face(ends, axis, side)))
}

fn named(id: &str, surface: &str, contour: &str) -> String {
    panel(surface, &plate(0.01, contour, ""), "").replacen("name=", &format!("id='{id}' name="), 1)
}

/// The six panels `x0` to `z1` around a box of 3 m by 2 m by 1 m. Each goes on past it by `more`.
fn room(more: f64) -> String {
    let face = |index: usize| {
        let (axis, side, mut ends) = (index / 2, index % 2, [[-more; 3], [3.0 + more, 2.0 + more, 1.0 + more]]);
        (ends[0][axis], ends[1][axis]) = (0.0, [3.0, 2.0, 1.0][axis]);
        wall(&format!("{}{side}", ["x", "y", "z"][axis]), ends, axis, side)
    };
    (0..6).map(face).collect()
}

/// A space whose cells are each given by the ids of their boundaries.
fn space(cells: &[&str]) -> String {
    let boundary = |id: &str| format!("<CellBoundary localRef='{id}'/>");
    let cell = |ids: &&str| tag("Cell", ids.split(' ').map(boundary).collect::<String>());
    tag("Arrangement", tag("PhysicalSpace name='tank'", cells.iter().map(cell).collect::<String>()))
}

fn zone_paint(file: &str) -> f64 {
    let grid = measured(file);
    grid.area(Query::paint().zone(grid.objects().last().unwrap().0)).unwrap()
}

#[test]
fn a_cell_is_what_its_panels_enclose_whether_they_stop_at_it_or_not() {
    for more in [0.0, 0.5] {
        let model = file(room(more) + &space(&["x0 x1 y0 y1 z0 z1"]));
        assert_near(volume(&last(&model)), 6.0, 1e-9);
        assert_near(zone_paint(&model), 22.0, 1e-9);
    }
    assert_near(volume(&last(&file(room(-0.002) + &space(&["x0 x1 y0 y1 z0 z1"])))), 6.0, 1e-9);
}

#[test]
fn a_cell_may_be_concave_and_a_space_may_have_several() {
    let corner = [[2.0, 1.0, 0.0], [3.0, 2.0, 1.0]];
    let inner = room(0.5) + &wall("a", corner, 0, 0) + &wall("b", corner, 1, 0);
    let (bent, both) = (space(&["x0 x1 y0 y1 z0 z1 a b"]), space(&["x0 x1 y0 y1 z0 z1 a b", "a b x1 y1 z0 z1"]));
    assert_near(volume(&last(&file(bent + &inner))), 5.0, 1e-9);
    assert_near(volume(&last(&file(both + &inner))), 6.0, 1e-9);

    let halves =
        room(0.0) + &wall("m", [ORIGIN, [1.0, 2.0, 1.0]], 0, 1) + &space(&["x0 m y0 y1 z0 z1", "m x1 y0 y1 z0 z1"]);
    assert_near(zone_paint(&file(halves)), 22.0 + 4.0 - 0.06, 1e-9);
}

#[test]
fn a_boundary_may_be_a_reference_plane_and_be_offset() {
    let frame =
        tag("CoordinateSystem", tag("XRefPlanes", tag("RefPlane id='f'", lengths(&[("ReferenceLocation", 1.0)]))));
    let offset = format!("'f'>{}</CellBoundary>", lengths(&[("Offset", 0.5)]) + &direction("OffsetDirection", X));
    let zone = last(&file(frame + &room(0.0) + &space(&["x0 f y0 y1 z0 z1"]).replace("'f'/>", &offset)));
    assert_near(volume(&zone), 3.0, 1e-9);
    assert_near(centroid(&zone).x, 0.75, 1e-9);
}

#[test]
fn a_cell_may_lie_against_a_curved_shell() {
    let tank = room(0.0) + &named("s", &cylinder(1.0), &bilge(1.0, [-0.5, 4.0])) + &space(&["x0 x1 y0 z0 s"]);
    assert_near(volume(&last(&file(tank))), 3.0 * PI / 4.0, 5e-4);
    let peak = room(0.0) + &named("s", &sphere(0.9), &octant(0.9)) + &space(&["x0 y0 z0 s"]);
    assert_near(volume(&last(&file(peak))), 0.729 * PI / 6.0, 3e-3);
}

#[test]
fn a_bilge_that_runs_into_the_bottom_and_the_side_closes_a_cell() {
    let (side, bottom) = ([[-1.0, -1.0, -1.0], [4.0, 1.0, 0.0]], [[-1.0, -1.0, -1.0], [4.0, 0.0, 1.0]]);
    let ends = [[0.0, -1.0, -1.0], [3.0, 1.0, 1.0]];
    let around = [
        ("a", ends, 0, 0),
        ("b", ends, 0, 1),
        ("c", ends, 1, 0),
        ("d", ends, 2, 0),
        ("e", side, 1, 1),
        ("f", bottom, 2, 1),
    ];
    let flat: String = around.into_iter().map(|(id, ends, axis, side)| wall(id, ends, axis, side)).collect();
    let tank = flat + &named("s", &cylinder(1.0), &bilge(1.0, [-1.0, 4.0])) + &space(&["a b c d e f s"]);
    assert_near(volume(&last(&file(tank))), 3.0 * (3.0 + PI / 4.0), 2e-4);
}

#[test]
fn three_panels_that_meet_in_a_line_close_a_cell_in_any_pose() {
    // A girder and a hopper meet on an inner bottom, which goes on outside the cell.
    let section = [[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [0.5, 1.0], [0.0, 1.0]];
    let strips = sides(&section).chain([([1.0, 0.5], [2.0, 0.5])]);
    let mut faces: Vec<_> =
        strips.map(|([a, b], [c, d])| [[0.0, a, b], [3.0, a, b], [3.0, c, d], [0.0, c, d]]).collect();
    faces.extend([0, 1].map(|side| box_face([ORIGIN, [3.0, 2.0, 1.0]], 0, side)));
    for step in 0..24 {
        let turn = DQuat::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.25 * f64::from(step));
        let posed = |corner: Point| ((turn * DVec3::from(corner) * 1e5).round() / 1e5).to_array();
        let panels = faces.iter().enumerate().map(|(id, face)| named(&id.to_string(), "", &polygon(&face.map(posed))));
        let model = file(panels.collect::<String>() + &space(&["0 1 2 3 4 5 6 7"]));
        assert_near(volume(&last(&model)), 3.0 * 0.875, 1e-4);
    }
}

#[test]
fn a_cell_that_is_open_is_no_zone() {
    assert_warns(&file(room(0.5) + &space(&["x0 x1 y0 y1 z0"])), "enclose nothing: \"tank\"");
    assert_warns(&file(room(0.5) + &space(&["x0 lost"])), "its CellBoundary leads to nothing in the file: \"tank\"");
}
