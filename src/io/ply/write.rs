//! Binary PLY in double precision. Groups share no vertices, so that each can have its colour on them.

use std::io::{self, Write};

use crate::io::Group;
use crate::io::surface::count_u32;

pub(in crate::io) fn write(out: &mut dyn Write, groups: &[Group]) -> io::Result<()> {
    let meshes = groups.iter().map(Group::indexed).collect::<io::Result<Vec<_>>>()?;
    let vertex_count = count_u32(meshes.iter().map(|(vertices, _)| vertices.len()).sum())?;
    let face_count: usize = groups.iter().map(|group| group.triangles.len()).sum();
    writeln!(out, "ply\nformat binary_little_endian 1.0\ncomment Written by arest")?;
    writeln!(out, "element vertex {vertex_count}\nproperty double x\nproperty double y\nproperty double z")?;
    writeln!(out, "property uchar red\nproperty uchar green\nproperty uchar blue")?;
    writeln!(out, "element face {face_count}\nproperty list uchar uint vertex_indices\nend_header")?;
    for (group, (vertices, _)) in groups.iter().zip(&meshes) {
        for vertex in vertices {
            out.write_all(vertex.map(f64::to_le_bytes).as_flattened())?;
            out.write_all(&group.colour)?;
        }
    }
    let mut first = 0;
    for (vertices, triangles) in &meshes {
        for triangle in triangles {
            out.write_all(&[3])?;
            out.write_all(triangle.map(|index| (first + index).to_le_bytes()).as_flattened())?;
        }
        first += vertices.len() as u32;
    }
    Ok(())
}
