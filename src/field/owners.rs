//! Whose surface a contour shows, and whose it misses.

use super::Lattice;
use super::distance::DistanceField;
use super::lines::ACROSS;
use super::spans::Crossing;
use crate::error::Result;
use crate::work::Task;

/// The number under which a piece of surface is counted. Those of objects start at [`FIRST`](Self::FIRST).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Owner(pub u32);

impl Owner {
    pub const NOBODY: Self = Self(0);
    /// What closes a hole.
    pub const PATCH: Self = Self(1);
    pub const FIRST: usize = 2;
}

/// Areas by owner, for a part of a field that has few of them.
#[derive(Debug, Default)]
pub(super) struct Tally(Vec<(Owner, f64)>);

impl Tally {
    #[inline]
    pub fn add(&mut self, owner: Owner, area: f64) {
        match self.0.last_mut() {
            Some(last) if last.0 == owner => last.1 += area,
            _ => self.0.push((owner, area)),
        }
    }

    /// The same, with one entry for each owner.
    pub fn merged(mut self) -> Self {
        self.0.sort_by_key(|&(owner, _)| owner);
        let mut merged = Self::default();
        self.0.into_iter().for_each(|(owner, area)| merged.add(owner, area));
        merged
    }

    /// The sum for each of so many `owners`, times `scale`.
    pub fn totals<'a>(tallies: impl Iterator<Item = &'a Self>, owners: usize, scale: f64) -> Vec<f64> {
        let mut totals = vec![0.0; owners];
        tallies.flat_map(|tally| &tally.0).for_each(|&(owner, area)| totals[owner.0 as usize] += area * scale);
        totals
    }
}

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
