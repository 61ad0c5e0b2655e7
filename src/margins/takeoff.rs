//! The margins of bores, blocks and hold-back.
