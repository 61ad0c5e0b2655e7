//! Reading models, and writing meshes and pictures.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::convert::{
    Constants, array, figure, given_text, nonzero, offer_with, sized_or_zero, text, texts, yes_or_no,
};
use super::grid::{NonNull, arest_grid, with_grid};
use super::inspection::{arest_ids, ids};
use super::objects::{ROLES, SKINS};
use super::solids::SOLIDS;
use super::status::arest_status;
use crate::error::Result;
use crate::{Export, LoadOptions, Picture, View};

/// Export: the painted surface, the hidden surface and the negative objects, in three colours.
pub const AREST_EXPORT_MODEL: u32 = 0;
/// Export: the painted surface.
pub const AREST_EXPORT_PAINT: u32 = 1;
/// Export: the hidden surface.
pub const AREST_EXPORT_HIDDEN: u32 = 2;
/// Export: the painted surface, with a colour for each zone. Where zones overlap, the one added last shows.
pub const AREST_EXPORT_BY_ZONE: u32 = 3;
/// Export: the painted surface, with a colour for each coating.
pub const AREST_EXPORT_BY_COATING: u32 = 4;
/// Export: the painted surface, with a colour for each space.
pub const AREST_EXPORT_BY_SPACE: u32 = 5;
/// Export: the painted surface within reach and out of it, in two colours. It needs a clearance.
pub const AREST_EXPORT_BY_REACH: u32 = 6;
/// Export: the painted surface that is out of reach. It needs a clearance.
pub const AREST_EXPORT_OUT_OF_REACH: u32 = 7;
/// Export: the edges and joints as lines, in an object for each kind. Only .obj can hold them.
pub const AREST_EXPORT_LINES: u32 = 8;
/// Export: the painted surface, with a colour for each block.
pub const AREST_EXPORT_BY_BLOCK: u32 = 9;
/// Export: the painted surface that is held back and that is not, in two colours. It needs a hold-back.
pub const AREST_EXPORT_BY_HOLD_BACK: u32 = 10;

/// View: the model, with its hidden surfaces in red showing through. It needs the EXACT method.
pub const AREST_VIEW_MODEL: u32 = 0;
/// View: the signed distance to a solid, on a plane across one axis.
pub const AREST_VIEW_SLICE: u32 = 1;

const EXPORTS: Constants<Export> = Constants(
    "AREST_EXPORT",
    &[
        (AREST_EXPORT_MODEL, Export::Model),
        (AREST_EXPORT_PAINT, Export::Paint),
        (AREST_EXPORT_HIDDEN, Export::Hidden),
        (AREST_EXPORT_BY_ZONE, Export::ByZone),
        (AREST_EXPORT_BY_COATING, Export::ByCoating),
        (AREST_EXPORT_BY_SPACE, Export::BySpace),
        (AREST_EXPORT_BY_REACH, Export::ByReach),
        (AREST_EXPORT_OUT_OF_REACH, Export::OutOfReach),
        (AREST_EXPORT_LINES, Export::Lines),
        (AREST_EXPORT_BY_BLOCK, Export::ByBlock),
        (AREST_EXPORT_BY_HOLD_BACK, Export::ByHoldBack),
    ],
);
/// Whether the view is a slice.
const VIEWS: Constants<bool> = Constants("AREST_VIEW", &[(AREST_VIEW_MODEL, false), (AREST_VIEW_SLICE, true)]);

/// How a file is read. Patterns are those of arest_grid_objects_named(). A list of them is null, or an array that ends
/// in a null pointer.
#[repr(C)]
pub struct arest_load_options {
    /// sizeof(arest_load_options).
    pub size: usize,
    /// An AREST_ROLE_ constant, for the objects that no pattern chooses.
    pub role: u32,
    /// An AREST_SKIN_ constant, for the objects that no pattern chooses.
    pub skin: u32,
    /// The metres in one of the file's units. The default is the format's own unit, or else the grid's.
    pub unit: f64,
    /// The encoding of names in a file that has no byte-order mark, such as "windows-1251", or null.
    pub encoding: *const c_char,
    /// Patterns for the names of negative objects.
    pub negative: *const *const c_char,
    /// Patterns for the names of sheets that are painted on their front.
    pub one_sided: *const *const c_char,
    /// Patterns for the names of sheets that are painted on both sides.
    pub two_sided: *const *const c_char,
    /// If not 0, each connected part becomes an object. Cavities stay with their solid.
    pub split: u64,
    /// Patterns for OBJ groups that are to be objects of their own although they stand under an `o`, so that they can
    /// be chosen later. The groups that the patterns above name are so anyway.
    pub separate: *const *const c_char,
    /// Whether compartments and spaces become zones: 1 for yes, -1 for no. The default takes OCX's compartments and not
    /// IFC's spaces; under AREST_ROLE_ZONE it takes either, and a file that has some gives nothing else.
    pub space_zones: i32,
    /// If not 0, RVM's obstruction volumes become negative objects. Otherwise they are left out.
    pub obstructions: u32,
    /// The same for its insulation volumes.
    pub insulation: u32,
    /// If not 0, a glTF stays as it is, instead of having its Y turned to the grid's up direction.
    pub keep_axes: u32,
    /// The widest gap between an OCX file's parts that is closed as a joint, up to 50 mm, or -1 to close none. The
    /// default is 2.5 mm.
    pub joint_gap: f64,
    /// Patterns for objects that are not loaded at all. They are in no table, and hide nothing.
    pub leave_out: *const *const c_char,
}

/// A picture's size and what it shows.
#[repr(C)]
pub struct arest_picture_options {
    /// sizeof(arest_picture_options).
    pub size: usize,
    /// In pixels, from 16 to 8192. The default is 1600.
    pub width: u32,
    /// In pixels, from 16 to 8192. The default is 1000.
    pub height: u32,
    /// An AREST_VIEW_ constant.
    pub view: u32,
    /// For a slice: an AREST_SOLID_ constant.
    pub solid: u32,
    /// For a slice: the axis that it lies across, 0 to 2 for x to z.
    pub axis: usize,
    /// For a slice: points to its coordinate on that axis, or is null for the middle of the model.
    pub position: *const f64,
    /// For the model: the direction from it to the eye. The default is a three-quarter view from above.
    pub eye: [f64; 3],
}

/// # Safety
/// `options` is null or as its struct says.
unsafe fn load_options(options: *const arest_load_options) -> Result<LoadOptions> {
    // SAFETY: as the caller vouches.
    unsafe {
        let options = sized_or_zero(options, "options")?;
        Ok(LoadOptions {
            role: ROLES.parse(options.role)?,
            skin: SKINS.parse(options.skin)?,
            unit: nonzero(options.unit),
            encoding: text(options.encoding, "encoding")?.map(str::to_owned),
            split: options.split != 0,
            negative: texts(options.negative, "negative")?,
            one_sided: texts(options.one_sided, "one_sided")?,
            two_sided: texts(options.two_sided, "two_sided")?,
            separate: texts(options.separate, "separate")?,
            space_zones: yes_or_no(options.space_zones),
            obstructions: options.obstructions != 0,
            insulation: options.insulation != 0,
            keep_axes: options.keep_axes != 0,
            joint_gap: figure(options.joint_gap),
            leave_out: texts(options.leave_out, "leave_out")?,
        })
    }
}

/// Adds every object of a file, or none. It is OBJ, STL, PLY or glTF, or in a build with the further readers OCX, RVM or
/// 3MF. The objects are scaled to the grid's unit, and a glTF's Y is turned to the grid's up direction, so set those
/// first. For each part that cannot be built there is an AREST_WARNING_SKIPPED. The grid never writes over a file that
/// it has read. `options` and `added` may be null. Free `*added` with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_load(
    grid: Option<NonNull<arest_grid>>,
    path: *const c_char,
    options: *const arest_load_options,
    added: Option<&mut MaybeUninit<*const arest_ids>>,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a path that ends in a zero, and options as their struct says.
        unsafe { grid.load(given_text(path, "path")?, &load_options(options)?) }
            .map(|new| offer_with(added, || ids(new)))
    })
}

/// Like arest_grid_load(), from a file's content. `name`, which may be null, stands for its path in messages and
/// names the objects that have no name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_load_memory(
    grid: Option<NonNull<arest_grid>>,
    bytes: *const c_void,
    length: usize,
    name: *const c_char,
    options: *const arest_load_options,
    added: Option<&mut MaybeUninit<*const arest_ids>>,
) -> arest_status {
    // SAFETY: the host passes as many bytes as it says, a name that ends in a zero, and options as their struct says.
    with_grid(grid, |grid| unsafe {
        let (bytes, name) = (array(bytes.cast(), length, "bytes")?, text(name, "name")?.unwrap_or("model"));
        grid.load_bytes(bytes, name, &load_options(options)?).map(|new| offer_with(added, || ids(new)))
    })
}

/// Writes a mesh file of what an AREST_EXPORT_ constant names, in the format of its extension: .obj, .stl or .ply in
/// the model's unit, or .glb in metres with Y up. It needs the EXACT method.
/// Every file is written whole or not at all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_write_mesh(
    grid: Option<&arest_grid>,
    path: *const c_char,
    what: u32,
) -> arest_status {
    // SAFETY: the host passes a path that ends in a zero.
    with_grid(grid, |grid| grid.export(unsafe { given_text(path, "path") }?, EXPORTS.parse(what)?))
}

/// Like arest_grid_write_mesh(), for the contour of a solid, an AREST_SOLID_ constant, under any method.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_write_solid(
    grid: Option<&arest_grid>,
    path: *const c_char,
    solid: u32,
) -> arest_status {
    // SAFETY: the host passes a path that ends in a zero.
    with_grid(grid, |grid| grid.export(unsafe { given_text(path, "path") }?, Export::Solid(SOLIDS.parse(solid)?)))
}

/// Writes a picture as a PNG file, with no GPU or window. `options` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_write_picture(
    grid: Option<&arest_grid>,
    path: *const c_char,
    options: *const arest_picture_options,
) -> arest_status {
    // SAFETY: the host passes a path that ends in a zero, and options as their struct says.
    with_grid(grid, |grid| unsafe {
        let (options, default) = (sized_or_zero(options, "options")?, Picture::default());
        let position = (!options.position.is_null()).then(|| options.position.read_unaligned());
        let slice = View::Slice { solid: SOLIDS.parse(options.solid)?, axis: options.axis, position };
        let picture = Picture {
            width: nonzero(options.width).unwrap_or(default.width),
            height: nonzero(options.height).unwrap_or(default.height),
            view: if VIEWS.parse(options.view)? { slice } else { View::Model { from: options.eye } },
        };
        grid.write_picture(given_text(path, "path")?, &picture)
    })
}

/// Writes a copy of the IFC file that the painted objects were loaded from, in which each element has the property set
/// Arest_Paint: its paint area, and its system, litres and lengths where it has any, in the file's own units. All else
/// stays byte for byte. The file has to be one, loaded by its path, not zipped, and unchanged since.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_annotate(grid: Option<&arest_grid>, path: *const c_char) -> arest_status {
    // SAFETY: the host passes a path that ends in a zero.
    with_grid(grid, |grid| grid.annotate(unsafe { given_text(path, "path") }?))
}
