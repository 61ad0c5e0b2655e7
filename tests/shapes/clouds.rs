//! Tests of clouds.
