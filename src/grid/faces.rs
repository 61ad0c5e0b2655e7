//! A host's faces.
