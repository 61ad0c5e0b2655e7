//! Job files.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::convert::{given, offer, text};
use super::grid::{NonNull, arest_grid, with_grid};
use super::reports::{arest_text, hand_over_text};
use super::status::arest_status;
use crate::{Error, JobFile};

/// A job in TOML: settings, files, zones, products, paint systems, the rules that say where each goes, and the files to
/// write. Give either its path or its text.
#[repr(C)]
pub struct arest_job {
    /// sizeof(arest_job).
    pub size: usize,
    /// Of a job file, whose own paths are relative to its folder.
    pub path: *const c_char,
    /// A job's text.
    pub text: *const c_char,
    /// What the paths in `text` are relative to, or null for the working directory.
    pub folder: *const c_char,
}

/// Runs a job: takes its settings, adds its files and zones to what the grid holds, computes, gives out its systems,
/// and writes its files. From then on every report has the estimate. `report` may be null; otherwise it gets the job's
/// report as JSON, to be freed with arest_free().
///
/// The systems become coatings, in place of any of the same names. The rules replace an earlier job's, and win over any
/// other coating. They stay with the objects and zones that they select now, through later edits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_run_job(
    grid: Option<NonNull<arest_grid>>,
    job: *const arest_job,
    report: Option<&mut MaybeUninit<*const arest_text>>,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a struct of the size that it states, with texts that end in a zero.
        let texts = unsafe {
            let job = given(job, "job")?;
            (text(job.path, "path")?, text(job.text, "text")?, text(job.folder, "folder")?)
        };
        let job = match texts {
            (Some(path), None, None) => JobFile::open(path)?,
            (None, Some(text), folder) => JobFile::parse(text, folder.unwrap_or_default())?,
            _ => {
                return Err(Error::InvalidArgument(
                    "a job has either a `path`, or a `text` and maybe a `folder`".into(),
                ));
            }
        };
        let wanted = report.is_some();
        let json = grid.run_job_and(&job, |grid, options| wanted.then(|| grid.report(&options)).transpose())?;
        if let Some(json) = json {
            offer(report, hand_over_text(json));
        }
        Ok(())
    })
}
