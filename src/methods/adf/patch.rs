//! The part of a facet that lies in one octree cell, and the contour of a field on it.

use glam::DVec2;

use super::octree::Octant;
use crate::geometry::polygon::{self, Line, Rect, Side, widen};

/// A convex polygon in its facet's plane.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    pub corners: Vec<DVec2>,
    pub cell: Octant,
}

/// One neighbour's field on one patch, as it was interpolated.
#[derive(Debug, Default)]
pub(super) struct Contour {
    /// The field is zero nowhere but on these lines.
    pub lines: Vec<Line>,
    /// By how much the interpolation misses the true distance.
    pub miss: f64,
    /// Whether the true contour has more branches, however close together.
    pub merged: bool,
    /// How much halving the cell along each axis would help, for each unit of the patch's width.
    pub gain: DVec2,
}

impl Patch {
    pub fn area(&self) -> f64 {
        polygon::area(&self.corners).max(0.0)
    }

    pub fn centre(&self) -> DVec2 {
        polygon::centre(&self.corners)
    }

    /// About its longest chord.
    pub fn length(&self) -> f64 {
        let rect = Rect::around(self.corners.iter().copied());
        rect.min.distance(rect.max)
    }

    /// The lengths of a vector along the cell's axes.
    pub fn along_axes(&self, vector: DVec2) -> DVec2 {
        DVec2::from(self.cell.map(|span| span.gradient.dot(vector))).abs()
    }

    /// Its widths along the cell's axes.
    pub fn widths(&self) -> DVec2 {
        let width = |gradient: DVec2| {
            let (least, most) = self.corners.iter().map(|&c| gradient.dot(c)).fold((f64::MAX, f64::MIN), widen);
            most - least
        };
        self.cell.map(|span| width(span.gradient)).into()
    }

    /// The parts in the two halves of its cell.
    pub fn halves(&self, axis: usize) -> impl Iterator<Item = Self> {
        self.cell[axis].halves().into_iter().filter_map(move |(span, wall)| {
            let mut half = self.inside(&wall);
            half.cell[axis] = span;
            (half.corners.len() > 2).then_some(half)
        })
    }

    /// The parts that the lines cut it into, with none thinner than `margin` split off.
    pub fn cut(self, lines: &[Line], margin: f64) -> Vec<Self> {
        let mut parts = vec![self];
        for line in lines {
            for index in 0..parts.len() {
                if line.side(&parts[index].corners, margin) == Side::Both {
                    parts.push(parts[index].inside(&line.flipped()));
                    parts[index] = parts[index].inside(line);
                }
            }
        }
        parts
    }

    fn inside(&self, line: &Line) -> Self {
        let mut corners = Vec::with_capacity(self.corners.len() + 1);
        line.clip(&self.corners, &mut corners);
        Self { corners, cell: self.cell }
    }
}
