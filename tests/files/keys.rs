//! Keys and patterns.
