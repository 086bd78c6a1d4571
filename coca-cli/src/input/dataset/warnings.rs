//! Warnings about data that is valid, but may not be what was meant.

use coca::plan::is_blank;
use coca::{Scalar, Table, ViewNames};

use crate::input::names::Distinct;
use crate::wording::{counted, some_of};

pub fn repeated_features(view: &str, features: &Distinct) -> Option<String> {
    if features.repeated.is_empty() {
        return None;
    }
    let names = some_of(&features.repeated);
    Some(format!(
        "{view}: kept duplicate feature names apart by adding #2, #3 and so on: {names}"
    ))
}

/// The `samples`, at `rows` of the view, that have nothing but gaps in it.
pub fn blank_samples<T: Scalar>(
    view: &str,
    table: &impl Table<T>,
    rows: &[usize],
    samples: &[String],
) -> Option<String> {
    let blank: Vec<_> = samples
        .iter()
        .zip(rows)
        .filter(|&(_, &row)| is_blank(table, row))
        .map(|(name, _)| name)
        .collect();
    if blank.is_empty() {
        return None;
    }
    let count = counted(blank.len(), "sample");
    Some(format!(
        "{view}: no value for {count}, whose scores in it are inferred and not measured: {}",
        some_of(blank)
    ))
}

/// Two views with the same numbers, which agree whatever the data.
pub fn twins<T: Scalar>(views: &[ViewNames], tables: &[impl Table<T>]) -> Option<String> {
    let mut pairs =
        (0..tables.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let (first, second) =
        pairs.find(|&(first, second)| are_equal(&tables[first], &tables[second]))?;
    Some(format!(
        "{} and {} hold the same numbers, so their agreement means nothing",
        views[first].name, views[second].name
    ))
}

/// A gap equals a gap.
fn are_equal<T: Scalar>(first: &impl Table<T>, second: &impl Table<T>) -> bool {
    let (rows, columns) = first.shape();
    let equal = |a: T, b: T| a == b || (a.is_nan() && b.is_nan());
    if let (Some(one), Some(other)) = (first.sparse(), second.sparse()) {
        return first.shape() == second.shape()
            && one
                .entries()
                .all(|(i, j, value)| equal(value, other.entry(i, j)))
            && other
                .entries()
                .all(|(i, j, value)| equal(value, one.entry(i, j)));
    }
    let equal_in_row =
        |i: usize| (0..columns).all(|j| equal(first.entry(i, j), second.entry(i, j)));
    first.shape() == second.shape() && (0..rows).all(equal_in_row)
}
