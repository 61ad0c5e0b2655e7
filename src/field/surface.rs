//! The contour of a distance field, as an area or as triangles. Each task works up through a strip of a few layers
//! of cells, and keeps only the last two.

use std::collections::BTreeSet;

use glam::Vec3A;

use super::contour::Quad;
use super::distance::DistanceField;
use super::layer::{Layer, cells_beside, strips_beside};
use super::owners::Tally;
use super::{CURE, Lattice};
use crate::error::{Error, Result};
use crate::work::{Task, try_with_capacity};

/// The number of layers in one task, which also has to repeat the layer below them.
const SLAB_LAYERS: usize = 32;

/// A layer, and a strip in it.
type Place = (u32, u32);

/// Vertices, and triangles that face outward.
pub(super) type Buffers = (Vec<[f64; 3]>, Vec<[u32; 3]>);

/// The area of a field's contour.
pub(super) fn area(field: &DistanceField, lattice: &Lattice, task: &Task) -> Result<f64> {
    let (unit, size) = unit_and_size(lattice);
    let areas = map_layers(field, size, 1.0, task, |layer, below| {
        let mut area = 0.0;
        layer.quads(below, size, task, |corners, _, _, _| area += f64::from(Quad::new(corners).area))?;
        Ok(area)
    })?;
    Ok(areas.iter().fold(0.0, |sum, (_, area)| sum + area) * unit * unit)
}

/// The area of a field's contour that each of so many `owners` has. It takes the progress to `until`.
pub(super) fn areas(
    field: &DistanceField,
    lattice: &Lattice,
    owners: usize,
    until: f64,
    task: &Task,
) -> Result<Vec<f64>> {
    let (unit, size) = unit_and_size(lattice);
    let layers = map_layers(field, size, until, task, |layer, below| {
        let mut areas = Tally::default();
        layer.quads(below, size, task, |corners, _, _, owner| areas.add(owner, Quad::new(corners).area.into()))?;
        Ok(areas.merged())
    })?;
    Ok(Tally::totals(layers.iter().map(|(_, areas)| areas), owners, unit * unit))
}

/// A field's contour.
pub(super) fn buffers(field: &DistanceField, lattice: &Lattice, task: &Task) -> Result<Buffers> {
    const WHAT: &str = "the solid's surface";
    // A crossing gives about one vertex and two triangles, which are listed by layer and then copied.
    let bytes = 2 * (size_of::<[f64; 3]>() + 2 * size_of::<[u32; 3]>());
    let _claim = task.claim(field.count() as f64 * bytes as f64, WHAT, CURE)?;
    let (_, size) = unit_and_size(lattice);
    let layers = map_layers(field, size, 1.0, task, |layer, below| {
        let mut triangles = Vec::new();
        layer.quads(below, size, task, |corners, indices, faces_along, _| {
            let pair = Quad::new(corners).triangles(indices);
            triangles.extend(pair.map(|[a, b, c]| if faces_along { [a, b, c] } else { [a, c, b] }));
        })?;
        let coordinates = layer.vertices().map(|(cell, offset)| cell.as_dvec3() + (offset / size).as_dvec3());
        Ok((coordinates.map(|vertex| lattice.point(vertex).to_array()).collect::<Vec<_>>(), triangles))
    })?;

    let count: usize = layers.iter().map(|(_, (vertices, _))| vertices.len()).sum();
    if u32::try_from(count).is_err() {
        return Err(Error::Limit(format!("the surface has {count} vertices, too many for 32-bit indices; {CURE}")));
    }
    let mut vertices = try_with_capacity(count, WHAT)?;
    let mut triangles = try_with_capacity(layers.iter().map(|(_, (_, triangles))| triangles.len()).sum(), WHAT)?;
    let mut ends: Vec<(Place, u32)> = Vec::with_capacity(layers.len());
    for ((z, strip), (own_vertices, own_triangles)) in layers {
        task.check()?;
        vertices.extend(own_vertices);
        let end = vertices.len() as u32;
        let up_to_below = &ends[..ends.partition_point(|&((level, other), _)| (level + 1, other) <= (z, strip))];
        let end_below = up_to_below.last().map_or(0, |&(_, end)| end);
        let index = |back: i32| if back > 0 { end } else { end_below } - back.unsigned_abs();
        triangles.extend(own_triangles.iter().map(|corners| corners.map(index)));
        ends.push(((z, strip), end));
    }
    Ok((vertices, triangles))
}

/// A cell's longest side, and its size in that unit.
fn unit_and_size(lattice: &Lattice) -> (f64, Vec3A) {
    let unit = lattice.cell.max_element();
    (unit, (lattice.cell / unit).as_vec3a())
}

/// Contours each strip of each layer that may hold surface, and gives it to `action` with the one below it. Returns
/// the results in the order of their places, and takes the progress to `until`.
fn map_layers<T: Send>(
    field: &DistanceField,
    size: Vec3A,
    until: f64,
    task: &Task,
    action: impl Fn(&Layer, &Layer) -> Result<T> + Sync,
) -> Result<Vec<(Place, T)>> {
    let signs = &field.families[0];
    let levels = cells_beside(signs.numbers());
    let slabs: Vec<_> = levels.chunks(SLAB_LAYERS).collect();
    let tiles = task.map(slabs.len(), |index| {
        let planes = slabs[index].iter().flat_map(|&z| [z, z + 1]).map(|z| signs.plane(z));
        let strips: BTreeSet<u32> = planes.flat_map(strips_beside).collect();
        Ok(strips.into_iter().map(|strip| (slabs[index], strip)).collect::<Vec<_>>())
    })?;
    let tiles = tiles.concat();
    task.stage(until, tiles.len());
    let results = task.map_with(tiles.len(), <[Layer; 2]>::default, |[layer, below], index| {
        let (slab, strip) = tiles[index];
        below.contour(field, (slab[0].saturating_sub(1), strip), None, size, task)?;
        let mut results = Vec::with_capacity(slab.len());
        for &z in slab {
            layer.contour(field, (z, strip), Some(below), size, task)?;
            results.push(((z, strip), action(layer, below)?));
            std::mem::swap(layer, below);
        }
        task.advance(1);
        Ok(results)
    })?;
    let mut results: Vec<_> = results.into_iter().flatten().collect();
    results.sort_by_key(|&(place, _)| place);
    Ok(results)
}
