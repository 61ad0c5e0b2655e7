//! Finding the shells that only repeat others, by sorting faces on their corners.

use std::cmp::Reverse;

use super::regions::label;
use super::{HalfEdge, NONE, Origin, Shell, Verdict};
use crate::error::Result;
use crate::work::Task;

/// What is known of one connected set of faces.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    open: bool,
    /// How many of the host's faces it has.
    faces: u32,
    /// How many of them repeat a face of `original`.
    repeated: u32,
    original: Option<u32>,
    /// How many of them are the reverse of a face in another closed set.
    reversed: u32,
}

/// Marks the faces of each shell that repeats one other shell, and of each closed shell that repeats others in reverse.
/// A shell whose faces repeat those of several others is not marked: it is a part with neighbours on all sides.
pub(super) fn mark(whole: &Shell, verdicts: &mut [Verdict], task: &Task) -> Result<()> {
    let (count, of_face) = label(whole, task)?;
    let (mut tallies, mut sorted) = (vec![Tally::default(); count], Vec::new());
    for (index, (face, &shell)) in whole.faces.iter().zip(&of_face).enumerate() {
        task.check_at(index)?;
        tallies[shell as usize].open |= face.twins.contains(&HalfEdge::NONE);
        tallies[shell as usize].faces += u32::from(face.origin == Origin::Given);
        if face.branches && face.origin == Origin::Given {
            let (mut corners, [a, b, c]) = (face.corners, face.corners);
            corners.sort_unstable();
            sorted.push((corners, (a < b) ^ (b < c) ^ (c < a), shell));
        }
    }
    // The first of equal faces is the original: that of a closed shell, and then that of the largest.
    let standing = |shell: u32| (tallies[shell as usize].open, Reverse(tallies[shell as usize].faces), shell);
    sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| standing(a.2).cmp(&standing(b.2))));
    for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
        task.check()?;
        let first_of_way = [false, true].map(|way| equal.iter().find(|face| face.1 == way).map_or(NONE, |face| face.2));
        for &(_, way, shell) in equal {
            let reverse = first_of_way[usize::from(!way)];
            let is_reversed = reverse != shell && tallies.get(reverse as usize).is_some_and(|other| !other.open);
            let tally = &mut tallies[shell as usize];
            let original = if tally.open { equal[0].2 } else { first_of_way[usize::from(way)] };
            tally.repeated += u32::from(original != shell && *tally.original.get_or_insert(original) == original);
            tally.reversed += u32::from(is_reversed && !tally.open);
        }
    }
    for (verdict, &shell) in verdicts.iter_mut().zip(&of_face) {
        let tally = tallies[shell as usize];
        if tally.repeated == tally.faces {
            *verdict = Verdict::Repeat;
        } else if tally.reversed == tally.faces {
            *verdict = Verdict::Reverse;
        }
    }
    Ok(())
}
