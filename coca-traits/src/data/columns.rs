//! Means and spreads of a view's columns, in one pass and in double precision.

use std::ops::Range;

use super::views::View;
use crate::parallel::{map_range, ranges};
use crate::{Error, Matrix, Result, Scalar};

/// What preprocessing needs to know of a column.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub count: f64,
    /// The mean is `origin + offset`, where `origin` is one of the entries.
    pub origin: f64,
    pub offset: f64,
    /// Σ(xᵢ − mean)².
    pub spread: f64,
}

impl Summary {
    pub fn mean(&self) -> f64 {
        self.origin + self.offset
    }

    pub fn variance(&self) -> f64 {
        self.spread / (self.count - 1.0)
    }

    /// Whether the column varies by no more than the rounding of its values.
    pub fn is_constant<T: Scalar>(&self) -> bool {
        self.variance().sqrt() <= T::epsilon().as_f64() * self.mean().abs()
    }
}

/// Summarises each column of view number `index`, and refuses entries that are not finite.
pub(crate) fn summarize<T: Scalar>(view: &View<'_, T>, index: usize) -> Result<Vec<Summary>> {
    let count = view.rows() as f64;
    let mut summaries = vec![Summary { count, origin: 0.0, offset: 0.0, spread: 0.0 }; view.columns()];
    const CHUNK: usize = 4096;
    crate::parallel::map(summaries.chunks_mut(CHUNK).enumerate(), |(chunk, summaries)| {
        let columns: Vec<usize> = (chunk * CHUNK..).take(summaries.len()).collect();
        // Sums are taken from the first entry, so that a large mean cancels no digits.
        let origins: Vec<f64> = columns.iter().map(|&column| view.entry(0, column).as_f64()).collect();
        let parts = map_range(view.rows(), 8000, |rows| power_sums(view, rows, &columns, &origins));
        for (k, summary) in summaries.iter_mut().enumerate() {
            let (sum, squares) =
                parts.iter().fold((0.0, 0.0), |total, part| (total.0 + part[k].0, total.1 + part[k].1));
            *summary =
                Summary { count, origin: origins[k], offset: sum / count, spread: squares - sum * (sum / count) };
        }
    });
    for (column, summary) in summaries.iter().enumerate() {
        if !summary.spread.is_finite() {
            check_finite(view, index, column)?;
            return Err(Error::OutOfRange { view: index, scalar: T::NAME });
        }
    }
    Ok(summaries)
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
        let slices = columns.iter().filter_map(|&column| view.contiguous(rows.clone(), column));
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

fn check_finite<T: Scalar>(view: &View<'_, T>, index: usize, column: usize) -> Result<()> {
    match (0..view.rows()).find(|&row| !view.entry(row, column).is_finite()) {
        Some(row) => Err(Error::NonFinite {
            view: index,
            row: view.source_row(row),
            column,
            value: view.entry(row, column).as_f64(),
        }),
        None => Ok(()),
    }
}
