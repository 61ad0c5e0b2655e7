//! A sheet once it is made.

use std::collections::HashSet;

use glam::DVec3;

use crate::io::ocx::shape::Facets;
use crate::io::ocx::shape::chart::Spot;
use crate::margins::readers::ocx::EXACT;

/// How a sheet's shape was taken from its contour, and why.
pub enum Guess {
    Flat(String),
    Spanned(String),
}

/// Triangles that face the way their surface does.
#[derive(Default)]
pub struct Sheet {
    pub points: Vec<DVec3>,
    /// For each point, the step that leads a unit off the surface.
    pub directors: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    /// The free edges, which run the way of their triangles.
    pub rim: Vec<[u32; 2]>,
    /// The places in `rim` of the edges that another sheet shares exactly.
    pub sewn: HashSet<usize>,
    pub guessed: Option<Guess>,
}

impl Sheet {
    pub fn corners(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|index| self.points[index as usize]))
    }

    pub fn facets(&self) -> Facets {
        Facets::new(self.points.clone(), self.triangles.clone())
    }

    pub fn distance_to(&self, point: DVec3) -> f64 {
        self.facets().nearest(point).map_or(f64::INFINITY, |hit| hit.distance)
    }

    pub fn spot(&self, index: u32) -> Spot {
        Spot { point: self.points[index as usize], director: self.directors[index as usize] }
    }

    pub fn area(&self) -> f64 {
        self.corners().map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
    }

    pub fn is_flat(&self) -> bool {
        self.directors.iter().all(|director| director.abs_diff_eq(self.directors[0], EXACT))
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.points[..]) + size_of_val(&self.triangles[..]) + size_of_val(&self.rim[..])
    }

    /// Makes its back its front.
    pub fn turn(&mut self) {
        self.directors.iter_mut().for_each(|director| *director = -*director);
        self.triangles.iter_mut().for_each(|triangle| triangle.reverse());
        self.rim.iter_mut().for_each(|edge| edge.reverse());
    }

    pub(super) fn turned_if(mut self, turn: bool) -> Self {
        if turn {
            self.turn();
        }
        self
    }
}
