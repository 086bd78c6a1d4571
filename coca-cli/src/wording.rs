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

/// The value of an option, in quotes if a shell would otherwise change it.
pub fn for_shell(value: &str) -> String {
    let is_safe = value
        .chars()
        .all(|character| character.is_alphanumeric() || "_-./,".contains(character));
    if is_safe && !value.is_empty() {
        value.into()
    } else {
        format!("'{}'", value.replace('\'', r"'\''"))
    }
}

/// An option with its value, as it must be typed. After a space, a value that starts with a hyphen would pass for an option.
pub fn with_value(option: &str, value: &str) -> String {
    let joint = if value.starts_with('-') { '=' } else { ' ' };
    format!("{option}{joint}{}", for_shell(value))
}

/// An option that takes a list, such as `--drop`, with these names. A comma within a name is escaped.
pub fn with_names<S: AsRef<str>>(option: &str, names: impl IntoIterator<Item = S>) -> String {
    let escaped: Vec<String> = names
        .into_iter()
        .map(|name| name.as_ref().replace(',', r"\,"))
        .collect();
    with_value(option, &escaped.join(","))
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
