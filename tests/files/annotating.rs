//! Results in a copy of an IFC file.
