//! The ray map: every crossing of a lattice line with a triangle, signed and sorted along its line.
//!
//! A lattice plane cuts a triangle in a segment, and the plane's lines cross that segment. Both steps use half-open
//! ranges, and an edge is cut with the same arithmetic from either side. So a line through a shared edge or corner
//! is counted exactly once, and the crossings of a closed mesh cancel on every line.

use std::ops::Range;

use glam::{DVec3, Vec3};

use super::lines::ACROSS;
use super::{CURE, Lattice, Owner};
use crate::error::Result;
use crate::work::Task;

/// The number of neighbouring planes that one task cuts.
const BAND: u32 = 8;

/// The number of triangles between checks for cancel.
const RUN: usize = 1 << 14;

/// Triangles that belong to one body, in world coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Soup<'a> {
    pub vertices: &'a [DVec3],
    pub triangles: &'a [[u32; 3]],
    /// Whose each triangle is. It may be empty.
    pub owners: &'a [Owner],
    pub body: u32,
    /// Whether the triangles only close holes, and tell nothing of the surface's direction.
    pub is_patch: bool,
}

impl Soup<'_> {
    fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|vertex| self.vertices[vertex as usize])
    }
}

/// A line's passage through a triangle.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hit {
    /// The lattice coordinate along the line.
    pub at: f64,
    /// The outward unit normal, or zero on a patch.
    pub normal: Vec3,
    /// The line's number in its plane.
    pub line: u32,
    pub body: u32,
    pub owner: Owner,
    /// The change in the body's winding number: 1 going in and -1 going out.
    pub step: i32,
}

/// Finds the hits in each plane of each family, sorted by line and then along it, and gives them to `digest` with
/// the family's axis and the plane's number. Returns what it made of them, by axis and in the order of the planes.
///
/// It reports one unit of progress for each axis and triangle.
pub(super) fn cast<W: Send, T: Send>(
    soups: &[Soup],
    lattice: &Lattice,
    task: &Task,
    workspace: impl Fn() -> W + Sync,
    digest: impl Fn(&mut W, usize, u32, &[Hit]) -> T + Sync,
) -> Result<[Vec<T>; 3]> {
    let ([x, y], [z]) = task.join(
        || cast_families([0, 1], soups, lattice, task, &workspace, &digest),
        || cast_families([2], soups, lattice, task, &workspace, &digest),
    )?;
    Ok([x, y, z])
}

/// Casts the lines along `axes`, which lie in the same planes.
fn cast_families<const N: usize, W: Send, T: Send>(
    axes: [usize; N],
    soups: &[Soup],
    lattice: &Lattice,
    task: &Task,
    workspace: &(impl Fn() -> W + Sync),
    digest: &(impl Fn(&mut W, usize, u32, &[Hit]) -> T + Sync),
) -> Result<[Vec<T>; N]> {
    let up = ACROSS[axes[0]][0];
    let bands = Bands::sort(soups, lattice, up, task)?;
    let work = N * soups.iter().map(|soup| soup.triangles.len()).sum::<usize>();
    let buffers = || (<[Vec<Segment>; BAND as usize]>::default(), Sorter::default(), workspace());
    let digested = task.map_with(bands.ranges.len(), buffers, |(segments, sorter, workspace), index| {
        let (band, members) = bands.ranges[index].clone();
        let planes = band * BAND..(band + 1) * BAND;
        segments.iter_mut().for_each(Vec::clear);
        for run in bands.members[members.clone()].chunks(RUN) {
            task.check()?;
            for &[soup, triangle] in run {
                cut(&soups[soup as usize], triangle as usize, lattice, up, &planes, segments);
            }
        }
        let mut digested = axes.map(|_| Vec::new());
        for (plane, segments) in planes.zip(segments).filter(|(_, segments)| !segments.is_empty()) {
            for (axis, digested) in axes.into_iter().zip(&mut digested) {
                digested.push(digest(workspace, axis, plane, sorter.hits(segments, axis, task)?));
            }
        }
        let done = |members: usize| (work as f64 * members as f64 / bands.members.len() as f64) as usize;
        task.advance(done(members.end) - done(members.start));
        Ok(digested)
    })?;
    let mut families = axes.map(|_| Vec::new());
    for band in digested {
        families.iter_mut().zip(band).for_each(|(family, planes)| family.extend(planes));
    }
    Ok(families)
}

/// The whole numbers above the lesser of two positive coordinates, up to and including the greater.
pub(super) fn nodes_between(a: f64, b: f64) -> Range<u32> {
    let (a, b) = (a as u32, b as u32);
    a.min(b) + 1..a.max(b) + 1
}

/// The triangles that each band of planes cuts.
struct Bands {
    /// The number of each band that cuts any, and its part of `members`.
    ranges: Vec<(u32, Range<usize>)>,
    /// A soup, and a triangle in it.
    members: Vec<[u32; 2]>,
}

impl Bands {
    fn sort(soups: &[Soup], lattice: &Lattice, up: usize, task: &Task) -> Result<Self> {
        let mut reaches = Vec::new();
        let mut levels = Vec::new();
        for (index, soup) in soups.iter().enumerate() {
            levels.clear();
            levels.extend(soup.vertices.iter().map(|&vertex| lattice.locate(vertex)[up] as u32));
            for (triangle, corners) in soup.triangles.iter().enumerate() {
                if triangle % RUN == 0 {
                    task.check()?;
                }
                let [a, b, c] = corners.map(|vertex| levels[vertex as usize]);
                let (low, high) = (a.min(b).min(c), a.max(b).max(c));
                if low < high {
                    reaches.push(([index as u32, triangle as u32], (low + 1) / BAND..high / BAND + 1));
                }
            }
        }
        let first = reaches.iter().map(|(_, bands)| bands.start).min().unwrap_or(0);
        let end = reaches.iter().map(|(_, bands)| bands.end).max().unwrap_or(0);
        let total: usize = reaches.iter().map(|(_, bands)| bands.len()).sum();
        let _claim = task.claim(total as f64 * size_of::<[u32; 2]>() as f64, "the ray map", CURE)?;

        let mut cursors = vec![0; (end - first) as usize];
        for run in reaches.chunks(RUN) {
            task.check()?;
            run.iter().flat_map(|(_, bands)| bands.clone()).for_each(|band| cursors[(band - first) as usize] += 1);
        }
        let (mut ranges, mut start) = (Vec::new(), 0);
        for (band, cursor) in (first..).zip(&mut cursors).filter(|(_, count)| **count > 0) {
            let end = start + *cursor;
            ranges.push((band, start..end));
            (*cursor, start) = (start, end);
        }
        let mut members = vec![[0; 2]; total];
        for run in reaches.chunks(RUN) {
            task.check()?;
            for (member, bands) in run {
                for cursor in &mut cursors[(bands.start - first) as usize..(bands.end - first) as usize] {
                    members[*cursor] = *member;
                    *cursor += 1;
                }
            }
        }
        Ok(Self { ranges, members })
    }
}

/// Where a plane cuts a triangle, in lattice coordinates. It runs along the plane's normal crossed with `normal`.
struct Segment {
    from: DVec3,
    to: DVec3,
    normal: Vec3,
    body: u32,
    owner: Owner,
}

/// Adds a triangle's segment to the list of each of `planes` that cuts it.
fn cut(soup: &Soup, triangle: usize, lattice: &Lattice, up: usize, planes: &Range<u32>, lists: &mut [Vec<Segment>]) {
    let [a, b, c] = soup.corners(triangle);
    let normal = if soup.is_patch { Vec3::ZERO } else { (b - a).cross(c - a).normalize_or_zero().as_vec3() };
    let owner = if soup.is_patch { Owner::PATCH } else { soup.owners.get(triangle).copied().unwrap_or_default() };
    let corners = [a, b, c].map(|corner| lattice.locate(corner));
    let heights = corners.map(|corner| corner[up]);
    let lowest = if heights[0] <= heights[1].min(heights[2]) { 0 } else { 1 + usize::from(heights[2] < heights[1]) };
    let (next, last) = ((lowest + 1) % 3, (lowest + 2) % 3);
    let rises_in_turn = heights[next] <= heights[last];
    let (middle, highest) = if rises_in_turn { (next, last) } else { (last, next) };

    let cut_by = nodes_between(heights[lowest], heights[highest]);
    for plane in cut_by.start.max(planes.start)..cut_by.end.min(planes.end) {
        let height = f64::from(plane);
        let meet = |low: usize, high: usize| {
            corners[low] + (corners[high] - corners[low]) * ((height - heights[low]) / (heights[high] - heights[low]))
        };
        let long = meet(lowest, highest);
        let short = if heights[middle] >= height { meet(lowest, middle) } else { meet(middle, highest) };
        let (from, to) = if rises_in_turn { (long, short) } else { (short, long) };
        lists[(plane - planes.start) as usize].push(Segment { from, to, normal, body: soup.body, owner });
    }
}

/// Buffers for putting the hits of one plane in order.
#[derive(Default)]
struct Sorter {
    hits: Vec<Hit>,
    by_line: Vec<Hit>,
    cursors: Vec<u32>,
}

impl Sorter {
    /// The hits of the lines along `axis` on the segments of one plane.
    fn hits(&mut self, segments: &[Segment], axis: usize, task: &Task) -> Result<&[Hit]> {
        let across = ACROSS[axis][1];
        let (mut first, mut end) = (u32::MAX, 0);
        self.hits.clear();
        for &Segment { from, to, normal, body, owner } in segments {
            let lines = nodes_between(from[across], to[across]);
            if lines.is_empty() {
                continue;
            }
            task.check()?;
            (first, end) = (first.min(lines.start), end.max(lines.end));
            // The axes of the second family, in the order of `ACROSS`, turn the other way than the others'.
            let step = if (to[across] < from[across]) != (axis == 1) { 1 } else { -1 };
            let slope = (to[axis] - from[axis]) / (to[across] - from[across]);
            let at = |line| from[axis] + (f64::from(line) - from[across]) * slope;
            self.hits.extend(lines.map(|line| Hit { at: at(line), normal, line, body, owner, step }));
        }
        self.sort_by_line(first..end);
        for line in self.hits.chunk_by_mut(|a, b| a.line == b.line) {
            task.check()?;
            // Positive numbers have the same order as their bits.
            line.sort_unstable_by_key(|hit| hit.at.to_bits());
        }
        Ok(&self.hits)
    }

    /// Sorts by counting, unless most of `lines` are empty.
    fn sort_by_line(&mut self, lines: Range<u32>) {
        if lines.len() > 16 * self.hits.len() {
            return self.hits.sort_unstable_by_key(|hit| hit.line);
        }
        self.cursors.clear();
        self.cursors.resize(lines.len(), 0);
        self.hits.iter().for_each(|hit| self.cursors[(hit.line - lines.start) as usize] += 1);
        let mut start = 0;
        for cursor in &mut self.cursors {
            (*cursor, start) = (start, start + *cursor);
        }
        self.by_line.resize(self.hits.len(), Hit::default());
        for hit in &self.hits {
            let cursor = &mut self.cursors[(hit.line - lines.start) as usize];
            self.by_line[*cursor as usize] = *hit;
            *cursor += 1;
        }
        std::mem::swap(&mut self.hits, &mut self.by_line);
    }
}
