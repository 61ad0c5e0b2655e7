//! What a spray gun cannot get at.

use std::f64::consts::TAU;

use arest::{Coating, Error, Facing, Grid, Method, Object, ObjectId, Place, Query, Reach, Skin, SpaceId, Transform};
use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3};

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, grid_of, paint, under};

fn with_clearance(objects: impl IntoIterator<Item = Object>) -> Grid {
    let mut grid = grid_of(objects);
    grid.set_clearance(Some(0.3)).unwrap();
    grid.compute().unwrap();
    grid
}

fn beyond() -> Query {
    Query::paint().reach(Reach::Beyond)
}

/// As they stand, turned and mirrored.
#[track_caller]
fn assert_out_of_reach(objects: &[Object], expected: f64) {
    for place in [Transform::IDENTITY, pose(1), Transform::scale([1.0, -1.0, 1.0]).then(&pose(2))] {
        let grid = with_clearance(objects.iter().map(|object| object.clone().with_transform(place)));
        let [out, within] = [Reach::Beyond, Reach::Within].map(|reach| grid.area(Query::paint().reach(reach)).unwrap());
        assert_near(out, expected, 0.003);
        assert_near(out + within, paint(&grid), 1e-9);
    }
}

fn plate(z: f64) -> Shape {
    Shape::cuboid([0.0, 0.0, z], [2.0, 2.0, z + 0.01])
}

/// How far in from its mouth a line at 60° gets out of a gap.
fn depth(gap: f64) -> f64 {
    gap * 3f64.sqrt()
}

#[test]
fn a_gap_is_out_of_reach_but_for_a_band_along_its_mouth() {
    let inner = (2.0 - 2.0 * depth(0.05)).powi(2);
    assert_out_of_reach(&[plate(0.0).positive(), plate(0.06).positive()], 2.0 * inner);
    assert_out_of_reach(&[plate(0.0).positive(), plate(0.06).negative()], inner);
    assert_out_of_reach(&[plate(0.0).positive(), plate(0.17).positive()], 0.0);
    let sheet = |z| Shape::rectangle([0.0; 2], [2.0; 2]).moved([0.0, 0.0, z]).positive().with_skin(Skin::TwoSided);
    assert_out_of_reach(&[sheet(0.0), sheet(0.05)], 2.0 * inner);
}

#[test]
fn a_corner_is_within_reach_and_so_is_a_face_that_lies_flush_with_another() {
    let parts = [plate(-0.01), Shape::cube([0.5, 0.5, 0.0]), Shape::cube([1.0, 0.5, 2e-5])];
    assert_out_of_reach(&parts.map(|part| part.positive()), 0.0);
}

#[test]
fn a_bore_is_out_of_reach_unless_the_line_fits_along_it() {
    let girth = 24.0 * 0.1 * (TAU / 48.0).sin();
    assert_out_of_reach(&[Shape::tube(0.05, 0.055, [0.0, 1.0], 24, 0.0).positive()], girth * (1.0 - 2.0 * depth(0.1)));
    assert_out_of_reach(&[Shape::tube(0.077, 0.08, [0.0, 1.0], 24, 0.0).positive()], 0.0);
}

#[test]
fn reach_combines_with_the_other_filters_and_takes_a_coating() {
    let hollow =
        Shape::merged(&[Shape::cuboid([5.0; 3], [5.1; 3]), Shape::cuboid([5.01; 3], [5.09; 3]).flipped(|_| true)]);
    let half = Object::box_zone([-1.0; 3], [1.0, 3.0, 1.0]).unwrap();
    let mut grid = with_clearance([plate(0.0).positive(), plate(0.06).positive(), hollow.positive(), half]);
    let (inner, sealed) = ((2.0 - 2.0 * depth(0.05)).powi(2), 6.0 * 0.08 * 0.08);
    assert_near(grid.area(beyond().object(ObjectId(2)).facing(Facing::Down)).unwrap(), inner, 0.003);
    assert_near(grid.area(beyond().zone(ObjectId(4)).space(SpaceId::OUTSIDE)).unwrap(), inner, 0.003);
    assert_near(grid.area(beyond().space(SpaceId::ENCLOSED)).unwrap(), sealed, 1e-9);
    let (surface, all) = (grid.surface(beyond()).unwrap(), grid.area(beyond()).unwrap());
    assert_near(Shape { vertices: surface.vertices, triangles: surface.triangles }.area(), all, 1e-9);

    let [bare, epoxy] = ["bare", "epoxy"].map(|name| grid.add_coating(Coating::new(name, [])).unwrap());
    grid.set_coating(ObjectId(1), epoxy).and_then(|()| grid.set_place_coating(Place::OutOfReach, bare)).unwrap();
    grid.compute().unwrap();
    assert_near(grid.area(Query::paint().coating(bare)).unwrap(), all, 1e-9);
    assert_near(grid.area(Query::paint().coating(epoxy)).unwrap(), plate(0.0).area() - inner, 0.003);
    grid.set_clearance(None).and_then(|()| grid.compute()).unwrap();
    assert!(
        matches!(grid.area(Query::paint().coating(bare)), Err(Error::InvalidArgument(why)) if why.contains("clearance"))
    );
}

#[test]
fn reach_needs_a_clearance_and_the_exact_method() {
    let mut grid = computed([plate(0.0).positive()]);
    assert!(matches!(grid.area(beyond()), Err(Error::InvalidArgument(_))));
    assert!(matches!(grid.set_clearance(Some(0.0)), Err(Error::InvalidArgument(_))));
    grid.set_clearance(Some(0.3)).unwrap();
    assert!(matches!(under(Method::Grid, grid).area(beyond()), Err(Error::Unsupported(_))));
}

/// A box about the origin of its own coordinates.
struct Block {
    place: DAffine3,
    half: DVec3,
}

impl Block {
    /// Whether it meets the segment that runs from `start` by `step`.
    fn meets(&self, start: DVec3, step: DVec3) -> bool {
        let inward = self.place.matrix3.transpose();
        let (start, step) = (inward * (start - self.place.translation), inward * step);
        let (a, b) = ((-self.half - start) / step, (self.half - start) / step);
        a.min(b).max_element().max(0.0) <= a.max(b).min_element().min(1.0)
    }
}

#[test]
fn random_stacks_of_plates_agree_with_random_rays() {
    const POINTS: usize = 6000;
    for seed in 0..3 {
        let random = &mut Rng::with_seed(seed);
        let vector = |random: &mut Rng| DVec3::new(random.f64(), random.f64(), random.f64());
        let block = |_| {
            let turn = DQuat::from_scaled_axis((vector(random) - 0.5) * DVec3::new(0.5, 0.5, 6.0));
            let place = DAffine3::from_rotation_translation(turn, vector(random) * 0.5);
            Block { place, half: (vector(random) + 0.5) * DVec3::new(0.4, 0.4, 0.01) }
        };
        let blocks: Vec<Block> = (0..6).map(block).collect();
        let shape = |block: &Block| {
            let plain = Shape::cuboid((-block.half).into(), block.half.into());
            plain.mapped(|vertex| block.place.transform_point3(vertex.into()).into())
        };
        let (all, grid) = (
            Shape::merged(&blocks.iter().map(shape).collect::<Vec<_>>()),
            with_clearance(blocks.iter().map(|block| shape(block).positive())),
        );
        let mut expected = 0.0;
        for triangle in &all.triangles {
            let [a, b, c] = all.corners(triangle);
            let (normal, area) = ((b - a).cross(c - a).normalize(), (b - a).cross(c - a).length() / 2.0);
            let ((u, v), count) = (normal.any_orthonormal_pair(), (POINTS as f64 * area / all.area()).ceil());
            for k in 0..count as usize {
                // Points that are spread evenly, by the golden ratio, and directions at random.
                let point = a.lerp(b.lerp(c, (k as f64 * 0.618_034).fract()), ((k as f64 + 0.5) / count).sqrt());
                let is_free = |step: DVec3| !blocks.iter().any(|block| block.meets(point + normal * 1e-9, step));
                let mut line = || {
                    let (cosine, (y, x)) = (0.5 + 0.5 * random.f64().powi(3), (random.f64() * TAU).sin_cos());
                    (normal * cosine + (u * x + v * y) * (1.0 - cosine * cosine).sqrt()) * 0.3
                };
                if is_free(normal * 1e-4) && !(0..500).any(|_| is_free(line())) {
                    expected += area / count;
                }
            }
        }
        assert!(expected > 0.1 * paint(&grid));
        assert_near(grid.area(beyond()).unwrap() / paint(&grid), expected / paint(&grid), 0.01);
    }
}
