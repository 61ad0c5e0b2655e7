//! Welds and tanks on seeded curved details, against the lengths and areas of the smooth design.

use std::f64::consts::{PI, TAU};

use arest::{Grid, Object, Query, Skin, SpaceId};
use fastrand::Rng;
use glam::DVec3;

use crate::computed;
use crate::shapes::{Shape, pose};

/// In a seeded pose, and in reverse order for every other seed.
fn placed(mut objects: Vec<Object>, seed: u64) -> Grid {
    if seed % 2 == 1 {
        objects.reverse();
    }
    computed(objects.into_iter().map(|object| object.with_transform(pose(seed))))
}

#[track_caller]
fn assert_within(found: f64, expected: f64, share: f64, seed: u64) {
    assert!((found - expected).abs() <= share * expected, "seed {seed}: found {found}, expected {expected}");
}

fn weld(grid: &Grid) -> f64 {
    let lengths = grid.lengths(Query::paint()).unwrap();
    lengths.fillet + lengths.butt
}

fn enclosed(grid: &Grid) -> f64 {
    grid.area(Query::paint().space(SpaceId::ENCLOSED)).unwrap()
}

fn sheet(shape: Shape) -> Object {
    shape.positive().with_skin(Skin::TwoSided)
}

fn angles(random: &mut Rng, sides: std::ops::Range<usize>) -> Vec<f64> {
    let (sides, turn) = (random.usize(sides), random.f64());
    (0..sides).map(|k| turn + TAU * k as f64 / sides as f64).collect()
}

/// Of a closed curve, from many of its points.
fn length_of(curve: impl Fn(f64) -> [f64; 3]) -> f64 {
    let at = |k: u32| DVec3::from(curve(TAU * f64::from(k) / 4000.0));
    (0..4000).map(|k| at(k).distance(at(k + 1))).sum()
}

#[test]
fn pipes_end_to_end_have_a_butt_inside_and_outside_at_any_fineness() {
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let radius = 0.05 + random.f64();
        let bore = radius - (0.004 + 0.01 * random.f64());
        let sides = [20..60, 100..400][seed as usize / 2 % 2].clone();
        let mut pipe = |z: f64| Shape::tube(bore, radius, [z, z + 1.0], random.usize(sides.clone()), random.f64());
        let grid = placed(vec![pipe(0.0).positive(), pipe(1.0).positive()], seed);
        assert_within(weld(&grid), TAU * (radius + bore), 0.01, seed);
        assert_eq!(grid.spaces().unwrap().len(), 1, "seed {seed}");
    }
}

#[test]
fn a_coped_brace_is_welded_all_round_and_seals_its_inside() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let (chord, lean) = (0.2 + 0.2 * random.f64(), 0.9 * random.f64());
        let outer = chord * (0.4 + 0.45 * random.f64());
        let (inner, axis) = (outer - 0.01, DVec3::new(lean.cos(), 0.0, lean.sin()));
        let around = |radius: f64, angle: f64| (DVec3::Y * angle.cos() + axis.cross(DVec3::Y) * angle.sin()) * radius;
        // Where a line along the brace leaves the chord, whose axis is z.
        let foot = |radius: f64, angle: f64| {
            let start = around(radius, angle);
            (start + axis * (((chord * chord - start.y * start.y).sqrt() - start.x) / axis.x)).to_array()
        };
        let turns = angles(random, 24..90);
        let ring = |point: &dyn Fn(f64) -> [f64; 3]| turns.iter().map(|&angle| point(angle)).collect::<Vec<_>>();
        let top = |radius: f64, height: f64| ring(&|angle| (around(radius, angle) + axis * height).to_array());
        let feet = [inner, outer].map(|radius| ring(&|angle| foot(radius, angle)));
        // It is capped by a plate of 10 mm, in one piece with it.
        let rings =
            [top(0.0, 1.49), top(inner, 1.49), feet[0].clone(), feet[1].clone(), top(outer, 1.5), top(0.0, 1.5)];
        let tube = Shape::tube(chord - 0.012, chord, [-1.0, 2.5], random.usize(24..90), random.f64());
        let grid = placed(vec![tube.positive(), Shape::loft(&rings).positive()], seed);
        assert_within(weld(&grid), length_of(|a| foot(outer, a)) + length_of(|a| foot(inner, a)), 0.02, seed);
        assert_eq!(grid.spaces().unwrap().len(), 2, "seed {seed}");
        assert!(enclosed(&grid) > PI * inner, "seed {seed}");
    }
}

#[test]
fn bulkheads_in_a_doubly_curved_shell_make_tight_tanks_with_or_without_thickness() {
    for seed in 0..48 {
        let random = &mut Rng::with_seed(seed);
        let (swell, is_sheet) = (0.2 + 0.5 * random.f64(), seed / 2 % 2 == 0);
        let radius = |z: f64| 2.0 + swell * (PI * z / 6.0).sin();
        let rings = random.u32(8..20);
        let side = |out: f64| {
            (0..=rings).map(move |k| 6.0 * f64::from(k) / f64::from(rings)).map(move |z| [radius(z) + out, z])
        };
        let solid = side(0.02).chain(side(0.0).rev()).chain(side(0.02).take(1));
        let profile: Vec<_> = if is_sheet { side(0.0).collect() } else { solid.collect() };
        let object = |shape: Shape| if is_sheet { sheet(shape) } else { shape.positive() };
        let mut objects = vec![object(Shape::lathe(&profile, random.usize(24..70), random.f64()))];
        let (stations, thickness) =
            ([0.7, 2.6, 5.1].map(|z| z + 0.3 * random.f64()), if is_sheet { 0.0 } else { 0.012 });
        for z in stations {
            let profile = [[0.0, z], [radius(z), z], [radius(z + thickness), z + thickness], [0.0, z + thickness]];
            objects.push(object(Shape::lathe(
                &profile[..if is_sheet { 2 } else { 4 }],
                random.usize(24..70),
                random.f64(),
            )));
        }
        let grid = placed(objects, seed);
        assert_within(
            weld(&grid),
            stations.iter().map(|&z| TAU * (radius(z) + radius(z + thickness))).sum(),
            0.02,
            seed,
        );
        for pair in stations.windows(2) {
            let (from, step) = (pair[0] + thickness, (pair[1] - pair[0] - thickness) / 1000.0);
            let volume = (0..1000).map(|k| PI * radius(from + (f64::from(k) + 0.5) * step).powi(2) * step).sum();
            let space = grid.space_at(pose(seed).apply([0.1, 0.2, from + 0.5])).unwrap();
            assert_within(grid.spaces().unwrap()[space.0 as usize - 1].volume.unwrap_or(0.0), volume, 0.02, seed);
        }
        assert_eq!(grid.spaces().unwrap().len(), 3, "seed {seed}");
    }
}

#[test]
fn sheets_that_meet_border_to_border_are_tight_however_unlike_their_facets_are() {
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let (shell, lids) = [(20..40, 20..40), (400..500, 20..40), (20..40, 100..200)][seed as usize % 3].clone();
        let mut objects = vec![sheet(Shape::lathe(&[[2.0, 0.0], [2.0, 3.0]], random.usize(shell), random.f64()))];
        for z in [0.0, 1.0, 3.0] {
            objects.push(sheet(Shape::lathe(&[[0.0, z], [2.0, z]], random.usize(lids.clone()), random.f64())));
        }
        let grid = placed(objects, seed);
        assert_within(weld(&grid), 6.0 * TAU * 2.0, 0.02, seed);
        assert_within(enclosed(&grid), 4.0 * PI * 4.0 + TAU * 2.0 * 3.0, 0.02, seed);
    }
}

#[test]
fn a_doubler_that_is_about_as_thin_as_the_sag_has_one_weld_round_it() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let shell = Shape::tube(1.48, 1.5, [0.0, 2.0], random.usize(24..60), random.f64());
        let doubler = Shape::tube(1.5, 1.505 + 0.015 * random.f64(), [0.5, 1.5], random.usize(24..60), random.f64());
        assert_within(weld(&placed(vec![shell.positive(), doubler.positive()], seed)), 2.0 * TAU * 1.5, 0.02, seed);
    }
}

#[test]
fn loose_discs_in_a_tube_enclose_nothing() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let tube = Shape::tube(2.0, 2.012, [0.0, 4.0], random.usize(32..70), random.f64());
        let mut disc = |z: f64| {
            let radius = 1.997 - 0.003 * random.f64();
            Shape::lathe(
                &[[0.0, z], [radius, z], [radius, z + 0.012], [0.0, z + 0.012]],
                random.usize(32..70),
                random.f64(),
            )
        };
        let grid = placed([tube, disc(1.0), disc(3.0)].iter().map(Shape::positive).collect(), seed);
        assert!(enclosed(&grid) < 0.01, "seed {seed}: {:?}", grid.spaces());
    }
}

#[test]
fn nested_corrugations_are_not_in_contact() {
    for (degrees, gap) in [(15.0f64, 0.003), (15.0, 0.005), (20.0, 0.005), (25.0, 0.001), (28.0, 0.01)] {
        let (run, rise) = (0.3 * degrees.to_radians().cos(), 0.3 * degrees.to_radians().sin());
        let wave = |k: u32| [f64::from(k / 2) * (0.3 + run) + f64::from(k % 2) * 0.3, f64::from(k / 2 % 2) * rise];
        let plate = |lift: f64| {
            let ring = |k: u32| {
                [(0.0, 0.0), (0.0, 0.01), (2.0, 0.01), (2.0, 0.0)]
                    .map(|(y, up)| [wave(k)[0], y, wave(k)[1] + lift + up])
            };
            let mut shape = Shape::loft(&(0..14).map(|k| ring(k).to_vec()).collect::<Vec<_>>());
            shape.triangles.extend([[0, 2, 1], [0, 3, 2], [52, 53, 54], [52, 54, 55]]);
            shape
        };
        let plates = [plate(0.0), plate(0.01 + gap)];
        let grid = placed(plates.iter().map(Shape::positive).collect(), 2);
        assert_within(grid.area(Query::paint()).unwrap(), 2.0 * plates[0].area(), 1e-9, 2);
    }
}
