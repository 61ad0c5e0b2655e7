//! The plan. Its fields are the keys of a job file, a stored format: keys may be added, and none may change its meaning.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use super::given::{Given, Many, tables};
use super::options::{Model, Report, Settings};
use super::source::Source;
use super::values::{Assignment, Axis, Direction, Film, Length, PictureSize, Point, Share, Spaces, Surface, TwoPoints};
use super::values::{Content, PlaceAssignment};
use crate::{Along, Coating, Facing, Reach, Solid};

type One<T> = Option<Given<T>>;

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Plan {
    pub format: Option<i64>,
    pub title: One<String>,
    pub revision: One<String>,
    pub date: One<String>,
    pub currency: One<String>,
    pub settings: Settings,
    #[serde(deserialize_with = "tables")]
    pub model: Vec<Given<Model>>,
    #[serde(deserialize_with = "tables")]
    pub zone: Vec<Given<Zone>>,
    #[serde(deserialize_with = "tables")]
    pub tank: Vec<Given<Tank>>,
    pub product: BTreeMap<Spanned<String>, Product>,
    pub system: BTreeMap<Spanned<String>, System>,
    #[serde(deserialize_with = "tables")]
    pub paint: Vec<Given<Paint>>,
    pub report: Report,
    pub export: Vec<Export>,
    pub picture: Vec<Picture>,
    pub slice: Vec<Slice>,
    /// The rest has no keys.
    #[serde(skip)]
    pub more: More,
    #[serde(skip)]
    pub source: Source,
}

/// What only the command or a host can say.
#[derive(Debug, Default)]
pub struct More {
    pub coatings: Vec<Coating>,
    pub assignments: Vec<Assignment>,
    pub place_assignments: Vec<PlaceAssignment>,
    /// Files to write, whose paths are taken as they are.
    pub outputs: Vec<(PathBuf, Content)>,
    /// The bytes that stand in for some of the model files.
    pub contents: BTreeMap<PathBuf, Vec<u8>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Zone {
    pub name: Given<String>,
    #[serde(rename = "box")]
    pub corners: One<TwoPoints>,
    pub above: One<Length>,
    pub below: One<Length>,
    /// In place of a shape. It keeps a file's zones in their order among the others.
    #[serde(skip)]
    pub file: Option<Model>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tank {
    pub name: Given<String>,
    #[serde(default)]
    pub points: Many<Point>,
    pub zone: One<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    pub solids: Given<Share>,
    pub can: One<f64>,
    pub price: One<f64>,
    pub density: One<f64>,
    pub voc: One<f64>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct System {
    pub coats: Vec<Coat>,
    pub stripes: Vec<Coat>,
    pub dead_volume: One<f64>,
    pub preparation_rate: One<f64>,
    pub grinding_rate: One<f64>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Coat {
    pub product: Given<String>,
    pub film: Given<Film>,
    pub loss: One<Share>,
    pub rate: One<f64>,
    pub width: One<Length>,
    pub on: One<Along>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Paint {
    pub name: One<String>,
    pub system: Given<String>,
    pub stage: One<String>,
    pub surface: One<Surface>,
    pub share: One<Share>,
    pub objects: Option<Many<String>>,
    pub assembly: Option<Many<String>>,
    #[serde(default)]
    pub attributes: BTreeMap<String, Many<String>>,
    pub block: Option<Many<String>>,
    pub zone: Option<Many<String>>,
    pub above: One<Length>,
    pub below: One<Length>,
    pub space: One<Spaces>,
    pub tank: Option<Many<String>>,
    pub facing: Option<Many<Facing>>,
    pub reach: One<Reach>,
    pub bore: One<bool>,
    pub hold_back: One<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Export {
    pub file: Given<PathBuf>,
    pub what: One<crate::Export>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Picture {
    pub file: Given<PathBuf>,
    pub from: One<Direction>,
    pub size: One<PictureSize>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slice {
    pub file: Given<PathBuf>,
    pub axis: Given<Axis>,
    pub at: One<Length>,
    pub solid: One<Solid>,
    pub size: One<PictureSize>,
}
