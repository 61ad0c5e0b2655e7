//! The roadmap against a flood of voxels, among boxes and sheets that stand at random in a room.

use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3};

use super::*;

const ROOMS: u64 = 12;
/// Voxels along a side of the room, which is the unit cube.
const SIDE: usize = 72;
/// How far a way through the voxels' centres can be from the one that it stands for.
const VOXEL_ERROR: f64 = 0.87 / SIDE as f64;

/// A box, or a sheet if it has no thickness.
struct Block {
    place: DAffine3,
    half: DVec3,
}

impl Block {
    fn faces(&self) -> impl Iterator<Item = (Vec<DVec3>, DVec3)> {
        let sides = (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        sides.filter(|&(axis, _)| axis == 2 || self.half.z > 0.0).map(|(axis, sign)| {
            let [normal, u, v] = [0, 1, 2].map(|step| DVec3::AXES[(axis + step) % 3]);
            let corners = [u + v * sign, -u + v * sign, -u - v * sign, u - v * sign];
            let placed = |corner: DVec3| self.place.transform_point3((corner + normal * sign) * self.half);
            (corners.map(placed).to_vec(), self.place.transform_vector3(normal * sign))
        })
    }

    fn distance(&self, point: DVec3) -> f64 {
        let local = self.place.matrix3.transpose() * (point - self.place.translation);
        (local.abs() - self.half).max(DVec3::ZERO).length()
    }
}

struct Room {
    obstacles: Vec<(Vec<DVec3>, DVec3)>,
    pose: DAffine3,
    /// The distance to the obstacles at each voxel.
    room: Vec<f64>,
}

fn vector(random: &mut Rng) -> DVec3 {
    DVec3::new(random.f64(), random.f64(), random.f64())
}

fn motion(random: &mut Rng) -> DAffine3 {
    let turn = DQuat::from_axis_angle((vector(random) - 0.5).normalize(), random.f64() * 3.0);
    DAffine3::from_rotation_translation(turn, vector(random))
}

fn centre(voxel: usize) -> DVec3 {
    (DVec3::from([1, SIDE, SIDE * SIDE].map(|step| (voxel / step % SIDE) as f64)) + 0.5) / SIDE as f64
}

impl Room {
    fn new(random: &mut Rng) -> Self {
        let (thickness, square) = ([0.0, 0.01, 0.05][random.usize(..3)], random.u8(..3) == 0);
        let block = |_| {
            let quarter = DQuat::from_axis_angle(DVec3::AXES[random.usize(..3)], std::f64::consts::FRAC_PI_2);
            let place =
                if square { DAffine3::from_rotation_translation(quarter, vector(random)) } else { motion(random) };
            Block { place, half: (vector(random) + 0.5) * DVec3::new(0.45, 0.45, thickness) }
        };
        let blocks: Vec<Block> = (0..7).map(block).collect();
        let shell = Block { place: DAffine3::from_translation(DVec3::splat(0.5)), half: DVec3::splat(0.5) };
        let inward = shell.faces().map(|(corners, normal)| (corners.into_iter().rev().collect(), -normal));
        let pose = motion(random);
        let posed = |(corners, normal): (Vec<DVec3>, DVec3)| {
            (corners.into_iter().map(|corner| pose.transform_point3(corner)).collect(), pose.transform_vector3(normal))
        };
        let distance = |point: DVec3| {
            blocks.iter().fold(point.min(1.0 - point).min_element(), |least, block| block.distance(point).min(least))
        };
        Self {
            obstacles: blocks.iter().flat_map(Block::faces).chain(inward).map(posed).collect(),
            pose,
            room: (0..SIDE.pow(3)).map(centre).map(distance).collect(),
        }
    }

    fn obstacles(&self, task: &Task) -> Obstacles {
        let mut polygons = Polygons::default();
        self.obstacles.iter().for_each(|(corners, normal)| polygons.push(corners.iter().copied(), *normal));
        Obstacles::new(polygons, Default::default(), 1e-5, 0.0, task).unwrap()
    }

    fn point(&self, voxel: usize) -> DVec3 {
        self.pose.transform_point3(centre(voxel))
    }

    /// The voxels that have room for `radius`, joined across faces, edges and corners.
    fn flood(&self, radius: f64) -> Sets {
        let mut sets = Sets::new(self.room.len());
        for voxel in (0..self.room.len()).filter(|&voxel| self.room[voxel] >= radius) {
            let around = (0..13).map(|k| voxel + k % 3 + k / 3 % 3 * SIDE + k / 9 * SIDE * SIDE);
            for other in around.filter_map(|other| other.checked_sub(1 + SIDE + SIDE * SIDE)) {
                if self.room[other] >= radius {
                    sets.join(voxel, other);
                }
            }
        }
        sets
    }
}

#[test]
fn components_lie_between_the_floods_for_a_smaller_and_a_larger_ball() {
    let (task, mut divided) = (Task::unwatched(), 0);
    for seed in 0..ROOMS {
        let random = &mut Rng::with_seed(seed);
        let (room, radius) = (Room::new(random), 0.04 + 0.06 * random.f64());
        let roadmap = Roadmap::new(room.obstacles(&task), 2.0 * radius, 1.0, &task).unwrap();
        let (mut small, mut large) = (room.flood(0.8 * radius - VOXEL_ERROR), room.flood(1.22 * radius));
        let voxels = (0..room.room.len()).step_by(37).filter(|&voxel| room.room[voxel] >= 1.22 * radius);
        let (mut of_large, mut in_small) = (std::collections::BTreeMap::new(), std::collections::BTreeMap::new());
        for voxel in voxels {
            let component = roadmap.component_at(room.point(voxel));
            assert!(component.is_some_and(|found| found != Component::OUTSIDE), "{component:?} in room {seed}");
            assert_eq!(*of_large.entry(large.root(voxel)).or_insert(component), component, "closed in room {seed}");
            assert_eq!(
                *in_small.entry(component).or_insert(small.root(voxel)),
                small.root(voxel),
                "open in room {seed}"
            );
        }
        divided += u64::from(in_small.len() > 1);
    }
    assert!(divided > ROOMS / 2, "only {divided} rooms were divided");
}

#[test]
fn the_widest_way_is_that_of_the_flood() {
    let (task, mut ways) = (Task::unwatched(), 0);
    for seed in 0..ROOMS {
        let random = &mut Rng::with_seed(seed);
        let room = Room::new(random);
        // The roomiest voxel, and the roomiest that a somewhat smaller ball cannot get to from there.
        let roomiest =
            |voxels: &mut dyn Iterator<Item = usize>| voxels.max_by(|&a, &b| room.room[a].total_cmp(&room.room[b]));
        let first = roomiest(&mut (0..room.room.len())).unwrap();
        let mut sets = room.flood(0.08);
        let apart =
            &mut (0..room.room.len()).filter(|&voxel| room.room[voxel] > 0.09 && sets.root(voxel) != sets.root(first));
        let Some(second) = roomiest(apart) else { continue };
        let joins = |radius: f64| {
            let mut sets = room.flood(radius);
            sets.root(first) == sets.root(second)
        };
        let found = widest_way(
            &room.obstacles(&task),
            [first, second].map(|voxel| room.point(voxel)),
            [0.04, f64::INFINITY],
            &task,
        )
        .unwrap();
        let radius = found.map_or(0.02, |throat| throat.width / 2.0);
        assert!(!joins(1.25 * radius + 0.002), "room {seed} has a way wider than {found:?}");
        if found.is_some() && radius > 2.0 * VOXEL_ERROR {
            assert!(joins(0.99 * radius - VOXEL_ERROR), "room {seed} has no way as wide as {found:?}");
            ways += 1;
        }
    }
    assert!(ways > ROOMS / 8, "only {ways} rooms had a way");
}
