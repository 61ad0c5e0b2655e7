//! Tests of remeshing.
