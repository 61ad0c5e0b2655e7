//! Blocks and hold-back.
