//! The fields of a model's positive and negative bodies, and the five solids that they describe.

use glam::DVec3;

use super::distance::DistanceField;
use super::holes::Patches;
use super::ray_map::Soup;
use super::spans::{Crossing, Operation};
use super::surface::{self, Buffers};
use super::unseen::{Unseen, unseen};
use super::{CURE, Lattice, Owner};
use crate::error::Result;
use crate::margins::fields::ALWAYS_FUSED;
use crate::work::Task;

/// A solid made of a model's objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solid {
    /// Everything inside a positive object.
    Positive,
    /// Everything inside a negative object.
    Negative,
    /// Everything inside an object of either kind.
    Union,
    /// What is inside both a positive and a negative object.
    Intersection,
    /// What is inside a positive object and no negative one.
    Difference,
}

impl Solid {
    pub(crate) const ALL: [Self; 5] =
        [Self::Positive, Self::Negative, Self::Union, Self::Intersection, Self::Difference];

    /// What reports and files call it.
    pub(crate) fn name(self) -> &'static str {
        ["positive", "negative", "union", "intersection", "difference"][self as usize]
    }
}

/// One body in world coordinates, welded and facing outward. Its inside is where its winding number is positive.
#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    /// Whose each triangle is. It may be empty.
    pub owners: Vec<Owner>,
    pub negative: bool,
    /// Whether it is not watertight.
    pub holed: bool,
}

/// About the most memory needed to build fields and measure a solid, given the triangles' number and the sum of
/// their areas as seen along each axis. Bodies with holes need more, which is claimed when they are met.
pub(crate) fn estimate_bytes(lattice: &Lattice, projected_area: DVec3, triangles: usize) -> f64 {
    const PER_TRIANGLE: f64 = 68.0;
    // A combination is as large again as the fields that it is made from.
    const PER_CROSSING: usize = 2 * (size_of::<Crossing>() + 2 * size_of::<u32>());
    let DVec3 { x, y, z } = lattice.cell;
    let crossings = (projected_area / DVec3::new(y, z, x) / DVec3::new(z, x, y)).element_sum();
    crossings * PER_CROSSING as f64 + triangles as f64 * PER_TRIANGLE
}

/// The distance fields of the positive and the negative solid.
#[derive(Debug)]
pub(crate) struct Fields {
    lattice: Lattice,
    gap: f64,
    /// The positive solid's, then the negative one's.
    fields: [DistanceField; 2],
    /// For each, the number of crossings that its contour does not show.
    lost: [usize; 2],
}

impl Fields {
    /// Builds the fields of bodies that lie within the lattice's bounds, fusing faces within `gap` of each other.
    /// It takes the progress to 0.6.
    pub fn build(boundaries: &[Boundary], lattice: Lattice, gap: f64, task: &Task) -> Result<Self> {
        let triangles = boundaries.iter().map(|boundary| boundary.triangles.len()).sum();
        let bytes = estimate_bytes(&lattice, projected_area(boundaries, task)?, triangles);
        let _claim = task.claim(bytes, "the distance field", CURE)?;
        let gap = gap.max(ALWAYS_FUSED * lattice.cell.max_element());

        let soup = |body: usize| {
            let Boundary { vertices, triangles, owners, .. } = &boundaries[body];
            Soup { vertices, triangles, owners, body: body as u32, is_patch: false }
        };
        let casts = |soups: &[Soup]| soups.iter().map(|soup| 3 * soup.triangles.len()).sum();
        let holed: Vec<_> = (0..boundaries.len()).filter(|&body| boundaries[body].holed).map(soup).collect();
        task.stage(0.3, casts(&holed));
        let patches = task.map(holed.len(), |index| Patches::closing(holed[index], &lattice, task))?;
        let patches = holed.iter().zip(&patches).map(|(soup, Patches { vertices, triangles })| Soup {
            vertices,
            triangles,
            owners: &[],
            body: soup.body,
            is_patch: true,
        });

        let soups: Vec<_> = (0..boundaries.len()).map(soup).chain(patches).collect();
        task.stage(0.6, casts(&soups));
        let (negative, positive): (Vec<_>, Vec<_>) =
            soups.into_iter().partition(|soup| boundaries[soup.body as usize].negative);
        let field = |soups: &[Soup]| DistanceField::of(soups, &lattice, gap, task);
        let fields = [field(&positive)?, field(&negative)?];
        let lost = [fields[0].count_lost(task)?, fields[1].count_lost(task)?];
        Ok(Self { lattice, gap, fields, lost })
    }

    /// The length of a cell's longest side.
    pub fn cell(&self) -> f64 {
        self.lattice.cell.max_element()
    }

    /// The memory that the fields hold.
    pub fn bytes(&self) -> usize {
        self.fields.iter().map(DistanceField::bytes).sum()
    }

    /// The area of a solid's contour.
    pub fn area(&self, solid: Solid, task: &Task) -> Result<f64> {
        self.with_field(solid, task, |field| surface::area(field, &self.lattice, task))
    }

    /// The area of a solid's contour that each of so many `owners` has. It takes the progress to `until`.
    pub fn areas(&self, solid: Solid, owners: usize, until: f64, task: &Task) -> Result<Vec<f64>> {
        self.with_field(solid, task, |field| surface::areas(field, &self.lattice, owners, until, task))
    }

    /// What the contours cannot show of the positive solid's surface, for each of so many `owners`.
    pub fn unseen(&self, owners: usize, task: &Task) -> Result<Unseen> {
        unseen(&self.fields, &self.lattice, self.gap, owners, task)
    }

    /// A solid's contour: closed, and facing outward.
    pub fn surface(&self, solid: Solid, task: &Task) -> Result<Buffers> {
        self.with_field(solid, task, |field| surface::buffers(field, &self.lattice, task))
    }

    /// The share of the surface, counted in crossings, that is missing from the contour because parts or gaps are
    /// thinner than a cell. For a combination it is the share of the two solids that it is made from.
    pub fn lost_share(&self, solid: Solid) -> f64 {
        let sources = match solid {
            Solid::Positive => 0..1,
            Solid::Negative => 1..2,
            Solid::Union | Solid::Intersection | Solid::Difference => 0..2,
        };
        let crossings: usize = self.fields[sources.clone()].iter().map(DistanceField::count).sum();
        self.lost[sources].iter().sum::<usize>() as f64 / crossings.max(1) as f64
    }

    fn with_field<T>(&self, solid: Solid, task: &Task, action: impl FnOnce(&DistanceField) -> Result<T>) -> Result<T> {
        let [positive, negative] = &self.fields;
        let operation = match solid {
            Solid::Positive => return action(positive),
            Solid::Negative => return action(negative),
            Solid::Union => Operation::Union,
            Solid::Intersection => Operation::Intersection,
            Solid::Difference => Operation::Difference,
        };
        let _claim = task.claim(self.bytes() as f64, "the combined distance field", CURE)?;
        action(&positive.combine(negative, operation, &self.lattice, self.gap, task)?)
    }
}

/// The sum of the triangles' areas as seen along each axis.
fn projected_area(boundaries: &[Boundary], task: &Task) -> Result<DVec3> {
    let runs = boundaries.iter().flat_map(|body| body.triangles.chunks(1 << 14).map(|run| (&body.vertices, run)));
    let runs: Vec<_> = runs.collect();
    let areas = task.map(runs.len(), |index| {
        let (vertices, triangles) = runs[index];
        let corners = triangles.iter().map(|triangle| triangle.map(|vertex| vertices[vertex as usize]));
        Ok(corners.map(|[a, b, c]| (b - a).cross(c - a).abs()).sum::<DVec3>())
    })?;
    Ok(0.5 * areas.iter().sum::<DVec3>())
}
