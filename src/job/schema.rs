//! The keys of a job file. It is a stored format: keys may be added, and none may change its meaning.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use toml::Spanned;

use super::source::Source;
use crate::error::Result;

/// The newest format that this version reads.
const FORMAT: i64 = 1;

pub(super) type Said = Spanned<Word>;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Document {
    #[serde(rename = "format")]
    _format: i64,
    pub title: Option<Word>,
    #[serde(default)]
    pub settings: Settings,
    #[serde(default)]
    pub model: Vec<Model>,
    #[serde(default)]
    pub zone: Vec<Spanned<Zone>>,
    #[serde(default)]
    pub product: BTreeMap<Spanned<String>, Product>,
    #[serde(default)]
    pub system: BTreeMap<Spanned<String>, System>,
    #[serde(default)]
    pub paint: Vec<Spanned<Paint>>,
    #[serde(default)]
    pub report: Report,
    #[serde(default)]
    pub export: Vec<Export>,
    #[serde(default)]
    pub picture: Vec<Picture>,
    #[serde(default)]
    pub slice: Vec<Slice>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    pub unit: Option<Said>,
    pub up: Option<Said>,
    pub tolerance: Option<Said>,
    pub faceted: Option<bool>,
    pub curve_angle: Option<Said>,
    pub rounding: Option<Said>,
    pub opening: Option<Said>,
    pub clearance: Option<Said>,
    pub facing_angle: Option<Said>,
    pub crease_angle: Option<Said>,
    pub method: Option<Said>,
    pub resolution: Option<Said>,
    pub cell_size: Option<Said>,
    pub adf_depth: Option<Said>,
    pub adf_threshold: Option<Said>,
    pub lines: Option<Said>,
    pub target_error: Option<Said>,
    pub seed: Option<Said>,
    pub line_model: Option<Said>,
    pub sequence: Option<Said>,
    pub threads: Option<Said>,
    pub memory_limit: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Model {
    pub file: Spanned<String>,
    pub unit: Option<Said>,
    pub role: Option<Said>,
    pub encoding: Option<String>,
    #[serde(default)]
    pub negative: Words,
    #[serde(default)]
    pub one_sided: Words,
    #[serde(default)]
    pub two_sided: Words,
    #[serde(default)]
    pub split: bool,
    pub space_zones: Option<bool>,
    #[serde(default)]
    pub obstructions: bool,
    #[serde(default)]
    pub insulation: bool,
    #[serde(default)]
    pub keep_axes: bool,
    pub joint_gap: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Zone {
    pub name: Word,
    #[serde(rename = "box")]
    pub corners: Option<Spanned<Vec<Said>>>,
    pub above: Option<Said>,
    pub below: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Product {
    pub solids: Said,
    pub can: Option<Said>,
    pub price: Option<Said>,
    pub density: Option<Said>,
    pub voc: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct System {
    #[serde(default)]
    pub coats: Vec<Coat>,
    #[serde(default)]
    pub stripes: Vec<Coat>,
    pub dead_volume: Option<Said>,
    pub preparation_rate: Option<Said>,
    pub grinding_rate: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Coat {
    pub product: Said,
    pub film: Said,
    pub loss: Option<Said>,
    pub width: Option<Said>,
    pub rate: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Paint {
    pub name: Option<Word>,
    pub system: Said,
    pub objects: Option<Spanned<Words>>,
    pub assembly: Option<Spanned<Words>>,
    #[serde(default)]
    pub attributes: BTreeMap<String, Spanned<Words>>,
    pub zone: Option<Spanned<Words>>,
    pub above: Option<Said>,
    pub below: Option<Said>,
    pub space: Option<Said>,
    pub facing: Option<Spanned<Words>>,
    pub reach: Option<Said>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Report {
    pub files: Option<Spanned<Words>>,
    pub spaces: bool,
    pub points: Vec<Said>,
    pub leaks: Vec<Spanned<Vec<Said>>>,
    pub solids: bool,
    pub volumes: bool,
    pub lengths: bool,
    pub group_by: Option<Spanned<Words>>,
    pub decimal_comma: bool,
    pub without_geometry: bool,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Export {
    pub file: Spanned<String>,
    pub what: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Picture {
    pub file: Spanned<String>,
    pub from: Option<Said>,
    pub size: Option<Said>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Slice {
    pub file: Spanned<String>,
    pub axis: Said,
    pub at: Option<Said>,
    pub solid: Option<Said>,
    pub size: Option<Said>,
}

impl Document {
    pub fn read(source: &Source) -> Result<Self> {
        #[derive(Deserialize)]
        struct Head {
            format: Option<Spanned<i64>>,
        }
        let fault = |error: toml::de::Error| {
            let why = error.message().replace("unknown field", "unknown key").replace("missing field", "missing key");
            let cure = if why.contains("escape") || why.contains("unicode") {
                "; write a path with / or in 'single quotes'"
            } else {
                ""
            };
            source.fault(error.span().unwrap_or_default(), &format!("{}{cure}", why.trim_end()))
        };
        // A later format may have keys that this one lacks, so the version is asked first.
        match toml::from_str::<Head>(&source.text).map_err(fault)?.format {
            Some(format) if (1..=FORMAT).contains(format.get_ref()) => toml::from_str(&source.text).map_err(fault),
            Some(format) => Err(source.fault(
                format.span(),
                &format!(
                    "the job is of format {format}, and this version of arest reads format {FORMAT}; update arest"
                ),
            )),
            None => {
                Err(source.fault(0..0, &format!("the job names no format; start it with the line format = {FORMAT}")))
            }
        }
    }
}

/// A text, a number, or a list of those with commas between them: a value as an option of the command spells it.
#[derive(Debug)]
pub(super) struct Word(pub String);

/// One text or several.
#[derive(Debug, Default)]
pub(super) struct Words(pub Vec<String>);

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        match Words::deserialize(deserializer)?.0 {
            words if words.len() > 1 && words.iter().any(|word| word.contains(',')) => {
                Err(de::Error::custom("a number in this list has a comma; write its decimals with a point"))
            }
            words => Ok(Self(words.join(","))),
        }
    }
}

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Words {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a text in quotes, a number, or a list of those")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Self, E> {
        Ok(Self(vec![text.into()]))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> std::result::Result<Self, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> std::result::Result<Self, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> std::result::Result<Self, A::Error> {
        while let Some(Word(word)) = items.next_element()? {
            self.0.push(word);
        }
        Ok(self)
    }
}
