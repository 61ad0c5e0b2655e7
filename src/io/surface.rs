//! Coloured triangles on their way to a file.

use std::collections::HashMap;
use std::io;

/// Triangles that share a name and a colour.
#[derive(Clone, Debug, Default)]
pub(crate) struct Group {
    pub name: String,
    /// Red, green and blue, in sRGB.
    pub colour: [u8; 3],
    pub triangles: Vec<[[f64; 3]; 3]>,
}

/// Vertices, and triangles that index them.
pub(super) type Indexed = (Vec<[f64; 3]>, Vec<[u32; 3]>);

impl Group {
    /// The name without anything that would end, continue or comment out a line of text.
    pub(super) fn plain_name(&self) -> String {
        let words = self.name.split(|c: char| c.is_whitespace() || c.is_control());
        let words: Vec<_> = words.filter(|word| !matches!(*word, "" | "#")).collect();
        if words.is_empty() { "surface".into() } else { words.join(" ").replace('\\', "/") }
    }

    pub(super) fn indexed(&self) -> io::Result<Indexed> {
        indexed(self.triangles.iter().copied())
    }
}

/// Joins equal corners into vertices, in the order in which they come.
pub(super) fn indexed(corners: impl ExactSizeIterator<Item = [[f64; 3]; 3]>) -> io::Result<Indexed> {
    let (mut vertices, mut triangles, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
    count_u32(3 * corners.len())?;
    triangles.try_reserve_exact(corners.len())?;
    for triangle in corners {
        vertices.try_reserve(3)?;
        numbers.try_reserve(3)?;
        triangles.push(triangle.map(|corner| {
            // Adding zero makes −0 into +0.
            *numbers.entry(corner.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
                vertices.push(corner);
                vertices.len() as u32 - 1
            })
        }));
    }
    Ok((vertices, triangles))
}

/// A count or a length for a format that has 32 bits for it.
pub(super) fn count_u32(count: usize) -> io::Result<u32> {
    u32::try_from(count)
        .map_err(|_| io::Error::new(io::ErrorKind::FileTooLarge, "the surface is too large for the format"))
}
