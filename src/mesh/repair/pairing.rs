//! Finding each face's neighbours, by a hash table of edges.
//!
//! Only the plain case is settled here: two different faces that run along an edge in opposite ways. All else is left
//! as border, for the slower steps that look at the geometry.

use super::weld::Slots;
use super::{HalfEdge, NONE, Shell};
use crate::error::Result;
use crate::work::{AHEAD, CACHED, Task, prefetch};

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

impl Shell {
    /// Finds the twins and the border of faces that have none yet.
    pub(in crate::mesh) fn pair(&mut self, task: &Task) -> Result<()> {
        // On a clean mesh, each edge has one half that runs to a higher vertex and one that runs to a lower. The first
        // kind is handled first, which makes the branches of the search below predictable.
        let count = self.faces.len() * 3;
        let mut sides = task.collect((0..count).map(|_| Side { ends: [0; 2], edge: HalfEdge::NONE, apex: NONE }))?;
        let (mut rising, mut falling) = (0, count);
        for (index, face) in self.faces.iter().enumerate() {
            task.check_at(index)?;
            let [a, b, c] = face.corners;
            for (edge, (from, to, apex)) in HalfEdge::of(index).into_iter().zip([(a, b, c), (b, c, a), (c, a, b)]) {
                let side = Side { ends: [from.min(to), from.max(to)], edge, apex };
                (sides[rising], sides[falling - 1]) = (side, side);
                (rising, falling) = (rising + usize::from(from < to), falling - usize::from(from > to));
            }
        }
        let (mut slots, mut awkward, mut paired) = (Slots::new(count * 3 / 2, NONE, task)?, Vec::new(), 0);
        for place in 0..count {
            task.check_at(place)?;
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
                awkward.push(first.edge);
            }
        }
        if paired < count {
            awkward.into_iter().for_each(|edge| self.unlink(edge));
            self.find_border();
        }
        Ok(())
    }
}
