//! Reading the results.

use super::Grid;
use super::results::cached;
use super::tables::Detail;
use crate::air::{Clearance, SpaceId};
use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;
use crate::mesh::Findings;
use crate::methods::{FacetMethod, Measured};
use crate::scene::{ObjectId, Role};
use crate::takeoff::{
    self, AreaKind, Classifier, Label, Query, Selection, Surface, SurfaceOptions, Takeoff, Warning, WarningKind,
};
use crate::work::{Task, try_with_capacity};

impl Grid {
    /// An area, in the square of the model's unit. A negative object has none.
    ///
    /// Faces, zones, facing, bores and coatings need the exact or the grid method. Spaces, reach and hold-back need the exact
    /// one.
    pub fn area(&self, query: Query) -> Result<f64> {
        if let Some(id) = query.space.filter(|&id| query == Query::paint().space(id)) {
            self.detail_of_paint(&query)?;
            return Ok(self.found_spaces()?.paint_area(id));
        }
        if let (Some(face), AreaKind::Gross | AreaKind::Hidden) = (query.face, query.kind) {
            self.check(&query)?;
            let part = query.object.and_then(|id| self.world.parts.get(&id)).filter(|part| part.role == Role::Positive);
            let paint = (query.kind == AreaKind::Hidden).then(|| self.area(Query { kind: AreaKind::Paint, ..query }));
            return Ok((part.map_or(0.0, |part| part.face_gross(face)) - paint.unwrap_or(Ok(0.0))?).max(0.0));
        }
        if query.is_filtered() {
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
        if let Some(part) = self.world.placed(id).filter(|_| positive) {
            self.run(|task| takeoff::triangle_areas(part, id, kind, &self.world.bodies, &mut areas, task))?;
        }
        Ok(areas)
    }

    /// The surface whose area a query, or a kind of area, gives, as triangles. All but the gross surface need the
    /// exact method.
    pub fn surface(&self, query: impl Into<Query>) -> Result<Surface> {
        self.surface_of(query.into(), false)
    }

    /// Like [`surface`](Self::surface), with a [`Trace`](crate::Trace) for each triangle, so that a host can colour its
    /// own view. The surface is cut along the host's triangles, and for paint the spaces are found.
    pub fn traced_surface(&self, query: impl Into<Query>) -> Result<Surface> {
        self.surface_of(query.into(), true)
    }

    fn surface_of(&self, query: Query, traces: bool) -> Result<Surface> {
        let selection = match query.kind {
            AreaKind::Paint => Selection::Paint(query, if traces { Label::Space } else { Label::Nothing }),
            AreaKind::Hidden => Selection::Hidden(query.object),
            AreaKind::Gross => Selection::Whole(query.object, Role::Positive),
        };
        if query.kind != AreaKind::Gross {
            self.require_exact("the painted or the hidden surface")?;
        }
        self.check(&query)?;
        Ok(self.selected_with(selection, SurfaceOptions { face: query.face, traces })?.0)
    }

    /// The greatest tolerance that was used for any face of an object: the one that is set, unless rounding or a closed
    /// crack has raised it. Between two objects the greater one holds.
    pub fn tolerance_used(&self, id: ObjectId) -> Result<f64> {
        self.results()?;
        self.scene.get(id)?;
        Ok(self.world.tolerance(id).unwrap_or(self.settings.lengths().tolerance))
    }

    /// What was found in an object's triangles and put right.
    pub fn findings(&self, id: ObjectId) -> Result<Findings> {
        self.results()?;
        self.scene.get(id)?;
        Ok(self.world.placed(id).map(|part| part.findings(id)).unwrap_or_default())
    }

    /// What may matter to the results. Spaces that are nearly closed are among them once the spaces have been asked
    /// for, and thin parts that the solids lack once a solid has.
    pub fn warnings(&self) -> Result<Vec<Warning>> {
        let results = self.results()?;
        let find = |task: &Task| {
            let paint = |body: &_, areas: &mut _| results.paint_of(body, areas);
            takeoff::warnings(
                &self.scene,
                &self.world,
                &self.settings,
                &results.areas,
                (self.narrow_gaps(task)?, &paint),
                task,
            )
        };
        let of_model = cached(&results.derived.warnings, || self.run(find))?;
        let of_model = of_model
            .iter()
            .map(|warning| self.largest_file.with_true_cause(warning.clone(), &self.world, self.settings.unit));
        let of_rules = self.rule_warnings()?;
        let nearly_closed = match results.derived.spaces.get().map_or(Ok(&[][..]), |_| self.nearly_closed()) {
            Err(Error::OutOfMemory(why)) => {
                let message = format!("spaces that are nearly closed were not looked for, because {why}");
                vec![Warning::general(WarningKind::NearlyClosed, message)]
            }
            found => found?.iter().map(|space| Warning::nearly_closed(space, self.settings.unit)).collect(),
        };
        Ok(self
            .file_warnings
            .iter()
            .cloned()
            .chain(of_rules)
            .chain(self.scan_warnings())
            .chain(nearly_closed)
            .chain(of_model)
            .chain(self.thin_parts_warning())
            .collect())
    }

    /// The table that answers a query for paint area, once its filters are found valid.
    pub(super) fn takeoff_for(&self, query: &Query) -> Result<&Takeoff> {
        let (results, detail) = (self.results()?, self.detail_of_paint(query)?);
        let method = self.facet_method()?;
        // Edits keep the plain table up to date, but it knows of no rules.
        let is_plain = detail == Detail::default() && !self.has_rules();
        let table = if is_plain { &results.takeoff } else { results.derived.tables.areas.of(detail) };
        cached(table, || self.run(|task| Takeoff::of(&self.classifier(detail, task)?, method, &results.areas, task)))
    }

    pub(crate) fn facet_method(&self) -> Result<FacetMethod> {
        self.results()?.method.ok_or_else(|| {
            self.unsupported("area by face, zone, facing, bore or coating", "the exact or the grid method")
        })
    }

    /// What a query needs, once it is found to be a valid one for paint.
    pub(crate) fn detail_of_paint(&self, query: &Query) -> Result<Detail> {
        self.results()?;
        if query.kind != AreaKind::Paint {
            return Err(only_paint());
        }
        self.check(query)?;
        self.detail(query)
    }

    /// A surface, and a label for each of its triangles.
    pub(crate) fn selected(&self, selection: Selection) -> Result<(Surface, Vec<Option<u64>>)> {
        self.selected_with(selection, SurfaceOptions::default())
    }

    fn selected_with(&self, selection: Selection, options: SurfaceOptions) -> Result<(Surface, Vec<Option<u64>>)> {
        let detail = match selection {
            Selection::Paint(query, Label::Nothing | Label::Zone) if !query.is_filtered() => Detail::default(),
            Selection::Paint(query, Label::Space) => self.detail(&query.space(SpaceId::ENCLOSED))?,
            Selection::Paint(query, _) => self.detail(&query)?,
            Selection::Hidden(_) | Selection::Whole(..) => Detail::default(),
        };
        self.run(|task| takeoff::surface_with(&self.classifier(detail, task)?, selection, options, task))
    }

    pub(crate) fn classifier(&self, detail: Detail, task: &Task) -> Result<Classifier<'_>> {
        let spaces = detail.spaces.then(|| self.found_spaces()).transpose()?;
        let coatings = self.located_coatings(detail)?;
        let paint = self.results()?.areas.paint();
        let clearance = self.clearance.filter(|_| detail.reach).map(|length| Clearance::new(length, paint));
        let hold_back = detail.hold_back.then(|| self.found_hold_back()).transpose()?;
        let mut classifier = Classifier::new(&self.world, &self.settings, coatings, spaces, task)?;
        if detail.bore {
            takeoff::find_bores(self.world.painted(), task)?;
        }
        (classifier.clearance, classifier.hold_back) = (clearance, hold_back);
        (classifier.bores, classifier.faces) = (detail.bore, detail.faces);
        Ok(classifier)
    }

    /// What a query, the coated places and the rules need. Spaces and erection faces, if so, are found now.
    fn detail(&self, query: &Query) -> Result<Detail> {
        let coated = self.detail_of_coatings(query)?;
        let (spaces, reach) = (coated.spaces || query.space.is_some(), coated.reach || query.reach.is_some());
        let (bore, hold_back) = (coated.bore || query.bore.is_some(), coated.hold_back || query.hold_back.is_some());
        if reach {
            self.require_exact("what is out of reach")?;
            let why = if query.reach.is_some() { "reach was asked for" } else { "what is out of reach has a coating" };
            self.clearance.ok_or_else(|| Error::InvalidArgument(format!("{why}, but no clearance is set; set one")))?;
        }
        if spaces {
            self.found_spaces()?;
        }
        if hold_back {
            self.found_hold_back()?;
        }
        Ok(Detail { faces: coated.faces || query.face.is_some(), spaces, reach, bore, hold_back, ..coated })
    }

    /// Refuses a query whose filters name what is not there.
    fn check(&self, query: &Query) -> Result<()> {
        self.results()?;
        if query.kind != AreaKind::Paint && query.is_only_for_paint() {
            return Err(only_paint());
        }
        query.object.map(|id| self.measured(id)).transpose()?;
        if let Some(face) = query.face {
            let alone =
                || Error::InvalidArgument(format!("face {face} is asked for, but of no object; name the object too"));
            self.check_face(query.object.ok_or_else(alone)?, face)?;
        }
        self.check_paint_filters(query)?;
        if let Some(id) = query.zone
            && self.scene.get(id)?.role() != Role::Zone
        {
            return Err(Error::InvalidArgument(format!(
                "{} is no zone; ask for it as an object",
                self.scene.label(id)
            )));
        }
        if let Some(id) = query.space.filter(|&id| id != SpaceId::ENCLOSED) {
            let count = self.spaces()?.len() as u64;
            if !(1..=count).contains(&id.0) {
                return Err(Error::NotFound(format!("there is no space {id}; the model has spaces 1 to {count}")));
            }
        }
        Ok(())
    }

    /// Refuses a face that an object does not have.
    pub(super) fn check_face(&self, id: ObjectId, face: u32) -> Result<()> {
        let count = self.scene.get(id)?.face_count();
        let unknown = || format!("{} has no face {face}; its faces are 1 to {count}", self.scene.label(id));
        if (1..=count).contains(&face) { Ok(()) } else { Err(Error::NotFound(unknown())) }
    }

    pub(crate) fn require_exact(&self, what: &str) -> Result<()> {
        if self.results()?.method == Some(FacetMethod::Exact) {
            Ok(())
        } else {
            Err(self.unsupported(what, "the exact method"))
        }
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

fn only_paint() -> Error {
    let message = "only paint area is split by zone, space, facing, reach, bore, hold-back and coating; gross and hidden area go by object and face";
    Error::InvalidArgument(message.into())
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
