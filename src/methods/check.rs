//! The cross-check: one model under every method, and the objects on which the methods differ most.

use super::{Areas, Measured};
use crate::margins::CUT_OFF;
use crate::scene::{Method, ObjectId};

/// How many objects are named.
const NAMED: usize = 10;
/// The part of a difference that this many standard errors explain is not held against an object.
const CHANCE: f64 = 3.0;

/// The paint area of one model under several methods.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CrossCheck {
    /// One for each method, the exact one first.
    pub estimates: Vec<Estimate>,
    /// Up to ten objects, those on which the methods differ most first.
    pub disagreements: Vec<Disagreement>,
    /// Sentences for the user, on what keeps [`Method::Field`] from agreeing or from running.
    pub notes: Vec<String>,
}

/// One method's paint area.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The method.
    pub method: Method,
    /// Its paint area.
    pub paint_area: f64,
    /// Its standard error, if the method reports one.
    pub standard_error: Option<f64>,
}

/// An object whose paint area depends on the method.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Disagreement {
    /// The object.
    pub object: ObjectId,
    /// Its paint area under each method, in the order of [`CrossCheck::estimates`].
    pub paint_areas: Vec<f64>,
    /// The largest difference from the exact method, less three standard errors where there is one, and less
    /// what the [notes](CrossCheck::notes) explain.
    pub difference: f64,
}

impl CrossCheck {
    /// The first of `results` is the reference.
    pub(crate) fn of(results: &[(Method, Areas)], notes: Vec<String>) -> Self {
        let estimate = |(method, areas): &(Method, Areas)| Estimate {
            method: *method,
            paint_area: areas.paint(),
            standard_error: areas.standard_error,
        };
        let compare = |(&object, reference): (&ObjectId, &Measured)| {
            let measured = || results.iter().filter_map(|(_, areas)| areas.objects.get(&object));
            let explained =
                |other: &Measured| CHANCE * other.standard_error.unwrap_or(0.0) + other.unseen.iter().sum::<f64>();
            let differences = measured().map(|other| (other.paint - reference.paint).abs() - explained(other));
            let difference = differences.fold(0.0, f64::max);
            (difference > reference.gross * CUT_OFF).then(|| Disagreement {
                object,
                paint_areas: measured().map(|m| m.paint).collect(),
                difference,
            })
        };
        let mut disagreements: Vec<_> =
            results.iter().take(1).flat_map(|(_, areas)| &areas.objects).filter_map(compare).collect();
        disagreements.sort_by(|a, b| b.difference.total_cmp(&a.difference));
        disagreements.truncate(NAMED);
        Self { estimates: results.iter().map(estimate).collect(), disagreements, notes }
    }
}
