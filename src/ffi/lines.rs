//! Edges and joints.

use std::mem::MaybeUninit;

use super::areas::{arest_query, parse};
use super::convert::{Constants, fill, room};
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::owned::hand_over;
use super::status::arest_status;
use crate::work::check_headroom;
use crate::{Crease, LineLengths};

/// Crease: a convex one of one body that turns by more than the crease angle, or a sheet's free border.
pub const AREST_CREASE_EDGE: u32 = 0;
/// Crease: where two bodies meet, concave by more than the crease angle.
pub const AREST_CREASE_FILLET: u32 = 1;
/// Crease: where two bodies meet, and turn by no more than the crease angle.
pub const AREST_CREASE_BUTT: u32 = 2;
/// Crease: where two bodies meet at a convex one. It counts both as an edge and as a butt.
pub const AREST_CREASE_MITRE: u32 = 3;

const KINDS: Constants<Crease> = Constants(
    "AREST_CREASE",
    &[
        (AREST_CREASE_EDGE, Crease::Edge),
        (AREST_CREASE_FILLET, Crease::Fillet),
        (AREST_CREASE_BUTT, Crease::Butt),
        (AREST_CREASE_MITRE, Crease::Mitre),
    ],
);

/// Straight pieces of edges and joints.
#[repr(C)]
pub struct arest_lines {
    /// The number of lines.
    pub count: usize,
    /// Six numbers for each: its two ends.
    pub xyz: *const f64,
    /// An AREST_CREASE_ constant for each.
    pub kinds: *const u32,
    /// Two ids for each: the objects on its two sides, the earlier first. They may be the same.
    pub objects: *const u64,
    /// Two numbers for each: the faces of those objects that it runs along.
    pub faces: *const u32,
}

/// The joints between pairs of objects, in the order of their ids.
#[repr(C)]
pub struct arest_joints {
    /// The number of pairs.
    pub count: usize,
    /// Two ids for each, the earlier first. They are the same for joints between the bodies of one object.
    pub objects: *const u64,
    /// The length of each pair's fillets.
    pub fillets: *const f64,
    /// The length of each pair's butts, with its mitres.
    pub butts: *const f64,
}

/// Sets how far, in degrees, two faces have to turn to make an edge or a fillet: from 1 to 179. The default is 40.
/// Below 30, the facets of a curve still make neither.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_crease_angle(grid: Option<NonNull<arest_grid>>, degrees: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_crease_angle(degrees))
}

/// Writes three lengths on the paint that a query selects: of edges, of fillets and of butts. A mitre is in the first
/// and in the last. Each side of a line has half of it, so that the lengths of all objects add up to the model's.
/// It needs the EXACT method.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_query_lengths(
    grid: Option<&arest_grid>,
    query: *const arest_query,
    lengths: *mut f64,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a struct of the size that it states, and room for three numbers.
        let (query, lengths) = unsafe { (parse(query, grid)?, room(lengths, 3, "lengths")?) };
        let LineLengths { edge, fillet, butt, .. } = grid.lengths(query)?;
        fill(lengths, [edge, fillet, butt]);
        Ok(())
    })
}

/// The edges and joints of which a query selects either side, for a host to draw. Free the result with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_query_lines(
    grid: Option<&arest_grid>,
    query: *const arest_query,
    lines: Option<&mut MaybeUninit<*const arest_lines>>,
) -> arest_status {
    ask(grid, lines, "lines", |grid| {
        // SAFETY: the host passes a struct of the size that it states.
        let lines = grid.lines(unsafe { parse(query, grid) }?)?;
        check_headroom(size_of_val(&lines[..]), "the lines")?;
        Ok(hand_over(|buffers| arest_lines {
            count: lines.len(),
            xyz: buffers.array(lines.iter().map(|line| line.ends)).cast(),
            kinds: buffers.array(lines.iter().map(|line| KINDS.number(line.kind))),
            objects: buffers.array(lines.iter().map(|line| line.objects.map(|id| id.0))).cast(),
            faces: buffers.array(lines.iter().map(|line| line.faces)).cast(),
        }))
    })
}

/// The joints among those lines, whole and summed for each pair of objects: a weld take-off. Free the result with
/// arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_query_joints(
    grid: Option<&arest_grid>,
    query: *const arest_query,
    joints: Option<&mut MaybeUninit<*const arest_joints>>,
) -> arest_status {
    ask(grid, joints, "joints", |grid| {
        // SAFETY: the host passes a struct of the size that it states.
        let joints = grid.joints(unsafe { parse(query, grid) }?)?;
        Ok(hand_over(|buffers| arest_joints {
            count: joints.len(),
            objects: buffers.array(joints.iter().map(|joint| joint.objects.map(|id| id.0))).cast(),
            fillets: buffers.array(joints.iter().map(|joint| joint.fillet)),
            butts: buffers.array(joints.iter().map(|joint| joint.butt)),
        }))
    })
}
