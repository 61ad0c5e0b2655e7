//! Decoding Draco primitives, and finding the step that their positions were rounded to.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};

use super::Packed;
use crate::error::Result;
use crate::geometry::MAX_COORDINATE;
use crate::io::cursor::out_of_range;
use crate::io::reading::{AGAIN, Reading};

/// What is allowed for the attributes of one vertex, and what the decoder's tables take for one triangle, in bytes.
const VERTEX_BYTES: usize = 128;
const TRIANGLE_BYTES: usize = 160;
/// The vertices on which a grid is tried.
const SAMPLES: usize = 256;

impl Packed<'_> {
    /// Appends a primitive of `meshes[mesh]`, and returns the step to which the encoder rounded it, or zero.
    pub fn append(
        &self,
        vertices: &mut Vec<[f64; 3]>,
        triangles: &mut Vec<[u32; 3]>,
        mesh: usize,
        reading: &Reading,
    ) -> Result<f64> {
        let fault =
            |why: &str| reading.fault(format_args!("meshes[{mesh}]: the Draco data cannot be read ({why}); {AGAIN}"));
        // Encoders split vertices and drop triangles, so a document's counts may be somewhat off.
        let most_triangles = self.triangle_count + self.triangle_count / 4 + 16;
        let most_bytes = (self.vertex_count + 1024) * VERTEX_BYTES;
        let _decoder = reading.claim(most_bytes + most_triangles * TRIANGLE_BYTES)?;
        let limits =
            DecodeLimits::default().with_max_faces(most_triangles as u64).with_max_decoded_bytes(most_bytes as u64);
        let (mut stream, mut decoded) = (DecoderBuffer::new(self.stream).with_limits(limits), Mesh::new());
        MeshDecoder::new().decode(&mut stream, &mut decoded).map_err(|error| fault(error.message()))?;

        let positions = u32::try_from(self.attribute).ok().and_then(|id| decoded.attribute_by_unique_id(id));
        let positions =
            positions.filter(|found| found.num_components() == 3).ok_or_else(|| fault("it has no positions"))?;
        let (first, count) = (vertices.len(), decoded.num_points());
        reading.foresee(count.saturating_mul(size_of::<[f32; 3]>()))?;
        let points = positions.read_f32s(count, 3);
        if let Some(&bad) = points.iter().find(|x| x.is_nan() || f64::from(x.abs()) > MAX_COORDINATE) {
            return Err(reading.fault(format_args!("meshes[{mesh}]: {}", out_of_range(bad.into()))));
        }
        let (points, unit) = (points.as_chunks().0, self.one.map_or(1.0, f64::recip));
        points.iter().try_for_each(|point| reading.push(vertices, point.map(|x: f32| f64::from(x) * unit)))?;
        for face in decoded.faces() {
            if face.iter().any(|corner| corner.0 as usize >= count) {
                return Err(fault("a triangle uses a vertex that it lacks"));
            }
            reading.push(triangles, face.map(|corner| first as u32 + corner.0))?;
        }
        if positions.data_type() == DataType::Float32 { step(self.stream, points, reading) } else { Ok(0.0) }
    }
}

/// The step that the points were quantised to. The decoder does not report it, but the stream holds it as an origin, a
/// range and a number of bits. So this searches the stream for the coarsest such record that reproduces the points.
fn step(stream: &[u8], points: &[[f32; 3]], reading: &Reading) -> Result<f64> {
    let mut coarsest = 0.0;
    for (at, record) in stream.array_windows::<17>().enumerate().filter(|(_, record)| (2..=30).contains(&record[16])) {
        reading.task.check_at(at)?;
        let [x, y, z, range] = std::array::from_fn(|place| f32::from_le_bytes(record.as_chunks().0[place]));
        let most = ((1_u32 << record[16]) - 1) as f32;
        let step = range / most;
        let is_on_grid = |(&value, origin): (&f32, f32)| {
            let steps = ((f64::from(value) - f64::from(origin)) / f64::from(step)).round() as f32;
            (0.0..=most).contains(&steps) && steps * step + origin == value
        };
        let mut samples = points.iter().step_by(points.len().div_ceil(SAMPLES).max(1));
        // A grid on which all the points coincide says nothing.
        let spans = |point: &[f32; 3]| *point != [x, y, z];
        if step > coarsest
            && samples.clone().all(|point| point.iter().zip([x, y, z]).all(is_on_grid))
            && samples.any(spans)
        {
            coarsest = step;
        }
    }
    Ok(coarsest.into())
}
