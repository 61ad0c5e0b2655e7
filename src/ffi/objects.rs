//! Adding objects and zones.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{self, Constants, each_sized, given, none_of, nonzero, offer, point, sized, text_or_empty, texts};
use super::grid::{NonNull, State, arest_grid, with_grid, with_state};
use super::meshes::{arest_cloud_desc, arest_mesh_desc};
use super::status::arest_status;
use crate::error::{Error, Result};
use crate::grid::Batch;
use crate::{AssemblyPath, Attributes, Grid, Object, Primitive, Role, Skin};

/// Role: it is painted, and hides what it covers.
pub const AREST_ROLE_POSITIVE: u32 = 0;
/// Role: it is not painted, but hides what it covers.
pub const AREST_ROLE_NEGATIVE: u32 = 1;
/// Role: it is neither painted nor hides. It marks a volume whose paint area can be asked for.
pub const AREST_ROLE_ZONE: u32 = 2;
/// Role: it is neither painted nor hides, like a suppressed part. It keeps its id, rank and coating for its return.
pub const AREST_ROLE_ABSENT: u32 = 3;
/// Role: it stops air and hides nothing, like a manhole's cover. It may be an open sheet.
pub const AREST_ROLE_CLOSURE: u32 = 4;

/// Skin: the triangles bound a solid, and holes in them are patched. A flat open piece is a one-sided sheet.
pub const AREST_SKIN_SOLID: u32 = 0;
/// Skin: a sheet whose front is painted. It has no inside, so it buries nothing.
pub const AREST_SKIN_ONE_SIDED: u32 = 1;
/// Skin: a sheet that is painted on both sides, which doubles its gross area.
pub const AREST_SKIN_TWO_SIDED: u32 = 2;

/// Primitive: the lengths along x, y and z. It is centred on the origin.
pub const AREST_PRIMITIVE_BOX: u32 = 0;
/// Primitive: radius. It is centred on the origin.
pub const AREST_PRIMITIVE_SPHERE: u32 = 1;
/// Primitive: radius, height. It stands on z = 0, around the z axis.
pub const AREST_PRIMITIVE_CYLINDER: u32 = 2;
/// Primitive: bottom radius, top radius, height. A cone frustum that stands like the cylinder.
pub const AREST_PRIMITIVE_CONE: u32 = 3;
/// Primitive: bend radius, tube radius, angle in radians. An elbow around the z axis, from +x toward +y.
pub const AREST_PRIMITIVE_CIRCULAR_TORUS: u32 = 4;
/// Primitive: inner radius, outer radius, height, angle in radians. An elbow like the round one, centred on z = 0.
pub const AREST_PRIMITIVE_RECTANGULAR_TORUS: u32 = 5;
/// Primitive: radius of the base, height. A cap of a sphere, with its flat base on z = 0.
pub const AREST_PRIMITIVE_DISH: u32 = 6;
/// Primitive: bottom x, bottom y, top x, top y, height. A pyramid frustum that stands like the cylinder.
pub const AREST_PRIMITIVE_PYRAMID: u32 = 7;

pub(super) const ROLES: Constants<Role> = Constants(
    "AREST_ROLE",
    &[
        (AREST_ROLE_POSITIVE, Role::Positive),
        (AREST_ROLE_NEGATIVE, Role::Negative),
        (AREST_ROLE_ZONE, Role::Zone),
        (AREST_ROLE_ABSENT, Role::Absent),
        (AREST_ROLE_CLOSURE, Role::Closure),
    ],
);
pub(super) const SKINS: Constants<Skin> = Constants(
    "AREST_SKIN",
    &[(AREST_SKIN_SOLID, Skin::Solid), (AREST_SKIN_ONE_SIDED, Skin::OneSided), (AREST_SKIN_TWO_SIDED, Skin::TwoSided)],
);

/// A solid given by its dimensions. Its gross area is that of its true, curved surface.
#[repr(C)]
pub struct arest_primitive_desc {
    /// sizeof(arest_primitive_desc).
    pub size: usize,
    /// An AREST_PRIMITIVE_ constant.
    pub kind: u32,
    /// In the order that the constant lists them. The rest are ignored.
    pub dimensions: [f64; 8],
}

/// An object or a zone. Exactly one of `mesh`, `instance_of`, `primitive` and `cloud` is set.
#[repr(C)]
pub struct arest_object_desc {
    /// sizeof(arest_object_desc).
    pub size: usize,
    /// Its triangles.
    pub mesh: *const arest_mesh_desc,
    /// The id of a mesh from arest_grid_add_mesh().
    pub instance_of: u64,
    /// Its dimensions.
    pub primitive: *const arest_primitive_desc,
    /// What places it, or null to leave it where it is. It may mirror, scale and shear; a curved primitive can be
    /// scaled only equally in all directions.
    pub transform: *const f64,
    /// Its name in reports and warnings, or null.
    pub name: *const c_char,
    /// An AREST_ROLE_ constant.
    pub role: u32,
    /// An AREST_SKIN_ constant.
    pub skin: u32,
    /// The names of the assemblies that it stands in, outermost first and at most 256, then a null pointer; or null.
    pub assembly: *const *const c_char,
    /// The key and then the text of each of its attributes, then a null pointer; or null.
    pub attributes: *const *const c_char,
    /// The step that its coordinates are known to have been rounded to, as a length after the transform. Rounding that
    /// shows in the coordinates is found without this.
    pub rounding: f64,
    /// Its points.
    pub cloud: *const arest_cloud_desc,
}

impl arest_object_desc {
    /// # Safety
    /// Its structs and buffers are of the sizes that they state, and its texts end in a zero.
    pub(super) unsafe fn parse(&self, state: &State) -> Result<Object> {
        // SAFETY: as the caller vouches.
        unsafe {
            let (role, skin, transform) =
                (ROLES.parse(self.role)?, SKINS.parse(self.skin)?, convert::transform(self.transform)?);
            let shapes = (sized(self.mesh, "mesh")?, nonzero(self.instance_of), sized(self.primitive, "primitive")?);
            let object = match (shapes, sized(self.cloud, "cloud")?) {
                ((Some(mesh), None, None), None) => Object::mesh(mesh.copy(&state.grid)?),
                ((None, Some(mesh), None), None) => Object::mesh(state.mesh(mesh)?),
                ((None, None, Some(primitive)), None) => Object::primitive(primitive.parse()?)?,
                ((None, None, None), Some(cloud)) => Object::mesh(cloud.mesh(&state.grid)?),
                _ => {
                    return Err(Error::InvalidArgument(
                        "set exactly one of `mesh`, `instance_of`, `primitive` and `cloud`".into(),
                    ));
                }
            };
            let object = object.with_name(text_or_empty(self.name, "name")?);
            let object = object.with_assembly(parse_assembly(self.assembly)?);
            let object = object.with_attributes(parse_attributes(self.attributes)?);
            Ok(object.with_role(role).with_skin(skin).with_transform(transform).with_rounding(self.rounding))
        }
    }
}

/// # Safety
/// `list` is null, or texts that end in a zero up to a null pointer.
pub(super) unsafe fn parse_assembly(list: *const *const c_char) -> Result<AssemblyPath> {
    // SAFETY: as the caller vouches.
    let (names, most) = (unsafe { texts(list, "assembly") }?, AssemblyPath::MAX_DEPTH);
    if names.len() > most {
        return Err(Error::Limit(format!("`assembly` has {} names and the limit is {most}; give fewer", names.len())));
    }
    Ok(names.into_iter().collect())
}

/// # Safety
/// As for [`parse_assembly`].
pub(super) unsafe fn parse_attributes(list: *const *const c_char) -> Result<Attributes> {
    // SAFETY: as the caller vouches.
    match unsafe { texts(list, "attributes") }?.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[key, text]| (key.as_str(), text.as_str())).collect()),
        (_, odd) => Err(Error::InvalidArgument(format!("the attribute {:?} has no text; give one after it", odd[0]))),
    }
}

impl arest_primitive_desc {
    fn parse(&self) -> Result<Primitive> {
        let [a, b, c, d, e, ..] = self.dimensions;
        Ok(match self.kind {
            AREST_PRIMITIVE_BOX => Primitive::Box { size: [a, b, c] },
            AREST_PRIMITIVE_SPHERE => Primitive::Sphere { radius: a },
            AREST_PRIMITIVE_CYLINDER => Primitive::Cylinder { radius: a, height: b },
            AREST_PRIMITIVE_CONE => Primitive::Cone { bottom_radius: a, top_radius: b, height: c },
            AREST_PRIMITIVE_CIRCULAR_TORUS => Primitive::CircularTorus { bend_radius: a, tube_radius: b, angle: c },
            AREST_PRIMITIVE_RECTANGULAR_TORUS => {
                Primitive::RectangularTorus { inner_radius: a, outer_radius: b, height: c, angle: d }
            }
            AREST_PRIMITIVE_DISH => Primitive::Dish { radius: a, height: b },
            AREST_PRIMITIVE_PYRAMID => Primitive::Pyramid { bottom: [a, b], top: [c, d], height: e },
            unknown => return Err(none_of("AREST_PRIMITIVE", unknown)),
        })
    }
}

/// # Safety
/// `name` is null or ends in a zero.
unsafe fn add(grid: &mut Grid, object: Object, name: *const c_char, id: Option<&mut MaybeUninit<u64>>) -> Result<()> {
    // SAFETY: as the caller vouches.
    let name = unsafe { text_or_empty(name, "name") }?;
    grid.add(object.with_name(name)).map(|added| offer(id, added.0))
}

/// # Safety
/// The buffers are as large as the counts say.
unsafe fn add_packed(
    grid: Option<NonNull<arest_grid>>,
    role: Role,
    (xyz, vertex_count): (*const f64, usize),
    (indices, triangle_count): (*const u32, usize),
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    let (vertices, indices) = (xyz.cast(), indices.cast());
    // SAFETY: zeros are the default of every field.
    let mesh = arest_mesh_desc { vertices, vertex_count, indices, triangle_count, ..unsafe { std::mem::zeroed() } };
    // SAFETY: as the caller vouches.
    with_grid(grid, |grid| unsafe { add(grid, Object::mesh(mesh.copy(grid)?).with_role(role), std::ptr::null(), id) })
}

/// Adds an object or a zone in the general way. Of flush faces, the one that was added first is painted.
/// Ids count up from 1 and are never reused. `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add(
    grid: Option<NonNull<arest_grid>>,
    object: *const arest_object_desc,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes structs and buffers of the sizes that it states, and texts that end in a zero.
    with_state(grid, |state| unsafe {
        let object = given(object, "object")?.parse(state)?;
        state.grid.add(object).map(|added| offer(id, added.0))
    })
}

/// Adds an array of objects and zones, each with its size set. They get consecutive ids from `first_id`, which may be
/// null, and is 0 for an empty array. If one is refused, none is added, and the message gives its index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_all(
    grid: Option<NonNull<arest_grid>>,
    objects: *const arest_object_desc,
    count: usize,
    first_id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes `count` structs, each as for arest_grid_add.
    with_state(grid, |state| unsafe {
        let mut batch = Batch::default();
        for desc in each_sized(objects, count, "objects")? {
            state.grid.stage(&mut batch, desc.and_then(|desc| desc.parse(state)))?;
        }
        state.grid.add_batch(batch).map(|ids| offer(first_id, ids.first().map_or(0, |id| id.0)))
    })
}

/// Adds an object to be painted, from packed buffers as arest_mesh_desc describes them: three numbers for each
/// vertex, and three indices for each triangle or null. `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_positive(
    grid: Option<NonNull<arest_grid>>,
    xyz: *const f64,
    vertex_count: usize,
    indices: *const u32,
    triangle_count: usize,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes buffers of the sizes that it states.
    unsafe { add_packed(grid, Role::Positive, (xyz, vertex_count), (indices, triangle_count), id) }
}

/// Like arest_grid_add_positive(), for an object that is not painted but hides what it covers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_negative(
    grid: Option<NonNull<arest_grid>>,
    xyz: *const f64,
    vertex_count: usize,
    indices: *const u32,
    triangle_count: usize,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes buffers of the sizes that it states.
    unsafe { add_packed(grid, Role::Negative, (xyz, vertex_count), (indices, triangle_count), id) }
}

/// Like arest_grid_add_positive(), for a zone: any closed mesh. Zones may overlap and be concave.
/// A face on a zone's boundary belongs to it if it faces into it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_zone(
    grid: Option<NonNull<arest_grid>>,
    xyz: *const f64,
    vertex_count: usize,
    indices: *const u32,
    triangle_count: usize,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes buffers of the sizes that it states.
    unsafe { add_packed(grid, Role::Zone, (xyz, vertex_count), (indices, triangle_count), id) }
}

/// Adds a zone that is the box between two opposite corners (three numbers each). `name` and `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_box_zone(
    grid: Option<NonNull<arest_grid>>,
    low: *const f64,
    high: *const f64,
    name: *const c_char,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes three numbers for each corner, and a name that ends in a zero.
    with_grid(grid, |grid| unsafe { add(grid, Object::box_zone(point(low, "low")?, point(high, "high")?)?, name, id) })
}

/// Adds a zone that holds everything between two heights along the up direction, such as a boot-top.
/// Either may be infinite. `name` and `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_band_zone(
    grid: Option<NonNull<arest_grid>>,
    low: f64,
    high: f64,
    name: *const c_char,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    // SAFETY: the host passes a name that ends in a zero.
    with_grid(grid, |grid| unsafe { add(grid, Object::band_zone(low, high)?, name, id) })
}
