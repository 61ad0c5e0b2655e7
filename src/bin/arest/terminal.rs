//! Results go to standard output; progress, warnings and errors go to standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError::Timeout};
use std::thread;
use std::time::Duration;

use arest::command::terminal::harmless;
use arest::{Error, Monitor, Result, Warning, WarningKind};
use indicatif::{ProgressBar, ProgressStyle};

/// A task that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(80);
/// The rows of a table that are shown, unless all are asked for.
pub const ROWS: usize = 20;
/// The warnings of one kind that are shown, unless all are asked for.
const WARNINGS: usize = 5;
/// The same for repairs, which seldom matter.
const REPAIRS: usize = 2;

/// Writes results. A reader that has stopped reading, as `head` does, is no failure.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Io(format!("standard output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn tell(label: &str, message: &str) {
    // There is nowhere left to report a failure of this.
    let _ = writeln!(io::stderr(), "{label}: {}", harmless(message));
}

/// Shows `all` warnings, or else the first few of each kind and the number of the others.
pub fn warn(warnings: &[Warning], all: bool) {
    for run in warnings.chunk_by(|a, b| a.kind == b.kind) {
        let repairs = run[0].kind == WarningKind::Repaired;
        let few = if repairs { REPAIRS } else { WARNINGS };
        let shown = if all || run.len() <= few + 1 { run.len() } else { few };
        run[..shown].iter().for_each(|warning| tell("warning", &warning.message));
        if shown < run.len() {
            let what = if repairs { "objects were repaired" } else { "warnings are of this kind" };
            tell("warning", &format!("{} more {what}; --all or a report lists them", run.len() - shown));
        }
    }
}

/// Runs a task of the monitor's grid, with a bar if it takes long and someone is watching.
pub fn with_progress<T>(label: &'static str, monitor: &Monitor, task: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return task();
    }
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        let watch = move || {
            if ended.recv_timeout(PATIENCE) != Err(Timeout) {
                return;
            }
            let style = ProgressStyle::with_template("{msg} [{bar:40}] {percent:>3}% {elapsed}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
            let bar = ProgressBar::new(1000).with_style(style).with_message(label);
            while ended.recv_timeout(TICK) == Err(Timeout) {
                bar.set_position((monitor.progress() * 1000.0) as u64);
            }
            bar.finish_and_clear();
        };
        // Where no thread can be started, the work goes on without a bar.
        let _ = thread::Builder::new().spawn_scoped(scope, watch);
        task()
    })
}
