use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use glam::DVec3;

use super::{Ifc, assert_says, assert_size, bounds, list, member};
use crate::io::Model;
use crate::io::testing::{read, triangles};

const LENGTH: f64 = 1000.0;

fn bar(profile: impl FnOnce(&mut Ifc) -> String) -> Model {
    member(|ifc| {
        let profile = profile(ifc);
        ifc.extrude(profile, [0.0; 3], LENGTH)
    })
    .sound()
}

fn standard(kind: &str, values: &str) -> Model {
    bar(|_| format!("IFC{kind}PROFILEDEF(.AREA.,$,$,{values})"))
}

#[track_caller]
fn assert_section(model: &Model, girth: f64, area: f64, share: f64) {
    assert_size(model, girth * LENGTH + 2.0 * area, area * LENGTH, share);
}

#[test]
fn every_radius_rounds_its_corners() {
    // The girth and the area with square corners, and the radii. Those of hollow corners are positive.
    let cases: [(&str, &str, f64, f64, &[f64]); 10] = [
        ("ISHAPE", "58.,120.,5.,8.,6.,5.,$", 462.0, 1448.0, &[6.0, 6.0, 6.0, 6.0, -5.0, -5.0, -5.0, -5.0]),
        (
            "ASYMMETRICISHAPE",
            "150.,200.,8.,12.,18.,100.,10.,15.,4.,$,$,$",
            884.0,
            4224.0,
            &[18.0, 18.0, 15.0, 15.0, -4.0, -4.0],
        ),
        ("USHAPE", "100.,50.,6.,8.,9.,5.,$", 388.0, 1304.0, &[9.0, 9.0, -5.0, -5.0]),
        ("ZSHAPE", "100.,55.,6.5,8.,8.,4.", 407.0, 1426.0, &[8.0, 8.0, -4.0, -4.0]),
        ("CSHAPE", "100.,50.,3.,15.,6.", 442.0, 654.0, &[6.0, 6.0, 6.0, 6.0, -9.0, -9.0, -9.0, -9.0]),
        ("LSHAPE", "150.,90.,10.,12.,6.,$", 480.0, 2300.0, &[12.0, -6.0, -6.0]),
        ("LSHAPE", "100.,$,10.,$,$,$", 400.0, 1900.0, &[]),
        ("TSHAPE", "100.,120.,10.,10.,11.,5.,3.,$,$", 440.0, 2100.0, &[11.0, 11.0, -5.0, -5.0, -3.0, -3.0]),
        ("RECTANGLEHOLLOW", "100.,60.,5.,5.,10.", 600.0, 1500.0, &[5.0, 5.0, 5.0, 5.0, -10.0, -10.0, -10.0, -10.0]),
        ("ROUNDEDRECTANGLE", "100.,60.,30.", 320.0, 6000.0, &[-30.0; 4]),
    ];
    for (kind, values, girth, area, radii) in cases {
        let girth = girth - (2.0 - FRAC_PI_2) * radii.iter().map(|radius| radius.abs()).sum::<f64>();
        let area = area + (1.0 - FRAC_PI_4) * radii.iter().map(|radius| radius * radius.abs()).sum::<f64>();
        assert_section(&standard(kind, values), girth, area, 1e-3);
    }
}

#[test]
fn a_centre_of_gravity_is_not_taken_for_a_radius() {
    assert_section(&standard("ASYMMETRICISHAPE", "150.,200.,8.,12.,$,100.,$,$,7."), 884.0, 4408.0, 1e-6);
}

#[test]
fn a_sloped_flange_has_its_thickness_halfway() {
    // Each flange is 6 thick at its tip and 13 at the web, which is 70 away.
    let model = standard("USHAPE", &format!("200.,80.,10.,10.,$,$,{:?}", 0.1f64.atan()));
    assert_section(&model, 200.0 + 160.0 + 12.0 + 174.0 + 2.0 * 70f64.hypot(7.0), 2000.0 + 70.0 * 19.0, 1e-6);
}

#[test]
fn the_flanges_of_a_z_include_its_web_and_the_upper_one_points_back() {
    let model = standard("ZSHAPE", "200.,80.,10.,13.,$,$");
    assert_section(&model, 700.0, 2000.0 + 2.0 * 70.0 * 13.0, 1e-6);
    let corners = triangles(&model.objects[0]).concat();
    assert!(corners.iter().any(|&corner| DVec3::from(corner).abs_diff_eq(DVec3::new(-0.075, 0.1, 0.0), 1e-6)));
}

#[test]
fn a_trapezium_is_centred_on_its_box() {
    let model = standard("TRAPEZIUM", "1000.,1000.,400.,300.");
    assert_section(&model, 3000.0, 400_000.0, 1e-6);
    assert!(bounds(&model.objects[0])[0].abs_diff_eq(DVec3::new(-0.65, -0.2, 0.0), 1e-6));
}

#[test]
fn a_centre_line_is_given_its_thickness() {
    let folded =
        |points: &[[f64; 2]]| bar(|ifc| format!("IFCCENTERLINEPROFILEDEF(.AREA.,$,{},2.)", ifc.polyline(points)));
    assert_section(&folded(&[[60.0, 0.0], [0.0, 0.0], [0.0, 150.0], [60.0, 150.0]]), 544.0, 540.0, 1e-6);
    assert_section(&folded(&[[0.0, 0.0], [30.0, 0.0], [30.0, 40.0], [0.0, 0.0]]), 240.0, 240.0, 1e-6);
    let rolled = bar(|ifc| {
        let frame = ifc.frame([0.0; 3], 0.0);
        let circle = ifc.add(format!("IFCCIRCLE({frame},100.)"));
        let arc = ifc
            .add(format!("IFCTRIMMEDCURVE({circle},(IFCPARAMETERVALUE(1.)),(IFCPARAMETERVALUE(-1.)),.F.,.PARAMETER.)"));
        format!("IFCCENTERLINEPROFILEDEF(.AREA.,$,{arc},4.)")
    });
    assert_section(&rolled, 408.0, 800.0, 1e-3);
}

#[test]
fn an_arc_keeps_its_area_however_shallow() {
    for (angle, radius) in [(0.05, 20_000.0), (0.8, 2600.0), (1.5, 40.0), (1.5 * PI, 300.0f64)] {
        let [x, y] = [(angle / 2.0).sin(), (angle / 2.0).cos()].map(|share| radius * share);
        let points = [[x, 0.0], [0.0, radius - y], [-x, 0.0]];
        let indexed = |ifc: &mut Ifc| {
            let points = ifc.add(format!("IFCCARTESIANPOINTLIST2D(({}))", points.map(|at| list(&at)).join(",")));
            ifc.add(format!("IFCINDEXEDPOLYCURVE({points},(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),.F.)"))
        };
        let composite = |ifc: &mut Ifc| {
            let (frame, [from, _, to]) = (ifc.frame([0.0, -y, 0.0], 0.0), points.map(|at| ifc.point(&at)));
            let circle = ifc.add(format!("IFCCIRCLE({frame},{radius:?})"));
            let arc = ifc.add(format!("IFCTRIMMEDCURVE({circle},({from}),({to}),.T.,.CARTESIAN.)"));
            let parts = [(arc, "T"), (ifc.polyline(&[points[0], points[2]]), "F")];
            let parts =
                parts.map(|(part, sense)| ifc.add(format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.{sense}.,{part})")));
            ifc.add(format!("IFCCOMPOSITECURVE(({}),.F.)", parts.join(",")))
        };
        for outline in [&indexed as &dyn Fn(&mut Ifc) -> String, &composite] {
            let model = bar(|ifc| format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{})", outline(ifc)));
            assert_section(&model, radius * angle + 2.0 * x, radius * radius * (angle - angle.sin()) / 2.0, 2e-3);
        }
    }
}

#[test]
fn a_gap_in_an_outline_is_warned_of() {
    let ifc = member(|ifc| {
        let parts = [[[0.0, 0.0], [100.0, 0.0]], [[100.0, 50.0], [0.0, 50.0]]].map(|ends| {
            let line = ifc.polyline(&ends);
            ifc.add(format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{line})"))
        });
        let outline = ifc.add(format!("IFCCOMPOSITECURVE(({}),.F.)", parts.join(",")));
        ifc.extrude(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outline})"), [0.0; 3], LENGTH)
    });
    assert_says(&read(ifc.text()).warnings, &["gap", "Member"]);
}
