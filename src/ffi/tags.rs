//! Objects' assemblies and attributes, and choosing objects by them.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::given_text;
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::inspection::{arest_ids, ids};
use super::objects::{parse_assembly, parse_attributes};
use super::status::arest_status;
use crate::ObjectId;
use crate::work::check_headroom;

/// Gives an object or a zone a place in an assembly, instead of the one it had. `assembly` is as in arest_object_desc.
/// Results stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_assembly(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    assembly: *const *const c_char,
) -> arest_status {
    // SAFETY: the host passes texts that end in a zero up to a null pointer, or null.
    with_grid(grid, |grid| grid.set_assembly(ObjectId(id), unsafe { parse_assembly(assembly) }?))
}

/// Gives an object or a zone attributes, instead of those it had. `attributes` is as in arest_object_desc.
/// Results stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_attributes(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    attributes: *const *const c_char,
) -> arest_status {
    // SAFETY: the host passes texts that end in a zero up to a null pointer, or null.
    with_grid(grid, |grid| grid.set_attributes(ObjectId(id), unsafe { parse_attributes(attributes) }?))
}

/// Lists the objects and zones that a pattern chooses. A pattern covers a whole name in either case, with * for any text,
/// ? for one character, and [*] and [?] for those two themselves. An object answers to its own name, to that of each
/// assembly that it stands in, and to its attributes "mesh" and "node". KEY=TEXT chooses by any attribute, as
/// "type=Ifc*" does. It needs no compute. Free the result with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_objects_named(
    grid: Option<&arest_grid>,
    pattern: *const c_char,
    objects: Option<&mut MaybeUninit<*const arest_ids>>,
) -> arest_status {
    ask(grid, objects, "objects", |grid| {
        // SAFETY: the host passes a pattern that ends in a zero.
        let pattern = unsafe { given_text(pattern, "pattern") }?;
        check_headroom(3 * grid.objects().len() * size_of::<u64>(), "the list of objects")?;
        Ok(ids(grid.objects_named(pattern)))
    })
}
