//! Making meshes lighter or more even.

use std::mem::MaybeUninit;

use super::convert::{given, nonzero};
use super::grid::{arest_grid, ask};
use super::meshes::arest_mesh_desc;
use super::solids::{arest_surface, hand_over_mesh};
use super::status::arest_status;
use crate::error::Error;

/// What arest_grid_remesh() makes of a mesh. Set one of the two, or both to remesh first and then reduce.
#[repr(C)]
pub struct arest_remesh_options {
    /// sizeof(arest_remesh_options).
    pub size: usize,
    /// Remeshes into even triangles whose edges are about this long, or shorter where the shape needs it.
    pub edge_length: f64,
    /// Reduces by quadric error to at most this many triangles, or to as few as its borders and sharp edges allow.
    pub triangle_count: usize,
}

/// Makes a mesh lighter, or its triangles even. The mesh is first repaired as for measuring, but its holes stay open.
/// Borders, edges that turn by more than 40 degrees and each shell's topology are kept, so a closed shell stays closed.
/// The grid lends its unit, threads, progress, cancel and memory limit; it needs no compute and is not changed.
/// The result's `objects` is null. Free it with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_remesh(
    grid: Option<&arest_grid>,
    mesh: *const arest_mesh_desc,
    options: *const arest_remesh_options,
    surface: Option<&mut MaybeUninit<*const arest_surface>>,
) -> arest_status {
    ask(grid, surface, "surface", |grid| {
        // SAFETY: the host passes a struct of the size that it states.
        let options = unsafe { given(options, "options") }?;
        let (edge_length, triangles) = (nonzero(options.edge_length), nonzero(options.triangle_count));
        if edge_length.is_none() && triangles.is_none() {
            return Err(Error::InvalidArgument("set `edge_length` or `triangle_count` in the options".into()));
        }
        // SAFETY: the host passes a struct, and buffers, of the sizes that it states.
        let mesh = unsafe { given(mesh, "mesh")?.copy(grid) }?;
        let mesh = grid.remesh_and_reduce(&mesh, edge_length, triangles)?;
        grid.check_room(mesh.bytes())?;
        Ok(hand_over_mesh(&mesh))
    })
}
