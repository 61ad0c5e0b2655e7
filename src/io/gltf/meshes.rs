//! From primitives to meshes.
//!
//! Many primitives may share one accessor of positions, so each is decoded once, into a common pool. All sizes are
//! summed before anything is decoded: a small file can use the same bytes any number of times.

use std::collections::btree_map::{BTreeMap, Entry};

use super::accessor::Array;
use super::buffers::Buffers;
use super::document::{Primitive, Whole, entry};
use crate::error::Result;
use crate::geometry::MAX_COORDINATE;
use crate::io::cursor::out_of_range;
use crate::io::polygons::{check_counts, mesh_of_triangles, strip};
use crate::io::reading::{AGAIN, Reading};
use crate::io::scalar::index_below;
use crate::mesh::Mesh;

enum Topology {
    Triangles,
    Strip,
    Fan,
}

/// A primitive that is a surface.
struct Patch<'a> {
    topology: Topology,
    /// Its positions' place in the pool.
    first_vertex: usize,
    vertex_count: usize,
    indices: Option<Array<'a, 1>>,
}

/// The accessors of positions, each with the place of its first vertex.
#[derive(Default)]
struct Pool<'a> {
    starts: BTreeMap<usize, usize>,
    arrays: Vec<(usize, Array<'a, 3>)>,
    count: usize,
}

/// Those of the `wanted` meshes that have triangles, by their index.
pub(super) fn read_meshes(wanted: impl Iterator<Item = Whole>, buffers: &Buffers) -> Result<BTreeMap<usize, Mesh>> {
    let reading = buffers.reading;
    let (mut pool, mut plans) = (Pool::default(), BTreeMap::new());
    for index in wanted {
        if let Entry::Vacant(plan) = plans.entry(index.0) {
            let primitives = entry(&buffers.document.meshes, "meshes", index, reading)?.primitives.iter();
            let patches =
                primitives.filter_map(|primitive| Patch::new(primitive, index, &mut pool, buffers).transpose());
            plan.insert(patches.collect::<Result<Vec<_>>>()?);
        }
    }
    let triangle_count = plans.values().flatten().map(Patch::triangle_count).fold(0, usize::saturating_add);
    check_counts(pool.count, triangle_count, reading)?;
    reading.foresee(pool.count.saturating_add(triangle_count).saturating_mul(size_of::<[f64; 3]>()))?;
    reading.job.stage(1.0, pool.count + triangle_count);

    let vertices = pool.decode(reading)?;
    let mut meshes = BTreeMap::new();
    for (index, patches) in plans {
        let mut triangles = reading.vector(patches.iter().map(Patch::triangle_count).sum())?;
        patches.iter().try_for_each(|patch| patch.append(&mut triangles, index, reading))?;
        meshes.extend(mesh_of_triangles(&vertices, triangles, reading)?.map(|mesh| (index, mesh)));
    }
    Ok(meshes)
}

impl Pool<'_> {
    fn decode(&self, reading: &Reading) -> Result<Vec<[f64; 3]>> {
        let mut vertices = reading.vector(self.count)?;
        for (index, array) in &self.arrays {
            array.append(&mut vertices, reading, |vertex| {
                match vertex.into_iter().find(|x| x.is_nan() || x.abs() > MAX_COORDINATE) {
                    Some(bad) => Err(reading.fault(format_args!("accessors[{index}]: {}", out_of_range(bad)))),
                    None => Ok(vertex),
                }
            })?;
            reading.job.advance(array.count);
        }
        Ok(vertices)
    }
}

impl<'a> Patch<'a> {
    fn new(primitive: &Primitive, mesh: Whole, pool: &mut Pool<'a>, buffers: &'a Buffers) -> Result<Option<Self>> {
        let fault = |what: &str| buffers.reading.fault(format_args!("meshes[{}] has {what}; {AGAIN}", mesh.0));
        let topology = match primitive.mode {
            Some(Whole(0..=3)) => return Ok(None),
            Some(Whole(4)) | None => Topology::Triangles,
            Some(Whole(5)) => Topology::Strip,
            Some(Whole(6)) => Topology::Fan,
            Some(_) => return Err(fault("a primitive of an unknown mode")),
        };
        let accessor = primitive.attributes.position.ok_or_else(|| fault("triangles without positions"))?;
        let positions = Array::new(accessor, buffers)?;
        let vertex_count = positions.count;
        let first_vertex = *pool.starts.entry(accessor.0).or_insert_with(|| {
            pool.arrays.push((accessor.0, positions));
            let start = pool.count;
            pool.count = start.saturating_add(vertex_count);
            start
        });
        let indices = primitive.indices.map(|index| Array::new(index, buffers)).transpose()?;
        let patch = Self { topology, first_vertex, vertex_count, indices };
        if matches!(patch.topology, Topology::Triangles) && !patch.corner_count().is_multiple_of(3) {
            return Err(fault(&format!("{} corners, which do not make whole triangles", patch.corner_count())));
        }
        Ok(Some(patch))
    }

    fn corner_count(&self) -> usize {
        self.indices.as_ref().map_or(self.vertex_count, |indices| indices.count)
    }

    fn triangle_count(&self) -> usize {
        match self.topology {
            Topology::Triangles => self.corner_count() / 3,
            Topology::Strip | Topology::Fan => self.corner_count().saturating_sub(2),
        }
    }

    fn append(&self, triangles: &mut Vec<[u32; 3]>, mesh: usize, reading: &Reading) -> Result<()> {
        let (first, count) = (self.first_vertex, self.vertex_count);
        let mut corners = reading.vector(self.corner_count())?;
        match &self.indices {
            None => corners.extend((first..first + count).map(|index| index as u32)),
            Some(indices) => indices.append(&mut corners, reading, |[value]| {
                let missing =
                    || reading.fault(format_args!("meshes[{mesh}] uses vertex {value} but has {count}; {AGAIN}"));
                index_below(value, count).map(|index| (first + index) as u32).ok_or_else(missing)
            })?,
        }
        match self.topology {
            Topology::Triangles => triangles.extend_from_slice(corners.as_chunks().0),
            Topology::Strip => triangles.extend(strip(&corners)),
            Topology::Fan => triangles.extend(corners.array_windows().skip(1).map(|&[b, c]| [corners[0], b, c])),
        }
        reading.job.advance(self.triangle_count());
        Ok(())
    }
}
