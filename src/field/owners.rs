//! Which object each piece of a contour is counted for.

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
