//! Adaptively sampled distance fields, after Figueiredo and others, who give an object's paint area as
//! (own + difference − intersection) / 2 against its neighbours.
//!
//! The walls that a neighbour adds to the difference are those that it adds to the intersection. The identity is
//! taken cell by cell, so they cancel and are never contoured, and the own area is known. What is left is to find
//! how much of the object's own surface goes to each of the two, and for that a neighbour's field is needed on this
//! surface alone. It is the distance, along the surface, to the edge of what the neighbour hides within the
//! tolerance. Unlike the distance in space, it sees contact, and loses no thin plate and no strip beside a joint.
//!
//! 1. The hierarchies tell which facets have a neighbour near. The others need no field.
//! 2. Each of those facets goes down its body's [`octree`], whose cells are halved along one axis at a time.
//! 3. In each cell a neighbour's field is interpolated and contoured: that of a [`mesh`] by dual contouring, and
//!    that of a [`curved`] primitive from its equations.
//! 4. The [`descent`] halves the cell where the interpolation misses the true distance by more than the threshold,
//!    until the area in doubt is negligible or the depth is used up. A cell is dropped as soon as it is counted.
//!
//! A contour is off by at most about the threshold, so the error in area is below that times the length of the
//! joints. The area of a curved primitive is shared out by its facets, which also stand for it against a mesh, and
//! where the tolerance is not small beside it. The method has the search for neighbours in common with the exact
//! one, and the test of a point with the other two.

mod curved;
mod descent;
mod mesh;
mod octree;
mod patch;

use self::descent::{Descent, Tally};
use super::areas::is_painted;
use super::site::{Site, Standing};
use super::{Areas, Measured};
use crate::error::Result;
use crate::scene::{AdfSettings, Assembly, Member};
use crate::work::Job;

/// The share of the gross area that the depth limit may leave in doubt without a warning.
const DOUBTFUL: f64 = 1e-3;

/// Measures the whole assembly, and takes the progress to `until`.
pub(crate) fn measure(assembly: &Assembly, settings: &AdfSettings, until: f64, job: &Job) -> Result<Areas> {
    let mut members: Vec<&Member> = assembly.bodies.members().filter(|member| is_painted(member)).collect();
    members.sort_unstable_by_key(|member| (member.part.id, member.number));
    let facets = members.iter().map(|member| member.body().facets.len());
    let bytes = (facets.clone().max().unwrap_or(0) * job.threads() * size_of::<Tally>()) as f64;
    let _tallies = job.claim(bytes, "the results", "measure the model in sections")?;
    job.stage(until, facets.sum());
    let tallies = job.map(members.len(), |index| tally(&Site::new(members[index], &assembly.bodies), settings, job))?;

    let (mut areas, mut doubt) = (Areas::default(), 0.0);
    let mut tallies = members.iter().zip(tallies).peekable();
    for part in assembly.positives() {
        let own = std::iter::from_fn(|| tallies.next_if(|(member, _)| member.part.id == part.id));
        let tally = own.fold(Tally::default(), |sum, (_, tally)| sum + tally) * part.weight();
        doubt += tally.doubt;
        // The sum of the facets rounds differently from the gross area; an untouched object should not show it.
        let paint = if tally.paint() > part.gross * (1.0 - 1e-12) { part.gross } else { tally.paint().max(0.0) };
        areas.objects.insert(part.id, Measured::new(paint, part.gross));
    }
    areas.unsettled = (doubt > DOUBTFUL * areas.gross()).then(|| {
        let percent = 100.0 * doubt / areas.gross();
        format!("a depth of {} leaves {percent:.1}% of the gross area in doubt; set a greater one", settings.max_depth)
    });
    Ok(areas)
}

/// Measures one body.
fn tally(site: &Site, settings: &AdfSettings, job: &Job) -> Result<Tally> {
    let (body, descent) = (site.member.body(), Descent::new(site, settings, job));
    if site.superseded {
        job.advance(body.facets.len());
        return Ok(Tally::default());
    }
    let tallies = site.survey(None, &mut (), job, |(), index, standing, output| {
        let facet = &body.facets[index];
        if body.paints(facet) {
            let shares = match standing {
                Standing::Exposed => Tally::whole(false),
                Standing::Hidden => Tally::whole(true),
                Standing::Contested(near) => descent.shares(index, near)?,
            };
            output.push(shares * facet.area);
        }
        if index % 256 == 255 {
            job.advance(256);
        }
        Ok(())
    })?;
    job.advance(body.facets.len() % 256);
    Ok(tallies.into_iter().fold(Tally::default(), |sum, tally| sum + tally))
}
