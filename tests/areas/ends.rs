//! Ends and closures.
