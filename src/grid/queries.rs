//! Reading the results.

use glam::DVec3;

use super::Grid;
use super::compute::cached;
use crate::error::{Error, Result};
use crate::geometry::{Aabb, MAX_COORDINATE};
use crate::mesh::Findings;
use crate::methods::{FacetMethod, Measured};
use crate::scene::{Instance, ObjectId, Role};
use crate::takeoff::{self, AreaKind, Classifier, Query, Selection, Space, SpaceId, Spaces, Surface, Takeoff, Warning};
use crate::work::{Job, try_with_capacity};

impl Grid {
    /// An area, in the square of the model's unit. A negative object has none.
    ///
    /// Zones, facing and coatings need the exact or the grid method, and spaces the exact one.
    pub fn area(&self, query: Query) -> Result<f64> {
        if query != (Query { object: query.object, ..Query::new(query.kind) }) {
            return Ok(self.takeoff_for(&query)?.area(&query));
        }
        let areas = &self.results()?.areas;
        let (paint, gross) = match query.object {
            Some(id) => self.measured(id)?.map_or((0.0, 0.0), |object| (object.paint, object.gross)),
            None => (areas.paint(), areas.gross()),
        };
        Ok(match query.kind {
            AreaKind::Paint => paint,
            AreaKind::Gross => gross,
            AreaKind::Hidden => (gross - paint).max(0.0),
        })
    }

    /// The standard error of the paint area, of one object or of all. It needs the Crofton method.
    pub fn standard_error(&self, object: Option<ObjectId>) -> Result<f64> {
        let total = self
            .results()?
            .areas
            .standard_error
            .ok_or_else(|| self.unsupported("a standard error", "the crofton method"))?;
        let of_object = |id| Ok(self.measured(id)?.and_then(|object| object.standard_error).unwrap_or(0.0));
        object.map_or(Ok(total), of_object)
    }

    /// The paint, gross or hidden area of each triangle of an object's mesh. It needs the exact method.
    pub fn triangle_areas(&self, id: ObjectId, kind: AreaKind) -> Result<Vec<f64>> {
        self.require_exact("the area of each triangle")?;
        let positive = self.measured(id)?.is_some();
        let curved = || {
            Error::InvalidArgument(format!("{} is a curved primitive, which has no triangles", self.scene.label(id)))
        };
        let count = self.scene.get(id)?.as_mesh().ok_or_else(curved)?.triangles().len();
        let mut areas = try_with_capacity(count, "the triangles' areas")?;
        areas.resize(count, 0.0);
        if let Some(part) = self.world.parts.get(&id).filter(|_| positive) {
            self.run(|job| takeoff::triangle_areas(part, kind, &self.world.bodies, &mut areas, job))?;
        }
        Ok(areas)
    }

    /// The painted, the hidden or the gross surface as triangles. The first two need the exact method.
    pub fn surface(&self, kind: AreaKind) -> Result<Surface> {
        let selection = match kind {
            AreaKind::Paint => Selection::Paint,
            AreaKind::Hidden => Selection::Hidden,
            AreaKind::Gross => Selection::Whole(Role::Positive),
        };
        if kind != AreaKind::Gross {
            self.require_exact("the painted or the hidden surface")?;
        }
        self.results()?;
        self.run(|job| Ok(takeoff::surface(&self.classifier(job)?, selection, job)?.0))
    }

    /// Every space: the outside first, and then by falling paint area. It needs the exact method.
    pub fn spaces(&self) -> Result<&[Space]> {
        Ok(&self.found_spaces()?.list)
    }

    /// The space that a point is in. A point inside a solid is refused. It needs the exact method.
    pub fn space_at(&self, point: [f64; 3]) -> Result<SpaceId> {
        self.require_exact("spaces")?;
        check_points(&[point])?;
        let refuse =
            |place: String| Error::InvalidArgument(format!("the point {point:?} is {place}; give a point in the air"));
        let position = DVec3::from(point);
        if let Some(Instance { part, .. }) =
            self.world.bodies.find(&Aabb::around([position]).into(), |instance| instance.contains(position))
        {
            return Err(refuse(format!("inside {}", self.scene.label(part.id))));
        }
        self.found_spaces()?
            .at(position)
            .ok_or_else(|| refuse("in a joint, or a gap narrower than the tolerance".into()))
    }

    /// What was found in an object's triangles and put right.
    pub fn findings(&self, id: ObjectId) -> Result<Findings> {
        self.results()?;
        self.scene.get(id)?;
        Ok(self.world.parts.get(&id).map(|part| part.prepared.findings).unwrap_or_default())
    }

    /// What may matter to the results. Thin parts that the solids lack are among them once a solid has been asked for.
    pub fn warnings(&self) -> Result<Vec<Warning>> {
        let results = self.results()?;
        let find = |job: &Job| takeoff::warnings(&self.scene, &self.world, &self.settings, &results.areas, job);
        let of_model = cached(&results.derived.warnings, || self.run(find))?;
        Ok(self.file_warnings.iter().chain(of_model).cloned().chain(self.thin_parts_warning()).collect())
    }

    /// The table that answers a query for paint area, once its filters are found valid.
    pub(super) fn takeoff_for(&self, query: &Query) -> Result<&Takeoff> {
        let results = self.results()?;
        if query.kind != AreaKind::Paint {
            let message =
                "only paint area is split by zone, space, facing and coating; gross and hidden area go by object";
            return Err(Error::InvalidArgument(message.into()));
        }
        query.object.map(|id| self.measured(id)).transpose()?;
        query.coating.flatten().map(|id| self.coating(id)).transpose()?;
        if let Some(id) = query.zone
            && self.scene.get(id)?.role() != Role::Zone
        {
            return Err(Error::InvalidArgument(format!(
                "{} is no zone; ask for it as an object",
                self.scene.label(id)
            )));
        }
        if let Some(id) = query.space {
            let spaces = self.found_spaces()?;
            let unknown =
                || Error::NotFound(format!("there is no space {id}; the model has spaces 1 to {}", spaces.list.len()));
            return (1..=spaces.list.len() as u64).contains(&id.0).then_some(&spaces.takeoff).ok_or_else(unknown);
        }
        let method = results
            .method
            .ok_or_else(|| self.unsupported("area by zone, facing or coating", "the exact or the grid method"))?;
        cached(&results.takeoff, || self.run(|job| Takeoff::of(&self.classifier(job)?, method, &results.areas, job)))
    }

    pub(super) fn classifier(&self, job: &Job) -> Result<Classifier<'_>> {
        Classifier::new(&self.world, self.settings.up, self.scene.coatings(), job)
    }

    pub(super) fn require_exact(&self, what: &str) -> Result<()> {
        if self.results()?.method == Some(FacetMethod::Exact) {
            Ok(())
        } else {
            Err(self.unsupported(what, "the exact method"))
        }
    }

    fn found_spaces(&self) -> Result<&Spaces> {
        self.require_exact("spaces")?;
        cached(&self.results.derived.spaces, || self.run(|job| Spaces::find(&self.classifier(job)?, job)))
    }

    /// An object's result; `None` if it is negative.
    fn measured(&self, id: ObjectId) -> Result<Option<&Measured>> {
        if self.scene.get(id)?.role() == Role::Zone {
            return Err(Error::InvalidArgument(format!(
                "{} has no area of its own; ask for it as a zone",
                self.scene.label(id)
            )));
        }
        Ok(self.results()?.areas.objects.get(&id))
    }

    fn unsupported(&self, what: &str, who: &str) -> Error {
        Error::Unsupported(format!("the {} method cannot give {what}; {who} can", self.settings.method()))
    }
}

pub(super) fn check_points(points: &[[f64; 3]]) -> Result<()> {
    match points.iter().position(|point| !point.iter().all(|x| x.abs() <= MAX_COORDINATE)) {
        Some(index) => Err(Error::InvalidArgument(format!(
            "point {index} is {:?}; coordinates must be finite and within ±{MAX_COORDINATE:e}",
            points[index]
        ))),
        None => Ok(()),
    }
}
