//! The steps that a set of coordinates fits: those of single precision, of decimals, of significant digits and of a
//! grid, the last by Euclid's algorithm with a bound on its error.
//!
//! Each search takes the points, the `largest` size of a coordinate along each axis, the `finest` step that matters
//! and the `noise` in a coordinate. It gives up at the first coordinate that calls for a finer step.

use glam::DVec3;

use crate::margins::bodies::SINGLE_PRECISION_ODDS;
use crate::margins::{NOISE_OF_COORDINATE, STEP_OF_NOISE};

/// The most points that the odds of single precision are reckoned from.
const SAMPLE: usize = 256;
/// So many different coordinates have to be of the largest order before their last digit says anything.
const SHORTENED: usize = 4;

/// The distance between neighbouring numbers in single precision, at these sizes.
pub(super) fn single_steps(sizes: DVec3) -> DVec3 {
    sizes.as_vec3().map(|x| x.next_up() - x).as_dvec3()
}

fn is_single(x: f64) -> bool {
    f64::from(x as f32) == x
}

/// The error in each coordinate, to judge by the corners of one face. Decimals may have gone on into single precision.
pub(super) fn noise(corners: [DVec3; 3], largest: DVec3) -> f64 {
    let coordinates = || corners.iter().flat_map(DVec3::to_array);
    if coordinates().all(is_single) && coordinates().any(fills_single) {
        single_steps(largest).max_element() / 2.0
    } else {
        largest.max_element() * NOISE_OF_COORDINATE
    }
}

/// Whether a number uses the last bits of single precision, as round numbers do not.
fn fills_single(x: f64) -> bool {
    (x as f32).to_bits() & 0xf != 0 && (x * 16.0).fract() != 0.0
}

fn is_multiple(x: f64, step: f64, noise: f64) -> bool {
    // A cast rounds without a call into the maths library.
    let count = (x.abs() / step + 0.5) as i64;
    (x.abs() - count as f64 * step).abs() <= noise
}

/// The greatest power of ten that is no more than `x`.
fn decade(x: f64) -> f64 {
    10f64.powi(x.log10().floor() as i32)
}

/// Whether the points have been through single precision, and perhaps been written as text after that.
pub(super) fn single_precision(points: &[DVec3], finest: f64) -> bool {
    let coordinates = || points.iter().flat_map(DVec3::to_array);
    if coordinates().all(is_single) {
        return coordinates().any(fills_single);
    }
    // Text is within half of its own last digit of the number that it was written from.
    let (mut odds, mut seen) = (1.0, Vec::new());
    for x in points.iter().step_by(points.len().div_ceil(SAMPLE)).flat_map(DVec3::to_array) {
        let (step, noise) = (single_steps(DVec3::splat(x.abs())).x, x.abs() * NOISE_OF_COORDINATE);
        if step * STEP_OF_NOISE < finest || seen.contains(&x) {
            continue;
        }
        let digits = std::iter::successors(Some(1.0), |digit| Some(digit / 10.0));
        let last_digit = digits.take_while(|&digit| digit > noise).find(|&digit| is_multiple(x, digit, noise));
        let last_digit = last_digit.unwrap_or(noise);
        if (x - f64::from(x as f32)).abs() > last_digit / 2.0 + noise {
            return false;
        }
        if odds < SINGLE_PRECISION_ODDS && fills_single(x) {
            odds *= (step / last_digit).max(1.0);
            seen.push(x);
        }
    }
    odds >= SINGLE_PRECISION_ODDS
}

/// The steps of a fixed number of decimals.
pub(super) fn decimals(points: &[DVec3], largest: DVec3, finest: f64, noise: f64) -> Option<DVec3> {
    let (least, mut step) = (finest.max(noise * STEP_OF_NOISE), power_above(largest.max_element()));
    for x in points.iter().flat_map(DVec3::to_array) {
        while !is_multiple(x, step, noise) {
            step /= 10.0;
            if step < least {
                return None;
            }
        }
    }
    (step >= least).then(|| DVec3::splat(step))
}

/// A power of ten that is more than `x`, and at least 1.
fn power_above(x: f64) -> f64 {
    std::iter::successors(Some(1.0), |power| Some(power * 10.0)).find(|&power| power > x).unwrap_or(1.0)
}

/// The steps of a fixed number of significant digits, at the largest coordinates.
pub(super) fn digits(points: &[DVec3], largest: DVec3, finest: f64, noise: f64) -> Option<DVec3> {
    let top = power_above(largest.max_element()) / 10.0;
    let coordinates = || points.iter().flat_map(DVec3::to_array).map(f64::abs).filter(|&x| x > noise);
    let decade_of =
        |x: f64| std::iter::successors(Some(top), |d| Some(d / 10.0)).find(|&d| d <= x + noise).unwrap_or(top);
    // The last digit, as a share of the first.
    let (least, mut share) = (finest.max(noise * STEP_OF_NOISE) / top, 1.0);
    for x in coordinates() {
        let first_digit = decade_of(x);
        while !is_multiple(x, first_digit * share, noise) {
            share /= 10.0;
            if share < least {
                return None;
            }
        }
    }
    let highest = decade(largest.max_element());
    let mut shortened: Vec<f64> = Vec::with_capacity(SHORTENED);
    for x in coordinates().filter(|&x| x >= highest) {
        if !shortened.contains(&x) {
            shortened.push(x);
        }
        if shortened.len() == SHORTENED {
            return Some(largest.map(|x| decade(x.max(highest * share)) * share));
        }
    }
    None
}

/// The steps of a grid that may begin anywhere: one for all axes if there is one, and otherwise one for each.
pub(super) fn grid(points: &[DVec3], _largest: DVec3, finest: f64, noise: f64) -> Option<DVec3> {
    let mut steps = [Inexact::default(); 3];
    for offset in points.iter().map(|&point| (point - points[0]).abs()) {
        for (step, value) in steps.iter_mut().zip(offset.to_array()) {
            *step = step.common_measure(Inexact { value, error: 2.0 * noise }, finest)?;
        }
    }
    let common = steps.into_iter().try_fold(Inexact::default(), |common, step| common.common_measure(step, finest));
    let steps = common.map_or(DVec3::from(steps.map(|step| step.value)), |common| DVec3::splat(common.value));
    (steps.min_element() > 0.0).then_some(steps)
}

/// A length, and a bound on its error.
#[derive(Clone, Copy, Debug, Default)]
struct Inexact {
    value: f64,
    error: f64,
}

impl Inexact {
    /// The greatest length that both are multiples of, unless it is under `finest` or lost in the error.
    fn common_measure(self, other: Self, finest: f64) -> Option<Self> {
        let (mut long, mut short) = if self.value > other.value { (self, other) } else { (other, self) };
        let longest = long;
        while short.value > short.error {
            let count = (long.value / short.value + 0.5) as i64 as f64;
            let rest =
                Self { value: (long.value - count * short.value).abs(), error: long.error + count * short.error };
            if short.value < finest || short.value < rest.error * STEP_OF_NOISE {
                return None;
            }
            (long, short) = (short, rest);
        }
        if long.value <= long.error {
            return Some(Self::default());
        }
        // The errors have grown on the way, and the longest length gives the measure more sharply.
        let count = (longest.value / long.value + 0.5) as i64 as f64;
        let sharper = Self { value: longest.value / count, error: longest.error / count };
        (count * long.error < long.value / 2.0).then_some(sharper)
    }
}
