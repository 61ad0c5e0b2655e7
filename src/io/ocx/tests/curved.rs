//! Plates on every kind of surface. Their volumes are those of shells between two radii.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use super::writing::*;
use super::{assert_near, built, last, volume};

pub const THICKNESS: f64 = 0.01;

/// The contour of a quarter of a cylinder about the x axis, between y and z.
pub fn bilge(radius: f64, [from, to]: [f64; 2]) -> String {
    let middle = radius * FRAC_1_SQRT_2;
    let end = |x| arc([x, radius, 0.0], [x, middle, middle], [x, 0.0, radius]);
    end(from) + &line([from, 0.0, radius], [to, 0.0, radius]) + &end(to) + &line([to, radius, 0.0], [from, radius, 0.0])
}

/// The contour of an eighth of a sphere.
pub fn octant(radius: f64) -> String {
    let (r, m) = (radius, radius * FRAC_1_SQRT_2);
    let [x, y, z] = [[r, 0.0, 0.0], [0.0, r, 0.0], [0.0, 0.0, r]];
    arc(x, [m, m, 0.0], y) + &arc(y, [0.0, m, m], z) + &arc(z, [m, 0.0, m], x)
}

fn shell(surface: &str, contour: &str, more: &str) -> f64 {
    volume(&last(&file(panel(surface, &plate(THICKNESS, contour, ""), more))))
}

/// The volume of a metre of tube, outside a radius.
fn tube(radius: f64) -> f64 {
    PI * ((radius + THICKNESS).powi(2) - radius.powi(2))
}

pub fn ball(radius: f64) -> f64 {
    4.0 / 3.0 * PI * ((radius + THICKNESS).powi(3) - radius.powi(3))
}

pub fn spline(counts: [usize; 2], knots: [&str; 2], net: &[(Point, f64)]) -> String {
    let basis = |axis: usize, name| {
        format!(
            "<ocx:{name}_NURBSproperties numCtrlPts='{}'/><ocx:{name}knotVector value='{}'/>",
            counts[axis], knots[axis]
        )
    };
    tag("NURBSSurface", basis(0, "U") + &basis(1, "V") + &controls(net))
}

#[test]
fn a_bilge_is_the_same_on_every_surface_that_can_describe_it() {
    let section = [(Y, 1.0), ([0.0, 1.0, 1.0], FRAC_1_SQRT_2), (Z, 1.0)];
    let at = |x: f64, ([_, y, z], weight): (Point, f64)| ([x, y, z], weight);
    let by_rows: Vec<_> = section.iter().flat_map(|&control| [at(0.0, control), at(3.0, control)]).collect();
    let by_columns: Vec<_> = [0.0, 3.0].iter().flat_map(|&x| section.map(|control| at(x, control))).collect();
    let base = tag("BaseCurve", arc(Y, Z, [0.0, -1.0, 0.0]));
    for surface in [
        cylinder(1.0),
        spline([3, 2], ["0 0 0 1 1 1", "0 0 1 1"], &by_rows),
        spline([3, 2], ["0 0 0 1 1 1", "0 0 1 1"], &by_columns),
        tag(
            "ExtrudedSurface",
            base.clone() + &tag("Sweep", direction("Vector3D", X) + &lengths(&[("SweepLength", 3.0)])),
        ),
        tag("ExtrudedSurface", base + &tag("SweepCurve", line(Y, [3.0, 1.0, 0.0]))),
    ] {
        assert_near(shell(&surface, &bilge(1.0, [0.0, 3.0]), ""), 3.0 * tube(1.0) / 4.0, 5e-4);
    }
}

#[test]
fn a_whole_tube_has_a_seam_or_two_ends_and_its_holes_go_through_one_wall() {
    let ends = [0.0, 2.0].map(|x| circle([x, 0.0, 0.0], X, 1.0));
    assert_near(shell(&cylinder(1.0), &ends.concat(), ""), 2.0 * tube(1.0), 5e-4);
    let round = |x: f64, y: f64| {
        arc([x, 0.0, 1.0], [x, y, 0.0], [x, 0.0, -1.0]) + &arc([x, 0.0, -1.0], [x, -y, 0.0], [x, 0.0, 1.0])
    };
    let seamed = round(0.0, 1.0) + &line(Z, [2.0, 0.0, 1.0]) + &round(2.0, -1.0) + &line([2.0, 0.0, 1.0], Z);
    let square = hole_shape("RectangularHole", &[("Width", 1.0), ("Height", 1.0), ("FilletRadius", 0.0)]);
    // The hole takes a sixth of the way round, also where it is across the seam.
    for cut in [hole([1.0, 1.0, 0.0], X, Z), hole([1.0, 0.0, 1.0], X, Y)] {
        assert_near(
            shell(&cylinder(1.0), &seamed, &(tag("CutBy", cut) + &square)),
            (2.0 - 1.0 / 6.0) * tube(1.0),
            1e-3,
        );
    }
}

#[test]
fn a_corner_that_is_rounded_off_its_line_does_not_skew_the_edge() {
    let m = FRAC_1_SQRT_2;
    let (near, far) = ([[0.0, 1.0, 0.0], [0.0, m, m], Z], [[3.0, 1.0001, -0.00004], [3.0, m, m], [3.0, 0.0, 1.0]]);
    let ends = [near, far].map(|[a, b, c]| arc(a, b, c)).concat();
    let contour = line(far[2], near[2]) + &ends + &line(near[0], far[0]);
    let area = crate::io::testing::area(&built(&file(panel(&cylinder(1.0), &plate(0.03, &contour, ""), ""))));
    assert_near(area, PI / 2.0 * 2.03 * (3.0 + 0.03) + 2.0 * 3.0 * 0.03, 5e-4);
}

#[test]
fn doubly_curved_plates_follow_their_surface() {
    assert_near(shell(&sphere(2.0), &octant(2.0), ""), ball(2.0) / 8.0, 1e-3);
    // A flat contour does not make a flat plate. A cap's area is in proportion to its height.
    let cap = circle([0.0, 0.0, 0.6], Z, 0.8);
    assert_near(shell(&sphere(1.0), &cap, ""), ball(1.0) * 0.2, 2e-3);
    let manhole = tag("CutBy", hole(Z, X, Y)) + &hole_shape("ParametricCircle", &[("Diameter", 1.2)]);
    assert_near(shell(&sphere(1.0), &cap, &manhole), ball(1.0) * 0.1, 2e-3);
}

#[test]
fn a_whole_cone_is_built_between_its_ends() {
    let cone = point("Origin", ORIGIN) + &point("Tip", [0.0, 0.0, 2.0]) + &lengths(&[("BaseRadius", 1.5)]);
    let ends = circle(ORIGIN, Z, 1.5) + &circle(Z, Z, 0.75);
    let centroid = 1.125 + 0.8 * THICKNESS / 2.0;
    assert_near(shell(&tag("Cone3D", cone), &ends, ""), TAU * centroid * 1.25 * THICKNESS, 1e-3);
}

#[test]
fn a_square_corrugation_of_planes_keeps_its_thickness_and_corners() {
    let profile = [[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [2.0, 0.5], [2.0, 0.0], [3.0, 0.0]];
    let [foot, head] = [0.0, 4.0].map(|z| profile.map(|[x, y]| [x, y, z]));
    let face = |index: usize| {
        let ([a, b], boundary) =
            ([profile[index], profile[index + 1]], [foot[index], foot[index + 1], head[index + 1], head[index]]);
        let place = point("Origin", foot[index]) + &direction("Normal", [a[1] - b[1], b[0] - a[0], 0.0]);
        tag("Plane3D", tag("FaceBoundaryCurve", polygon(&boundary)) + &place)
    };
    let contour = polyline(&foot) + &polyline(&head) + &line(foot[0], head[0]) + &line(foot[5], head[5]);
    let collection = tag("SurfaceCollection id='zigzag'", (0..5).map(face).collect::<String>());
    assert_near(shell(&tag("SurfaceRef localRef='zigzag'", ""), &contour, &collection), 16.0 * THICKNESS, 1e-9);
}

#[test]
fn a_patch_counts_only_within_its_boundary() {
    // A pyramid's four faces, each of which goes on past the ridges.
    let base = [[1.0, 1.0, 0.0], [-1.0, 1.0, 0.0], [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0]];
    let face = |index: usize| {
        let (a, b) = (base[index], base[(index + 1) % 4]);
        let beyond = |[x, y, _]: Point| [x - a[0] - b[0], y - a[1] - b[1], 1.0];
        let patch = spline([2, 2], ["0 0 1 1"; 2], &[a, beyond(a), b, beyond(b)].map(|corner| (corner, 1.0)));
        patch.replacen('>', &format!(">{}", tag("FaceBoundaryCurve", polygon(&[a, b, [0.0, 0.0, 0.5]]))), 1)
    };
    assert_near(
        shell(&(0..4).map(face).collect::<String>(), &polygon(&base), ""),
        4.0 * 1.25_f64.sqrt() * THICKNESS,
        0.01,
    );
}

#[test]
fn a_plate_whose_surface_is_missing_is_spanned_with_a_warning() {
    let spanned = |contour: &str| {
        let plate = plate(THICKNESS, contour, &lengths(&[("Offset", -THICKNESS / 2.0)]));
        let model = built(&file(panel(&tag("SurfaceRef localRef='lost'", ""), &plate, "")));
        assert!(model.warnings[0].ends_with("its surface is not in the file: \"plate\""), "{:?}", model.warnings);
        volume(&model.objects[0]) / THICKNESS
    };
    assert_near(spanned(&bilge(1.0, [0.0, 3.0])), 1.5 * PI, 5e-4);
    // This contour is also that of a trough with upright ends, which is the less likely for its corners.
    let camber = [[-7.0, 0.0], [-3.0, 3.0], [3.0, 3.0], [7.0, 0.0]];
    let [aft, fore] = [0.0, 4.0].map(|x| camber.map(|[y, z]| [x, y, z]));
    assert_near(
        spanned(&(polyline(&aft) + &polyline(&fore) + &line(aft[0], fore[0]) + &line(aft[3], fore[3]))),
        64.0,
        1e-9,
    );
    // The area of z = 0.2 x y over this square is 4 (1 + 0.2² / 3), to within 0.02%.
    let saddle = [[1.0, 1.0, 0.2], [-1.0, 1.0, -0.2], [-1.0, -1.0, 0.2], [1.0, -1.0, -0.2]];
    assert_near(spanned(&polygon(&saddle)), 4.0 * (1.0 + 0.04 / 3.0), 2e-3);
}
