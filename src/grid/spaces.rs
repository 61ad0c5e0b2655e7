//! Queries on the air in and around the model.

use std::sync::Arc;

use glam::DVec3;

use super::Grid;
use super::queries::check_points;
use super::results::cached;
use crate::air::{Leak, NearlyClosed, Space, SpaceId, Spaces, Stops};
use crate::error::{Error, Result};
use crate::margins::DOUBTFUL_GAP;
use crate::scene::{Part, Role};
use crate::surface::{NarrowGaps, PaintedSurface};
use crate::work::Task;

impl Grid {
    /// Every space: the outside first, and then by falling paint area. It needs the exact method.
    pub fn spaces(&self) -> Result<&[Space]> {
        Ok(&self.found_spaces()?.list)
    }

    /// The space that a point is in. A point inside a solid is refused. One inside a closure or beyond an end has the
    /// space of the nearest surface there. It needs the exact method.
    pub fn space_at(&self, point: [f64; 3]) -> Result<SpaceId> {
        self.require_exact("spaces")?;
        check_points(&[point])?;
        let refuse =
            |place: String| Error::InvalidArgument(format!("the point {point:?} is {place}; give a point in the air"));
        let position = DVec3::from(point);
        if let Some(solid) = self.world.bodies.holding(position) {
            return Err(refuse(format!("inside {}", self.scene.label(solid.object(0)))));
        }
        let space = self.found_spaces()?.at(position, &self.world);
        space.ok_or_else(|| refuse("in a joint, or a gap narrower than the tolerance".into()))
    }

    /// The tightest place on the widest way between two points in the air, or `None` if there is no way. It needs the
    /// exact method, and takes no notice of the [opening](Self::set_opening).
    ///
    /// Each point first moves to the middle of its surroundings, so its own distance to a wall does not count. The way
    /// that is found is a real one, and no other is more than a quarter wider.
    pub fn leak(&self, from: [f64; 3], to: [f64; 3]) -> Result<Option<Leak>> {
        self.space_at(from)?;
        self.space_at(to)?;
        let spaces = self.found_spaces()?;
        let (points, metre) = ([from, to].map(DVec3::from), self.settings.lengths().metre);
        self.run(|task| spaces.leak(points, self.narrow_gaps(task)?, metre, &self.world, task))
    }

    /// The spaces that would hold 1 m³ or more but for gaps narrower than 2 mm, by falling volume. They stay open, and
    /// each has a [warning](Self::warnings). It needs the exact method.
    pub fn nearly_closed(&self) -> Result<&[NearlyClosed]> {
        let (spaces, metre) = (self.found_spaces()?, self.settings.lengths().metre);
        if self.opening.is_some_and(|diameter| diameter >= DOUBTFUL_GAP * metre) {
            return Ok(&[]);
        }
        let find = |task: &Task| spaces.nearly_closed(self.narrow_gaps(task)?, metre, &self.world, task);
        Ok(cached(&self.results.derived.nearly_closed, || self.run(find))?)
    }

    pub(super) fn found_spaces(&self) -> Result<&Spaces> {
        self.require_exact("spaces")?;
        cached(&self.results.derived.spaces, || {
            self.run(|task| {
                let surface = self.surface_within(if self.opening.is_some() { 0.1 } else { 0.9 }, task)?;
                let closures = self.scene.objects().filter(|(_, object)| object.role() == Role::Closure).collect();
                let closures = task.map_owned(closures, |(id, own)| Part::of_closure(id, own, &self.settings, task))?;
                let stops = Stops { closures, ends: self.air.ends, opening: self.opening };
                Spaces::find(surface, stops, &self.settings, &self.world, task)
            })
        })
    }

    /// The results have to be the exact method's.
    pub(super) fn painted_surface(&self) -> Result<&Arc<PaintedSurface>> {
        self.results.surface.get().map_or_else(|| self.run(|task| self.surface_within(1.0, task)), Ok)
    }

    pub(crate) fn narrow_gaps(&self, task: &Task) -> Result<&NarrowGaps> {
        let (results, metre) = (&self.results, self.settings.lengths().metre);
        cached(&results.derived.gaps, || {
            NarrowGaps::find(&self.world, &|body, areas| results.paint_of(body, areas), metre, task)
        })
    }

    /// The painted surface, found if need be as a part of a task, whose progress it takes to `until`.
    fn surface_within(&self, until: f64, task: &Task) -> Result<&Arc<PaintedSurface>> {
        cached(&self.results.surface, || {
            let paint = |body: &_, areas: &mut _| self.results.paint_of(body, areas);
            PaintedSurface::find(&self.world, &paint, self.crease_angle, until, task).map(Arc::new)
        })
    }
}
