//! The stored entries of some rows of a sparse matrix.

use std::ops::Range;

use super::{SparseMatrix, SparseRef};
use crate::support::memory;
use crate::support::parallel::{map, map_range, ranges};
use crate::traits::scalar::Indices;
use crate::{MatMut, Result, Scalar};

/// Stored entries in one thread's share, so that a task is worth its start.
const SHARE: usize = 1 << 17;

/// A share of rows has sums of its own, so there are no more than this.
const MOST_SHARES: usize = 16;

/// What finding one entry by bisection costs, in entries that are read in order.
const SEARCH_COST: usize = 32;

/// A sparse matrix, or a choice of the rows of one that is compressed by rows.
#[derive(Clone, Copy)]
pub struct Stored<'a, T> {
    pub(super) matrix: SparseRef<'a, T>,
    selection: Option<&'a [usize]>,
}

impl<'a, T: Scalar> Stored<'a, T> {
    /// `None` for a choice of rows that are not the matrix's lines.
    pub fn new(matrix: SparseRef<'a, T>, selection: Option<&'a [usize]>) -> Option<Self> {
        (matrix.by_rows || selection.is_none()).then_some(Self { matrix, selection })
    }

    pub(super) fn lines(self) -> usize {
        self.selection.map_or(self.matrix.lines, <[usize]>::len)
    }

    #[inline(always)]
    pub(super) fn places(self, line: usize) -> Range<usize> {
        self.matrix
            .places(self.selection.map_or(line, |rows| rows[line]))
    }

    /// The number of stored entries.
    pub fn count(self) -> usize {
        (0..self.lines()).map(|line| self.places(line).len()).sum()
    }

    /// The stored values of each line.
    pub fn values_by_line(self) -> impl Iterator<Item = &'a [T]> {
        (0..self.lines()).map(move |line| &self.matrix.values[self.places(line)])
    }

    /// Calls `visit(index, value)` for the entries in some places.
    #[inline(always)]
    fn for_each(self, places: Range<usize>, mut visit: impl FnMut(usize, T)) {
        let values = &self.matrix.values[places.clone()];
        match self.matrix.indices {
            Indices::Narrow(all) => all[places]
                .iter()
                .zip(values)
                .for_each(|(&i, &value)| visit(i as usize, value)),
            Indices::Wide(all) => all[places]
                .iter()
                .zip(values)
                .for_each(|(&i, &value)| visit(i as usize, value)),
        }
    }

    /// `width` sums for each column, one column after another. `add(sums, row, column, value)` adds an entry's terms to
    /// those of its column.
    pub fn column_sums(
        self,
        width: usize,
        add: impl Fn(&mut [f64], usize, usize, T) + Sync,
    ) -> Vec<f64> {
        let columns = self.matrix.columns();
        let shares = (self.count() / SHARE.max(8 * columns)).clamp(1, MOST_SHARES);
        let share = self.lines().div_ceil(shares);
        if !self.matrix.by_rows {
            let mut sums = vec![0.0; columns * width];
            map(
                ranges(0..columns, share).zip(sums.chunks_mut(share * width)),
                |(columns, sums)| {
                    for (column, sums) in columns.zip(sums.chunks_mut(width)) {
                        self.for_each(self.places(column), |row, value| {
                            add(sums, row, column, value)
                        });
                    }
                },
            );
            return sums;
        }
        let mut parts = map_range(self.lines(), share, |rows| {
            let mut sums = vec![0.0; columns * width];
            for row in rows {
                self.for_each(self.places(row), |j, value| {
                    add(&mut sums[j * width..][..width], row, j, value)
                });
            }
            sums
        });
        let mut sums = parts.remove(0);
        parts
            .iter()
            .for_each(|part| f64::axpy(&mut sums, 1.0, part));
        sums
    }

    /// Copies the given rows and columns into `out`, with their zeros.
    pub fn read(self, rows: Range<usize>, columns: &[usize], out: &mut MatMut<'_, T>) {
        (0..columns.len()).for_each(|k| out.column(k).fill(T::zero()));
        if self.matrix.by_rows {
            return self.read_by_rows(rows, columns, out);
        }
        for (k, &column) in columns.iter().enumerate() {
            let out = out.column(k);
            self.for_each(self.within(column, &rows), |row, value| {
                out[row - rows.start] = value
            });
        }
    }

    /// Where the entries of a line that have one of `indices` are stored.
    fn within(self, line: usize, indices: &Range<usize>) -> Range<usize> {
        let places = self.places(line);
        let start = self
            .matrix
            .indices
            .first_from(places.clone(), indices.start);
        start
            ..self
                .matrix
                .indices
                .first_from(start..places.end, indices.end)
    }

    fn read_by_rows(self, rows: Range<usize>, columns: &[usize], out: &mut MatMut<'_, T>) {
        let (Some(&first), Some(&last)) = (columns.iter().min(), columns.iter().max()) else {
            return;
        };
        let span = first..last + 1;
        let mut targets = vec![None; span.len()];
        for (k, &column) in columns.iter().enumerate() {
            targets[column - first] = Some(k as u32);
        }
        let has_repeats = targets.iter().flatten().count() < columns.len();
        let stride = out.stride();
        let data = out.data();
        for (i, row) in rows.enumerate() {
            let places = self.within(row, &span);
            if has_repeats || places.len() > SEARCH_COST * columns.len() {
                let source = self.selection.map_or(row, |rows| rows[row]);
                columns
                    .iter()
                    .enumerate()
                    .for_each(|(k, &j)| data[i + k * stride] = self.matrix.get(source, j));
                continue;
            }
            self.for_each(places, |column, value| {
                if let Some(k) = targets[column - first] {
                    data[i + k as usize * stride] = value;
                }
            });
        }
    }

    /// A copy by rows.
    pub fn to_rows(self) -> Result<SparseMatrix<T>> {
        if !self.matrix.by_rows || u32::try_from(self.matrix.length).is_err() {
            return SparseMatrix::from_entries(
                self.matrix.rows(),
                self.matrix.columns(),
                self.matrix.entries(),
            );
        }
        let count = self.count();
        memory::require("a copy of a sparse view", SparseMatrix::<T>::bytes(count))?;
        let mut offsets = vec![0];
        let mut indices = Vec::with_capacity(count);
        let mut values = Vec::with_capacity(count);
        for places in (0..self.lines()).map(|row| self.places(row)) {
            values.extend_from_slice(&self.matrix.values[places.clone()]);
            match self.matrix.indices {
                Indices::Narrow(all) => indices.extend_from_slice(&all[places]),
                Indices::Wide(all) => indices.extend(all[places].iter().map(|&index| index as u32)),
            }
            offsets.push(values.len());
        }
        Ok(SparseMatrix::in_order(
            self.matrix.length,
            offsets,
            indices,
            values,
        ))
    }
}
