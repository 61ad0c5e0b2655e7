//! The contour of a distance field, as an area or as triangles. Each task keeps only two layers of cells.

use glam::Vec3A;

use super::contour::Quad;
use super::distance::DistanceField;
use super::layer::{Layer, cells_beside};
use super::{CURE, Lattice};
use crate::error::{Error, Result};
use crate::work::{Job, try_with_capacity};

/// Vertices, and triangles that face outward.
pub(super) type Buffers = (Vec<[f64; 3]>, Vec<[u32; 3]>);

/// The area of a field's contour.
pub(super) fn area(field: &DistanceField, lattice: &Lattice, job: &Job) -> Result<f64> {
    let (unit, size) = unit_and_size(lattice);
    let areas = map_layers(field, size, job, |layer, below| {
        let mut area = 0.0;
        layer.quads(below, size, job, |corners, _, _| area += f64::from(Quad::new(corners).area))?;
        Ok(area)
    })?;
    Ok(areas.iter().fold(0.0, |sum, area| sum + area) * unit * unit)
}

/// A field's contour.
pub(super) fn buffers(field: &DistanceField, lattice: &Lattice, job: &Job) -> Result<Buffers> {
    const WHAT: &str = "the solid's surface";
    // A crossing gives about one vertex and two triangles, which are listed by layer and then copied.
    let bytes = 2 * (size_of::<[f64; 3]>() + 2 * size_of::<[u32; 3]>());
    let _claim = job.claim(field.count() as f64 * bytes as f64, WHAT, CURE)?;
    let (_, size) = unit_and_size(lattice);
    let layers = map_layers(field, size, job, |layer, below| {
        let mut triangles = Vec::with_capacity(2 * layer.vertex_count());
        layer.quads(below, size, job, |corners, indices, faces_along| {
            let pair = Quad::new(corners).triangles(indices);
            triangles.extend(pair.map(|[a, b, c]| if faces_along { [a, b, c] } else { [a, c, b] }));
        })?;
        let coordinates = layer.vertices().map(|(cell, offset)| cell.as_dvec3() + (offset / size).as_dvec3());
        Ok((coordinates.map(|vertex| lattice.point(vertex).to_array()).collect::<Vec<_>>(), triangles))
    })?;

    let count: usize = layers.iter().map(|(vertices, _)| vertices.len()).sum();
    if u32::try_from(count).is_err() {
        return Err(Error::Limit(format!("the surface has {count} vertices, too many for 32-bit indices; {CURE}")));
    }
    let mut vertices = try_with_capacity(count, WHAT)?;
    let mut triangles = try_with_capacity(layers.iter().map(|(_, triangles)| triangles.len()).sum(), WHAT)?;
    for (own_vertices, own_triangles) in layers {
        job.check()?;
        let first = vertices.len() as u32;
        triangles.extend(own_triangles.iter().map(|corners| corners.map(|index| first.wrapping_add_signed(index))));
        vertices.extend(own_vertices);
    }
    Ok((vertices, triangles))
}

/// A cell's longest side, and its size in that unit.
fn unit_and_size(lattice: &Lattice) -> (f64, Vec3A) {
    let unit = lattice.cell.max_element();
    (unit, (lattice.cell / unit).as_vec3a())
}

/// Contours each layer that may hold surface, and gives it to `task` with the layer below it. It takes the
/// progress to the end.
fn map_layers<T: Send>(
    field: &DistanceField,
    size: Vec3A,
    job: &Job,
    task: impl Fn(&Layer, &Layer) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let levels = cells_beside(field.families[0].numbers());
    // Each slab repeats the layer below it. Thick slabs waste less, and thin ones share out better.
    let slabs: Vec<_> = levels.chunks((levels.len() / 16).clamp(4, 32)).collect();
    job.stage(1.0, levels.len());
    let results = job.map_with(slabs.len(), <[Layer; 2]>::default, |[layer, below], index| {
        below.contour(field, slabs[index][0].saturating_sub(1), None, size, job)?;
        let step = |&z: &u32| {
            layer.contour(field, z, Some(below), size, job)?;
            let result = task(layer, below);
            std::mem::swap(layer, below);
            job.advance(1);
            result
        };
        slabs[index].iter().map(step).collect::<Result<Vec<T>>>()
    })?;
    Ok(results.into_iter().flatten().collect())
}
