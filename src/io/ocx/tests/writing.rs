//! Pieces of OCX, in metres unless they say otherwise.

use std::fmt::Display;

pub type Point = [f64; 3];

pub const X: Point = [1.0, 0.0, 0.0];
pub const Y: Point = [0.0, 1.0, 0.0];
pub const Z: Point = [0.0, 0.0, 1.0];
pub const ORIGIN: Point = [0.0; 3];

/// An element, whose name may be followed by attributes.
pub fn tag(start: &str, content: impl Display) -> String {
    format!("<ocx:{start}>{content}</ocx:{}>\n", start.split(' ').next().unwrap())
}

/// A file of schema 3.1. Catalogue items may stand among the parts.
pub fn file(content: impl Display) -> String {
    let steel =
        tag("Material id='steel' name='AH36' ocx:grade='A36'", "<ocx:Density numericvalue='7850' unit='UKgOverm3'/>");
    tag("ocxXML schemaVersion='3.1.0' xmlns:ocx='ocx'", tag("Vessel name='Hull'", content) + &steel)
}

pub fn lengths(all: &[(&str, f64)]) -> String {
    all.iter().map(|(name, value)| format!("<ocx:{name} numericvalue='{value}' unit='Um'/>")).collect()
}

pub fn degrees(name: &str, value: f64) -> String {
    format!("<ocx:{name} numericvalue='{value}' unit='Udeg'/>")
}

pub fn point(name: &str, [x, y, z]: Point) -> String {
    format!("<ocx:{name} coordinates='{x} {y} {z}' unit='Um'/>")
}

pub fn direction(name: &str, [x, y, z]: Point) -> String {
    format!("<ocx:{name} direction='{x} {y} {z}'/>")
}

pub fn line(from: Point, to: Point) -> String {
    tag("Line3D", point("StartPoint", from) + &point("EndPoint", to))
}

pub fn arc(from: Point, through: Point, to: Point) -> String {
    tag("CircumArc3D", point("StartPoint", from) + &point("IntermediatePoint", through) + &point("EndPoint", to))
}

pub fn circle(centre: Point, normal: Point, radius: f64) -> String {
    tag("Circle3D", lengths(&[("Diameter", 2.0 * radius)]) + &point("Center", centre) + &direction("Normal", normal))
}

pub fn polyline(points: &[Point]) -> String {
    tag("PolyLine3D", points.iter().map(|&corner| point("Point3D", corner)).collect::<String>())
}

pub fn polygon(corners: &[Point]) -> String {
    polyline(&[corners, &corners[..1]].concat())
}

/// A rectangle in the plane z = 0.
pub fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> String {
    polygon(&[[x0, y0, 0.0], [x1, y0, 0.0], [x1, y1, 0.0], [x0, y1, 0.0]])
}

pub fn controls(all: &[(Point, f64)]) -> String {
    let control = |&(place, weight): &(Point, f64)| point(&format!("ControlPoint weight='{weight}'"), place);
    tag("ControlPtList", all.iter().map(control).collect::<String>())
}

pub fn plane(normal: Point) -> String {
    tag("Plane3D", point("Origin", ORIGIN) + &direction("Normal", normal))
}

/// A cylinder about the x axis, from x = −1 to 9.
pub fn cylinder(radius: f64) -> String {
    let sizes = lengths(&[("Radius", radius), ("Height", 10.0)]);
    tag("Cylinder3D", point("Origin", [-1.0, 0.0, 0.0]) + &direction("Axis", X) + &sizes)
}

pub fn sphere(radius: f64) -> String {
    tag("Sphere3D", point("Origin", ORIGIN) + &lengths(&[("Radius", radius)]))
}

pub fn plate(thickness: f64, contour: &str, more: &str) -> String {
    let material = tag("PlateMaterial localRef='steel'", lengths(&[("Thickness", thickness)]));
    tag("Plate name='plate'", tag("OuterContour", contour) + &material + more)
}

pub fn panel(surface: &str, plates: &str, more: &str) -> String {
    tag("Panel name='panel'", tag("UnboundedGeometry", surface) + &tag("ComposedOf", plates) + more)
}

/// A plate of 4 m by 2 m by 10 mm on the plane z = 0.
pub fn deck(more: &str) -> String {
    panel(&plane(Z), &plate(0.01, &rectangle([0.0, -1.0], [4.0, 1.0]), ""), more)
}

/// The catalogue's hole `hole`, placed with the given axes.
pub fn hole(origin: Point, x: Point, y: Point) -> String {
    let placement = point("Origin", origin) + &direction("PrimaryAxis", x) + &direction("SecondaryAxis", y);
    tag("Hole2DContour name='manhole'", tag("HoleRef localRef='hole'", "") + &tag("Transformation", placement))
}

pub fn hole_shape(kind: &str, sizes: &[(&str, f64)]) -> String {
    tag("Hole2D id='hole'", tag(kind, lengths(sizes)))
}

/// The catalogue's section `bar`.
pub fn section(kind: &str, sizes: &[(&str, f64)]) -> String {
    tag("BarSection id='bar' name='profile'", tag(kind, lengths(sizes)))
}

/// A flat bar of 100 mm by 10.
pub fn flat_bar() -> String {
    section("FlatBar", &[("Height", 0.1), ("Width", 0.01)])
}

pub fn inclination(position: Point, web: Point, flange: Point) -> String {
    let directions = direction("WebDirection", web) + &direction("FlangeDirection", flange);
    tag("Inclination", directions + &point("Position", position))
}

/// A part with the section `bar`.
pub fn bar(kind: &str, trace: &str, [u, v]: [f64; 2], more: &str) -> String {
    let section = tag("SectionRef localRef='bar'", lengths(&[("OffsetU", u), ("OffsetV", v)]));
    let trace = tag("TraceLine", tag("CompositeCurve3D", trace));
    tag(&format!("{kind} name='bar'"), trace + &tag("MaterialRef localRef='steel'", "") + &section + more)
}

/// A stiffener from x = 1 to 3, whose web points up and whose flange points along y.
pub fn stiffener(more: &str) -> String {
    bar("Stiffener", &line(X, [3.0, 0.0, 0.0]), [0.0; 2], &(inclination(X, Z, Y) + more))
}

/// A flat patch within some corners, which faces those who see them counter-clockwise.
pub fn facet(corners: &[Point]) -> String {
    let normal = crate::geometry::vector_area(corners.iter().map(|&corner| corner.into())).to_array();
    let place = point("PointOnSurface", corners[0]) + &direction("Normal", normal);
    tag("Plane3D", tag("FaceBoundaryCurve", polygon(corners)) + &place)
}

/// The corners of a face of the box between two corners, counter-clockwise from outside. `side` is 0 for the lower.
pub fn box_face(ends: [Point; 2], axis: usize, side: usize) -> [Point; 4] {
    [[0, 0], [side, 1 - side], [1, 1], [1 - side, side]]
        .map(|[u, v]| std::array::from_fn(|index| ends[[side, u, v][(index + 3 - axis) % 3]][index]))
}
