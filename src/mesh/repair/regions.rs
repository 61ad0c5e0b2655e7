//! Regions: faces that are connected through edges with just two faces, and so have to face the same way.
//!
//! Orientation spreads by union-find on the two sides of each region, and the greater area then decides.

use glam::DVec3;

use super::{Flood, HalfEdge, NONE, Shell};
use crate::error::Result;
use crate::geometry::Sets;
use crate::margins::TIED_AREA;
use crate::mesh::Findings;
use crate::work::Task;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Region {
    pub area: f64,
    /// The signed volume of the cone from the shell's first vertex. Over a closed surface these add up to its volume.
    pub volume: f64,
}

/// The faces of a shell that are connected through twins, numbered in the order of their first faces.
#[derive(Debug)]
pub(super) struct Regions {
    pub list: Vec<Region>,
    pub of_face: Vec<u32>,
}

impl Regions {
    pub fn of(shell: &Shell, task: &Task) -> Result<Self> {
        let (count, of_face) = label(shell, task)?;
        let mut list = vec![Region::default(); count];
        for (index, (face, &region)) in shell.faces.iter().zip(&of_face).enumerate() {
            task.check_at(index)?;
            let (area, region) = (shell.vector_area(face), &mut list[region as usize]);
            region.area += area.length();
            region.volume += area.dot(shell.point(face.corners[0]) - shell.vertices[0]) / 3.0;
        }
        Ok(Self { list, of_face })
    }

    pub fn at(&self, edge: HalfEdge) -> usize {
        self.of_face[edge.face()] as usize
    }
}

/// The number of connected sets of faces, and the set of each face.
pub(super) fn label(shell: &Shell, task: &Task) -> Result<(usize, Vec<u32>)> {
    let (mut count, mut of_face) = (0, vec![NONE; shell.faces.len()]);
    let mut flood = Flood::new(std::iter::repeat_n(true, of_face.len()));
    for seed in 0..of_face.len() {
        if of_face[seed] == NONE {
            flood.from(shell, seed, task)?.iter().for_each(|&face| of_face[face as usize] = count);
            count += 1;
        }
    }
    Ok((count as usize, of_face))
}

/// Links the `seams`, where two faces run the same way, by turning the smaller part of each region. A
/// one-sided surface stays cut at its shortest seams.
pub(super) fn orient(
    shell: &mut Shell,
    mut seams: Vec<[HalfEdge; 2]>,
    findings: &mut [Findings],
    task: &Task,
) -> Result<()> {
    let regions = Regions::of(shell, task)?;
    let along = |edge: HalfEdge| shell.point(shell.start(edge)) - shell.point(shell.start(edge.next()));
    seams.sort_by_cached_key(|seam| std::cmp::Reverse(DVec3::length_squared(along(seam[0])).to_bits()));
    // Region k as it is given is item 2 k, and turned over it is item 2 k + 1.
    let mut sides = Sets::new(2 * regions.list.len());
    seams.retain(|seam| {
        let [a, b] = seam.map(|edge| 2 * regions.at(edge));
        let possible = sides.root(a) != sides.root(b);
        if possible {
            sides.join(a, b + 1);
            sides.join(a + 1, b);
        }
        possible
    });
    let (roots, mut kept) = (sides.roots(), vec![Region::default(); 2 * regions.list.len()]);
    for (region, roots) in regions.list.iter().zip(roots.as_chunks::<2>().0) {
        kept[roots[0]].area += region.area;
        kept[roots[0]].volume += region.volume;
    }
    let loses = |&[own, other]: &[usize; 2]| {
        let (own, other) = (kept[own], kept[other]);
        let tied = (own.area - other.area).abs() < TIED_AREA * (own.area + other.area);
        if tied { own.volume < other.volume } else { own.area < other.area }
    };
    // Only one of a region's two orientations is tested, so that exactly one of them is kept.
    let is_loser = |&[own, other]: &[usize; 2]| if own < other { loses(&[own, other]) } else { !loses(&[other, own]) };
    let turned: Vec<bool> = roots.as_chunks().0.iter().map(is_loser).collect();
    let is_turned = |face: usize| turned[regions.of_face[face] as usize];
    shell.correct(is_turned, findings, task)?;
    seams.iter().for_each(|[a, b]| shell.link(a.after_turning(is_turned), b.after_turning(is_turned)));
    Ok(())
}
