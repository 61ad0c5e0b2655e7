//! A model with its closures in place.
//!
//! They go into a copy of the world as negative objects, and the bodies that they come near get their walls anew. All
//! that is asked of the air is then asked of that copy. The paint that they cover there is given back by
//! [`covered`](super::covered).

use std::sync::Arc;

use crate::error::Result;
use crate::margins::DOUBTFUL_GAP;
use crate::scene::{Index, Part, World};
use crate::surface::{CURE, PaintedSurface};
use crate::work::Task;

/// About what the copy takes for each body of the model.
const BYTES_PER_BODY: usize = 400;

#[derive(Debug)]
pub(super) struct Closed {
    /// It has only bodies: the model's in their own slots, and then those of the closures in turn.
    pub world: World,
    pub surface: Arc<PaintedSurface>,
    /// The closures by themselves.
    pub closures: Index,
    /// The slots of the model's bodies that a closure comes near, in order.
    pub touched: Vec<usize>,
    pub bytes: usize,
}

impl Closed {
    /// `metre` is in the model's unit.
    pub fn new(parts: &[Arc<Part>], surface: &PaintedSurface, metre: f64, model: &World, task: &Task) -> Result<Self> {
        let copy = model.bodies.slots() * BYTES_PER_BODY;
        let _copy = task.claim(copy as f64, "placing the closures", CURE)?;
        let (mut world, mut closures, mut touched) = (World::default(), Index::default(), Vec::new());
        world.bodies = model.bodies.clone();
        for part in parts {
            world.bodies.insert(part);
            closures.insert(part);
        }
        closures.tidy(task)?;
        if closures.slots() > model.bodies.slots().isqrt() {
            world.bodies.rebuild(task)?;
        }
        for closure in closures.instances() {
            task.check()?;
            let around = closure.oriented_bounds().padded(DOUBTFUL_GAP * metre);
            model.bodies.for_each_in(&around, |instance| touched.push(model.bodies.slot(instance)));
        }
        touched.sort_unstable();
        touched.dedup();
        let (surface, walls) = surface.remade(0.0, &touched, &world, task)?;
        Ok(Self { world, surface: Arc::new(surface), closures, touched, bytes: copy + walls })
    }
}
