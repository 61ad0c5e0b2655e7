//! Spaces: the connected bodies of air in and around a model, and the paint that each touches.
//!
//! An opening no wider than the tolerance is closed.

mod air;
mod tiles;

use std::collections::BTreeMap;

use glam::DVec3;

use self::tiles::{Sight, Tile, Tiles};
use super::{Classifier, SpaceId, Takeoff};
use crate::clip::{Bsp, Cell};
use crate::error::Result;
use crate::geometry::{Aabb, Ray};
use crate::scene::Instance;
use crate::work::Job;

/// The tiles in one task of the take-off.
const BATCH: usize = 1024;

/// A connected body of air.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Space {
    /// Its id, for a [`Query`](crate::Query).
    pub id: SpaceId,
    /// The paint area that it touches.
    pub paint_area: f64,
    /// The lowest corner of the box around the surfaces that it touches.
    pub min: [f64; 3],
    /// The highest corner of that box.
    pub max: [f64; 3],
    /// A point in it.
    pub point: [f64; 3],
}

#[derive(Debug)]
pub(crate) struct Spaces {
    /// In the order of their ids.
    pub list: Vec<Space>,
    pub takeoff: Takeoff,
    tiles: Tiles,
    /// For each exposed tile, the position of its space in the list.
    places: Vec<usize>,
}

impl Spaces {
    pub fn find(classifier: &Classifier, job: &Job) -> Result<Self> {
        let instances: Vec<&Instance> = classifier.world.bodies.instances().collect();
        let facets: usize = instances.iter().map(|instance| instance.body().facets.len()).sum();
        let cure = "find the spaces of one section of the model at a time, or use zones";
        let _claim = job.claim(facets as f64 * Tiles::BYTES_PER_FACET, "finding the spaces", cure)?;
        job.stage(0.3, instances.len());
        let tiles = Tiles::of(&instances, classifier.world, job)?;
        let labels = air::label(&tiles, job)?;
        let (list, places) = describe(&tiles, &labels, &classifier.world.bounds(), job)?;
        job.stage(1.0, tiles.list.len());
        let rows = job.map_with(tiles.list.len().div_ceil(BATCH), Bsp::default, |bsp, batch| {
            let mut rows = Vec::new();
            for (tile, &place) in tiles.list.iter().zip(&places).skip(batch * BATCH).take(BATCH) {
                let (part, Tile { corners, normal, paint, hidden, .. }) = (instances[tile.instance as usize], tile);
                let cell = Cell { corners, normal: *normal, area: *paint, hidden: *hidden, precision: &part.precision };
                classifier.add_rows(bsp, &cell, part.part.id, Some(list[place].id), &mut rows, job)?;
            }
            job.advance(BATCH);
            Ok(rows)
        })?;
        Ok(Self { list, takeoff: Takeoff::from_rows(rows.concat()), tiles, places })
    }

    /// The space of a point in the air: the one that most rays from it come to. In a gap narrower than the
    /// tolerance there may be none.
    pub fn at(&self, point: DVec3) -> Option<SpaceId> {
        let mut votes = BTreeMap::<usize, u32>::new();
        for direction in air::directions() {
            match self.tiles.look(&Ray::new(point, direction), f64::INFINITY) {
                Sight::Nothing => *votes.entry(0).or_default() += 1,
                Sight::Tile(index, _) => *votes.entry(self.places[index]).or_default() += 1,
                Sight::Blocked => {}
            }
        }
        votes.into_iter().max_by_key(|&(_, count)| count).map(|(place, _)| self.list[place].id)
    }

    pub fn bytes(&self) -> usize {
        self.tiles.list.len() * (size_of::<Tile>() + 5 * size_of::<DVec3>())
            + self.tiles.tree.bytes()
            + self.takeoff.bytes()
    }
}

/// What is gathered of one space.
struct Summary<'a> {
    paint: f64,
    bounds: Aabb,
    largest: Option<(f64, &'a Tile)>,
}

/// The spaces in order, and for each exposed tile the position of its space.
fn describe(tiles: &Tiles, labels: &[usize], model: &Aabb, job: &Job) -> Result<(Vec<Space>, Vec<usize>)> {
    let (outside, empty) = (tiles.list.len(), || Summary { paint: 0.0, bounds: Aabb::EMPTY, largest: None });
    let mut summaries = BTreeMap::from([(outside, empty())]);
    for (tile, &label) in tiles.list.iter().zip(labels).filter(|(tile, _)| !tile.hidden) {
        job.check()?;
        let summary = summaries.entry(label).or_insert_with(empty);
        summary.paint += tile.paint;
        summary.bounds = summary.bounds.union(&Aabb::around(tile.corners.iter().copied()));
        if tile.joins() && summary.largest.is_none_or(|(area, _)| area < tile.area()) {
            summary.largest = Some((tile.area(), tile));
        }
    }
    let mut summaries: Vec<_> = summaries.into_iter().collect();
    summaries.sort_by(|a, b| (b.0 == outside).cmp(&(a.0 == outside)).then(b.1.paint.total_cmp(&a.1.paint)));
    let mut places = vec![0; outside + 1];
    let space = |(place, (label, summary)): (usize, (usize, Summary))| {
        places[label] = place;
        let point = match summary.largest.filter(|_| label != outside) {
            Some((_, tile)) => {
                let ray = Ray::new(tile.above(tile.centre()), tile.normal);
                if let Sight::Tile(_, distance) = tiles.look(&ray, f64::INFINITY) {
                    ray.at(distance / 2.0)
                } else {
                    ray.origin()
                }
            }
            None if model.is_empty() => DVec3::ZERO,
            None => model.max + model.size().length().max(1.0) * 0.1,
        };
        let bounds = if summary.bounds.is_empty() { Aabb::around([point]) } else { summary.bounds };
        Space {
            id: SpaceId(place as u64 + 1),
            paint_area: summary.paint,
            min: bounds.min.into(),
            max: bounds.max.into(),
            point: point.into(),
        }
    };
    let list = summaries.into_iter().enumerate().map(space).collect();
    Ok((list, labels.iter().map(|&label| places[label]).collect()))
}
