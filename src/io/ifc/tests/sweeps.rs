use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec3;

use super::{Ifc, assert_says, assert_size, bounds, member};
use crate::io::testing::read;

const LEGS: [[f64; 3]; 4] = [[0.0; 3], [600.0, 0.0, 0.0], [600.0, 400.0, 0.0], [600.0, 400.0, 600.0]];

/// The values follow the path.
fn rail(class: &str, path: &[[f64; 3]], values: &str) -> Ifc {
    member(|ifc| {
        let path = ifc.polyline(path);
        ifc.add(format!("{class}({path},{values})"))
    })
}

#[track_caller]
fn assert_round_bar(ifc: &Ifc, length: f64) {
    assert_size(&ifc.sound(), TAU * 20.0 * length + 2.0 * PI * 400.0, PI * 400.0 * length, 2e-3);
}

#[test]
fn a_disk_is_mitred_at_corners_or_bent_by_its_fillet() {
    assert_round_bar(&rail("IFCSWEPTDISKSOLID", &LEGS, "20.,$,$,$"), 1600.0);
    assert_round_bar(&rail("IFCSWEPTDISKSOLID", &LEGS, "20.,$,0.5,2.25"), 850.0);
    assert_round_bar(&rail("IFCSWEPTDISKSOLIDPOLYGONAL", &LEGS, "20.,$,$,$,$"), 1600.0);
    assert_round_bar(&rail("IFCSWEPTDISKSOLIDPOLYGONAL", &LEGS, "20.,$,$,$,100."), 1200.0 + 100.0 * PI);
    assert_round_bar(&rail("IFCSWEPTDISKSOLIDPOLYGONAL", &LEGS, "20.,$,$,$,200."), 800.0 + 200.0 * PI);
    let tube = rail("IFCSWEPTDISKSOLID", &LEGS, "20.,10.,$,$");
    assert_size(&tube.sound(), TAU * 30.0 * 1600.0 + 2.0 * PI * 300.0, PI * 300.0 * 1600.0, 2e-3);
}

#[test]
fn a_part_of_a_composite_path_is_swept_with_a_warning() {
    let rail = |end: f64| {
        member(|ifc| {
            let parts = [&LEGS[..3], &LEGS[2..]].map(|legs| {
                let line = ifc.polyline(legs);
                ifc.add(format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{line})"))
            });
            let path = ifc.add(format!("IFCCOMPOSITECURVE(({}),.F.)", parts.join(",")));
            ifc.add(format!("IFCSWEPTDISKSOLID({path},20.,$,0.,{end:?})"))
        })
    };
    assert_round_bar(&rail(3.0), 1600.0);
    let model = read(rail(2.0).text());
    assert_size(&model, TAU * 20.0 * 1020.0, PI * 400.0 * 1000.0, 2e-3);
    assert_says(&model.warnings, &["trimmed", "Member"]);
}

#[test]
fn a_closed_path_has_no_ends() {
    let path = [[0.0; 3], [300.0, 0.0, 0.0], [300.0, 400.0, 0.0], [0.0; 3]];
    assert_size(&rail("IFCSWEPTDISKSOLID", &path, "20.,$,$,$").sound(), TAU * 20.0 * 1200.0, PI * 400.0 * 1200.0, 2e-3);
}

#[test]
fn a_sweep_that_folds_into_itself_is_warned_of() {
    let path = [[0.0; 3], [300.0, 0.0, 0.0], [300.0, 10.0, 0.0], [0.0, 10.0, 0.0]];
    assert_says(&read(rail("IFCSWEPTDISKSOLID", &path, "20.,$,$,$").text()).warnings, &["folds", "Member"]);
}

#[test]
fn a_section_is_mitred_and_its_x_follows_the_reference() {
    for class in ["IFCFIXEDREFERENCESWEPTAREASOLID", "IFCSURFACECURVESWEPTAREASOLID"] {
        let model = member(|ifc| {
            let (path, frame) = (ifc.polyline(&LEGS[..3]), ifc.frame([0.0; 3], 0.0));
            let section = ifc.add("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,50.,80.)");
            let reference = match class.contains("FIXED") {
                true => ifc.direction(&[0.0, 0.0, 1.0]),
                false => ifc.add(format!("IFCPLANE({frame})")),
            };
            ifc.add(format!("{class}({section},{frame},{path},$,$,{reference})"))
        })
        .sound();
        assert_size(&model, 260.0 * 1000.0 + 8000.0, 4000.0 * 1000.0, 1e-6);
        assert!(bounds(&model.objects[0])[1].abs_diff_eq(DVec3::new(0.64, 0.4, 0.025), 1e-6));
    }
}

/// A profile that is turned about a line along y, 600 from its middle.
fn turned(class: &str, profile: &str, rest: impl FnOnce(&mut Ifc) -> String) -> Ifc {
    member(|ifc| {
        let (profile, point, along) =
            (ifc.add(profile), ifc.point(&[600.0, 0.0, 0.0]), ifc.direction(&[0.0, 1.0, 0.0]));
        let (axis, rest) = (ifc.add(format!("IFCAXIS1PLACEMENT({point},{along})")), rest(ifc));
        ifc.add(format!("{class}({profile},$,{axis},{rest})"))
    })
}

#[test]
fn revolutions_follow_pappus() {
    let hollow = "IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,100.,60.,5.,$,$)";
    for (angle, ends) in [(1.0, 3000.0), (TAU, 0.0)] {
        let model = turned("IFCREVOLVEDAREASOLID", hollow, |_| format!("{angle:?}")).sound();
        assert_size(&model, 600.0 * 600.0 * angle + ends, 1500.0 * 600.0 * angle, 3e-3);
    }
    let bend = turned("IFCREVOLVEDAREASOLIDTAPERED", "IFCCIRCLEPROFILEDEF(.AREA.,$,$,100.)", |ifc| {
        format!("{FRAC_PI_2:?},{}", ifc.add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,60.)"))
    });
    let length = 600.0 * FRAC_PI_2;
    assert_size(&bend.sound(), PI * (160.0 * length.hypot(40.0) + 13_600.0), PI * length * 19_600.0 / 3.0, 3e-3);
}

#[test]
fn a_profile_that_crosses_its_axis_is_warned_of() {
    let ifc = turned("IFCREVOLVEDAREASOLID", "IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2000.,60.)", |_| "1.".into());
    assert_says(&read(ifc.text()).warnings, &["crosses its axis", "Member"]);
}

#[test]
fn a_taper_to_a_scaled_profile_is_a_frustum() {
    let model = member(|ifc| {
        let (base, origin) = (ifc.add("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1200.,1200.)"), ifc.point(&[0.0; 2]));
        let half = ifc.add(format!("IFCCARTESIANTRANSFORMATIONOPERATOR2D($,$,{origin},0.5)"));
        let top = ifc.add(format!("IFCDERIVEDPROFILEDEF(.AREA.,$,{base},{half},$)"));
        let (frame, up) = (ifc.axes([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]), ifc.direction(&[0.0, 0.0, 1.0]));
        ifc.add(format!("IFCEXTRUDEDAREASOLIDTAPERED({base},{frame},{up},400.,{top})"))
    })
    .sound();
    assert_size(&model, 1.8e6 + 4.0 * 900.0 * 500.0, 400.0 * (1.8e6 + 720_000.0) / 3.0, 1e-6);
    assert!(bounds(&model.objects[0])[1].abs_diff_eq(DVec3::new(0.4, 0.6, 0.6), 1e-6));
}
