//! The fuzz target's way in.

use super::JobFile;
use crate::{Grid, Mesh, Object, ReportFormat, ReportOptions};

/// Runs a job on a box, without its files, on one thread. Settings that only ask for more work are read and not used.
pub fn fuzz_job(text: &str) {
    let Ok(mut job) = JobFile::parse(text, "") else { return };
    let mut grid = Grid::new();
    _ = job.configure(&mut Grid::new());
    _ = job.outputs(&grid);
    let (document, settings) = (&mut job.document, super::schema::Settings::default());
    let own = std::mem::replace(&mut document.settings, settings);
    (document.settings.unit, document.settings.up, document.settings.tolerance) = (own.unit, own.up, own.tolerance);
    (document.model, document.export, document.picture, document.slice) = Default::default();
    (document.report.files, document.report.leaks, document.report.solids) = Default::default();
    grid.set_threads(1).unwrap();
    grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [2000.0; 3]).unwrap()).with_name("box")).unwrap();
    if let Ok(options) = grid.run_job(&job) {
        _ = grid.report(&ReportOptions { format: Some(ReportFormat::Json), ..options });
    }
}
