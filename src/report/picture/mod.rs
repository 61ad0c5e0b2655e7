//! Pictures drawn in software, so that they need no GPU and no window, and are the same on every machine.

mod camera;
mod layer;
mod model;
mod slice;

use std::io;

use glam::Vec3;

pub(crate) use self::model::{Surfaces, draw_model};
pub(crate) use self::slice::{Cut, draw_slice};
use crate::error::{Error, Result};
use crate::io::colour::Colour;
use crate::work::{Task, try_with_capacity};

/// The rows of pixels in one task.
const BAND: usize = 8;
const WHITE: Vec3 = Vec3::splat(255.0);

/// Pixels in rows, from the top left.
#[derive(Debug)]
pub(crate) struct Image {
    size: [usize; 2],
    pixels: Vec<Colour>,
}

impl Image {
    /// An image whose bands of rows `fill` paints, each given its number.
    fn painted(
        size: [usize; 2],
        task: &Task,
        fill: impl Fn(usize, &mut [Colour]) -> Result<()> + Sync,
    ) -> Result<Self> {
        let (count, band) = (size[0] * size[1], size[0] * BAND);
        // The pixels, and as much again for the file.
        let _claim = task.claim(6.0 * count as f64, "the picture", "ask for a smaller one")?;
        let mut pixels = try_with_capacity(count, "the picture")?;
        pixels.resize(count, Colour::default());
        task.stage(1.0, count.div_ceil(band));
        task.for_chunks(&mut pixels, band, |first, pixels| fill(first / band, pixels).map(|()| task.advance(1)))?;
        Ok(Self { size, pixels })
    }

    /// The bytes of a PNG file.
    pub fn to_png(&self, task: &Task) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let written = self.encode(&mut bytes, task);
        task.check()?;
        written.map(|()| bytes).map_err(|error| Error::Io(format!("the picture cannot be encoded: {error}")))
    }

    fn encode(&self, bytes: &mut Vec<u8>, task: &Task) -> io::Result<()> {
        let mut encoder = png::Encoder::new(bytes, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut file = encoder.write_header()?;
        let mut stream = file.stream_writer_with_size(1 << 16)?;
        for row in self.pixels.chunks(self.size[0]) {
            task.check().map_err(io::Error::other)?;
            io::Write::write_all(&mut stream, row.as_flattened())?;
        }
        stream.finish()?;
        Ok(file.finish()?)
    }
}

fn mixable(colour: Colour) -> Vec3 {
    colour.map(f32::from).into()
}

fn rounded(colour: Vec3) -> Colour {
    colour.to_array().map(|channel| (channel + 0.5) as u8)
}
