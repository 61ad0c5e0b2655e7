//! The surface that a contour misses, because it is thinner than a cell or lies against the negative solid.

use super::Lattice;
use super::distance::DistanceField;
use super::lines::ACROSS;
use super::owners::Tally;
use super::spans::Crossing;
use crate::error::Result;
use crate::work::Task;

/// The surface of the positive solid that contours cannot account for, by owner.
#[derive(Debug)]
pub(crate) struct Unseen {
    /// On parts and gaps that are thinner than a cell.
    pub thin: Vec<f64>,
    /// Against the negative solid, or less than a cell deep in it, so that the intersection may hold no node.
    pub contact: Vec<f64>,
}

/// Estimates those areas from the crossings, each of which stands for its line's cross-section, foreshortened.
pub(super) fn unseen(
    [positive, negative]: &[DistanceField; 2],
    lattice: &Lattice,
    gap: f64,
    owners: usize,
    task: &Task,
) -> Result<Unseen> {
    let planes = (0..3).flat_map(|axis| positive.families[axis].numbers().iter().map(move |&number| (axis, number)));
    let planes: Vec<_> = planes.collect();
    let tallies = task.map(planes.len(), |index| {
        let (axis, number) = planes[index];
        let (plane, others) = (positive.families[axis].plane(number), negative.families[axis].plane(number));
        let section: f64 = ACROSS[axis].iter().map(|&across| lattice.cell[across]).product();
        let (mut thin, mut contact) = (Tally::default(), Tally::default());
        for (&line, crossings) in plane.numbers().iter().zip(plane.lines()) {
            for (step, own) in crossings.iter().enumerate() {
                let is_close = |other: &&Crossing| {
                    own.opposes(other) && (own.at - other.at).abs() * f64::from(own.normal[axis].abs()) < 1.0
                };
                let (area, leaves) = (section * f64::from(own.normal[axis].abs()), step % 2 == 1);
                if beside(crossings, step.saturating_sub(1)..step + 2).any(|other| is_lost(own, other)) {
                    thin.add(own.owner, area);
                }
                let others = others.line(line);
                let next = others.partition_point(|other| other.at < own.at);
                let touches = |other: &Crossing| {
                    let overlaps = (other.at < own.at) == leaves;
                    own.is_within(gap / lattice.cell[axis], other, axis) || (overlaps && is_lost(own, other))
                };
                if beside(others, next.saturating_sub(1)..next + 1).filter(is_close).any(touches) {
                    contact.add(own.owner, area);
                }
            }
        }
        Ok([thin.merged(), contact.merged()])
    })?;
    let [thin, contact] = [0, 1].map(|kind| Tally::totals(tallies.iter().map(|pair| &pair[kind]), owners, 1.0));
    Ok(Unseen { thin, contact })
}

/// The part of a range of a line's crossings that exists.
fn beside(line: &[Crossing], range: std::ops::Range<usize>) -> impl Iterator<Item = &Crossing> {
    line[range.start..range.end.min(line.len())].iter()
}

/// Whether two crossings are the two sides of a layer, with no node between them. Those at a sharp edge are not.
fn is_lost(a: &Crossing, b: &Crossing) -> bool {
    a.edge() == b.edge() && a.opposes(b)
}
