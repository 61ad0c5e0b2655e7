//! Each search against a look at every item.

use std::collections::BTreeSet;

use parking_lot::Mutex;

use super::*;
use crate::geometry::Ray;
use crate::work::Task;

const FAR: DVec3 = DVec3::new(4.5e5, 6.7e6, 40.0);

/// Small boxes scattered far from the origin, with a few large ones among them.
fn scattered() -> (Vec<Aabb>, Bvh) {
    let step = DVec3::new(0.819_172_513, 0.671_043_607, 0.549_700_478);
    let place = |i: usize| FAR + (step * i as f64).fract() * 10.0;
    let size = |i: usize| if i.is_multiple_of(97) { 6.0 } else { 0.4 };
    let boxes: Vec<_> = (0..1000).map(|i| Aabb { min: place(i), max: place(i) + size(i) }).collect();
    let tree = Bvh::build(boxes.len(), |i| boxes[i], &Task::unwatched()).unwrap();
    (boxes, tree)
}

#[test]
fn a_box_finds_what_it_overlaps() {
    let (boxes, tree) = scattered();
    for query in boxes.iter().step_by(50) {
        let mut found = BTreeSet::new();
        tree.for_each_in(query, |item| assert!(found.insert(item)));
        assert_eq!(found, (0..boxes.len()).filter(|&i| boxes[i].overlaps(query)).collect());
    }
}

#[test]
fn each_near_pair_of_strangers_is_found_once() {
    let (boxes, tree) = scattered();
    let found = Mutex::new(BTreeSet::new());
    tree.for_each_pair(
        0.1,
        &(0..boxes.len() as u32).map(|item| [item / 2; 4]).collect::<Vec<_>>(),
        &Task::unwatched(),
        |a, b| assert!(found.lock().insert((a.max(b), a.min(b)))),
    )
    .unwrap();
    let pairs = (0..boxes.len()).flat_map(|a| (0..a - a % 2).map(move |b| (a, b)));
    let within = |margin| pairs.clone().filter(|&(a, b)| boxes[a].padded(margin).overlaps(&boxes[b])).collect();
    assert!(found.lock().is_superset(&within(0.1)) && found.lock().is_subset(&within(0.1001)));
}

#[test]
fn the_nearest_box_is_found() {
    let (boxes, tree) = scattered();
    let (point, mut best) = (FAR + DVec3::new(-3.0, 4.0, 12.0), f64::INFINITY);
    tree.nearest(point, best, &mut |item| {
        best = best.min(boxes[item].distance_squared(point));
        best
    });
    assert_eq!(best, boxes.iter().map(|b| b.distance_squared(point)).fold(f64::INFINITY, f64::min));
}

#[test]
fn a_ray_through_a_fan_visits_few_of_its_spokes() {
    let rim = |i: usize| DVec3::new((i as f64 * 1e-3).cos(), (i as f64 * 1e-3).sin(), 1.0);
    let spoke = |i: usize| [DVec3::ZERO, rim(i), rim(i + 1)].into_iter();
    let mut tree = Bvh::build(6000, |i| Aabb::around(spoke(i)), &Task::unwatched()).unwrap();
    tree.tighten(spoke);
    let mut visited = Vec::new();
    tree.cast(&Ray::new((rim(700) + rim(701)) * 0.2 - DVec3::Z, DVec3::Z), 0.0, 9.0, |item| {
        visited.push(item);
        9.0
    });
    assert!(visited.contains(&700) && visited.len() <= 24, "{visited:?}");
}
