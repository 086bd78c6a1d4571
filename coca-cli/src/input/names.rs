//! Comparing names, and keeping them apart.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rayon::prelude::*;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::cell::is_integer;

/// The [`overlap`] at which two lists are taken to name the same things: half, so that either may have many extras.
pub const MOST: f64 = 0.5;

/// A name without what case, Unicode form, R's `make.names` and a spreadsheet would change: `tcga-01` and `TCGA.01` are the same,
/// and so are `1a` and `X1a`, and `090`, `90` and `90.0`.
pub fn loosely(name: &str) -> String {
    if !name.is_ascii() && !is_nfc(name) {
        return loosely(&name.nfc().collect::<String>());
    }
    let name = match name.strip_prefix(['x', 'X']) {
        Some(rest) if !rest.starts_with(char::is_alphabetic) => rest,
        _ => name,
    };
    let name = name
        .strip_suffix(".0")
        .filter(|whole| is_integer(whole))
        .unwrap_or(name);
    unpadded(
        name.to_lowercase()
            .replace(|c: char| !c.is_alphanumeric() && c != '_', "."),
    )
}

/// Without the zeros that pad a number. Those after a point stay, as 1.05 is not 1.5.
fn unpadded(name: String) -> String {
    if !name.contains('0') {
        return name;
    }
    let mut short = String::with_capacity(name.len());
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let starts_number = !short.ends_with(|last: char| last.is_ascii_digit() || last == '.');
        let is_padding = character == '0'
            && starts_number
            && characters.peek().is_some_and(char::is_ascii_digit);
        if !is_padding {
            short.push(character);
        }
    }
    short
}

/// What a name is matched by, with or without `--loose-names`.
pub fn key(name: &str, loose: bool) -> Cow<'_, str> {
    if loose {
        loosely(name).into()
    } else {
        name.into()
    }
}

/// The share of the shorter list that the other has too, when both are read [`loosely`].
pub fn overlap(first: &[String], second: &[String]) -> f64 {
    Common::of(first, second).of_shorter
}

/// The names that two lists have in common, when both are read [`loosely`].
#[derive(Clone, Copy)]
pub struct Common {
    pub count: usize,
    /// Their share of each list.
    pub of_shorter: f64,
    pub of_longer: f64,
}

impl Common {
    pub fn of(first: &[String], second: &[String]) -> Self {
        if first == second {
            return Self {
                count: first.len(),
                of_shorter: 1.0,
                of_longer: 1.0,
            };
        }
        let first = sorted_hashes(first);
        let second = sorted_hashes(second);
        let count = first
            .iter()
            .filter(|hash| second.binary_search(hash).is_ok())
            .count();
        let share = |length: usize| count as f64 / length.max(1) as f64;
        Self {
            count,
            of_shorter: share(first.len().min(second.len())),
            of_longer: share(first.len().max(second.len())),
        }
    }
}

/// These cost far less than a set of a million names, and a collision only nudges the overlap.
fn sorted_hashes(names: &[String]) -> Vec<u64> {
    let hash = |name: &String| BuildHasherDefault::<DefaultHasher>::new().hash_one(loosely(name));
    let mut hashes: Vec<u64> = names.par_iter().map(hash).collect();
    hashes.par_sort_unstable();
    hashes.dedup();
    hashes
}

/// Names of which no two are equal.
pub struct Distinct {
    pub names: Vec<String>,
    /// The names that had repeats.
    pub repeated: Vec<String>,
}

/// Appends `#2`, `#3` and so on to repeats.
pub fn distinct(names: Vec<String>) -> Distinct {
    distinct_by(names, '#', 2)
}

/// Appends `mark` and a number to repeats, counting from `first`.
pub fn distinct_by(mut names: Vec<String>, mark: char, first: usize) -> Distinct {
    let taken: HashSet<String> = names.iter().cloned().collect();
    let mut repeated = Vec::new();
    if taken.len() == names.len() {
        return Distinct { names, repeated };
    }
    let mut counts = HashMap::<String, usize>::new();
    for name in &mut names {
        let count = counts.entry(name.clone()).or_insert(0);
        *count += 1;
        if *count == 1 {
            continue;
        }
        if *count == 2 {
            repeated.push(name.clone());
        }
        let numbered = |count: usize| format!("{name}{mark}{}", first + count - 2);
        while taken.contains(&numbered(*count)) {
            *count += 1;
        }
        *name = numbered(*count);
    }
    Distinct { names, repeated }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(names: &str) -> Vec<String> {
        names.split(' ').map(String::from).collect()
    }

    #[test]
    fn overlap_is_loose_and_of_the_shorter_list() {
        assert_eq!(overlap(&list("tcga-01 1a"), &list("TCGA.01 X1a b c")), 1.0);
        assert_eq!(overlap(&list("Xist b"), &list("ist b c")), 0.5);
    }

    #[test]
    fn only_zeros_that_pad_are_ignored() {
        assert_eq!(
            ["090", "X090", "90.0", "S007", "000"].map(loosely),
            ["90", "90", "90", "s7", "0"]
        );
        assert_eq!(
            ["100", "1.05", "s10.0"].map(loosely),
            ["100", "1.05", "s10.0"]
        );
    }

    #[test]
    fn a_repeat_avoids_names_that_are_taken() {
        let distinct = distinct(list("a a a#2 a b"));
        assert_eq!(distinct.names, list("a a#3 a#2 a#4 b"));
        assert_eq!(distinct.repeated, list("a"));
        assert_eq!(
            distinct_by(list("a a a-1 a"), '-', 1).names,
            list("a a-2 a-1 a-3")
        );
    }
}
