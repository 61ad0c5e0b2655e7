//! The model's own enclosed spaces that lie wholly in a closure or beyond an end. They continue no surface, and stay
//! as they are.

use std::sync::Arc;

use glam::DVec3;

use super::space::{Space, SpaceId};
use super::wholes::Wholes;
use crate::error::Result;
use crate::geometry::Mapped;
use crate::scene::{Index, World};
use crate::surface::{PaintedSurface, Side};
use crate::work::Task;

#[derive(Debug)]
pub(super) struct Sealed {
    /// The spaces of the model without closures.
    wholes: Wholes,
    /// Those of them that are sealed away, in order. They are numbered anew from `first`.
    own: Vec<SpaceId>,
    first: u64,
}

impl Sealed {
    /// `exposed` are the polygons, in the model's coordinates, that the closures leave of the bodies at them.
    pub fn find<'a>(
        exposed: impl Iterator<Item = (Side, &'a [DVec3])>,
        closures: &Index,
        first: u64,
        surface: &Arc<PaintedSurface>,
        model: &World,
        task: &Task,
    ) -> Result<Self> {
        let wholes = Wholes::find(Arc::clone(surface), model, task)?;
        let is_covered = |space: &&Space| closures.holding(space.point.into()).is_some();
        let own = wholes.list[1..].iter().filter(is_covered).map(|space| space.id).collect();
        let mut sealed = Self { wholes, own, first };
        for (side, corners) in exposed {
            task.check()?;
            if let Some(space) = sealed.beside(side, corners, model) {
                sealed.own.remove((space.0 - first) as usize);
            }
        }
        Ok(sealed)
    }

    /// With no paint area yet.
    pub fn spaces(&self) -> impl Iterator<Item = Space> {
        let space = |(id, own): (u64, &SpaceId)| Space {
            id: SpaceId(id),
            paint_area: 0.0,
            ..self.wholes.list[own.0 as usize - 1]
        };
        (self.first..).zip(&self.own).map(space)
    }

    /// The one that a point is in.
    pub fn at(&self, point: DVec3, model: &World) -> Option<SpaceId> {
        self.own.first()?;
        self.id(self.wholes.at(point, model)?)
    }

    /// The one that touches an exposed polygon in a facet.
    pub fn beside(&self, side: Side, corners: &[DVec3], model: &World) -> Option<SpaceId> {
        self.own.first()?;
        let centre = (corners.iter().sum::<DVec3>() / corners.len() as f64).mapped(side.instance(model).to_local());
        self.id(self.wholes.of_region(side.slot as usize, self.wholes.surface.region_at(side, centre, model)?))
    }

    pub fn bytes(&self) -> usize {
        self.wholes.bytes()
    }

    fn id(&self, whole: SpaceId) -> Option<SpaceId> {
        self.own.binary_search(&whole).ok().map(|index| SpaceId(self.first + index as u64))
    }
}
