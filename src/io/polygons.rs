//! From polygons that index a file's vertices to a mesh that holds only its own.

use std::ops::Range;

use glam::DVec3;

use super::reading::Reading;
use crate::error::Result;
use crate::geometry::{triangulate, vector_area};
use crate::mesh::Mesh;

/// The most corners of one polygon. Cutting up a concave one cannot be cancelled, and its cost is quadratic.
pub(super) const MAX_CORNERS: usize = 10_000;

/// What a mesh and the object made of it take beside their buffers, in bytes.
const MESH_OVERHEAD: usize = 512;

/// Polygons of any size, end to end.
#[derive(Default)]
pub(super) struct Polygons {
    pub corners: Vec<u32>,
    ends: Vec<usize>,
}

impl Polygons {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Makes a polygon of the corners pushed since the last one, or drops them if they are too few.
    /// `place` says where the file has it.
    #[inline]
    pub fn close(&mut self, reading: &Reading, place: impl Fn() -> String) -> Result<()> {
        match self.corners.len() - self.start(self.len()) {
            3..=MAX_CORNERS => reading.push(&mut self.ends, self.corners.len()),
            ..3 => {
                self.corners.truncate(self.start(self.len()));
                reading.blemish("faces of fewer than three corners have no area, and were left out");
                Ok(())
            }
            count => Err(reading.past_limit(format_args!(
                "{}: a face has {count} corners and the limit is {MAX_CORNERS}; export triangles",
                place()
            ))),
        }
    }

    fn start(&self, polygon: usize) -> usize {
        polygon.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    /// An empty vector with room for the triangles of all the polygons.
    pub fn room(&self, reading: &Reading) -> Result<Vec<[u32; 3]>> {
        reading.vector(self.corners.len() - 2 * self.len())
    }

    /// Appends the triangles of a run of polygons whose corners are known to be in range.
    pub fn cut(
        &self,
        run: Range<usize>,
        vertices: &[[f64; 3]],
        triangles: &mut Vec<[u32; 3]>,
        reading: &Reading,
    ) -> Result<()> {
        let mut corners = Vec::new();
        for polygon in run.map(|polygon| &self.corners[self.start(polygon)..self.ends[polygon]]) {
            reading.task.check()?;
            if let &[a, b, c] = polygon {
                triangles.push([a, b, c]);
                continue;
            }
            corners.clear();
            corners.extend(polygon.iter().map(|&index| DVec3::from(vertices[index as usize])));
            let area: DVec3 = fan(&corners).sum();
            if fan(&corners).all(|blade| blade.dot(area) > 0.0) {
                triangles.extend(polygon[1..].array_windows().map(|&[b, c]| [polygon[0], b, c]));
            } else {
                let pieces = triangulate(&corners);
                if !covers(&pieces, &corners, area) {
                    reading.count_crossed_polygon();
                }
                triangles.extend(pieces.iter().map(|piece| piece.map(|corner| polygon[corner as usize])));
            }
        }
        Ok(())
    }

    /// The mesh of polygons whose corners are known to be in range, unless they come to no triangle.
    pub fn mesh(&self, vertices: &[[f64; 3]], reading: &Reading) -> Result<Option<Mesh>> {
        let mut triangles = self.room(reading)?;
        self.cut(0..self.len(), vertices, &mut triangles, reading)?;
        mesh_of_triangles(vertices, triangles, reading)
    }
}

/// The vector areas of the triangles that fan out from the first corner.
fn fan(corners: &[DVec3]) -> impl Iterator<Item = DVec3> {
    corners[1..].array_windows().map(|&[b, c]| (b - corners[0]).cross(c - corners[0]) * 0.5)
}

/// Whether triangles add up to their polygon's area, as they do unless its outline crosses itself.
fn covers(triangles: &[[u32; 3]], corners: &[DVec3], area: DVec3) -> bool {
    let swept: f64 = fan(corners).map(DVec3::length).sum();
    let Some(normal) = area.try_normalize() else { return swept == 0.0 };
    let seen = |triangle: &[u32; 3]| vector_area(triangle.map(|corner| corners[corner as usize])).dot(normal);
    (triangles.iter().map(seen).sum::<f64>() - area.length()).abs() <= 1e-6 * swept
}

/// The mesh of triangles whose corners are known to be in range, if there are any. Vertices keep their order.
pub(super) fn mesh_of_triangles(
    vertices: &[[f64; 3]],
    mut triangles: Vec<[u32; 3]>,
    reading: &Reading,
) -> Result<Option<Mesh>> {
    if triangles.is_empty() {
        return Ok(None);
    }
    let used = renumber(triangles.as_flattened_mut(), reading)?;
    let mut own = reading.vector(used.len())?;
    own.extend(used.iter().map(|&index| vertices[index as usize]));
    mesh(own, triangles, reading).map(Some)
}

/// Numbers the vertices that `corners` use from 0 without gaps, and returns their old numbers.
fn renumber(corners: &mut [u32], reading: &Reading) -> Result<Vec<u32>> {
    const STEP: usize = 1 << 16;
    let (low, high) = corners.iter().fold((u32::MAX, 0), |(low, high), &index| (low.min(index), high.max(index)));
    let span = (high - low) as usize + 1;
    // A table over the span is the faster way, but would make many objects with scattered vertices quadratic.
    let tabled = span / 8 <= corners.len();
    reading.foresee(size_of::<u32>() * (corners.len() + if tabled { span } else { 0 }))?;
    let mut table = vec![0; if tabled { span } else { 0 }];
    let mut used = Vec::new();
    if tabled {
        corners.iter().for_each(|&index| table[(index - low) as usize] = 1);
        for (old, entry) in (low..=high).zip(&mut table).filter(|(_, entry)| **entry == 1) {
            *entry = used.len() as u32;
            used.push(old);
        }
    } else {
        used.extend_from_slice(corners);
        used.sort_unstable();
        used.dedup();
    }
    for run in corners.chunks_mut(STEP) {
        reading.task.check()?;
        for index in run {
            *index =
                if tabled { table[(*index - low) as usize] } else { used.partition_point(|old| old < index) as u32 };
        }
    }
    Ok(used)
}

/// The mesh of buffers that are already counted against the memory limit.
pub(super) fn mesh(vertices: Vec<[f64; 3]>, triangles: Vec<[u32; 3]>, reading: &Reading) -> Result<Mesh> {
    check_counts(vertices.len(), triangles.len(), reading)?;
    reading.hold(MESH_OVERHEAD)?;
    Mesh::new(vertices, triangles).map_err(|error| reading.fault(error))
}

pub(super) fn check_counts(vertices: usize, triangles: usize, reading: &Reading) -> Result<()> {
    Mesh::check_counts(vertices, triangles).map_err(|error| reading.past_limit(error))
}

/// The triangles of a strip, which all turn the way the first does. Those that only join two strips are left out.
pub(super) fn strip(corners: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    let turned =
        corners.array_windows().enumerate().map(|(at, &[a, b, c])| if at % 2 == 0 { [a, b, c] } else { [b, a, c] });
    turned.filter(|[a, b, c]| a != b && b != c && c != a)
}
