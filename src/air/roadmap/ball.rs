//! Balls that hold no obstacle, and the room that two of them prove there is between their centres.

use glam::DVec3;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ball {
    pub centre: DVec3,
    pub radius: f64,
}

impl Ball {
    /// The radius of the largest ball that can move from this centre to the other's without leaving the two.
    pub fn waist(&self, other: &Self) -> f64 {
        let (small, large) = (self.radius.min(other.radius), self.radius.max(other.radius));
        let span = self.centre.distance_squared(other.centre);
        // The plane in which the spheres meet is this far from the smaller's centre, times twice their distance.
        let depth = span + small * small - large * large;
        if depth <= 0.0 { small } else { (small * small - depth * depth / (4.0 * span)).max(0.0).sqrt() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_waist_is_the_circle_in_which_two_spheres_meet() {
        let ball = |x: f64, radius| Ball { centre: DVec3::X * x, radius };
        assert_eq!(ball(0.0, 15.0).waist(&ball(14.0, 13.0)), 12.0);
        assert_eq!(ball(0.0, 15.0).waist(&ball(1.0, 2.0)), 2.0);
        assert_eq!(ball(0.0, 1.0).waist(&ball(3.0, 1.0)), 0.0);
    }
}
