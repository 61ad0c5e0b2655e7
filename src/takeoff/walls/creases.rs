//! Creases: the lines along which painted cells meet at an edge or a joint.

use glam::DVec3;

use super::partners::{Stretch, stretches};
use super::radial::Rank;
use super::{Border, CURE, Edges, Wall};
use crate::error::Result;
use crate::geometry::{Mapped, turned};
use crate::margins::CREASE_SLACK;
use crate::mesh::Body;
use crate::scene::{Instance, ObjectId, Role, World};
use crate::work::Job;

/// What a line on the painted surface is. The crease angle is 40° unless [set](crate::Grid::set_crease_angle).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Crease {
    /// A convex crease of one body that turns by more than the crease angle, or a sheet's free border.
    Edge,
    /// Where two bodies meet, concave by more than the crease angle.
    Fillet,
    /// Where two bodies meet, and turn by no more than the crease angle.
    Butt,
    /// Where two bodies meet at a convex crease. It counts both as an edge and as a butt.
    Mitre,
}

/// How much two faces have to turn for a crease.
#[derive(Clone, Copy, Debug)]
pub(in crate::takeoff) struct Sharpness {
    cosine: f64,
}

impl Sharpness {
    pub fn new(degrees: f64) -> Self {
        Self { cosine: degrees.to_radians().cos() - CREASE_SLACK }
    }

    /// Whether two facets of a body surely make no crease.
    pub(super) fn is_gentle(self, body: &Body, facets: [usize; 2]) -> bool {
        body.facets[facets[0]].plane.normal.dot(body.facets[facets[1]].plane.normal) >= self.cosine
    }

    /// Of two facets whose normals have this cosine. A turn that is one of a curve's is no crease at any angle.
    pub(super) fn is_sharp(self, cosine: f64, facets: [(&Instance, usize); 2]) -> bool {
        let is_curved = |(own, facet): (&Instance, usize)| {
            own.sag() > 0.0 && own.body().sag(facet) > 0.0 && own.body().bulge(facet).goes_on_turning
        };
        cosine < self.cosine && (cosine < facets[0].0.body().curvature.cosine || !facets.into_iter().any(is_curved))
    }
}

/// A cell beside a crease.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::takeoff) struct Side {
    /// Of its body, in the world's index.
    pub slot: u32,
    pub facet: u32,
    /// Its number among the cells of all walls.
    pub cell: u32,
}

/// A straight piece of an edge or a joint, in the model's coordinates.
#[derive(Clone, Copy, Debug)]
pub(in crate::takeoff) struct Segment {
    pub ends: [DVec3; 2],
    /// The painted cell on its left, and that on its right. They are the same if only the left one is painted.
    pub sides: [Side; 2],
    pub kind: Crease,
}

/// The creases that start from each painted body, in the order of [`World::painted`].
pub(in crate::takeoff) fn creases(
    walls: &[Wall],
    edges: &[Edges],
    sharpness: Sharpness,
    world: &World,
    job: &Job,
) -> Result<Vec<Vec<Segment>>> {
    let all = Surroundings { walls, edges, sharpness, world };
    let found = job.map(walls.len(), |slot| {
        let Some(target) = world.bodies.get(slot).filter(|target| target.is_painted()) else {
            return Ok(Default::default());
        };
        let stretches = stretches(target, walls, edges, world, job)?;
        job.advance(1);
        let bytes = stretches.len() * (size_of::<Stretch>() + size_of::<Segment>());
        Ok((stretches, Some(job.claim(bytes as f64, "finding the edges and joints", CURE)?)))
    })?;
    let is_on_shared_rim = |stretch: &Stretch| {
        let theirs = &found[stretch.slot as usize].0;
        let from = theirs.partition_point(|other| other.border < stretch.partner);
        let mut rims = theirs[from..].iter().take_while(|other| other.border == stretch.partner && other.on_shared_rim);
        rims.any(|rim| (rim.span[0]..=rim.span[1]).contains(&stretch.beside))
    };
    let targets: Vec<&Instance> = world.painted().collect();
    job.map(targets.len(), |index| {
        let slot = world.bodies.slot(targets[index]);
        let of_mesh = edges[slot].sharp.iter().filter_map(|&(border, beyond)| {
            all.crease(border.ends, [all.side(slot, border.cell), all.side(slot, beyond)], Crease::Edge)
        });
        let real = found[slot].0.iter().filter(|stretch| stretch.on_shared_rim || !is_on_shared_rim(stretch));
        Ok(of_mesh.chain(real.filter_map(|stretch| all.along(slot, stretch))).collect())
    })
}

struct Surroundings<'a> {
    walls: &'a [Wall],
    edges: &'a [Edges],
    sharpness: Sharpness,
    world: &'a World,
}

impl Surroundings<'_> {
    /// The crease along a stretch of a border, unless there is none or the partner gives it.
    fn along(&self, slot: usize, stretch: &Stretch) -> Option<Segment> {
        let Border { cell, ends: [a, b] } = self.edges[slot].borders[stretch.border as usize];
        let beyond = self.edges[stretch.slot as usize].borders[stretch.partner as usize].cell;
        let sides = [self.side(slot, cell), self.side(stretch.slot as usize, beyond)];
        let [own, other] = sides.map(|side| side.instance(self.world));
        let order = |instance: &Instance, side: Side| (instance.part.id, instance.number, side.cell);
        let is_theirs = order(own, sides[0]) < order(other, sides[1]) && self.is_painted(sides[1]);
        if is_theirs || other.part.role != Role::Positive || !self.is_painted(sides[0]) {
            return None;
        }
        let is_joint = !own.is(other) && self.is_painted(sides[1]) && !matches!(stretch.rank, Rank::Back(_));
        let facets = [(own, sides[0].facet as usize), (other, sides[1].facet as usize)];
        let kind = match (self.sharpness.is_sharp(stretch.cosine, facets), stretch.concave, is_joint) {
            (true, false, false) => Crease::Edge,
            (true, false, true) => Crease::Mitre,
            (true, true, true) => Crease::Fillet,
            (false, _, true) => Crease::Butt,
            (_, _, false) => return None,
        };
        self.crease(stretch.span.map(|share| a.lerp(b, share)), sides, kind)
    }

    /// From ends in the coordinates of the first side's body, unless neither side is painted.
    fn crease(&self, ends: [DVec3; 2], [left, right]: [Side; 2], kind: Crease) -> Option<Segment> {
        let own = left.instance(self.world);
        let [a, b] = ends.map(|end| end.mapped(own.to_world()));
        let [a, b] = if own.part.is_mirrored() { [b, a] } else { [a, b] };
        let (ends, sides) = match (self.is_painted(left), self.is_painted(right)) {
            _ if a.distance(b) <= own.precision.flatness => return None,
            (true, true) => ([a, b], [left, right]),
            (true, false) => ([a, b], [left, left]),
            (false, true) => ([b, a], [right, right]),
            (false, false) => return None,
        };
        Some(Segment { ends, sides, kind })
    }

    fn side(&self, slot: usize, cell: u32) -> Side {
        let wall = &self.walls[slot];
        Side { slot: slot as u32, facet: wall.facet(cell as usize) as u32, cell: wall.first as u32 + cell }
    }

    fn is_painted(&self, side: Side) -> bool {
        let instance = side.instance(self.world);
        instance.is_painted() && instance.body().paints(&instance.body().facets[side.facet as usize])
    }
}

impl Side {
    /// Its object, and its normal in the model's coordinates.
    pub fn face(self, world: &World) -> (ObjectId, DVec3) {
        let (instance, facet) = (self.instance(world), self.facet as usize);
        (instance.object(facet), turned(instance.body().facets[facet].plane.normal, instance.to_world()))
    }

    pub fn instance(self, world: &World) -> &Instance {
        world.bodies.get(self.slot as usize).expect("a wall has cells only where there is a body")
    }
}
