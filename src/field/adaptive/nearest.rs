//! The nearest points of a surface to a packet of points, with eight boxes or triangles in vector lanes.
//!
//! Each lane does the same operations in the same order at any width, and none are fused. A point therefore gets the
//! same bits on any processor and in any packet, and the cells that share a corner agree on it.

use std::hint::select_unpredictable;

use glam::{DVec3, Vec3, Vec4};

use super::faces::Indexed;
use super::octree::CURE;
use super::triangle::{LANES, Leaf, Triangle, greater, lesser};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh, Node, set_bits};
use crate::margins::fields::SINGLE_NOISE;
use crate::work::{Claim, Task};

/// The most points in a packet.
const POINTS: usize = 32;
/// Marks a child that is a leaf.
const LEAF: u32 = 1 << 31;

/// A node with up to eight children. Unused lanes hold a box that is far from every point.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Branch {
    low: [[f32; LANES]; 3],
    high: [[f32; LANES]; 3],
    children: [u32; LANES],
}

/// What is nearest to a point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub distance: f32,
    /// The vector from the nearest point of the surface to the point that was asked about.
    pub way: Vec3,
    /// The triangle's normal. It is zero if the triangle is too narrow to have a reliable one.
    pub normal: Vec3,
}

/// Points that lie close together, and are searched for in one walk of the hierarchy.
#[derive(Debug, Default)]
pub(super) struct Packet {
    points: [Vec3; POINTS],
    /// For each, the squared distance to the nearest triangle so far, and that triangle's leaf and lane.
    least: [f32; POINTS],
    best: [u32; POINTS],
    /// For each, the squared distances to the children of the branch in hand.
    boxes: [[f32; LANES]; POINTS],
    /// The branches that are yet to be visited, each with a bit for the points that may find something there.
    stack: Vec<(u32, u32)>,
}

/// Faces in a hierarchy with eight children to a node.
#[derive(Debug)]
pub(super) struct Packed<'a> {
    branches: Vec<Branch>,
    leaves: Vec<Leaf>,
    /// What rounding may add to a distance.
    noise: f32,
    _claim: Claim<'a>,
}

impl<'a> Packed<'a> {
    /// In the coordinates that `place` gives, which keeps angles and axes. There has to be a triangle.
    pub fn new(surface: Indexed, place: impl Fn(DVec3) -> DVec3 + Sync, task: &'a Task) -> Result<Self> {
        let (tree, mesh) = (surface.tree, &surface.faces.mesh);
        let bytes = tree.node_count().div_ceil(2) * (size_of::<Leaf>() + size_of::<Branch>() / 2);
        let _claim = task.claim(bytes as f64, "searching the field's surface", CURE)?;
        let placed = |bounds: Aabb| Aabb::around([place(bounds.min), place(bounds.max)]);
        let noise = (placed(mesh.bounds()).magnitude() as f32 + 1.0) * SINGLE_NOISE;
        let (mut branches, mut tops, mut ends) = (Vec::new(), vec![Bvh::ROOT], Vec::new());
        while let Some(&top) = tops.get(branches.len()) {
            task.check_at(branches.len())?;
            let nowhere = [[f32::MAX; LANES]; 3];
            let branch = branches.push_mut(Branch { low: nowhere, high: nowhere, children: [0; LANES] });
            for (lane, node) in descendants(tree, top).into_iter().enumerate() {
                let (list, mark) = if tree.children(node).is_some() { (&mut tops, 0) } else { (&mut ends, LEAF) };
                branch.children[lane] = list.len() as u32 | mark;
                list.push(node);
                let Aabb { min, max } = placed(tree.bounds(node));
                for axis in 0..3 {
                    (branch.low[axis][lane], branch.high[axis][lane]) =
                        (min[axis] as f32 - noise, max[axis] as f32 + noise);
                }
            }
        }
        let mut leaves = task.collect(ends.iter().map(|_| Leaf::default()))?;
        task.for_chunks(&mut leaves, 1 << 9, |first, leaves| {
            for (leaf, &node) in leaves.iter_mut().zip(&ends[first..]) {
                for (lane, index) in tree.items(node).enumerate() {
                    let numbers = Triangle::new(mesh.corners(index).map(&place)).to_numbers();
                    leaf.iter_mut().zip(numbers).for_each(|(lanes, number)| lanes[lane] = number);
                }
                let count = tree.items(node).len();
                leaf.iter_mut().for_each(|lanes| *lanes = std::array::from_fn(|lane| lanes[lane.min(count - 1)]));
            }
            Ok(())
        })?;
        Ok(Self { branches, leaves, noise, _claim })
    }

    /// Sets a point of a packet. The surface must be within `bound` of it, apart from rounding.
    #[inline]
    pub fn ask(&self, packet: &mut Packet, number: usize, point: Vec3, bound: f32) {
        let bound = bound + 4.0 * (self.noise + bound * SINGLE_NOISE);
        (packet.points[number], packet.least[number], packet.best[number]) = (point, bound * bound, 0);
    }

    /// Searches for the points of a packet whose bits are set in `wanted`.
    pub fn search(&self, packet: &mut Packet, wanted: u32) {
        packet.stack.push((0, wanted));
        search(self, packet);
    }

    #[inline]
    pub fn found(&self, packet: &Packet, number: usize) -> Found {
        let best = packet.best[number] as usize;
        let triangle = Triangle::in_lane(&self.leaves[best / LANES], best % LANES);
        Found {
            distance: packet.least[number].sqrt(),
            way: triangle.way_to(packet.points[number]),
            normal: triangle.normal(),
        }
    }
}

/// Up to eight nodes that hold all below `top`, found by opening the fullest.
fn descendants(tree: &Bvh, top: Node) -> Vec<Node> {
    let mut nodes = vec![top];
    while nodes.len() < LANES {
        let openable = nodes.iter().enumerate().filter_map(|(place, &node)| Some((place, node, tree.children(node)?)));
        let Some((place, _, [first, second])) = openable.max_by_key(|&(_, node, _)| tree.items(node).len()) else {
            break;
        };
        nodes[place] = first;
        nodes.push(second);
    }
    nodes
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn search(packed: &Packed, packet: &mut Packet) {
    let Packet { points, least, best, boxes, stack } = packet;
    while let Some((branch, wanted)) = stack.pop() {
        let branch = &packed.branches[branch as usize];
        let (mut reached, mut near) = ([0; LANES], [f32::MAX; LANES]);
        for point in set_bits(wanted.into()).map(|point| point % POINTS) {
            let (squared, least) = (branch.squared_to(points[point]), least[point]);
            for lane in 0..LANES {
                reached[lane] |= if squared[lane] <= least { 1 << point } else { 0 };
                near[lane] = lesser(squared[lane], near[lane]);
            }
            boxes[point] = squared;
        }
        let (mut lanes, first) =
            (within(&reached.map(|points: u32| if points == 0 { 1.0 } else { 0.0 }), 0.0), stack.len());
        let mut lane = smallest(&near).1;
        lane = if lanes >> lane & 1 == 1 { lane } else { lanes.trailing_zeros() as usize };
        while lane < LANES {
            let child = branch.children[lane];
            if child & LEAF == 0 {
                stack.push((child, reached[lane]));
            } else {
                let leaf = &packed.leaves[(child & !LEAF) as usize];
                for point in set_bits(reached[lane].into()).map(|point| point % POINTS) {
                    if boxes[point][lane] > least[point] {
                        continue;
                    }
                    let mut squared = [0.0; LANES];
                    for (lane, squared) in squared.iter_mut().enumerate() {
                        *squared = Triangle::in_lane(leaf, lane).squared_to(points[point]);
                    }
                    let (nearest, lane) = smallest(&squared);
                    let found = (child & !LEAF) * LANES as u32 + lane as u32;
                    let is_better = (nearest < least[point]) | ((nearest == least[point]) & (found < best[point]));
                    best[point] = select_unpredictable(is_better, found, best[point]);
                    least[point] = lesser(nearest, least[point]);
                }
            }
            lanes &= !(1 << lane);
            lane = lanes.trailing_zeros() as usize;
        }
        // The nearest is searched first.
        if let [nearest, .., last] = &mut stack[first..] {
            std::mem::swap(nearest, last);
        }
    }
}

impl Branch {
    #[inline(always)]
    fn squared_to(&self, point: Vec3) -> [f32; LANES] {
        let mut squared = [0.0; LANES];
        for (axis, place) in point.to_array().into_iter().enumerate() {
            for (lane, squared) in squared.iter_mut().enumerate() {
                let aside = place - lesser(greater(place, self.low[axis][lane]), self.high[axis][lane]);
                *squared += aside * aside;
            }
        }
        squared
    }
}

/// The least of some numbers, and the first lane that has it.
#[inline(always)]
fn smallest(numbers: &[f32; LANES]) -> (f32, usize) {
    let least = Vec4::from_slice(numbers).min(Vec4::from_slice(&numbers[4..])).min_element();
    (least, within(numbers, least).trailing_zeros() as usize % LANES)
}

/// A bit for each number that is no more than `limit`.
#[inline(always)]
fn within(numbers: &[f32; LANES], limit: f32) -> u32 {
    let half = |first: usize| Vec4::from_slice(&numbers[first..]).cmple(Vec4::splat(limit)).bitmask() << first;
    half(0) | half(4)
}
