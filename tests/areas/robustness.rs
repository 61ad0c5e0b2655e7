//! Cancel, progress, limits and random calls.

use std::time::Duration;

use arest::{Error, Grid, Mesh, Method, ObjectId, Query, Solid, Transform};
use fastrand::Rng;

use crate::properties::jumble;
use crate::shapes::Shape;
use crate::{grid_of, paint, under};

/// Runs `task` and cancels it after some microseconds, unless it has finished. Tells whether it was cancelled.
pub fn run_or_cancel(
    monitor: &arest::Monitor,
    microseconds: u64,
    task: impl FnOnce() -> arest::Result<()> + Send,
) -> bool {
    std::thread::scope(|scope| {
        let worker = scope.spawn(task);
        std::thread::sleep(Duration::from_micros(microseconds));
        while !worker.is_finished() {
            assert!((0.0..=1.0).contains(&monitor.progress()));
            monitor.cancel();
            std::thread::yield_now();
        }
        worker.join().unwrap().inspect_err(|error| assert_eq!(*error, Error::Cancelled)).is_err()
    })
}

pub fn compute_or_cancel(grid: &mut Grid, microseconds: u64) -> bool {
    run_or_cancel(&grid.monitor(), microseconds, || grid.compute())
}

#[test]
fn a_cancel_at_any_moment_leaves_the_grid_usable_under_every_method() {
    let random = &mut Rng::with_seed(1);
    let shapes = [jumble(random, 5), vec![Shape::ball(40, 0.1).moved([9.0; 3])]].concat();
    for method in [Method::Exact, Method::Grid, Method::Adf, Method::Crofton] {
        let fresh = || {
            let mut grid = grid_of(shapes.iter().map(Shape::positive));
            grid.set_method(method);
            grid.set_resolution([80; 3]).unwrap();
            grid.set_crofton(crate::crofton::lines(100_000, 0)).unwrap();
            grid
        };
        let reference = under(method, fresh());
        let (mut grid, mut patience) = (fresh(), 0);
        while compute_or_cancel(&mut grid, random.u64(..=patience)) {
            assert_eq!(grid.area(Query::paint()), Err(Error::NotComputed));
            patience += patience / 2 + 200;
        }
        assert_eq!((paint(&grid), grid.monitor().progress()), (paint(&reference), 1.0), "{method}");
        run_or_cancel(&grid.monitor(), random.u64(..3000), || grid.solid_area(Solid::Positive).map(drop));
        assert_eq!(grid.solid_area(Solid::Positive), reference.solid_area(Solid::Positive));
    }
}

#[test]
fn work_past_the_memory_limit_is_refused_and_the_model_is_kept() {
    let ball = Shape::ball(64, 0.0);
    let mut grid = grid_of([ball.positive()]);
    grid.set_memory_limit(600_000);
    assert!(matches!(grid.add(ball.positive()), Err(Error::OutOfMemory(_))));
    assert!(matches!(grid.compute(), Err(Error::OutOfMemory(message)) if message.contains("raise the limit")));
    grid.set_memory_limit(100 << 20);
    grid.set_cell_size(1e-4).unwrap();
    // The grid method needs none of the memory that the solids' fields would.
    grid.compute().unwrap();
    assert!(
        matches!(grid.solid_area(Solid::Positive), Err(Error::OutOfMemory(message)) if message.contains("larger cell size"))
    );
    grid.set_cell_size(1e-6).unwrap();
    assert!(matches!(grid.compute(), Err(Error::Limit(message)) if message.contains("larger cell size")));
    crate::assert_near(paint(&under(Method::Exact, grid)), ball.area(), 1e-12);
}

#[test]
fn a_model_that_fits_the_memory_limit_can_be_replaced_by_another_as_large() {
    let balls = |first: u32| (first..first + 40).map(|k| Shape::ball(16, 0.1).moved([3.0 * f64::from(k), 0.0, 0.0]));
    let mut grid = grid_of(balls(0).map(|ball| ball.positive()));
    let mut limit = 1 << 20;
    while (grid.set_memory_limit(limit), grid.compute()).1.is_err() {
        limit += limit / 16;
    }
    (1..=40).for_each(|id| grid.remove(ObjectId(id)).unwrap());
    balls(40).for_each(|ball| _ = grid.add(ball.positive()).unwrap());
    grid.compute().unwrap();
    crate::assert_near(paint(&grid), 40.0 * Shape::ball(16, 0.1).area(), 1e-12);
}

#[test]
fn cancels_among_many_parts_lose_none_and_count_none_twice() {
    // A row of cubes that touch, of which every other one is then taken out.
    let mut grid = grid_of((0..20_000).map(|k| Shape::cube([f64::from(k), 0.0, 0.0]).positive()));
    let (mut left, mut patience) = (20_000, 1000);
    while compute_or_cancel(&mut grid, patience) {
        grid.remove(ObjectId(left)).unwrap();
        (left, patience) = (left - 1, patience + patience / 4);
    }
    crate::assert_near(paint(&grid), 4.0 * left as f64 + 2.0, 1e-12);
    (2..=left).step_by(2).for_each(|id| grid.remove(ObjectId(id)).unwrap());
    patience = 100;
    while compute_or_cancel(&mut grid, patience) {
        patience += patience / 4;
    }
    crate::assert_near(paint(&grid), 6.0 * left.div_ceil(2) as f64, 1e-12);
}

#[test]
fn bad_geometry_is_refused_by_its_place() {
    let refusal = |vertices: Vec<[f64; 3]>, triangle| Mesh::new(vertices, vec![triangle]).unwrap_err().to_string();
    assert!(refusal(vec![[0.0; 3], [0.0, f64::NAN, 0.0]], [0; 3]).contains("vertex 1"));
    assert!(refusal(vec![[0.0; 3]], [0, 0, 1]).contains("triangle 0"));
    for transform in
        [Transform::scale([1.0, 0.0, 1.0]), Transform::translation([f64::INFINITY; 3]), Transform::scale([1e12; 3])]
    {
        let outcome = Grid::new().add(Shape::cube([5.0; 3]).positive().with_transform(transform));
        assert!(matches!(outcome, Err(Error::InvalidGeometry(_))));
    }
}

#[test]
fn random_calls_meet_no_bug() {
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let bytes: Vec<u8> = (0..700).map(|_| random.u8(..)).collect();
        assert!(std::panic::catch_unwind(|| crate::calls::play(&bytes)).is_ok(), "seed {seed}");
    }
}
