//! Lists, counts and numbers, as messages write them.

use std::fmt::Display;
use std::ops::Range;

/// The items of a list that are shown. This many names fit on a line or two of a terminal.
const SHOWN: usize = 8;

/// The magnitudes written without an exponent. Beyond them the zeros are hard to count.
const PLAIN: Range<f64> = 1e-4..1e7;

/// The first few items, and how many follow.
pub fn some_of<S: Display>(items: impl IntoIterator<Item = S>) -> String {
    let mut items = items.into_iter();
    let shown = items
        .by_ref()
        .take(SHOWN)
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    match items.count() {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

/// "1 sample", "2 samples".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Four significant digits at most.
pub fn short(x: f64) -> String {
    let rounded: f64 = format!("{x:.3e}").parse().unwrap_or(x);
    if rounded == 0.0 || PLAIN.contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_cut_and_the_rest_counted() {
        assert_eq!(some_of(1..=8), "1, 2, 3, 4, 5, 6, 7, 8");
        assert_eq!(some_of(1..=10), "1, 2, 3, 4, 5, 6, 7, 8 and 2 more");
    }

    #[test]
    fn numbers_keep_four_digits() {
        assert_eq!(
            [0.0, 1234.56, 0.000012345678, f64::INFINITY].map(short),
            ["0", "1235", "1.235e-5", "inf"]
        );
    }
}
