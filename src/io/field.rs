//! A field in a file of its own, whose layout is in docs/fields.md; and voxels as NRRD.

use std::io::{self, Write};
use std::path::Path;

use flate2::Crc;
use glam::DVec3;

use super::{input, write_atomically};
use crate::error::{Error, Result};
use crate::field::adaptive::{Adaptive, Cube, Faces, MAX_CELLS, Octree, Split, Traits};
use crate::mesh::Mesh;
use crate::work::{Task, try_with_capacity};

const MAGIC: &[u8; 8] = b"ARESTFLD";
const VERSION: u32 = 1;
const HAS_SHEETS: u32 = 1;
const IS_CONTOUR: u32 = 2;
/// Everything before the vertices.
const HEADER_BYTES: u64 = 88;
/// A split cell: which of its children are split, and 27 distances.
const SPLIT_BYTES: u64 = 1 + 27 * 4;
/// The bytes between two checks for cancel.
const STEP: usize = 1 << 20;

/// Writes a field that is in units of so many metres.
pub(crate) fn write_field(path: &Path, field: &Adaptive, unit: f64, task: &Task) -> Result<()> {
    let (octree, mesh, traits) = (field.sampled(task)?, &field.faces.mesh, &field.traits);
    let (origin, size, splits) =
        octree.map_or((DVec3::ZERO, 0, 0), |tree| (tree.cube.origin, tree.cube.size, tree.count));
    let counts = [mesh.vertices().len(), mesh.triangles().len(), splits].map(|count| count as u32);
    let _claim = task.claim(file_bytes(counts) as f64, "saving the field", "use a larger cell size")?;
    let mut bytes = try_with_capacity(file_bytes(counts) as usize, "saving the field")?;
    let flags = u32::from(field.faces.has_sheets) * HAS_SHEETS + u32::from(traits.is_contour) * IS_CONTOUR;
    bytes.extend(MAGIC);
    bytes.extend([VERSION, flags, size].into_iter().chain(counts).flat_map(u32::to_le_bytes));
    let numbers = [unit, traits.cell, traits.gap, traits.lost_area, origin.x, origin.y, origin.z];
    bytes.extend(numbers.iter().chain(mesh.vertices().as_flattened()).flat_map(|number| number.to_le_bytes()));
    task.check()?;
    bytes.extend(mesh.triangles().as_flattened().iter().flat_map(|index| index.to_le_bytes()));
    octree.map(|octree| write_split(&octree.root, &mut bytes, task)).transpose()?;
    bytes.extend(checksum(&bytes, task)?.to_le_bytes());
    write_atomically(path, |out| out.write_all(&bytes))
}

fn write_split(split: &Split<f32>, bytes: &mut Vec<u8>, task: &Task) -> Result<()> {
    task.check()?;
    bytes.push(split.children.iter().rev().fold(0, |mask, child| mask << 1 | u8::from(child.is_some())));
    bytes.extend(split.samples.map(f32::to_le_bytes).as_flattened());
    split.children.iter().flatten().try_for_each(|child| write_split(child, bytes, task))
}

/// Reads a field, and gives it in units of so many metres.
pub(crate) fn read_field(path: &Path, unit: f64, task: &Task) -> Result<Adaptive> {
    let (bytes, _claim) = input::load(path, task)?;
    parse(&bytes, unit, task).map_err(|error| match error {
        Error::Format(why) => Error::Format(format!("{}: {why}", path.display())),
        Error::InvalidGeometry(why) => Error::Format(format!("{}: {}", path.display(), damaged(&why))),
        other => other,
    })
}

fn parse(bytes: &[u8], unit: f64, task: &Task) -> Result<Adaptive> {
    let foreign = || Error::Format("this is no saved field; give a file that arest has saved a field in".into());
    let mut rest = Bytes(bytes.strip_prefix(MAGIC).ok_or_else(foreign)?);
    let version = u32::from_le_bytes(rest.take()?);
    if version != VERSION {
        let cure = "update the library, or save the field again";
        return Err(Error::Format(format!("the field is of version {version} and this reads {VERSION}; {cure}")));
    }
    let [flags, size, counts @ ..] = rest.numbers::<5, 4, _>(u32::from_le_bytes)?;
    require(bytes.len() as u64 == file_bytes(counts), "it is not as long as its counts say")?;
    let (content, sum) = bytes.split_at(bytes.len() - 4);
    require(checksum(content, task)?.to_le_bytes() == sum, "its checksum is wrong")?;
    let [own_unit, cell, gap, lost_area, origin @ ..] = rest.numbers::<7, 8, _>(f64::from_le_bytes)?;
    let (scale, [vertex_count, triangle_count, splits]) = (own_unit / unit, counts.map(|count| count as usize));
    require(flags <= HAS_SHEETS | IS_CONTOUR, "it has an unknown flag")?;
    let is_sound = [own_unit, cell].iter().all(|length| (1e-12..=1e12).contains(length))
        && (0.0..=1e13).contains(&gap)
        && (0.0..=1e30).contains(&lost_area);
    require(is_sound, "a length in its header is out of range")?;
    let traits = Traits {
        cell: cell * scale,
        gap: gap * scale,
        lost_area: lost_area * scale * scale,
        is_contour: flags & IS_CONTOUR != 0,
    };

    let _claim = task.claim(2.0 * bytes.len() as f64, "the field", "save it with a larger cell size")?;
    let vertices = rest.list(vertex_count, task, |rest| rest.numbers(|bytes| f64::from_le_bytes(bytes) * scale))?;
    let triangles = rest.list(triangle_count, task, |rest| rest.numbers(u32::from_le_bytes))?;
    let field = Adaptive::new(Faces::new(Mesh::new(vertices, triangles)?, flags & HAS_SHEETS != 0), traits, task)?;
    if triangle_count > 0 {
        let (cube, bounds) =
            (Cube { origin: DVec3::from(origin) * scale, cell: traits.cell, size }, field.faces.mesh.bounds());
        let fits = cube.origin.cmple(bounds.min).all()
            && (bounds.max - cube.origin).max_element() <= f64::from(size) * cube.cell;
        require(size.is_power_of_two() && size <= MAX_CELLS && fits, "its octree does not hold its surface")?;
        _ = field.octree.set(Octree { cube, root: rest.split(size, task)?, count: splits });
    }
    require(rest.0.len() == sum.len(), "its octree is not as large as its count says")?;
    Ok(field)
}

/// What is left of a file.
struct Bytes<'a>(&'a [u8]);

impl Bytes<'_> {
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (taken, rest) = self.0.split_first_chunk().ok_or_else(|| damaged("it ends too soon"))?;
        self.0 = rest;
        Ok(*taken)
    }

    fn numbers<const N: usize, const SIZE: usize, T: Copy + Default>(
        &mut self,
        read: impl Fn([u8; SIZE]) -> T,
    ) -> Result<[T; N]> {
        let mut numbers = [T::default(); N];
        numbers.iter_mut().try_for_each(|number| self.take().map(|bytes| *number = read(bytes)))?;
        Ok(numbers)
    }

    fn list<T>(&mut self, count: usize, task: &Task, read: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut list = try_with_capacity(count, "the field")?;
        for step in 0..count {
            task.check_at(step)?;
            list.push(read(self)?);
        }
        Ok(list)
    }

    fn split(&mut self, size: u32, task: &Task) -> Result<Box<Split<f32>>> {
        task.check()?;
        require(size > 1, "its octree splits a smallest cell")?;
        let ([mask], samples) = (self.take()?, self.numbers(f32::from_le_bytes)?);
        require(samples.iter().all(|sample| sample.abs() <= 2.0 * MAX_CELLS as f32), "a distance is out of range")?;
        let mut split = Box::new(Split { samples, children: Default::default() });
        for child in (0..8).filter(|child| mask >> child & 1 == 1) {
            split.children[child] = Some(self.split(size / 2, task)?);
        }
        Ok(split)
    }
}

fn file_bytes(counts: [u32; 3]) -> u64 {
    let [vertices, triangles, splits] = counts.map(u64::from);
    HEADER_BYTES + 24 * vertices + 12 * triangles + SPLIT_BYTES * splits + 4
}

fn checksum(bytes: &[u8], task: &Task) -> Result<u32> {
    let mut crc = Crc::new();
    bytes.chunks(STEP).try_for_each(|run| task.check().map(|()| crc.update(run)))?;
    Ok(crc.sum())
}

fn require(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged(otherwise)) }
}

fn damaged(why: &str) -> Error {
    Error::Format(format!("the saved field is damaged: {why}; copy it again, or make it anew"))
}

/// Writes distances on a regular grid, with x running fastest.
pub(crate) fn write_voxels(
    path: &Path,
    [x, y, z]: [f64; 3],
    step: f64,
    counts: [usize; 3],
    distances: &[f32],
) -> Result<()> {
    write_atomically(path, |out: &mut dyn Write| -> io::Result<()> {
        let [nx, ny, nz] = counts;
        writeln!(out, "NRRD0004\ntype: float\ndimension: 3\nspace dimension: 3\nsizes: {nx} {ny} {nz}")?;
        writeln!(out, "space directions: ({step},0,0) (0,{step},0) (0,0,{step})\nspace origin: ({x},{y},{z})")?;
        writeln!(out, "endian: little\nencoding: raw\n")?;
        distances.iter().try_for_each(|distance| out.write_all(&distance.to_le_bytes()))
    })
}
