//! One of the caller's tables, read a tile at a time.

use std::ops::Range;
use std::sync::Arc;

use super::low_rank::LowRank;
use crate::support::memory;
use crate::support::parallel::ranges;
use crate::traits::sparse::Stored;
use crate::{Error, MatMut, Result, Scalar, SparseMatrix, Table};

/// A table, or a choice of its rows.
#[derive(Clone)]
pub(crate) struct View<'a, T> {
    table: Arc<dyn Table<T> + 'a>,
    selection: Option<Arc<[usize]>>,
    /// What is subtracted from the entries. Only a sparse table has this, as a dense one is copied and changed.
    pub correction: Option<Arc<LowRank<T>>>,
}

impl<'a, T: Scalar> View<'a, T> {
    pub fn new(table: impl Table<T> + 'a) -> Self {
        Self {
            table: Arc::new(table),
            selection: None,
            correction: None,
        }
    }

    pub fn rows(&self) -> usize {
        self.selection
            .as_ref()
            .map_or_else(|| self.table.shape().0, |rows| rows.len())
    }

    pub fn columns(&self) -> usize {
        self.table.shape().1
    }

    pub fn check_not_empty(&self, view: usize) -> Result<()> {
        if self.rows() == 0 || self.columns() == 0 {
            return Err(Error::EmptyView { view });
        }
        // A sparse table can claim any shape at no cost, but every row and column takes some vectors' entries.
        const BYTES_EACH: f64 = 64.0;
        let lines = if self.is_sparse() {
            self.rows() as f64 + self.columns() as f64
        } else {
            0.0
        };
        memory::require("a sparse view of this shape", BYTES_EACH * lines)
    }

    /// The table's row behind a row of this view.
    pub fn source_row(&self, row: usize) -> usize {
        self.selection.as_ref().map_or(row, |rows| rows[row])
    }

    pub fn entry(&self, row: usize, column: usize) -> T {
        let mut entry = [self.table.entry(self.source_row(row), column)];
        if let Some(correction) = &self.correction {
            correction.subtract(correction.right.column(column), row, &mut entry);
        }
        entry[0]
    }

    pub fn select(&self, rows: &[usize]) -> Self {
        Self {
            table: self.table.clone(),
            selection: Some(rows.iter().map(|&row| self.source_row(row)).collect()),
            correction: self
                .correction
                .as_ref()
                .map(|correction| Arc::new(correction.select_rows(rows))),
        }
    }

    /// The view less `correction`. It must be sparse.
    pub fn less(&self, correction: LowRank<T>) -> Self {
        let all = self
            .correction
            .as_ref()
            .map(|earlier| earlier.plus(&correction))
            .unwrap_or(correction);
        Self {
            correction: Some(Arc::new(all)),
            ..self.clone()
        }
    }

    pub fn is_sparse(&self) -> bool {
        self.table.sparse().is_some()
    }

    /// The entries that are read in a pass.
    pub fn entries_read(&self) -> f64 {
        match (self.stored(), self.table.sparse()) {
            (Some(stored), _) => stored.count() as f64,
            (None, Some(whole)) => whole.entries().len() as f64,
            (None, None) => self.rows() as f64 * self.columns() as f64,
        }
    }

    /// The stored entries of a sparse view that is [readable](Self::readable), before its correction.
    pub fn stored(&self) -> Option<Stored<'_, T>> {
        let matrix = self
            .table
            .sparse()
            .filter(|matrix| matrix.shape() == self.table.shape())?;
        Stored::new(matrix, self.selection.as_deref())
    }

    /// The same view. If it has some rows of a sparse table that is compressed by columns, it gets a copy by rows.
    pub fn readable(&self) -> Result<Self> {
        match self.table.sparse() {
            Some(whole) if !whole.by_rows && self.selection.is_some() => {
                let by_rows =
                    SparseMatrix::from_entries(whole.rows(), whole.columns(), whole.entries())?;
                Ok(Self {
                    table: Arc::new(by_rows),
                    ..self.clone()
                })
            }
            _ => Ok(self.clone()),
        }
    }

    /// Rows and columns of a block that stays in cache, long in the direction that memory runs.
    pub fn tile(&self) -> (usize, usize) {
        let rows = self.rows().min(if self.table.column_slice(0).is_some() {
            1000
        } else {
            120
        });
        (rows, (16_000 / rows).min(400))
    }

    /// Part of a column, if it can be had without a copy.
    pub fn contiguous(&self, rows: Range<usize>, column: usize) -> Option<&[T]> {
        let is_whole = self.selection.is_none() && self.correction.is_none();
        is_whole.then(|| self.table.column_slice(column).map(|values| &values[rows]))?
    }

    /// Copies the given rows and columns into `out`.
    pub fn read(&self, rows: Range<usize>, columns: &[usize], out: &mut MatMut<'_, T>) {
        match self.stored() {
            Some(stored) => stored.read(rows.clone(), columns, out),
            None => self.read_dense(rows.clone(), columns, out),
        }
        if let Some(correction) = &self.correction {
            for (k, &column) in columns.iter().enumerate() {
                correction.subtract(correction.right.column(column), rows.start, out.column(k));
            }
        }
    }

    fn read_dense(&self, rows: Range<usize>, columns: &[usize], out: &mut MatMut<'_, T>) {
        if self.table.column_slice(0).is_none()
            && self.read_by_rows(rows.clone(), columns, out).is_some()
        {
            return;
        }
        for (k, &column) in columns.iter().enumerate() {
            let out = out.column(k);
            match (self.table.column_slice(column), &self.selection) {
                (Some(values), None) => out.copy_from_slice(&values[rows.clone()]),
                (Some(values), Some(selection)) => {
                    out.iter_mut()
                        .zip(&selection[rows.clone()])
                        .for_each(|(out, &row)| *out = values[row]);
                }
                (None, _) => {
                    let entry = |row: usize| self.table.entry(self.source_row(row), column);
                    out.iter_mut()
                        .zip(rows.clone())
                        .for_each(|(out, row)| *out = entry(row));
                }
            }
        }
    }

    /// Transposes a band of rows at a time, so that each write fills a cache line.
    fn read_by_rows(
        &self,
        rows: Range<usize>,
        columns: &[usize],
        out: &mut MatMut<'_, T>,
    ) -> Option<()> {
        const BAND: usize = 8;
        let (stride, width) = (out.stride(), self.columns());
        for band in ranges(rows.clone(), BAND) {
            let mut lines = [&[][..]; BAND];
            for (i, line) in lines.iter_mut().enumerate() {
                *line = &self
                    .table
                    .row_slice(self.source_row((band.start + i).min(band.end - 1)))?[..width];
            }
            let data = &mut out.data()[band.start - rows.start..];
            for (out, &column) in data.chunks_mut(stride).zip(columns) {
                let values: [T; BAND] = std::array::from_fn(|i| lines[i][column]);
                if band.len() == BAND {
                    out[..BAND].copy_from_slice(&values);
                } else {
                    out.iter_mut()
                        .zip(values)
                        .take(band.len())
                        .for_each(|(out, value)| *out = value);
                }
            }
        }
        Some(())
    }
}
