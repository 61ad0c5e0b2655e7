//! What has to hold for any model, on seeded random ones.

use std::collections::BTreeSet;

use arest::{AreaKind, Method, Object, Query, Role, SpaceId, Transform};
use fastrand::Rng;

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, grid_of, paint, under};

/// Solids that cross at any angle, convex or not, and some that touch or lie flush.
pub fn jumble(random: &mut Rng, count: usize) -> Vec<Shape> {
    let angle = [[0.2, 0.2], [0.2, 1.0], [0.0, 1.0], [0.0, 0.0], [1.0, 0.0], [1.0, 0.2]];
    let part = |_| {
        let shape = match random.u32(..4) {
            0 => Shape::cuboid([0.0; 3], [(); 3].map(|()| f64::from(random.u32(1..8)) / 4.0)),
            1 => Shape::rod(0.3, 1.5, random.usize(3..20)),
            2 => Shape::prism(&angle, 1.5),
            _ => Shape::ball(6, 0.2),
        };
        let turn = Transform::rotation(
            [random.f64(), random.f64(), 0.1],
            if random.bool() { random.f64() * 6.0 } else { 0.0 },
        );
        shape.placed(&turn).moved([(); 3].map(|()| f64::from(random.u32(..10)) / 4.0))
    };
    (0..count).map(part).collect()
}

fn total(shapes: &[Shape]) -> f64 {
    paint(&computed(shapes.iter().map(Shape::positive)))
}

#[test]
fn the_total_is_unchanged_by_pose_order_and_grouping() {
    for seed in 0..25 {
        let random = &mut Rng::with_seed(seed);
        let mut shapes = jumble(random, 14);
        let expected = total(&shapes);
        assert!(expected <= shapes.iter().map(Shape::area).sum());
        assert_near(total(&shapes.iter().map(|shape| shape.placed(&pose(seed))).collect::<Vec<_>>()), expected, 1e-7);
        let mirror = Transform::scale([1.0, -1.0, 1.0]).then(&pose(seed));
        assert_near(
            paint(&computed(shapes.iter().map(|shape| shape.positive().with_transform(mirror)))),
            expected,
            1e-7,
        );
        random.shuffle(&mut shapes);
        assert_near(total(&shapes), expected, 1e-7);
        assert_near(total(&shapes.chunks(random.usize(2..15)).map(Shape::merged).collect::<Vec<_>>()), expected, 1e-7);
    }
}

#[test]
fn a_negative_object_or_a_wider_tolerance_never_raises_it() {
    for seed in 0..15 {
        let random = &mut Rng::with_seed(seed);
        let mut grid = computed(jumble(random, 10).iter().map(Shape::positive));
        for (step, shape) in jumble(random, 8).iter().enumerate() {
            let before = paint(&grid);
            match step % 2 {
                0 => _ = grid.add(shape.negative()).unwrap(),
                _ => grid.set_tolerance(1e-4 * 3f64.powi(step as i32)).unwrap(),
            }
            grid.compute().unwrap();
            assert!(paint(&grid) <= before * (1.0 + 1e-9), "seed {seed}, step {step}");
        }
    }
}

#[test]
fn boxes_on_whole_coordinates_give_the_counted_area() {
    for seed in 0..40 {
        let (mut random, mut cells) = (Rng::with_seed(seed), [[[None; 12]; 12]; 12]);
        let mut add = |index: usize| {
            let low = [(); 3].map(|()| random.usize(1..8));
            let (high, role) =
                (low.map(|x| x + random.usize(1..4)), if index % 6 == 5 { Role::Negative } else { Role::Positive });
            let plates = cells[low[0]..high[0]].iter_mut().flat_map(|plate| &mut plate[low[1]..high[1]]);
            plates
                .flat_map(|row| &mut row[low[2]..high[2]])
                .filter(|cell| **cell != Some(Role::Negative))
                .for_each(|cell| *cell = Some(role));
            Shape::cuboid(low.map(|x| x as f64), high.map(|x| x as f64))
                .placed(&pose(seed % 2 * seed))
                .positive()
                .with_role(role)
        };
        let objects: Vec<Object> = (0..50).map(&mut add).collect();
        let at = |[x, y, z]: [usize; 3]| cells[x][y][z];
        let places = (0..11 * 11 * 11).map(|k| [k % 11, k / 11 % 11, k / 121]);
        let pairs = places
            .flat_map(|[x, y, z]| [[x + 1, y, z], [x, y + 1, z], [x, y, z + 1]].map(|next| [at([x, y, z]), at(next)]));
        let faces = pairs.filter(|pair| pair.contains(&None) && pair.contains(&Some(Role::Positive))).count();
        assert_near(paint(&computed(objects)), faces as f64, 1e-9);
    }
}

/// The unit squares between the cells and the air.
fn skin_of(cells: &BTreeSet<[i32; 3]>) -> Vec<Shape> {
    let sides = cells.iter().flat_map(|&cell| (0..6).map(move |side| (cell, side / 2, side % 2 == 1)));
    let square = |(cell, axis, upper): ([i32; 3], usize, bool)| {
        let mut next = cell;
        next[axis] += if upper { 1 } else { -1 };
        let place = |[u, v, _]: [f64; 3]| {
            std::array::from_fn(|k| f64::from(cell[k]) + [f64::from(upper), u, v][(k + 3 - axis) % 3])
        };
        (!cells.contains(&next)).then(|| Shape::rectangle([0.0; 2], [1.0; 2]).mapped(place).flipped(|_| !upper))
    };
    sides.filter_map(square).collect()
}

#[test]
fn crooked_solids_on_whole_coordinates_give_the_counted_area() {
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let walk = |_| {
            let mut cell = [(); 3].map(|()| random.i32(0..4));
            let step = |_| {
                cell[random.usize(..3)] += if random.bool() { 1 } else { -1 };
                cell
            };
            (0..4 + seed % 20).map(step).collect::<BTreeSet<_>>()
        };
        let solids: Vec<_> = (0..10).map(walk).collect();
        let shapes: Vec<_> =
            solids.iter().map(|cells| Shape::merged(&skin_of(cells)).placed(&pose(seed % 2 * seed))).collect();
        assert_near(total(&shapes), skin_of(&solids.into_iter().flatten().collect()).len() as f64, 1e-9);
    }
}

#[test]
fn the_grid_method_converges_on_the_exact_one_at_any_tolerance() {
    for (seed, tolerance) in [(0, 1e-4), (1, 0.02), (2, 0.3)] {
        let mut grid = grid_of(jumble(&mut Rng::with_seed(seed), 12).iter().map(Shape::positive));
        grid.set_tolerance(tolerance).unwrap();
        grid = under(Method::Exact, grid);
        let exact = paint(&grid);
        for (cell, share) in [(0.2, 0.03), (0.05, 0.004), (0.0125, 0.0005)] {
            grid.set_cell_size(cell).unwrap();
            grid = under(Method::Auto, grid);
            assert_eq!(grid.method(), Ok(Method::Grid));
            assert_near(paint(&grid), exact, share);
        }
    }
}

#[test]
fn triangles_and_surfaces_each_add_up_to_the_total() {
    for seed in 0..8 {
        let grid = computed(jumble(&mut Rng::with_seed(seed), 14).iter().map(Shape::positive));
        for kind in [AreaKind::Paint, AreaKind::Hidden] {
            let (expected, surface) = (grid.area(Query::new(kind)).unwrap(), grid.surface(kind).unwrap());
            assert_near(
                grid.objects().flat_map(|(id, _)| grid.triangle_areas(id, kind).unwrap()).sum(),
                expected,
                1e-7,
            );
            assert_near(Shape { vertices: surface.vertices, triangles: surface.triangles }.area(), expected, 1e-7);
        }
    }
}

#[test]
fn of_two_jumbles_the_one_in_a_tank_is_enclosed_and_each_surface_faces_its_own_space() {
    let tank =
        Shape::merged([&Shape::cuboid([-4.1; 3], [7.1; 3]), &Shape::cuboid([-4.0; 3], [7.0; 3]).flipped(|_| true)]);
    for seed in 0..12 {
        let shapes = jumble(&mut Rng::with_seed(seed), 14);
        let inside = computed(shapes.iter().chain([&tank]).map(Shape::positive));
        assert_near(inside.area(Query::paint().space(SpaceId::ENCLOSED)).unwrap(), total(&shapes) + 6.0 * 121.0, 1e-6);
        let beside = computed(shapes.iter().chain([&tank.moved([20.0, 0.0, 0.0])]).map(Shape::positive));
        assert_eq!(beside.spaces().unwrap().len(), inside.spaces().unwrap().len());
        for space in beside.spaces().unwrap() {
            assert_eq!(beside.space_at(space.point), Ok(space.id));
            let surface = beside.surface(Query::paint().space(space.id)).unwrap();
            let surface = Shape { vertices: surface.vertices, triangles: surface.triangles };
            assert_near(surface.area(), space.paint_area, 1e-7);
            for [a, b, c] in surface.triangles.iter().map(|triangle| surface.corners(triangle)) {
                let (centre, area) = ((a + b + c) / 3.0, (b - a).cross(c - a));
                if area.length() > 0.01 {
                    assert_eq!(beside.space_at((centre + area.normalize() * 5e-5).into()), Ok(space.id), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let mut shapes = jumble(&mut Rng::with_seed(9), 6);
    shapes.push(Shape::ball(56, 0.2));
    for method in [Method::Exact, Method::Grid, Method::Adf, Method::Crofton] {
        let area = |threads| {
            let mut grid = grid_of(shapes.iter().skip(if method == Method::Adf { 4 } else { 0 }).map(Shape::positive));
            grid.set_threads(threads).unwrap();
            grid.set_resolution([40; 3]).unwrap();
            grid.set_crofton(crate::crofton::lines(20_000, 0)).unwrap();
            paint(&under(method, grid)).to_bits()
        };
        assert_eq!(area(1), area(5), "{method}");
    }
}
