//! The fuzz target's way in.

use super::JobFile;
use super::options::Settings;
use crate::{Grid, Mesh, Object, ReportFormat, ReportOptions};

/// Runs a job on a box, without its files, on one thread. Settings that only ask for more work are read and not used.
pub fn fuzz_job(text: &str) {
    let Ok(JobFile(mut plan)) = JobFile::parse(text, "") else { return };
    let mut grid = Grid::new();
    _ = plan.configure(&mut Grid::new());
    _ = plan.outputs(&grid);
    let Settings { unit, up, tolerance, ends, blocks, hold_back, .. } = plan.settings;
    plan.settings = Settings { unit, up, tolerance, ends, blocks, hold_back, ..Settings::default() };
    (plan.model, plan.export, plan.picture, plan.slice) = Default::default();
    (plan.report.files, plan.report.leaks, plan.report.solids) = Default::default();
    grid.set_threads(1).unwrap();
    grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [2000.0; 3]).unwrap()).with_name("box")).unwrap();
    if let Ok(options) = grid.run_job(&JobFile(plan)) {
        _ = grid.report(&ReportOptions { format: Some(ReportFormat::Json), ..options });
    }
}
