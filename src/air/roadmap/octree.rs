//! The octree. It is divided only where obstacles face each other, until an octant is all free, all blocked or small.

use glam::DVec3;

use super::ball::Ball;
use crate::error::Result;
use crate::geometry::Aabb;
use crate::work::Task;

/// What a graph proves, and how finely it looks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fineness {
    /// Every link lets a ball of this radius pass.
    pub proved: f64,
    /// Every way that lets a ball of this radius pass has links.
    pub found: f64,
}

impl Fineness {
    /// The side of the smallest octants.
    pub fn side(&self) -> f64 {
        // A way passes within √3/2 sides of its octants' centres. The rest of the side is for the waist between them.
        self.found - self.proved
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cube {
    pub centre: DVec3,
    pub half: f64,
}

impl Cube {
    /// Bit `k` of `index` is set for the upper half along axis `k`.
    pub fn child(&self, index: usize) -> Self {
        let side = |axis: usize| if index >> axis & 1 == 1 { 0.5 } else { -0.5 };
        Self { centre: self.centre + DVec3::new(side(0), side(1), side(2)) * self.half, half: self.half * 0.5 }
    }

    pub fn bounds(&self) -> Aabb {
        Aabb { min: self.centre - self.half, max: self.centre + self.half }
    }
}

/// An octant whose centre has room for the ball.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The largest empty ball around the centre.
    pub ball: Ball,
    /// Half the side, if there is room at every point of the octant, and otherwise zero.
    pub free: f64,
}

impl Node {
    /// Of the points in the octant that are known to have room, the nearest to `point`.
    pub fn gate(&self, point: DVec3) -> DVec3 {
        point.clamp(self.ball.centre - self.free, self.ball.centre + self.free)
    }
}

#[derive(Debug, Default)]
pub(super) enum Octant {
    /// It is blocked, or no throat can lie in it.
    #[default]
    Empty,
    /// A node, with its number once the tree is whole.
    Node {
        radius: f64,
        free: bool,
        number: u32,
    },
    Divided(Box<[Octant; 8]>),
}

impl Octant {
    fn child_or_self(&self, index: usize) -> &Self {
        if let Self::Divided(children) = self { &children[index] } else { self }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::Node { .. } => 1,
            Self::Divided(children) => children.iter().map(Self::count).sum(),
        }
    }

    pub fn number(&mut self, cube: Cube, nodes: &mut Vec<Node>, task: &Task) -> Result<()> {
        match self {
            Self::Empty => Ok(()),
            Self::Node { radius, free, number } => {
                *number = nodes.len() as u32;
                let ball = Ball { centre: cube.centre, radius: *radius };
                nodes.push(Node { ball, free: if *free { cube.half } else { 0.0 } });
                task.check_at(nodes.len())
            }
            Self::Divided(children) => (0..8).try_for_each(|k| children[k].number(cube.child(k), nodes, task)),
        }
    }

    fn pairs_within(&self, visit: &mut impl FnMut(usize, usize), task: &Task) -> Result<()> {
        let Self::Divided(children) = self else { return Ok(()) };
        task.check()?;
        children.iter().try_for_each(|child| child.pairs_within(visit, task))?;
        for bit in [1, 2, 4] {
            for low in (0..8).filter(|low| low & bit == 0) {
                children[low].pairs_across(&children[low | bit], bit, visit);
            }
        }
        Ok(())
    }

    /// Visits the nodes that meet in the face between this octant and the one above it along the axis of `bit`.
    fn pairs_across(&self, above: &Self, bit: usize, visit: &mut impl FnMut(usize, usize)) {
        match (self, above) {
            (Self::Empty, _) | (_, Self::Empty) => {}
            (Self::Node { number: a, .. }, Self::Node { number: b, .. }) => visit(*a as usize, *b as usize),
            _ => (0..8)
                .filter(|low| low & bit == 0)
                .for_each(|low| self.child_or_self(low | bit).pairs_across(above.child_or_self(low), bit, visit)),
        }
    }
}

#[derive(Debug)]
pub(super) struct Octree {
    pub nodes: Vec<Node>,
    pub root: Octant,
    pub cube: Cube,
    pub branches: usize,
}

impl Octree {
    /// The node whose octant holds `point`.
    pub fn node_at(&self, point: DVec3) -> Option<usize> {
        let (mut octant, mut cube) = (&self.root, self.cube);
        while let Octant::Divided(children) = octant {
            let index = point.cmpge(cube.centre).bitmask() as usize;
            (octant, cube) = (&children[index], cube.child(index));
        }
        match octant {
            Octant::Node { number, .. } if self.cube.bounds().contains(point) => Some(*number as usize),
            _ => None,
        }
    }

    /// Visits each pair of nodes whose octants share a face.
    pub fn for_each_pair(&self, task: &Task, mut visit: impl FnMut(usize, usize)) -> Result<()> {
        self.root.pairs_within(&mut visit, task)
    }

    pub fn bytes(&self) -> usize {
        Self::bytes_for(self.branches, self.nodes.len())
    }

    pub fn bytes_for(branches: usize, nodes: usize) -> usize {
        // The allocator takes about as much for a block as one more octant would.
        branches * size_of::<[Octant; 9]>() + nodes * size_of::<Node>()
    }
}
