//! What some exposed cells add up to: all that the air needs to know of a region.

use glam::DVec3;

use crate::clip::Cell;
use crate::geometry::{Aabb, vector_area};
use crate::margins::{CLOSED_SURFACE, GRAZING_COSINE, LOOKOUT_INSET, SURE_VOLUME};

/// Directions that are spread over the sphere, and that no model's faces are likely to be parallel to.
pub(crate) fn directions() -> impl Iterator<Item = DVec3> {
    let axes = [FIRST_DIRECTION.to_array(), [-0.37, 0.89, 0.27], [-0.29, -0.41, 0.86], [0.61, -0.73, 0.33]];
    [1.0, -1.0].into_iter().flat_map(move |way| axes.map(|axis| DVec3::from(axis).normalize() * way))
}

/// The one that a region keeps its farthest point along.
pub(super) const FIRST_DIRECTION: DVec3 = DVec3::new(0.831_414, 0.310_528, 0.460_784);

/// In the model's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sums {
    pub paint: f64,
    pub area: f64,
    pub bounds: Aabb,
    /// The sum of the vector areas, which vanishes for a closed surface.
    pub flux: DVec3,
    /// The sum of each vector area times its cell's offset from `largest`'s point.
    moment: f64,
    /// The area of the largest cell, and a ray along its normal from the air above it.
    pub largest: (f64, DVec3, DVec3),
    /// How far along some direction the farthest cell that faces that way reaches, and a point in the air there.
    pub farthest: (f64, DVec3),
}

impl Sums {
    /// Of one cell, with its farthest point along `direction`.
    #[inline]
    pub fn of(cell: &Cell, direction: DVec3) -> Self {
        let (Cell { corners, normal, .. }, lift) = (*cell, cell.normal * cell.precision.tolerance);
        let (bounds, flux) = (Aabb::around(corners.iter().copied()), vector_area(corners.iter().copied()));
        let (centre, area) = (corners.iter().sum::<DVec3>() / corners.len() as f64, flux.dot(normal));
        let farthest = if normal.dot(direction) > GRAZING_COSINE {
            let tip = corners
                .iter()
                .fold(centre, |tip, &corner| if (corner - tip).dot(direction) > 0.0 { corner } else { tip });
            (tip.dot(direction), tip.lerp(centre, LOOKOUT_INSET) + lift)
        } else {
            (f64::NEG_INFINITY, centre)
        };
        let largest = (area, centre.lerp(corners[0], LOOKOUT_INSET) + lift, normal);
        Self { paint: cell.area, area, bounds, flux, moment: -flux.dot(lift), largest, farthest }
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        let largest = if other.largest.0 > self.largest.0 { other.largest } else { self.largest };
        *self = Self {
            paint: self.paint + other.paint,
            area: self.area + other.area,
            bounds: self.bounds.union(&other.bounds),
            flux: self.flux + other.flux,
            moment: self.moment_about(largest.1) + other.moment_about(largest.1),
            largest,
            farthest: if other.farthest.0 > self.farthest.0 { other.farthest } else { self.farthest },
        };
    }

    /// The air that the cells enclose, by the divergence theorem. It is negative for an island.
    pub fn volume(&self) -> f64 {
        -self.moment_about(self.bounds.centre()) / 3.0
    }

    pub fn is_closed(&self) -> bool {
        self.flux.length() <= self.area * CLOSED_SURFACE
    }

    /// Whether the cells are surely a closed surface with the air inside. The two sides of a sheet are closed too, and
    /// their volume is only the error of what is hidden of them.
    pub fn is_boundary(&self) -> bool {
        self.is_closed() && self.volume() > SURE_VOLUME * self.area * self.bounds.size().length()
    }

    /// The sum of each vector area times its cell's offset from a point.
    #[inline]
    pub fn moment_about(&self, origin: DVec3) -> f64 {
        self.moment + self.flux.dot(self.largest.1 - origin)
    }
}
