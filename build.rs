//! Keeps the shared library mapped after `dlclose` on Linux.
//!
//! The thread pool's queues share one garbage collector, which lives in a static and cannot be freed. A library that
//! was mapped anew each time would leave one behind at each unloading, with about 4 kB for each thread.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    }
}
