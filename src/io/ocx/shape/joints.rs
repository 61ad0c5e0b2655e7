//! Closing the joints between parts.
//!
//! Parts that meet in the design come out a little apart where each was faceted on its own, and leave a wedge where a
//! square edge stands on a slope. A bearing that touches another part, or nearly, is pushed into it until all of it
//! rests there. Buried surface is not painted, so overlap does no harm.

use glam::{DMat3, DVec3};

use super::curve::bounds;
use super::solid::Bearing;
use super::{Solid, Structure};
use crate::error::Result;
use crate::geometry::polygon::clip;
use crate::geometry::vector_area;
use crate::margins::readers::ocx::{
    BITE, DEEPEST_WEDGE, JOINT_GAP, LEAST_CARRIED, LEAST_CARRIER, SLOPE_ACROSS, SLOPE_ALONG, STRAIGHT,
};
use crate::work::Task;

/// The vertices of the solid with this number, once its joints of up to `gap` are closed.
pub fn close(number: usize, solid: &Solid, structure: &Structure, gap: f64, task: &Task) -> Result<Vec<DVec3>> {
    let mut vertices = solid.facets.vertices.clone();
    for bearing in &solid.bearings {
        task.check()?;
        let Some(face) = Face::new(bearing, solid) else { continue };
        let Some(depths) = face.depths(face.carriers(number, structure, gap, task)?, gap) else { continue };
        for index in solid.facets.triangles[bearing.triangles.clone()].iter().flatten() {
            let vertex = &mut vertices[*index as usize];
            let share =
                ((face.local(solid.facets.vertices[*index as usize]).y - face.low.y) / face.width()).clamp(0.0, 1.0);
            let short = depths[0] + (depths[1] - depths[0]) * share - face.local(*vertex).z;
            if short > STRAIGHT {
                *vertex += face.axes.row(2) * (short + BITE);
            }
        }
    }
    Ok(vertices)
}

/// A bearing in its own coordinates: x along the weld, y across it, and z outward.
struct Face {
    origin: DVec3,
    axes: DMat3,
    low: DVec3,
    high: DVec3,
    area: f64,
}

/// A facet of another part that lies before a bearing.
struct Carrier {
    /// The z at which it is nearest, and the same of its plane at the bearing's long sides.
    touch: f64,
    meeting: f64,
    area: f64,
    /// The z that each of the bearing's long sides has to reach, to rest on it.
    depths: [f64; 2],
}

impl Face {
    /// Nothing, if the bearing is sewn in place, or if it is not flat, as an end is that has been cut to stay free.
    fn new(bearing: &Bearing, solid: &Solid) -> Option<Self> {
        let corners = || bearing.triangles.clone().flat_map(|facet| solid.facets.corners(facet));
        let area: DVec3 = bearing.triangles.clone().map(|facet| solid.facets.vector_area(facet)).sum();
        let (origin, out) = (corners().next()?, area.try_normalize()?);
        let along = bearing.along.reject_from_normalized(out).try_normalize()?;
        let axes = DMat3::from_cols(along, out.cross(along), out).transpose();
        let [low, high] = bounds(corners().map(|corner| axes * (corner - origin)));
        (high.z - low.z < JOINT_GAP && high.y - low.y > STRAIGHT).then_some(Self {
            origin,
            axes,
            low,
            high,
            area: area.length(),
        })
    }

    fn local(&self, point: DVec3) -> DVec3 {
        self.axes * (point - self.origin)
    }

    fn width(&self) -> f64 {
        self.high.y - self.low.y
    }

    /// The z that each of its two long sides has to reach, if it is carried. It stops at the first surface that carries it.
    fn depths(&self, mut carriers: Vec<Carrier>, gap: f64) -> Option<[f64; 2]> {
        carriers.sort_by(|a, b| a.meeting.total_cmp(&b.meeting));
        let mut carried = 0.0;
        let enough = carriers.iter().find(|carrier| {
            carried += carrier.area;
            carried >= LEAST_CARRIED * self.area
        });
        let farthest = enough?.meeting.max(self.high.z) + JOINT_GAP;
        carriers.retain(|carrier| carrier.meeting <= farthest);
        let deepest = |side: usize| carriers.iter().map(|carrier| carrier.depths[side]).fold(f64::MIN, f64::max);
        carriers.iter().any(|carrier| carrier.touch <= self.high.z + gap + STRAIGHT).then(|| [0, 1].map(deepest))
    }

    /// The facets of the other parts that it would rest on, within `gap`.
    fn carriers(&self, number: usize, structure: &Structure, gap: f64, task: &Task) -> Result<Vec<Carrier>> {
        let gap = gap + STRAIGHT;
        let (low, high) = (self.low - DVec3::Z * JOINT_GAP, self.high + DVec3::Z * (gap + SLOPE_ACROSS * self.width()));
        let corner = |bits: u8| DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), high, low);
        let around = bounds((0..8).map(|bits| self.origin + self.axes.transpose() * corner(bits)));
        let mut carriers = Vec::new();
        for (step, (_, other, facet)) in structure.touching(around).filter(|(other, ..)| *other != number).enumerate() {
            task.check_at(step)?;
            let normal = self.axes * other.facets.normal(facet);
            let slope = normal / -normal.z;
            if normal.z >= 0.0 || slope.x.abs() > SLOPE_ALONG || slope.y.abs() > SLOPE_ACROSS {
                continue;
            }
            let under = self.clip(other.facets.corners(facet).map(|corner| self.local(corner)).to_vec());
            let area = vector_area(under.iter().copied()).z.abs();
            let [from, to] = bounds(under.iter().copied());
            let mitred = other.is_bearing(facet);
            if area < LEAST_CARRIER * self.width().powi(2) || !mitred && slope.y.abs() * self.width() > DEEPEST_WEDGE {
                continue;
            }
            let z_at = |x: f64, y: f64| under[0].z + slope.x * (x - under[0].x) + slope.y * (y - under[0].y);
            let ends = [from.x, to.x].map(|x| [z_at(x, self.low.y), z_at(x, self.high.y)]);
            let meeting = ends.iter().map(|[a, b]| a.min(*b)).fold(f64::MIN, f64::max);
            if meeting > self.high.z + gap {
                continue;
            }
            // Two bearings at a knuckle each go as far as the plane that halves it.
            let share = if mitred { -normal.z / (1.0 - normal.z) } else { 1.0 };
            let mut depths = [f64::MIN; 2];
            for [a, b] in ends {
                let meeting = a.min(b).max(0.0);
                for (depth, z) in depths.iter_mut().zip([a, b]) {
                    *depth = depth.max(z.min(meeting + (z - meeting) * share));
                }
            }
            carriers.push(Carrier { touch: from.z, meeting, area, depths });
        }
        Ok(carriers)
    }

    /// The part of a convex polygon that lies over or under the face's box.
    fn clip(&self, mut polygon: Vec<DVec3>) -> Vec<DVec3> {
        let mut part = Vec::new();
        for axis in 0..2 {
            for (limit, outwards) in [(self.low[axis], -1.0), (self.high[axis], 1.0)] {
                clip(&polygon, |corner| (corner[axis] - limit) * outwards, DVec3::lerp, &mut part);
                std::mem::swap(&mut polygon, &mut part);
            }
        }
        polygon
    }
}
