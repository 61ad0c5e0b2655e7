//! Merging a cloud's points into samples that are about evenly spaced, and smoother than they are far apart.
//!
//! Merging in cells takes care of repeated points, scan lines, overlapping scans and noise alike. Points that face
//! different ways are never merged, so the two sides of a plate and of an edge stay apart.

use std::f64::consts::PI;

use glam::{DMat2, DVec2, DVec3};

use crate::error::Result;
use crate::geometry::{Aabb, Bvh};
use crate::margins::meshes::{CELL_OF_NOISE, CELL_OF_SPACING, LINE_OF_POINTS, SAME_FACE_COSINE, SETTLED_CELL};
use crate::mesh::repair::{NONE, Slots, key_of};
use crate::work::{AHEAD, Task};

/// Fewer samples than this tell nothing of a surface.
pub(super) const FEWEST: usize = 50;
/// A cloud that merges into no more samples than this is contoured as finely as it can be.
pub(super) const QUICK: f64 = 1e5;
/// Spacing and noise are measured at about so many samples, among so many neighbours of each.
const PROBES: usize = 1500;
const NEIGHBOURS: usize = 32;
/// The most times that the cell grows. Each is by a quarter at least, and along a scan line by a factor of five.
const MERGES: usize = 24;

/// Some points that have become one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    pub point: DVec3,
    /// Of length 1.
    pub normal: DVec3,
    /// How many points it stands for.
    pub count: f64,
    pub area: f64,
    /// How far its neighbours are, and at least a cell.
    pub spacing: f64,
}

impl Sample {
    /// How far a point that faces along `normal` lies above the surface. On a sphere or a cylinder that is exact.
    pub fn height(&self, point: DVec3, normal: DVec3) -> f64 {
        (point - self.point).dot(self.normal + normal) / (1.0 + self.normal.dot(normal))
    }

    pub fn faces_like(&self, normal: DVec3) -> bool {
        self.normal.dot(normal) > SAME_FACE_COSINE
    }
}

#[derive(Default)]
pub(super) struct Samples {
    pub list: Vec<Sample>,
    pub tree: Bvh,
    /// The width of the cells that they were merged in.
    pub cell: f64,
    /// The standard deviation of the points from their surface.
    pub noise: f64,
}

impl Samples {
    /// The points that have a normal, each once.
    pub fn of(points: &[[f64; 3]], normals: &[[f64; 3]], task: &Task) -> Result<Self> {
        let mut list = task.collect(points.iter().zip(normals).map(|(&point, &normal)| Sample {
            point: point.into(),
            normal: DVec3::from(normal).normalize_or_zero(),
            count: 1.0,
            ..Sample::default()
        }))?;
        list.retain(|sample| sample.normal != DVec3::ZERO);
        let mut samples = Self { list, ..Self::default() };
        samples.merge(0.0, task)?;
        Ok(samples)
    }

    /// Merges in wider cells until most samples are a cell apart, and their noise is small beside that.
    pub fn settle(&mut self, task: &Task) -> Result<()> {
        for _ in 0..MERGES {
            if self.list.len() < FEWEST {
                break;
            }
            let (spacing, noise) = self.probe(task)?;
            // Merging roughens a curved surface a little, which is no noise.
            self.noise = self.noise.max(if noise * CELL_OF_NOISE > self.cell { noise } else { 0.0 });
            if spacing.max(noise * CELL_OF_NOISE) <= self.cell * SETTLED_CELL {
                break;
            }
            let haste = (self.list.len() as f64 / QUICK).sqrt().clamp(1.0, CELL_OF_SPACING);
            self.merge((spacing * if self.cell == 0.0 { haste } else { 1.0 }).max(noise * CELL_OF_NOISE), task)?;
        }
        Ok(())
    }

    /// Makes one sample of those in a cell that face one way. Cells of no width hold only repeats.
    pub fn merge(&mut self, cell: f64, task: &Task) -> Result<()> {
        let place = |sample: &Sample| if cell > 0.0 { (sample.point / cell).floor() } else { sample.point } + 0.0;
        let mut slots = Slots::new(2 * self.list.len(), NONE, task)?;
        // Each is the first sample in its cell, and the sums of all that joined it.
        let mut groups: Vec<(usize, Sample)> = Vec::with_capacity(self.list.len());
        for (index, sample) in self.list.iter().enumerate() {
            task.check_at(index)?;
            self.list.get(index + AHEAD).into_iter().for_each(|coming| slots.prefetch(key_of(place(coming))));
            let (here, new) = (place(sample), groups.len() as u32);
            let joins = |group: u32| {
                let first = &self.list[groups[group as usize].0];
                place(first) == here && first.faces_like(sample.normal)
            };
            let group = slots.find_or_insert(key_of(here), new, joins).unwrap_or(new);
            groups.extend((group == new).then_some((index, Sample::default())));
            let (first, sum) = &mut groups[group as usize];
            sum.point += (sample.point - self.list[*first].point) * sample.count;
            sum.normal += sample.normal * sample.count;
            sum.count += sample.count;
        }
        let mean = |&(first, sum): &(usize, Sample)| Sample {
            point: self.list[first].point + sum.point / sum.count,
            normal: sum.normal.normalize(),
            ..sum
        };
        self.list = task.collect(groups.iter().map(mean))?;
        self.cell = cell;
        self.index(task)
    }

    /// Builds the tree over the list as it stands.
    pub fn index(&mut self, task: &Task) -> Result<()> {
        self.tree = Bvh::build(self.list.len(), |index| Aabb::around([self.list[index].point]), task)?;
        Ok(())
    }

    /// Puts near samples near each other in memory.
    pub fn sort(&mut self, task: &Task) -> Result<()> {
        if !self.list.is_empty() {
            self.list = task.collect(self.tree.items(Bvh::ROOT).map(|index| self.list[index]))?;
        }
        self.index(task)
    }

    /// The `count` samples nearest to one, with their squared distances, from the nearest.
    pub fn neighbours(&self, index: usize, count: usize, found: &mut Vec<(f64, usize)>) {
        let point = self.list[index].point;
        found.clear();
        self.tree.nearest(point, f64::INFINITY, &mut |other| {
            let distance = self.list[other].point.distance_squared(point);
            if other != index && (found.len() < count || distance < found[count - 1].0) {
                found.truncate(count - 1);
                found.insert(found.partition_point(|near| near.0 <= distance), (distance, other));
            }
            found.get(count - 1).map_or(f64::INFINITY, |last| last.0)
        });
    }

    /// The root of the area that each of a sample's neighbours has.
    fn spacing(&self, sample: &Sample, found: &[(f64, usize)]) -> f64 {
        let ((u, v), count) = (sample.normal.any_orthonormal_pair(), found.len() as f64);
        let offsets = found.iter().map(|near| self.list[near.1].point - sample.point);
        let places = offsets.map(|offset| DVec2::new(offset.dot(u), offset.dot(v)));
        let mean = places.clone().sum::<DVec2>() / count;
        let spread =
            places.map(|place| place - mean).map(|at| DMat2::from_cols(at * at.x, at * at.y)).sum::<DMat2>() / count;
        // The neighbours fill the ellipse of their spread, also at a border. If they lie on one scan line, the next
        // line is farther than all of them.
        let is_line = spread.determinant() <= LINE_OF_POINTS * (spread.x_axis.x + spread.y_axis.y).powi(2);
        let area = if is_line { PI * found[found.len() - 1].0 } else { 4.0 * PI * spread.determinant().sqrt() };
        (area / count).sqrt()
    }

    /// The spacing that three quarters of the samples are within, and their median noise.
    fn probe(&self, task: &Task) -> Result<(f64, f64)> {
        let step = self.list.len().div_ceil(PROBES);
        let probes = task.map_with(self.list.len() / step, Vec::new, |found, probe| {
            let sample = &self.list[probe * step];
            self.neighbours(probe * step, NEIGHBOURS, found);
            let alike = found.iter().map(|near| &self.list[near.1]).filter(|other| other.faces_like(sample.normal));
            let heights = alike.map(|other| other.height(sample.point, sample.normal).abs()).collect();
            // The median difference between two values of a normal distribution is 0.95 of its deviation.
            Ok((self.spacing(sample, found), quantile(heights, 0.5) / 0.95))
        })?;
        let (spacings, noises) = probes.into_iter().unzip();
        Ok((quantile(spacings, 0.75), quantile(noises, 0.5)))
    }
}

/// The value that a share of the values are below, or zero if there are none.
fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let rank = (values.len() as f64 * share) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f64::total_cmp).1 }
}
