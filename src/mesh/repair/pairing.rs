//! Finding each face's neighbours.
//!
//! Where more than two faces meet at an edge, parts of one mesh touch or faces are repeated. Exporters write part
//! after part, so each half-edge there takes the earliest partner that is still free. In any other order the
//! shells come out differently, but together they still enclose the same solid.

use std::collections::VecDeque;

use super::weld::Slots;
use super::{HalfEdge, NONE, Shell};
use crate::error::Result;
use crate::work::{AHEAD, CACHED, Job, prefetch};

/// Which half-edges may be twins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::mesh) enum Pairing {
    /// Only those that run opposite ways, as they do on a consistently oriented surface.
    Strict,
    /// Failing that, also those that run the same way. A face is never paired with a repeat of itself.
    Loose,
}

/// A half-edge, with its vertices in rising order.
#[derive(Clone, Copy)]
struct Side {
    ends: [u32; 2],
    edge: HalfEdge,
    /// The third corner of its face, until it has a twin. Looking that up would miss the cache.
    apex: u32,
}

impl Side {
    fn key(&self) -> u64 {
        u64::from(self.ends[0]) << 32 | u64::from(self.ends[1])
    }
}

/// How far down a queue a partner is looked for, which keeps a thousand repeats of one face linear.
const PATIENCE: usize = 4;

impl Shell {
    /// Finds the twins, the repeats and the border anew.
    pub(in crate::mesh) fn pair(&mut self, pairing: Pairing, job: &Job) -> Result<()> {
        // On a clean mesh each edge has one half that runs up to a higher vertex and one that runs down. With the
        // first kind before the second, each search below fails or succeeds as the one before it did.
        let count = self.faces.len() * 3;
        let mut sides = job.collect((0..count).map(|_| Side { ends: [0; 2], edge: HalfEdge::NONE, apex: NONE }))?;
        let (mut rising, mut falling) = (0, count);
        for (index, face) in self.faces.iter_mut().enumerate() {
            job.check_at(index)?;
            (face.twins, face.repeats, face.branches) = ([HalfEdge::NONE; 3], NONE, false);
            let [a, b, c] = face.corners;
            for (edge, (from, to, apex)) in HalfEdge::of(index).into_iter().zip([(a, b, c), (b, c, a), (c, a, b)]) {
                let side = Side { ends: [from.min(to), from.max(to)], edge, apex };
                (sides[rising], sides[falling - 1]) = (side, side);
                (rising, falling) = (rising + usize::from(from < to), falling - usize::from(from > to));
            }
        }
        let (mut slots, mut awkward, mut paired) = (Slots::new(count * 3 / 2, NONE, job)?, Vec::new(), 0);
        for place in 0..count {
            job.check_at(place)?;
            let Side { ends, edge, apex } = sides[place];
            if count > CACHED && place + 2 * AHEAD < count {
                slots.prefetch(sides[place + 2 * AHEAD].key());
                prefetch(&sides, slots.peek(sides[place + AHEAD].key()) as usize);
            }
            let key = sides[place].key();
            let Some(first) = slots.find_or_insert(key, place as u32, |other| sides[other as usize].ends == ends)
            else {
                continue;
            };
            let (opposite, first) = ((first as usize) < rising && rising <= place, &mut sides[first as usize]);
            if opposite && first.apex != NONE && first.apex != apex {
                self.link(first.edge, edge);
                (first.apex, paired) = (NONE, paired + 2);
            } else {
                awkward.push((first.edge, edge));
            }
        }
        self.mixed = false;
        self.border.clear();
        if paired < count {
            awkward.sort_unstable();
            for others in awkward.chunk_by(|a, b| a.0 == b.0) {
                job.check()?;
                let first = others[0].0;
                let mut group: Vec<_> =
                    others.iter().map(|other| other.1).chain([first]).chain(self.twin(first)).collect();
                self.pair_group(&mut group, pairing);
            }
            let edges = (0..self.faces.len()).flat_map(HalfEdge::of);
            self.border = edges.filter(|&edge| self.twin(edge).is_none()).collect();
        }
        Ok(())
    }

    /// Pairs the half-edges between two vertices.
    fn pair_group(&mut self, group: &mut [HalfEdge], pairing: Pairing) {
        group.sort_unstable_by_key(|&edge| (self.apex(edge), edge));
        let mut original = group[0];
        for &edge in group.iter() {
            if self.apex(edge) != self.apex(original) {
                original = edge;
            }
            let face = &mut self.faces[edge.face()];
            face.twins[edge.side()] = HalfEdge::NONE;
            face.branches |= group.len() > 2;
            if edge != original {
                face.repeats = original.face() as u32;
            }
        }
        group.sort_unstable();
        let mut free = [VecDeque::new(), VecDeque::new()];
        for &edge in group.iter() {
            let way = usize::from(self.start(edge) == self.start(group[0]));
            if !self.take_partner(edge, &mut free[1 - way]) {
                free[way].push_back(edge);
            }
        }
        if pairing == Pairing::Loose {
            let mut left = VecDeque::new();
            for edge in free.into_iter().flatten() {
                if self.take_partner(edge, &mut left) {
                    self.mixed = true;
                } else {
                    left.push_back(edge);
                }
            }
        } else {
            // A face and its reverse close each other, though they enclose nothing.
            let [these, those] = free;
            these.into_iter().zip(those).for_each(|(a, b)| self.link(a, b));
        }
    }

    fn take_partner(&mut self, edge: HalfEdge, free: &mut VecDeque<HalfEdge>) -> bool {
        let position = free.iter().take(PATIENCE).position(|&other| self.apex(other) != self.apex(edge));
        position.and_then(|position| free.remove(position)).map(|partner| self.link(partner, edge)).is_some()
    }

    fn link(&mut self, a: HalfEdge, b: HalfEdge) {
        self.faces[a.face()].twins[a.side()] = b;
        self.faces[b.face()].twins[b.side()] = a;
    }
}
