//! The exposed and the hidden surface as triangles.

use glam::DVec3;

use super::areas::is_painted;
use super::gauge::Piece;
use super::stencil::Stencil;
use super::{Gauge, Sorter};
use crate::error::{Error, Result};
use crate::geometry::vector_area;
use crate::mesh::Origin;
use crate::scene::{Mapped, Member, ObjectId, Part, Role};
use crate::work::{Job, try_with_capacity};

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

/// Which surface is wanted, and what its triangles are labelled with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selection {
    Paint,
    /// Labelled with the id of the last zone that holds them.
    PaintByZone,
    /// Labelled with the id of their coating.
    PaintByCoating,
    Hidden,
    /// All that was given of the objects of one role.
    Whole(Role),
}

struct Polygon {
    corners: Vec<DVec3>,
    object: ObjectId,
    label: Option<u64>,
}

/// A surface under the exact method, and a label for each of its triangles.
pub(crate) fn surface(sorter: &Sorter, selection: Selection, job: &Job) -> Result<(Surface, Vec<Option<u64>>)> {
    let assembly = sorter.assembly;
    let wanted = |member: &&Member| match selection {
        Selection::Whole(role) => member.part.role == role && member.body().painted,
        _ => is_painted(member),
    };
    let mut members: Vec<&Member> = assembly.bodies.members().filter(wanted).collect();
    members.sort_by_key(|member| member.part.id);
    let facets: usize = members.iter().map(|member| member.body().facets.len()).sum();
    let _claim = job.claim(facets as f64 * BYTES_PER_FACET, "the surface", "export the model in sections")?;
    job.stage(1.0, facets);
    let lists = job.map(members.len(), |index| {
        let mut list = polygons(members[index], sorter, selection, job)?;
        if members[index].number == 0 && matches!(selection, Selection::Hidden | Selection::Whole(_)) {
            list.extend(repeats(&members[index].part));
        }
        job.advance(members[index].body().facets.len());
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
        job.check()?;
        let first = surface.vertices.len() as u32;
        surface.vertices.extend(corners.iter().map(DVec3::to_array));
        surface.triangles.extend((2..corners.len() as u32).map(|k| [first, first + k - 1, first + k]));
        surface.objects.resize(surface.triangles.len(), object);
        labels.resize(surface.triangles.len(), label);
    }
    Ok((surface, labels))
}

fn polygons(member: &Member, sorter: &Sorter, selection: Selection, job: &Job) -> Result<Vec<Polygon>> {
    let (body, object) = (member.body(), member.part.id);
    if let Selection::Whole(_) = selection {
        let given = body.facets.iter().filter(|facet| facet.origin == Origin::Given);
        return Ok(given.map(|facet| placed(&member.part, body.points(facet))).collect());
    }
    Gauge::Exact.pieces(member, &sorter.assembly.bodies, job, |stencil: &mut Stencil, piece, list| {
        let mut keep = |piece: &Piece, label| list.push(Polygon { corners: piece.corners.to_vec(), object, label });
        match selection {
            _ if piece.area == 0.0 || piece.hidden != (selection == Selection::Hidden) => {}
            Selection::PaintByZone => sorter.label(stencil, piece, object, true, job, keep)?,
            Selection::PaintByCoating => sorter.label(stencil, piece, object, false, job, keep)?,
            _ => keep(piece, None),
        }
        Ok(())
    })
}

/// The triangles that are in none of a part's bodies because they repeat others.
fn repeats(part: &Part) -> Vec<Polygon> {
    let prepared = &part.prepared;
    if prepared.findings.repeated_triangles == 0 {
        return Vec::new();
    }
    let mut used = vec![false; prepared.mesh.triangles().len()];
    let sources = prepared.bodies.iter().flat_map(|body| (0..body.facets.len()).flat_map(|facet| body.sources(facet)));
    sources.for_each(|&source| used.get_mut(source as usize).into_iter().for_each(|used| *used = true));
    let left = (0..used.len()).filter(|&index| !used[index]).map(|index| prepared.triangle(index));
    let sides = |[a, b, c]: [DVec3; 3]| [[a, b, c], [c, b, a]].into_iter().take(prepared.skin.sides() as usize);
    left.filter(|&corners| vector_area(corners) != DVec3::ZERO)
        .flat_map(sides)
        .map(|corners| placed(part, corners))
        .collect()
}

fn placed(part: &Part, corners: impl IntoIterator<Item = DVec3>) -> Polygon {
    let mut corners: Vec<DVec3> = corners.into_iter().map(|corner| corner.mapped(part.to_world())).collect();
    if part.is_mirrored() {
        corners.reverse();
    }
    Polygon { corners, object: part.id, label: None }
}
