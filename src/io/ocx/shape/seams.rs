//! Sewing curved plates to the plates that they go on from.
//!
//! Each sheet is faceted on its own, so two that share a contour differ there by the sag of their chords, and their
//! normals differ by more. Once they are thickened, that is a step, a wedge or a leak. So the sheets are taken in turn,
//! the best known first, and each curved one takes over the corners and directors of the rims that it finds in place.

use std::collections::{HashMap, HashSet};

use glam::DVec3;

use super::chart::Spot;
use super::curve::{bounds, distance_to_segment, share_along};
use super::facets::Boxes;
use super::polygon::sides;
use super::sheet::Sheet;
use crate::error::Result;
use crate::geometry::Sets;
use crate::margins::readers::ocx::{SAME, SEAM_COSINE, STRAIGHT};
use crate::work::Task;

/// About how much memory an edge of a rim takes.
const EDGE_BYTES: usize = 320;

/// A sheet, with what tells it from the others.
pub struct Strake<'a> {
    /// The numbers of its part, and of the piece within that.
    pub id: [usize; 2],
    /// The same for all the sheets that the file puts on one surface.
    pub surface: Option<usize>,
    pub sheet: &'a mut Sheet,
}

/// The rims that are in place.
pub struct Seams {
    /// Each edge, with the number of its strake.
    edges: Vec<([Spot; 2], usize)>,
    boxes: Boxes,
    /// The strakes that were turned over, to face the way that the others on their surface do.
    turned: HashSet<[usize; 2]>,
}

impl Seams {
    pub fn sew(mut strakes: Vec<Strake>, task: &Task) -> Result<Self> {
        let extent = |strake: &Strake| bounds(strake.sheet.points.iter().copied());
        let is_doubtful = |strake: &&Strake| !strake.sheet.is_flat() || strake.sheet.guessed.is_some();
        let doubtful = Boxes::new(strakes.iter().filter(is_doubtful).map(extent).enumerate());
        strakes.retain(|strake| doubtful.touching(around(extent(strake))).next().is_some());
        strakes.sort_by_cached_key(|strake| (!strake.sheet.is_flat(), strake.sheet.guessed.is_some()));
        let edges = strakes.iter().map(|strake| strake.sheet.rim.len()).sum::<usize>();
        let _memory = task.claim((edges * EDGE_BYTES) as f64, "sewing OCX plates", "export the model in blocks")?;

        let mut seams = Self { edges: Vec::new(), boxes: Boxes::new(std::iter::empty()), turned: HashSet::new() };
        // Each strake has two sides, of which its front is the even one. Sides that go on from each other are one set.
        let mut sets = Sets::new(2 * strakes.len());
        for number in 0..strakes.len() {
            seams.fit(strakes[number].sheet, task)?;
            let Strake { sheet, surface, .. } = &strakes[number];
            let rim: Vec<_> = sheet.rim.iter().map(|edge| edge.map(|index| sheet.spot(index))).collect();
            for &[a, b] in &rim {
                task.check()?;
                if let Some((found, other)) = seams.nearest(between(a, b, 0.5))
                    && a.point.distance(b.point) > 2.0 * SAME
                    && surface.is_some_and(|surface| strakes[other].surface == Some(surface))
                {
                    let opposed = usize::from(found.director.dot(a.director) < 0.0);
                    (0..2).for_each(|side| sets.join(2 * number + side, 2 * other + (side ^ opposed)));
                }
            }
            for edge in rim {
                seams.boxes.insert(seams.edges.len(), bounds(edge.map(|spot| spot.point)));
                seams.edges.push((edge, number));
            }
        }
        // The front is that of a strake that is no guess, or else that which most of the area has.
        let (roots, mut votes) = (sets.roots(), vec![(false, 0.0); 2 * strakes.len()]);
        for (number, strake) in strakes.iter().enumerate() {
            let (known, area) = &mut votes[roots[2 * number]];
            (*known, *area) = (*known || strake.sheet.guessed.is_none(), *area + strake.sheet.area());
        }
        for (number, strake) in strakes.iter_mut().enumerate() {
            let [front, back] = [0, 1].map(|side| roots[2 * number + side]);
            if strake.sheet.guessed.is_some() && (votes[back], front) > (votes[front], back) {
                seams.turned.insert(strake.id);
                strake.sheet.turn();
            }
        }
        Ok(seams)
    }

    /// Gives a strake that has been made again, with more holes, the seams that it had.
    pub fn sew_again(&self, strake: Strake, task: &Task) -> Result<()> {
        if self.turned.contains(&strake.id) {
            strake.sheet.turn();
        }
        self.fit(strake.sheet, task)
    }

    /// Moves a curved sheet's rim onto the edges that it follows, and gives it their corners.
    fn fit(&self, sheet: &mut Sheet, task: &Task) -> Result<()> {
        if sheet.is_flat() {
            return Ok(());
        }
        let (mut taken, rim) = (HashSet::new(), std::mem::take(&mut sheet.rim));
        for &[index, _] in &rim {
            task.check()?;
            let own = sheet.spot(index);
            let distance = |spot: &Spot| spot.point.distance(own.point);
            let corner = self.corners([own; 2]).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            // Two of its own corners must not come to one place.
            let corner = corner.filter(|corner| taken.insert(corner.point.to_array().map(f64::to_bits)));
            if let Some(spot) = corner.or_else(|| Some(self.nearest(own)?.0)) {
                (sheet.points[index as usize], sheet.directors[index as usize]) = (spot.point, facing(spot, own));
            }
        }
        let edges =
            sheet.triangles.iter().zip(0..).flat_map(|(corners, at)| sides(corners).map(move |side| (side, at)));
        let mut owners: HashMap<(u32, u32), usize> = edges.collect();
        for [mut from, to] in rim {
            task.check()?;
            let [a, b] = [from, to].map(|index| sheet.spot(index));
            let share = |spot: &Spot| share_along(spot.point, a.point, b.point);
            let mut corners: Vec<_> = self.corners([a, b]).collect();
            corners.sort_by(|one, other| share(one).total_cmp(&share(other)));
            let length = a.point.distance(b.point);
            for corner in corners {
                let (start, along) = (share(&sheet.spot(from)) * length, share(&corner) * length);
                if along - start > STRAIGHT && length - along > STRAIGHT {
                    let (new, owner) = (sheet.points.len() as u32, owners[&(from, to)]);
                    sheet.points.push(corner.point);
                    sheet.directors.push(facing(corner, a));
                    let with_new_for = |old| sheet.triangles[owner].map(|index| if index == old { new } else { index });
                    let (first, second) = (with_new_for(to), with_new_for(from));
                    owners.extend(sides(&second).map(|side| (side, sheet.triangles.len())));
                    sheet.triangles[owner] = first;
                    sheet.triangles.push(second);
                    sheet.rim.push([from, new]);
                    from = new;
                }
            }
            sheet.rim.push([from, to]);
        }
        Ok(())
    }

    /// The edges near a stretch of a rim, in the order in which they were put in place.
    fn near(&self, ends: [Spot; 2]) -> impl Iterator<Item = ([Spot; 2], usize)> {
        let mut numbers: Vec<_> = self.boxes.touching(around(bounds(ends.map(|spot| spot.point)))).collect();
        numbers.sort_unstable();
        numbers.into_iter().map(|number| self.edges[number])
    }

    /// The corners of the edges that lie on a stretch of a rim, where their sheets go on from its own.
    fn corners(&self, [a, b]: [Spot; 2]) -> impl Iterator<Item = Spot> {
        self.near([a, b]).flat_map(|(edge, _)| edge).filter(move |corner| {
            distance_to_segment(corner.point, a.point, b.point) <= SAME
                && goes_on(*corner, between(a, b, share_along(corner.point, a.point, b.point)))
        })
    }

    /// The nearest place on the edge of a sheet that goes on from a spot, and the number of its strake.
    fn nearest(&self, own: Spot) -> Option<(Spot, usize)> {
        let distance = |spot: &Spot| spot.point.distance(own.point);
        self.near([own; 2])
            .map(|([a, b], strake)| (between(a, b, share_along(own.point, a.point, b.point)), strake))
            .filter(|(spot, _)| distance(spot) <= SAME && goes_on(*spot, own))
            .min_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)))
    }
}

fn around([low, high]: [DVec3; 2]) -> [DVec3; 2] {
    [low - SAME, high + SAME]
}

fn between(a: Spot, b: Spot, share: f64) -> Spot {
    Spot { point: a.point.lerp(b.point, share), director: a.director.lerp(b.director, share) }
}

/// Whether two sheets that meet are one surface there, whichever way each faces.
fn goes_on(one: Spot, other: Spot) -> bool {
    one.director.normalize_or_zero().dot(other.director.normalize_or_zero()).abs() >= SEAM_COSINE
}

/// A spot's director, on the side that another's is.
fn facing(spot: Spot, like: Spot) -> DVec3 {
    spot.director * spot.director.dot(like.director).signum()
}
