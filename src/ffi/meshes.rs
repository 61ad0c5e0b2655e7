//! Triangles and point clouds as hosts hold them, and meshes that are registered for instances.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::convert::{Constants, answer, array, copied, given, nonzero, required};
use super::grid::{NonNull, arest_grid, with_state};
use super::status::arest_status;
use crate::error::{Error, Result};
use crate::mesh::check_points;
use crate::work::{exhausted, try_with_capacity};
use crate::{Grid, Mesh};

/// Vertex format: three doubles.
pub const AREST_VERTEX_F64: u32 = 0;
/// Vertex format: three floats.
pub const AREST_VERTEX_F32: u32 = 1;

/// Index format: uint32_t.
pub const AREST_INDEX_U32: u32 = 0;
/// Index format: uint16_t.
pub const AREST_INDEX_U16: u32 = 1;

/// The bytes in one coordinate.
const VERTEX_FORMATS: Constants<usize> = Constants("AREST_VERTEX", &[(AREST_VERTEX_F64, 8), (AREST_VERTEX_F32, 4)]);
/// The bytes in one index.
const INDEX_FORMATS: Constants<usize> = Constants("AREST_INDEX", &[(AREST_INDEX_U32, 4), (AREST_INDEX_U16, 2)]);
/// The most bytes from one vertex to the next.
const MAX_STRIDE: usize = 1 << 16;

/// Triangles, counter-clockwise seen from outside. They may be dirty: unwelded, cracked, open or inside out.
/// The buffers are copied and need no alignment. Coordinates must be finite and within 1e12 of zero, and a mesh
/// may have up to 2^28 triangles.
#[repr(C)]
pub struct arest_mesh_desc {
    /// sizeof(arest_mesh_desc).
    pub size: usize,
    /// The first vertex's x, which its y and z follow.
    pub vertices: *const c_void,
    /// The number of vertices.
    pub vertex_count: usize,
    /// The bytes from one vertex to the next. By default they are packed.
    pub vertex_stride: usize,
    /// Three for each triangle, counting from 0. If this is null, every three vertices are a triangle.
    pub indices: *const c_void,
    /// The number of triangles. Without indices it is a third of the vertices, or 0 for that.
    pub triangle_count: usize,
    /// An AREST_VERTEX_ constant.
    pub vertex_format: u32,
    /// An AREST_INDEX_ constant.
    pub index_format: u32,
    /// For each triangle, the face of the B-rep that it belongs to, counting from 1; or null. The facets of one face are
    /// a smooth surface at any angle.
    pub faces: *const u32,
    /// The true area of each face, before the transform; or null. A face's gross, paint and hidden areas are scaled to
    /// it. One that is not from a half to three times its facets' is refused.
    pub face_areas: *const f64,
    /// The number of faces. Without `face_areas` it may be 0, for the greatest number in `faces`.
    pub face_count: usize,
}

impl arest_mesh_desc {
    /// # Safety
    /// The buffers are as large as the counts say.
    pub(super) unsafe fn copy(&self, grid: &Grid) -> Result<Mesh> {
        let (index, vertex_count) = (INDEX_FORMATS.parse(self.index_format)?, self.vertex_count);
        Mesh::check_counts(vertex_count, self.triangle_count)?;
        let vertices =
            Triples::new(self.vertices, vertex_count, self.vertex_stride, self.vertex_format, ["vertex", "vertices"])?;
        let triangle_count = if self.indices.is_null() { vertex_count / 3 } else { self.triangle_count };
        if self.indices.is_null() && (vertex_count % 3 != 0 || ![0, triangle_count].contains(&self.triangle_count)) {
            return Err(Error::InvalidGeometry(format!(
                "{vertex_count} vertices without indices are not {} triangles; give three vertices for each, or indices",
                nonzero(self.triangle_count).map_or("whole".into(), |count| count.to_string())
            )));
        }
        grid.check_room(vertex_count.saturating_mul(24).saturating_add(triangle_count * 12))?;

        let mut triangles = try_with_capacity(triangle_count, "the triangles")?;
        let rows = (0..triangle_count).map(|triangle| self.indices.wrapping_byte_add(triangle * 3 * index));
        // SAFETY: each read is of one vertex or triangle within the counts, and takes no alignment for granted.
        unsafe {
            match index {
                _ if self.indices.is_null() => {
                    triangles.extend((0..triangle_count as u32).map(|t| [3 * t, 3 * t + 1, 3 * t + 2]))
                }
                4 => triangles.extend(rows.map(|row| row.cast::<[u32; 3]>().read_unaligned())),
                _ => triangles.extend(rows.map(|row| row.cast::<[u16; 3]>().read_unaligned().map(u32::from))),
            }
            self.with_faces(Mesh::new(vertices.copy()?, triangles)?, grid)
        }
    }

    /// # Safety
    /// As for [`copy`](Self::copy), which made `mesh`.
    unsafe fn with_faces(&self, mesh: Mesh, grid: &Grid) -> Result<Mesh> {
        if self.faces.is_null() && self.face_areas.is_null() && self.face_count == 0 {
            return Ok(mesh);
        }
        let (triangle_count, face_count) = (mesh.triangles().len(), self.face_count);
        let area_count = if self.face_areas.is_null() { 0 } else { face_count };
        grid.check_room(mesh.bytes().saturating_add(4 * triangle_count).saturating_add(area_count.saturating_mul(8)))?;
        // SAFETY: as the caller vouches. Arrays of bytes need no alignment.
        let (faces, areas) = unsafe {
            (
                array(self.faces.cast(), triangle_count, "faces")?,
                array(self.face_areas.cast(), area_count, "face_areas")?,
            )
        };
        let faces = copied(faces, u32::from_ne_bytes, "the faces")?;
        if let Some(face) = faces.iter().find(|&&face| face_count > 0 && face as usize > face_count) {
            return Err(Error::InvalidGeometry(format!(
                "a triangle is of face {face}, but `face_count` is {face_count}; count the faces from 1 to that"
            )));
        }
        let areas = copied(areas, f64::from_ne_bytes, "the faces' areas")?;
        mesh.with_faces(faces, (!self.face_areas.is_null()).then_some(areas))
    }
}

/// Points with normals, such as a laser scan. The buffers are copied and need no alignment. The points become
/// triangles when they are added, which is a long call that can be cancelled; there may be up to 2^28 of them.
///
/// The surface ends where the points end, and is a one-sided sheet if they enclose no solid. Warnings tell of that,
/// and of open borders, noise, strays and parts too thin for the points. Points that describe no surface are refused.
#[repr(C)]
pub struct arest_cloud_desc {
    /// sizeof(arest_cloud_desc).
    pub size: usize,
    /// The first point's x, which its y and z follow.
    pub points: *const c_void,
    /// The first point's normal, likewise. It points into the air and may have any length. A point whose normal is
    /// zero or not a number is left out.
    pub normals: *const c_void,
    /// The number of points.
    pub point_count: usize,
    /// The bytes from one point to the next. By default they are packed.
    pub point_stride: usize,
    /// The bytes from one normal to the next. By default they are packed.
    pub normal_stride: usize,
    /// An AREST_VERTEX_ constant.
    pub point_format: u32,
    /// An AREST_VERTEX_ constant.
    pub normal_format: u32,
}

impl arest_cloud_desc {
    /// # Safety
    /// The buffers are as large as the count says.
    pub(super) unsafe fn mesh(&self, grid: &Grid) -> Result<Mesh> {
        check_points(self.point_count)?;
        let (count, normal_count) = (self.point_count, if self.normals.is_null() { 0 } else { self.point_count });
        let points = Triples::new(self.points, count, self.point_stride, self.point_format, ["point", "points"])?;
        let normals =
            Triples::new(self.normals, normal_count, self.normal_stride, self.normal_format, ["normal", "normals"])?;
        grid.check_room(count.saturating_mul(48))?;
        // SAFETY: as the caller vouches.
        unsafe { grid.mesh_cloud(&points.copy()?, &normals.copy()?) }
    }
}

/// A host's buffer of vertices, points or normals.
struct Triples {
    first: *const c_void,
    count: usize,
    stride: usize,
    /// The bytes in one number.
    width: usize,
    name: &'static str,
}

impl Triples {
    /// Messages call them by the names for one and for many.
    fn new(
        first: *const c_void,
        count: usize,
        stride: usize,
        format: u32,
        [one, name]: [&'static str; 2],
    ) -> Result<Self> {
        let width = VERTEX_FORMATS.parse(format)?;
        let (least, stride) = (3 * width, nonzero(stride).unwrap_or(3 * width));
        required((count == 0 || !first.is_null()).then_some(()), name)?;
        if !(least..=MAX_STRIDE).contains(&stride) {
            return Err(Error::InvalidArgument(format!(
                "the {one} stride is {stride}; give it in bytes, from {least} to {MAX_STRIDE}"
            )));
        }
        Ok(Self { first, count, stride, width, name })
    }

    /// # Safety
    /// The buffer is as large as the count says.
    unsafe fn copy(&self) -> Result<Vec<[f64; 3]>> {
        let mut triples = try_with_capacity(self.count, self.name)?;
        let places = (0..self.count).map(|index| self.first.wrapping_byte_add(index * self.stride));
        // SAFETY: each read is of one item within the count, and takes no alignment for granted.
        unsafe {
            match self.width {
                8 => triples.extend(places.map(|place| place.cast::<[f64; 3]>().read_unaligned())),
                _ => triples.extend(places.map(|place| place.cast::<[f32; 3]>().read_unaligned().map(f64::from))),
            }
        }
        Ok(triples)
    }
}

/// Registers a mesh to be placed many times through arest_object_desc.instance_of. It is stored and prepared once,
/// and is no part of the model by itself. Mesh ids count up from 1, apart from those of objects.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_mesh(
    grid: Option<NonNull<arest_grid>>,
    mesh: *const arest_mesh_desc,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    with_state(grid, |state| {
        answer(id, "id", || {
            // SAFETY: the host passes a struct, and buffers, of the sizes that it states.
            let mesh = unsafe { given(mesh, "mesh")?.copy(&state.grid) }?;
            state.meshes.try_reserve(1).map_err(|_| exhausted("more meshes"))?;
            state.last_mesh += 1;
            state.meshes.insert(state.last_mesh, mesh);
            Ok(state.last_mesh)
        })
    })
}

/// Forgets a registered mesh. Its instances stay, and its memory is freed with the last of them.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_remove_mesh(grid: Option<NonNull<arest_grid>>, id: u64) -> arest_status {
    with_state(grid, |state| state.mesh(id).map(|_| drop(state.meshes.remove(&id))))
}
