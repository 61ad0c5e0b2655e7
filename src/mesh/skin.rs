//! Solids and sheets.

/// Whether an object's triangles bound a solid or stand for a plate of no thickness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Skin {
    /// The triangles bound a solid, and holes in them are patched. A flat open shell is a one-sided sheet.
    #[default]
    Solid,
    /// A sheet whose front is painted. It has no inside, so it buries nothing.
    OneSided,
    /// A sheet that is painted on both sides, which doubles its gross area.
    TwoSided,
}

impl Skin {
    /// How many sides of each triangle are painted.
    pub(crate) fn sides(self) -> f64 {
        if self == Self::TwoSided { 2.0 } else { 1.0 }
    }
}
