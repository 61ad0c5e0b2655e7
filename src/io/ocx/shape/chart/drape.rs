//! A surface of any shape that can be seen whole from one side.

use glam::{DVec2, DVec3};

use super::view::View;
use super::{Chart, Spot};
use crate::io::ocx::shape::facets::Hit;
use crate::io::ocx::shape::patches::Patches;
use crate::margins::readers::ocx::DRAPE_GRAZING;

pub struct Drape<'a> {
    view: View,
    surface: &'a Patches,
    /// 1 if the patches under the contour all face the viewer, −1 if none does, and otherwise 0.
    facing: f64,
}

impl<'a> Drape<'a> {
    /// The chart for a contour, along which the surface has these `normals`.
    pub fn new(rings: &[Vec<DVec3>], normals: &[DVec3], surface: &'a Patches) -> Option<Self> {
        let mut alike = vec![*normals.first()?];
        for normal in &normals[1..] {
            alike.push(normal * normal.dot(alike[alike.len() - 1]).signum());
        }
        let worst = |up: DVec3| alike.iter().map(|&normal| (normal.dot(up), normal)).min_by(|a, b| a.0.total_cmp(&b.0));
        // The centre of the least cone around the normals, by the method of Bădoiu and Clarkson.
        let mut centre = alike.iter().sum::<DVec3>() / alike.len() as f64;
        let square = View::facing(rings).map(|view| view.up * view.up.dot(centre).signum());
        for step in 10..400 {
            centre = centre.lerp(worst(centre)?.1, 1.0 / f64::from(step));
        }
        let least = |up: Option<DVec3>| up.and_then(worst).map_or(-1.0, |(cosine, _)| cosine);
        let best = centre.try_normalize();
        let up = if least(square) + DRAPE_GRAZING >= least(best) { square } else { best };
        let facing = normals[0].dot(alike[0]) * f64::from(normals == alike);
        (least(up) > -DRAPE_GRAZING).then_some(Self { view: View::new(rings[0][0], up?), surface, facing })
    }

    fn spot(&self, hit: Hit) -> Spot {
        let normal = self.surface.facets.normal(hit.facet);
        let cosine = normal.dot(self.view.up);
        let side = if cosine.abs() < DRAPE_GRAZING && self.facing != 0.0 { self.facing } else { cosine };
        Spot { point: hit.point, director: normal * side.signum() }
    }
}

impl Chart for Drape<'_> {
    fn flatten(&self, point: DVec3) -> DVec2 {
        self.view.flatten(point)
    }

    fn lift(&self, flat: DVec2, near: DVec3, range: f64) -> Option<Spot> {
        let (facets, up) = (&self.surface.facets, self.view.up);
        let rank = |hit: Hit| {
            let averted = facets.vector_area(hit.facet).dot(up) * self.facing < 0.0;
            ((averted, self.surface.is_trimmed(hit), hit.distance.abs().to_bits()), hit)
        };
        let hits = facets.crossings(self.view.point(flat, self.view.height(near)), up, range);
        hits.map(rank).min_by_key(|(rank, _)| *rank).map(|(_, hit)| self.spot(hit))
    }

    fn settle(&self, _: DVec2, point: DVec3) -> Spot {
        self.surface.facets.nearest(point).map_or(Spot { point, director: self.view.up }, |hit| self.spot(hit))
    }
}
