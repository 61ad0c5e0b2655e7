//! What a page shows beside its tables.

mod patches;
mod view;

use super::{Grid, ReportOptions};
use crate::error::{Error, Result};
use crate::report::html::Figures;
use crate::report::summary::Summary;

impl Grid {
    /// What cannot be drawn is named in the summary.
    pub(super) fn page_figures(&self, options: &ReportOptions, summary: &mut Summary) -> Result<Figures> {
        let pictures = if_it_fits(self.figures(), "there are no pictures", summary)?;
        let view = if options.without_geometry {
            None
        } else {
            if_it_fits(self.view(summary), "there is no 3D view", summary)?
        };
        let drawn = pictures.is_some() || view.is_some();
        if drawn && let Err(why) = self.require_exact("the hidden surfaces in the pictures") {
            summary.omitted.push(why.to_string());
        }
        Ok(Figures { pictures: pictures.unwrap_or_default(), view })
    }
}

fn if_it_fits<T>(figure: Result<T>, lack: &str, summary: &mut Summary) -> Result<Option<T>> {
    match figure {
        Err(Error::OutOfMemory(why) | Error::Limit(why)) => {
            summary.omitted.push(format!("{lack}, because {why}"));
            Ok(None)
        }
        other => other.map(Some),
    }
}
