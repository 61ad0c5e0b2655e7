//! From primitives to meshes.
//!
//! Many primitives may share one accessor of positions, so each is decoded once, into a common pool. All sizes are
//! summed before anything is decoded: a small file can use the same bytes any number of times.

use std::collections::btree_map::{BTreeMap, Entry};
use std::iter::repeat_n;

use super::accessor::Array;
use super::buffers::Buffers;
use super::document::{Primitive, Whole, entry};
use super::packed::Packed;
use super::rounding::Quantization;
use crate::error::{Error, Result};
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
    /// If it is a face of a B-rep.
    true_area: Option<f64>,
}

/// What one mesh is made from.
#[derive(Default)]
struct Plan<'a> {
    patches: Vec<Patch<'a>>,
    packed: Vec<Packed<'a>>,
    quantization: Quantization,
    lacks_positions: bool,
}

/// The accessors of positions, each with the place of its first vertex and its lossy step.
#[derive(Default)]
struct Pool<'a> {
    starts: BTreeMap<usize, (usize, f64)>,
    arrays: Vec<(usize, Array<'a, 3>)>,
    count: usize,
}

/// Those of the `wanted` meshes that have triangles, by their index.
pub(super) fn read_meshes(
    wanted: impl Iterator<Item = Whole>,
    buffers: &Buffers,
) -> Result<BTreeMap<usize, (Mesh, Quantization)>> {
    let reading = buffers.reading;
    let (mut pool, mut plans) = (Pool::default(), BTreeMap::new());
    for index in wanted {
        if let Entry::Vacant(plan) = plans.entry(index.0) {
            let (plan, mesh) =
                (plan.insert(Plan::default()), entry(&buffers.document.meshes, "meshes", index, reading)?);
            mesh.primitives.iter().try_for_each(|primitive| plan.add(primitive, index, &mut pool, buffers))?;
        }
    }
    let mut lacking = plans.iter().filter(|(_, plan)| plan.lacks_positions);
    if let Some((first, _)) = lacking.next() {
        let count = 1 + lacking.count();
        reading.warn(format_args!("meshes[{first}]: primitives without positions were left out, in {count} meshes"));
    }
    let packed = plans.values().flat_map(|plan| &plan.packed);
    let vertex_count = packed.map(|packed| packed.vertex_count).fold(pool.count, usize::saturating_add);
    let triangle_count = plans.values().map(Plan::triangle_count).fold(0, usize::saturating_add);
    check_counts(vertex_count, triangle_count, reading)?;
    reading.foresee((vertex_count + triangle_count).saturating_mul(size_of::<[f64; 3]>()))?;
    reading.task.stage(1.0, pool.count + triangle_count);

    let mut vertices = pool.decode(reading)?;
    let mut meshes = BTreeMap::new();
    for (index, plan) in plans {
        meshes.extend(plan.mesh(&mut vertices, index, reading)?.map(|mesh| (index, mesh)));
        vertices.truncate(pool.count);
    }
    Ok(meshes)
}

impl<'a> Plan<'a> {
    fn add(&mut self, primitive: &Primitive, mesh: Whole, pool: &mut Pool<'a>, buffers: &'a Buffers) -> Result<()> {
        let fault = |what: &str| buffers.reading.fault(format_args!("meshes[{}] has {what}; {AGAIN}", mesh.0));
        let topology = match primitive.mode {
            Some(Whole(0..=3)) => return Ok(()),
            Some(Whole(4)) | None => Topology::Triangles,
            Some(Whole(5)) => Topology::Strip,
            Some(Whole(6)) => Topology::Fan,
            Some(_) => return Err(fault("a primitive of an unknown mode")),
        };
        let Some(positions) = primitive.attributes.position else {
            self.lacks_positions = true;
            return Ok(());
        };
        let accessor = |index| entry(&buffers.document.accessors, "accessors", index, buffers.reading);
        let (stored, draco) = (accessor(positions)?, primitive.extensions.as_ref().and_then(|all| all.draco.as_ref()));
        self.quantization.whole = self.quantization.whole.max(stored.whole_step());
        // Where the positions are there uncompressed too, those are the better ones.
        if let Some((draco, Whole(attribute))) = draco.and_then(|draco| Some((draco, draco.attributes.position?)))
            && stored.buffer_view.is_none()
        {
            let corners = primitive.indices.map_or(Ok(stored), accessor)?.count.0;
            let (stream, triangle_count) = (buffers.view(draco.buffer_view)?.bytes, topology.triangle_count(corners));
            self.packed.push(Packed {
                stream,
                attribute,
                one: stored.one(),
                vertex_count: stored.count.0,
                triangle_count,
            });
            return Ok(());
        }
        let (first_vertex, step) = pool.add(positions, buffers)?;
        self.quantization.lossy = self.quantization.lossy.max(step);
        let indices = primitive.indices.map(|index| Array::new(index, buffers)).transpose()?;
        let true_area = primitive.extensions.as_ref().and_then(|all| Some(all.face.as_ref()?.area));
        let patch = Patch { topology, first_vertex, vertex_count: stored.count.0, indices, true_area };
        if matches!(patch.topology, Topology::Triangles) && !patch.corner_count().is_multiple_of(3) {
            return Err(fault(&format!("{} corners, which do not make whole triangles", patch.corner_count())));
        }
        self.patches.push(patch);
        Ok(())
    }

    fn triangle_count(&self) -> usize {
        let packed = self.packed.iter().map(|packed| packed.triangle_count);
        self.patches.iter().map(Patch::triangle_count).chain(packed).fold(0, usize::saturating_add)
    }

    /// `vertices` are the pool's. Those of compressed primitives are put after them.
    fn mesh(
        &self,
        vertices: &mut Vec<[f64; 3]>,
        index: usize,
        reading: &Reading,
    ) -> Result<Option<(Mesh, Quantization)>> {
        let (mut triangles, mut quantization) = (reading.vector(self.triangle_count())?, self.quantization);
        self.patches.iter().try_for_each(|patch| patch.append(&mut triangles, index, reading))?;
        for packed in &self.packed {
            reading.task.check()?;
            quantization.lossy = quantization.lossy.max(packed.append(vertices, &mut triangles, index, reading)?);
            reading.task.advance(packed.triangle_count);
        }
        let Some(mesh) = mesh_of_triangles(vertices, triangles, reading)? else { return Ok(None) };
        if quantization.whole > 0.0 {
            quantization.steps = mesh.bounds().magnitude() / quantization.whole;
        }
        Ok(Some((self.with_faces(mesh, index, reading)?, quantization)))
    }

    /// Gives a mesh its faces, if every primitive says that it is one.
    fn with_faces(&self, mesh: Mesh, index: usize, reading: &Reading) -> Result<Mesh> {
        let areas: Option<Vec<f64>> = self.patches.iter().map(|patch| patch.true_area).collect();
        if areas.is_none() || !self.packed.is_empty() {
            return Ok(mesh);
        }
        let mut faces = reading.vector(self.triangle_count())?;
        faces.extend((1..).zip(&self.patches).flat_map(|(face, patch)| repeat_n(face, patch.triangle_count())));
        mesh.with_faces(faces, areas).map_err(|error| match error {
            Error::InvalidGeometry(why) => reading.fault(format_args!("meshes[{index}]: {why}")),
            other => other,
        })
    }
}

impl Topology {
    fn triangle_count(&self, corners: usize) -> usize {
        match self {
            Self::Triangles => corners / 3,
            Self::Strip | Self::Fan => corners.saturating_sub(2),
        }
    }
}

impl<'a> Pool<'a> {
    fn add(&mut self, accessor: Whole, buffers: &'a Buffers) -> Result<(usize, f64)> {
        Ok(match self.starts.entry(accessor.0) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let (array, start) = (Array::new(accessor, buffers)?, self.count);
                buffers.reading.task.check()?;
                self.count = start.saturating_add(array.count);
                let step = array.lossy_step();
                self.arrays.push((accessor.0, array));
                *new.insert((start, step))
            }
        })
    }

    fn decode(&self, reading: &Reading) -> Result<Vec<[f64; 3]>> {
        let mut vertices = reading.vector(self.count)?;
        for (index, array) in &self.arrays {
            array.append(&mut vertices, reading, |vertex| {
                match vertex.into_iter().find(|x| x.is_nan() || x.abs() > MAX_COORDINATE) {
                    Some(bad) => Err(reading.fault(format_args!("accessors[{index}]: {}", out_of_range(bad)))),
                    None => Ok(vertex),
                }
            })?;
            reading.task.advance(array.count);
        }
        Ok(vertices)
    }
}

impl Patch<'_> {
    fn corner_count(&self) -> usize {
        self.indices.as_ref().map_or(self.vertex_count, |indices| indices.count)
    }

    fn triangle_count(&self) -> usize {
        self.topology.triangle_count(self.corner_count())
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
        reading.task.advance(self.triangle_count());
        Ok(())
    }
}
