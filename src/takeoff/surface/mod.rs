//! The exposed and the hidden surface as triangles.

mod sources;
mod zoned;

use glam::DVec3;

use self::sources::by_source;
use super::{Classifier, Query};
use crate::air::SpaceId;
use crate::clip::Cell;
use crate::error::{Error, Result};
use crate::geometry::{Mapped, vector_area};
use crate::mesh::Origin;
use crate::methods::FacetMethod;
use crate::scene::{CoatingId, Instance, ObjectId, Part, Role};
use crate::work::{Task, try_with_capacity};

/// About the most memory that one facet takes on its way into a surface.
const BYTES_PER_FACET: f64 = 700.0;

/// Triangles in the model's coordinates, counter-clockwise seen from outside.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Surface {
    /// The corners.
    pub vertices: Vec<[f64; 3]>,
    /// Three indices into the vertices for each triangle.
    pub triangles: Vec<[u32; 3]>,
    /// The object that each triangle is a part of. It is empty for the surface of a [`Solid`](crate::Solid).
    pub objects: Vec<ObjectId>,
    /// One for each triangle of a [traced surface](crate::Grid::traced_surface), and otherwise empty.
    pub traces: Vec<Trace>,
}

/// Where a triangle of a surface comes from, and what it gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The index of the triangle of its object's mesh that it lies in. A curved primitive has none.
    pub triangle: Option<u32>,
    /// Its object's face, counting from 1.
    pub face: u32,
    /// Its coating, if it is paint and has one.
    pub coating: Option<CoatingId>,
    /// The space whose air it touches, if it is paint.
    pub space: Option<SpaceId>,
}

/// What a host can ask of any selection.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SurfaceOptions {
    /// Only this face.
    pub face: Option<u32>,
    pub traces: bool,
}

/// Which surface is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selection {
    /// The paint that a query's filters let through.
    Paint(Query, Label),
    /// Of one object, or of all.
    Hidden(Option<ObjectId>),
    /// All that was given of one object or of all, if they have this role.
    Whole(Option<ObjectId>, Role),
}

/// What painted triangles are labelled with the id of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Nothing,
    /// The last zone that holds them.
    Zone,
    Coating,
    Space,
}

struct Polygon {
    corners: Vec<DVec3>,
    object: ObjectId,
    label: Option<u64>,
    trace: Option<Box<Trace>>,
}

impl SurfaceOptions {
    /// Appends what is wanted of a polygon in one facet. Its trace has a coating and a space at most.
    fn add(self, polygon: Polygon, (instance, facet): (&Instance, usize), trace: Trace, list: &mut Vec<Polygon>) {
        if self.face.is_some_and(|face| face != instance.face(facet)) {
            return;
        }
        if !self.traces {
            return list.push(polygon);
        }
        list.extend(by_source(polygon.corners, instance, facet).into_iter().map(|(corners, triangle)| Polygon {
            corners,
            trace: Some(Box::new(Trace { triangle, face: instance.face(facet), ..trace })),
            ..polygon
        }));
    }
}

/// A surface under the exact method, and a label for each of its triangles.
pub(crate) fn surface(
    classifier: &Classifier,
    selection: Selection,
    task: &Task,
) -> Result<(Surface, Vec<Option<u64>>)> {
    surface_with(classifier, selection, SurfaceOptions::default(), task)
}

/// Like [`surface`], with options.
pub(crate) fn surface_with(
    classifier: &Classifier,
    selection: Selection,
    options: SurfaceOptions,
    task: &Task,
) -> Result<(Surface, Vec<Option<u64>>)> {
    let world = classifier.world;
    let (object, role) = match selection {
        Selection::Paint(Query { object, .. }, _) | Selection::Hidden(object) => (object, Role::Positive),
        Selection::Whole(object, role) => (object, role),
    };
    let part = object.map(|id| world.placed(id).map(|part| part.id));
    let is_chosen = |instance: &&Instance| {
        instance.part.role == role && instance.body().painted && part.is_none_or(|id| id == Some(instance.part.id))
    };
    let mut instances: Vec<&Instance> = world.bodies.instances().filter(is_chosen).collect();
    instances.sort_by_key(|instance| instance.part.id);
    let facets: usize = instances.iter().map(|instance| instance.body().facets.len()).sum();
    let sources =
        |own: &&Instance| (0..own.body().facets.len()).map(|facet| own.body().sources(facet).len()).sum::<usize>();
    let parts = if options.traces { instances.iter().map(sources).sum() } else { facets };
    let _claim = task.claim(parts as f64 * BYTES_PER_FACET, "the surface", "export the model in sections")?;
    task.stage(1.0, facets);
    let lists = task.map(instances.len(), |index| {
        let mut list = polygons(instances[index], classifier, selection, options, task)?;
        if instances[index].number == 0 && !matches!(selection, Selection::Paint(..)) {
            list.extend(repeats(&instances[index].part, options));
        }
        list.retain(|polygon| object.is_none_or(|id| id == polygon.object));
        task.advance(instances[index].body().facets.len());
        Ok(list)
    })?;
    let (count, corners) =
        lists.iter().flatten().fold((0, 0), |(count, corners), p| (count + 1, corners + p.corners.len()));
    if u32::try_from(corners).is_err() {
        return Err(Error::Limit(format!(
            "the surface has {corners} vertices, too many for 32-bit indices; export it in sections"
        )));
    }
    let (what, triangles) = ("the surface", corners.saturating_sub(2 * count));
    let mut labels = try_with_capacity(triangles, what)?;
    let mut surface = Surface {
        vertices: try_with_capacity(corners, what)?,
        triangles: try_with_capacity(triangles, what)?,
        objects: try_with_capacity(triangles, what)?,
        traces: try_with_capacity(if options.traces { triangles } else { 0 }, what)?,
    };
    for Polygon { corners, object, label, trace } in lists.into_iter().flatten() {
        task.check()?;
        let first = surface.vertices.len() as u32;
        surface.vertices.extend(corners.iter().map(DVec3::to_array));
        surface.triangles.extend((2..corners.len() as u32).map(|k| [first, first + k - 1, first + k]));
        surface.objects.resize(surface.triangles.len(), object);
        trace.into_iter().for_each(|trace| surface.traces.resize(surface.triangles.len(), *trace));
        labels.resize(surface.triangles.len(), label);
    }
    Ok((surface, labels))
}

fn polygons(
    instance: &Instance,
    classifier: &Classifier,
    selection: Selection,
    options: SurfaceOptions,
    task: &Task,
) -> Result<Vec<Polygon>> {
    let body = instance.body();
    let add = |cell: &Cell, label, trace, list: &mut _| {
        let polygon = Polygon { corners: cell.corners.to_vec(), object: cell.object, label, trace: None };
        options.add(polygon, (instance, cell.facet), trace, list);
    };
    match selection {
        Selection::Whole(..) => {
            let mut list = Vec::new();
            for (index, facet) in body.facets.iter().enumerate().filter(|(_, facet)| facet.origin == Origin::Given) {
                let corners = body.points(facet).map(|point| point.mapped(body.to_mesh()));
                let polygon = placed(&instance.part, instance.object(index), corners);
                options.add(polygon, (instance, index), Trace::default(), &mut list);
            }
            Ok(list)
        }
        Selection::Hidden(_) => FacetMethod::Exact.cells(instance, &classifier.world.bodies, task, |(), cell, list| {
            if cell.hidden && cell.area > 0.0 {
                add(cell, None, Trace::default(), list);
            }
            Ok(())
        }),
        Selection::Paint(query, label) => {
            classifier.painted(instance, FacetMethod::Exact, None, task, |bsp, cell, key, near, list| {
                if !key.is_selected(&query) {
                    return Ok(());
                }
                let chosen = |zone| query.zone.map_or(label == Label::Zone, |wanted| wanted == zone);
                classifier.zones.share_out(bsp, cell, near, chosen, task, |_, part, zone| {
                    let label = match label {
                        Label::Nothing => None,
                        Label::Zone => zone.map(|id| id.0),
                        Label::Coating => key.coating.map(|id| id.0),
                        Label::Space => key.space.map(|id| id.0),
                    };
                    if query.zone.is_none() || zone.is_some() {
                        add(part, label, Trace { coating: key.coating, space: key.space, ..Trace::default() }, list);
                    }
                    Ok(())
                })
            })
        }
    }
}

/// The triangles that are in none of a part's bodies because they repeat others.
fn repeats(part: &Part, options: SurfaceOptions) -> Vec<Polygon> {
    let prepared = &part.prepared;
    if prepared.findings.iter().all(|found| found.repeated_triangles == 0) {
        return Vec::new();
    }
    let mut used = vec![false; prepared.mesh.triangles().len()];
    let sources = prepared.bodies.iter().flat_map(|body| (0..body.facets.len()).flat_map(|facet| body.sources(facet)));
    sources.for_each(|&source| used.get_mut(source as usize).into_iter().for_each(|used| *used = true));
    let left = (0..used.len()).filter(|&index| !used[index]).map(|index| (index, prepared.triangle(index)));
    let mut list = Vec::new();
    for (index, [a, b, c]) in left.filter(|&(_, corners)| vector_area(corners) != DVec3::ZERO) {
        for (is_back, corners) in
            [(false, [a, b, c]), (true, [c, b, a])].into_iter().take(prepared.skin.sides() as usize)
        {
            let ((object, triangle), face) = (part.source(index as u32), part.face_of(index as u32, is_back));
            let trace = options.traces.then(|| Box::new(Trace { triangle: Some(triangle), face, ..Trace::default() }));
            list.extend(
                options.face.is_none_or(|own| own == face).then(|| Polygon { trace, ..placed(part, object, corners) }),
            );
        }
    }
    list
}

fn placed(part: &Part, object: ObjectId, corners: impl IntoIterator<Item = DVec3>) -> Polygon {
    let mut corners: Vec<DVec3> = corners.into_iter().map(|corner| corner.mapped(part.to_world())).collect();
    if part.is_mirrored() {
        corners.reverse();
    }
    Polygon { corners, object, label: None, trace: None }
}
