//! Turning a panic, which is a bug here, into an error that leaves the host running.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;

use crate::error::{Error, Result};

type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;

thread_local! {
    /// Whether a panic on this thread would be caught by [`contain`].
    static CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `action`. A panic in it, or in work that it hands to the pool, comes back as an error and prints nothing.
pub(crate) fn contain<T>(action: impl FnOnce() -> Result<T>) -> Result<T> {
    install_hook();
    let outer = CONTAINED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(action));
    CONTAINED.set(outer);
    outcome.unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        Err(Error::Internal(text.unwrap_or("no message").to_owned()))
    })
}

/// The hook is shared with any other Rust code in the process, whose panics go on to the one that it had.
fn install_hook() {
    static EARLIER: OnceLock<Hook> = OnceLock::new();
    if !std::thread::panicking() {
        EARLIER.get_or_init(|| {
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(|info| {
                if let Some(earlier) = EARLIER.get().filter(|_| !CONTAINED.get()) {
                    earlier(info);
                }
            }));
            earlier
        });
    }
}
