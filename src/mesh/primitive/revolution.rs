//! A solid of revolution, by its equations.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use super::Curve;
use crate::geometry::{Ray, for_each_root};
use crate::margins::ROOT_ON_FACE;

/// A convex profile swept around the z axis, from the x axis toward the y axis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Revolution {
    pub(super) profile: Vec<Curve>,
    /// In radians. Less than a whole turn leaves two flat ends.
    pub(super) sweep: f64,
    /// The radius of a sphere around the origin that holds the solid.
    pub radius: f64,
}

impl Revolution {
    pub(super) fn new(profile: Vec<Curve>, sweep: f64) -> Self {
        let farthest = |curve: &Curve| match *curve {
            Curve::Segment([a, b]) => a.length().max(b.length()),
            // An arc about a point below the origin is a shallow dish, whose base is wider than it is high.
            Curve::Arc { centre, radius, .. } => centre.x + centre.y + radius,
        };
        Self { radius: profile.iter().map(farthest).fold(0.0, f64::max), profile, sweep }
    }

    /// The same for equal solids, and different for others.
    pub fn key(&self) -> Vec<u64> {
        let numbers = |curve: &Curve| match *curve {
            Curve::Segment([a, b]) => [a.x, a.y, b.x, b.y, f64::NAN],
            Curve::Arc { centre, radius, from, to } => [centre.x, centre.y, radius, from, to],
        };
        self.profile.iter().flat_map(numbers).chain([self.sweep]).map(f64::to_bits).collect()
    }

    /// Whether it is the same however it is turned about its axis.
    pub fn is_whole(&self) -> bool {
        self.sweep >= TAU
    }

    pub fn is_sphere(&self) -> bool {
        matches!(self.profile[..], [Curve::Arc { centre: DVec2::ZERO, .. }])
    }

    pub fn area(&self) -> f64 {
        let sum = |measure: fn(&Curve) -> f64| self.profile.iter().map(measure).sum::<f64>();
        self.sweep * sum(Curve::swept_area) + self.ends().count() as f64 * sum(Curve::enclosed_area)
    }

    /// The area of each face: of those that the profile's curves sweep, and then of the ends.
    pub fn face_areas(&self) -> impl Iterator<Item = f64> {
        let ends = self.ends().map(|_| self.profile.iter().map(Curve::enclosed_area).sum());
        self.profile.iter().map(|curve| self.sweep * curve.swept_area()).chain(ends)
    }

    pub fn contains(&self, point: DVec3) -> bool {
        self.encloses(meridian(point)) && self.sweeps_past(point)
    }

    /// The point of the surface that is nearest to `point`, and the outward normal there.
    pub fn nearest(&self, point: DVec3) -> (DVec3, DVec3) {
        let outward = point.truncate().normalize_or(DVec2::X);
        let on_side = self.sweeps_past(point).then(|| {
            let (place, curve) = self.nearest_on_profile(meridian(point));
            (lift(place, outward), lift(curve.normal(place), outward))
        });
        let on_ends = self.ends().map(|(outward, normal)| {
            let place = DVec2::new(point.truncate().dot(outward), point.z);
            let place = DVec2::new(place.x.max(0.0), place.y);
            (lift(if self.encloses(place) { place } else { self.nearest_on_profile(place).0 }, outward), normal)
        });
        let nearest =
            on_ends.chain(on_side).min_by(|a, b| a.0.distance_squared(point).total_cmp(&b.0.distance_squared(point)));
        nearest.unwrap_or((point, DVec3::Z))
    }

    /// How many smooth faces it lies behind. The ends of more than half a turn count as one.
    pub fn face_count(&self) -> usize {
        self.profile.len() + usize::from(self.sweep < TAU) + usize::from(self.sweep <= PI)
    }

    /// The signed distance to one face, carried on past its edges, and the gradient of that distance.
    pub fn face(&self, face: usize, point: DVec3) -> (f64, DVec3) {
        if let Some(curve) = self.profile.get(face) {
            let (place, normal) = (meridian(point), curve.normal(meridian(point)));
            let distance = match *curve {
                Curve::Segment([a, _]) => normal.dot(place - a),
                Curve::Arc { centre, radius, .. } => place.distance(centre) - radius,
            };
            return (distance, lift(normal, point.truncate().normalize_or(DVec2::X)));
        }
        let nearness = |(outward, _): &(DVec2, DVec3)| outward.dot(point.truncate());
        let end = if self.sweep <= PI {
            self.ends().nth(face - self.profile.len())
        } else {
            self.ends().max_by(|a, b| nearness(a).total_cmp(&nearness(b)))
        };
        end.map_or((f64::NEG_INFINITY, DVec3::Z), |(_, normal)| (normal.dot(point), normal))
    }

    /// Visits each crossing of the surface between two distances along a ray, with the outward normal there.
    pub fn cast(&self, ray: &Ray, from: f64, to: f64, mut visit: impl FnMut(f64, DVec3)) {
        // From the ray's nearest approach, in radii of the solid, the polynomials' coefficients stay near one.
        let (direction, shift) = (ray.direction(), -ray.origin().dot(ray.direction()));
        let start = ray.at(shift) / self.radius;
        let (low, high) = (((from - shift) / self.radius).max(-1.001), ((to - shift) / self.radius).min(1.001));
        if low >= high || start.length_squared() > 1.002 {
            return;
        }
        for curve in &self.profile {
            let (coefficients, count) = equation(curve, self.radius, start, direction);
            for_each_root(&coefficients[..count], low, high, &mut |root| {
                let point = (start + direction * root) * self.radius;
                let place = meridian(point);
                if curve.nearest(place).distance(place) <= self.radius * ROOT_ON_FACE && self.sweeps_past(point) {
                    visit(
                        shift + root * self.radius,
                        lift(curve.normal(place), point.truncate().normalize_or(DVec2::X)),
                    );
                }
            });
        }
        for (outward, normal) in self.ends() {
            let distance = -normal.dot(ray.origin()) / normal.dot(direction);
            let place = DVec2::new(ray.at(distance).truncate().dot(outward), ray.at(distance).z);
            if (from..=to).contains(&distance) && place.x > 0.0 && self.encloses(place) {
                visit(distance, normal);
            }
        }
    }

    /// For each flat end, the direction in which it stands from the axis, and its outward normal.
    fn ends(&self) -> impl Iterator<Item = (DVec2, DVec3)> {
        let last = (self.sweep < TAU).then(|| DVec2::from_angle(self.sweep));
        last.into_iter().flat_map(|last| [(DVec2::X, -DVec3::Y), (last, last.perp().extend(0.0))])
    }

    fn sweeps_past(&self, point: DVec3) -> bool {
        self.is_whole() || point.y.atan2(point.x).rem_euclid(TAU) <= self.sweep
    }

    fn encloses(&self, place: DVec2) -> bool {
        self.profile.iter().all(|curve| curve.encloses(place))
    }

    fn nearest_on_profile(&self, place: DVec2) -> (DVec2, &Curve) {
        let candidates = self.profile.iter().map(|curve| (curve.nearest(place), curve));
        let nearest = candidates.min_by(|a, b| a.0.distance_squared(place).total_cmp(&b.0.distance_squared(place)));
        nearest.unwrap_or((place, &self.profile[0]))
    }
}

/// A point's distance from the axis, and its height.
fn meridian(point: DVec3) -> DVec2 {
    DVec2::new(point.truncate().length(), point.z)
}

/// A place in the profile, in the half-plane that stands `outward` from the axis.
pub(super) fn lift(place: DVec2, outward: DVec2) -> DVec3 {
    (outward * place.x).extend(place.y)
}

/// The coefficients, and their number, of a polynomial in the distance along a line that is zero on the plane, cone,
/// sphere or torus that a curve sweeps. Lengths are in units of `unit`.
fn equation(curve: &Curve, unit: f64, start: DVec3, direction: DVec3) -> ([f64; 5], usize) {
    let (across, heading) = (start.truncate(), direction.truncate());
    let radial = [across.length_squared(), 2.0 * across.dot(heading), heading.length_squared()];
    match *curve {
        Curve::Segment([a, b]) if a.y == b.y => ([start.z - a.y / unit, direction.z, 0.0, 0.0, 0.0], 2),
        Curve::Segment([a, b]) => {
            let slope = (b.x - a.x) / (b.y - a.y);
            let (r, rate) = (a.x / unit + slope * (start.z - a.y / unit), slope * direction.z);
            ([radial[0] - r * r, radial[1] - 2.0 * r * rate, radial[2] - rate * rate, 0.0, 0.0], 3)
        }
        Curve::Arc { centre, radius, .. } => {
            let (bend, offset) = (centre.x / unit, start - DVec3::Z * (centre.y / unit));
            let (c, b) = (offset.length_squared() + bend * bend - (radius / unit).powi(2), 2.0 * offset.dot(direction));
            let [r0, r1, r2] = radial.map(|term| term * 4.0 * bend * bend);
            if bend == 0.0 {
                ([c, b, 1.0, 0.0, 0.0], 3)
            } else {
                ([c * c - r0, 2.0 * b * c - r1, b * b + 2.0 * c - r2, 2.0 * b, 1.0], 5)
            }
        }
    }
}
