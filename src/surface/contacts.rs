//! One body's contacts: its neighbours, each with the margin that holds between the two.

use crate::clip::{Fit, Neighbour, Neighbourhood};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh};
use crate::margins::CORNER_OF_RADIUS;
use crate::mesh::Form;
use crate::scene::{Index, Instance};
use crate::work::Task;

/// More neighbours than this are found through a hierarchy.
const FEW: usize = 12;

pub(super) struct Contacts<'a> {
    pub around: Neighbourhood<'a>,
    /// For each neighbour, how the target fits it.
    pub fits: Vec<Fit>,
    /// For each neighbour, a box around all the stretches whose probes it can meet.
    boxes: Vec<Aabb>,
    /// How much farther out than those boxes a neighbour can hide anything.
    pub sag: f64,
    tree: Option<Bvh>,
    /// Whether a sheet may stand on the target.
    pub has_sheets: bool,
    /// The target's vertices that lie on the true surface of a fitted neighbour, in order.
    fitted: Vec<u32>,
}

impl<'a> Contacts<'a> {
    /// With a tolerance of at least `tolerance` between bodies.
    pub fn of(target: &'a Instance, bodies: &'a Index, tolerance: f64, task: &Task) -> Result<Self> {
        let around = Neighbourhood::at_tolerance(target, bodies, tolerance).with_self_test();
        let neighbours = &around.neighbours;
        let fits: Vec<Fit> = neighbours.iter().map(|other| other.rule.fit(target, other.instance)).collect();
        let bounds = |(other, fit): (&Neighbour, &Fit)| {
            other.bounds.padded(fit.margin.max(other.rule.precision.tolerance) * CORNER_OF_RADIUS - other.rule.range())
        };
        let sag = neighbours.iter().map(|other| other.rule.range()).fold(0.0, f64::max);
        let boxes: Vec<Aabb> = neighbours.iter().zip(&fits).map(bounds).collect();
        let tree = (boxes.len() > FEW).then(|| Bvh::build(boxes.len(), |index| boxes[index], task)).transpose()?;
        let crosses_itself = target.body().form == Form::Sheet && target.body().hides_itself();
        let has_sheets = crosses_itself || neighbours.iter().any(|other| is_other_sheet(other, target));
        let mut fitted: Vec<u32> = fits.iter().flat_map(|fit| &fit.corners).copied().collect();
        fitted.sort_unstable();
        Ok(Self { around, fits, boxes, sag, tree, has_sheets, fitted })
    }

    /// Writes, in order, the numbers of the neighbours that may matter within a box.
    pub fn near(&self, bounds: &Aabb, near: &mut Vec<usize>) {
        near.clear();
        if let Some(tree) = &self.tree {
            tree.for_each_in(bounds, |number| near.push(number));
            near.sort_unstable();
        } else {
            near.extend((0..self.boxes.len()).filter(|&number| self.boxes[number].overlaps(bounds)));
        }
    }

    /// Whether an edge of the target has an end on a fitted neighbour. Any other rim is a feature of its own, however
    /// near it comes: the upper edge of a thin doubler, for one.
    pub fn is_fitted(&self, edge: [u32; 2]) -> bool {
        edge.iter().any(|end| self.fitted.binary_search(end).is_ok())
    }

    /// Whether a neighbour is a sheet, and not just the target's own other side.
    pub fn is_sheet(&self, number: usize) -> bool {
        is_other_sheet(&self.around.neighbours[number], self.around.target)
    }
}

fn is_other_sheet(other: &Neighbour, target: &Instance) -> bool {
    other.body.form == Form::Sheet && !target.is_other_side_of(other.instance)
}
