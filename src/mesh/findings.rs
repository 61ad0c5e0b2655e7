//! What the preparation of a mesh found.

/// What was found in an object's triangles and put right. All are counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// Connected sets of triangles.
    pub shells: u32,
    /// Shells that are the wall of a void in another.
    pub cavities: u32,
    /// Shells without an inside: flat and open, given with both front and back, or declared so.
    pub sheets: u32,
    /// Vertices that repeat another's position.
    pub welded_vertices: u32,
    /// Vertices moved onto a neighbour to close a crack.
    pub crack_vertices: u32,
    /// Vertices that lie on another triangle's edge.
    pub t_junctions: u32,
    /// Triangles without area.
    pub flat_triangles: u32,
    /// Triangles left out because they repeat others.
    pub repeated_triangles: u32,
    /// Triangles turned to agree with their neighbours.
    pub flipped_triangles: u32,
    /// Shells that faced inward and were turned.
    pub inside_out_shells: u32,
    /// Holes closed with a patch, which hides but is not painted.
    pub patched_holes: u32,
    /// Holes too ragged to patch, around which winding numbers tell inside from outside.
    pub ragged_holes: u32,
    /// Single walls inside a solid, which are hidden.
    pub inner_walls: u32,
}

impl Findings {
    /// The counts that show a fault in the mesh, in words. Unwelded vertices are no fault.
    pub fn faults(&self) -> Vec<String> {
        let faults = [
            (self.crack_vertices, "vertex moved to close a crack", "vertices moved to close cracks"),
            (self.t_junctions, "T-junction joined", "T-junctions joined"),
            (self.flat_triangles, "triangle without area", "triangles without area"),
            (self.repeated_triangles, "repeated triangle", "repeated triangles"),
            (self.flipped_triangles, "flipped triangle", "flipped triangles"),
            (self.inside_out_shells, "inside-out shell", "inside-out shells"),
            (self.patched_holes, "hole patched", "holes patched"),
            (self.ragged_holes, "ragged hole", "ragged holes"),
            (self.inner_walls, "inner wall", "inner walls"),
        ];
        let found = faults.into_iter().filter(|&(count, ..)| count > 0);
        found.map(|(count, one, many)| format!("{count} {}", if count == 1 { one } else { many })).collect()
    }
}
