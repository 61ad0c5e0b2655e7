//! Flat polygons in space, concave ones included.

use glam::DVec3;

/// The polygon's normal, as long as its area is large.
pub(crate) fn vector_area(corners: impl IntoIterator<Item = DVec3>) -> DVec3 {
    let mut corners = corners.into_iter();
    let first = corners.next().unwrap_or_default();
    let (mut sum, mut last) = (DVec3::ZERO, DVec3::ZERO);
    for corner in corners {
        sum += last.cross(corner - first);
        last = corner - first;
    }
    sum * 0.5
}

/// Triangles that cover a polygon and turn the way it does, as indices into `corners`.
/// Corners in line with their neighbours may be left out, and a polygon without area has no triangles.
pub(crate) fn triangulate(corners: &[DVec3]) -> Vec<[u32; 3]> {
    triangulate_with_holes(corners, &[])
}

/// Like [`triangulate`], where the outline is followed by holes that begin at these indices.
pub(crate) fn triangulate_with_holes(corners: &[DVec3], holes: &[u32]) -> Vec<[u32; 3]> {
    let outline = &corners[..holes.first().map_or(corners.len(), |&first| first as usize)];
    let Some(normal) = vector_area(outline.iter().copied()).try_normalize() else { return Vec::new() };
    let (u, v) = normal.any_orthonormal_pair();
    let flat = corners.iter().map(|&corner| [(corner - corners[0]).dot(u), (corner - corners[0]).dot(v)]);
    let mut indices: Vec<u32> = Vec::new();
    earcut::Earcut::new().earcut(flat, holes, &mut indices);
    let turned = |&[a, b, c]: &[u32; 3]| {
        let along = vector_area([a, b, c].map(|index| corners[index as usize])).dot(normal) >= 0.0;
        if along { [a, b, c] } else { [a, c, b] }
    };
    indices.as_chunks().0.iter().map(turned).collect()
}
