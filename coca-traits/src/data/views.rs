//! Several tables on the same samples.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::parallel::ranges;
use crate::{Error, MatMut, Result, Scalar, Table};

/// Two or more tables whose rows are the same samples in the same order. Nothing is copied.
///
/// ```
/// use coca_traits::{MatRef, Views};
///
/// let genes = [1.0, 2.0, 0.5, 1.5, 3.0, 1.0];
/// let lipids = [0.2, 0.1, 0.4];
/// let views = Views::new([MatRef::row_major(&genes, 3, 2)?, MatRef::column_major(&lipids, 3, 1)?])?;
/// assert_eq!((views.samples(), views.features()), (3, vec![2, 1]));
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone)]
pub struct Views<'a, T> {
    pub(crate) views: Vec<View<'a, T>>,
}

impl<'a, T: Scalar> Views<'a, T> {
    /// Takes tables or references to them. Tables of different types go in as `&dyn Table<T>`.
    ///
    /// # Errors
    /// [`Error::TooFewViews`], [`Error::EmptyView`] or [`Error::UnequalRows`].
    pub fn new(tables: impl IntoIterator<Item = impl Table<T> + 'a>) -> Result<Self> {
        let views: Vec<_> = tables.into_iter().map(View::new).collect();
        if views.len() < 2 {
            return Err(Error::TooFewViews { found: views.len() });
        }
        let expected = views[0].rows();
        for (index, view) in views.iter().enumerate() {
            view.check_not_empty(index)?;
            if view.rows() != expected {
                return Err(Error::UnequalRows { view: index, expected, found: view.rows() });
            }
        }
        Ok(Self { views })
    }

    /// The number of views.
    pub fn count(&self) -> usize {
        self.views.len()
    }

    /// The number of samples, n.
    pub fn samples(&self) -> usize {
        self.views[0].rows()
    }

    /// The number of features in each view.
    pub fn features(&self) -> Vec<usize> {
        self.views.iter().map(View::columns).collect()
    }

    /// The same views on the given samples, which may repeat. Nothing is copied.
    ///
    /// # Errors
    /// [`Error::TooFewSamples`] if `rows` is empty, and [`Error::InvalidParameter`] if a row does not exist.
    pub fn select(&self, rows: &[usize]) -> Result<Self> {
        Error::check_samples(1, rows.len())?;
        match rows.iter().find(|&&row| row >= self.samples()) {
            Some(row) => Err(Error::invalid("a row index", format!("below {}", self.samples()), row)),
            None => Ok(Self { views: self.views.iter().map(|view| view.select(rows)).collect() }),
        }
    }
}

/// For the project's own resampling: these panic on an index that does not exist.
#[doc(hidden)]
impl<T: Scalar> Views<'_, T> {
    pub fn entry(&self, view: usize, row: usize, column: usize) -> T {
        self.views[view].entry(row, column)
    }

    pub fn reordered(&self, view: usize, rows: &[usize]) -> Self {
        let mut views = self.clone();
        views.views[view] = self.views[view].select(rows);
        views
    }
}

impl<T: Scalar> fmt::Debug for Views<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Views").field("samples", &self.samples()).field("features", &self.features()).finish()
    }
}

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

    fn select(&self, rows: &[usize]) -> Self {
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
