//! Free edges that lie so close together that one stripe coat covers both, such as the two along a plate's rim.

use glam::DVec3;

use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Plane};
use crate::margins::takeoff::SIDE_BY_SIDE_COSINE;
use crate::scene::World;
use crate::surface::{Crease, Segment};
use crate::work::Task;

/// Lists the free edges among one body's lines, each at half weight. Parts that share their stripe with no other edge
/// are listed a second time, so they count in full.
pub(super) fn half_stripes(mut edges: Vec<Segment>, width: f64, world: &World, task: &Task) -> Result<Vec<Segment>> {
    edges.retain(|line| matches!(line.kind, Crease::Edge | Crease::Mitre));
    edges.iter_mut().for_each(|edge| edge.kind = Crease::Edge);
    let borders = Vec::from_iter(edges.iter().map(|edge| Border::both(edge, world)));
    let tree = Bvh::build(edges.len(), |index| Aabb::around(edges[index].ends), task)?;
    let mut shared = Vec::new();
    for (index, own) in borders.iter().enumerate() {
        task.check()?;
        let edge @ Segment { ends: [a, b], sides, .. } = edges[index];
        let margin = sides[0].instance(world).margin();
        tree.for_each_in(&Aabb::around([a, b]).padded(width + margin), |other| {
            for border in own.iter().filter(|_| other != index) {
                let parts = borders[other].iter().filter_map(|other| border.beside(other, width, margin));
                let share = |point: DVec3| ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
                shared.extend(parts.map(|part| part.map(share)).map(|[p, q]| [p.min(q), p.max(q)]));
            }
        });
        shared.sort_by(|a: &[f64; 2], b| a[0].total_cmp(&b[0]));
        let (mut done, least) = (0.0, sides[0].instance(world).precision.flatness / a.distance(b));
        for [from, to] in shared.drain(..).chain([[1.0; 2]]) {
            edges.extend((from > done + least).then(|| Segment { ends: [a.lerp(b, done), a.lerp(b, from)], ..edge }));
            done = to.max(done);
        }
    }
    Ok(edges)
}

/// An edge as the border of one face, which lies on its left.
struct Border {
    ends: [DVec3; 2],
    /// That of the face.
    normal: DVec3,
    along: DVec3,
}

impl Border {
    fn both(&Segment { ends: [a, b], sides, .. }: &Segment, world: &World) -> [Self; 2] {
        let border = |ends: [DVec3; 2], side: usize| Self {
            ends,
            normal: sides[side].face(world).1,
            along: (ends[1] - ends[0]).normalize_or_zero(),
        };
        [border([a, b], 0), if sides[0] == sides[1] { border([a, b], 0) } else { border([b, a], 1) }]
    }

    /// The part of another border that lies across the same face, within `width`.
    fn beside(&self, other: &Self, width: f64, margin: f64) -> Option<[DVec3; 2]> {
        if self.normal.dot(other.normal) < SIDE_BY_SIDE_COSINE || self.along.dot(other.along) > -SIDE_BY_SIDE_COSINE {
            return None;
        }
        let (start, inward) = (self.ends[0], self.normal.cross(self.along));
        // The other has to lie on the face: in a wedge that opens from this edge, and ends at the width.
        let slope = (1.0 - SIDE_BY_SIDE_COSINE.powi(2)).sqrt();
        let side = |way: f64| Plane::through(start, self.normal * (way * SIDE_BY_SIDE_COSINE) - inward * slope);
        let bounds = [side(1.0), side(-1.0), Plane::through(start, inward).raised(width)];
        bounds.iter().try_fold(other.ends, |[a, b], plane| {
            let (from, to) = (plane.height(a) - margin, plane.height(b) - margin);
            let within = |end, height: f64| if height > 0.0 { a.lerp(b, from / (from - to)) } else { end };
            (from <= 0.0 || to <= 0.0).then(|| [within(a, from), within(b, to)])
        })
    }
}
