//! Finding the rules that select no paint at all.
