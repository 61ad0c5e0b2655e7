//! Openings that a ball cannot pass, and leaks.

use std::f64::consts::PI;

use arest::{Error, Grid, Object, Query, Skin, SpaceId, Transform};
use fastrand::Rng;

use crate::robustness::run_or_cancel;
use crate::shapes::{Shape, pose};
use crate::{assert_near, grid_of, paint};

fn with_opening(objects: impl IntoIterator<Item = Object>, opening: Option<f64>) -> Grid {
    let mut grid = grid_of(objects);
    grid.set_opening(opening).unwrap();
    grid.compute().unwrap();
    grid
}

/// The paint area and the volume of the space around a point.
fn measures(grid: &Grid, point: [f64; 3]) -> (f64, f64) {
    let space = grid.spaces().unwrap()[grid.space_at(point).unwrap().0 as usize - 1];
    assert_near(grid.area(Query::paint().space(space.id)).unwrap(), space.paint_area, 1e-9);
    (space.paint_area, space.volume.unwrap())
}

#[track_caller]
fn assert_consistent(grid: &Grid) {
    let spaces = grid.spaces().unwrap();
    spaces.iter().for_each(|space| assert_eq!(grid.space_at(space.point), Ok(space.id)));
    assert_near(spaces.iter().map(|space| space.paint_area).sum(), paint(grid), 1e-9);
    assert!(spaces[1..].is_sorted_by(|a, b| a.paint_area >= b.paint_area));
}

/// A tank of radius 1 and height 3, with a diaphragm at 1 m that has a round hole. Each part has facets of its own.
fn drum(hole: f64, place: &Transform) -> Vec<Object> {
    let lid = |z| Shape::rod(1.0, 0.01, 40).moved([0.0, 0.0, z]);
    let diaphragm = Shape::tube(hole / 2.0, 1.0, [1.0, 1.01], 28, 0.0);
    let parts = [Shape::tube(1.0, 1.02, [-0.01, 3.01], 36, 0.0), lid(-0.01), lid(3.0), diaphragm];
    parts.map(|part| part.placed(place).positive()).into()
}

/// Six plates around the box from the origin to `size`.
fn tank(size: [f64; 3]) -> Vec<Shape> {
    let plate = |side: usize| {
        let (axis, mut low, mut high) = (side / 2, [-0.01; 3], size.map(|x| x + 0.01));
        if side.is_multiple_of(2) {
            high[axis] = 0.0
        } else {
            low[axis] = size[axis]
        }
        Shape::cuboid(low, high)
    };
    (0..6).map(plate).collect()
}

#[test]
fn a_hole_is_closed_to_a_larger_ball_and_open_to_a_smaller_one() {
    for place in [Transform::IDENTITY, pose(2)] {
        let [low, high] = [[0.0, 0.0, 0.8], [0.5, 0.0, 1.2]].map(|point| place.apply(point));
        let mut grid = with_opening(drum(0.1, &place), Some(0.125));
        assert_consistent(&grid);
        assert_eq!(grid.spaces().unwrap().len(), 3);
        for (point, height) in [(low, 1.0), (high, 1.99)] {
            assert_near(measures(&grid, point).0, 2.0 * PI * (1.0 + height), 0.01);
            assert_near(measures(&grid, point).1, PI * height, 0.01);
        }
        grid.set_opening(Some(0.08)).unwrap();
        grid.compute().unwrap();
        assert_eq!(grid.spaces().unwrap().len(), 2);
        assert_eq!(grid.space_at(low), grid.space_at(high));
    }
}

#[test]
fn a_leak_is_the_hole_and_not_the_wider_slits_between_two_facetings() {
    for (hole, place) in [(0.1, Transform::IDENTITY), (0.002, pose(3))] {
        let grid = with_opening(drum(hole, &place), None);
        let [low, high, beyond] = [[0.5, 0.0, 0.001], [0.5, 0.0, 2.5], [9.0; 3]].map(|point| place.apply(point));
        let leak = grid.leak(low, high).unwrap().unwrap();
        assert_near(leak.width / hole, 1.0, 0.02);
        leak.point.into_iter().zip(place.apply([0.0, 0.0, 1.005])).for_each(|(a, b)| assert!((a - b).abs() < 0.02));
        assert_eq!(grid.leak(low, beyond), Ok(None));
        assert_eq!(grid.leak(beyond, place.apply([-9.0; 3])).unwrap().unwrap().width, f64::INFINITY);
        assert!(matches!(grid.leak(low, place.apply([0.5, 0.0, 1.005])), Err(Error::InvalidArgument(_))));
    }
}

#[test]
fn a_cup_that_hovers_over_a_floor_takes_the_floor_beneath_it() {
    let cup = tank([0.5, 0.4, 0.3]).into_iter().enumerate().filter(|&(side, _)| side != 4).map(|(_, plate)| plate);
    let floor = Shape::cuboid([-3.0, -2.0, -0.1], [4.0, 2.0, -0.015]);
    let place = pose(4);
    let grid = with_opening(cup.chain([floor]).map(|part| part.placed(&place).positive()), Some(0.02));
    assert_consistent(&grid);
    let (inside, gap) = (place.apply([0.2; 3]), place.apply([0.25, -0.001, -0.0125]));
    // The two sides of the gap under the rim, 0.036 m², may go either way.
    assert_near(measures(&grid, inside).0, 2.0 * 0.2 + 1.8 * 0.31 + 0.018, 0.04);
    assert_near(measures(&grid, inside).1 / (0.2 * 0.315), 1.0, 0.02);
    assert!(grid.space_at(gap).is_ok());
    assert_near(grid.leak(inside, place.apply([0.0, 0.0, 5.0])).unwrap().unwrap().width / 0.005, 1.0, 0.02);
}

#[test]
fn a_grating_bounds_a_volume_as_a_plate_would() {
    let bars =
        (0..20).map(|k| Shape::cuboid([1.0, 0.1 * f64::from(k) + 0.03, 0.0], [1.01, 0.1 * f64::from(k) + 0.07, 2.0]));
    let grid = with_opening(tank([4.0, 2.0, 2.0]).into_iter().chain(bars).map(|part| part.positive()), Some(0.1));
    assert_near(measures(&grid, [0.5; 3]).1, 4.0, 0.03);
    assert_near(grid.leak([0.5, 0.5, 0.0], [3.0, 1.0, 1.0]).unwrap().unwrap().width / 0.06, 1.0, 0.02);
    assert_near(measures(&grid, [3.0, 1.0, 1.0]).1, 11.96, 0.03);
}

#[test]
fn a_leak_has_its_place_and_width_however_narrow_it_is() {
    for slit in [1.03e-4, 1.5e-4, 7e-4, 2e-3, 2.5e-3] {
        let doors =
            [(0.0, 0.1), (0.1 + slit, 0.2)].map(|(from, to)| Shape::cuboid([0.1, from, 0.0], [0.101, to, 0.02]));
        let grid = with_opening(tank([0.2, 0.2, 0.02]).into_iter().chain(doors).map(|part| part.positive()), None);
        let leak = grid.leak([0.05, 0.1, 0.01], [0.15, 0.1, 0.01]).unwrap().unwrap();
        assert!((leak.width / slit - 1.0).abs() < 0.05, "{leak:?} for {slit}");
        assert!((leak.point[0] - 0.1005).abs() < 0.001 && (leak.point[1] - 0.1 - slit / 2.0).abs() < slit, "{leak:?}");
    }
}

#[test]
fn a_bay_of_sheets_that_is_open_at_the_end_of_the_model_is_not_sealed() {
    let bay = Shape::cuboid([0.0; 3], [2.0, 1.0, 3.0]).without(|centre| centre.z == 3.0);
    let grid = with_opening([bay.positive().with_skin(arest::Skin::TwoSided)], Some(0.009));
    assert_eq!(grid.spaces().unwrap().len(), 1);
}

#[test]
fn a_leak_may_lead_through_rooms_that_neither_point_can_see() {
    // The two rooms have a tight wall between them, and each has a hole into a long passage behind them.
    let plates = [([1.0, 0.0, 0.0], [1.01, 1.0, 1.0]), ([1.0, 1.0, 0.0], [1.01, 7.0, 1.0])];
    let back = [(0.0, 0.01, 0.0), (0.01, 0.11, 0.03), (0.11, 1.89, 0.0), (1.89, 1.99, 0.05), (1.99, 2.0, 0.0)];
    let back = back.map(|(from, to, low)| ([from, 1.0, low], [to, 1.01, 1.0]));
    let walls = plates.into_iter().chain(back).map(|(low, high)| Shape::cuboid(low, high));
    let grid = with_opening(tank([2.0, 8.0, 1.0]).into_iter().chain(walls).map(|part| part.positive()), None);
    let leak = grid.leak([0.5; 3], [1.5, 0.5, 0.5]).unwrap().unwrap();
    assert!((leak.width - 0.03).abs() < 0.003 && leak.point[0] < 0.12, "{leak:?}");
}

/// Rooms of one metre, three by three. Each wall between two has a square hole, or none if its width is zero.
struct Maze {
    objects: Vec<Object>,
    holes: Vec<([usize; 2], f64)>,
}

impl Maze {
    fn new(random: &mut Rng, thickness: f64) -> Self {
        let (mut objects, mut holes): (Vec<Object>, _) =
            (tank([3.0, 3.0, 1.0]).iter().map(Shape::positive).collect(), Vec::new());
        for (axis, wall, lane) in (0..12).map(|k| (k / 6, 1 + k / 3 % 2, k % 3)) {
            let width = [0.0, 0.01, 0.03, 0.079, 0.121, 0.3][random.usize(..6)];
            let [left, low] = [(); 2].map(|()| 0.02 + random.f64() * (0.96 - width));
            let [right, high] = [left + width, low + width];
            let beside = [[[0.0, low], [left, high]], [[right, low], [1.0, high]]];
            for [from, to] in [[[0.0, 0.0], [1.0, low]], [[0.0, high], [1.0, 1.0]]]
                .into_iter()
                .chain(beside.into_iter().filter(|_| width > 0.0))
            {
                let flat = if thickness > 0.0 {
                    Shape::cuboid([from[0], from[1], 0.0], [to[0], to[1], thickness])
                } else {
                    Shape::rectangle(from, to)
                };
                let upright = flat.mapped(|[along, z, across]| {
                    let (across, along) = (across + wall as f64, along + lane as f64);
                    if axis == 0 { [across, along, z] } else { [along, across, z] }
                });
                objects.push(upright.positive().with_skin(if thickness > 0.0 {
                    Skin::default()
                } else {
                    Skin::TwoSided
                }));
            }
            holes.push(([wall - 1, wall].map(|row| if axis == 0 { row + 3 * lane } else { lane + 3 * row }), width));
        }
        Self { objects, holes }
    }

    /// For each room, the least width on the widest way to it from `start`.
    fn widest_from(&self, start: usize) -> [f64; 9] {
        let mut widest = [0.0; 9];
        widest[start] = f64::INFINITY;
        for &([a, b], width) in self.holes.iter().cycle().take(9 * 12) {
            (widest[a], widest[b]) = (widest[b].min(width).max(widest[a]), widest[a].min(width).max(widest[b]));
        }
        widest
    }
}

#[test]
fn the_rooms_of_a_maze_are_joined_as_the_widths_of_its_holes_say() {
    for seed in 0..6 {
        let (random, place) = (&mut Rng::with_seed(seed), pose(seed));
        let maze = Maze::new(random, [0.0, 0.01][seed as usize % 2]);
        let grid = with_opening(maze.objects.iter().map(|object| object.clone().with_transform(place)), Some(0.1));
        let point = |room: usize| place.apply([(room % 3) as f64 + 0.3, (room / 3) as f64 + 0.6, 0.4]);
        assert_consistent(&grid);
        for room in 0..9 {
            let joined = maze.widest_from(room).map(|width| width > 0.1);
            let found: [bool; 9] =
                std::array::from_fn(|other| grid.space_at(point(other)) == grid.space_at(point(room)));
            assert_eq!(found, joined, "from room {room} of maze {seed}");
            let count = joined.iter().filter(|&&joined| joined).count() as f64;
            assert_near(measures(&grid, point(room)).0, 6.0 * count, 0.05);
            assert_near(measures(&grid, point(room)).1, count, 0.03);
        }
        let width = grid.leak(point(0), point(8)).unwrap().map_or(0.0, |leak| leak.width);
        assert!((width - maze.widest_from(0)[8]).abs() <= 0.02 * width, "maze {seed} leaks by {width}");
    }
}

#[test]
fn threads_cancels_and_the_memory_limit_change_no_bit() {
    let outcome = |grid: &Grid| {
        let beyond = grid.area(Query::paint().space(SpaceId(2)).reach(arest::Reach::Beyond))?;
        Ok((grid.spaces()?.to_vec(), grid.leak([0.0, 0.0, 0.5], [0.0, 0.0, 2.0])?, beyond))
    };
    let [one, mut two] = [1, 2].map(|threads| {
        let mut grid = with_opening(drum(0.1, &Transform::IDENTITY), Some(0.15));
        grid.set_threads(threads).and_then(|()| grid.set_clearance(Some(1.0))).and_then(|()| grid.compute()).unwrap();
        grid
    });
    two.set_memory_limit(300_000);
    assert!(matches!(outcome(&two), Err(Error::OutOfMemory(_))));
    two.set_memory_limit(0);
    assert!(run_or_cancel(&two.monitor(), 2000, || outcome(&two).map(drop)));
    assert_eq!(outcome(&one).unwrap(), outcome(&two).unwrap());
    assert!(matches!(two.set_opening(Some(f64::NAN)), Err(Error::InvalidArgument(_))));
}
