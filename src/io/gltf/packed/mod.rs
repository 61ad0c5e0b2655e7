//! Primitives under Draco compression.

#[cfg(feature = "compressed-gltf")]
mod draco;

/// A primitive under Draco compression.
pub(super) struct Packed<'a> {
    pub stream: &'a [u8],
    /// The id of its positions in the stream.
    pub attribute: usize,
    /// The whole number that stands for 1, if they are normalised.
    pub one: Option<f64>,
    /// As the document gives them.
    pub vertex_count: usize,
    pub triangle_count: usize,
}

#[cfg(not(feature = "compressed-gltf"))]
impl Packed<'_> {
    pub fn append<V, T>(
        &self,
        _: &mut V,
        _: &mut T,
        _: usize,
        reading: &crate::io::reading::Reading,
    ) -> crate::Result<f64> {
        Err(crate::io::optional::left_out("a glTF under Draco compression", "compressed-gltf", reading))
    }
}
