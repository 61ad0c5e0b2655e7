//! Checks a body against the volume, weight or area that its file states. That finds faults which nothing else shows.
//!
//! Exporters differ in whether they count cuts, ends and the inside of a hollow section, so a body agrees if it is near
//! any reading of the figures.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::shape::Draft;
use crate::geometry::vector_area;
use crate::margins::readers::ifc::{CLOSED_BODY, END_COSINE, OUTSIDE};

/// The share by which a body may differ.
const WITHIN: f64 = 0.1;
/// In kilograms to the cubic metre.
const STEEL: f64 = 7850.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Volume,
    Weight,
    Area,
}

/// Whether a figure counts what is cut away.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    Net,
    Gross,
    /// Exporters give either.
    Either,
}

/// A stated figure, in metres and kilograms.
#[derive(Clone, Copy)]
pub(super) struct Figure {
    pub measure: Measure,
    pub basis: Basis,
    /// What it may have been rounded from. The two differ if the file leaves its unit open.
    pub ranges: [[f64; 2]; 2],
}

/// What a quantity or a property of this name states, if anything.
pub(super) fn meaning(name: &str) -> Option<(Measure, Basis)> {
    const NAMES: [(&str, Measure, Basis); 10] = [
        ("NetVolume", Measure::Volume, Basis::Net),
        ("GrossVolume", Measure::Volume, Basis::Gross),
        ("Volume", Measure::Volume, Basis::Either),
        ("NetWeight", Measure::Weight, Basis::Net),
        ("GrossWeight", Measure::Weight, Basis::Gross),
        ("Weight", Measure::Weight, Basis::Either),
        ("NetSurfaceArea", Measure::Area, Basis::Net),
        ("GrossSurfaceArea", Measure::Area, Basis::Gross),
        ("OuterSurfaceArea", Measure::Area, Basis::Either),
        ("TotalSurfaceArea", Measure::Area, Basis::Either),
    ];
    NAMES.iter().find(|(known, ..)| is_spelled(name, known)).map(|&(_, measure, basis)| (measure, basis))
}

/// Whether a name is a known one but for case, spaces and underscores.
pub(super) fn is_spelled(name: &str, known: &str) -> bool {
    let letters = name.bytes().filter(|byte| !b" _".contains(byte));
    letters.map(|byte| byte.to_ascii_lowercase()).eq(known.bytes().map(|byte| byte.to_ascii_lowercase()))
}

/// The density of a material that is steel by its name, such as `STEEL/S235JR` or `S355`.
pub(super) fn density_by_name(name: &str) -> Option<f64> {
    let is_grade = |word: &str| matches!(word.as_bytes(), [b's', b'2'..=b'6', b'0'..=b'9', b'0' | b'5', ..]);
    let is_steel = |word: &str| is_grade(word) || ["steel", "stahl", "staal", "acier", "acero"].contains(&word);
    let name = name.to_ascii_lowercase();
    name.split(|letter: char| !letter.is_alphanumeric()).any(is_steel).then_some(STEEL)
}

/// What was built, in metres.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    volume: f64,
    area: f64,
    /// The area that faces along each of the body's axes, and so may be its ends.
    ends: DVec3,
    /// The sum of the triangles' vector areas, which is nothing if they are closed.
    gap: DVec3,
    /// Whether it may have a bore or a void.
    may_be_hollow: bool,
}

impl Size {
    /// Takes in a piece of the body, whose vertices are welded.
    pub fn add(&mut self, piece: &Draft) {
        for triangle in &piece.triangles {
            let area = vector_area(piece.corners(triangle));
            self.area += area.length();
            self.gap += area;
            self.ends +=
                DVec3::select(area.abs().cmpgt(DVec3::splat(END_COSINE * area.length())), area.abs(), DVec3::ZERO);
        }
        let distinct = |all: Vec<usize>| all.into_iter().collect::<FxHashSet<_>>().len();
        let vertices = distinct(piece.triangles.as_flattened().iter().map(|&corner| corner as usize).collect());
        // By Euler's formula, for one shell without a hole through it.
        self.may_be_hollow |= piece.triangles.len() + 4 != 2 * vertices || distinct(piece.shells()) > 1;
        self.volume += piece.volume().abs();
    }

    fn is_closed(&self) -> bool {
        self.gap.length() < CLOSED_BODY * self.area
    }
}

/// The figures of one element.
#[derive(Default)]
pub(super) struct Stated {
    pub figures: Vec<Figure>,
    /// In kilograms to the cubic metre.
    pub density: Option<f64>,
}

impl Stated {
    /// How a body differs, if it does. The surest kind of figure decides, and a net area counts beside it.
    pub fn difference(&self, size: &Size) -> Option<String> {
        let volume = size.is_closed().then_some(size.volume);
        let weight = volume.zip(self.density).map(|(volume, density)| volume * density);
        let has = |measure, basis| self.figures.iter().any(|it| it.measure == measure && it.basis == basis);
        let mut is_settled = false;
        for (measure, built, unit) in
            [(Measure::Volume, volume, "m³"), (Measure::Weight, weight, "kg"), (Measure::Area, Some(size.area), "m²")]
        {
            let figures = || self.figures.iter().filter(|figure| figure.measure == measure);
            let (Some(built), Some(first)) = (built, figures().min_by_key(|figure| figure.basis as u8)) else {
                continue;
            };
            if is_settled && !(measure == Measure::Area && has(measure, Basis::Net)) {
                continue;
            }
            // A gross figure alone does not say how much was cut away.
            let is_firm = has(measure, Basis::Net) || has(measure, Basis::Either);
            let mut least = built;
            if measure == Measure::Area {
                least -= if has(measure, Basis::Either) { size.ends.max_element() } else { 0.0 };
                least *= if size.may_be_hollow { OUTSIDE } else { 1.0 };
            }
            let agrees = |reading: usize| {
                let ranges = || figures().map(|figure| figure.ranges[reading]);
                let low = ranges().map(|[low, _]| low).fold(if is_firm { f64::MAX } else { 0.0 }, f64::min);
                built >= (1.0 - WITHIN) * low && ranges().any(|[_, high]| least <= (1.0 + WITHIN) * high)
            };
            if !agrees(0) && !agrees(1) {
                let [low, high] = first.ranges[0];
                return Some(format!("{} {unit} for {}", shown(built), shown(low.midpoint(high))));
            }
            is_settled |= is_firm;
        }
        None
    }
}

/// With three significant digits.
fn shown(number: f64) -> String {
    format!("{number:.*}", (2.0 - number.log10().floor()).clamp(0.0, 12.0) as usize)
}
