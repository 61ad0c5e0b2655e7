//! Curves, surfaces and the solids made from them. Nothing here knows of XML.

pub mod cell;
pub mod chart;
pub mod curve;
mod facets;
mod frames;
pub mod joints;
mod noding;
pub mod patches;
pub mod path;
pub mod polygon;
mod quilt;
mod region;
pub mod seams;
pub mod sheet;
mod solid;
mod sweep;
mod web;

pub use facets::Facets;
pub use frames::{Inclination, Spine, Station};
pub use region::{Mesher, Region};
pub use solid::{Draft, Solid, Structure};
pub use sweep::sweep;
pub use web::Web;
