//! The areas of the host's own triangles, under the exact method.

use std::sync::Arc;

use super::site::{Site, Standing};
use super::stencil::Stencil;
use super::{AreaKind, exact};
use crate::error::Result;
use crate::geometry::vector_area;
use crate::scene::{Index, Member, Part};
use crate::work::Job;

/// Fills in `areas`, which holds a zero for each triangle of the part's mesh.
pub(crate) fn triangle_areas(
    part: &Arc<Part>,
    kind: AreaKind,
    bodies: &Index,
    areas: &mut [f64],
    job: &Job,
) -> Result<()> {
    let members: Vec<Member> = Member::all_of(part).filter(|_| kind != AreaKind::Gross).collect();
    for (triangle, share) in job.map(members.len(), |index| exposed(&members[index], bodies, job))?.concat() {
        areas[triangle as usize] += share;
    }
    let sides = part.prepared.skin.sides();
    for (triangle, area) in areas.iter_mut().enumerate() {
        let share = if kind == AreaKind::Paint { *area } else { sides - *area };
        *area = share * vector_area(part.prepared.triangle(triangle)).length() * part.weight();
    }
    Ok(())
}

/// The triangles in a body, each with the share of it that is exposed.
fn exposed(member: &Member, bodies: &Index, job: &Job) -> Result<Vec<(u32, f64)>> {
    let (site, body) = (Site::new(member, bodies), member.body());
    site.survey(None, &mut Stencil::default(), job, |stencil, index, standing, output| {
        let facet = &body.facets[index];
        for &source in body.sources(index).iter().filter(|_| body.paints(facet)) {
            let share = match standing {
                Standing::Exposed => 1.0,
                Standing::Hidden => 0.0,
                Standing::Contested(near) => {
                    // The triangle may have been turned, or moved a little to close a crack.
                    let given = member.part.prepared.triangle(source as usize);
                    let mut corners = given.map(|corner| corner - facet.plane.normal * facet.plane.height(corner));
                    if vector_area(corners).dot(facet.plane.normal) < 0.0 {
                        corners.reverse();
                    }
                    exact::mark(stencil, &site, index, corners.into_iter(), near, job)?;
                    1.0 - stencil.covered_share(job)?
                }
            };
            output.push((source, share));
        }
        Ok(())
    })
}
