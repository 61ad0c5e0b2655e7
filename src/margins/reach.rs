//! How finely the spray gun's reach is sampled.

/// The rings of directions that are tried: each with its angle to the normal in degrees, and its number of directions.
/// Most lines that get out of a narrow place at all do so along the rim of the cone.
pub(crate) const RINGS: [(f64, u32); 4] = [(0.0, 1), (60.0, 16), (45.0, 8), (25.0, 8)];
/// Samples are one clearance apart, or nearer if the whole paint area would otherwise have fewer than this many.
pub(crate) const FEWEST_SAMPLES: f64 = 4096.0;
/// A cell has at most this many samples along its side, which bounds the time that one cell takes.
pub(crate) const MOST_ALONG: f64 = 512.0;
/// Along a narrow strip, samples may be this many spacings apart, if each stands for no more area than elsewhere.
pub(crate) const LONGEST: f64 = 8.0;
/// A polygon of this share of the spacing is judged by its centre alone.
pub(crate) const FINEST: f64 = 0.125;
/// A cell's corners are sampled this share of the spacing inside it, clear of whatever stands on its edges.
pub(crate) const INSET: f64 = 0.003;
/// That inset is at most this share of the edges at the corner, so that it stays inside a small cell.
pub(crate) const INSET_OF_EDGE: f64 = 0.1;
/// The halvings that find the boundary on an edge: to within a hundredth of the spacing.
pub(crate) const BISECTIONS: usize = 6;
