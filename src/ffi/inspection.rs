//! What a grid holds, what was found in it, and whether the methods agree on it.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{Constants, fill, room};
use super::grid::{arest_grid, ask, with_grid};
use super::objects::{ROLES, SKINS};
use super::owned::hand_over;
use super::settings::METHODS;
use super::status::arest_status;
use crate::work::check_headroom;
use crate::{ObjectId, WarningKind};

/// Warning: an object's triangles had faults, which were put right. arest_grid_findings() counts them.
pub const AREST_WARNING_REPAIRED: u32 = 0;
/// Warning: an open object was taken for a solid, and hides others whole. It may be meant as a sheet.
pub const AREST_WARNING_SWALLOWS: u32 = 1;
/// Warning: the model's size suggests that it is in another unit.
pub const AREST_WARNING_UNIT: u32 = 2;
/// Warning: a contoured solid, or the FIELD method, misses what is thinner than a cell: parts, gaps or contact.
pub const AREST_WARNING_THIN_PARTS: u32 = 3;
/// Warning: a method stopped at its limit before it reached the accuracy that was asked for.
pub const AREST_WARNING_UNSETTLED: u32 = 4;
/// Warning: a file was read on an assumption, or held something that was passed over.
pub const AREST_WARNING_FILE: u32 = 5;
/// Warning: a part that a file describes could not be built, and is in no total. There is one for each such part.
pub const AREST_WARNING_SKIPPED: u32 = 6;
/// Warning: much paint faces another solid across less than 2 mm, which may be meant as contact.
pub const AREST_WARNING_NARROW_GAPS: u32 = 7;
/// Warning: a shell is wholly buried in another of its own object. It may be a cavity that faces the wrong way.
pub const AREST_WARNING_BURIED_SHELL: u32 = 8;
/// Warning: no rule of a job covers some paint, a rule is left without any, or a rule's point is in the outside air.
pub const AREST_WARNING_RULES: u32 = 9;
/// Warning: a point cloud is open, noisy or too sparse in places, or was taken for a sheet.
pub const AREST_WARNING_SCAN: u32 = 10;
/// Warning: much paint would be curved contact under a greater curve angle.
pub const AREST_WARNING_COARSE_CURVES: u32 = 11;
/// Warning: a space would hold 1 cubic metre or more but for gaps under 2 mm. It is given once spaces have been found.
pub const AREST_WARNING_NEARLY_CLOSED: u32 = 12;

const WARNINGS: Constants<WarningKind> = Constants(
    "AREST_WARNING",
    &[
        (AREST_WARNING_REPAIRED, WarningKind::Repaired),
        (AREST_WARNING_SWALLOWS, WarningKind::Swallows),
        (AREST_WARNING_UNIT, WarningKind::Unit),
        (AREST_WARNING_THIN_PARTS, WarningKind::ThinParts),
        (AREST_WARNING_UNSETTLED, WarningKind::Unsettled),
        (AREST_WARNING_FILE, WarningKind::File),
        (AREST_WARNING_SKIPPED, WarningKind::Skipped),
        (AREST_WARNING_NARROW_GAPS, WarningKind::NarrowGaps),
        (AREST_WARNING_BURIED_SHELL, WarningKind::BuriedShell),
        (AREST_WARNING_RULES, WarningKind::Rules),
        (AREST_WARNING_SCAN, WarningKind::Scan),
        (AREST_WARNING_COARSE_CURVES, WarningKind::CoarseCurves),
        (AREST_WARNING_NEARLY_CLOSED, WarningKind::NearlyClosed),
    ],
);

/// A list of objects and zones.
#[repr(C)]
pub struct arest_ids {
    /// Their number.
    pub count: usize,
    /// Their ids, in the order in which they were added.
    pub ids: *const u64,
}

/// An object or a zone as it stands.
#[repr(C)]
pub struct arest_object_info {
    /// Its name, which may be "".
    pub name: *const c_char,
    /// An AREST_ROLE_ constant.
    pub role: u32,
    /// An AREST_SKIN_ constant.
    pub skin: u32,
    /// The id of the coating that it was given, or 0.
    pub coating: u64,
    /// The triangles of its mesh; 0 for a curved primitive or a band.
    pub triangle_count: usize,
    /// What places it.
    pub transform: [f64; 12],
    /// The number of assemblies that it stands in.
    pub assembly_count: usize,
    /// Their names, outermost first, then a null pointer.
    pub assembly: *const *const c_char,
    /// The number of its attributes.
    pub attribute_count: usize,
    /// The key and then the text of each, in the order of the keys, then a null pointer.
    pub attributes: *const *const c_char,
    /// The number of its faces: those that its mesh was given, a primitive's own, or the sides of a two-sided sheet.
    pub face_count: u32,
}

/// What was found in an object's triangles and put right. All are counts.
#[repr(C)]
pub struct arest_findings {
    /// Connected pieces of surface.
    pub shells: u32,
    /// Shells that are the wall of a void in another.
    pub cavities: u32,
    /// Shells without an inside: flat and open, given with both front and back, or declared so.
    pub sheets: u32,
    /// Vertices that repeat another's position.
    pub welded_vertices: u32,
    /// Vertices moved onto a neighbour to close a crack.
    pub crack_vertices: u32,
    /// Vertices that lie on another triangle's edge.
    pub t_junctions: u32,
    /// Triangles without area.
    pub flat_triangles: u32,
    /// Triangles left out because they repeat others.
    pub repeated_triangles: u32,
    /// Triangles turned to agree with their neighbours.
    pub flipped_triangles: u32,
    /// Shells that faced inward and were turned.
    pub inside_out_shells: u32,
    /// Holes closed with a patch, which hides but is not painted.
    pub patched_holes: u32,
    /// Holes too ragged to patch, around which winding numbers tell inside from outside.
    pub ragged_holes: u32,
    /// Single walls inside a solid, which are hidden.
    pub inner_walls: u32,
}

/// What did not stop a call, but may matter to the results.
#[repr(C)]
pub struct arest_warnings {
    /// The number of warnings.
    pub count: usize,
    /// For each, an AREST_WARNING_ constant. Later releases may add kinds.
    pub kinds: *const u32,
    /// For each, the id of the object concerned, or 0.
    pub objects: *const u64,
    /// For each, a sentence for the user.
    pub messages: *const *const c_char,
}

/// The paint area of one model under every method.
#[repr(C)]
pub struct arest_cross_check {
    /// The number of methods.
    pub method_count: usize,
    /// For each method, its AREST_METHOD_ constant. EXACT comes first.
    pub methods: *const u32,
    /// For each method, its paint area.
    pub paint_areas: *const f64,
    /// For each method, its standard error, or 0 if it reports none.
    pub standard_errors: *const f64,
    /// The number of objects on which the methods differ most, up to ten.
    pub object_count: usize,
    /// Their ids, the greatest difference first.
    pub objects: *const u64,
    /// For each of them, method_count numbers: its paint area under each method.
    pub object_areas: *const f64,
    /// For each of them, the largest difference from EXACT, less three standard errors where there is one, and less
    /// what the notes explain.
    pub differences: *const f64,
    /// The number of notes.
    pub note_count: usize,
    /// Sentences for the user, on what keeps FIELD from agreeing or from running.
    pub notes: *const *const c_char,
}

pub(super) fn ids(ids: impl IntoIterator<Item = ObjectId>) -> *const arest_ids {
    let ids: Vec<_> = ids.into_iter().map(|id| id.0).collect();
    hand_over(|buffers| arest_ids { count: ids.len(), ids: buffers.array(ids) })
}

/// Lists the objects and zones. It needs no compute. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_objects(
    grid: Option<&arest_grid>,
    objects: Option<&mut MaybeUninit<*const arest_ids>>,
) -> arest_status {
    ask(grid, objects, "objects", |grid| {
        check_headroom(grid.objects().len() * size_of::<u64>(), "the list of objects")?;
        Ok(ids(grid.objects().map(|(id, _)| id)))
    })
}

/// Describes an object or a zone. It needs no compute. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_object_info(
    grid: Option<&arest_grid>,
    id: u64,
    info: Option<&mut MaybeUninit<*const arest_object_info>>,
) -> arest_status {
    ask(grid, info, "info", |grid| {
        let (object, coating) = (grid.object(ObjectId(id))?, grid.coating_of(ObjectId(id))?);
        let rows = object.transform().to_rows();
        Ok(hand_over(|buffers| arest_object_info {
            name: buffers.text(object.name()),
            role: ROLES.number(object.role()),
            skin: SKINS.number(object.skin()),
            coating: coating.map_or(0, |coating| coating.0),
            triangle_count: object.as_mesh().map_or(0, |mesh| mesh.triangles().len()),
            transform: std::array::from_fn(|index| rows[index / 4][index % 4]),
            assembly_count: object.assembly().len(),
            assembly: buffers.texts(object.assembly().names()),
            attribute_count: object.attributes().len(),
            attributes: buffers.texts(object.attributes().iter().flat_map(|(key, text)| [key, text])),
            face_count: object.face_count(),
        }))
    })
}

/// Writes six numbers: the lowest and the highest corner of a box around the computed model, without its zones.
/// A turned instance can make it larger than it need be. An empty model has zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_bounds(grid: Option<&arest_grid>, corners: *mut f64) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes room for six numbers.
        let corners = unsafe { room(corners.cast::<[f64; 3]>(), 2, "corners") }?;
        grid.bounds().map(|bounds| fill(corners, bounds))
    })
}

/// What was found in an object's triangles. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_findings(
    grid: Option<&arest_grid>,
    id: u64,
    findings: Option<&mut MaybeUninit<*const arest_findings>>,
) -> arest_status {
    ask(grid, findings, "findings", |grid| {
        let found = grid.findings(ObjectId(id))?;
        Ok(hand_over(|_| arest_findings {
            shells: found.shells,
            cavities: found.cavities,
            sheets: found.sheets,
            welded_vertices: found.welded_vertices,
            crack_vertices: found.crack_vertices,
            t_junctions: found.t_junctions,
            flat_triangles: found.flat_triangles,
            repeated_triangles: found.repeated_triangles,
            flipped_triangles: found.flipped_triangles,
            inside_out_shells: found.inside_out_shells,
            patched_holes: found.patched_holes,
            ragged_holes: found.ragged_holes,
            inner_walls: found.inner_walls,
        }))
    })
}

/// The greatest tolerance that was used for any face of an object: the one that is set, unless rounding or a closed
/// crack has raised it. Between two objects the greater one holds.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_tolerance_used(
    grid: Option<&arest_grid>,
    id: u64,
    length: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    ask(grid, length, "length", |grid| grid.tolerance_used(ObjectId(id)))
}

/// Lists the warnings. Thin parts that the solids lack are among them once a solid has been asked for.
/// Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_warnings(
    grid: Option<&arest_grid>,
    warnings: Option<&mut MaybeUninit<*const arest_warnings>>,
) -> arest_status {
    ask(grid, warnings, "warnings", |grid| {
        let warnings = grid.warnings()?;
        Ok(hand_over(|buffers| arest_warnings {
            count: warnings.len(),
            kinds: buffers.array(warnings.iter().map(|warning| WARNINGS.number(warning.kind))),
            objects: buffers.array(warnings.iter().map(|warning| warning.object.map_or(0, |id| id.0))),
            messages: buffers.text_array(warnings.iter().map(|warning| &warning.message)),
        }))
    })
}

/// Runs every method on the computed model, each with its settings, and compares them. FIELD is left out, with a note,
/// if it does not fit in memory. The grid's own results stay.
/// Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_cross_check(
    grid: Option<&arest_grid>,
    check: Option<&mut MaybeUninit<*const arest_cross_check>>,
) -> arest_status {
    ask(grid, check, "check", |grid| {
        let check = grid.cross_check()?;
        let (estimates, objects) = (&check.estimates, &check.disagreements);
        Ok(hand_over(|buffers| arest_cross_check {
            method_count: estimates.len(),
            methods: buffers.array(estimates.iter().map(|estimate| METHODS.number(estimate.method))),
            paint_areas: buffers.array(estimates.iter().map(|estimate| estimate.paint_area)),
            standard_errors: buffers.array(estimates.iter().map(|estimate| estimate.standard_error.unwrap_or(0.0))),
            object_count: objects.len(),
            objects: buffers.array(objects.iter().map(|entry| entry.object.0)),
            object_areas: buffers.array(objects.iter().flat_map(|entry| entry.paint_areas.iter().copied())),
            differences: buffers.array(objects.iter().map(|entry| entry.difference)),
            note_count: check.notes.len(),
            notes: buffers.text_array(&check.notes),
        }))
    })
}
