//! The values of options and of a job's keys, read from their text. What is refused is told with an example of what
//! would do.

use std::path::PathBuf;

use crate::{Air, Along, Coat, Coating, Export, Facing, LineModel, Method, Picture, Place, Reach, ReportFormat, Role};
use crate::{Sequence, Solid};

pub type Parsed<T> = Result<T, String>;

pub trait Value: Clone {
    /// What the command's help calls it.
    const FORM: &str;
    fn read(text: &str) -> Parsed<Self>;
}

/// The system without coats, which nobody has to define.
pub(super) const BARE: &str = "bare";

/// A length with its own unit in metres, or else in the model's.
#[derive(Clone, Copy, Debug)]
pub struct Length(f64, Option<f64>);
/// A volume with the side of its own unit, or else in the cube of the model's.
#[derive(Clone, Copy, Debug)]
pub struct Volume(f64, Option<f64>);
#[derive(Clone, Copy, Debug)]
pub struct Point([Length; 3]);
#[derive(Clone, Copy, Debug)]
pub struct TwoPoints([Point; 2]);
/// In metres.
#[derive(Clone, Copy, Debug)]
pub struct Unit(pub f64);
/// In micrometres, which a bare number is in too.
#[derive(Clone, Copy, Debug)]
pub struct Film(pub f64);
/// `40%` or `0.4`.
#[derive(Clone, Copy, Debug)]
pub struct Share(pub f64);
#[derive(Clone, Copy, Debug)]
pub struct Bytes(pub usize);
#[derive(Clone, Copy, Debug)]
pub struct Axis(pub usize);
#[derive(Clone, Copy, Debug)]
pub struct Direction(pub [f64; 3]);
#[derive(Clone, Copy, Debug)]
pub struct Resolution(pub [u32; 3]);
#[derive(Clone, Copy, Debug)]
pub struct PictureSize(pub [u32; 2]);
/// A direction, and the positions along it that are given.
#[derive(Clone, Copy, Debug)]
pub struct EndPlanes(pub [f64; 3], pub [Option<Length>; 2]);
/// Whether a rule is on the gross surface.
#[derive(Clone, Copy, Debug)]
pub struct Surface(pub bool);
/// A coating's name and a pattern.
#[derive(Clone, Debug)]
pub struct Assignment(pub String, pub String);
/// A coating's name and some spaces, or what is out of reach if there are none.
#[derive(Clone, Debug)]
pub struct PlaceAssignment(pub String, pub Option<Spaces>);

#[derive(Clone, Debug)]
pub enum Spaces {
    Around(Vec<Point>),
    Outside,
    Below(Volume),
}

#[derive(Clone, Debug)]
pub enum Closure {
    Box(TwoPoints),
    File(PathBuf),
}

/// What a file that is written holds.
#[derive(Clone, Copy, Debug)]
pub enum Content {
    Report(Option<ReportFormat>),
    Mesh(Export),
    Picture(Picture),
    Annotated,
}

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
const KIB: f64 = 1024.0;
const SIZES: [(&str, f64); 6] =
    [("kB", 1e3), ("MB", 1e6), ("GB", 1e9), ("KiB", KIB), ("MiB", KIB * KIB), ("GiB", KIB * KIB * KIB)];

macro_rules! values {
    ($text:ident; $($type:ty, $form:literal => $read:expr;)*) => {
        $(impl Value for $type {
            const FORM: &str = $form;

            fn read($text: &str) -> Parsed<Self> {
                $read
            }
        })*
    };
}

values! { text;
    String, "TEXT" => Ok(text.into());
    PathBuf, "FILE" => path(text);
    bool, "" => choice(text, &[("true", true), ("false", false)]);
    f64, "NUMBER" => number(text);
    u32, "N" => whole(text);
    u64, "N" => whole(text);
    usize, "N" => whole(text);
    // Keyboards have either the micro sign or the Greek letter.
    Unit, "UNIT" => choice(&text.replace('\u{3bc}', "µ"), &UNITS).map(Unit);
    Length, "LENGTH" => length(text);
    Volume, "VOLUME" => volume(text);
    Film, "FILM" => length(text).map(|Length(film, unit)| Film(unit.map_or(film, |unit| (film * unit * 1e9).round() / 1e3)));
    Share, "SHARE" => text.trim().strip_suffix('%').map_or_else(|| number(text), |text| Ok(number(text)? / 100.0)).map(Share);
    Bytes, "SIZE" => bytes(text);
    Point, "X,Y,Z" => list(text, ',', "a point is three lengths, as in 1,2.5,300mm").map(Point);
    TwoPoints, "X,Y,Z:X,Y,Z" => list(text, ':', "give two points, as in 1,1,1:5,1,1 or [[1, 1, 1], [5, 1, 1]]").map(TwoPoints);
    Axis, "AXIS" => choice(text, &[("x", 0), ("y", 1), ("z", 2)]).map(Axis);
    Direction, "AXIS" => direction(text);
    EndPlanes, "AXIS[=LOW:HIGH]" => end_planes(text);
    Closure, "X,Y,Z:X,Y,Z or FILE" => closure(text);
    Resolution, "N" => match text.contains(',') {
        true => list(text, ',', "give one count or three").map(Resolution),
        false => whole(text).map(|count| Resolution([count; 3])),
    };
    PictureSize, "WxH" => picture_size(text);
    Spaces, "SPACE" => spaces(text);
    Coating, "NAME=COATS" => coating(text);
    Assignment, "COATING=PATTERN" => halves(text, '=', "give a coating and a pattern, as in epoxy=tank*")
        .map(|(coating, pattern)| Assignment(coating.into(), pattern.into()));
    PlaceAssignment, "COATING=PLACE" => place_assignment(text);
    Surface, "SURFACE" => choice(text, &[("paint", false), ("gross", true)]).map(Surface);
    Role, "ROLE" => choice(text, &[
        ("positive", Role::Positive), ("negative", Role::Negative), ("zone", Role::Zone), ("closure", Role::Closure),
    ]);
    Method, "METHOD" => choice(text, &[
        ("auto", Method::Auto), ("exact", Method::Exact), ("grid", Method::Grid),
        ("adf", Method::Adf), ("crofton", Method::Crofton), ("field", Method::Field),
    ]);
    LineModel, "MODEL" => choice(text, &[("chord", LineModel::Chord), ("tangent", LineModel::Tangent)]);
    Sequence, "SEQUENCE" => choice(text, &[("sobol", Sequence::Sobol), ("random", Sequence::Random)]);
    Facing, "FACING" => choice(text, &[("up", Facing::Up), ("side", Facing::Side), ("down", Facing::Down)]);
    Reach, "REACH" => choice(text, &[("within", Reach::Within), ("beyond", Reach::Beyond)]);
    Along, "LINES" => choice(text, &[("both", Along::Both), ("edges", Along::Edges), ("welds", Along::Welds)]);
    Solid, "SOLID" => choice(text, &Solid::ALL.map(|solid| (solid.name(), solid)));
    Export, "WHAT" => exported(text);
}

impl Length {
    /// In a model whose unit is so many metres.
    pub fn in_unit(self, metres: f64) -> f64 {
        self.1.map_or(self.0, |own| self.0 * (own / metres))
    }
}

impl Volume {
    pub fn in_unit(self, metres: f64) -> f64 {
        self.1.map_or(self.0, |side| self.0 * (side / metres).powi(3))
    }
}

impl Point {
    pub fn in_unit(self, metres: f64) -> [f64; 3] {
        self.0.map(|length| length.in_unit(metres))
    }
}

impl TwoPoints {
    pub fn in_unit(self, metres: f64) -> [[f64; 3]; 2] {
        self.0.map(|point| point.in_unit(metres))
    }
}

impl Spaces {
    pub(super) fn in_unit(&self, metres: f64) -> Air {
        match self {
            Self::Around(points) => Air::Around(points.iter().map(|point| point.in_unit(metres)).collect()),
            Self::Outside => Air::Outside,
            Self::Below(volume) => Air::Enclosed(volume.in_unit(metres)),
        }
    }
}

impl PlaceAssignment {
    pub(super) fn places(&self, metres: f64) -> Vec<Place> {
        match self.1.as_ref().map(|spaces| spaces.in_unit(metres)) {
            Some(Air::Around(points)) => points.into_iter().map(Place::Space).collect(),
            Some(Air::Outside) => vec![Place::Outside],
            Some(Air::Enclosed(volume)) => vec![Place::EnclosedBelow(volume)],
            None => vec![Place::OutOfReach],
        }
    }
}

/// In TOML's double quotes, the backslash of `hull\tank.obj` makes a tab.
fn path(text: &str) -> Parsed<PathBuf> {
    match text.contains(char::is_control) {
        true => Err(format!(
            "a backslash has made a control character in {text:?}; write a path with / or in 'single quotes'"
        )),
        false => Ok(text.into()),
    }
}

fn number(text: &str) -> Parsed<f64> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let cure = if text.contains(',') { ": it has a decimal comma, and needs a point" } else { "" };
    number.ok_or_else(|| format!("{text:?} is not a number such as 0.7{cure}"))
}

fn whole<T: std::str::FromStr>(text: &str) -> Parsed<T> {
    text.trim().parse().map_err(|_| format!("{text:?} is not a whole number in range"))
}

fn length(text: &str) -> Parsed<Length> {
    let (digits, suffix) = with_suffix(text);
    Ok(Length(number(digits)?, (!suffix.is_empty()).then(|| Unit::read(suffix)).transpose()?.map(|unit| unit.0)))
}

fn volume(text: &str) -> Parsed<Volume> {
    let cubed = text.trim().strip_suffix(['3', '³']).filter(|rest| rest.ends_with(char::is_alphabetic));
    let (digits, side) = match (cubed.map(with_suffix), with_suffix(text)) {
        (Some((digits, suffix)), _) if !suffix.eq_ignore_ascii_case("e") => (digits, Some(Unit::read(suffix)?.0)),
        (_, (digits, "l" | "L")) => (digits, Some(0.1)),
        (_, (digits, "")) => (digits, None),
        _ => return Err(format!("{text:?} is not a volume such as 0.5m3 or 50l")),
    };
    Ok(Volume(number(digits)?, side))
}

fn bytes(text: &str) -> Parsed<Bytes> {
    let (digits, suffix) = with_suffix(text);
    let bytes = (number(digits)? * choice(suffix, &SIZES)?) as usize;
    if bytes > 0 { Ok(Bytes(bytes)) } else { Err("the limit must be more than nothing".into()) }
}

fn direction(text: &str) -> Parsed<Direction> {
    if text.contains(',') {
        return list(text, ',', "a direction is an axis or three numbers, as in 1,-2,1").map(Direction);
    }
    let mut direction = [0.0; 3];
    direction[Axis::read(text.strip_prefix(['-', '+']).unwrap_or(text))?.0] =
        if text.starts_with('-') { -1.0 } else { 1.0 };
    Ok(Direction(direction))
}

fn end_planes(text: &str) -> Parsed<EndPlanes> {
    let (axis, positions) = text.split_once('=').unwrap_or((text, ":"));
    Ok(EndPlanes(direction(axis)?.0, range(positions, "give an axis and two positions, as in x=0:12m")?))
}

/// `LOW:HIGH`, of which either may be empty.
pub fn range(text: &str, form: &str) -> Parsed<[Option<Length>; 2]> {
    let (low, high) = halves(text, ':', form)?;
    let end = |text: &str| (!text.is_empty()).then(|| length(text)).transpose();
    Ok([end(low)?, end(high)?])
}

/// A text that starts with a number and a comma is a box.
fn closure(text: &str) -> Parsed<Closure> {
    match text.split_once(',').is_some_and(|(first, _)| length(first).is_ok()) {
        true => Value::read(text).map(Closure::Box),
        false => path(text).map(Closure::File),
    }
}

fn picture_size(text: &str) -> Parsed<PictureSize> {
    let size: [u32; 2] = list(&text.replace(',', "x"), 'x', "give the width and the height, as in 1600x1000")?;
    let fits = size.iter().all(|side| (16..=8192).contains(side));
    fits.then_some(PictureSize(size)).ok_or("each side must be from 16 to 8192".into())
}

fn spaces(text: &str) -> Parsed<Spaces> {
    const FORM: &str =
        "a space is a point such as [1, 2, 3], a list of points, \"outside\", \"enclosed\" or \"below:1m3\"";
    let named = [("outside", Spaces::Outside), ("enclosed", Spaces::Below(Volume(f64::INFINITY, None)))];
    match text.strip_prefix("below:") {
        Some(text) => volume(text).map(Spaces::Below),
        None if text.contains(',') => text.split(':').map(Point::read).collect::<Parsed<_>>().map(Spaces::Around),
        None => choice(text, &named).or(Err(FORM.into())),
    }
}

fn coating(text: &str) -> Parsed<Coating> {
    const FORM: &str = "give a name and coats of dry film in µm, volume solids and loss, as in epoxy=200/85%/40%";
    let coat = |text| {
        let [film, solids, loss]: [String; 3] = list(text, '/', FORM)?;
        Coat::new(Film::read(&film)?.0, Share::read(&solids)?.0, Share::read(&loss)?.0).map_err(|why| why.to_string())
    };
    let (name, coats) = text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or(FORM)?;
    Ok(Coating::new(name, coats.split_terminator(',').map(coat).collect::<Parsed<Vec<_>>>()?))
}

fn place_assignment(text: &str) -> Parsed<PlaceAssignment> {
    const FORM: &str = "give a coating and a place: epoxy=1,2,3, epoxy=outside, bare=unreachable or bare=below:1m3";
    let (coating, place) = halves(text, '=', FORM)?;
    let spaces = (!place.trim().eq_ignore_ascii_case("unreachable")).then(|| spaces(place)).transpose();
    let spaces = spaces.map_err(|why| if place.contains([',', ':']) { why } else { FORM.into() })?;
    Ok(PlaceAssignment(coating.into(), spaces))
}

fn exported(text: &str) -> Parsed<Export> {
    use Export::*;
    let mut kinds =
        vec![("model", Model), ("paint", Paint), ("hidden", Hidden), ("zones", ByZone), ("coatings", ByCoating)];
    kinds.extend([("spaces", BySpace), ("blocks", ByBlock), ("hold-back", ByHoldBack), ("reach", ByReach)]);
    kinds.extend([("unreachable", OutOfReach), ("lines", Lines)]);
    kinds.extend(crate::Solid::ALL.map(|solid| (solid.name(), Solid(solid))));
    choice(text, &kinds)
}

fn with_suffix(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_at(Some(text.trim_end_matches(char::is_alphabetic).len()).filter(|&at| at > 0).unwrap_or(text.len()))
}

fn halves<'a>(text: &'a str, mark: char, form: &str) -> Parsed<(&'a str, &'a str)> {
    text.split_once(mark).ok_or_else(|| form.into())
}

fn list<T: Value, const N: usize>(text: &str, mark: char, form: &str) -> Parsed<[T; N]> {
    text.split(mark).map(T::read).collect::<Parsed<Vec<T>>>()?.try_into().map_err(|_| form.into())
}

fn choice<T: Clone>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let names = || choices.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    found.map(|(_, value)| value.clone()).ok_or_else(|| format!("{text:?} is not one of {}", names()))
}
