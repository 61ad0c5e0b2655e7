//! The picture of a signed distance on a plane: blue inside, sand outside, with lines of equal distance.
//!
//! The distance itself smooths the lines, so one sample serves a pixel, and a plate thinner than a pixel still shows.

use glam::{DVec3, Vec3};

use super::{BAND, Image, WHITE, mixable, rounded};
use crate::error::Result;
use crate::geometry::Aabb;
use crate::io::colour::Colour;
use crate::work::Task;

/// From the surface to far from it.
const INSIDE: [Colour; 2] = [[58, 110, 165], [14, 38, 74]];
const OUTSIDE: [Colour; 2] = [[244, 214, 160], [255, 253, 248]];
const OUTLINE: Colour = [16, 28, 46];
/// The lines of equal distance along the picture's longer side.
const LINES: f32 = 64.0;

/// A plane through a model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub bounds: Aabb,
    pub axis: usize,
    pub position: f64,
    pub up: DVec3,
}

/// Of the two axes in the plane, the one nearer to the up direction runs upward, and the other to the right.
pub(crate) fn draw_slice(
    cut: &Cut,
    size: [usize; 2],
    distance: impl Fn(DVec3) -> f64 + Sync,
    task: &Task,
) -> Result<Image> {
    let (first, second) = (usize::from(cut.axis == 0), 2 - usize::from(cut.axis == 2));
    let [across, along] = if cut.up[first].abs() > cut.up[second].abs() { [second, first] } else { [first, second] };
    let ([width, height], extent) = (size.map(|side| side as f64), cut.bounds.size());
    let pixel = (extent[across] / width).max(extent[along] / height).max(1e-15) / 0.84;
    let (right, upward) = (DVec3::AXES[across] * pixel, DVec3::AXES[along] * pixel);
    let upward = if cut.up[along] < 0.0 { -upward } else { upward };
    let mut centre = cut.bounds.centre();
    centre[cut.axis] = cut.position;
    let first_sample = centre - right * (width + 1.0) / 2.0 + upward * (height + 1.0) / 2.0;
    let spacing = (width.max(height) as f32 / LINES).max(6.0);
    Image::painted(size, task, |band, pixels| {
        // With a border of one pixel, for the slope.
        let (stride, rows) = (size[0] + 2, pixels.len() / size[0] + 2);
        let sample = |index: usize| {
            let (column, row) = (index % stride, band * BAND + index / stride);
            task.check().map(|()| (distance(first_sample + right * column as f64 - upward * row as f64) / pixel) as f32)
        };
        let distances = (0..stride * rows).map(sample).collect::<Result<Vec<_>>>()?;
        for (index, colour) in pixels.iter_mut().enumerate() {
            let at = (index / size[0] + 1) * stride + index % size[0] + 1;
            let change = |step: usize| {
                (distances[at + step] - distances[at]).abs().max((distances[at - step] - distances[at]).abs())
            };
            *colour = rounded(shade(distances[at], change(1).hypot(change(stride)).clamp(1e-3, 1.0), spacing));
        }
        Ok(())
    })
}

/// The colour at a distance that changes by `slope` from one pixel to the next, with lines `spacing` apart. All
/// are in pixels.
fn shade(distance: f32, slope: f32, spacing: f32) -> Vec3 {
    if !distance.is_finite() {
        return WHITE;
    }
    let ([near, far], steps) = (if distance < 0.0 { INSIDE } else { OUTSIDE }, distance.abs() / spacing);
    let nearness = 1.0 / (1.0 + 0.35 * steps);
    let line = (1.0 - (steps - steps.round()).abs() * spacing / slope).max(0.0);
    let colour = mixable(far).lerp(mixable(near), nearness) * (1.0 - 0.25 * line * nearness.sqrt());
    colour.lerp(mixable(OUTLINE), (1.4 - distance.abs() / slope).clamp(0.0, 1.0))
}
