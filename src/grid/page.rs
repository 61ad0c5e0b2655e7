//! What a page shows beside its tables.

use super::{Grid, ReportOptions};
use crate::error::{Error, Result};
use crate::report::html::Figures;
use crate::report::summary::Summary;

impl Grid {
    /// What cannot be drawn is named in the summary.
    pub(super) fn page_figures(&self, _options: &ReportOptions, summary: &mut Summary) -> Result<Figures> {
        let pictures = match self.figures().map(Some) {
            Err(Error::OutOfMemory(why) | Error::Limit(why)) => {
                summary.omitted.push(format!("there are no pictures, because {why}"));
                None
            }
            other => other?,
        };
        if let Some(Err(why)) = pictures.as_ref().map(|_| self.require_exact("the hidden surfaces in the pictures")) {
            summary.omitted.push(why.to_string());
        }
        Ok(Figures { pictures: pictures.unwrap_or_default() })
    }
}
