//! A writer of small IFC files, in millimetres, for the tests beside it.

mod breps;
mod cuts;
mod faults;
mod maps;
mod profiles;
mod shapes;
mod stated;
mod sweeps;
mod tags;

use glam::DVec3;

use crate::io::testing::{area, read, triangles};
use crate::io::{Item, Model};
use crate::{Grid, LoadOptions, Query};

const MILLIMETRE: &str = "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)";

/// A file in the making. Record 1 is its unit of length, and record 3 its project.
struct Ifc(Vec<String>);

fn list(numbers: &[f64]) -> String {
    format!("({})", numbers.iter().map(|number| format!("{number:?}")).collect::<Vec<_>>().join(","))
}

impl Ifc {
    fn new() -> Self {
        Self([MILLIMETRE, "IFCUNITASSIGNMENT((#1))", "IFCPROJECT('p',$,'Yard',$,$,$,$,$,#2)"].map(String::from).into())
    }

    /// Adds a record, and returns a reference to it.
    fn add(&mut self, record: impl Into<String>) -> String {
        self.0.push(record.into());
        format!("#{}", self.0.len())
    }

    fn point(&mut self, at: &[f64]) -> String {
        self.add(format!("IFCCARTESIANPOINT({})", list(at)))
    }

    fn direction(&mut self, along: &[f64]) -> String {
        self.add(format!("IFCDIRECTION({})", list(along)))
    }

    fn polyline<const N: usize>(&mut self, points: &[[f64; N]]) -> String {
        let points: Vec<_> = points.iter().map(|point| self.point(point)).collect();
        self.add(format!("IFCPOLYLINE(({}))", points.join(",")))
    }

    fn axes(&mut self, at: [f64; 3], z: [f64; 3], x: [f64; 3]) -> String {
        let (point, z, x) = (self.point(&at), self.direction(&z), self.direction(&x));
        self.add(format!("IFCAXIS2PLACEMENT3D({point},{z},{x})"))
    }

    /// A frame that is turned about z by `angle`.
    fn frame(&mut self, at: [f64; 3], angle: f64) -> String {
        let (point, z) = (self.point(&at), self.add("IFCDIRECTION((0.,0.,1.))"));
        let x = self.add(format!("IFCDIRECTION({})", list(&[angle.cos(), angle.sin(), 0.0])));
        self.add(format!("IFCAXIS2PLACEMENT3D({point},{z},{x})"))
    }

    fn place(&mut self, within: &str, at: [f64; 3], angle: f64) -> String {
        let frame = self.frame(at, angle);
        self.add(format!("IFCLOCALPLACEMENT({within},{frame})"))
    }

    fn extrude(&mut self, profile: impl Into<String>, at: [f64; 3], height: f64) -> String {
        let (profile, frame, up) = (self.add(profile), self.frame(at, 0.0), self.add("IFCDIRECTION((0.,0.,1.))"));
        self.add(format!("IFCEXTRUDEDAREASOLID({profile},{frame},{up},{height:?})"))
    }

    /// A box that stands with the middle of its base `at`.
    fn block(&mut self, [x, y, z]: [f64; 3], at: [f64; 3]) -> String {
        self.extrude(format!("IFCRECTANGLEPROFILEDEF(.AREA.,'FL',$,{x:?},{y:?})"), at, z)
    }

    fn representation(&mut self, identifier: &str, kind: &str, items: &str) -> String {
        self.add(format!("IFCSHAPEREPRESENTATION($,'{identifier}','{kind}',({items}))"))
    }

    fn product(&mut self, class: &str, name: &str, place: &str, representations: &str) -> String {
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({representations}))"));
        self.add(format!("{class}('guid of {name}',$,'{name}',$,$,{place},{shape},$,$)"))
    }

    fn element(&mut self, class: &str, name: &str, place: &str, items: &str) -> String {
        let body = self.representation("Body", "SolidModel", items);
        self.product(class, name, place, &body)
    }

    /// A cube of one metre.
    fn cube(&mut self, class: &str, name: &str) -> String {
        let block = self.block([1000.0; 3], [0.0; 3]);
        self.element(class, name, "$", &block)
    }

    fn relate(&mut self, class: &str, first: &str, second: &str) {
        self.add(format!("{class}('r',$,$,$,{first},{second})"));
    }

    fn cut(&mut self, host: &str, place: &str, items: &str) {
        let opening = self.element("IFCOPENINGELEMENT", "Hole", place, items);
        self.relate("IFCRELVOIDSELEMENT", host, &opening);
    }

    fn map(&mut self, items: &str, to: [f64; 3], scale: f64) -> String {
        let (source, origin) = (self.representation("Body", "SolidModel", items), self.frame([0.0; 3], 0.0));
        let (map, point) = (self.add(format!("IFCREPRESENTATIONMAP({origin},{source})")), self.point(&to));
        let target = self.add(format!("IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{point},{scale:?},$)"));
        self.add(format!("IFCMAPPEDITEM({map},{target})"))
    }

    fn text(&self) -> String {
        let records: String = self.0.iter().zip(1..).map(|(record, id)| format!("#{id}={record};\n")).collect();
        format!("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n")
    }

    /// The model, which has to come without complaint.
    #[track_caller]
    fn sound(&self) -> Model {
        let model = read(self.text());
        assert_eq!([&model.warnings[..], &model.skipped].concat(), [""; 0]);
        model
    }
}

/// A file with one member, whose items `write` gives.
fn member(write: impl FnOnce(&mut Ifc) -> String) -> Ifc {
    let mut ifc = Ifc::new();
    let items = write(&mut ifc);
    ifc.element("IFCMEMBER", "Member", "$", &items);
    ifc
}

/// The paint area of files that are given together, in square metres.
fn paint(files: &[&Ifc]) -> f64 {
    let mut grid = Grid::new();
    for file in files {
        grid.load_bytes(file.text().as_bytes(), "part.ifc", &LoadOptions::default()).unwrap();
    }
    grid.compute().unwrap();
    grid.area(Query::paint()).unwrap()
}

/// Asserts the area and the volume, in millimetres. The volume may be off by three times the share.
#[track_caller]
fn assert_size(model: &Model, area: f64, volume: f64, share: f64) {
    assert_area(model, area / 1e6, share);
    let cone = |triangle: [[f64; 3]; 3]| {
        let [a, b, c] = triangle.map(|corner| DVec3::from(corner) - DVec3::new(0.3, 0.2, 0.1));
        a.dot(b.cross(c)) / 6.0 * 1e9
    };
    let built: f64 = model.objects.iter().flat_map(triangles).map(cone).sum();
    assert!((built / volume - 1.0).abs() <= 3.0 * share, "{built} is not {volume}");
}

/// The lowest and the highest corner of the box around an object.
fn bounds(item: &Item) -> [DVec3; 2] {
    let corners = || triangles(item).concat().into_iter().map(DVec3::from);
    [corners().fold(DVec3::MAX, DVec3::min), corners().fold(DVec3::MIN, DVec3::max)]
}

#[track_caller]
fn assert_area(model: &Model, expected: f64, share: f64) {
    assert!((area(model) / expected - 1.0).abs() <= share, "{} is not {expected}", area(model));
}

#[track_caller]
fn assert_says(lines: &[String], words: &[&str]) {
    assert!(lines.iter().any(|line| words.iter().all(|word| line.contains(word))), "{lines:?} lack {words:?}");
}
