//! OBJ with its colours on the vertices, so that it needs no material file.

use std::io::{self, Write};

use crate::io::Group;

pub(in crate::io) fn write(out: &mut dyn Write, groups: &[Group]) -> io::Result<()> {
    writeln!(out, "# Written by arest")?;
    let mut first = 1;
    for group in groups.iter().filter(|group| !group.triangles.is_empty()) {
        let (vertices, triangles) = group.indexed()?;
        let [red, green, blue] = group.colour.map(|channel| f64::from(channel) / 255.0);
        let colour = format!("{red:.4} {green:.4} {blue:.4}");
        writeln!(out, "o {}", group.plain_name())?;
        for [x, y, z] in &vertices {
            writeln!(out, "v {x:?} {y:?} {z:?} {colour}")?;
        }
        for triangle in triangles {
            let [a, b, c] = triangle.map(|index| first + index as usize);
            writeln!(out, "f {a} {b} {c}")?;
        }
        first += vertices.len();
    }
    Ok(())
}

/// An object of lines for each name that has any.
pub(crate) fn write_lines<'a>(
    out: &mut dyn Write,
    objects: impl IntoIterator<Item = (&'a str, impl Iterator<Item = [[f64; 3]; 2]>)>,
) -> io::Result<()> {
    writeln!(out, "# Written by arest")?;
    let mut count = 0;
    for (name, lines) in objects {
        for (index, [[x, y, z], [u, v, w]]) in lines.enumerate() {
            if index == 0 {
                writeln!(out, "o {name}")?;
            }
            count += 2;
            writeln!(out, "v {x:?} {y:?} {z:?}\nv {u:?} {v:?} {w:?}\nl {} {count}", count - 1)?;
        }
    }
    Ok(())
}
