//! The air in and around a model.

use std::f64::consts::{PI, TAU};

use arest::{Coating, Error, Facing, Grid, Object, ObjectId, Place, Query, Skin, SpaceId, Transform};
use fastrand::Rng;

use crate::shapes::{Shape, pose};
use crate::{assert_near, computed, grid_of, paint};

/// Six plates of 10 mm around the room from the origin to (3, 2, 2).
fn tank() -> Vec<Object> {
    let plate = |side: usize| {
        let (axis, mut low, mut high) = (side / 2, [-0.01; 3], [3.01, 2.01, 2.01]);
        if side.is_multiple_of(2) {
            high[axis] = 0.0
        } else {
            low[axis] = high[axis] - 0.01
        }
        Shape::cuboid(low, high).positive()
    };
    (0..6).map(plate).collect()
}

fn area_at(grid: &Grid, point: [f64; 3]) -> f64 {
    grid.area(Query::paint().space(grid.space_at(point).unwrap())).unwrap()
}

/// The tank with more in it has these spaces inside, as it stands and in another pose.
#[track_caller]
fn assert_rooms(more: &[Object], rooms: &[([f64; 3], f64)]) {
    for place in [Transform::IDENTITY, pose(1)] {
        let grid = computed(tank().iter().chain(more).map(|object| object.clone().with_transform(place)));
        rooms.iter().for_each(|&(point, area)| assert_near(area_at(&grid, place.apply(point)), area, 1e-4));
        let spaces = grid.spaces().unwrap();
        assert_eq!(spaces.len(), 1 + rooms.len());
        assert_near(spaces[0].paint_area, Shape::cuboid([0.0; 3], [3.02, 2.02, 2.02]).area(), 1e-9);
        spaces.iter().for_each(|space| assert_eq!(grid.space_at(space.point), Ok(space.id)));
    }
}

#[test]
fn a_bulkhead_has_a_space_on_each_side_and_what_floats_in_one_belongs_to_it() {
    let (bulkhead, buoy) =
        (Shape::cuboid([1.0, 0.0, 0.0], [1.5, 2.0, 2.0]), Shape::cuboid([2.0, 0.5, 0.5], [2.5, 1.0, 1.0]));
    assert_rooms(&[bulkhead.positive(), buoy.positive()], &[([0.5; 3], 16.0), ([2.9, 1.9, 1.9], 20.0 + 1.5)]);
    assert_rooms(&[bulkhead.negative()], &[([0.5; 3], 12.0), ([2.0; 3].map(|x| x - 0.1), 16.0)]);
}

#[test]
fn a_sheet_divides_a_room() {
    let bulkhead = Shape::rectangle([0.0; 2], [2.0; 2]).mapped(|[y, z, _]| [1.0, y, z]).positive();
    assert_rooms(&[bulkhead.clone().with_skin(Skin::TwoSided)], &[([0.5; 3], 16.0), ([1.5; 3], 24.0)]);
    assert_rooms(&[bulkhead], &[([0.5; 3], 12.0), ([1.5; 3], 24.0)]);
}

#[test]
fn a_hole_between_sheets_is_found_where_its_sides_are_parts_of_longer_borders() {
    let pinwheel = [[0.0, 0.0, 1.1, 0.9], [1.1, 0.0, 2.0, 1.1], [0.9, 1.1, 2.0, 2.0], [0.0, 0.9, 0.9, 2.0]];
    let sheets = pinwheel.map(|[y0, z0, y1, z1]| {
        Shape::rectangle([y0, z0], [y1, z1]).mapped(|[y, z, _]| [1.0, y, z]).positive().with_skin(Skin::TwoSided)
    });
    assert_rooms(&sheets, &[([0.5; 3], 40.0 - 2.0 * 0.04)]);
}

#[test]
fn a_slit_joins_rooms_only_if_it_is_wider_than_the_tolerance_and_not_plugged() {
    let doors = |slit: f64| {
        [(0.0, 1.0), (1.0 + slit, 2.0)].map(|(from, to)| Shape::cuboid([1.0, from, 0.0], [1.01, to, 2.0]).positive())
    };
    assert_rooms(&doors(5e-5), &[([0.5; 3], 16.0), ([1.5; 3], 23.92)]);
    assert_rooms(&doors(1e-3), &[([0.5; 3], 39.92 - 0.004 + 0.04)]);
    let ([left, right], plug) = (doors(0.5), Shape::cuboid([1.0, 0.9, 0.0], [1.01, 1.6, 2.0]).negative());
    assert_rooms(&[left, right, plug], &[([0.5; 3], 16.0 - 1.4), ([1.5; 3], 23.92 - 1.4)]);
}

#[test]
fn spaces_combine_with_the_other_filters() {
    let grid = computed(tank().into_iter().chain([Object::band_zone(-1.0, 0.5).unwrap()]));
    let room = grid.spaces().unwrap()[1];
    room.min
        .into_iter()
        .chain(room.max)
        .zip([0.0, 0.0, 0.0, 3.0, 2.0, 2.0])
        .for_each(|(found, expected)| assert_near(found, expected, 1e-9));
    let inside = Query::paint().space(room.id);
    assert_near(grid.area(inside.object(ObjectId(1))).unwrap(), 4.0, 1e-9);
    assert_near(grid.area(inside.zone(ObjectId(7)).facing(Facing::Side)).unwrap(), 5.0, 1e-9);
    assert_eq!(grid.space_at([9.0; 3]), Ok(SpaceId::OUTSIDE));
    assert!(
        matches!(grid.space_at([1.0, 1.0, -0.005]), Err(Error::InvalidArgument(message)) if message.contains("inside object 5"))
    );
    assert!(matches!(grid.area(Query::paint().space(SpaceId(3))), Err(Error::NotFound(_))));
}

/// With some of its triangles split about a point in them, and some of those again.
fn refaceted(mut shape: Shape, random: &mut Rng) -> Shape {
    for _ in 0..random.usize(..8) {
        let triangle = shape.triangles.swap_remove(random.usize(..shape.triangles.len()));
        let ([a, b, c], new) = (shape.corners(&triangle), shape.vertices.len() as u32);
        shape.vertices.push(a.lerp(b, 0.1 + 0.8 * random.f64()).lerp(c, 0.1 + 0.8 * random.f64()).into());
        shape.triangles.extend((0..3).map(|k| [triangle[k], triangle[(k + 1) % 3], new]));
    }
    shape
}

#[test]
fn random_boxes_enclose_the_spaces_that_a_flood_fill_finds() {
    const SIDE: i32 = 8;
    let neighbours = |[x, y, z]: [i32; 3]| {
        [[x - 1, y, z], [x + 1, y, z], [x, y - 1, z], [x, y + 1, z], [x, y, z - 1], [x, y, z + 1]]
    };
    let mut rooms = 0;
    for seed in 0..36 {
        let random = &mut Rng::with_seed(seed);
        let corners = |_| {
            let low = [(); 3].map(|()| random.i32(1..SIDE - 1));
            (low, low.map(|x| (x + 1 + random.i32(..).rem_euclid(3) / 2).min(SIDE - 1)))
        };
        let boxes: Vec<_> = (0..170).map(corners).collect();
        let is_solid =
            |cell: &[i32; 3]| boxes.iter().any(|(low, high)| (0..3).all(|k| (low[k]..high[k]).contains(&cell[k])));
        // In turn: exact contact, gaps that the tolerance closes, and single precision.
        let (gap, share) = [(0.0, 1e-8), (2e-5, 1e-3), (0.0, 1e-4)][seed as usize % 3];
        let object = |(low, high): &([i32; 3], [i32; 3])| {
            let shape = Shape::cuboid(low.map(|x| f64::from(x) + gap), high.map(|x| f64::from(x) - gap));
            let shape = refaceted(shape, random).placed(&pose(seed));
            shape.mapped(|vertex| vertex.map(|x| if seed % 3 == 2 { f64::from(x as f32) } else { x })).positive()
        };
        let grid = computed(boxes.iter().map(object));
        let all = (0..SIDE.pow(3)).map(|k| [k % SIDE, k / SIDE % SIDE, k / SIDE / SIDE]);
        let (mut air, mut count, mut total) = (all.filter(|cell| !is_solid(cell)).collect::<Vec<_>>(), 0, 0.0);
        while let Some(start) = air.pop() {
            let (mut reached, mut faces, mut volume) = (vec![start], 0.0, 0.0);
            while let Some(cell) = reached.pop() {
                (faces, volume) = (faces + neighbours(cell).into_iter().filter(is_solid).count() as f64, volume + 1.0);
                reached.extend(air.extract_if(.., |other| neighbours(cell).contains(other)));
            }
            let id = grid.space_at(pose(seed).apply(start.map(|x| f64::from(x) + 0.5))).unwrap();
            let space = grid.spaces().unwrap()[id.0 as usize - 1];
            assert!((space.paint_area / faces - 1.0).abs() < share, "seed {seed}: {space:?} for {faces}");
            assert_eq!(space.volume.is_none(), count == 0);
            assert_near(space.volume.unwrap_or(volume), volume, share);
            (count, total) = (count + 1, total + faces);
        }
        assert_eq!(grid.spaces().unwrap().len(), count, "seed {seed}");
        assert_near(paint(&grid), total, share);
        rooms += count - 1;
    }
    assert!(rooms > 40, "only {rooms} rooms were tried");
}

#[test]
fn tanks_in_a_round_hull_are_tight_however_its_parts_were_faceted() {
    for seed in 0..25 {
        let random = &mut Rng::with_seed(seed);
        let shell = Shape::tube(3.0, 3.02, [0.0, 6.0], random.usize(20..90), random.f64());
        let mut bulkhead = |z: f64| {
            Shape::lathe(&[[0.0, z], [3.0, z], [3.0, z + 0.01], [0.0, z + 0.01]], random.usize(20..90), random.f64())
        };
        let grid = computed(
            [shell, bulkhead(0.0), bulkhead(2.0), bulkhead(5.99)].map(|part| part.placed(&pose(seed)).positive()),
        );
        for (z, length) in [(1.0, 1.99), (4.0, 3.98)] {
            let space = grid.spaces().unwrap()[grid.space_at(pose(seed).apply([0.1, 0.2, z])).unwrap().0 as usize - 1];
            assert!((space.paint_area / (TAU * 3.0 * (3.0 + length)) - 1.0).abs() < 0.015, "seed {seed}: {space:?}");
            assert_near(space.volume.unwrap(), PI * 9.0 * length, 0.02);
        }
    }
}

#[test]
fn a_hole_is_open_if_it_is_wider_than_the_tolerance_whatever_its_facets() {
    for (sides, (hole, count)) in
        [12, 64, 300].into_iter().flat_map(|sides| [(0.02, 2), (0.0015, 3)].map(|case| (sides, case)))
    {
        let lid = |z: f64| Shape::rod(1.0, 0.01, sides).moved([0.0, 0.0, z]);
        let parts = [
            Shape::tube(1.0, 1.01, [0.0, 2.0], sides, 0.0),
            lid(0.0),
            lid(1.99),
            Shape::tube(hole / 2.0, 1.0, [1.0, 1.01], sides, 0.0),
        ];
        let mut grid = grid_of(parts.iter().map(Shape::positive));
        grid.set_tolerance(0.002).unwrap();
        grid.compute().unwrap();
        assert_eq!(grid.spaces().unwrap().len(), count, "{hole} with {sides} facets");
    }
}

#[test]
fn places_get_their_coatings_in_order_of_rank_and_keep_them_through_edits() {
    let pillar = Shape::merged([
        &Shape::cuboid([1.0, 1.0, 0.0], [1.2, 1.2, 2.0]),
        &Shape::cuboid([1.05, 1.05, 0.5], [1.15, 1.15, 1.5]).flipped(|_| true),
    ]);
    let mut grid = grid_of(tank().into_iter().chain([pillar.positive(), Object::band_zone(1.0, 9.0).unwrap()]));
    let [bare, zinc, ballast, boot, top] =
        ["bare", "zinc", "ballast", "boot", "top"].map(|name| grid.add_coating(Coating::new(name, [])).unwrap());
    for (place, coating) in
        [(Place::EnclosedBelow(0.1), bare), (Place::Space([0.5; 3]), ballast), (Place::Outside, top)]
    {
        grid.set_place_coating(place, coating).unwrap();
    }
    grid.set_coating(ObjectId(7), zinc).unwrap();
    grid.set_coating(ObjectId(8), boot).unwrap();
    let half = 3.02 * 2.02 + 1.01 * 2.0 * 5.04;
    for shift in [0.0, 1.0] {
        grid.set_transform(ObjectId(7), Transform::translation([shift, 0.0, 0.0])).unwrap();
        grid.compute().unwrap();
        for (coating, area) in [(bare, 0.42), (zinc, 1.6), (ballast, 32.0 - 0.08), (boot, half), (top, half)] {
            let (query, surface) =
                (Query::paint().coating(coating), grid.surface(Query::paint().coating(coating)).unwrap());
            assert_near(grid.area(query).unwrap(), area, 1e-9);
            assert_near(Shape { vertices: surface.vertices, triangles: surface.triangles }.area(), area, 1e-9);
        }
    }
    grid.set_transform(ObjectId(7), Transform::translation([-0.52, -0.52, 0.0])).unwrap();
    grid.compute().unwrap();
    assert!(matches!(grid.litres(Query::paint()), Err(Error::InvalidArgument(why)) if why.contains("lost its space")));
}
