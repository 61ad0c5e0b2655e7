use super::{Ifc, assert_says, member};
use crate::io::testing::read;

/// The warnings about a bar of 2 m with this profile, of steel, which has these quantities or properties.
fn warnings(profile: &str, figures: &[&str]) -> Vec<String> {
    let mut ifc: Ifc = member(|ifc| ifc.extrude(profile, [0.0; 3], 2000.0));
    let bar = format!("(#{})", ifc.0.len());
    let units = ["AREAUNIT.,$,.SQUARE_METRE", "VOLUMEUNIT.,.MILLI.,.CUBIC_METRE", "MASSUNIT.,.KILO.,.GRAM"];
    ifc.0[1] =
        format!("IFCUNITASSIGNMENT((#1,{}))", units.map(|unit| ifc.add(format!("IFCSIUNIT(*,.{unit}.)"))).join(","));
    let figures = figures.iter().map(|figure| ifc.add(*figure)).collect::<Vec<_>>().join(",");
    let (set, steel) =
        (ifc.add(format!("IFCELEMENTQUANTITY('q',$,'Base',$,$,({figures}))")), ifc.add("IFCMATERIAL('S355J2',$,$)"));
    ifc.relate("IFCRELDEFINESBYPROPERTIES", &bar, &set);
    ifc.relate("IFCRELASSOCIATESMATERIAL", &bar, &steel);
    read(ifc.text()).warnings
}

/// It has 0.02 m³, 157 kg and 0.82 m².
const SQUARE: &str = "IFCRECTANGLEPROFILEDEF(.AREA.,$,$,100.,100.)";

#[test]
fn a_body_that_is_not_of_its_stated_size_is_named() {
    let cases = [
        ("IFCQUANTITYVOLUME('NetVolume',$,$,3.E7,$)", "0.0200 m³ for 0.0300"),
        ("IFCQUANTITYVOLUME('GrossVolume',$,$,1.E7,$)", "0.0200 m³ for 0.0100"),
        ("IFCQUANTITYWEIGHT('NetWeight',$,$,120.,$)", "157 kg for 120"),
        ("IFCQUANTITYAREA('NetSurfaceArea',$,$,0.51,$)", "0.820 m² for 0.510"),
        ("IFCQUANTITYAREA('OuterSurfaceArea',$,$,1.2,$)", "0.820 m² for 1.20"),
        ("IFCPROPERTYSINGLEVALUE('Net weight',$,IFCMASSMEASURE(300.),$)", "157 kg for 300"),
    ];
    for (figure, words) in cases {
        assert_says(&warnings(SQUARE, &[figure]), &["Member", "10%", words]);
    }
    let figures = ["IFCQUANTITYVOLUME('NetVolume',$,$,2.E7,$)", "IFCQUANTITYAREA('NetSurfaceArea',$,$,0.51,$)"];
    assert_says(&warnings(SQUARE, &figures), &["0.820 m² for 0.510"]);
}

#[test]
fn the_ways_in_which_exporters_count_raise_no_alarm() {
    let tube = "IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,100.,100.,4.,$,$)";
    let cases: [(&str, &[&str]); 6] = [
        (SQUARE, &["IFCQUANTITYVOLUME('NetVolume',$,$,2.1E7,$)", "IFCQUANTITYAREA('OuterSurfaceArea',$,$,1.1,$)"]),
        (SQUARE, &["IFCQUANTITYWEIGHT('GrossWeight',$,$,300.,$)"]),
        (SQUARE, &["IFCQUANTITYWEIGHT('NetWeight',$,$,120.,$)", "IFCQUANTITYWEIGHT('GrossWeight',$,$,157.,$)"]),
        (tube, &["IFCQUANTITYAREA('NetSurfaceArea',$,$,0.8,$)"]),
        ("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2000.,2000.)", &["IFCQUANTITYAREA('OuterSurfaceArea',$,$,16.,$)"]),
        ("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,3.,3.)", &["IFCPROPERTYSINGLEVALUE('Weight',$,IFCMASSMEASURE(0.1),$)"]),
    ];
    for (profile, figures) in cases {
        assert_eq!(warnings(profile, figures), [""; 0], "{figures:?}");
    }
}
