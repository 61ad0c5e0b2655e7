//! The exposed and the hidden surface as triangles.

mod zoned;

use glam::DVec3;

use super::{Classifier, Query};
use crate::air::SpaceId;
use crate::clip::Cell;
use crate::error::{Error, Result};
use crate::geometry::{Mapped, vector_area};
use crate::mesh::Origin;
use crate::methods::FacetMethod;
use crate::scene::{Instance, ObjectId, Part, Role};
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
}

/// A surface under the exact method, and a label for each of its triangles.
pub(crate) fn surface(
    classifier: &Classifier,
    selection: Selection,
    task: &Task,
) -> Result<(Surface, Vec<Option<u64>>)> {
    let world = classifier.world;
    let (object, role) = match selection {
        Selection::Paint(Query { object, .. }, _) | Selection::Hidden(object) => (object, Role::Positive),
        Selection::Whole(object, role) => (object, role),
    };
    let part = object.map(|id| world.placed(id).map(|part| part.id));
    let wanted = |instance: &&Instance| {
        instance.part.role == role && instance.body().painted && part.is_none_or(|id| id == Some(instance.part.id))
    };
    let mut instances: Vec<&Instance> = world.bodies.instances().filter(wanted).collect();
    instances.sort_by_key(|instance| instance.part.id);
    let facets: usize = instances.iter().map(|instance| instance.body().facets.len()).sum();
    let _claim = task.claim(facets as f64 * BYTES_PER_FACET, "the surface", "export the model in sections")?;
    task.stage(1.0, facets);
    let lists = task.map(instances.len(), |index| {
        let mut list = polygons(instances[index], classifier, selection, task)?;
        if instances[index].number == 0 && !matches!(selection, Selection::Paint(..)) {
            list.extend(repeats(&instances[index].part));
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
    };
    for Polygon { corners, object, label } in lists.into_iter().flatten() {
        task.check()?;
        let first = surface.vertices.len() as u32;
        surface.vertices.extend(corners.iter().map(DVec3::to_array));
        surface.triangles.extend((2..corners.len() as u32).map(|k| [first, first + k - 1, first + k]));
        surface.objects.resize(surface.triangles.len(), object);
        labels.resize(surface.triangles.len(), label);
    }
    Ok((surface, labels))
}

fn polygons(instance: &Instance, classifier: &Classifier, selection: Selection, task: &Task) -> Result<Vec<Polygon>> {
    let body = instance.body();
    let polygon = |cell: &Cell, label| Polygon { corners: cell.corners.to_vec(), object: cell.object, label };
    match selection {
        Selection::Whole(..) => {
            let given = body.facets.iter().enumerate().filter(|(_, facet)| facet.origin == Origin::Given);
            let corners = |facet| body.points(facet).map(|point| point.mapped(body.to_mesh()));
            Ok(given.map(|(index, facet)| placed(&instance.part, instance.object(index), corners(facet))).collect())
        }
        Selection::Hidden(_) => FacetMethod::Exact.cells(instance, &classifier.world.bodies, task, |(), cell, list| {
            list.extend((cell.hidden && cell.area > 0.0).then(|| polygon(cell, None)));
            Ok(())
        }),
        Selection::Paint(query, label) => {
            classifier.painted(instance, FacetMethod::Exact, None, task, |bsp, cell, key, near, list| {
                let enclosed = query.space == Some(SpaceId::ENCLOSED) && key.space != Some(SpaceId::OUTSIDE);
                if !key.passes(&query) || !(query.space.is_none() || query.space == key.space || enclosed) {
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
                    list.extend((query.zone.is_none() || zone.is_some()).then(|| polygon(part, label)));
                    Ok(())
                })
            })
        }
    }
}

/// The triangles that are in none of a part's bodies because they repeat others.
fn repeats(part: &Part) -> Vec<Polygon> {
    let prepared = &part.prepared;
    if prepared.findings.iter().all(|found| found.repeated_triangles == 0) {
        return Vec::new();
    }
    let mut used = vec![false; prepared.mesh.triangles().len()];
    let sources = prepared.bodies.iter().flat_map(|body| (0..body.facets.len()).flat_map(|facet| body.sources(facet)));
    sources.for_each(|&source| used.get_mut(source as usize).into_iter().for_each(|used| *used = true));
    let left = (0..used.len()).filter(|&index| !used[index]).map(|index| (index, prepared.triangle(index)));
    let sides = |[a, b, c]: [DVec3; 3]| [[a, b, c], [c, b, a]].into_iter().take(prepared.skin.sides() as usize);
    left.filter(|&(_, corners)| vector_area(corners) != DVec3::ZERO)
        .flat_map(|(index, corners)| sides(corners).map(move |side| placed(part, part.source(index as u32).0, side)))
        .collect()
}

fn placed(part: &Part, object: ObjectId, corners: impl IntoIterator<Item = DVec3>) -> Polygon {
    let mut corners: Vec<DVec3> = corners.into_iter().map(|corner| corner.mapped(part.to_world())).collect();
    if part.is_mirrored() {
        corners.reverse();
    }
    Polygon { corners, object, label: None }
}
