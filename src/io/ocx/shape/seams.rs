//! Sewing curved plates to the plates that they go on from.
//!
//! Each sheet is faceted on its own, so two that share a contour differ there by the sag of their chords, and their
//! normals differ by more. Once they are thickened, that is a step, a wedge or a leak. So the sheets are taken in turn,
//! the best known first, and each curved one takes over the corners and directors of the rims that it finds in place.

use std::collections::{HashMap, HashSet};

use glam::DVec3;

use super::chart::Spot;
use super::curve::{bounds, share_along};
use super::facets::Boxes;
use super::polygon::sides;
use super::sheet::Sheet;
use crate::error::Result;
use crate::geometry::Sets;
use crate::margins::readers::ocx::{JOINT_GAP, SEAM_COSINE, SPANNED_SEAM_COSINE, STRAIGHT};
use crate::work::Task;

/// About how much memory an edge of a rim takes.
const EDGE_BYTES: usize = 320;

/// A sheet, with what tells it from the others.
pub struct Strake<'a> {
    /// The numbers of its part, and of the piece within that.
    pub id: [usize; 2],
    /// The same for all the sheets that the file puts on one surface.
    pub surface: usize,
    pub sheet: &'a mut Sheet,
}

impl Strake<'_> {
    fn edges(&self) -> impl Iterator<Item = [Spot; 2]> {
        self.sheet.rim.iter().map(|edge| edge.map(|index| self.sheet.spot(index)))
    }
}

/// The rims that are in place.
pub struct Seams {
    /// Each edge, with its strake. They run as they did before any strake was turned.
    edges: Vec<([Spot; 2], [usize; 2])>,
    boxes: Boxes,
    gap: f64,
    /// The strakes that are turned over, to face the way that the others on their surface do.
    turned: HashSet<[usize; 2]>,
}

impl Seams {
    /// Sews the rims that are within `gap` of each other. A gap that is wider than faceting and rounding can make is
    /// left to the closing of joints.
    pub fn sew(mut strakes: Vec<Strake>, gap: f64, task: &Task) -> Result<Self> {
        let gap = gap.clamp(STRAIGHT, JOINT_GAP);
        let extent = |strake: &Strake| bounds(strake.sheet.points.iter().copied());
        let is_doubtful = |strake: &&Strake| !strake.sheet.is_flat() || strake.sheet.guessed.is_some();
        let doubtful = Boxes::new(strakes.iter().filter(is_doubtful).map(extent).enumerate());
        strakes.retain(|strake| doubtful.touching(around(extent(strake), gap)).next().is_some());
        strakes.sort_by_cached_key(|strake| (!strake.sheet.is_flat(), strake.sheet.guessed.is_some()));
        let edges = strakes.iter().map(|strake| strake.sheet.rim.len()).sum::<usize>();
        let _memory = task.claim((edges * EDGE_BYTES) as f64, "sewing OCX plates", "export the model in blocks")?;

        let mut seams = Self { edges: Vec::new(), boxes: Boxes::new(std::iter::empty()), gap, turned: HashSet::new() };
        for strake in &mut strakes {
            seams.fit(strake.sheet, task)?;
            for edge in strake.edges() {
                seams.boxes.insert(seams.edges.len(), bounds(edge.map(|spot| spot.point)));
                seams.edges.push((edge, strake.id));
            }
        }
        seams.turned = seams.back_to_front(&strakes, task)?;
        task.map_owned(strakes, |strake| seams.finish(strake, task))?;
        Ok(seams)
    }

    /// Gives a strake that has been made again, with more holes, the seams that it had.
    pub fn sew_again(&self, strake: Strake, task: &Task) -> Result<()> {
        self.fit(strake.sheet, task)?;
        self.finish(strake, task)
    }

    /// The guessed strakes that face away from the known ones on their surface, or else from most of its area.
    fn back_to_front(&self, strakes: &[Strake], task: &Task) -> Result<HashSet<[usize; 2]>> {
        let numbers: HashMap<_, _> = strakes.iter().map(|strake| strake.id).zip(0..).collect();
        // Each strake has two sides, of which its front is the even one. Sides that go on from each other are one set.
        let mut sets = Sets::new(2 * strakes.len());
        for (number, strake) in strakes.iter().enumerate().filter(|(_, strake)| strake.sheet.guessed.is_some()) {
            for edge in strake.edges() {
                task.check()?;
                let beyond = self.beyond(edge, 0.5, strake).map(|(id, opposed)| (numbers[&id], opposed));
                if let Some((other, opposed)) = beyond.filter(|&(other, _)| strakes[other].surface == strake.surface) {
                    (0..2).for_each(|side| sets.join(2 * number + side, 2 * other + (side ^ usize::from(opposed))));
                }
            }
        }
        let (roots, mut votes) = (sets.roots(), vec![(false, 0.0); 2 * strakes.len()]);
        for (number, strake) in strakes.iter().enumerate() {
            let (known, area) = &mut votes[roots[2 * number]];
            (*known, *area) = (*known || strake.sheet.guessed.is_none(), *area + strake.sheet.area());
        }
        let is_outvoted = |(number, strake): &(usize, &Strake)| {
            let [front, back] = [0, 1].map(|side| roots[2 * number + side]);
            strake.sheet.guessed.is_some() && (votes[back], front) > (votes[front], back)
        };
        Ok(strakes.iter().enumerate().filter(is_outvoted).map(|(_, strake)| strake.id).collect())
    }

    /// Notes which edges of a curved strake are seams, and turns a strake that is back to front.
    fn finish(&self, strake: Strake, task: &Task) -> Result<()> {
        let mut sewn = HashSet::new();
        let is_curved = !strake.sheet.is_flat();
        for (index, edge) in strake.edges().enumerate().filter(|_| is_curved) {
            task.check()?;
            if [0.1, 0.5, 0.9].into_iter().all(|share| self.beyond(edge, share, &strake).is_some()) {
                sewn.insert(index);
            }
        }
        strake.sheet.sewn = sewn;
        if self.turned.contains(&strake.id) {
            strake.sheet.turn();
        }
        Ok(())
    }

    /// Moves a curved sheet's rim onto the edges that it follows, and gives it their corners.
    fn fit(&self, sheet: &mut Sheet, task: &Task) -> Result<()> {
        if sheet.is_flat() {
            return Ok(());
        }
        let cosine = if sheet.guessed.is_some() { SPANNED_SEAM_COSINE } else { SEAM_COSINE };
        let (mut taken, rim) = (HashSet::new(), std::mem::take(&mut sheet.rim));
        for &[index, _] in &rim {
            task.check()?;
            let own = sheet.spot(index);
            let by_distance = |a: &Spot, b: &Spot| a.point.distance(own.point).total_cmp(&b.point.distance(own.point));
            let corner = self.corners([own; 2], cosine).min_by(by_distance);
            // Two of its own corners must not come to one place.
            let corner = corner.filter(|corner| taken.insert(corner.point.to_array().map(f64::to_bits)));
            let on_edges = self.near([own; 2]).map(|(edge, _)| nearest_on(edge, own));
            if let Some(spot) = corner.or(on_edges.filter(|&spot| self.meet(spot, own, cosine)).min_by(by_distance)) {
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
            let mut corners: Vec<_> = self.corners([a, b], cosine).collect();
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
    fn near(&self, ends: [Spot; 2]) -> impl Iterator<Item = ([Spot; 2], [usize; 2])> {
        let mut numbers: Vec<_> = self.boxes.touching(around(bounds(ends.map(|spot| spot.point)), self.gap)).collect();
        numbers.sort_unstable();
        numbers.into_iter().map(|number| self.edges[number])
    }

    /// The corners in place that lie on a stretch of a rim.
    fn corners(&self, edge: [Spot; 2], cosine: f64) -> impl Iterator<Item = Spot> {
        let corners = self.near(edge).flat_map(|(edge, _)| edge);
        corners.filter(move |&corner| self.meet(corner, nearest_on(edge, corner), cosine))
    }

    /// The strake that goes on past a strake's edge at a share of its length, and whether it faces the other way.
    fn beyond(&self, [a, b]: [Spot; 2], share: f64, strake: &Strake) -> Option<([usize; 2], bool)> {
        let own = between(a, b, share);
        self.near([own; 2]).filter(|&(_, id)| id != strake.id).find_map(|(edge @ [c, d], id)| {
            let (found, way) = (nearest_on(edge, own), (d.point - c.point).normalize_or_zero());
            // Two sheets that face the same way run round their common edge in opposite directions.
            let agreement = found.director.dot(own.director).signum();
            let is_beyond = -agreement * way.dot((b.point - a.point).normalize_or_zero()) >= SEAM_COSINE;
            (is_beyond && self.meet(found, own, SEAM_COSINE)).then_some((id, agreement < 0.0))
        })
    }

    /// Whether two sheets are one surface at two spots, whichever way each faces.
    fn meet(&self, one: Spot, other: Spot, cosine: f64) -> bool {
        one.point.distance(other.point) <= self.gap
            && one.director.normalize_or_zero().dot(other.director.normalize_or_zero()).abs() >= cosine
    }
}

fn around([low, high]: [DVec3; 2], gap: f64) -> [DVec3; 2] {
    [low - gap, high + gap]
}

fn between(a: Spot, b: Spot, share: f64) -> Spot {
    Spot { point: a.point.lerp(b.point, share), director: a.director.lerp(b.director, share) }
}

fn nearest_on([a, b]: [Spot; 2], to: Spot) -> Spot {
    between(a, b, share_along(to.point, a.point, b.point))
}

/// A spot's director, on the side that another's is.
fn facing(spot: Spot, like: Spot) -> DVec3 {
    spot.director * spot.director.dot(like.director).signum()
}
