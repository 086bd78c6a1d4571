//! One of the caller's tables, read a tile at a time.

use std::ops::Range;
use std::sync::Arc;

use crate::parallel::ranges;
use crate::{Error, MatMut, Result, Scalar, Table};

/// A table, or a choice of its rows.
#[derive(Clone)]
pub(crate) struct View<'a, T> {
    table: Arc<dyn Table<T> + 'a>,
    selection: Option<Arc<[usize]>>,
}

impl<'a, T: Scalar> View<'a, T> {
    pub fn new(table: impl Table<T> + 'a) -> Self {
        Self { table: Arc::new(table), selection: None }
    }

    pub fn rows(&self) -> usize {
        self.selection.as_ref().map_or_else(|| self.table.shape().0, |rows| rows.len())
    }

    pub fn columns(&self) -> usize {
        self.table.shape().1
    }

    pub fn check_not_empty(&self, view: usize) -> Result<()> {
        if self.rows() == 0 || self.columns() == 0 { Err(Error::EmptyView { view }) } else { Ok(()) }
    }

    /// The table's row behind a row of this view.
    pub fn source_row(&self, row: usize) -> usize {
        self.selection.as_ref().map_or(row, |rows| rows[row])
    }

    pub fn entry(&self, row: usize, column: usize) -> T {
        self.table.entry(self.source_row(row), column)
    }

    pub fn select(&self, rows: &[usize]) -> Self {
        Self { table: self.table.clone(), selection: Some(rows.iter().map(|&row| self.source_row(row)).collect()) }
    }

    /// Rows and columns of a block that stays in cache, long in the direction that memory runs.
    pub fn tile(&self) -> (usize, usize) {
        let rows = self.rows().min(if self.table.column_slice(0).is_some() { 1000 } else { 120 });
        (rows, (16_000 / rows).min(400))
    }

    /// Part of a column, if it can be had without a copy.
    pub fn contiguous(&self, rows: Range<usize>, column: usize) -> Option<&[T]> {
        self.selection.is_none().then(|| self.table.column_slice(column).map(|values| &values[rows]))?
    }

    /// Copies the given rows and columns into `out`.
    pub fn read(&self, rows: Range<usize>, columns: &[usize], out: &mut MatMut<'_, T>) {
        if self.table.column_slice(0).is_none() && self.read_by_rows(rows.clone(), columns, out).is_some() {
            return;
        }
        for (k, &column) in columns.iter().enumerate() {
            let out = out.column(k);
            match (self.table.column_slice(column), &self.selection) {
                (Some(values), None) => out.copy_from_slice(&values[rows.clone()]),
                (Some(values), Some(selection)) => {
                    out.iter_mut().zip(&selection[rows.clone()]).for_each(|(out, &row)| *out = values[row]);
                }
                (None, _) => out.iter_mut().zip(rows.clone()).for_each(|(out, row)| *out = self.entry(row, column)),
            }
        }
    }

    /// Transposes a band of rows at a time, so that each write fills a cache line.
    fn read_by_rows(&self, rows: Range<usize>, columns: &[usize], out: &mut MatMut<'_, T>) -> Option<()> {
        const BAND: usize = 8;
        let (stride, width) = (out.stride(), self.columns());
        for band in ranges(rows.clone(), BAND) {
            let mut lines = [&[][..]; BAND];
            for (i, line) in lines.iter_mut().enumerate() {
                *line = &self.table.row_slice(self.source_row((band.start + i).min(band.end - 1)))?[..width];
            }
            let data = &mut out.data()[band.start - rows.start..];
            for (out, &column) in data.chunks_mut(stride).zip(columns) {
                let values: [T; BAND] = std::array::from_fn(|i| lines[i][column]);
                if band.len() == BAND {
                    out[..BAND].copy_from_slice(&values);
                } else {
                    out.iter_mut().zip(values).take(band.len()).for_each(|(out, value)| *out = value);
                }
            }
        }
        Some(())
    }
}
