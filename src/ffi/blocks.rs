//! Blocks, and the paint that is held back at their joints.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{nonzero, text};
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::owned::hand_over;
use super::status::arest_status;

/// Sets of objects that are painted before they are joined to each other.
#[repr(C)]
pub struct arest_blocks {
    /// The number of blocks.
    pub count: usize,
    /// For each, its name. That of the objects without the key is "".
    pub names: *const *const c_char,
    /// For each, its paint area once all are joined.
    pub paint_areas: *const f64,
    /// For each, the area that would be paint if it stood alone, and that other blocks hide.
    pub faying_areas: *const f64,
    /// For each, the part of its paint area that is held back.
    pub hold_back_areas: *const f64,
    /// For each, its half of the fillets between it and other blocks.
    pub site_fillets: *const f64,
    /// For each, its half of the butts between it and other blocks.
    pub site_butts: *const f64,
    /// For each, the number of its objects.
    pub object_counts: *const usize,
    /// The ids of the first one's objects, then those of the second, and so on.
    pub objects: *const u64,
}

/// Sorts the painted objects into blocks by a key: that of an attribute, "name", "file", "assembly" for the innermost
/// one, or "assembly:LEVEL", where 1 is the outermost. Null is no blocks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_blocks(grid: Option<NonNull<arest_grid>>, key: *const c_char) -> arest_status {
    // SAFETY: the host passes a key that ends in a zero, or null.
    with_grid(grid, |grid| grid.set_blocks(unsafe { text(key, "key") }?))
}

/// Sets how far paint is held back from the faying faces of blocks and from the faces at the ends, as a straight
/// distance; 0, the default, is none. It needs blocks or ends.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_set_hold_back(grid: Option<NonNull<arest_grid>>, length: f64) -> arest_status {
    with_grid(grid, |grid| grid.set_hold_back(nonzero(length)))
}

/// Lists the blocks. It needs the EXACT method. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_blocks(
    grid: Option<&arest_grid>,
    blocks: Option<&mut MaybeUninit<*const arest_blocks>>,
) -> arest_status {
    ask(grid, blocks, "blocks", |grid| {
        let blocks = grid.blocks()?;
        Ok(hand_over(|buffers| arest_blocks {
            count: blocks.len(),
            names: buffers.text_array(blocks.iter().map(|block| &block.name)),
            paint_areas: buffers.array(blocks.iter().map(|block| block.paint_area)),
            faying_areas: buffers.array(blocks.iter().map(|block| block.faying_area)),
            hold_back_areas: buffers.array(blocks.iter().map(|block| block.hold_back_area)),
            site_fillets: buffers.array(blocks.iter().map(|block| block.site_lengths.fillet)),
            site_butts: buffers.array(blocks.iter().map(|block| block.site_lengths.butt)),
            object_counts: buffers.array(blocks.iter().map(|block| block.objects.len())),
            objects: buffers.array(blocks.iter().flat_map(|block| &block.objects).map(|id| id.0)),
        }))
    })
}
