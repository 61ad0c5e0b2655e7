//! Sorting objects by a key: an attribute, their name, their file or their assembly.
