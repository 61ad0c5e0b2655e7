//! The units that a file defines in UnitsML.

use std::collections::HashMap;
use std::f64::consts::PI;

use crate::io::xml::Element;

/// Powers of length, mass and angle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Dimension([i32; 3]);

impl Dimension {
    pub const LENGTH: Self = Self([1, 0, 0]);
    pub const VOLUME: Self = Self([3, 0, 0]);
    pub const MASS: Self = Self([0, 1, 0]);
    pub const DENSITY: Self = Self([-3, 1, 0]);
    pub const ANGLE: Self = Self([0, 0, 1]);
}

/// A size in metres, kilograms and radians.
#[derive(Clone, Copy)]
struct Unit(f64, Dimension);

/// Units under their names in UnitsML, their everyday names and their symbols.
const KNOWN: [(&[&str], Unit); 16] = [
    (&["meter", "metre", "m"], Unit(1.0, Dimension::LENGTH)),
    (&["decimeter", "decimetre", "dm"], Unit(0.1, Dimension::LENGTH)),
    (&["centimeter", "centimetre", "cm"], Unit(0.01, Dimension::LENGTH)),
    (&["millimeter", "millimetre", "mm"], Unit(0.001, Dimension::LENGTH)),
    (&["inch", "in"], Unit(0.0254, Dimension::LENGTH)),
    (&["foot", "ft"], Unit(0.3048, Dimension::LENGTH)),
    (&["yard", "yd"], Unit(0.9144, Dimension::LENGTH)),
    (&["liter", "litre", "l"], Unit(0.001, Dimension::VOLUME)),
    (&["gram", "g"], Unit(0.001, Dimension::MASS)),
    (&["kilogram", "kg"], Unit(1.0, Dimension::MASS)),
    (&["metric_ton", "tonne", "t"], Unit(1000.0, Dimension::MASS)),
    (&["av_pound", "pound", "lb"], Unit(0.453_592_37, Dimension::MASS)),
    (&["short_ton"], Unit(907.184_74, Dimension::MASS)),
    (&["long_ton"], Unit(1_016.046_908_8, Dimension::MASS)),
    (&["radian", "rad"], Unit(1.0, Dimension::ANGLE)),
    (&["arc_degree", "degree", "deg", "°"], Unit(PI / 180.0, Dimension::ANGLE)),
];
const PREFIXES: [(&str, f64); 8] =
    [("u", 1e-6), ("m", 1e-3), ("c", 1e-2), ("d", 0.1), ("da", 10.0), ("h", 100.0), ("k", 1e3), ("M", 1e6)];

/// The file's units by id, with nothing for those that are of no use here.
#[derive(Default)]
pub struct Units<'a>(HashMap<&'a str, Option<Unit>>);

impl<'a> Units<'a> {
    /// Takes a `Unit` element by its root units, or else by its symbol, or else by its name.
    pub fn define(&mut self, unit: &'a Element) {
        let by_symbol = || spelled(unit.child("UnitSymbol")?.attribute("type")?);
        let by_name = || spelled(&unit.child("UnitName")?.text);
        let size = match unit.child("RootUnits").filter(|roots| !roots.children.is_empty()) {
            Some(roots) => roots.children.iter().try_fold(Unit::ONE, with_root),
            None => by_symbol().or_else(by_name),
        };
        self.0.extend(unit.attribute("id").map(|id| (id, size)));
    }

    /// The size of the unit with this id. One that is not defined may have the customary id, such as `Umm`.
    pub fn size(&self, id: &str, dimension: Dimension) -> Option<f64> {
        let unit = self.0.get(id).copied().unwrap_or_else(|| spelled(&id.strip_prefix('U')?.replace("Over", "/")));
        unit.filter(|unit| unit.1 == dimension).map(|unit| unit.0)
    }
}

impl Unit {
    const ONE: Self = Self(1.0, Dimension([0; 3]));

    fn times(self, other: Self, power: i8) -> Self {
        let powers = [0, 1, 2].map(|index| self.1.0[index].saturating_add(other.1.0[index] * i32::from(power)));
        Self(self.0 * other.0.powi(power.into()), Dimension(powers))
    }
}

fn known(name: &str) -> Option<Unit> {
    KNOWN
        .iter()
        .find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name.trim())))
        .map(|known| known.1)
}

fn with_root(product: Unit, root: &Element) -> Option<Unit> {
    let Unit(size, dimension) = known(root.attribute("unit")?)?;
    let prefix = match root.attribute("prefix") {
        Some(prefix) => PREFIXES.iter().find(|known| known.0 == prefix)?.1,
        None => 1.0,
    };
    let power = root.attribute("powerNumerator").map_or(Some(1), |power| power.trim().parse().ok())?;
    let whole = root.attribute("powerDenominator").is_none_or(|below| below.trim() == "1");
    whole.then(|| product.times(Unit(prefix * size, dimension), power))
}

/// A unit such as `mm` or `kg/m3`.
fn spelled(text: &str) -> Option<Unit> {
    let factor = |text: &str| match text.trim().strip_suffix(['3', '³']) {
        Some(root) => Some(Unit::ONE.times(known(root.trim_end_matches('^'))?, 3)),
        None => known(text),
    };
    match text.split_once('/') {
        Some((above, below)) => Some(factor(above)?.times(factor(below)?, -1)),
        None => factor(text),
    }
}
