//! Computing, and checking the methods against each other.

use super::Grid;
use super::results::{Results, measure};
use crate::error::{Error, Result};
use crate::methods::{CrossCheck, field};
use crate::scene::{Changes, Method};
use crate::work::contain;

impl Grid {
    /// Measures the model. After edits, the exact method redoes only what they can reach.
    pub fn compute(&mut self) -> Result<()> {
        let task = self.resources.task(self.bytes())?;
        let outcome = contain(|| {
            if !self.results.current {
                self.world.update(&mut self.scene, &self.settings, &task)?;
                self.results.update(&self.scene, &self.world, &self.settings, &task)?;
                self.scene.recoated.clear();
                (self.world.changes, self.results.current) = (Changes::default(), true);
            }
            task.finish();
            Ok(())
        });
        if let Err(Error::Internal(_)) = outcome {
            // They may be half updated, and can be made again from the scene.
            (self.world, self.results) = Default::default();
        }
        outcome
    }

    /// The method that ran, which is never [`Method::Auto`].
    pub fn method(&self) -> Result<Method> {
        self.results().map(|_| self.settings.method())
    }

    /// Runs every method on the model, each with its settings, and compares them. The grid's own results stay.
    pub fn cross_check(&self) -> Result<CrossCheck> {
        self.results()?;
        self.run(|task| {
            let methods = [(Method::Exact, 0.05), (Method::Grid, 0.15), (Method::Adf, 0.5), (Method::Crofton, 0.85)];
            let run = |(method, until)| Ok((method, measure(&self.world, method, &self.settings, until, task)?.0));
            let mut results = methods.into_iter().map(run).collect::<Result<Vec<_>>>()?;
            let notes = match run((Method::Field, 1.0)) {
                Ok(result) => field::doubts(&results.push_mut(result).1, &self.scene, self.settings.unit),
                // It alone needs memory for every cell, and should not cost the host the opinions of the others.
                Err(Error::OutOfMemory(why) | Error::Limit(why)) => {
                    vec![format!("the field method is left out: {why}")]
                }
                Err(error) => return Err(error),
            };
            Ok(CrossCheck::of(&results, notes))
        })
    }

    pub(crate) fn results(&self) -> Result<&Results> {
        if self.results.current { Ok(&self.results) } else { Err(Error::NotComputed) }
    }
}
