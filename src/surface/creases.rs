//! Creases: the lines along which painted cells meet at an edge or a joint.

use glam::{DVec2, DVec3};

use crate::geometry::{Mapped, Plane, turned};
use crate::margins::CREASE_SLACK;
use crate::scene::{Instance, ObjectId, World};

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

impl Crease {
    /// Of two faces that meet, unless they make no line.
    pub(super) fn of(is_sharp: bool, is_concave: bool, is_joint: bool) -> Option<Self> {
        match (is_sharp, is_concave, is_joint) {
            (true, false, false) => Some(Self::Edge),
            (true, false, true) => Some(Self::Mitre),
            (true, true, true) => Some(Self::Fillet),
            (false, _, true) => Some(Self::Butt),
            (_, _, false) => None,
        }
    }

    /// The lengths that it counts in, as places in a list of edges, fillets and butts.
    pub(crate) fn counts_in(self) -> &'static [usize] {
        match self {
            Self::Edge => &[0],
            Self::Fillet => &[1],
            Self::Butt => &[2],
            Self::Mitre => &[0, 2],
        }
    }
}

/// How much two faces have to turn for a crease.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sharpness {
    cosine: f64,
}

impl Sharpness {
    pub fn new(degrees: f64) -> Self {
        Self { cosine: degrees.to_radians().cos() - CREASE_SLACK }
    }

    /// Of two facets whose normals have this cosine. A turn within a curve or a face is no crease at any angle.
    #[inline]
    pub fn is_sharp(self, cosine: f64, facets: [(&Instance, usize); 2]) -> bool {
        let is_on_curve = |(own, facet): (&Instance, usize)| {
            let body = own.body();
            cosine >= body.curvature.cosine
                && own.sag() > 0.0
                && body.sag(facet) > 0.0
                && body.bulge(facet).goes_on_turning
        };
        let [(first, a), (second, b)] = facets;
        cosine < self.cosine
            && !(first.is(second) && first.body().share_face(a, b))
            && !facets.into_iter().any(is_on_curve)
    }
}

/// A facet beside a crease.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Side {
    /// Of its body, in the world's index.
    pub slot: u32,
    pub facet: u32,
}

impl Side {
    /// Its object, and its normal in the model's coordinates.
    pub fn face(self, world: &World) -> (ObjectId, DVec3) {
        let (instance, facet) = (self.instance(world), self.facet as usize);
        (instance.object(facet), turned(instance.body().facets[facet].plane.normal, instance.to_world()))
    }

    pub fn instance(self, world: &World) -> &Instance {
        world.bodies.get(self.slot as usize).expect("a line is dropped with either of its bodies")
    }
}

/// A straight piece of an edge or a joint, in the model's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub ends: [DVec3; 2],
    /// The painted facet on its left, and that on its right. They are the same if only the left one is painted.
    pub sides: [Side; 2],
    /// Among those of the left side's body. Both sides have the same air.
    pub region: u32,
    pub kind: Crease,
}

/// A segment as the wall on its left keeps it. A ship has tens of millions, so each end has only two coordinates of the
/// body's, and its facet's plane gives the third.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packed {
    ends: [DVec2; 2],
    facet: u32,
    pub right: Side,
    pub region: u32,
    pub kind: Crease,
}

impl Packed {
    /// From ends in the coordinates of the body that has a facet with this plane on the left.
    pub fn new(ends: [DVec3; 2], (facet, plane): (u32, &Plane), right: Side, region: u32, kind: Crease) -> Self {
        let [u, v, _] = axes(plane);
        Self { ends: ends.map(|end| DVec2::new(end[u], end[v])), facet, right, region, kind }
    }

    /// That of the body in one slot.
    pub fn unpacked(&self, slot: u32, instance: &Instance) -> Segment {
        let plane = &instance.body().facets[self.facet as usize].plane;
        let [u, v, w] = axes(plane);
        let [a, b] = self.ends.map(|end| {
            let mut point = DVec3::ZERO;
            (point[u], point[v]) = (end.x, end.y);
            point[w] = -plane.height(point) / plane.normal[w];
            point.mapped(instance.to_world())
        });
        let (ends, left) =
            (if instance.part.is_mirrored() { [b, a] } else { [a, b] }, Side { slot, facet: self.facet });
        Segment { ends, sides: [left, self.right], region: self.region, kind: self.kind }
    }
}

/// The last is the one that a plane is most nearly across.
fn axes(plane: &Plane) -> [usize; 3] {
    [[1, 2, 0], [2, 0, 1], [0, 1, 2]][plane.normal.abs().max_position()]
}
