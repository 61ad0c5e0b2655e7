//! Changing and removing objects and zones.

use std::ffi::c_char;

use super::convert::{self, given, text_or_empty};
use super::grid::{NonNull, arest_grid, with_grid, with_state};
use super::objects::{ROLES, SKINS, arest_object_desc};
use super::status::arest_status;
use crate::ObjectId;

/// Removes an object or a zone.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_remove(grid: Option<NonNull<arest_grid>>, id: u64) -> arest_status {
    with_grid(grid, |grid| grid.remove(ObjectId(id)))
}

/// Moves an object or a zone, by giving it a transform in place of the one it had. Null is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_transform(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    transform: *const f64,
) -> arest_status {
    // SAFETY: the host passes twelve numbers, or null.
    with_grid(grid, |grid| grid.set_transform(ObjectId(id), unsafe { convert::transform(transform) }?))
}

/// Gives an object or a zone another shape. Of `shape` it takes the geometry alone: the mesh, instance, primitive or
/// cloud, with the transform, skin and rounding. The id, rank, role, name, assembly, attributes and coating stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_shape(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    shape: *const arest_object_desc,
) -> arest_status {
    with_state(grid, |state| {
        // SAFETY: the host passes a struct as for arest_grid_add.
        let shape = unsafe { given(shape, "shape")?.parse(state) }?;
        state.grid.set_shape(ObjectId(id), shape)
    })
}

/// Changes what an object does, to an AREST_ROLE_ constant.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_role(grid: Option<NonNull<arest_grid>>, id: u64, role: u32) -> arest_status {
    with_grid(grid, |grid| grid.set_role(ObjectId(id), ROLES.parse(role)?))
}

/// Declares an object a solid or a sheet, by an AREST_SKIN_ constant.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_skin(grid: Option<NonNull<arest_grid>>, id: u64, skin: u32) -> arest_status {
    with_grid(grid, |grid| grid.set_skin(ObjectId(id), SKINS.parse(skin)?))
}

/// Gives an object or a zone another name; null is none. Results stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_name(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    name: *const c_char,
) -> arest_status {
    // SAFETY: the host passes a name that ends in a zero, or null.
    with_grid(grid, |grid| grid.set_name(ObjectId(id), unsafe { text_or_empty(name, "name") }?))
}
