//! The methods, one to a module: a world goes in, and the same [`Areas`] come out.
//!
//! All but the [`field`] method take the definition from `clip`. The exact method and the grid method ([`lattice`]) go
//! facet by facet. They can therefore say where the paint is, and share their bookkeeping in [`facetwise`].

pub(crate) mod adf;
mod areas;
mod check;
pub(crate) mod crofton;
mod facetwise;
pub(crate) mod field;
pub(crate) mod lattice;

pub(crate) use areas::{Areas, Measured};
pub use check::{CrossCheck, Disagreement, Estimate};
pub(crate) use facetwise::FacetMethod;
