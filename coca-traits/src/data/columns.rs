//! Means and spreads of a view's columns, in one pass and in double precision.

use std::ops::Range;

use super::sparse_columns::sparse_summaries;
use super::summary::Summary;
use super::view::View;
use crate::support::parallel::{map_range, ranges};
use crate::{Error, Matrix, Result, Scalar};

/// Summarises each column of view number `index`, and refuses entries that are not finite, but for
/// NaN if `allow_missing`. Only columns with such entries take the slow path.
pub(crate) fn summarize<T: Scalar>(
    view: &View<'_, T>,
    index: usize,
    allow_missing: bool,
) -> Result<Vec<Summary>> {
    let mut summaries = match view.stored() {
        Some(stored) => sparse_summaries(view, stored),
        None => dense_summaries(view),
    };
    for (column, summary) in summaries
        .iter_mut()
        .enumerate()
        .filter(|(_, summary)| !summary.spread.is_finite())
    {
        let observed = observed(view, index, column, allow_missing)?;
        let origin = observed.first().map_or(0.0, |first| first.as_f64());
        *summary = Summary::new(
            observed.len() as f64,
            origin,
            T::power_sums(&observed, origin),
        );
        if !summary.spread.is_finite() {
            return Err(Error::OutOfRange {
                view: index,
                scalar: T::NAME,
            });
        }
    }
    Ok(summaries)
}

fn dense_summaries<T: Scalar>(view: &View<'_, T>) -> Vec<Summary> {
    let count = view.rows() as f64;
    let mut summaries = vec![
        Summary {
            count,
            origin: 0.0,
            offset: 0.0,
            spread: 0.0
        };
        view.columns()
    ];
    const CHUNK: usize = 4096;
    crate::support::parallel::map(
        summaries.chunks_mut(CHUNK).enumerate(),
        |(chunk, summaries)| {
            let columns: Vec<usize> = (chunk * CHUNK..).take(summaries.len()).collect();
            // Sums are taken from the first entry, so that a large mean cancels no digits.
            let origins: Vec<f64> = columns
                .iter()
                .map(|&column| view.entry(0, column).as_f64())
                .collect();
            let parts = map_range(view.rows(), 8000, |rows| {
                power_sums(view, rows, &columns, &origins)
            });
            for (k, summary) in summaries.iter_mut().enumerate() {
                let sums = parts.iter().fold((0.0, 0.0), |total, part| {
                    (total.0 + part[k].0, total.1 + part[k].1)
                });
                *summary = Summary::new(count, origins[k], sums);
            }
        },
    );
    summaries
}

fn power_sums<T: Scalar>(
    view: &View<'_, T>,
    rows: Range<usize>,
    columns: &[usize],
    origins: &[f64],
) -> Vec<(f64, f64)> {
    let mut sums = vec![(0.0, 0.0); columns.len()];
    let mut add = |k: usize, values: &[T]| {
        let (sum, squares) = T::power_sums(values, origins[k]);
        sums[k] = (sums[k].0 + sum, sums[k].1 + squares);
    };
    if view.contiguous(0..0, 0).is_some() {
        let slices = columns
            .iter()
            .filter_map(|&column| view.contiguous(rows.clone(), column));
        slices.enumerate().for_each(|(k, values)| add(k, values));
        return sums;
    }
    let (mut tile, (height, width)) = (Matrix::default(), view.tile());
    for rows in ranges(rows, height) {
        for part in ranges(0..columns.len(), width) {
            tile.reshape(rows.len(), part.len());
            view.read(rows.clone(), &columns[part.clone()], &mut tile.view_mut());
            part.enumerate().for_each(|(j, k)| add(k, tile.column(j)));
        }
    }
    sums
}

/// A column's entries without its gaps.
fn observed<T: Scalar>(
    view: &View<'_, T>,
    index: usize,
    column: usize,
    allow_missing: bool,
) -> Result<Vec<T>> {
    let mut entries = Matrix::zeros(view.rows(), 1);
    view.read(0..view.rows(), &[column], &mut entries.view_mut());
    let mut entries = Vec::from(entries);
    let is_refused = |value: &T| {
        if allow_missing {
            value.is_infinite()
        } else {
            !value.is_finite()
        }
    };
    if let Some(row) = entries.iter().position(is_refused) {
        return Err(Error::NonFinite {
            view: index,
            row: view.source_row(row),
            column,
            value: entries[row].as_f64(),
        });
    }
    // Every entry is written, and only a number is stepped over: gaps come at random, so a branch would be mispredicted.
    let mut count = 0;
    for row in 0..entries.len() {
        let value = entries[row];
        entries[count] = value;
        count += usize::from(!value.is_nan());
    }
    entries.truncate(count);
    Ok(entries)
}
