//! One model part, read as a stream of tags.

use std::collections::HashMap;
use std::sync::Arc;

use glam::DAffine3;

use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;
use crate::io::polygons::mesh_of_triangles;
use crate::io::reading::{AGAIN, Reading, quoted};
use crate::io::xml::{Element, Event, Xml};
use crate::mesh::Mesh;

const UNITS: [(&str, f64); 6] =
    [("micron", 1e-6), ("millimeter", 1e-3), ("centimeter", 1e-2), ("inch", 0.0254), ("foot", 0.3048), ("meter", 1.0)];
/// What follows `3dmanufacturing/` in the namespaces of the extensions that a file may require. They are read, or do
/// not bear on shape, or show in the objects that use them.
const EXTENSIONS: [&str; 8] =
    ["core", "production", "material", "trianglesets", "slice", "beamlattice", "booleanoperations", "displacement"];
/// What a tag that is kept takes in memory beside its texts, in bytes.
const TAG_BYTES: usize = 512;

/// Attributes, of which the later of two with one key counts.
pub(super) type Pairs = Vec<(Arc<str>, Arc<str>)>;

#[derive(Default)]
pub(super) struct Part {
    /// In metres.
    pub unit: f64,
    pub metadata: Pairs,
    pub objects: HashMap<u32, Object>,
    pub build: Vec<Reference>,
    /// The paths in its references.
    pub paths: Vec<String>,
}

#[derive(Default)]
pub(super) struct Object {
    pub name: String,
    pub attributes: Pairs,
    pub mesh: Option<Mesh>,
    pub components: Vec<Reference>,
    /// Why it cannot be built.
    pub fault: Option<&'static str>,
    /// Whether it is an aid to printing, and no part of the design.
    pub is_aid: bool,
    /// Whether its mesh stands in for a finer shape.
    pub is_rough: bool,
}

/// An item of the build, or a component.
pub(super) struct Reference {
    /// The part that has the object, if another.
    pub path: Option<String>,
    pub id: u32,
    pub transform: DAffine3,
    pub attributes: Pairs,
}

impl Part {
    pub fn read(bytes: &[u8], reading: &Reading) -> Result<Self> {
        let xml = Xml::new(bytes, reading)?;
        let (part, draft, materials, metadata) = Default::default();
        let mut parser = Parser { xml: &xml, reading, part, draft, materials, metadata, group: 0 };
        let mut open = Vec::new();
        xml.walk(|event| match event {
            Event::Start(element) => {
                open.push(element.name);
                parser.start(&open, element)
            }
            Event::Text(text) if open.last() == Some(&"metadata") => {
                reading.hold(3 * text.len()).map(|()| parser.metadata.1.push_str(&text))
            }
            Event::Text(_) => Ok(()),
            Event::End(_) => parser.end(&open).map(|()| _ = open.pop()),
        })?;
        Ok(parser.part)
    }
}

/// The object that is being read.
#[derive(Default)]
struct Draft {
    id: u32,
    object: Object,
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
}

struct Parser<'a> {
    xml: &'a Xml<'a>,
    reading: &'a Reading<'a>,
    part: Part,
    draft: Draft,
    /// The names in each group of base materials, and the group that is being read.
    materials: HashMap<u32, Vec<Arc<str>>>,
    group: u32,
    /// The name and text of the metadata that is being read.
    metadata: (String, String),
}

impl Parser<'_> {
    fn start(&mut self, open: &[&str], tag: &Element) -> Result<()> {
        match open {
            ["model", "resources", "object", "mesh", "triangles", "triangle"] => {
                let corners = [self.index(tag, "v1")?, self.index(tag, "v2")?, self.index(tag, "v3")?];
                return self.reading.push(&mut self.draft.triangles, corners);
            }
            ["model", "resources", "object", "mesh", "vertices", "vertex"] => {
                let point = [self.coordinate(tag, "x")?, self.coordinate(tag, "y")?, self.coordinate(tag, "z")?];
                return self.reading.push(&mut self.draft.vertices, point);
            }
            ["model", "resources", "object", inner @ ..] => self.start_in_object(inner, tag)?,
            ["model", "resources", "basematerials"] => self.group = self.index(tag, "id")?,
            ["model", "resources", "basematerials", "base"] => {
                self.materials.entry(self.group).or_default().push(tag.attribute("name").unwrap_or_default().into());
            }
            ["model", "build", "item"] => {
                let item = self.reference(tag)?;
                self.part.build.push(item);
            }
            ["model"] => self.start_model(tag)?,
            [root] => return Err(self.xml.fault(tag.offset, format_args!("{} is not a 3MF model", quoted(root)))),
            [.., "metadata"] => {}
            _ => return Ok(()),
        }
        if tag.name == "metadata" {
            self.metadata = (tag.attribute("name").unwrap_or_default().into(), String::new());
        }
        self.reading.hold(TAG_BYTES + 3 * tag.attributes.iter().map(|(_, text)| text.len()).sum::<usize>())
    }

    fn start_model(&mut self, tag: &Element) -> Result<()> {
        let name = tag.attribute("unit").unwrap_or("millimeter").trim();
        let unit = UNITS.iter().find(|(unit, _)| unit.eq_ignore_ascii_case(name));
        self.part.unit = unit.ok_or_else(|| self.unexpected(tag, "unit", "a unit such as millimeter"))?.1;
        for prefix in tag.attribute("requiredextensions").unwrap_or_default().split_whitespace() {
            let declared = tag.attributes.iter().find(|(key, _)| key.strip_prefix("xmlns:") == Some(prefix));
            let namespace = declared.map_or(prefix, |(_, namespace)| namespace);
            let extension = namespace.split('/').skip_while(|&step| step != "3dmanufacturing").nth(1);
            if !extension.is_some_and(|extension| EXTENSIONS.contains(&extension)) {
                let name: String = namespace.chars().take(200).collect();
                let why = format_args!("the extension {name:?} is required and not supported; export plain meshes");
                return Err(self.xml.fault(tag.offset, why));
            }
        }
        Ok(())
    }

    fn start_in_object(&mut self, open: &[&str], tag: &Element) -> Result<()> {
        let fault = &mut self.draft.object.fault;
        match open {
            [] => self.draft = Draft { id: self.index(tag, "id")?, object: self.object(tag), ..Draft::default() },
            ["components", "component"] => {
                let component = self.reference(tag)?;
                self.draft.object.components.push(component);
            }
            ["mesh", "beamlattice"] => *fault = Some("it has a beam lattice; export it as a plain mesh"),
            ["booleanshape"] => *fault = Some("it is a Boolean shape; export it as a plain mesh"),
            ["displacementmesh"] => *fault = Some("it is a displaced mesh; export it as a plain mesh"),
            _ => {}
        }
        if open.is_empty() && self.part.objects.contains_key(&self.draft.id) {
            return Err(self.unexpected(tag, "id", "an id that no other object has"));
        }
        Ok(())
    }

    fn object(&self, tag: &Element) -> Object {
        let index = |name| tag.attribute(name)?.trim().parse::<u32>().ok();
        let material = || self.materials.get(&index("pid")?)?.get(index("pindex").unwrap_or(0) as usize).cloned();
        let mut attributes = identity(tag);
        attributes.extend(material().map(|name| ("material".into(), name)));
        attributes.extend(tag.attribute("type").map(|kind| ("type".into(), kind.into())));
        let resolution = tag.attribute("meshresolution").or(tag.attribute("modelresolution"));
        Object {
            name: tag.attribute("name").unwrap_or_default().trim().into(),
            attributes,
            is_aid: matches!(tag.attribute("type"), Some("support" | "solidsupport" | "other")),
            is_rough: resolution.is_some_and(|resolution| resolution != "fullres"),
            ..Object::default()
        }
    }

    fn reference(&mut self, tag: &Element) -> Result<Reference> {
        let transform = match tag.attribute("transform").filter(|text| !text.trim().is_empty()) {
            None => Some(DAffine3::IDENTITY),
            Some(text) => matrix(text),
        };
        let transform = transform.ok_or_else(|| self.unexpected(tag, "transform", "twelve numbers"))?;
        let path = tag.attribute("path").map(|path| path.trim().to_owned()).filter(|path| !path.is_empty());
        self.part.paths.extend(path.clone());
        Ok(Reference { path, id: self.index(tag, "objectid")?, transform, attributes: identity(tag) })
    }

    fn end(&mut self, open: &[&str]) -> Result<()> {
        let pairs = match open {
            ["model", "resources", "object"] => return self.end_object(),
            ["model", "metadata"] => Some(&mut self.part.metadata),
            ["model", "resources", "object", .., "metadata"] => Some(&mut self.draft.object.attributes),
            ["model", "build", "item", .., "metadata"] => self.part.build.last_mut().map(|item| &mut item.attributes),
            _ => None,
        };
        let (name, text) = &self.metadata;
        if let Some(pairs) = pairs.filter(|_| !name.is_empty() && !text.trim().is_empty()) {
            pairs.push((name.as_str().into(), text.trim().into()));
        }
        Ok(())
    }

    fn end_object(&mut self) -> Result<()> {
        let Draft { id, mut object, vertices, triangles } = std::mem::take(&mut self.draft);
        if triangles.as_flattened().iter().any(|&corner| corner as usize >= vertices.len()) {
            object.fault = Some("a triangle has a corner that is not among its vertices");
        } else if triangles.is_empty() && object.components.is_empty() {
            object.fault.get_or_insert("it has neither triangles nor components");
        } else {
            object.mesh = mesh_of_triangles(&vertices, triangles, self.reading)?;
        }
        self.part.objects.insert(id, object);
        Ok(())
    }

    fn index(&self, tag: &Element, name: &str) -> Result<u32> {
        let index = tag.attribute(name).and_then(|text| text.trim_ascii().parse().ok());
        index.ok_or_else(|| self.unexpected(tag, name, "a whole number"))
    }

    fn coordinate(&self, tag: &Element, name: &str) -> Result<f64> {
        let wanted = "a number such as 1234.5, within ±1e12";
        tag.attribute(name).and_then(number).ok_or_else(|| self.unexpected(tag, name, wanted))
    }

    fn unexpected(&self, tag: &Element, name: &str, wanted: &str) -> Error {
        let found = tag.attribute(name).map_or("missing".into(), quoted);
        self.xml.fault(tag.offset, format_args!("the {}'s {name} is {found}, and must be {wanted}; {AGAIN}", tag.name))
    }
}

/// The attributes that objects and references alike are known by.
fn identity(tag: &Element) -> Pairs {
    let pair = |(key, name): (&str, &str)| Some((key.into(), tag.attribute(name)?.into()));
    [("guid", "UUID"), ("partnumber", "partnumber")].into_iter().filter_map(pair).collect()
}

fn number(text: &str) -> Option<f64> {
    fast_float2::parse(text.trim_ascii()).ok().filter(|number: &f64| number.abs() <= MAX_COORDINATE)
}

/// The images of the three axes, and then of the origin.
fn matrix(text: &str) -> Option<DAffine3> {
    let numbers: Vec<f64> = text.split_ascii_whitespace().take(13).map(number).collect::<Option<_>>()?;
    Some(DAffine3::from_cols_array(&numbers.try_into().ok()?))
}
