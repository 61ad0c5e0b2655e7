//! The surface that a field's distances are measured to.
//!
//! It is closed, but need not be welded: it may have T-junctions, and cracks as wide as the tolerance. So nothing here
//! follows an edge from one triangle to the next.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::OnceLock;

use glam::DVec3;

use super::octree::CURE;
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Plane, Ray, nearest_on_polygon, vector_area};
use crate::margins::fields::SMOOTH_COSINE;
use crate::mesh::Mesh;
use crate::work::{Task, try_with_capacity};

/// About what a hierarchy takes for each triangle.
const TREE_BYTES: usize = 48;

/// Directions that no model is likely to be aligned with.
const ASKEW: [DVec3; 3] =
    [DVec3::new(0.813, 0.471, 0.337), DVec3::new(-0.529, 0.283, -0.797), DVec3::new(-0.241, -0.877, 0.419)];

/// Triangles that face outward.
#[derive(Debug)]
pub(crate) struct Faces {
    pub mesh: Mesh,
    /// Whether some may be the two sides of a sheet, behind which there is no inside.
    pub has_sheets: bool,
    tree: OnceLock<Bvh>,
}

/// Faces with their hierarchy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Indexed<'a> {
    pub faces: &'a Faces,
    pub tree: &'a Bvh,
}

/// Convex polygons on their way into [`Faces`], each with a label.
#[derive(Debug, Default)]
pub(crate) struct Polygons {
    corners: Vec<[f64; 3]>,
    /// The number of each one's corners, and its label.
    list: Vec<(u32, u32)>,
}

impl Polygons {
    pub fn push(&mut self, corners: impl Iterator<Item = DVec3>, flipped: bool, label: u32) {
        let start = self.corners.len();
        self.corners.extend(corners.map(|corner| corner.to_array()));
        if flipped {
            self.corners[start..].reverse();
        }
        self.list.push(((self.corners.len() - start) as u32, label));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.corners[..]) + size_of_val(&self.list[..])
    }
}

impl Faces {
    pub fn new(mesh: Mesh, has_sheets: bool) -> Self {
        Self { mesh, has_sheets, tree: OnceLock::new() }
    }

    /// Triangulates polygons. Also returns the label of each triangle.
    pub fn of(runs: &[Polygons], has_sheets: bool, task: &Task) -> Result<(Self, Vec<u32>)> {
        const WHAT: &str = "the field's surface";
        let corners: usize = runs.iter().map(|run| run.corners.len()).sum();
        let count = runs.iter().flat_map(|run| &run.list).map(|&(sides, _)| sides.saturating_sub(2) as usize).sum();
        Mesh::check_counts(corners, count)?;
        let _claim = task.claim(2.0 * runs.iter().map(Polygons::bytes).sum::<usize>() as f64, WHAT, CURE)?;
        let mut vertices = try_with_capacity(corners, WHAT)?;
        let (mut triangles, mut labels) = (try_with_capacity(count, WHAT)?, try_with_capacity(count, WHAT)?);
        for run in runs {
            task.check()?;
            let mut first = vertices.len() as u32;
            vertices.extend(&run.corners);
            for &(sides, label) in &run.list {
                triangles.extend((2..sides).map(|corner| [first, first + corner - 1, first + corner]));
                labels.resize(triangles.len(), label);
                first += sides;
            }
        }
        Ok((Self::new(Mesh::new(vertices, triangles)?, has_sheets), labels))
    }

    /// The surface of what lies between this one and another inside it.
    pub fn less(&self, inner: &Self, task: &Task) -> Result<Self> {
        let (a, b) = (&self.mesh, &inner.mesh);
        Mesh::check_counts(a.vertices().len() + b.vertices().len(), self.len() + inner.len())?;
        let _claim = task.claim((a.bytes() + b.bytes()) as f64, "the shell", CURE)?;
        let first = a.vertices().len() as u32;
        let turned = b.triangles().iter().map(|&[a, b, c]| [first + a, first + c, first + b]);
        let mesh =
            Mesh::new([a.vertices(), b.vertices()].concat(), a.triangles().iter().copied().chain(turned).collect());
        Ok(Self::new(mesh?, self.has_sheets || inner.has_sheets))
    }

    pub fn len(&self) -> usize {
        self.mesh.triangles().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn bytes(&self) -> usize {
        self.mesh.bytes() + self.tree.get().map_or(0, Bvh::bytes)
    }

    /// Builds the hierarchy if there is none yet.
    pub fn indexed(&self, task: &Task) -> Result<Indexed<'_>> {
        if let Some(tree) = self.tree.get() {
            return Ok(Indexed { faces: self, tree });
        }
        drop(task.claim((self.len() * TREE_BYTES) as f64, "searching the field's surface", CURE)?);
        let tree = Bvh::build(self.len(), |triangle| Aabb::around(self.mesh.corners(triangle)), task)?;
        task.hold(tree.bytes());
        Ok(Indexed { faces: self, tree: self.tree.get_or_init(|| tree) })
    }
}

/// The area of a closed surface, and the volume within it.
pub(super) fn area_and_volume(mesh: &Mesh, task: &Task) -> Result<[f64; 2]> {
    const RUN: usize = 1 << 15;
    let (count, centre) = (mesh.triangles().len(), mesh.bounds().centre());
    let add = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
    let of = |triangle| {
        let [a, b, c] = mesh.corners(triangle);
        let doubled = (b - a).cross(c - a);
        [doubled.length() / 2.0, doubled.dot(a - centre) / 6.0]
    };
    let sums =
        task.map(count.div_ceil(RUN), |run| Ok((run * RUN..count.min((run + 1) * RUN)).map(of).fold([0.0; 2], add)))?;
    Ok(sums.into_iter().fold([0.0; 2], add).map(|sum| sum.max(0.0)))
}

impl Indexed<'_> {
    /// A triangle's corners and its unit normal, unless it has no area.
    pub fn triangle(&self, index: usize) -> Option<([DVec3; 3], DVec3)> {
        let corners = self.faces.mesh.corners(index);
        Some((corners, vector_area(corners).try_normalize()?))
    }

    /// Visits the normal of each triangle that a ray meets between two distances.
    pub fn cast(&self, ray: &Ray, from: f64, to: f64, mut visit: impl FnMut(DVec3)) {
        self.tree.cast(ray, from, to, |index| {
            if let Some((corners, normal)) = self.triangle(index)
                && let Some(distance) = ray.hit(corners.into_iter(), &Plane::through(corners[0], normal))
                && (from..=to).contains(&distance)
            {
                visit(normal);
            }
            to
        });
    }

    /// Whether a point is inside. One ray may slip through a crack, so two of three decide.
    pub fn contains(&self, point: DVec3) -> bool {
        let leaves = |direction: DVec3| {
            let mut count = 0;
            self.cast(&Ray::new(point, direction.normalize()), 0.0, f64::INFINITY, |normal| {
                count += if normal.dot(direction) > 0.0 { 1 } else { -1 };
            });
            count > 0
        };
        self.faces.mesh.bounds().contains(point) && {
            let first = leaves(ASKEW[0]);
            if leaves(ASKEW[1]) == first { first } else { leaves(ASKEW[2]) }
        }
    }

    /// The nearest triangle, and the nearest point on it.
    pub fn nearest(&self, point: DVec3) -> Option<(usize, DVec3)> {
        let (mut best, mut limit) = (None, f64::INFINITY);
        self.tree.nearest(point, limit, &mut |index| {
            if let Some(on) = self.nearest_on(index, point).filter(|on| on.distance_squared(point) < limit) {
                (best, limit) = (Some((index, on)), on.distance_squared(point));
            }
            limit
        });
        best
    }

    /// Whether all faces within `radius` of a point are roughly at right angles to `direction`. The walls of a small
    /// part or of a hole are not.
    pub fn is_smooth(&self, point: DVec3, radius: f64, direction: DVec3) -> bool {
        let search = || {
            self.tree.search(&Aabb::around([point]).padded(radius), |index| {
                let is_steep =
                    self.triangle(index).is_some_and(|(_, normal)| normal.dot(direction).abs() < SMOOTH_COSINE);
                let is_near = || self.nearest_on(index, point).is_some_and(|on| on.distance(point) <= radius);
                if is_steep && is_near() { Break(()) } else { Continue(()) }
            })
        };
        !self.faces.has_sheets && search().is_continue()
    }

    fn nearest_on(&self, index: usize, point: DVec3) -> Option<DVec3> {
        let (corners, normal) = self.triangle(index)?;
        // Rounding can put a point over a needle that is far beyond its tip.
        let bounds = Aabb::around(corners);
        Some(nearest_on_polygon(&corners, normal, point).clamp(bounds.min, bounds.max))
    }
}
