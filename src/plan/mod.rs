//! A whole job as one typed value, the [`Plan`]: settings, files, zones, tanks, products, systems, rules and outputs.
//!
//! A job file and the command's options are two ways to write a plan, and [`Grid::run_plan`](crate::Grid::run_plan)
//! runs either. Each option is declared once, in [`options`], and both spell its value as [`values`] reads it.

#![allow(missing_docs, reason = "but for `JobFile`, it is public only to the command")]

#[cfg(fuzzing)]
pub(crate) mod fuzz;
mod given;
mod job_file;
mod model;
pub mod options;
mod outputs;
mod products;
mod rules;
mod run;
pub mod schema;
mod slips;
mod source;
pub mod values;

pub use given::{Given, Many};
pub use job_file::JobFile;
