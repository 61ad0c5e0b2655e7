//! Where a field's surface crosses a lattice edge whose ends differ in sign, and its normal there.

use glam::{Vec3, Vec3A};

use super::Owner;
use super::lines::{ACROSS, Family};
use super::spans::{Crossing, count_before, is_inside};

/// The surface on one edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    /// The outward unit normal, or zero if it is not known.
    pub normal: Vec3,
    /// The distance from the edge's lower end, in cells.
    pub along: f32,
    pub owner: Owner,
}

/// A lattice edge whose ends differ in sign.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub axis: usize,
    /// Its lower end.
    pub node: [u32; 3],
    /// Whether that end is the one inside.
    pub leaves: bool,
}

impl Edge {
    /// The crossings of the edge's `line`, starting at the first one past the edge's lower end that enters or leaves
    /// the solid as the edge does.
    #[inline(always)]
    pub fn ahead_on<'a>(&self, line: &'a [Crossing]) -> &'a [Crossing] {
        let before = count_before(line, self.node[self.axis]);
        &line[line.len().min(before + usize::from((before % 2 == 1) != self.leaves))..]
    }

    /// The first of the crossings [`ahead`](Self::ahead_on), if it is on the edge and its normal is known.
    #[inline(always)]
    pub fn sample(&self, ahead: &[Crossing]) -> Option<Sample> {
        let Crossing { at, normal, owner } = *ahead.first()?;
        let along = at - f64::from(self.node[self.axis]);
        (along < 1.0 && normal.length_squared() > 0.0).then_some(Sample { normal, along: along as f32, owner })
    }

    /// A sample for an edge within a fused gap or a hole, which has none of its own. It continues the surface from
    /// a parallel edge, and failing that is a [`guess`](Self::guess). `size` is a cell's.
    #[cold]
    pub fn borrow(self, family: &Family<Crossing>, size: Vec3A) -> Sample {
        let continued = |(across, side): (usize, i32)| {
            let mut other = self;
            other.node[across] = self.node[across].wrapping_add_signed(side);
            let Sample { normal, along, owner } =
                other.sample(other.ahead_on(family.through(self.axis, other.node)))?;
            let gradient = Vec3A::from(normal) * size;
            let along = along + side as f32 * gradient[across] / gradient[self.axis];
            (0.0..=1.0).contains(&along).then_some(Sample { normal, along, owner })
        };
        let mut neighbours = ACROSS[self.axis].into_iter().flat_map(|across| [(across, -1), (across, 1)]);
        neighbours.find_map(continued).unwrap_or_else(|| self.guess(family.through(self.axis, self.node)))
    }

    /// A sample without a normal. It lies at the crossing if there is one. Otherwise it lies at the end whose sign was
    /// changed by fusing, which the edge's own `line` reveals.
    fn guess(&self, line: &[Crossing]) -> Sample {
        let start = self.node[self.axis];
        let (along, owner) = match self.ahead_on(line).first() {
            Some(crossing) if crossing.edge() == start => ((crossing.at - f64::from(start)) as f32, crossing.owner),
            _ => (f32::from(is_inside(line, start) == self.leaves), Owner::NOBODY),
        };
        Sample { normal: Vec3::ZERO, along, owner }
    }
}
