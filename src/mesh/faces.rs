//! The faces of a host's B-rep that the triangles of a mesh belong to, and their true areas.

use crate::error::{Error, Result};
use crate::margins::CUT_OFF;
use crate::margins::faces::TRUE_AREA_OF_FACETS;
use crate::work::try_with_capacity;

/// Those of a mesh that has none.
pub(super) static NO_FACES: Faces = Faces { numbers: Vec::new(), count: 1, areas: Vec::new(), scales: Vec::new() };

#[derive(Debug)]
pub(crate) struct Faces {
    /// The face of each triangle, from 1. In a joined mesh, the triangles of a piece without faces have 0.
    pub numbers: Vec<u32>,
    /// A mesh without faces counts as one.
    pub count: u32,
    /// The true area of each face, or of none.
    pub areas: Vec<f64>,
    /// Each of those over the area of the face's triangles.
    scales: Vec<f64>,
}

impl Faces {
    /// The greatest number of a face.
    const MOST: usize = 1 << 28;

    /// From numbers that are in range, and the area of each triangle.
    pub(super) fn new(numbers: Vec<u32>, areas: Vec<f64>, triangles: impl Iterator<Item = f64>) -> Result<Self> {
        let mut scales = sums(&numbers, areas.len(), triangles)?;
        scales.iter_mut().zip(&areas).for_each(|(scale, area)| *scale = if *scale > 0.0 { area / *scale } else { 1.0 });
        let count = numbers.iter().copied().fold(areas.len().max(1) as u32, u32::max);
        Ok(Self { numbers, count, areas, scales })
    }

    /// Refuses a host's numbers and areas unless they suit triangles with these areas.
    pub(super) fn check(
        numbers: &[u32],
        areas: Option<&[f64]>,
        triangles: impl ExactSizeIterator<Item = f64>,
    ) -> Result<()> {
        let refuse = |message| Err(Error::InvalidGeometry(message));
        let (given, wanted, last) = (numbers.len(), triangles.len(), areas.map_or(Self::MOST, <[f64]>::len));
        if given != wanted {
            return refuse(format!("there are {given} face numbers for {wanted} triangles; give one for each"));
        }
        if last > Self::MOST {
            return Err(Error::Limit(format!("{last} faces are more than the {} that one mesh may have", Self::MOST)));
        }
        if let Some(index) = numbers.iter().position(|&face| !(1..=last).contains(&(face as usize))) {
            return refuse(format!("triangle {index} is in face {}; faces count from 1 to {last}", numbers[index]));
        }
        let areas = areas.unwrap_or_default();
        for ((face, &area), facets) in (1..).zip(areas).zip(sums(numbers, areas.len(), triangles)?) {
            // A number that no triangle has may stand for no face.
            let is_unused = area == 0.0 && facets == 0.0;
            if !(is_unused || area > 0.0 && area.is_finite()) {
                return refuse(format!("the area of face {face} is {area:?}; it must be positive and finite"));
            }
            if !(is_unused || TRUE_AREA_OF_FACETS.contains(&(area / facets))) {
                let (least, most) = TRUE_AREA_OF_FACETS.into_inner();
                return refuse(format!(
                    "the area of face {face} is {area:?}, but its triangles have {facets:?}; it must be from {least} to \
                     {most} times theirs, in the mesh's own unit"
                ));
            }
        }
        Ok(())
    }

    /// The face of a triangle. It is 0 if there are no faces, and for a patch.
    #[inline]
    pub fn of(&self, triangle: u32) -> u32 {
        self.numbers.get(triangle as usize).copied().unwrap_or(0)
    }

    /// The true area that one unit of a triangle's area stands for.
    #[inline]
    pub fn scale(&self, triangle: u32) -> f64 {
        self.scales.get((self.of(triangle) as usize).wrapping_sub(1)).copied().unwrap_or(1.0)
    }

    /// Whether they are also the faces of a congruent mesh that has the `other` ones.
    pub(super) fn agree(&self, other: &Self) -> bool {
        let are_alike = |(a, b): (&f64, &f64)| (a - b).abs() <= CUT_OFF;
        (self.count, self.scales.len(), &self.numbers) == (other.count, other.scales.len(), &other.numbers)
            && self.scales.iter().zip(&other.scales).all(are_alike)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.numbers[..]) + 2 * size_of_val(&self.areas[..])
    }
}

/// For each of the first `count` faces, the sum of its triangles' `values`.
pub(super) fn sums(numbers: &[u32], count: usize, values: impl Iterator<Item = f64>) -> Result<Vec<f64>> {
    let mut sums = try_with_capacity(count, "the faces' areas")?;
    sums.resize(count, 0.0);
    for (&face, value) in numbers.iter().zip(values).filter(|&(&face, _)| (1..=count).contains(&(face as usize))) {
        sums[face as usize - 1] += value;
    }
    Ok(sums)
}
