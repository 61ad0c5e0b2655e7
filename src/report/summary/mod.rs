//! What a report holds, whatever its format. The fields are the keys of the JSON, so none may change.
//!
//! Areas are in square metres and lengths in metres. What the method cannot give is `None`, and has no key.

mod paint;

use serde::{Serialize, Serializer};

pub(crate) use self::paint::{Coat, Coating, Coatings, Estimate, Product, Rule};
use crate::estimate::Extent;
use crate::mesh::Findings;
use crate::scene::{self, AssemblyPath, Attributes, CoatingId};
use crate::takeoff::{LineLengths, Warning};

#[derive(Debug, Serialize)]
pub(crate) struct Summary<'a> {
    pub title: &'a str,
    pub version: &'static str,
    pub method: String,
    /// The model's unit.
    pub unit: f64,
    /// The sides of the box around the model, and its corners.
    pub size: [f64; 3],
    pub min: [f64; 3],
    pub max: [f64; 3],
    pub tolerance: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opening: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clearance: Option<f64>,
    #[serde(flatten)]
    pub areas: Areas,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enclosed_area: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub out_of_reach_area: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crease_angle: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lengths: Option<LineLengths>,
    /// An enclosed space with less paint than this is a crumb.
    #[serde(skip)]
    pub crumb_area: f64,
    /// Whether the enclosed spaces below some volume have been given a coating.
    #[serde(skip)]
    pub hollows_coated: bool,
    /// How many parts of the files could not be built, and so are in no total.
    pub skipped_parts: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facing: Option<Facings>,
    #[serde(flatten)]
    pub coatings: Option<Coatings<'a>>,
    #[serde(flatten)]
    pub estimate: Option<Estimate<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub groups: Option<Vec<Group<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zones: Option<Vec<Zone<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spaces: Option<Vec<Space>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearly_closed: Option<Vec<NearlyClosed>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub points: Option<Vec<Point>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leaks: Option<Vec<Leak>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solids: Option<Vec<Solid>>,
    /// A sentence for each section that was left out.
    pub omitted: Vec<String>,
    #[serde(serialize_with = "messages")]
    pub warnings: Vec<Warning>,
    pub objects: Vec<Object<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub joints: Option<Vec<Joint<'a>>>,
}

/// A space that only narrow gaps keep open.
#[derive(Debug, Serialize)]
pub(crate) struct NearlyClosed {
    pub volume: f64,
    /// In a gap.
    pub point: [f64; 3],
    /// In the space.
    pub inside: [f64; 3],
}

#[derive(Debug, Serialize)]
pub(crate) struct Areas {
    pub paint_area: f64,
    pub gross_area: f64,
    pub hidden_area: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard_error: Option<f64>,
}

/// Paint area by the way it faces.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Facings {
    pub up: f64,
    pub side: f64,
    pub down: f64,
}

#[derive(Debug, Serialize)]
pub(crate) struct Object<'a> {
    pub id: u64,
    pub name: &'a str,
    pub role: &'static str,
    #[serde(flatten)]
    pub areas: Areas,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub out_of_reach_area: Option<f64>,
    /// Only where it is more than the tolerance that is set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance_used: Option<f64>,
    /// The name of the coating that it was given itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coating: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub litres: Option<f64>,
    #[serde(flatten)]
    pub work: Work,
    #[serde(flatten)]
    pub volume: Option<Volume>,
    #[serde(flatten)]
    pub tags: Tags<'a>,
    #[serde(serialize_with = "counts")]
    pub findings: Findings,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Volume {
    pub volume: f64,
    pub centroid: [f64; 3],
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Tags<'a> {
    #[serde(serialize_with = "names")]
    pub assembly: &'a AssemblyPath,
    #[serde(serialize_with = "texts")]
    pub attributes: &'a Attributes,
}

#[derive(Debug, Serialize)]
pub(crate) struct Zone<'a> {
    pub id: u64,
    pub name: &'a str,
    #[serde(flatten)]
    pub share: Share,
    #[serde(flatten)]
    pub work: Work,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coating: Option<&'a str>,
    #[serde(flatten)]
    pub tags: Tags<'a>,
    pub objects: Vec<Member<'a>>,
}

/// The paint within a zone or a space.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Share {
    pub paint_area: f64,
    pub facing: Facings,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub litres: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub out_of_reach_area: Option<f64>,
}

/// An object's paint within a zone.
#[derive(Debug, Serialize)]
pub(crate) struct Member<'a> {
    pub id: u64,
    pub name: &'a str,
    pub paint_area: f64,
}

#[derive(Debug, Serialize)]
pub(crate) struct Space {
    pub id: u64,
    #[serde(flatten)]
    pub share: Share,
    #[serde(flatten)]
    pub work: Work,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<f64>,
    pub min: [f64; 3],
    pub max: [f64; 3],
    pub point: [f64; 3],
}

/// The space around a point that the host gave.
#[derive(Debug, Serialize)]
pub(crate) struct Point {
    pub point: [f64; 3],
    pub space: u64,
    #[serde(flatten)]
    pub share: Share,
    #[serde(flatten)]
    pub work: Work,
}

/// The way between two points that the host gave.
#[derive(Debug, Serialize)]
pub(crate) struct Leak {
    pub from: [f64; 3],
    pub to: [f64; 3],
    pub connected: bool,
    /// Of its tightest place. Both are null where there is no way, or nothing narrows it.
    pub width: Option<f64>,
    pub point: Option<[f64; 3]>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Solid {
    pub name: &'static str,
    pub area: f64,
}

/// What some paint has beside its area.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Work {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lengths: Option<LineLengths>,
    /// What its litres follow from. Only a workbook has them.
    #[serde(skip)]
    pub extents: Vec<(CoatingId, Extent)>,
}

/// All the joints between two objects.
#[derive(Debug, Serialize)]
pub(crate) struct Joint<'a> {
    pub ids: [u64; 2],
    pub names: [&'a str; 2],
    pub fillet: f64,
    pub butt: f64,
}

/// The painted objects of one assembly, or with one value of an attribute.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Group<'a> {
    /// `assembly`, or the attribute's key.
    pub by: &'a str,
    /// Empty for the objects that have none.
    pub name: String,
    /// From 1, for an assembly that stands in no other. Its figures hold those of the levels below it.
    pub level: usize,
    pub objects: usize,
    pub paint_area: f64,
    pub gross_area: f64,
    #[serde(flatten)]
    pub work: Work,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub litres: Option<f64>,
    pub volume: f64,
    /// Paint area over volume, unless some of the paint is on a sheet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_over_volume: Option<f64>,
}

impl Summary<'_> {
    /// What is to stand beside the total if parts are missing from it.
    pub fn shortfall(&self) -> Option<String> {
        let parts = if self.skipped_parts == 1 { "part" } else { "parts" };
        (self.skipped_parts > 0).then(|| format!("without {} {parts} that could not be built", self.skipped_parts))
    }
}

impl<'a> Tags<'a> {
    pub fn of(object: &'a scene::Object) -> Self {
        Self { assembly: object.assembly(), attributes: object.attributes() }
    }

    /// The assembly's names as one text.
    pub fn path(&self) -> String {
        self.assembly.names().join(" > ")
    }

    pub fn attribute(&self, key: &str) -> &'a str {
        self.attributes.get(key).unwrap_or_default()
    }
}

impl Object<'_> {
    pub fn is_negative(&self) -> bool {
        self.role == "negative"
    }
}

impl Group<'_> {
    pub fn shown_name(&self) -> &str {
        if self.name.is_empty() { "(none)" } else { &self.name }
    }
}

impl Leak {
    /// What stands in place of a width.
    pub fn note(&self) -> &'static str {
        match (self.connected, self.width) {
            (false, _) => "no way",
            (true, None) => "both in the open",
            (true, Some(_)) => "",
        }
    }
}

fn messages<S: Serializer>(warnings: &[Warning], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(warnings.iter().map(|warning| &warning.message))
}

fn names<S: Serializer>(assembly: &AssemblyPath, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(assembly.names())
}

fn texts<S: Serializer>(attributes: &Attributes, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(attributes.iter())
}

/// The counts that are not zero.
fn counts<S: Serializer>(findings: &Findings, serializer: S) -> Result<S::Ok, S::Error> {
    let counts = [
        ("shells", findings.shells),
        ("cavities", findings.cavities),
        ("sheets", findings.sheets),
        ("welded_vertices", findings.welded_vertices),
        ("crack_vertices", findings.crack_vertices),
        ("t_junctions", findings.t_junctions),
        ("flat_triangles", findings.flat_triangles),
        ("repeated_triangles", findings.repeated_triangles),
        ("flipped_triangles", findings.flipped_triangles),
        ("inside_out_shells", findings.inside_out_shells),
        ("patched_holes", findings.patched_holes),
        ("ragged_holes", findings.ragged_holes),
        ("inner_walls", findings.inner_walls),
    ];
    serializer.collect_map(counts.into_iter().filter(|&(_, count)| count > 0))
}
