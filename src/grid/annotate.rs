//! Writing results into a copy of an IFC file.
