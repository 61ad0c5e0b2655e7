//! The piece of surface across one edge.

use glam::Vec3A;

/// Four vertices in order, split along the diagonal that gives the lesser area. The other may fold over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quad {
    pub area: f32,
    /// The corner at which the diagonal starts.
    start: usize,
}

impl Quad {
    #[inline]
    pub fn new([a, b, c, d]: [Vec3A; 4]) -> Self {
        let (ab, bc, cd, da) = (b - a, c - b, d - c, a - d);
        let first = ab.cross(bc).length() + cd.cross(da).length();
        let second = bc.cross(cd).length() + da.cross(ab).length();
        Self { area: 0.5 * first.min(second), start: usize::from(second < first) }
    }

    /// The two triangles, given something for each corner. They turn the same way as the quad.
    pub fn triangles<T: Copy>(&self, corners: [T; 4]) -> [[T; 3]; 2] {
        [[0, 1, 2], [0, 2, 3]].map(|triangle| triangle.map(|corner| corners[(self.start + corner) % 4]))
    }
}
