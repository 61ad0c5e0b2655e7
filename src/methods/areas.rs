//! What every method returns.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::margins::ROUND_OFF;
use crate::scene::{Instance, ObjectId};

/// One positive object's result.
#[derive(Clone, Debug, Default)]
pub(crate) struct Measured {
    pub paint: f64,
    pub gross: f64,
    /// Of the paint area, where it is an estimate from random lines.
    pub standard_error: Option<f64>,
    /// The areas that the field method knows it cannot see: in parts or gaps thinner than a cell, and against a negative
    /// object.
    pub(super) unseen: [f64; 2],
    /// For each body, the paint area of each facet in the body's units, if the method goes facet by facet. A body that
    /// nothing else touches has none here, and an object of only such bodies has no list at all.
    pub(super) facets: Arc<[Option<Box<[f64]>>]>,
}

impl Measured {
    pub(super) fn new(paint: f64, gross: f64) -> Self {
        Self { paint, gross, ..Self::default() }
    }

    /// Sets the paint area to a share of the gross area. Using a share keeps a wholly painted or wholly hidden object
    /// exact, though its facets and its triangles add up to slightly different sums.
    pub(super) fn paint_share(&mut self, share: f64) {
        let partly = ROUND_OFF < share && share < 1.0 - ROUND_OFF;
        self.paint = self.gross * if partly { share } else { f64::from(share > 0.5) };
    }
}

/// The paint area of a model, object by object.
#[derive(Clone, Debug, Default)]
pub(crate) struct Areas {
    pub objects: BTreeMap<ObjectId, Measured>,
    /// Of the total, where it is an estimate from random lines.
    pub standard_error: Option<f64>,
    /// Why the method stopped short of the accuracy that was asked for, if it did.
    pub unsettled: Option<String>,
}

impl Areas {
    pub fn paint(&self) -> f64 {
        self.objects.values().fold(0.0, |sum, object| sum + object.paint)
    }

    pub fn gross(&self) -> f64 {
        self.objects.values().fold(0.0, |sum, object| sum + object.gross)
    }

    /// The paint area of each facet of a painted body, in the body's units. The method has to go facet by facet.
    pub fn of_facets<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = f64> + 'a {
        let (body, measured) = (instance.body(), self.objects.get(&instance.part.id));
        let touched = measured.and_then(|measured| measured.facets.get(instance.number)?.as_deref());
        let known = touched.or_else(|| body.paint_alone.get().map(|(facets, _)| &facets[..]));
        body.facets.iter().enumerate().map(move |(index, facet)| known.map_or(facet.area, |areas| areas[index]))
    }
}
