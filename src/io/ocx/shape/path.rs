//! Chords, measured along their length.

use std::ops::RangeInclusive;

use glam::DVec3;

use super::curve::share_along;

/// At least two points, each apart from the one before. Past its ends, a path goes on straight.
pub struct Path {
    pub points: Vec<DVec3>,
    /// How far along the path each point is.
    pub distances: Vec<f64>,
}

impl Path {
    /// The path through some points, less those within `least` of the one before. Both ends stay.
    pub fn new(all: &[DVec3], least: f64) -> Option<Self> {
        let (&last, mut points) = (all.last()?, all.to_vec());
        points.dedup_by(|point, before| point.distance(*before) < least);
        while points.last().is_some_and(|point| point.distance(last) < least) {
            points.pop();
        }
        points.push(last);
        let mut distances = vec![0.0];
        for &[a, b] in points.array_windows() {
            distances.push(distances[distances.len() - 1] + a.distance(b));
        }
        (points.len() > 1).then_some(Self { points, distances })
    }

    pub fn chords(&self) -> usize {
        self.points.len() - 1
    }

    pub fn length(&self) -> f64 {
        self.distances[self.chords()]
    }

    pub fn is_closed(&self) -> bool {
        self.points[0] == self.points[self.chords()]
    }

    pub fn tangent(&self, chord: usize) -> DVec3 {
        (self.points[chord + 1] - self.points[chord]).normalize_or_zero()
    }

    /// The chord that holds the point at a distance.
    pub fn chord_at(&self, distance: f64) -> usize {
        self.distances.partition_point(|&start| start <= distance).clamp(1, self.chords()) - 1
    }

    pub fn at(&self, distance: f64) -> DVec3 {
        let chord = self.chord_at(distance);
        self.points[chord] + self.tangent(chord) * (distance - self.distances[chord])
    }

    /// The distance at which the path is nearest to `point`, on the chords that reach into `window`.
    pub fn locate(&self, point: DVec3, window: RangeInclusive<f64>) -> f64 {
        let on = |chord: usize| {
            let (a, b) = (self.points[chord], self.points[chord + 1]);
            let share = share_along(point, a, b);
            (point.distance_squared(a.lerp(b, share)), chord, share)
        };
        let chords = self.chord_at(*window.start())..=self.chord_at(*window.end());
        let (_, chord, share) = chords.map(on).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let (start, end) = (self.distances[chord], self.distances[chord + 1]);
        if (chord, share) == (0, 0.0) || (chord + 1, share) == (self.chords(), 1.0) {
            start + (point - self.points[chord]).dot(self.tangent(chord))
        } else {
            start + share * (end - start)
        }
    }
}
