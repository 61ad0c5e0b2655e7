//! How time and memory grow.

use std::fmt::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use arest::{Coating, Facing, Grid, LoadOptions, Method, Object, ObjectId, Query, Transform};

use crate::shapes::{self, Shape, berth, hull_block, pose};
use crate::watch::{grid_of, heading, megabytes, paint, take_off, timed};

/// Points on a square lattice with room for `count`.
fn spread(count: usize, spacing: f64) -> impl Iterator<Item = [f64; 3]> {
    let side = count.isqrt() + 1;
    (0..count).map(move |index| [(index % side) as f64 * spacing, (index / side) as f64 * spacing, 0.0])
}

fn angle_bar() -> Shape {
    Shape::prism(&[[0.1, 0.1], [0.1, 0.5], [0.0, 0.5], [0.0, 0.0], [0.5, 0.0], [0.5, 0.1]], 1.0)
}

fn deck(parts: usize) -> Vec<Shape> {
    let stands = spread(parts, 1.0)
        .enumerate()
        .map(|(k, at)| if k % 2 == 0 { angle_bar() } else { Shape::rod(0.3, 1.0, 12) }.moved(at));
    [Shape::rectangle([-1.0; 2], [parts.isqrt() as f64 + 2.0; 2])].into_iter().chain(stands).collect()
}

fn fans(sides: usize) -> Vec<Shape> {
    let pins = spread(sides / 50, 12.0 / (sides as f64 / 50.0).sqrt())
        .map(|at| Shape::rod(0.01, 3.0, 6).moved(at).moved([-6.0, -6.0, -1.0]));
    let cone = Shape::cone(10.0, 1.0, sides);
    [cone.placed(&Transform::rotation([0.0, 0.0, 1.0], 0.1)).moved([0.0, 0.0, 0.3]), cone]
        .into_iter()
        .chain(pins)
        .collect()
}

/// A name, the smaller size, and the model of a size.
type Family = (&'static str, usize, fn(usize) -> Vec<Shape>);

pub fn awkward() {
    let families: [Family; 8] = [
        ("A deck of two triangles with *n* parts on it", 1000, deck),
        ("*n* copies of one part in one place", 100, |n| vec![Shape::ball(8, 0.2); n]),
        ("Two cones, each two fans of *n* thin triangles, pierced by *n*/50 pins", 10_000, fans),
        ("One unwelded mesh that holds *n* hull blocks", 1, |n| vec![Shape::merged(&shapes::ship(n)).loose(0.0)]),
        ("Two coincident meshes of *n* triangles, listed differently", 40_000, |n| {
            let ball = Shape::ball((n / 4).isqrt(), 0.1);
            vec![
                ball.clone().flipped(|_| true),
                Shape { triangles: ball.triangles.iter().rev().copied().collect(), ..ball }.loose(0.0),
            ]
        }),
        ("A mesh of *n* triangles that is no larger than the tolerance", 10_000, |n| {
            vec![Shape::ball((n / 4).isqrt(), 0.2).mapped(|vertex| vertex.map(|x| x * 3e-4))]
        }),
        ("*n* hull blocks and one part 100 km away", 1, |n| [vec![Shape::cube([1e5; 3])], shapes::ship(n)].concat()),
        ("*n* hull blocks, for comparison", 1, shapes::ship),
    ];
    heading(&["Model", "*n*", "Time", "At 10 *n*", "Growth"]);
    for (name, size, model) in families {
        let [small, large] = [size, 10 * size]
            .map(model)
            .map(|model| timed(|| paint(&mut grid_of(model.iter().map(Shape::positive)))).1);
        println!("| {name} | {size} | {:.1} ms | {:.1} ms | {:.1}× |", small * 1e3, large * 1e3, large / small);
    }
}

pub fn edits() {
    let ship = shapes::ship(10);
    let fresh = || grid_of(ship.iter().map(Shape::positive));
    let full = timed(|| paint(&mut fresh())).1;
    heading(&["On 10,000 parts", "Time", "Of a full run"]);
    let row =
        |name: &str, seconds: f64| println!("| {name} | {:.2} ms | {:.2}% |", seconds * 1e3, 100.0 * seconds / full);
    row("A full run", full);

    let mut grid = fresh();
    paint(&mut grid);
    let moves = |grid: &mut Grid, first: u64, ask: &dyn Fn(&mut Grid)| {
        ask(grid);
        let moved = |id: u64| {
            let start = Instant::now();
            grid.set_transform(ObjectId(id), Transform::translation([0.02, 0.01, -0.03])).unwrap();
            ask(grid);
            start.elapsed().as_secs_f64()
        };
        let mut times: Vec<f64> = (first..=10_000).step_by(49).map(moved).collect();
        times.sort_by(f64::total_cmp);
        [times[times.len() / 2], times[times.len() - 1]]
    };
    let area = |query: Query| move |grid: &mut Grid| _ = grid.compute().and_then(|()| grid.area(query)).unwrap();
    let [median, slowest] = moves(&mut grid, 1, &area(Query::paint()));
    row("Moving one part: the median of 205", median);
    row("Moving one part: the slowest", slowest);
    row(
        "Moving one part, and the area that faces up: the median",
        moves(&mut grid, 2, &area(Query::paint().facing(Facing::Up)))[0],
    );
    let band = grid.add(Object::band_zone(3.0, 5.0).unwrap()).unwrap();
    paint(&mut grid);
    row(
        "Moving one part, and the area of a zone: the median",
        moves(&mut grid, 3, &area(Query::paint().zone(band)))[0],
    );
    let recoat = || {
        let coating = grid.add_coating(Coating::new("epoxy", [])).unwrap();
        (1..=10_000).for_each(|id| grid.set_coating(ObjectId(id), coating).unwrap());
        grid.compute().and_then(|()| grid.area(Query::paint().coating(coating))).unwrap()
    };
    row("Another coating on every part, and its area", timed(recoat).1);

    let zone = |k: u32| [k % 50 * 2, k / 50 % 10 * 2, k / 500 * 2].map(|x| f64::from(x) - 0.7);
    let zoned = || {
        let mut grid = fresh();
        let zones: Vec<_> = (0..2500)
            .map(|k| grid.add(Object::box_zone(zone(k), zone(k).map(|x| x + 2.0)).unwrap()).unwrap())
            .collect();
        paint(&mut grid);
        zones.into_iter().map(|zone| grid.area(Query::paint().zone(zone)).unwrap()).sum::<f64>()
    };
    row("A full run with 2,500 zones, and the area of each", timed(zoned).1);
    row("Area, spaces and lengths", timed(|| take_off(&mut fresh())).1);
    let mut grid = fresh();
    take_off(&mut grid);
    row("Moving one part, and all three: the median", moves(&mut grid, 4, &|grid| _ = take_off(grid))[0]);
    cancels();
}

fn cancels() {
    let model = [shapes::ship(20), vec![Shape::ball(500, 0.1)]].concat();
    heading(&["Cancel, on 20,000 parts and a mesh of a million triangles", "Longest delay of 8"]);
    for method in [Method::Exact, Method::Grid, Method::Adf, Method::Crofton] {
        let mut grid = grid_of(model.iter().map(Shape::positive));
        grid.set_method(method);
        let mut delay = |step: u64| {
            let monitor = grid.monitor();
            std::thread::scope(|scope| {
                let worker = scope.spawn(|| (grid.compute(), Instant::now()).1);
                std::thread::sleep(Duration::from_millis(20 + step * step * 25));
                let asked = Instant::now();
                monitor.cancel();
                worker.join().unwrap().saturating_duration_since(asked)
            })
        };
        println!("| {method} | {} ms |", (0..8).map(&mut delay).max().unwrap().as_millis());
    }
}

pub fn ship() {
    let (shapes, parts) = hull_block();
    let objects: Vec<Object> = shapes.iter().map(Shape::positive).collect();
    let triangles: usize = parts.iter().map(|(shape, _)| shapes[*shape].triangles.len()).sum();
    heading(&["Placed parts", "Triangles", "Paint area", "Time", "Memory", "With spaces and lengths", "Memory"]);
    for blocks in [10, 100, 1000] {
        let block = |index| parts.iter().map(move |(shape, place)| (*shape, place.then(&berth(index))));
        let fresh =
            || grid_of((0..blocks).flat_map(block).map(|(shape, place)| objects[shape].clone().with_transform(place)));
        let run = || paint(&mut fresh());
        let whole = || take_off(&mut fresh());
        let ((area, seconds), memory) = (timed(run), megabytes(run));
        let spaces = format!("{:.1} s | {:.0} MB", timed(whole).1, megabytes(whole));
        println!(
            "| {} | {:.1} million | {area:.0} m² | {seconds:.1} s | {memory:.0} MB | {spaces} |",
            blocks * parts.len(),
            (blocks * triangles) as f64 / 1e6
        );
    }
}

fn obj_text(model: &[Shape]) -> String {
    let (mut text, mut first) = (String::new(), 1);
    for (index, shape) in model.iter().enumerate() {
        writeln!(text, "o part_{index}").unwrap();
        shape.vertices.iter().for_each(|[x, y, z]| writeln!(text, "v {x:.9} {y:.9} {z:.9}").unwrap());
        shape
            .triangles
            .iter()
            .map(|t| t.map(|k| k + first))
            .for_each(|[a, b, c]| writeln!(text, "f {a} {b} {c}").unwrap());
        first += shape.vertices.len() as u32;
    }
    text
}

pub fn obj() {
    heading(&["OBJ text in memory", "Size", "Speed"]);
    for (name, model) in [("40,000 parts", shapes::ship(40)), ("One mesh", vec![Shape::ball(600, 0.1)])] {
        let text = obj_text(&model);
        let seconds =
            timed(|| Grid::new().load_bytes(text.as_bytes(), "model.obj", &LoadOptions::default()).unwrap()).1;
        println!("| {name} | {:.0} MB | {:.0} MB/s |", text.len() as f64 / 1e6, text.len() as f64 / 1e6 / seconds);
    }
}

pub fn write_scenes(folder: &Path) {
    let ball = Shape::ball(48, 0.0);
    let balls = (0..48).map(|seed| ball.placed(&pose(seed)).moved(pose(seed).apply([0.0; 3]).map(|x| x * -0.88)));
    let scenes = [
        ("hull_blocks", shapes::ship(4)),
        ("hull_blocks_turned", shapes::ship(2).iter().map(|shape| shape.placed(&pose(1))).collect()),
        ("spheres", balls.collect()),
        ("rippled_balls", vec![Shape::ball(140, 0.2), Shape::ball(140, 0.15).moved([0.9, 0.2, 0.1])]),
    ];
    std::fs::create_dir_all(folder).unwrap();
    scenes
        .into_iter()
        .for_each(|(name, model)| std::fs::write(folder.join(name).with_extension("obj"), obj_text(&model)).unwrap());
}
