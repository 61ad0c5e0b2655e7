//! Questions put to the painted surface: how much of it is in a zone or a space, faces one way or gets a coating, what
//! it looks like as triangles, where its edges and joints run, and what the host should be warned of.
//!
//! Every filtered [`Query`] is a sum over one [`table`], whose rows the [`classifier`] makes from the clipper's cells.

mod blocks;
mod bores;
mod classifier;
mod coatings;
mod doubts;
mod erection;
mod hold_back;
mod idle;
mod lines;
mod moments;
mod query;
mod rules;
pub(crate) mod solids;
mod stripes;
mod surface;
mod table;
mod tabulate;
mod triangles;
mod warnings;
mod zones;

pub use blocks::Block;
pub(crate) use blocks::Blocks;
pub(crate) use bores::{bore_area, find_bores};
pub(crate) use classifier::Classifier;
pub(crate) use coatings::Coatings;
pub use coatings::Place;
pub(crate) use erection::end_faces;
pub(crate) use hold_back::HoldBack;
pub(crate) use idle::idle_rules;
pub use lines::{Joint, Line, LineLengths};
pub(crate) use lines::{LengthTables, selected_lines};
pub(crate) use moments::{Moments, moments};
pub use query::{AreaKind, Facing, Query};
pub(crate) use rules::{Cover, Filter, Rules};
pub use solids::Nearest;
pub(crate) use surface::{Label, Selection, SurfaceOptions, surface, surface_with};
pub use surface::{Surface, Trace};
pub(crate) use table::Takeoff;
pub(crate) use triangles::triangle_areas;
pub(crate) use warnings::warnings;
pub use warnings::{Warning, WarningKind};
