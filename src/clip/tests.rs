//! Every fast path against the rule itself: the broad phase, the self-test, and the clipper's ways with convex and
//! other bodies have to agree with a ray from each point against every body.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::DVec3;

use super::{Bsp, Cells, Curves, Neighbourhood, SurfacePoint, share_self_tests};
use crate::geometry::{Mapped, Ray, Transform, edges};
use crate::mesh::{Mesh, Skin};
use crate::scene::{Instance, Object, Role, Scene, Settings, World};
use crate::work::Task;

/// An outline whose first point sees all the others, raised along z.
fn prism(outline: &[[f64; 2]], height: f64, capped: bool) -> Mesh {
    let count = outline.len() as u32;
    let vertices = [0.0, height].iter().flat_map(|&z| outline.iter().map(move |&[x, y]| [x, y, z])).collect();
    let sides =
        (0..count).map(|a| (a, (a + 1) % count)).flat_map(|(a, b)| [[a, b, b + count], [a, b + count, a + count]]);
    let caps = (2..count).flat_map(|k| [[0, k, k - 1], [count, count + k - 1, count + k]]);
    Mesh::new(vertices, sides.chain(caps.filter(|_| capped)).collect()).unwrap()
}

/// Convex, concave, slotted, open and flat parts, of which many touch or lie flush.
fn random_object(random: &mut Rng) -> Object {
    let angle = [[0.25, 0.25], [0.25, 1.0], [0.0, 1.0], [0.0, 0.0], [1.0, 0.0], [1.0, 0.25]];
    let notched = [[0.5, 0.25], [0.48, 1.0], [0.0, 1.0], [0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.52, 1.0]];
    let sides = random.u32(3..12);
    let round: Vec<_> = (0..sides).map(|k| TAU * f64::from(k) / f64::from(sides)).map(|a| [a.cos(), a.sin()]).collect();
    let square =
        || Mesh::new(vec![[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]], vec![[0, 1, 2], [0, 2, 3]]);
    let object = match random.u32(..8) {
        0..3 => Object::mesh(Mesh::cuboid([0.0; 3], [(); 3].map(|()| f64::from(random.u32(1..6)) / 4.0)).unwrap()),
        3 => Object::mesh(prism(&angle, 1.5, true)),
        4 => Object::mesh(prism(&notched, 1.0, true)),
        5 | 6 => Object::mesh(prism(&round, 0.75, random.bool())),
        _ => Object::mesh(square().unwrap()).with_skin(if random.bool() { Skin::TwoSided } else { Skin::OneSided }),
    };
    let turn =
        Transform::rotation([random.f64(), random.f64(), 0.1], if random.bool() { random.f64() * 6.0 } else { 0.0 });
    let place = turn.then(&Transform::translation([(); 3].map(|()| f64::from(random.u32(..7)) / 4.0)));
    let role = if random.u32(..6) == 0 { Role::Negative } else { Role::Positive };
    let mesh = object.as_mesh().unwrap();
    let in_place = Mesh::new(mesh.vertices().iter().map(|&v| place.apply(v)).collect(), mesh.triangles().to_vec());
    let placed = Object::mesh(in_place.unwrap()).with_skin(object.skin());
    if random.bool() { placed } else { object.with_transform(place) }.with_role(role)
}

/// A shaft of radius 0.5 in a sleeve, each faceted in its own way, with no play or with some.
fn random_fit(random: &mut Rng) -> [Object; 2] {
    let (place, bore) = (Transform::translation([0.0, 0.0, random.f64()]), if random.bool() { 0.5 } else { 0.504 });
    let shaft = [[0.0, 0.0], [0.5, 0.0], [0.5, 1.5], [0.0, 1.5]];
    let sleeve = [[bore, 0.3], [0.6, 0.3], [0.6, 1.1], [bore, 1.1], [bore, 0.3]];
    [&shaft[..], &sleeve].map(|profile| {
        let (sides, turn) = (random.u32(12..40), random.f64());
        let angles = (0..sides).map(|k| turn + TAU * f64::from(k) / f64::from(sides));
        let vertices = profile.iter().flat_map(|&[r, z]| angles.clone().map(move |a| [r * a.cos(), r * a.sin(), z]));
        let corners = (0..(profile.len() as u32 - 1) * sides).map(|a| (a, a - a % sides + (a + 1) % sides));
        let triangles = corners.flat_map(|(a, b)| [[a, b, b + sides], [a, b + sides, a + sides]]);
        Object::mesh(Mesh::new(vertices.collect(), triangles.collect()).unwrap()).with_transform(place)
    })
}

/// How many points of a body's cells are exposed and hidden, once each is found to be as its cell says.
fn check_cells(target: &Instance, world: &World, task: &Task) -> [usize; 2] {
    let around = Neighbourhood::new(target, &world.bodies).with_self_test();
    let checked = around.traverse(None, &mut Cells::default(), task, |cells, facet, visibility, output| {
        cells.cut(&around, facet, visibility, task)?;
        cells.drain(target, facet, |cell| {
            let centre = cell.corners.iter().sum::<DVec3>() / cell.corners.len() as f64;
            let clearance = |(a, b): (DVec3, DVec3)| (centre - a).cross((b - a).normalize_or_zero()).length();
            // Slivers may go either way.
            let corners = cell.corners.iter().filter(|_| edges(cell.corners).all(|edge| clearance(edge) > 1e-4));
            for position in corners.map(|corner| corner.lerp(centre, 0.137)) {
                let point = SurfacePoint { instance: target, facet: Some(facet), position, normal: cell.normal };
                let ray = Ray::new(position, cell.normal);
                let hidden = world.bodies.instances().any(|other| point.is_under(other, &ray, Curves::Faceted));
                assert_eq!(cell.hidden, hidden, "object {}, facet {facet}, at {position}", target.part.id);
                assert_eq!(point.is_hidden(&world.bodies, Curves::Faceted), hidden);
                output.push(hidden);
            }
            Ok(())
        })
    });
    let checked = checked.unwrap();
    [false, true].map(|kind| checked.iter().filter(|&&hidden| hidden == kind).count())
}

#[test]
fn cells_are_hidden_where_the_rule_hides_their_points() {
    let task = &Task::unwatched();
    for seed in 0..60 {
        let (random, mut scene, mut world) = (&mut Rng::with_seed(seed), Scene::default(), World::default());
        (0..14).for_each(|_| _ = scene.add(random_object(random)));
        random_fit(random).into_iter().for_each(|object| _ = scene.add(object));
        let settings = Settings { tolerance: Some([1e-4, 0.013, 0.31][seed as usize % 3]), ..Settings::default() };
        world.update(&mut scene, &settings, task).unwrap();
        share_self_tests(world.bodies.instances(), task).unwrap();
        let counts = world.bodies.instances().map(|target| check_cells(target, &world, task));
        let [exposed, hidden] = counts.fold([0, 0], |sum, count| [sum[0] + count[0], sum[1] + count[1]]);
        assert!(exposed > 50 && hidden > 50, "seed {seed}: {exposed} exposed and {hidden} hidden");
    }
}

#[test]
fn a_corner_that_is_given_twice_loses_none_of_a_zones_edges() {
    // A box with a dent at its far corner is not convex. It holds the half of the square that has x over 1.
    let cuboid = Mesh::cuboid([1.0, -1.0, -1.0], [9.0; 3]).unwrap();
    let dented = [&cuboid.vertices()[..7], &[[8.0; 3]]].concat();
    let object = Object::mesh(Mesh::new(dented, cuboid.triangles().to_vec()).unwrap());
    let task = &Task::unwatched();
    let zone = &crate::scene::prepare(&object, &Settings::default(), task).unwrap().bodies[0];
    assert_eq!(zone.form, crate::mesh::Form::Closed);
    for twin in [[2.0, 2.0], [2.0 + 4e-16, 2.0]] {
        let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], twin, [0.0, 2.0]].map(|[x, y]| DVec3::new(x, y, 0.0));
        let mut bsp = Bsp::default();
        bsp.begin(corners, DVec3::Z, &zone.precision);
        let frame = *bsp.frame();
        bsp.enclose_in(zone, &frame.mapped(zone.to_body()), &zone.precision);
        assert!((bsp.covered_share(task).unwrap() - 0.5).abs() < 1e-9);
    }
}
