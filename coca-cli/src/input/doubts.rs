//! Warnings about input that is valid, but may not be what was meant.

use coca::{Scalar, Table as _, ViewNames};

use super::Table;
use crate::wording::{counted, some_of};

/// Two views with the same numbers, which agree whatever the data.
pub fn twins<T: Scalar>(views: &[ViewNames], tables: &[impl coca::Table<T>]) -> Option<String> {
    let same = |&(first, second): &(usize, usize)| {
        let (first, second) = (&tables[first], &tables[second]);
        let equal = |a: T, b: T| a == b || a.is_nan() && b.is_nan();
        let (rows, columns) = first.shape();
        second.shape() == (rows, columns)
            && (0..rows).all(|i| (0..columns).all(|j| equal(first.entry(i, j), second.entry(i, j))))
    };
    let (first, second) = (0..tables.len()).flat_map(|j| (0..j).map(move |i| (i, j))).find(same)?;
    Some(format!(
        "{} and {} hold the same numbers, so their agreement means nothing",
        views[first].name, views[second].name
    ))
}

/// The `samples`, at `rows` of the table, that have nothing but gaps in it.
pub fn blank_samples<T: Scalar>(table: &Table<T>, rows: &[usize], samples: &[String]) -> Option<String> {
    let is_blank = |row: usize| (0..table.numbers.shape().1).all(|j| table.numbers.entry(row, j).is_nan());
    let blank: Vec<_> = samples.iter().zip(rows).filter(|&(_, &row)| is_blank(row)).map(|(name, _)| name).collect();
    (!blank.is_empty()).then(|| {
        let count = counted(blank.len(), "sample");
        format!(
            "{}: no value for {count}, whose scores in it are inferred and not measured: {}",
            table.name,
            some_of(blank)
        )
    })
}

/// Names that count up from 0 or 1 in every file, as R and pandas write when a table has none.
pub fn row_numbers(files: &[&[String]]) -> Option<String> {
    let counts_from =
        |names: &[String], first: usize| names.iter().zip(first..).all(|(name, row)| name.parse() == Ok(row));
    (files.len() > 1 && files.iter().all(|names| counts_from(names, 0) || counts_from(names, 1))).then(|| {
        "the sample names are only row numbers, so make sure that a number is the same sample in every file".into()
    })
}
