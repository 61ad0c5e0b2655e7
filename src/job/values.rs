//! The values of options and of a job's keys, read from their text. What is refused is told with an example of what would do.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::{Coat, Coating, Export, LineModel, Method, Sequence, Solid};

pub(super) type Parsed<T> = Result<T, String>;

/// In metres.
const UNITS: [(&str, f64); 9] = [
    ("um", 1e-6),
    ("µm", 1e-6),
    ("mm", 1e-3),
    ("cm", 1e-2),
    ("dm", 0.1),
    ("m", 1.0),
    ("km", 1e3),
    ("in", 0.0254),
    ("ft", 0.3048),
];
pub(super) const AXES: [(&str, usize); 3] = [("x", 0), ("y", 1), ("z", 2)];
pub const SOLIDS: [(&str, Solid); 5] = [
    ("positive", Solid::Positive),
    ("negative", Solid::Negative),
    ("union", Solid::Union),
    ("intersection", Solid::Intersection),
    ("difference", Solid::Difference),
];

/// A length with its own unit, or else in the model's.
#[derive(Clone, Copy, Debug)]
pub struct Length(f64, Option<f64>);

impl Length {
    /// In a model whose unit is so many metres.
    pub fn in_unit(self, metres: f64) -> f64 {
        self.1.map_or(self.0, |own| self.0 * (own / metres))
    }
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        let (digits, suffix) = with_suffix(text);
        Ok(Self(number(digits)?, (!suffix.is_empty()).then(|| unit(suffix)).transpose()?))
    }
}

/// A volume with its own unit, or else in the cube of the model's.
#[derive(Clone, Copy, Debug)]
pub struct Volume(f64, Option<f64>);

impl Volume {
    /// In a model whose unit is so many metres.
    pub fn in_unit(self, metres: f64) -> f64 {
        self.1.map_or(self.0, |side| self.0 * (side / metres).powi(3))
    }
}

impl FromStr for Volume {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        let cubed = text.trim().strip_suffix(['3', '³']).filter(|rest| rest.ends_with(char::is_alphabetic));
        let (digits, side) = match (cubed.map(with_suffix), with_suffix(text)) {
            (Some((digits, suffix)), _) if !suffix.eq_ignore_ascii_case("e") => (digits, Some(unit(suffix)?)),
            (_, (digits, "l" | "L")) => (digits, Some(0.1)),
            (_, (digits, "")) => (digits, None),
            _ => return Err(format!("{text:?} is not a volume such as 0.5m3 or 50l")),
        };
        Ok(Self(number(digits)?, side))
    }
}

/// A place that takes a coating, before the model's unit is known.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Space([Length; 3]),
    Outside,
    Below(Volume),
    Unreachable,
}

impl Place {
    /// In a model whose unit is so many metres.
    pub fn in_unit(self, metres: f64) -> crate::Place {
        match self {
            Self::Space(point) => crate::Place::Space(point.map(|length| length.in_unit(metres))),
            Self::Outside => crate::Place::Outside,
            Self::Below(volume) => crate::Place::EnclosedBelow(volume.in_unit(metres)),
            Self::Unreachable => crate::Place::OutOfReach,
        }
    }
}

/// A file to read.
#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    /// In metres.
    pub unit: Option<f64>,
}

impl Input {
    /// From `FILE` or `FILE@UNIT`. A file that has the whole text for its name is taken as it is.
    pub fn new(text: OsString) -> Self {
        let parts = text.to_str().filter(|text| !Path::new(text).exists()).and_then(|text| text.rsplit_once('@'));
        match parts.map(|(path, suffix)| (path, unit(suffix))) {
            Some((path, Ok(unit))) => Self { path: path.into(), unit: Some(unit) },
            _ => Self { path: text.into(), unit: None },
        }
    }
}

#[derive(Clone, Debug)]
pub enum Zone {
    File(Input),
    Box(String, [[Length; 3]; 2]),
    Band(String, [Option<Length>; 2]),
}

impl Zone {
    pub fn new(text: OsString) -> Parsed<Self> {
        let input = Input::new(text.clone());
        let Some((name, extent)) =
            text.to_str().filter(|_| !input.path.exists()).and_then(|text| text.rsplit_once('='))
        else {
            return Ok(Self::File(input));
        };
        let (low, high) =
            extent.split_once(':').ok_or("give a file, a box as in tank=0,0,0:4,3,2, or a band as in boot=2:3")?;
        let height = |text: &str| (!text.is_empty()).then(|| text.parse()).transpose();
        Ok(if extent.contains(',') {
            Self::Box(name.into(), [point(low)?, point(high)?])
        } else {
            Self::Band(name.into(), [height(low)?, height(high)?])
        })
    }
}

#[derive(Clone, Debug)]
pub struct Slice {
    pub solid: Solid,
    pub axis: usize,
    pub position: Option<Length>,
    pub path: PathBuf,
}

impl FromStr for Slice {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        let (plane, path) = text.split_once('=').ok_or("give an axis and a file, as in x=cut.png")?;
        let (solid, plane) = plane.split_once(':').unwrap_or(("positive", plane));
        let (axis, position) = plane.split_once('@').map_or((plane, None), |(axis, at)| (axis, Some(at)));
        let position = position.map(str::parse).transpose()?;
        Ok(Self { solid: choice(solid, &SOLIDS)?, axis: choice(axis, &AXES)?, position, path: path.into() })
    }
}

pub fn unit(text: &str) -> Parsed<f64> {
    // Keyboards have either the micro sign or the Greek letter.
    choice(&text.replace('\u{3bc}', "µ"), &UNITS)
}

pub fn method(text: &str) -> Parsed<Method> {
    use Method::{Adf, Auto, Crofton, Exact, Field, Grid};
    choice(
        text,
        &[("auto", Auto), ("exact", Exact), ("grid", Grid), ("adf", Adf), ("crofton", Crofton), ("field", Field)],
    )
}

pub fn line_model(text: &str) -> Parsed<LineModel> {
    choice(text, &[("chord", LineModel::Chord), ("tangent", LineModel::Tangent)])
}

pub fn sequence(text: &str) -> Parsed<Sequence> {
    choice(text, &[("sobol", Sequence::Sobol), ("random", Sequence::Random)])
}

pub fn point(text: &str) -> Parsed<[Length; 3]> {
    list(text, ',', str::parse, "a point is three lengths, as in 1,2.5,300mm")
}

pub fn two_points(text: &str) -> Parsed<[[Length; 3]; 2]> {
    list(text, ':', point, "give two points, as in 1,1,1:5,1,1")
}

pub fn direction(text: &str) -> Parsed<[f64; 3]> {
    if text.contains(',') {
        return list(text, ',', number, "a direction is an axis or three numbers, as in 1,-2,1");
    }
    let axis = choice(text.strip_prefix(['-', '+']).unwrap_or(text), &AXES)?;
    let mut direction = [0.0; 3];
    direction[axis] = if text.starts_with('-') { -1.0 } else { 1.0 };
    Ok(direction)
}

pub fn resolution(text: &str) -> Parsed<[u32; 3]> {
    if text.contains(',') { list(text, ',', count, "give one count or three") } else { count(text).map(|n| [n; 3]) }
}

pub fn picture_size(text: &str) -> Parsed<[u32; 2]> {
    let size = list(text, 'x', count, "give the width and the height, as in 1600x1000")?;
    size.iter().all(|side| (16..=8192).contains(side)).then_some(size).ok_or("each side must be from 16 to 8192".into())
}

/// `40%` or `0.4`.
pub fn share(text: &str) -> Parsed<f64> {
    text.trim().strip_suffix('%').map_or_else(|| number(text), |percent| Ok(number(percent)? / 100.0))
}

pub fn bytes(text: &str) -> Parsed<usize> {
    const KIB: f64 = 1024.0;
    let sizes = [("kB", 1e3), ("MB", 1e6), ("GB", 1e9), ("KiB", KIB), ("MiB", KIB * KIB), ("GiB", KIB * KIB * KIB)];
    let (digits, suffix) = with_suffix(text);
    let bytes = (number(digits)? * choice(suffix, &sizes)?) as usize;
    if bytes > 0 { Ok(bytes) } else { Err("the limit must be more than nothing".into()) }
}

/// A film's thickness. A bare number is in micrometres.
pub(super) fn micrometres(text: &str) -> Parsed<f64> {
    let Length(film, unit) = text.parse()?;
    Ok(unit.map_or(film, |unit| (film * unit * 1e9).round() / 1e3))
}

pub fn coating(text: &str) -> Parsed<Coating> {
    const FORM: &str = "give a name and coats of dry film in µm, volume solids and loss, as in epoxy=200/85%/40%";
    let coat = |text| {
        let [film, solids, loss] = list(text, '/', Ok, FORM)?;
        Coat::new(micrometres(film)?, share(solids)?, share(loss)?).map_err(|error| error.to_string())
    };
    let (name, coats) = text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or(FORM)?;
    Ok(Coating::new(name, coats.split_terminator(',').map(coat).collect::<Parsed<Vec<_>>>()?))
}

pub fn assignment(text: &str) -> Parsed<(String, String)> {
    let (coating, pattern) = text.split_once('=').ok_or("give a coating and a pattern, as in epoxy=tank*")?;
    Ok((coating.into(), pattern.into()))
}

pub fn place_assignment(text: &str) -> Parsed<(String, Place)> {
    const FORM: &str = "give a coating and a place: epoxy=1,2,3, epoxy=outside, bare=unreachable or bare=below:1m3";
    let (coating, place) = text.split_once('=').ok_or(FORM)?;
    let place = match place.strip_prefix("below:") {
        Some(volume) => Place::Below(volume.parse()?),
        None if place.contains(',') => Place::Space(point(place)?),
        None => choice(place, &[("outside", Place::Outside), ("unreachable", Place::Unreachable)]).or(Err(FORM))?,
    };
    Ok((coating.into(), place))
}

pub fn export(text: &str) -> Parsed<(Export, PathBuf)> {
    let (what, path) = prefixed(text).unwrap_or(("model", text));
    Ok((exported(what)?, path.into()))
}

pub(super) fn exported(what: &str) -> Parsed<Export> {
    use Export::{ByCoating, ByReach, BySpace, ByZone, Hidden, Model, OutOfReach, Paint};
    let mut kinds =
        vec![("model", Model), ("paint", Paint), ("hidden", Hidden), ("zones", ByZone), ("coatings", ByCoating)];
    kinds.extend([("spaces", BySpace), ("reach", ByReach), ("unreachable", OutOfReach), ("lines", Export::Lines)]);
    kinds.extend(SOLIDS.map(|(name, solid)| (name, Export::Solid(solid))));
    choice(what, &kinds)
}

pub fn picture(text: &str) -> Parsed<([f64; 3], PathBuf)> {
    prefixed(text).map_or(Ok(([0.0; 3], text.into())), |(from, path)| Ok((direction(from)?, path.into())))
}

/// The two sides of `WHAT=FILE`. An equals sign after a slash is a part of the path.
fn prefixed(text: &str) -> Option<(&str, &str)> {
    text.split_once('=').filter(|(what, _)| !what.contains(['/', '\\']))
}

fn with_suffix(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_at(Some(text.trim_end_matches(char::is_alphabetic).len()).filter(|&at| at > 0).unwrap_or(text.len()))
}

pub(super) fn number(text: &str) -> Parsed<f64> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| format!("{text:?} is not a number such as 0.7"))
}

fn count(text: &str) -> Parsed<u32> {
    text.trim().parse().map_err(|_| format!("{text:?} is not a whole number from 1 to {}", u32::MAX))
}

fn list<'a, T, const N: usize>(
    text: &'a str,
    mark: char,
    item: impl Fn(&'a str) -> Parsed<T>,
    form: &str,
) -> Parsed<[T; N]> {
    text.split(mark).map(item).collect::<Parsed<Vec<T>>>()?.try_into().map_err(|_| form.into())
}

pub(super) fn choice<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let names = || choices.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| format!("{text:?} is not one of {}", names()))
}
