use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2, TAU};

use super::{Ifc, assert_area, assert_says, assert_size, member, paint};
use crate::io::testing::read;

const X: [f64; 3] = [1.0, 0.0, 0.0];
const Y: [f64; 3] = [0.0, 1.0, 0.0];
const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// Edges, each with whether it is run along or against.
type Bound<'a> = &'a [(&'a str, bool)];

impl Ifc {
    /// A conic or a surface, with its frame.
    fn placed(&mut self, class: &str, [at, z, x]: [[f64; 3]; 3], sizes: &str) -> String {
        let frame = self.axes(at, z, x);
        self.add(format!("{class}({frame}{sizes})"))
    }

    fn edge(&mut self, ends: [[f64; 3]; 2], curve: &str) -> String {
        let [from, to] = ends.map(|end| {
            let point = self.point(&end);
            self.add(format!("IFCVERTEXPOINT({point})"))
        });
        self.add(format!("IFCEDGECURVE({from},{to},{curve},.T.)"))
    }

    /// A whole circle about `axis`, from and to its point along `x`.
    fn ring(&mut self, [at, axis, x]: [[f64; 3]; 3], radius: f64) -> String {
        let circle = self.placed("IFCCIRCLE", [at, axis, x], &format!(",{radius:?}"));
        self.edge([std::array::from_fn(|index| at[index] + radius * x[index]); 2], &circle)
    }

    fn face(&mut self, surface: &str, bounds: &[Bound]) -> String {
        let bound = |edges: &Bound| {
            let oriented = |&(edge, along): &(&str, bool)| {
                self.add(format!("IFCORIENTEDEDGE(*,*,{edge},.{}.)", if along { "T" } else { "F" }))
            };
            let edges = edges.iter().map(oriented).collect::<Vec<_>>().join(",");
            let ring = self.add(format!("IFCEDGELOOP(({edges}))"));
            self.add(format!("IFCFACEBOUND({ring},.T.)"))
        };
        let bounds = bounds.iter().map(bound).collect::<Vec<_>>().join(",");
        self.add(format!("IFCADVANCEDFACE(({bounds}),{surface},.T.)"))
    }

    /// A flat face within one edge. Its plane's frame does not count.
    fn lid(&mut self, edge: &str, along: bool) -> String {
        let plane = self.placed("IFCPLANE", [[0.0; 3], Z, X], "");
        self.face(&plane, &[&[(edge, along)]])
    }

    fn brep(&mut self, faces: &[String]) -> String {
        let shell = self.add(format!("IFCCLOSEDSHELL(({}))", faces.join(",")));
        self.add(format!("IFCADVANCEDBREP({shell})"))
    }

    /// The shell of a cube, facing outward.
    fn shell(&mut self, low: [f64; 3], side: f64) -> String {
        let corner = |bits: usize| [0, 1, 2].map(|axis| low[axis] + side * (bits >> axis & 1) as f64);
        let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]].map(|face| {
            let corners = face.map(|bits| self.point(&corner(bits))).join(",");
            let ring = self.add(format!("IFCPOLYLOOP(({corners}))"));
            let bound = self.add(format!("IFCFACEOUTERBOUND({ring},.T.)"));
            self.add(format!("IFCFACE(({bound}))"))
        });
        self.add(format!("IFCCLOSEDSHELL(({}))", faces.join(",")))
    }
}

#[test]
fn the_voids_of_a_brep_are_painted() {
    let ifc = member(|ifc| {
        let (outer, first, second) =
            (ifc.shell([0.0; 3], 1000.0), ifc.shell([10.0; 3], 400.0), ifc.shell([500.0; 3], 490.0));
        ifc.add(format!("IFCFACETEDBREPWITHVOIDS({outer},({first},{second}))"))
    });
    assert_size(&ifc.sound(), 6.0 * (1e6 + 160_000.0 + 240_100.0), 1e9 - 64e6 - 117_649e3, 1e-6);
    assert!((paint(&[&ifc]) - 8.4006).abs() < 1e-5);
}

#[test]
fn a_mitred_cylinder_is_built_with_a_seam_or_without() {
    for has_seam in [true, false] {
        let ifc = member(|ifc| {
            let (foot, top) = (ifc.ring([[0.0; 3], Z, X], 50.0), [50.0, 0.0, 1050.0]);
            let frame = [[0.0, 0.0, 1000.0], [-1.0, 0.0, 1.0], [1.0, 0.0, 1.0]];
            let ellipse = ifc.placed("IFCELLIPSE", frame, &format!(",{:?},50.", 50.0 * SQRT_2));
            let line = ifc.polyline(&[[50.0, 0.0, 0.0], top]);
            let (mitre, seam) = (ifc.edge([top; 2], &ellipse), ifc.edge([[50.0, 0.0, 0.0], top], &line));
            let cylinder = ifc.placed("IFCCYLINDRICALSURFACE", [[0.0; 3], Z, Y], ",50.");
            let side = match has_seam {
                true => ifc.face(&cylinder, &[&[(&foot, true), (&seam, true), (&mitre, false), (&seam, false)]]),
                false => ifc.face(&cylinder, &[&[(&foot, true)], &[(&mitre, false)]]),
            };
            let faces = [side, ifc.lid(&foot, false), ifc.lid(&mitre, true)];
            ifc.brep(&faces)
        });
        assert_size(&ifc.sound(), TAU * 50_000.0 + PI * 2500.0 * (1.0 + SQRT_2), PI * 2500.0 * 1000.0, 2e-3);
    }
}

#[test]
fn the_way_that_its_rims_run_says_which_part_of_a_torus_is_meant() {
    for (along, turn) in [(true, 0.25), (false, 0.75)] {
        let ifc = member(|ifc| {
            let (start, end) = (ifc.ring([[300.0, 0.0, 0.0], Y, X], 50.0), ifc.ring([[0.0, 300.0, 0.0], X, Y], 50.0));
            let torus = ifc.placed("IFCTOROIDALSURFACE", [[0.0; 3], Z, X], ",300.,50.");
            let side = ifc.face(&torus, &[&[(&start, along)], &[(&end, along)]]);
            let faces = [side, ifc.lid(&start, !along), ifc.lid(&end, !along)];
            ifc.brep(&faces)
        });
        let length = TAU * 300.0 * turn;
        assert_size(&ifc.sound(), TAU * 50.0 * length + 2.0 * PI * 2500.0, PI * 2500.0 * length, 3e-3);
    }
}

#[test]
fn a_sphere_is_cut_on_either_side_of_a_circle_wherever_its_poles_are() {
    for (axis, x) in [(Z, X), (Y, X), ([0.0, 0.8, 0.6], X)] {
        for (along, height) in [(true, 72.0), (false, 128.0)] {
            let ifc = member(|ifc| {
                let rim = ifc.ring([[0.0, 0.0, 28.0], Z, X], 96.0);
                let sphere = ifc.placed("IFCSPHERICALSURFACE", [[0.0; 3], axis, x], ",100.");
                let faces = [ifc.face(&sphere, &[&[(&rim, along)]]), ifc.lid(&rim, !along)];
                ifc.brep(&faces)
            });
            let volume = PI * height * height * (100.0 - height / 3.0);
            assert_size(&ifc.sound(), TAU * 100.0 * height + PI * 96.0 * 96.0, volume, 4e-3);
        }
    }
}

#[test]
fn a_cone_is_built_up_to_its_tip() {
    for has_seam in [true, false] {
        let ifc = member(|ifc| {
            let ends = [[300.0, 0.0, 0.0], [0.0, 0.0, 400.0]];
            let (rim, line, origin) = (ifc.ring([[0.0; 3], Z, X], 300.0), ifc.polyline(&ends), ifc.point(&[0.0; 3]));
            let (seam, axis) = (ifc.edge(ends, &line), ifc.add(format!("IFCAXIS1PLACEMENT({origin},$)")));
            let profile = ifc.add(format!("IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,{line})"));
            let cone = ifc.add(format!("IFCSURFACEOFREVOLUTION({profile},$,{axis})"));
            let bound = [(&*rim, true), (&seam, true), (&seam, false)];
            let faces = [ifc.face(&cone, &[&bound[..if has_seam { 3 } else { 1 }]]), ifc.lid(&rim, false)];
            ifc.brep(&faces)
        });
        assert_size(&ifc.sound(), PI * 300.0 * 800.0, PI * 90_000.0 * 400.0 / 3.0, 2e-3);
    }
}

/// A quarter of a cylinder of radius 500 and height 900 as a rational patch, trimmed to the band between two heights.
fn trimmed_patch(ifc: &mut Ifc, radius: f64) -> String {
    let rows = [[500.0, 0.0], [500.0, 500.0], [0.0, 500.0]]
        .map(|[x, y]| [0.0, 900.0].map(|z| ifc.point(&[x, y, z])).join(","));
    let weights = format!("((1.,1.),({FRAC_1_SQRT_2:?},{FRAC_1_SQRT_2:?}),(1.,1.))");
    let form = ".UNSPECIFIED.,.F.,.F.,.F.,(3,3),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.";
    let patch = ifc.add(format!("IFCRATIONALBSPLINESURFACEWITHKNOTS(2,1,(({})),{form},{weights})", rows.join("),(")));
    let [low, high] = [200.0, 600.0].map(|z| {
        let circle = ifc.placed("IFCCIRCLE", [[0.0, 0.0, z], Z, X], &format!(",{radius:?}"));
        ifc.edge([[radius, 0.0, z], [0.0, radius, z]], &circle)
    });
    let [first, last] = [[radius, 0.0], [0.0, radius]].map(|[x, y]| ifc.edge([[x, y, 200.0], [x, y, 600.0]], "$"));
    ifc.face(&patch, &[&[(&low, true), (&last, true), (&high, false), (&first, false)]])
}

#[test]
fn a_spline_face_is_trimmed_in_a_surface_model_too() {
    let ifc = member(|ifc| {
        let face = trimmed_patch(ifc, 500.0);
        let shell = ifc.add(format!("IFCOPENSHELL(({face}))"));
        ifc.add(format!("IFCSHELLBASEDSURFACEMODEL(({shell}))"))
    });
    assert_area(&ifc.sound(), PI * 0.25 * 0.4, 1e-3);
}

#[test]
fn a_face_that_cannot_be_built_is_named() {
    let ifc = member(|ifc| {
        let faces = [trimmed_patch(ifc, 500.0), trimmed_patch(ifc, 700.0)];
        ifc.brep(&faces)
    });
    assert_says(&read(ifc.text()).warnings, &["faces are missing", "IfcAdvancedFace #", "Member"]);
}
