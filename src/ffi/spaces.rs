//! The air in and around a model.

use std::mem::MaybeUninit;

use super::convert::{fill, point, room};
use super::grid::{arest_grid, ask};
use super::owned::hand_over;
use super::status::arest_status;
use crate::Query;

/// The connected bodies of air in and around a model: the outside first, and then by falling paint area.
/// A space's id is its index plus one, and holds until the model next changes.
#[repr(C)]
pub struct arest_spaces {
    /// The number of spaces.
    pub count: usize,
    /// For each, the paint area that it touches.
    pub paint_areas: *const f64,
    /// For each, six numbers: the lowest and the highest corner of the box around the surfaces that it touches.
    pub boxes: *const f64,
    /// For each, three numbers: a point in it.
    pub points: *const f64,
    /// For each, the volume of its air. That of the outside is infinite.
    pub volumes: *const f64,
}

/// The spaces that would hold 1 cubic metre or more but for gaps narrower than 2 mm, by falling volume.
#[repr(C)]
pub struct arest_nearly_closed {
    /// The number of such spaces.
    pub count: usize,
    /// For each, the volume that it would have.
    pub volumes: *const f64,
    /// For each, three numbers: a point in a gap through which it is open.
    pub points: *const f64,
    /// For each, three numbers: a point in the space itself.
    pub insides: *const f64,
}

/// The paint area that the air around a point (three numbers) touches. A point inside a solid is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_space_area(
    grid: Option<&arest_grid>,
    xyz: *const f64,
    area: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    // SAFETY: the host passes three numbers.
    ask(grid, area, "area", |grid| grid.area(Query::paint().space(grid.space_at(unsafe { point(xyz, "xyz") }?)?)))
}

/// The id of the space that a point (three numbers) is in. A point inside a solid is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_space_at(
    grid: Option<&arest_grid>,
    xyz: *const f64,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes three numbers.
    ask(grid, id, "id", |grid| Ok(grid.space_at(unsafe { point(xyz, "xyz") }?)?.0))
}

/// Lists every space. An opening no wider than the tolerance is closed, and so is one that a negative object fills.
/// It needs the EXACT method. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_spaces(
    grid: Option<&arest_grid>,
    spaces: Option<&mut MaybeUninit<*const arest_spaces>>,
) -> arest_status {
    ask(grid, spaces, "spaces", |grid| {
        let spaces = grid.spaces()?;
        Ok(hand_over(|buffers| arest_spaces {
            count: spaces.len(),
            paint_areas: buffers.array(spaces.iter().map(|space| space.paint_area)),
            boxes: buffers.array(spaces.iter().map(|space| [space.min, space.max])).cast(),
            points: buffers.array(spaces.iter().map(|space| space.point)).cast(),
            volumes: buffers.array(spaces.iter().map(|space| space.volume.unwrap_or(f64::INFINITY))),
        }))
    })
}

/// Lists the spaces that only narrow gaps keep open. It needs the EXACT method. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_nearly_closed(
    grid: Option<&arest_grid>,
    spaces: Option<&mut MaybeUninit<*const arest_nearly_closed>>,
) -> arest_status {
    ask(grid, spaces, "spaces", |grid| {
        let spaces = grid.nearly_closed()?;
        Ok(hand_over(|buffers| arest_nearly_closed {
            count: spaces.len(),
            volumes: buffers.array(spaces.iter().map(|space| space.volume)),
            points: buffers.array(spaces.iter().map(|space| space.point)).cast(),
            insides: buffers.array(spaces.iter().map(|space| space.inside)).cast(),
        }))
    })
}

/// Finds the tightest place on the widest way between two points in the air (three numbers each). It writes the
/// diameter of the largest ball that passes there: 0 if there is no way, and infinity if both points are in the open.
/// Between those two, it also writes three numbers for the ball's centre, unless `xyz` is null.
/// No other way is more than a quarter wider. It needs the EXACT method, and takes no notice of the opening.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_leak(
    grid: Option<&arest_grid>,
    from: *const f64,
    to: *const f64,
    xyz: *mut f64,
    width: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    // SAFETY: the host passes three numbers for each point, and room for three or null.
    ask(grid, width, "width", |grid| unsafe {
        let ends = (point(from, "from")?, point(to, "to")?);
        let centre = room(xyz.cast::<[f64; 3]>(), usize::from(!xyz.is_null()), "xyz")?;
        let leak = grid.leak(ends.0, ends.1)?;
        fill(centre, leak.filter(|leak| leak.width.is_finite()).map(|leak| leak.point));
        Ok(leak.map_or(0.0, |leak| leak.width))
    })
}
