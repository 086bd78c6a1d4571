//! Settles, by comparing files, what no file says alone: which way round it is, and whether a first
//! column of numbers holds names.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use anyhow::{Result, bail, ensure};
use coca::Scalar;
use rayon::prelude::*;

use super::cell::is_integer;
use super::matching::loosely;
use super::reader::FirstColumn;
use super::table::Table;
use crate::args::Input;
use crate::usage::Usage;
use crate::wording::some_of;

/// The share of the shorter list that the other has too, give or take case and R's mangling.
pub fn overlap(first: &[String], second: &[String]) -> f64 {
    if first == second {
        return 1.0;
    }
    // Sorted hashes cost far less than a set of a million names, and a collision only nudges the share.
    let [first, second] = [first, second].map(|names| {
        let hash = |name: &String| BuildHasherDefault::<DefaultHasher>::new().hash_one(loosely(name));
        let mut hashes: Vec<u64> = names.par_iter().map(hash).collect();
        hashes.par_sort_unstable();
        hashes.dedup();
        hashes
    });
    let shared = first.iter().filter(|hash| second.binary_search(hash).is_ok()).count();
    shared as f64 / first.len().min(second.len()).max(1) as f64
}

/// Applies `--features-in-rows` and `--samples-in-rows`.
pub fn obey<T>(tables: &mut [Table<T>], input: &Input) -> Result<()> {
    for name in input.features_in_rows.iter().flatten() {
        let known = tables.iter().any(|table| table.name == *name);
        ensure!(
            known,
            Usage(format!(
                "--features-in-rows names {name}, but the views are {}",
                some_of(tables.iter().map(|table| &table.name))
            ))
        );
    }
    for table in
        tables.iter_mut().filter(|table| !table.oriented && (input.samples_in_rows || input.features_in_rows.is_some()))
    {
        table.numbers.transposed =
            input.features_in_rows.as_ref().is_some_and(|names| names.is_empty() || names.contains(&table.name));
        table.oriented = true;
    }
    Ok(())
}

/// Whether a doubtful first column holds names. `others` are the lists that it could match, each
/// with whether that one is surely of names.
pub fn holds_names(view: &str, title: &str, cells: &[String], others: &[(&[String], bool)]) -> Result<bool> {
    let (integers, unique) = (cells.iter().all(|cell| is_integer(cell)), cells.iter().collect::<HashSet<_>>().len());
    // Repeats among names are a fault to report, but a feature of small counts is mostly repeats.
    let like_names = 10 * unique >= 9 * cells.len();
    let matches =
        |sure: bool| like_names && others.iter().any(|other| other.1 == sure && overlap(cells, other.0) > 0.5);
    if matches(true) || integers && matches(false) {
        return Ok(true);
    } else if integers && unique == cells.len() || matches(false) {
        bail!(
            "{view}: the first column, {title}, could hold the samples' names or be a feature; say which with --row-names yes or --row-names no"
        );
    }
    Ok(false)
}

/// Settles every doubtful first column. `known` are the sample names of an outcome file.
pub fn find_names<T: Scalar>(tables: &mut [Table<T>], known: Option<&[String]>) -> Result<()> {
    let verdict = |(index, table): (usize, &Table<T>)| {
        let others = tables.iter().enumerate().filter(|&(other, _)| other != index).map(|(_, other)| other);
        let rows = others
            .clone()
            .filter(|other| other.first != FirstColumn::Values)
            .map(|other| (&other.rows[..], other.first == FirstColumn::Names));
        let lists: Vec<_> =
            rows.chain(others.filter_map(|other| other.names(true)).chain(known).map(|names| (names, true))).collect();
        (table.first == FirstColumn::Doubtful)
            .then(|| holds_names(&table.name, &table.columns[0], &table.rows, &lists))
            .transpose()
    };
    let verdicts: Vec<_> = tables.iter().enumerate().map(verdict).collect::<Result<_>>()?;
    tables.iter_mut().zip(verdicts).for_each(|(table, names)| names.into_iter().for_each(|names| table.settle(names)));
    Ok(())
}

/// Transposes the tables whose samples match the others' only by their columns.
pub fn find_samples<T: Scalar>(tables: &mut [Table<T>], known: Option<&[String]>, notes: &mut Vec<String>) {
    let ways = |table: &Table<T>| if table.oriented { vec![table.numbers.transposed] } else { vec![false, true] };
    // The orientation of each table that suits `samples` best, and how many then have names, if all of those match.
    let fit = |samples: &[String]| {
        let best = |table: &Table<T>| {
            let shares =
                ways(table).into_iter().map(|way| (way, table.names(way).map(|names| overlap(names, samples))));
            shares
                .reduce(|upright, turned| if upright.1 < Some(0.5) && turned.1 >= Some(0.5) { turned } else { upright })
                .unwrap_or_default()
        };
        let (turned, shares): (Vec<bool>, Vec<Option<f64>>) = tables.iter().map(best).unzip();
        let named = shares.iter().flatten().count();
        let mut shares = shares.into_iter().flatten().chain(known.map(|known| overlap(known, samples)));
        shares.all(|share| share >= 0.5).then_some((turned, named))
    };
    let Some(anchor) = tables.iter().find(|table| table.samples().is_some()) else { return };
    let mut fits = ways(anchor).into_iter().filter_map(|way| anchor.names(way)).filter_map(fit);
    let Some((turned, _)) = fits.next() else { return };
    if known.is_none() && fits.any(|(_, named)| named > 1) {
        notes.push("the views match both by rows and by columns, and rows were taken as samples; give --samples-in-rows if they are, and else --features-in-rows".into());
    }
    for (table, _) in tables.iter_mut().zip(turned).filter(|(table, turned)| *turned && !table.oriented) {
        table.numbers.transposed = true;
        notes.push(format!("{}: read with features in rows, because its columns name the samples", table.name));
    }
}
