//! Charts: ways to lay a plate's surface in the plane, where it is triangulated, and to lift it back.

mod drape;
mod prism;
mod span;
mod view;

pub use drape::Drape;
use glam::{DVec2, DVec3};
pub use prism::Prism;
pub use span::Span;
pub use view::View;

/// A point on a surface.
#[derive(Clone, Copy)]
pub struct Spot {
    pub point: DVec3,
    /// The step that leads a unit off the surface, on the side from which the chart is seen. It is the normal, except
    /// towards a crease, where it leans into the mitre.
    pub director: DVec3,
}

pub trait Chart {
    /// Where a point that is on or near the surface lies in the plane.
    fn flatten(&self, point: DVec3) -> DVec2;

    /// The surface at a point of the plane. Where it has several layers, this is one within `range` of `near`.
    fn lift(&self, flat: DVec2, near: DVec3, range: f64) -> Option<Spot>;

    /// The surface at a point that is known to be on it.
    fn settle(&self, flat: DVec2, point: DVec3) -> Spot;

    /// The rising levels of x along which the surface bends, if it is flat between them.
    fn creases(&self) -> Option<&[f64]> {
        None
    }

    /// How far along x the chart repeats itself, if the surface is a tube.
    fn period(&self) -> Option<f64> {
        None
    }
}
