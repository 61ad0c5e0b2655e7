//! Spaces that only narrow gaps keep open.
//!
//! The bodies at such gaps get their walls anew, with the gaps closed, and the spaces are found a second time.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;

use super::sight::look;
use super::space::{Space, SpaceId};
use super::spaces::Spaces;
use super::wholes::Wholes;
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, Ray, edges, turned, vector_area};
use crate::margins::air::MOUTH_OF_GAP;
use crate::margins::{DOUBTFUL_GAP, NEARLY_CLOSED_VOLUME};
use crate::scene::World;
use crate::surface::NarrowGaps;
use crate::work::Task;

/// A space that would hold 1 m³ or more, but for gaps narrower than 2 mm.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearlyClosed {
    /// What it would hold, in the cube of the model's unit.
    pub volume: f64,
    /// A point in a gap through which it is open.
    pub point: [f64; 3],
    /// A point in the space itself.
    pub inside: [f64; 3],
}

impl Spaces {
    /// By falling volume. `metre` is in the model's unit.
    pub fn nearly_closed(
        &self,
        gaps: &NarrowGaps,
        metre: f64,
        world: &World,
        task: &Task,
    ) -> Result<Vec<NearlyClosed>> {
        let (widest, least) = (DOUBTFUL_GAP * metre, NEARLY_CLOSED_VOLUME * metre.powi(3));
        if world.bounds().size().element_product() < least {
            return Ok(Vec::new());
        }
        let (gaps, model, world) = (&*self.gaps(gaps, task)?, world, self.world(world));
        let Some(tight) = self.wholes.tightened(gaps, widest, world, task)? else { return Ok(Vec::new()) };
        let mut within = BTreeMap::<SpaceId, Vec<&Space>>::new();
        for space in tight.list.iter().filter(|space| space.volume.is_some_and(|volume| volume >= least)) {
            task.check()?;
            self.at(space.point.into(), model).into_iter().for_each(|id| within.entry(id).or_default().push(space));
        }
        // A space that is enclosed as it is, and only loses some crevices, is none.
        within.retain(|&id, parts| id == SpaceId::OUTSIDE || parts.len() > 1);
        let mut open: Vec<&Space> = within.into_values().flatten().collect();
        open.sort_by(|a, b| b.volume.unwrap_or_default().total_cmp(&a.volume.unwrap_or_default()));
        task.map(open.len(), |index| {
            let gap = tight.gap_of(open[index].id, gaps, [0.0, widest], world, task)?;
            let point = gap.map_or(open[index].point, |(point, _)| point.into());
            Ok(NearlyClosed { volume: open[index].volume.unwrap_or_default(), point, inside: open[index].point })
        })
    }
}

impl Wholes {
    /// The spaces as they would be if the gaps up to a greater tolerance were closed, unless there are no gaps.
    pub(super) fn tightened(
        &self,
        gaps: &NarrowGaps,
        tolerance: f64,
        world: &World,
        task: &Task,
    ) -> Result<Option<Self>> {
        let slots = gaps.surroundings(world);
        if slots.is_empty() {
            return Ok(None);
        }
        let surface = self.surface.widened(tolerance, &slots, world, task)?;
        Self::find(Arc::new(surface), world, task).map(Some)
    }

    /// The middle and the width of the largest gap between two `widths` that has one of these [tightened](Self::tightened)
    /// spaces at one mouth and another at a second. Failing that, it is one that has the space at any mouth.
    pub(super) fn gap_of(
        &self,
        id: SpaceId,
        gaps: &NarrowGaps,
        [least, most]: [f64; 2],
        world: &World,
        task: &Task,
    ) -> Result<Option<(DVec3, f64)>> {
        let (space, beyond) = (&self.list[id.0 as usize - 1], MOUTH_OF_GAP * gaps.widest);
        let (bounds, mut pieces) = (Aabb { min: space.min.into(), max: space.max.into() }.padded(beyond), Vec::new());
        for instance in gaps.bodies(world).filter(|instance| instance.bounds.overlaps(&bounds)) {
            for (facet, corners) in NarrowGaps::polygons(instance, world, most, task)? {
                let corners: Vec<DVec3> = corners.iter().map(|corner| corner.mapped(instance.to_world())).collect();
                let normal = turned(instance.body().facets[facet].plane.normal, instance.to_world());
                let centre = corners.iter().sum::<DVec3>() / corners.len() as f64;
                let (area, lift) = (vector_area(corners.iter().copied()).length(), instance.precision.flush);
                pieces.extend(bounds.contains(centre).then_some((area, centre, normal, lift, corners)));
            }
        }
        pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut beside = None;
        for (_, centre, normal, lift, corners) in pieces {
            task.check()?;
            let width = (lift + look(&Ray::new(centre + normal * lift, normal), &self.surface, world).1).min(most);
            let middle = centre + normal * (0.5 * width);
            let mouth = |(a, b): (DVec3, DVec3)| {
                let (direction, distance) = (a.midpoint(b) - centre).normalize_and_length();
                let ray = (distance > 0.0).then(|| Ray::new(middle, direction))?;
                let free = Some(look(&ray, &self.surface, world).1).filter(|&free| free > distance)?;
                self.at(ray.at((distance + beyond).min(distance.midpoint(free))), world)
            };
            let mouths: Vec<SpaceId> = edges(&corners).filter(|_| width >= least).filter_map(mouth).collect();
            if mouths.contains(&id) && mouths.iter().any(|&other| other != id) {
                return Ok(Some((middle, width)));
            }
            beside = beside.or(mouths.contains(&id).then_some((middle, width)));
        }
        Ok(beside)
    }
}
