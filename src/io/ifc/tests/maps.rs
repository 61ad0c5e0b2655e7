use super::{Ifc, paint};
use crate::{Grid, LoadOptions};

/// A cube of one metre whose middle is `x` millimetres from the origin. `values` start with the eastings.
fn mapped(x: f64, system: &str, values: &str) -> Ifc {
    let mut ifc = Ifc::new();
    let (block, metre) = (ifc.block([1000.0; 3], [x, 0.0, 0.0]), ifc.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)"));
    ifc.element("IFCMEMBER", "Cube", "$", &block);
    let system = ifc.add(format!("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,{})", system.replace("metres", &metre)));
    ifc.add(format!("IFCMAPCONVERSION($,{system},{values})"));
    ifc
}

#[track_caller]
fn assert_paint(files: &[&Ifc], expected: f64) {
    assert!((paint(files) - expected).abs() < 1e-5, "{} is not {expected}", paint(files));
}

#[test]
fn files_stand_where_their_map_conversions_put_them() {
    let first = mapped(0.0, "metres", "500000.,5700000.,10.,$,$,0.001");
    assert_paint(&[&first, &mapped(0.0, "metres", "500020.,5700000.,10.,$,$,$")], 12.0);
    // Each of these touches the first with a whole face.
    let others = [
        mapped(0.0, "metres", "500001.,5700000.,10.,$,$,$"),
        mapped(0.0, "$", "500000000.,5700000000.,11000.,$,$,$"),
        mapped(0.0, "$", "500000.,5700001.,10.,$,$,0.001"),
        mapped(5000.0, "metres", "500000.,5699994.,10.,0.,2.,1."),
    ];
    for other in &others {
        assert_paint(&[&first, other], 10.0);
        assert_paint(&[other, &first], 10.0);
    }
}

#[test]
fn a_conversion_may_be_a_set_of_properties() {
    let mut old = Ifc::new();
    old.cube("IFCMEMBER", "Cube");
    let values = [("Eastings", "500001000."), ("Northings", "5700000000.")]
        .map(|(name, value)| old.add(format!("IFCPROPERTYSINGLEVALUE('{name}',$,IFCLENGTHMEASURE({value}),$)")));
    let set = old.add(format!("IFCPROPERTYSET('s',$,'ePSet_MapConversion',$,({}))", values.join(",")));
    old.relate("IFCRELDEFINESBYPROPERTIES", "(#3)", &set);
    assert_paint(&[&mapped(0.0, "metres", "500000.,5700000.,0.,$,$,$"), &old], 10.0);
}

#[test]
fn the_first_file_keeps_its_coordinates_and_another_map_is_warned_of() {
    let (mut grid, text) = (Grid::new(), mapped(0.0, "metres", "500000.,5700000.,10.,0.6,0.8,$").text());
    grid.load_bytes(text.as_bytes(), "a.ifc", &LoadOptions::default()).unwrap();
    assert!(grid.objects().all(|(_, cube)| cube.transform().apply([0.0; 3]) == [0.0; 3]));
    grid.load_bytes(text.replace("25832", "25833").as_bytes(), "b.ifc", &LoadOptions::default()).unwrap();
    grid.compute().unwrap();
    assert!(grid.warnings().unwrap().iter().any(|warning| warning.message.contains("EPSG:25833")));
}
