//! Solids whose areas are known from geometry.

mod contact;
mod holes;
mod limits;
mod shapes;

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec3};

use super::{Boundary, Fields, Lattice, Solid};
use crate::geometry::Aabb;
use crate::work::Task;

const GAP: f64 = 1e-3;

const SOLIDS: [Solid; 5] = [Solid::Positive, Solid::Negative, Solid::Union, Solid::Intersection, Solid::Difference];

fn cuboid(low: [f64; 3], high: [f64; 3]) -> Boundary {
    let corner = |number: usize| DVec3::from([0, 1, 2].map(|axis| [low, high][number >> axis & 1][axis]));
    let sides = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let triangles = sides.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]).collect();
    Boundary { vertices: (0..8).map(corner).collect(), triangles, owners: Vec::new(), negative: false, holed: false }
}

/// A ball around the origin. The triangles at its poles have no area.
fn ball(radius: f64) -> Boundary {
    const RINGS: u32 = 64;
    let vertex = |index: u32| {
        let (down, around) = (f64::from(index / RINGS) / f64::from(RINGS), f64::from(index % RINGS) / f64::from(RINGS));
        let width = (PI * down.min(1.0 - down)).sin();
        radius * DVec3::new(width * (TAU * around).cos(), width * (TAU * around).sin(), (PI * down).cos())
    };
    let quad = |a: u32| {
        let b = a - a % RINGS + (a + 1) % RINGS;
        [[a, a + RINGS, b + RINGS], [a, b + RINGS, b]]
    };
    let vertices = (0..RINGS * (RINGS + 1)).map(vertex).collect();
    Boundary {
        vertices,
        triangles: (0..RINGS * RINGS).flat_map(quad).collect(),
        owners: Vec::new(),
        negative: false,
        holed: false,
    }
}

fn negative(body: Boundary) -> Boundary {
    Boundary { negative: true, ..body }
}

fn mapped(bodies: &[Boundary], map: impl Fn(DVec3) -> DVec3) -> Vec<Boundary> {
    let vertices = |body: &Boundary| body.vertices.iter().map(|&vertex| map(vertex)).collect();
    bodies.iter().map(|body| Boundary { vertices: vertices(body), ..body.clone() }).collect()
}

/// The bodies in one of many poses, of which the first is as they are.
fn turned(bodies: &[Boundary], pose: u32) -> Vec<Boundary> {
    let turn = DQuat::from_scaled_axis(DVec3::new(0.4, 0.9, -0.6) * f64::from(pose));
    mapped(bodies, |vertex| turn * vertex)
}

fn bounds(bodies: &[Boundary]) -> Aabb {
    Aabb::around(bodies.iter().flat_map(|body| body.vertices.iter().copied()))
}

fn fields_on(bodies: &[Boundary], lattice: Lattice) -> Fields {
    Fields::build(bodies, lattice, GAP, &Task::unwatched()).unwrap()
}

fn fields(bodies: &[Boundary], cell: f64) -> Fields {
    fields_on(bodies, Lattice::with_cell_size(&bounds(bodies), cell).unwrap())
}

/// Fields on a lattice that has nodes on all whole coordinates from -1 up.
fn aligned_fields(bodies: &[Boundary]) -> Fields {
    fields_on(bodies, Lattice { origin: DVec3::NEG_ONE, cell: DVec3::splat(0.25) })
}

fn area(fields: &Fields, solid: Solid) -> f64 {
    fields.area(solid, &Task::unwatched()).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected, "found {found}, expected {expected}");
}
