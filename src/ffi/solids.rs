//! Surfaces as triangles, and queries on the five solids.

use std::mem::MaybeUninit;

use super::areas::{self, KINDS, arest_query};
use super::convert::{Constants, array, fill, room};
use super::grid::{arest_grid, ask, with_grid};
use super::owned::hand_over;
use super::status::arest_status;
use crate::work::check_headroom;
use crate::{Mesh, Solid, Surface};

/// Solid: everything inside a positive object. Sheets have no inside, and are in no solid's contour.
pub const AREST_SOLID_POSITIVE: u32 = 0;
/// Solid: everything inside a negative object.
pub const AREST_SOLID_NEGATIVE: u32 = 1;
/// Solid: everything inside an object of either kind.
pub const AREST_SOLID_UNION: u32 = 2;
/// Solid: what is inside both a positive and a negative object.
pub const AREST_SOLID_INTERSECTION: u32 = 3;
/// Solid: what is inside a positive object and no negative one.
pub const AREST_SOLID_DIFFERENCE: u32 = 4;

/// In place of a triangle's index, for a place on a patch or a curved primitive.
pub const AREST_NO_TRIANGLE: u32 = 0xFFFF_FFFF;

pub(super) const SOLIDS: Constants<Solid> = Constants(
    "AREST_SOLID",
    &[
        (AREST_SOLID_POSITIVE, Solid::Positive),
        (AREST_SOLID_NEGATIVE, Solid::Negative),
        (AREST_SOLID_UNION, Solid::Union),
        (AREST_SOLID_INTERSECTION, Solid::Intersection),
        (AREST_SOLID_DIFFERENCE, Solid::Difference),
    ],
);

/// Triangles in the model's coordinates, counter-clockwise seen from outside.
#[repr(C)]
pub struct arest_surface {
    /// The number of vertices.
    pub vertex_count: usize,
    /// Three numbers for each vertex.
    pub xyz: *const f64,
    /// The number of triangles.
    pub triangle_count: usize,
    /// Three indices for each triangle.
    pub indices: *const u32,
    /// For each triangle, the id of the object that it is a part of. It is null for the surface of a solid.
    pub objects: *const u64,
    /// For each triangle, the index of the one in its object's mesh that it is a part of, or AREST_NO_TRIANGLE. This and
    /// the next three are null unless the surface is from arest_grid_traced_surface().
    pub source_triangles: *const u32,
    /// For each triangle, the number of its face.
    pub faces: *const u32,
    /// For each painted triangle the id of its coating, and otherwise 0.
    pub coatings: *const u64,
    /// For each painted triangle the id of its space, and otherwise 0.
    pub spaces: *const u64,
}

fn hand_over_surface(Surface { vertices, triangles, objects, traces }: Surface) -> *const arest_surface {
    hand_over(|buffers| arest_surface {
        vertex_count: vertices.len(),
        xyz: buffers.array(vertices).cast(),
        triangle_count: triangles.len(),
        indices: buffers.array(triangles).cast(),
        objects: buffers.array(objects.into_iter().map(|id| id.0)),
        source_triangles: buffers.array(traces.iter().map(|trace| trace.triangle.unwrap_or(AREST_NO_TRIANGLE))),
        faces: buffers.array(traces.iter().map(|trace| trace.face)),
        coatings: buffers.array(traces.iter().map(|trace| trace.coating.map_or(0, |id| id.0))),
        spaces: buffers.array(traces.iter().map(|trace| trace.space.map_or(0, |id| id.0))),
    })
}

pub(super) fn hand_over_mesh(mesh: &Mesh) -> *const arest_surface {
    hand_over_surface(Surface {
        vertices: mesh.vertices().into(),
        triangles: mesh.triangles().into(),
        ..Surface::default()
    })
}

/// The painted, the hidden or the gross surface, by an AREST_AREA_ constant, for a host to colour its own view.
/// The first two need the EXACT method. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_surface(
    grid: Option<&arest_grid>,
    kind: u32,
    surface: Option<&mut MaybeUninit<*const arest_surface>>,
) -> arest_status {
    ask(grid, surface, "surface", |grid| grid.surface(KINDS.parse(kind)?).map(hand_over_surface))
}

/// The surface whose area arest_grid_query_area() gives. All but the gross surface need the EXACT method.
/// Free the result with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_query_surface(
    grid: Option<&arest_grid>,
    query: *const arest_query,
    surface: Option<&mut MaybeUninit<*const arest_surface>>,
) -> arest_status {
    // SAFETY: the host passes a struct of the size that it states.
    ask(grid, surface, "surface", |grid| grid.surface(unsafe { areas::parse(query, grid) }?).map(hand_over_surface))
}

/// Like arest_grid_query_surface(), with each triangle's source triangle, face, coating and space, so that a host
/// colours its view in one call. It takes longer, since it cuts along the host's triangles and finds the spaces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_traced_surface(
    grid: Option<&arest_grid>,
    query: *const arest_query,
    surface: Option<&mut MaybeUninit<*const arest_surface>>,
) -> arest_status {
    ask(grid, surface, "surface", |grid| {
        // SAFETY: the host passes a query as its struct says.
        let surface = grid.traced_surface(unsafe { areas::parse(query, grid) }?)?;
        check_headroom(size_of_val(&surface.traces[..]), "the surface")?;
        Ok(hand_over_surface(surface))
    })
}

/// The area of the contoured distance field of a solid, an AREST_SOLID_ constant, under any method. Parts thinner
/// than a cell may be missing from it. The fields are built when first asked for: at the cell size or resolution
/// that is set, or else with 256 cells along the model's longest side.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_solid_area(
    grid: Option<&arest_grid>,
    solid: u32,
    area: Option<&mut MaybeUninit<f64>>,
) -> arest_status {
    ask(grid, area, "area", |grid| grid.solid_area(SOLIDS.parse(solid)?))
}

/// The contour whose area arest_grid_solid_area() gives. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_solid_surface(
    grid: Option<&arest_grid>,
    solid: u32,
    surface: Option<&mut MaybeUninit<*const arest_surface>>,
) -> arest_status {
    ask(grid, surface, "surface", |grid| grid.solid_surface(SOLIDS.parse(solid)?).map(hand_over_surface))
}

/// Writes the signed distance from each of `count` points (three numbers each) to a solid: negative inside, and
/// infinite if it is made of no object. `nearest` gets three numbers for each point, `objects` the id of the object
/// there or 0, and `triangles` the index of its triangle or AREST_NO_TRIANGLE; any of these three may be null.
///
/// It is the true distance to the solid's own surface, from inside too: faces that are buried or in contact do not
/// count. A sheet counts as surface with no inside.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_signed_distances(
    grid: Option<&arest_grid>,
    solid: u32,
    xyz: *const f64,
    count: usize,
    distances: *mut f64,
    nearest: *mut f64,
    objects: *mut u64,
    triangles: *mut u32,
) -> arest_status {
    let wanted = |absent: bool| if absent { 0 } else { count };
    // SAFETY: the host passes `count` points, and room for as many answers in each array that is not null. The
    // points are done with before that room is taken, so the two may be the same.
    with_grid(grid, |grid| unsafe {
        let found = grid.signed_distances(SOLIDS.parse(solid)?, array(xyz.cast(), count, "xyz")?)?;
        let distances = room(distances, count, "distances")?;
        let nearest = room(nearest.cast::<[f64; 3]>(), wanted(nearest.is_null()), "nearest")?;
        let objects = room(objects, wanted(objects.is_null()), "objects")?;
        let triangles = room(triangles, wanted(triangles.is_null()), "triangles")?;
        fill(distances, found.iter().map(|found| found.distance));
        fill(nearest, found.iter().map(|found| found.point));
        fill(objects, found.iter().map(|found| found.object.map_or(0, |id| id.0)));
        fill(triangles, found.iter().map(|found| found.triangle.unwrap_or(AREST_NO_TRIANGLE)));
        Ok(())
    })
}

/// Writes the winding number of a solid at each of `count` points (three numbers each), to within 0.01. It is above
/// one half inside, counts the objects that overlap there, and passes smoothly to zero through a ragged hole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_winding_numbers(
    grid: Option<&arest_grid>,
    solid: u32,
    xyz: *const f64,
    count: usize,
    numbers: *mut f64,
) -> arest_status {
    // SAFETY: the host passes `count` points, and room for as many numbers.
    with_grid(grid, |grid| unsafe {
        let found = grid.winding_numbers(SOLIDS.parse(solid)?, array(xyz.cast(), count, "xyz")?)?;
        room(numbers, count, "numbers").map(|numbers| fill(numbers, found))
    })
}
