//! Stretches of one line, laid over each other.

/// From one place on a line to a later one.
pub(super) type Span = [f64; 2];

/// Visits the parts of `span` in order, each with the first of `others` that covers it. Those are in the order of their
/// starts. Parts that are no longer than `least` are rounding, and are passed over.
#[inline]
pub(super) fn overlay<T>(
    [mut reached, end]: Span,
    others: impl Iterator<Item = (Span, T)>,
    least: f64,
    mut visit: impl FnMut(Span, Option<T>),
) {
    for ([from, to], other) in others.take_while(|([from, _], _)| *from < end) {
        let [from, to] = [from.max(reached), to.min(end)];
        if to - from > least {
            if from - reached > least {
                visit([reached, from], None);
            }
            visit([from, to], Some(other));
            reached = to;
        }
    }
    if end - reached > least {
        visit([reached, end], None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_is_shared_out_among_what_covers_it() {
        let (others, mut parts) =
            ([([-1.0, 1.0], 'a'), ([1.01, 3.0], 'b'), ([2.0, 4.0], 'c'), ([9.0, 10.0], 'd')], Vec::new());
        overlay([0.0, 5.0], others.into_iter(), 0.1, |span, other| parts.push((span, other)));
        let expected = [([0.0, 1.0], Some('a')), ([1.01, 3.0], Some('b')), ([3.0, 4.0], Some('c')), ([4.0, 5.0], None)];
        assert_eq!(parts, expected);
    }
}
