//! The volume that some boundaries enclose, although they go on past it.
//!
//! Each plane is cut by the other planes and by the curved sheets, and keeps the pieces that its boundaries cover. So
//! it does no harm that a plane's contour stops a little short of what it meets. The pieces are sewn together, and
//! their sides are joined round each edge into chambers.

mod walls;

use glam::DVec3;
pub use walls::Boundary;
use walls::{Wall, pieces, walls};

use super::Facets;
use super::chart::View;
use super::polygon::sides;
use super::quilt::{Quilt, Wing, members};
use crate::error::Result;
use crate::geometry::{Sets, vector_area};
use crate::io::ocx::limits::flaw;
use crate::margins::readers::ocx::{BRIDGE, FINE_STITCH, SAME, STITCH};
use crate::work::Task;

/// A volume that the walls enclose.
struct Chamber {
    /// How many boundaries it touches, and how well it fits otherwise.
    rank: (usize, f64),
    triangles: Vec<[DVec3; 3]>,
}

/// The triangles around the chamber that touches the most boundaries, facing outward. Of several, the one that is
/// nearest to `centre` is taken, or else the largest.
pub fn enclose(boundaries: &[Boundary], centre: Option<DVec3>, task: &Task) -> Result<Vec<[DVec3; 3]>> {
    let (walls, mut best) = (walls(boundaries, task)?, None);
    // Three planes that nearly share a line leave a sliver, which may be sewn in one place and not in another if it is
    // as wide as the stitch. Another stitch then closes the cell.
    for stitch in [FINE_STITCH, (FINE_STITCH * STITCH).sqrt(), STITCH] {
        rank_chambers(&walls, stitch, centre, &mut best, task)?;
        if best.as_ref().is_some_and(|chamber| chamber.rank.0 == boundaries.len()) {
            break;
        }
    }
    best.map(|chamber| chamber.triangles).ok_or_else(|| flaw("the boundaries of a cell enclose nothing"))
}

/// Replaces `best` by any better chamber.
fn rank_chambers(
    walls: &[Wall],
    stitch: f64,
    centre: Option<DVec3>,
    best: &mut Option<Chamber>,
    task: &Task,
) -> Result<()> {
    let mut quilt = Quilt::sew(&pieces(walls, stitch, task)?, stitch, task)?;
    let owners = keep_covered(&mut quilt, walls, task)?;
    for chamber in chambers(&quilt, walls, task)? {
        task.check()?;
        // What has the chamber on both sides stands in it, and does not bound it.
        let around = || chamber.iter().filter(|&side| chamber.binary_search(&(side ^ 1)).is_err());
        let outward = |side: &usize| {
            let [a, b, c] = quilt.corners(side / 2);
            if side.is_multiple_of(2) { [c, b, a] } else { [a, b, c] }
        };
        let (triangles, apex): (Vec<_>, _) = (around().map(outward).collect(), quilt.corners(chamber[0] / 2)[0]);
        let cone = |corners: &[DVec3; 3]| (corners[0] - apex).dot(vector_area(*corners)) / 3.0;
        let volume: f64 = triangles.iter().map(cone).sum();
        let moment: DVec3 =
            triangles.iter().map(|corners| (apex + corners.iter().sum::<DVec3>()) * cone(corners)).sum();
        let mut touched: Vec<_> = around().flat_map(|side| &owners[side / 2]).collect();
        touched.sort_unstable();
        touched.dedup();
        let rank = (touched.len(), centre.map_or(volume, |centre| -centre.distance(moment / (4.0 * volume))));
        if volume > BRIDGE.powi(3) && best.as_ref().is_none_or(|other| rank > other.rank) {
            *best = Some(Chamber { rank, triangles });
        }
    }
    Ok(())
}

/// Drops the pieces of walls that are mostly bare. For each triangle that stays, gives the boundaries that cover it.
fn keep_covered(quilt: &mut Quilt, walls: &[Wall], task: &Task) -> Result<Vec<Vec<usize>>> {
    let mut sets = Sets::new(quilt.triangles.len());
    for wings in quilt.edges().into_values().filter(|wings| quilt.is_inner(wings)) {
        sets.join(wings[0].triangle, wings[1].triangle);
    }
    let (mut kept, mut owners) = (Vec::new(), Vec::new());
    for piece in members(sets) {
        let (mut balance, mut covering) = (0.0, Vec::new());
        for &triangle in &piece {
            task.check()?;
            let corners = quilt.corners(triangle);
            let mut here = Vec::new();
            for probe in corners.map(|corner| corner / 2.0 + corners.iter().sum::<DVec3>() / 6.0) {
                let is_under = |sheet: &Facets| sheet.nearest(probe).is_some_and(|hit| hit.distance <= 2.0 * SAME);
                let (covers, count) = (&walls[quilt.triangles[triangle].1].covers, here.len());
                here.extend(covers.iter().filter(|cover| cover.1.is_none_or(is_under)).map(|cover| cover.0));
                balance += quilt.area(triangle) * if here.len() > count { 1.0 } else { -1.0 };
            }
            covering.push(here);
        }
        if balance > 0.0 {
            kept.extend(piece.iter().map(|&triangle| quilt.triangles[triangle]));
            owners.extend(covering);
        }
    }
    quilt.triangles = kept;
    Ok(owners)
}

/// The rising sides of triangles that face each chamber. A triangle's front is twice its number, and its back the next.
fn chambers(quilt: &Quilt, walls: &[Wall], task: &Task) -> Result<Vec<Vec<usize>>> {
    let mut sets = Sets::new(2 * quilt.triangles.len());
    for (edge, mut wings) in quilt.edges() {
        task.check()?;
        let [a, b] = edge.map(|index| quilt.vertices[index as usize]);
        let view = View::new(a, (b - a).normalize_or(DVec3::Z));
        // A sliver's own corners tell its direction less well than its plane does.
        let angle = |wing: &Wing| match walls[quilt.triangles[wing.triangle].1].plane {
            Some(plane) => view.flatten(a + plane.up.cross(if wing.rising { view.up } else { -view.up })).to_angle(),
            None => view.flatten(quilt.corners(wing.triangle).iter().sum::<DVec3>() / 3.0).to_angle(),
        };
        wings.sort_by(|one, other| angle(one).total_cmp(&angle(other)));
        // The front of a triangle that runs from `a` to `b` looks counter-clockwise about the edge.
        for (one, next) in sides(&wings) {
            sets.join(2 * one.triangle + usize::from(!one.rising), 2 * next.triangle + usize::from(next.rising));
        }
    }
    Ok(members(sets))
}
