//! Distance fields as handles of their own.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{answer, array, fill, given, given_text, none_of, nonzero, offer, required, room, sized_or_zero};
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::objects::ROLES;
use super::owned::hand_over;
use super::solids::{SOLIDS, arest_surface, hand_over_mesh};
use super::status::{arest_status, guard};
use crate::error::{Error, Result};
use crate::work::check_headroom;
use crate::{Contour, Field, FieldOptions, ObjectId, Voxels};

/// Operation: what is in the field or in `other`. This and the next two keep parts thinner than a cell.
pub const AREST_OPERATION_UNION: u32 = 0;
/// Operation: what is in the field and in `other`.
pub const AREST_OPERATION_INTERSECTION: u32 = 1;
/// Operation: what is in the field and not in `other`.
pub const AREST_OPERATION_DIFFERENCE: u32 = 2;
/// Operation: the solid grown by `length`, or shrunk by a negative one. Parts thinner than a cell grow like any other.
/// It is found with cells no larger than half that length.
pub const AREST_OPERATION_OFFSET: u32 = 3;
/// Operation: the layer between the surface and its offset by `length`: a covering, or a wall if that is negative.
pub const AREST_OPERATION_SHELL: u32 = 4;
/// Operation: the union with `other`, with fillets that run out where one is `length` away from the other's surface.
pub const AREST_OPERATION_BLEND: u32 = 5;

/// A solid as its surface and the signed distance to it, sampled in an adaptive octree. It never changes, so calls on
/// it may run side by side. It outlives its grid, whose unit, number of threads and memory limit it keeps, and has
/// threads only while a call runs.
pub struct arest_field(Field);

/// What a field is made of.
#[repr(C)]
pub struct arest_field_options {
    /// sizeof(arest_field_options).
    pub size: usize,
    /// The size of the smallest cells. The default is the grid's, or else 1/256 of the field's longest side.
    pub cell_size: f64,
    /// The ids of objects or zones whose union is taken, whatever their roles; or null for a solid.
    pub objects: *const u64,
    /// Their number.
    pub object_count: usize,
    /// An AREST_SOLID_ constant. Leave it zero if objects are chosen.
    pub solid: u64,
}

/// How one field is made from another. Leave zero what the operation does not name.
#[repr(C)]
pub struct arest_field_operation {
    /// sizeof(arest_field_operation).
    pub size: usize,
    /// An AREST_OPERATION_ constant.
    pub kind: u32,
    /// A second field, in the same unit. The result has the smaller cell size of the two.
    pub other: *const arest_field,
    /// An offset, a thickness or a width.
    pub length: f64,
}

/// The measures of a field.
#[repr(C)]
pub struct arest_field_measures {
    /// The area of its surface, that of cavities too.
    pub area: f64,
    /// The volume within it.
    pub volume: f64,
    /// About how much surface is missing, because an offset or a blend on the way to this field left layers or slits
    /// thinner than a cell. Where it matters beside the area, start again with smaller cells.
    pub lost_area: f64,
    /// The size of its smallest cells.
    pub cell_size: f64,
    /// The lowest and the highest corner of the box around it. An empty field has zeros.
    pub bounds: [f64; 6],
}

/// A field's distances at the nodes of a regular grid.
#[repr(C)]
pub struct arest_voxels {
    /// The first node.
    pub origin: [f64; 3],
    /// From one node to the next.
    pub spacing: f64,
    /// The nodes along x, y and z.
    pub counts: [usize; 3],
    /// One for each node, negative inside. The index runs along x first, then y, then z.
    pub distances: *const f32,
}

fn handle(field: Field) -> *mut arest_field {
    Box::into_raw(Box::new(arest_field(field)))
}

fn with_field(field: Option<&arest_field>, body: impl FnOnce(&Field) -> Result<()>) -> arest_status {
    guard(|| body(&required(field, "field")?.0))
}

/// Makes the field of a solid of the computed model, or of some of its objects. `options` may be null, for the positive
/// solid. A sheet counts as surface with no inside. Destroy the result with arest_field_destroy().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_field(
    grid: Option<&arest_grid>,
    options: *const arest_field_options,
    field: Option<&mut MaybeUninit<*mut arest_field>>,
) -> arest_status {
    ask(grid, field, "field", |grid| {
        // SAFETY: the host passes a struct of the size that it states.
        let options = unsafe { sized_or_zero(options, "options") }?;
        // SAFETY: and as many ids as it says.
        let objects = unsafe { array(options.objects, options.object_count, "objects") }?;
        if objects.is_empty() && !options.objects.is_null() {
            return Err(Error::InvalidArgument(
                "the list of objects is empty; give at least one, or null for a solid".into(),
            ));
        }
        let (solid, objects) = (SOLIDS.parse(options.solid)?, objects.iter().map(|&id| ObjectId(id)).collect());
        grid.field(&FieldOptions { solid, objects, cell_size: nonzero(options.cell_size) }).map(handle)
    })
}

/// Reads what arest_field_save() wrote, in this grid's unit. A damaged file is refused. The grid is not changed, and
/// needs no compute. Destroy the result with arest_field_destroy().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_load_field(
    grid: Option<&arest_grid>,
    path: *const c_char,
    field: Option<&mut MaybeUninit<*mut arest_field>>,
) -> arest_status {
    // SAFETY: the host passes a path that ends in a zero.
    ask(grid, field, "field", |grid| grid.load_field(unsafe { given_text(path, "path") }?).map(handle))
}

/// Adds a field's contour as an object or a zone, by an AREST_ROLE_ constant. It fails with AREST_ERROR_LIMIT if the
/// cells are so large that the contour's area is more than 2% off. `id` may be null.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_add_field(
    grid: Option<NonNull<arest_grid>>,
    field: Option<&arest_field>,
    role: u32,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    with_grid(grid, |grid| {
        grid.add_field(&required(field, "field")?.0, ROLES.parse(role)?).map(|added| offer(id, added.0))
    })
}

/// Destroys a field. No call with it may be running. Fields that were made from it stay valid. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_field_destroy(field: *mut arest_field) {
    guard(|| {
        // SAFETY: the host passes what `handle` returned, once.
        drop((!field.is_null()).then(|| unsafe { Box::from_raw(field) }));
        Ok(())
    });
}

/// Makes a new field by an operation on this one. Destroy the result with arest_field_destroy().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_field_apply(
    field: Option<&arest_field>,
    operation: *const arest_field_operation,
    result: Option<&mut MaybeUninit<*mut arest_field>>,
) -> arest_status {
    let apply = |field: &Field| {
        // SAFETY: the host passes a struct of the size that it states.
        let operation = unsafe { given(operation, "operation") }?;
        // SAFETY: and in it null or a field that is not destroyed.
        let other = unsafe { operation.other.as_ref() }.map(|other| &other.0);
        match (operation.kind, other, nonzero(operation.length)) {
            (AREST_OPERATION_UNION, Some(other), None) => field.union(other),
            (AREST_OPERATION_INTERSECTION, Some(other), None) => field.intersection(other),
            (AREST_OPERATION_DIFFERENCE, Some(other), None) => field.difference(other),
            (AREST_OPERATION_OFFSET, None, _) => field.offset(operation.length),
            (AREST_OPERATION_SHELL, None, _) => field.shell(operation.length),
            (AREST_OPERATION_BLEND, Some(other), _) => field.blend(other, operation.length),
            (..=AREST_OPERATION_BLEND, ..) => Err(Error::InvalidArgument(
                "`other` or `length` does not suit the operation; set those that it names, and leave the rest null or 0"
                    .into(),
            )),
            (unknown, ..) => Err(none_of("AREST_OPERATION", unknown)),
        }
    };
    with_field(field, |field| answer(result, "result", || apply(field).map(handle)))
}

/// A field's area, volume and size. They do not come from its contour, and include parts thinner than a cell.
/// Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_field_measure(
    field: Option<&arest_field>,
    measures: Option<&mut MaybeUninit<*const arest_field_measures>>,
) -> arest_status {
    let measure = |field: &Field| arest_field_measures {
        area: field.area(),
        volume: field.volume(),
        lost_area: field.lost_area(),
        cell_size: field.cell_size(),
        bounds: std::array::from_fn(|index| field.bounds()[index / 3][index % 3]),
    };
    with_field(field, |field| answer(measures, "measures", || Ok(hand_over(|_| measure(field)))))
}

/// A field's surface as a closed, welded mesh, with large triangles where it is flat. `area`, which may be null, gets
/// the mesh's area; it is less than the field's where parts are thinner than a cell. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_field_contour(
    field: Option<&arest_field>,
    surface: Option<&mut MaybeUninit<*const arest_surface>>,
    area: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    let contour = |field: &Field| {
        let Contour { mesh, area: found } = field.contour()?;
        check_headroom(mesh.bytes(), "the contour")?;
        offer(area, found);
        Ok(hand_over_mesh(&mesh))
    };
    with_field(field, |field| answer(surface, "surface", || contour(field)))
}

/// Writes the signed distance at each of `count` points (three numbers each): negative inside, and infinite if the field
/// is empty. It is interpolated in the octree, which the first call builds, to about 1/64 of a cell and 5% of the
/// distance. Beside a sharp edge or a thin part, and midway between two faces, it is only within a cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_field_distances(
    field: Option<&arest_field>,
    xyz: *const f64,
    count: usize,
    distances: *mut f64,
) -> arest_status {
    // SAFETY: the host passes `count` points, and room for as many numbers.
    with_field(field, |field| unsafe {
        let found = field.distances(array(xyz.cast(), count, "xyz")?)?;
        room(distances, count, "distances").map(|distances| fill(distances, found))
    })
}

/// Those distances on a regular grid that reaches past the surface all round. A `spacing` of 0 is the cell size.
/// Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_field_voxels(
    field: Option<&arest_field>,
    spacing: f64,
    voxels: Option<&mut MaybeUninit<*const arest_voxels>>,
) -> arest_status {
    let hand = |Voxels { origin, spacing, counts, distances }| {
        hand_over(|buffers| arest_voxels { origin, spacing, counts, distances: buffers.array(distances) })
    };
    with_field(field, |field| answer(voxels, "voxels", || field.voxels(nonzero(spacing)).map(hand)))
}

/// Writes a field's surface and its octree, for arest_grid_load_field() in this release or a later one. The file is
/// written whole or not at all, and never over one that the model was loaded from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_field_save(field: Option<&arest_field>, path: *const c_char) -> arest_status {
    // SAFETY: the host passes a path that ends in a zero.
    with_field(field, |field| field.save(unsafe { given_text(path, "path") }?))
}

/// Like arest_grid_progress(), for the calls that have this field as their first argument.
#[unsafe(no_mangle)]
pub extern "C" fn arest_field_progress(
    field: Option<&arest_field>,
    progress: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    with_field(field, |field| answer(progress, "progress", || Ok(field.monitor().progress())))
}

/// Like arest_grid_cancel(), for the calls that have this field as their first argument.
#[unsafe(no_mangle)]
pub extern "C" fn arest_field_cancel(field: Option<NonNull<arest_field>>) -> arest_status {
    with_field(field.as_deref(), |field| {
        field.monitor().cancel();
        Ok(())
    })
}
