//! Distance fields as handles of their own.
