//! Real roots of polynomials of low degree.

/// Visits, in rising order, the roots between `low` and `high` at which a polynomial changes sign. The coefficients
/// start with the constant, and there are at most five.
///
/// Between two roots of its derivative the polynomial is monotonic, so bisection cannot fail there, as the closed
/// forms do when the leading coefficient is small.
pub(crate) fn for_each_root(coefficients: &[f64], low: f64, high: f64, visit: &mut dyn FnMut(f64)) {
    if coefficients.len() < 2 {
        return;
    }
    let negative = |x: f64| coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient) < 0.0;
    let mut from = low;
    let mut search_up_to = |to: f64| {
        let (mut a, mut b) = (std::mem::replace(&mut from, to), to);
        let starts_negative = negative(a);
        if starts_negative != negative(b) {
            for _ in 0..52 {
                let middle = 0.5 * (a + b);
                (a, b) = if negative(middle) == starts_negative { (middle, b) } else { (a, middle) };
            }
            visit(0.5 * (a + b));
        }
    };
    let derivative: [f64; 4] = std::array::from_fn(|k| coefficients.get(k + 1).map_or(0.0, |c| c * (k + 1) as f64));
    for_each_root(&derivative[..coefficients.len() - 1], low, high, &mut search_up_to);
    search_up_to(high);
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_roots_of_a_quartic_come_in_order() {
        let mut roots = Vec::new();
        // (x + 2)(x + 1)(x - 1)(x - 3)
        super::for_each_root(&[6.0, 1.0, -7.0, -1.0, 1.0], -1.5, 10.0, &mut |root| {
            roots.push((root * 1e9).round() / 1e9)
        });
        assert_eq!(roots, [-1.0, 1.0, 3.0]);
    }
}
