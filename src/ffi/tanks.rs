//! The ends of a block that is open, and names for spaces.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{array, copied, each_sized, fill, given_text, nonzero, optional, room, sized};
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::owned::{Buffers, hand_over};
use super::status::arest_status;
use crate::error::{Error, Result};
use crate::{Ends, ObjectId, Tank};

/// Two planes across an axis, beyond which the ship goes on. They stop air and hide nothing. Paint beyond an end belongs
/// to the space of the surface that it continues.
#[repr(C)]
pub struct arest_ends {
    /// sizeof(arest_ends).
    pub size: usize,
    /// A direction of any length.
    pub axis: [f64; 3],
    /// Points to the lower one's position along the axis. With null it is the outermost plane that encloses the most air.
    pub low: *const f64,
    /// The same for the higher one.
    pub high: *const f64,
}

/// A name for one or more spaces. Give either points or a zone.
#[repr(C)]
pub struct arest_tank {
    /// sizeof(arest_tank).
    pub size: usize,
    /// Its name in reports, rules and queries.
    pub name: *const c_char,
    /// Three numbers for each point. The tank is the spaces around them.
    pub points: *const f64,
    /// The number of those points.
    pub point_count: usize,
    /// The id of a zone. The tank is the enclosed spaces that lie mostly in it.
    pub zone: u64,
}

/// The tanks that were set, and then those that a file's compartments name.
#[repr(C)]
pub struct arest_tanks {
    /// The number of tanks.
    pub count: usize,
    /// For each, its name.
    pub names: *const *const c_char,
    /// For each, the paint area that its spaces touch.
    pub paint_areas: *const f64,
    /// For each, six numbers: the lowest and the highest corner of the box around that paint.
    pub boxes: *const f64,
    /// For each, three numbers: a point in it.
    pub points: *const f64,
    /// For each, the volume of its air.
    pub volumes: *const f64,
    /// For each, the number of its spaces.
    pub space_counts: *const usize,
    /// The ids of the first one's spaces, then those of the second, and so on.
    pub spaces: *const u64,
}

impl arest_ends {
    pub(super) fn of(Ends { axis, low, high }: Ends, buffers: &mut Buffers) -> Self {
        Self { size: size_of::<Self>(), axis, low: buffers.array(low), high: buffers.array(high) }
    }
}

impl arest_tank {
    /// # Safety
    /// Its name ends in a zero, and it has as many points as it says.
    unsafe fn parse(&self) -> Result<Tank> {
        // SAFETY: as the caller vouches.
        let (name, points) =
            unsafe { (given_text(self.name, "name")?, array(self.points.cast(), self.point_count, "points")?) };
        Ok(Tank {
            name: name.into(),
            points: copied(points, |point| point, "the points")?,
            zone: nonzero(self.zone).map(ObjectId),
        })
    }

    pub(super) fn of(tank: &Tank, buffers: &mut Buffers) -> Self {
        Self {
            size: size_of::<Self>(),
            name: buffers.text(&tank.name),
            points: buffers.array(tank.points.iter().copied()).cast(),
            point_count: tank.points.len(),
            zone: tank.zone.map_or(0, |id| id.0),
        }
    }
}

/// Closes a block that is open at its ends, so that its inside is not taken for the outside. Null takes them away.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_ends(
    grid: Option<NonNull<arest_grid>>,
    ends: *const arest_ends,
) -> arest_status {
    // SAFETY: the host passes null, or ends as their struct says.
    with_grid(grid, |grid| unsafe {
        let Some(arest_ends { axis, low, high, .. }) = sized(ends, "ends")? else { return grid.set_ends(None) };
        grid.set_ends(Some(Ends { axis, low: optional(low, "low")?, high: optional(high, "high")? }))
    })
}

/// Writes two numbers: the positions of the ends along their axis, as they were given or found. Ends that enclose nothing
/// are refused. It needs the EXACT method.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_end_positions(grid: Option<&arest_grid>, positions: *mut f64) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes room for two numbers.
        let positions = unsafe { room(positions, 2, "positions") }?;
        let none = || Error::InvalidArgument("the model has no ends; set them first".into());
        grid.end_positions()?.map(|found| fill(positions, found)).ok_or_else(none)
    })
}

/// Names tanks, in place of those that were set before. Each struct of the array has its size set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_tanks(
    grid: Option<NonNull<arest_grid>>,
    tanks: *const arest_tank,
    count: usize,
) -> arest_status {
    // SAFETY: the host passes `count` tanks, each as its struct says.
    with_grid(grid, |grid| unsafe {
        grid.set_tanks(each_sized(tanks, count, "tanks")?.map(|tank| tank?.parse()).collect::<Result<_>>()?)
    })
}

/// Lists the tanks with their spaces. It needs the EXACT method. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_tanks(
    grid: Option<&arest_grid>,
    tanks: Option<&mut MaybeUninit<*const arest_tanks>>,
) -> arest_status {
    ask(grid, tanks, "tanks", |grid| {
        let tanks = grid.tanks()?;
        Ok(hand_over(|buffers| arest_tanks {
            count: tanks.len(),
            names: buffers.text_array(tanks.iter().map(|tank| &tank.name)),
            paint_areas: buffers.array(tanks.iter().map(|tank| tank.paint_area)),
            boxes: buffers.array(tanks.iter().map(|tank| [tank.min, tank.max])).cast(),
            points: buffers.array(tanks.iter().map(|tank| tank.point)).cast(),
            volumes: buffers.array(tanks.iter().map(|tank| tank.volume)),
            space_counts: buffers.array(tanks.iter().map(|tank| tank.spaces.len())),
            spaces: buffers.array(tanks.iter().flat_map(|tank| &tank.spaces).map(|id| id.0)),
        }))
    })
}
