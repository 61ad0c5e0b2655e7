//! Shapes of known area, and the ways in which exporters spoil them. The tests and the benchmarks share them.

#![allow(dead_code, reason = "each program that includes this uses a part of it")]

use std::f64::consts::{PI, TAU};

use arest::{Mesh, Object, Role, Transform};
use glam::DVec3;

#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub vertices: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Shape {
    pub fn cuboid(low: [f64; 3], high: [f64; 3]) -> Self {
        let mesh = Mesh::cuboid(low, high).unwrap();
        Self { vertices: mesh.vertices().to_vec(), triangles: mesh.triangles().to_vec() }
    }

    /// The cube of side 1 with its lowest corner at `corner`.
    pub fn cube(corner: [f64; 3]) -> Self {
        Self::cuboid(corner, corner.map(|x| x + 1.0))
    }

    /// A rectangle at z = 0 that faces up.
    pub fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Self {
        let vertices = vec![[x0, y0, 0.0], [x1, y0, 0.0], [x1, y1, 0.0], [x0, y1, 0.0]];
        Self { vertices, triangles: vec![[0, 1, 2], [0, 2, 3]] }
    }

    /// Bands between closed rings that have the same number of points and run counter-clockwise seen from the last.
    pub fn loft(rings: &[Vec<[f64; 3]>]) -> Self {
        let count = rings[0].len() as u32;
        let quads = (0..rings.len() as u32 - 1)
            .flat_map(|ring| (0..count).map(move |k| (ring * count + k, ring * count + (k + 1) % count)));
        let mut shape = Self {
            vertices: rings.concat(),
            triangles: quads.flat_map(|(a, b)| [[a, b, b + count], [a, b + count, a + count]]).collect(),
        };
        let (vertices, triangles) = (&shape.vertices, &mut shape.triangles);
        triangles
            .retain(|corners| (0..3).all(|k| vertices[corners[k] as usize] != vertices[corners[(k + 1) % 3] as usize]));
        shape
    }

    /// An outline, counter-clockwise and all in sight of its first point, raised from z = 0 without caps.
    pub fn sleeve(outline: &[[f64; 2]], height: f64) -> Self {
        Self::loft(&[0.0, height].map(|z| outline.iter().map(|&[x, y]| [x, y, z]).collect()))
    }

    /// The sleeve with caps.
    pub fn prism(outline: &[[f64; 2]], height: f64) -> Self {
        let (mut shape, top) = (Self::sleeve(outline, height), outline.len() as u32);
        shape.triangles.extend((2..top).flat_map(|k| [[0, k, k - 1], [top, top + k - 1, top + k]]));
        shape
    }

    pub fn rod(radius: f64, height: f64, sides: usize) -> Self {
        Self::prism(&circle(radius, sides), height)
    }

    /// A profile of radii and heights, which rises where it faces outward, spun about z from the angle `turn`.
    pub fn lathe(profile: &[[f64; 2]], sides: usize, turn: f64) -> Self {
        let ring =
            |&[radius, z]: &[f64; 2]| circle(radius, sides).into_iter().map(|[x, y]| [x + 0.0, y + 0.0, z]).collect();
        Self::loft(&profile.iter().map(ring).collect::<Vec<_>>()).placed(&Transform::rotation([0.0, 0.0, 1.0], turn))
    }

    pub fn tube(inner: f64, outer: f64, [low, high]: [f64; 2], sides: usize, turn: f64) -> Self {
        Self::lathe(&[[inner, low], [outer, low], [outer, high], [inner, high], [inner, low]], sides, turn)
    }

    /// A cone whose mantle and base are both fans.
    pub fn cone(radius: f64, height: f64, sides: usize) -> Self {
        Self::lathe(&[[0.0, 0.0], [radius, 0.0], [0.0, height]], sides, 0.0)
    }

    /// A sphere of radius 1, with waves of height `ripple` on it.
    pub fn ball(rings: usize, ripple: f64) -> Self {
        let ring = |index: usize| {
            let angle = PI * index as f64 / rings as f64;
            let across = if index.is_multiple_of(rings) { 0.0 } else { angle.sin() };
            let point = |[x, y]: [f64; 2]| DVec3::new(x, y, -angle.cos()) + 0.0;
            let raised =
                |p: DVec3| p * (1.0 + ripple * (7.0 * p.x).sin() * (6.0 * p.y + 1.0).sin() * (5.0 * p.z + 2.0).sin());
            circle(across, 2 * rings).into_iter().map(|place| raised(point(place)).into()).collect()
        };
        Self::loft(&(0..=rings).map(ring).collect::<Vec<_>>())
    }

    /// All in one mesh.
    pub fn merged<'a>(shapes: impl IntoIterator<Item = &'a Self>) -> Self {
        shapes.into_iter().fold(Self::default(), |mut all, shape| {
            let first = all.vertices.len() as u32;
            all.triangles.extend(shape.triangles.iter().map(|triangle| triangle.map(|corner| corner + first)));
            all.vertices.extend(&shape.vertices);
            all
        })
    }

    pub fn mapped(&self, map: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        Self { vertices: self.vertices.iter().map(|&vertex| map(vertex)).collect(), triangles: self.triangles.clone() }
    }

    pub fn placed(&self, transform: &Transform) -> Self {
        self.mapped(|vertex| transform.apply(vertex))
    }

    pub fn moved(&self, offset: [f64; 3]) -> Self {
        self.placed(&Transform::translation(offset))
    }

    /// With the triangles that `chosen` picks by index turned over.
    pub fn flipped(mut self, chosen: impl Fn(usize) -> bool) -> Self {
        self.triangles
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| chosen(*index))
            .for_each(|(_, corners)| corners.reverse());
        self
    }

    /// Without the triangles that `chosen` picks by their centres.
    pub fn without(&self, chosen: impl Fn(DVec3) -> bool) -> Self {
        let kept =
            self.triangles.iter().filter(|&triangle| !chosen(self.corners(triangle).iter().sum::<DVec3>() / 3.0));
        Self { vertices: self.vertices.clone(), triangles: kept.copied().collect() }
    }

    /// Each triangle on its own vertices, which are drawn toward its centre by `crack`.
    pub fn loose(&self, crack: f64) -> Self {
        let shrunk = |corners: [DVec3; 3]| {
            corners.map(|corner| corner.move_towards(corners.iter().sum::<DVec3>() / 3.0, crack).into())
        };
        let vertices = self.triangles.iter().flat_map(|triangle| shrunk(self.corners(triangle))).collect();
        Self { vertices, triangles: (0..self.triangles.len() as u32).map(|t| [3 * t, 3 * t + 1, 3 * t + 2]).collect() }
    }

    /// With its triangles in another order, and each beginning at another corner.
    pub fn shuffled(mut self, random: &mut fastrand::Rng) -> Self {
        random.shuffle(&mut self.triangles);
        self.triangles.iter_mut().for_each(|corners| corners.rotate_left(random.usize(..3)));
        self
    }

    /// One shape for each direction that the triangles face.
    pub fn by_face(&self) -> Vec<Self> {
        let mut faces = std::collections::BTreeMap::<[i64; 3], Vec<[u32; 3]>>::new();
        for triangle in &self.triangles {
            let [a, b, c] = self.corners(triangle);
            let direction = ((b - a).cross(c - a).normalize() * 1e4).round();
            faces.entry(direction.to_array().map(|x| x as i64)).or_default().push(*triangle);
        }
        faces.into_values().map(|triangles| Self { vertices: self.vertices.clone(), triangles }).collect()
    }

    pub fn corners(&self, triangle: &[u32; 3]) -> [DVec3; 3] {
        triangle.map(|corner| self.vertices[corner as usize].into())
    }

    pub fn area(&self) -> f64 {
        self.triangles
            .iter()
            .map(|triangle| self.corners(triangle))
            .map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0)
            .sum()
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::new(self.vertices.clone(), self.triangles.clone()).unwrap()
    }

    pub fn positive(&self) -> Object {
        Object::mesh(self.mesh())
    }

    pub fn negative(&self) -> Object {
        self.positive().with_role(Role::Negative)
    }

    pub fn zone(&self) -> Object {
        self.positive().with_role(Role::Zone)
    }
}

pub fn circle(radius: f64, sides: usize) -> Vec<[f64; 2]> {
    (0..sides)
        .map(|k| TAU * k as f64 / sides as f64)
        .map(|angle| [radius * angle.cos(), radius * angle.sin()])
        .collect()
}

/// A turn and a move that line nothing up with the axes.
pub fn pose(seed: u64) -> Transform {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut vector = |size: f64| [(); 3].map(|()| (random.f64() - 0.5) * size);
    Transform::rotation(vector(1.0), 1.0 + vector(1.0)[0]).then(&Transform::translation(vector(50.0)))
}

/// Takes z to x, so that a rod lies along the ship.
pub fn lying() -> Transform {
    Transform::from_rows([[0.0, 0.0, 1.0, 0.0], [1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]])
}

/// The four air ducts of Runeberg's thesis, joined in a ring: 22.4 m² of paint.
pub fn ducts() -> Vec<Shape> {
    let duct = Shape::cuboid([-2.2, -2.2, 0.0], [1.8, -1.8, 0.3]);
    let turned = |quarters: usize| duct.mapped(|vertex| (0..quarters).fold(vertex, |[x, y, z], _| [-y, x, z]));
    (0..4).map(turned).collect()
}

/// A hull block of 10 × 16 × 8 m: a few shapes, and 1,000 placements of them by index.
pub fn hull_block() -> (Vec<Shape>, Vec<(usize, Transform)>) {
    let tee = [
        [0.004, -0.16],
        [0.004, 0.0],
        [-0.004, 0.0],
        [-0.004, -0.16],
        [-0.05, -0.16],
        [-0.05, -0.17],
        [0.05, -0.17],
        [0.05, -0.16],
    ];
    let mut stiffener = Shape::sleeve(&tee, 10.0);
    let cap = [[0, 1, 2], [0, 2, 3], [0, 3, 5], [3, 4, 5], [0, 5, 6], [0, 6, 7]];
    stiffener.triangles.extend(cap.into_iter().flat_map(|[a, b, c]| [[a, c, b], [a + 8, b + 8, c + 8]]));
    let shapes = vec![
        Shape::cuboid([0.0; 3], [10.0, 2.0, 0.009]),
        Shape::cuboid([0.0, -0.013, 0.0], [10.0, 0.0, 8.0]),
        stiffener.placed(&lying()),
        Shape::cuboid([0.0, 0.0, -0.7], [0.011, 16.0, 0.0]),
        Shape::prism(&[[0.0, -0.7], [0.0, -1.2], [0.5, -0.7]], 0.011).placed(&lying()),
        Shape::rod(0.08, 1.291, 24),
        Shape::rod(0.06, 2.5, 24).placed(&lying()),
        Shape::rod(0.12, 0.018, 24).placed(&lying()),
        Shape::rod(0.008, 0.07, 8).placed(&lying()),
    ];
    let at = |x, y, z| Transform::translation([x, y, z]);
    let mirrored = |x, z| Transform::scale([1.0, -1.0, 1.0]).then(&at(x, 16.0, z));
    let mut parts = vec![(1, at(0.0, 0.0, 0.0)), (1, mirrored(0.0, 0.0))];
    let steps = |count: u32, first: f64, step: f64| (0..count).map(move |k| first + step * f64::from(k));
    for z in steps(4, 2.0, 2.0) {
        parts.extend(steps(8, 0.0, 2.0).map(|y| (0, at(0.0, y, z))));
        parts.extend(steps(25, 0.5, 0.625).map(|y| (2, at(0.0, y, z))));
        for x in steps(4, 1.25, 2.5) {
            parts.extend([(3, at(x, 0.0, z)), (4, at(x, 0.0, z)), (4, mirrored(x, z))]);
            parts.extend(steps(3, 4.1, 4.0).map(|y| (5, at(x, y, z - 1.991))));
        }
        for (y, x) in steps(5, 1.3, 3.1).flat_map(|y| steps(4, 0.0, 2.5).map(move |x| (y, x))) {
            parts.extend([(6, at(x, y, z - 0.45)), (7, at(x + 0.482, y, z - 0.45)), (7, at(x + 0.5, y, z - 0.45))]);
            parts.extend(circle(0.093, 7).into_iter().map(|[dy, dz]| (8, at(x + 0.465, y + dy, z - 0.45 + dz))));
        }
    }
    parts.truncate(1000);
    (shapes, parts)
}

/// Where block `index` of a ship stands: twenty in a row, butted end to end.
pub fn berth(index: usize) -> Transform {
    Transform::translation([10.0 * (index % 20) as f64, 17.0 * (index / 20 % 5) as f64, 8.009 * (index / 100) as f64])
}

/// Hull blocks as a host without instances gives them.
pub fn ship(blocks: usize) -> Vec<Shape> {
    let (shapes, parts) = hull_block();
    let block = |index| parts.iter().map(move |(shape, place)| (*shape, place.then(&berth(index))));
    let outward = |place: &Transform| place.to_rows()[1][1] > 0.0;
    (0..blocks)
        .flat_map(block)
        .map(|(shape, place)| shapes[shape].placed(&place).flipped(|_| !outward(&place)))
        .collect()
}
