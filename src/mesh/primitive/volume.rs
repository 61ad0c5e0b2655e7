//! The volume and centroid of a solid of revolution, by Pappus's and Green's theorems.

use glam::{DVec2, DVec3};

use super::{Curve, Revolution};

/// The pieces into which a curve is cut for three-point Gauss quadrature. Arcs then come out to twelve digits.
const PIECES: u32 = 128;

impl Revolution {
    pub fn volume(&self) -> (f64, DVec3) {
        let [r, rr, rz] = self.profile.iter().map(moments).sum::<DVec3>().to_array();
        let (volume, (sine, cosine)) = (r * self.sweep, self.sweep.sin_cos());
        let across = if self.is_whole() { DVec2::ZERO } else { DVec2::new(sine, 1.0 - cosine) * rr / volume };
        (volume, across.extend(rz / r))
    }
}

/// The integrals of r, r² and r z over the area between a curve and the axis.
fn moments(curve: &Curve) -> DVec3 {
    let integrand = |share: f64| {
        let (DVec2 { x: r, y: z }, rise) = match *curve {
            Curve::Segment([a, b]) => (a.lerp(b, share), b.y - a.y),
            Curve::Arc { centre, radius, from, to } => {
                let spoke = DVec2::from_angle(from + (to - from) * share) * radius;
                (centre + spoke, spoke.x * (to - from))
            }
        };
        DVec3::new(0.5, r / 3.0, z / 2.0) * (r * r * rise)
    };
    let aside = 0.15_f64.sqrt();
    let nodes = [(0.5 - aside, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + aside, 5.0 / 18.0)];
    let piece = |piece| nodes.map(|(at, weight)| integrand((f64::from(piece) + at) / f64::from(PIECES)) * weight);
    (0..PIECES).flat_map(piece).sum::<DVec3>() / f64::from(PIECES)
}
