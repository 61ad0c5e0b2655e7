//! Job files.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::convert::{answer, array, copied, each_sized, given, given_text, offer, text};
use super::grid::{NonNull, arest_grid, with_grid};
use super::reports::{arest_text, arest_texts, hand_over_text, hand_over_texts};
use super::status::{arest_status, guard};
use crate::{Error, JobFile, Result};

/// What is read in place of a file that a job names, for a format that only the host can convert.
#[repr(C)]
pub struct arest_stand_in {
    /// sizeof(arest_stand_in).
    pub size: usize,
    /// One of the paths that arest_job_models() gives. The objects are still that file's, and it is never written over.
    pub path: *const c_char,
    /// The content of a file in a format that the library reads. Its axes are kept, and the job cannot give it a unit.
    pub bytes: *const c_void,
    /// The number of bytes.
    pub length: usize,
}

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
    /// An array of them, each with its size set.
    pub stand_ins: *const arest_stand_in,
    /// Their number.
    pub stand_in_count: usize,
}

/// # Safety
/// `job` is null or as its struct says.
unsafe fn parse(job: *const arest_job) -> Result<JobFile> {
    // SAFETY: as the caller vouches.
    unsafe {
        let job = given(job, "job")?;
        let file = match (text(job.path, "path")?, text(job.text, "text")?, text(job.folder, "folder")?) {
            (Some(path), None, None) => JobFile::open(path)?,
            (None, Some(text), folder) => JobFile::parse(text, folder.unwrap_or_default())?,
            _ => {
                return Err(Error::InvalidArgument(
                    "a job has either a `path`, or a `text` and maybe a `folder`".into(),
                ));
            }
        };
        each_sized(job.stand_ins, job.stand_in_count, "stand_ins")?.try_fold(file, |file, stand_in| {
            let arest_stand_in { path, bytes, length, .. } = stand_in?;
            let bytes = copied(array(bytes.cast::<u8>(), length, "bytes")?, |byte| byte, "a stand-in")?;
            Ok(file.with_content(given_text(path, "path")?, bytes))
        })
    }
}

/// Lists the paths of the model files that a job would read. Free the result with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_job_models(
    job: *const arest_job,
    paths: Option<&mut MaybeUninit<*const arest_texts>>,
) -> arest_status {
    // SAFETY: the host passes a job as its struct says.
    let models = || Ok(unsafe { parse(job) }?.models());
    guard(|| answer(paths, "paths", || Ok(hand_over_texts(models()?.iter().map(|path| path.to_string_lossy())))))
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
        // SAFETY: the host passes a job as its struct says.
        let job = unsafe { parse(job) }?;
        let wanted = report.is_some();
        let json = grid.run_job_and(&job, |grid, options| wanted.then(|| grid.report(&options)).transpose())?;
        if let Some(json) = json {
            offer(report, hand_over_text(json));
        }
        Ok(())
    })
}
