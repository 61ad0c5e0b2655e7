//! Pictures of the model and of its solids.

use std::path::Path;

use super::Grid;
use crate::error::{Error, Result};
use crate::field::Solid;

/// A picture's size and what it shows. Start from the default and change what you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// In pixels, from 16 to 8192. The default is 1600.
    pub width: u32,
    /// In pixels, from 16 to 8192. The default is 1000.
    pub height: u32,
    /// What it shows.
    pub view: View,
}

impl Default for Picture {
    fn default() -> Self {
        Self { width: 1600, height: 1000, view: View::default() }
    }
}

/// What a picture shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// The model in parallel projection, with its hidden surfaces in red showing through and its negative objects
    /// muted. It needs the exact method.
    Model {
        /// The direction from the model to the eye. Zero is a three-quarter view from above.
        from: [f64; 3],
    },
    /// The signed distance to a solid, on a plane across one axis.
    Slice {
        /// The solid.
        solid: Solid,
        /// 0, 1 or 2, for x, y or z.
        axis: usize,
        /// Where the plane crosses the axis. `None` is the middle of the model.
        position: Option<f64>,
    },
}

impl Default for View {
    fn default() -> Self {
        Self::Model { from: [0.0; 3] }
    }
}

impl Grid {
    /// Writes a picture as a PNG file, whole or not at all, and never over a file that was loaded.
    pub fn write_picture(&self, _path: impl AsRef<Path>, _picture: &Picture) -> Result<()> {
        Err(Error::Unsupported("pictures are not built yet".into()))
    }
}
