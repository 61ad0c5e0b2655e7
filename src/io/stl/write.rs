//! Only binary STL has colours, and only text STL has more than single precision. Binary is written unless
//! rounding would spoil the surface, as it does at survey coordinates.

use std::io::{self, Write};

use glam::DVec3;

use super::binary::TITLE;
use crate::geometry::{Aabb, vector_area};
use crate::io::Group;
use crate::io::surface::count_u32;
use crate::margins::meshes::BINARY_STL_ROUNDING;

pub(in crate::io) fn write(out: &mut dyn Write, groups: &[Group]) -> io::Result<()> {
    if survives_rounding(groups) { write_binary(out, groups) } else { write_text(out, groups) }
}

fn survives_rounding(groups: &[Group]) -> bool {
    let (mut area, mut change, mut bounds) = (0.0, 0.0, Aabb::EMPTY);
    for triangle in groups.iter().flat_map(|group| &group.triangles) {
        let corners = triangle.map(DVec3::from);
        let exact = vector_area(corners).length();
        area += exact;
        change += vector_area(triangle.map(|corner| corner.map(|x| f64::from(x as f32)).into())).length() - exact;
        bounds = bounds.union(&Aabb::around(corners));
    }
    let shift = bounds.magnitude() * f64::from(f32::EPSILON) / 2.0;
    change.abs() <= BINARY_STL_ROUNDING * area && shift <= BINARY_STL_ROUNDING * bounds.size().length()
}

fn normal(triangle: &[[f64; 3]; 3]) -> [f64; 3] {
    vector_area(triangle.map(DVec3::from)).normalize_or_zero().into()
}

fn write_binary(out: &mut dyn Write, groups: &[Group]) -> io::Result<()> {
    write!(out, "{:TITLE$}", "Written by arest")?;
    out.write_all(&count_u32(groups.iter().map(|group| group.triangles.len()).sum())?.to_le_bytes())?;
    for group in groups {
        // VisCAM's convention: a bit that says there is a colour, then five bits for each channel.
        let colour = group.colour.iter().fold(1, |bits, &channel| bits << 5 | u16::from(channel >> 3));
        for triangle in &group.triangles {
            for &number in normal(triangle).iter().chain(triangle.as_flattened()) {
                out.write_all(&(number as f32).to_le_bytes())?;
            }
            out.write_all(&colour.to_le_bytes())?;
        }
    }
    Ok(())
}

fn write_text(out: &mut dyn Write, groups: &[Group]) -> io::Result<()> {
    for group in groups.iter().filter(|group| !group.triangles.is_empty()) {
        writeln!(out, "solid {}", group.plain_name())?;
        for triangle in &group.triangles {
            let [x, y, z] = normal(triangle).map(|x| x as f32);
            writeln!(out, "facet normal {x:?} {y:?} {z:?}\nouter loop")?;
            for [x, y, z] in triangle {
                writeln!(out, "vertex {x:?} {y:?} {z:?}")?;
            }
            writeln!(out, "endloop\nendfacet")?;
        }
        writeln!(out, "endsolid")?;
    }
    Ok(())
}
