//! The 3D view's data: the cells of every body by [`Class`], as instances of shapes, and what the legend calls them.
//!
//! The files in `script` draw it.

mod class;
mod description;
mod gather;
mod pack;
mod patches;
mod store;

pub(super) use description::View;
