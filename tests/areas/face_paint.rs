//! Paint, coatings and surfaces by face.
