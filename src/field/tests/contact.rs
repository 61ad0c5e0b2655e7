use super::*;

/// The side of the block of unit cubes in which boxes are scattered.
const SIDE: usize = 7;

/// Boxes on whole coordinates, each shrunk by `inset`, and the area of each solid from counting unit squares.
fn scattered(mut seed: u64, inset: f64) -> (Vec<Boundary>, [f64; 5]) {
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % below
    };
    let mut random_box = |index: usize| {
        let low = [(); 3].map(|()| 1 + random(SIDE - 3));
        (low, low.map(|low| low + 1 + random(2)), index % 3 == 2)
    };
    let boxes: Vec<_> = (0..30).map(&mut random_box).collect();
    let covered = |cube: [usize; 3], kind: bool| {
        let mut own = boxes.iter().filter(|&&(_, _, negative)| negative == kind);
        own.any(|(low, high, _)| (0..3).all(|axis| (low[axis]..high[axis]).contains(&cube[axis])))
    };
    let inside = |cube| {
        let (p, n) = (covered(cube, false), covered(cube, true));
        [p, n, p || n, p && n, p && !n]
    };
    let mut areas = [0.0; 5];
    for (index, axis) in (0..SIDE.pow(3)).flat_map(|index| [0, 1, 2].map(|axis| (index, axis))) {
        let cube = [index % SIDE, index / SIDE % SIDE, index / SIDE / SIDE];
        let mut next = cube;
        next[axis] += 1;
        for ((area, here), there) in areas.iter_mut().zip(inside(cube)).zip(inside(next)) {
            *area += f64::from(u8::from(here != there));
        }
    }
    let body = |&(low, high, negative): &([usize; 3], [usize; 3], bool)| {
        let inset = inset * (1 + (low[0] + high[1] + low[2]) % 2) as f64;
        Boundary { negative, ..cuboid(low.map(|low| low as f64 + inset), high.map(|high| high as f64 - inset)) }
    };
    (boxes.iter().map(body).collect(), areas)
}

#[track_caller]
fn assert_areas(fields: &Fields, expected: [f64; 5], share: f64) {
    let found = SOLIDS.map(|solid| area(fields, solid));
    let near = |(found, expected): (&f64, f64)| (found - expected).abs() <= share * expected;
    assert!(found.iter().zip(expected).all(near), "found {found:?}, expected {expected:?}");
}

#[test]
fn touching_and_flush_boxes_give_the_counted_areas() {
    for seed in 0..4 {
        let (bodies, areas) = scattered(seed, 0.0);
        assert_areas(&fields(&bodies, 0.23), areas, 1e-3);
        assert_areas(&aligned_fields(&bodies), areas, 1e-3);
        assert_areas(&fields(&turned(&bodies, 1), 0.13), areas, 3e-3);
    }
}

#[test]
fn gaps_and_skins_are_fused_even_if_lattice_planes_lie_in_them() {
    for seed in 0..8 {
        for inset in [GAP / 5.0, -GAP / 5.0] {
            let (bodies, areas) = scattered(seed, inset);
            assert_areas(&aligned_fields(&bodies), areas, 3e-3);
            assert_areas(&fields(&turned(&bodies, 1), 0.13), areas, 3e-3);
        }
    }
}

#[test]
fn a_wider_gap_keeps_its_walls() {
    for axis in 0..3 {
        let beyond = |vertex| vertex + DVec3::AXES[axis] * (1.0 + 2.0 * GAP);
        let mut bodies = vec![cuboid([-GAP; 3], [1.0 - GAP; 3])];
        bodies.extend(mapped(&bodies, beyond));
        assert_near(area(&aligned_fields(&bodies), Solid::Positive), 12.0, 1e-3);
    }
}

#[test]
fn a_solid_less_itself_is_nothing() {
    for pose in 0..3 {
        let body = cuboid([0.0; 3], [1.0; 3]);
        let fields = fields(&turned(&[body.clone(), negative(body)], pose), 0.1);
        assert_areas(&fields, [6.0, 6.0, 6.0, 6.0, 0.0], 1e-3);
    }
}
