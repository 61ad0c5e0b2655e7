//! The spray gun's lines from a painted cell: whether a point has a free one, and whether a whole polygon has.
//!
//! Only faces that the host gave stand in the way, from either side. A patch may span the mouth of a bore.

use std::f64::consts::TAU;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::LazyLock;

use glam::{DVec2, DVec3};

use crate::geometry::{Aabb, Frame, Mapped, Plane, Prism, Ray, edges, set_bits, turned};
use crate::margins::reach::RINGS;
use crate::mesh::Origin;
use crate::scene::{Index, Instance};

/// The directions, in a cell's frame. Its first axis follows the cell's longest edge, which often runs along a pipe or
/// a gap.
static DIRECTIONS: LazyLock<Vec<DVec3>> = LazyLock::new(|| {
    let ring = |(degrees, count): (f64, u32)| {
        // Counting with reversed bits visits opposite sides of the ring in turn.
        let turns = (0..count).map(|k| f64::from(k.reverse_bits()) / 2f64.powi(32));
        let (sine, cosine) = degrees.to_radians().sin_cos();
        turns.map(move |turn| (DVec2::from_angle(turn * TAU) * sine).extend(cosine))
    };
    RINGS.into_iter().flat_map(ring).collect()
});

/// A facet of an instance.
type Blocker<'a> = (&'a Instance, usize);

/// What blocked earlier lines, and so is tried first. It changes no answer.
#[derive(Debug, Default)]
pub(super) struct Blockers<'a> {
    by_direction: Vec<Option<Blocker<'a>>>,
    last: Option<Blocker<'a>>,
}

/// A gun that works on one cell.
pub(super) struct Gun<'a, 'b> {
    pub bodies: &'a Index,
    pub blockers: &'b mut Blockers<'a>,
    /// The cell's frame, lifted just clear of any face that is flush with the cell.
    pub frame: Frame,
    pub length: f64,
    /// The direction that was last found free.
    pub free: usize,
    /// A bit for each direction that is proved blocked from all of the polygon at hand.
    pub blocked: u64,
}

impl<'a> Gun<'a, '_> {
    /// Whether some line from a point of the cell is free.
    pub fn sees_out(&mut self, place: DVec2) -> bool {
        let (origin, first) = (self.frame.lift(place, 0.0), self.free);
        self.blockers.by_direction.resize(DIRECTIONS.len(), None);
        let open = self.unproved();
        let mut order = set_bits(open & 1 << first).chain(set_bits(open & !(1 << first)));
        let free = order.find(|&index| !self.is_blocked(origin, index));
        self.free = free.unwrap_or(first);
        free.is_some()
    }

    /// Whether the direction that was last found free is proved so from all of a convex polygon.
    pub fn sees_out_from_all(&self, polygon: impl Iterator<Item = DVec2>) -> bool {
        let base: Vec<DVec3> = polygon.map(|corner| self.frame.lift(corner, 0.0)).collect();
        let sweep = self.direction(self.free) * self.length;
        let bounds = Aabb::around(base.iter().flat_map(|&corner| [corner, corner + sweep]));
        self.bodies.find(&bounds.into(), |instance| meets_prism(instance, &base, self.frame.normal, sweep)).is_none()
    }

    /// Marks each direction in which the last known blocker blocks the whole of a convex polygon. Returns whether every
    /// direction is now marked.
    pub fn prove_blocked(&mut self, polygon: impl Iterator<Item = DVec2> + Clone) -> bool {
        for index in set_bits(self.unproved()) {
            let Some(Some(blocker)) = self.blockers.by_direction.get(index).copied() else { continue };
            let sweep = self.direction(index) * self.length;
            let is_proved = polygon.clone().all(|corner| still_blocks(blocker, self.frame.lift(corner, 0.0), sweep));
            self.blocked |= u64::from(is_proved) << index;
        }
        self.unproved() == 0
    }

    fn unproved(&self) -> u64 {
        ((1 << DIRECTIONS.len()) - 1) & !self.blocked
    }

    fn direction(&self, index: usize) -> DVec3 {
        let (Frame { u, v, normal, .. }, parts) = (self.frame, DIRECTIONS[index]);
        u * parts.x + v * parts.y + normal * parts.z
    }

    fn is_blocked(&mut self, origin: DVec3, direction: usize) -> bool {
        let (along, length) = (self.direction(direction), self.length);
        let Blockers { by_direction, last } = &mut *self.blockers;
        if by_direction[direction].is_some_and(|blocker| still_blocks(blocker, origin, along * length)) {
            return true;
        }
        if last.is_some_and(|blocker| still_blocks(blocker, origin, along * length)) {
            by_direction[direction] = *last;
            return true;
        }
        let ray = &Ray::new(origin, along);
        let within = |instance: &'a Instance| Some((instance, any_hit(instance, ray, length)?));
        let mut found = last.and_then(|(instance, _)| within(instance));
        if found.is_none() {
            self.bodies.cast(ray, 0.0, length, |instance| {
                if found.is_none() && !last.is_some_and(|(tried, _)| tried.is(instance)) {
                    found = within(instance);
                }
                if found.is_some() { f64::NEG_INFINITY } else { length }
            });
        }
        if found.is_some() {
            (by_direction[direction], *last) = (found, found);
        }
        found.is_some()
    }
}

/// Some facet of an instance that blocks a ray of the model.
fn any_hit(instance: &Instance, ray: &Ray, length: f64) -> Option<usize> {
    let (ray, mut found) = (ray.mapped(instance.to_local()), None);
    instance.body().tree.cast(&ray, 0.0, length, |facet| {
        found = found.or_else(|| blocks(instance, facet, &ray, length).then_some(facet));
        if found.is_some() { f64::NEG_INFINITY } else { length }
    });
    found
}

/// Whether a facet blocks a ray in its body's coordinates.
#[inline]
fn blocks(instance: &Instance, facet: usize, ray: &Ray, length: f64) -> bool {
    let body = instance.body();
    let facet = &body.facets[facet];
    crosses([ray.origin(), ray.at(length)].map(|end| facet.plane.height(end)), instance)
        && facet.origin == Origin::Given
        && ray.hit(body.points(facet), &facet.plane).is_some()
}

/// Whether a facet blocks a line of the model. It is quicker than [`blocks`], but a line may slip between two facets.
#[inline]
fn still_blocks((instance, facet): Blocker, origin: DVec3, sweep: DVec3) -> bool {
    let (body, origin, sweep) =
        (instance.body(), origin.mapped(instance.to_local()), turned(sweep, instance.to_local()));
    let facet = &body.facets[facet];
    let (start, rise) = (facet.plane.height(origin), facet.plane.normal.dot(sweep));
    crosses([start, start + rise], instance) && {
        let (point, corner) = (origin - sweep * (start / rise), |vertex: u32| body.vertices[vertex as usize]);
        edges(body.corners(facet))
            .all(|(a, b)| (corner(b) - corner(a)).cross(point - corner(a)).dot(facet.plane.normal) > 0.0)
    }
}

/// Whether a line whose ends have these heights passes through a plane of some body. A face that the line starts just
/// behind lies flush with the cell, and has lost its paint to it.
#[inline]
fn crosses([start, end]: [f64; 2], instance: &Instance) -> bool {
    if start > 0.0 { end <= 0.0 } else { end > 0.0 && start < -instance.precision.flush }
}

/// Whether a facet of an instance may reach into the prism that a polygon sweeps out.
fn meets_prism(instance: &Instance, base: &[DVec3], normal: DVec3, sweep: DVec3) -> bool {
    let (body, map) = (instance.body(), instance.to_local());
    let (normal, sweep) = (turned(normal, map), turned(sweep, map));
    let base: Vec<DVec3> = base.iter().map(|corner| corner.mapped(map)).collect();
    let outward = if instance.part.is_mirrored() { -sweep } else { sweep };
    let side = |(a, b): (DVec3, DVec3)| Some(Plane::through(a, (b - a).cross(outward).try_normalize()?));
    let sides: Vec<Plane> = edges(&base).filter_map(side).collect();
    let corners = || base.iter().flat_map(|&corner| [corner, corner + sweep]);
    let (floor, high) = (Plane::through(base[0], normal), normal.dot(sweep));
    let prism = Prism { bounds: Aabb::around(corners()), base: floor, low: 0.0, high, sides: &sides };
    let ends = [floor.flipped(), floor.raised(high)];
    let search = body.tree.search_prism(&prism, |facet| {
        let facet = &body.facets[facet];
        let apart = facet.origin != Origin::Given
            || corners().all(|corner| facet.plane.height(corner) > 0.0)
            || ends.iter().chain(&sides).any(|plane| body.points(facet).all(|point| plane.height(point) > 0.0))
            || corners().all(|corner| facet.plane.height(corner) < 0.0);
        if apart { Continue(()) } else { Break(()) }
    });
    search.is_break()
}
