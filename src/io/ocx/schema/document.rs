//! A file's tree, with what it takes to follow references and to read quantities.

use std::collections::HashMap;

use glam::{DAffine3, DVec3};

use super::units::{Dimension, Units};
use crate::error::Result;
use crate::io::nurbs::MAX_DEGREE;
use crate::io::ocx::limits::{MAX_LENGTH, flaw};
use crate::io::reading::{Reading, quoted};
use crate::io::xml::{Element, Xml};
use crate::work::Task;

/// What a reference may lead to. Some files use one id for things of different kinds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Material,
    Section,
    HoleShape,
    Surface,
    Edge,
    Panel,
    Part,
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Id(&'a str),
    /// Its letters and digits, in lower case. The schema leaves the rest free.
    Guid(String),
}

pub struct Document<'a> {
    pub root: &'a Element<'a>,
    pub task: &'a Task<'a>,
    /// The first two numbers of the schema's version.
    pub version: [u32; 2],
    /// Whether NAPA wrote it.
    pub is_from_napa: bool,
    units: Units<'a>,
    targets: HashMap<(Kind, Key<'a>), &'a Element<'a>>,
    /// For each reference plane, by where it stands in the file, its coordinate system and its normal in that.
    grid: HashMap<usize, (&'a Element<'a>, DVec3)>,
}

impl<'a> Document<'a> {
    pub fn new(root: &'a Element<'a>, xml: &Xml, reading: &'a Reading<'a>) -> Result<Self> {
        const NEWEST: [u32; 2] = [3, 2];
        let stated = root.attribute("schemaVersion").unwrap_or_default();
        let mut numbers = stated.trim().split('.').map(|number| number.parse().ok());
        let version = numbers.next().flatten().zip(numbers.next().flatten()).map(<[u32; 2]>::from);
        if version.is_none_or(|version| !([2, 8]..=NEWEST).contains(&version)) {
            reading.warn(format_args!("the schema's version is {}, and only 2.8 to 3.2 are known", quoted(stated)));
        }
        let (units, targets, grid) = Default::default();
        let system = root.child("Header").and_then(|header| header.attribute("originating_system"));
        let is_from_napa = system.is_some_and(|system| system.to_ascii_lowercase().contains("napa"));
        let version = version.unwrap_or(NEWEST);
        let mut document = Self { root, task: reading.task, version, is_from_napa, units, targets, grid };
        document.index(root, xml, reading)?;
        Ok(document)
    }

    fn index(&mut self, parent: &'a Element<'a>, xml: &Xml, reading: &Reading) -> Result<()> {
        const ENTRY_BYTES: usize = 400;
        for element in &parent.children {
            self.task.check()?;
            if let Some(kind) = kind(element.name) {
                reading.hold(ENTRY_BYTES)?;
                for key in keys(element, "id") {
                    self.targets.entry((kind, key)).or_insert(element);
                }
            }
            let planes = |normal| element.children.iter().map(move |plane| (plane.offset, (parent, normal)));
            match element.name {
                "Unit" => self.units.define(element),
                "XRefPlanes" => self.grid.extend(planes(DVec3::X)),
                "YRefPlanes" => self.grid.extend(planes(DVec3::Y)),
                "ZRefPlanes" => self.grid.extend(planes(DVec3::Z)),
                name if name.ends_with("NURBSproperties") => {
                    if let Some(degree) = number(element, "degree").ok().filter(|&degree| degree > MAX_DEGREE as f64) {
                        let line = xml.line(element.offset);
                        return Err(reading.past_limit(format_args!(
                            "line {line}: a spline is of degree {degree}, and the limit is {MAX_DEGREE}; \
                             export it at a lower one"
                        )));
                    }
                }
                _ => {}
            }
            self.index(element, xml, reading)?;
        }
        Ok(())
    }

    /// What a reference leads to, by its id or else by its GUID.
    pub fn resolve(&self, reference: &'a Element<'a>, kind: Kind) -> Result<&'a Element<'a>> {
        let target = keys(reference, "localRef").find_map(|key| self.targets.get(&(kind, key)).copied());
        target.ok_or_else(|| flaw(format_args!("its {} leads to nothing in the file", reference.name)))
    }

    /// The normal of a `Plane3D` or a reference plane, or nothing for another surface.
    pub fn plane_normal(&self, surface: &Element) -> Result<Option<DVec3>> {
        match self.grid.get(&surface.offset) {
            Some(&(system, normal)) => Ok(Some(self.axes_of(system)?.transform_vector3(normal))),
            None => (surface.name == "Plane3D").then(|| self.direction(surface, "Normal")).transpose(),
        }
    }

    /// A point on such a plane.
    pub fn plane_point(&self, plane: &Element) -> Result<DVec3> {
        match self.grid.get(&plane.offset) {
            Some(&(system, normal)) => {
                let location = self.quantity(required(plane, "ReferenceLocation")?, Dimension::LENGTH)?;
                Ok(self.axes_of(system)?.transform_point3(normal * location))
            }
            None => self.coordinates(plane.child("Origin").map_or_else(|| required(plane, "PointOnSurface"), Ok)?),
        }
    }

    fn axes_of(&self, system: &Element) -> Result<DAffine3> {
        system.child("LocalCartesian").map_or(Ok(DAffine3::IDENTITY), |axes| self.transformation(axes))
    }

    /// The rigid motion that an origin and two axes give.
    pub fn transformation(&self, axes: &Element) -> Result<DAffine3> {
        let (origin, x) = (self.point(axes, "Origin")?, self.direction(axes, "PrimaryAxis")?);
        let z = x.cross(self.direction(axes, "SecondaryAxis")?).try_normalize();
        let z = z.ok_or_else(|| flaw("its two axes are one"))?;
        Ok(DAffine3::from_cols(x, z.cross(x), z, origin))
    }

    /// An element's value in metres, kilograms and radians.
    pub fn quantity(&self, element: &Element, dimension: Dimension) -> Result<f64> {
        let value = number(element, "numericvalue")?;
        if value == 0.0 { Ok(0.0) } else { bounded(value * self.unit(element, dimension)?, element) }
    }

    fn unit(&self, element: &Element, dimension: Dimension) -> Result<f64> {
        let id = element.attribute("unit").unwrap_or_default().trim();
        self.units.size(id, dimension).ok_or_else(|| {
            flaw(format_args!("its {} has the unit {}, which is unknown or of another kind", element.name, quoted(id)))
        })
    }

    /// The length in the child with this name, if there is one.
    pub fn length(&self, parent: &Element, name: &str) -> Result<Option<f64>> {
        parent.child(name).map(|child| self.quantity(child, Dimension::LENGTH)).transpose()
    }

    /// A length that has to be there, and be positive.
    pub fn size(&self, parent: &Element, name: &str) -> Result<f64> {
        let size = self.quantity(required(parent, name)?, Dimension::LENGTH)?;
        if size > 0.0 { Ok(size) } else { Err(flaw(format_args!("the {name} of its {} is {size} m", parent.name))) }
    }

    /// A length that counts only if it is there and is positive.
    pub fn positive(&self, parent: &Element, name: &str) -> Result<Option<f64>> {
        Ok(self.length(parent, name)?.filter(|&length| length > 0.0))
    }

    /// A point, as a list of coordinates or, before schema 3, as an element for each.
    pub fn coordinates(&self, point: &Element) -> Result<DVec3> {
        let point = point.child("Point3D").unwrap_or(point);
        if point.attribute("coordinates").is_none() {
            let [x, y, z] = ["X", "Y", "Z"].map(|axis| self.quantity(required(point, axis)?, Dimension::LENGTH));
            return Ok(DVec3::new(x?, y?, z?));
        }
        let place = DVec3::from(exactly(point, "coordinates")?) * self.unit(point, Dimension::LENGTH)?;
        bounded(place.length(), point).map(|_| place)
    }

    pub fn point(&self, parent: &Element, name: &str) -> Result<DVec3> {
        self.coordinates(required(parent, name)?)
    }

    /// The unit vector in the child with this name.
    pub fn direction(&self, parent: &Element, name: &str) -> Result<DVec3> {
        let element = required(parent, name)?;
        let vector = match element.attribute("direction") {
            Some(_) => DVec3::from(exactly(element, "direction")?),
            None => DVec3::new(number(element, "x")?, number(element, "y")?, number(element, "z")?),
        };
        vector.try_normalize().ok_or_else(|| flaw(format_args!("its {name} points nowhere")))
    }
}

fn kind(name: &str) -> Option<Kind> {
    Some(match name {
        "Material" | "Steel" | "Aluminium" => Kind::Material,
        "BarSection" => Kind::Section,
        "Hole2D" => Kind::HoleShape,
        "RefPlane" | "SurfaceCollection" | "Plane3D" | "NURBSSurface" | "ExtrudedSurface" => Kind::Surface,
        "Cylinder3D" | "Cone3D" | "Sphere3D" => Kind::Surface,
        "FreeEdgeCurve3D" | "Hole2DContour" => Kind::Edge,
        "Panel" => Kind::Panel,
        "Plate" | "Bracket" | "Stiffener" | "Pillar" | "EdgeReinforcement" => Kind::Part,
        _ => return None,
    })
}

fn keys<'a>(element: &'a Element, id: &str) -> impl Iterator<Item = Key<'a>> + use<'a> {
    let plain = |guid: &str| guid.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    let guid = element.attribute("GUIDRef").map(plain).filter(|guid: &String| !guid.is_empty());
    let id = element.attribute(id).map(str::trim).filter(|id| !id.is_empty());
    id.map(Key::Id).into_iter().chain(guid.map(Key::Guid))
}

/// An element's name, if it has one.
pub fn name<'e>(element: &'e Element) -> Option<&'e str> {
    element.attribute("name").map(str::trim).filter(|name| !name.is_empty())
}

/// What to call an element: its name, or else its id, its GUID or its type.
pub fn label<'e>(element: &'e Element) -> &'e str {
    let given = |key| element.attribute(key).filter(|text| !text.is_empty());
    name(element).or_else(|| given("id")).or_else(|| given("GUIDRef")).unwrap_or(element.name)
}

pub fn required<'e, 't>(parent: &'e Element<'t>, name: &str) -> Result<&'e Element<'t>> {
    parent.child(name).ok_or_else(|| flaw(format_args!("the {} has no {name}", parent.name)))
}

pub fn flag(element: &Element, name: &str) -> bool {
    element.attribute(name).is_some_and(|text| text.trim() == "1" || text.trim().eq_ignore_ascii_case("true"))
}

/// The finite numbers that an attribute lists.
pub fn numbers(element: &Element, name: &str) -> impl Iterator<Item = Result<f64>> {
    element.attribute(name).unwrap_or_default().split_whitespace().map(|word| {
        let number = word.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| flaw(format_args!("its {} holds {}, which is not a number", element.name, quoted(word))))
    })
}

fn exactly<const N: usize>(element: &Element, name: &str) -> Result<[f64; N]> {
    let numbers: Vec<_> = numbers(element, name).take(N + 1).collect::<Result<_>>()?;
    numbers
        .try_into()
        .map_err(|_| flaw(format_args!("its {} has too few or too many numbers in `{name}`", element.name)))
}

pub fn number(element: &Element, name: &str) -> Result<f64> {
    exactly(element, name).map(|[number]| number)
}

/// The number in an attribute that may be left out.
pub fn number_or(element: &Element, name: &str, default: f64) -> Result<f64> {
    element.attribute(name).map_or(Ok(default), |_| number(element, name))
}

fn bounded(value: f64, element: &Element) -> Result<f64> {
    let past = || flaw(format_args!("its {} is past {MAX_LENGTH:e}", element.name));
    (value.abs() <= MAX_LENGTH).then_some(value).ok_or_else(past)
}
