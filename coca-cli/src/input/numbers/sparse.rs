//! The stored entries of a sparse table, which has samples in rows.

use coca::{Scalar, SparseMatrix, SparseRef, Table};

use super::fill::Fill;
use crate::input::axis::Axis;

/// Choosing rows and columns only notes them. The matrix is rebuilt once, when it is [arranged](Self::arranged).
pub struct Sparse<T> {
    matrix: SparseMatrix<T>,
    /// The matrix's rows that are in use, in order. One beyond its last has nothing but gaps.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// Whether those are all of the matrix, as it is.
    is_whole: bool,
}

impl<T: Scalar> Sparse<T> {
    pub fn new(matrix: SparseMatrix<T>) -> Self {
        let (height, width) = matrix.shape();
        Self {
            matrix,
            rows: (0..height).collect(),
            columns: (0..width).collect(),
            is_whole: true,
        }
    }

    pub fn count(&self, axis: Axis) -> usize {
        if axis == Axis::Rows {
            self.rows.len()
        } else {
            self.columns.len()
        }
    }

    pub fn keep(&mut self, axis: Axis, positions: &[usize]) {
        let lines = if axis == Axis::Rows {
            &mut self.rows
        } else {
            &mut self.columns
        };
        self.is_whole &= positions.iter().copied().eq(0..lines.len());
        *lines = positions.iter().map(|&position| lines[position]).collect();
    }

    pub fn add_blank_rows(&mut self, count: usize) {
        self.rows.extend(std::iter::repeat_n(usize::MAX, count));
        self.is_whole = false;
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.rows[row] == usize::MAX
    }

    pub fn entry(&self, row: usize, column: usize) -> T {
        if self.is_blank(row) {
            T::nan()
        } else {
            self.matrix.entry(self.rows[row], self.columns[column])
        }
    }

    /// Where some of the rows in use are in the matrix.
    pub fn rows_in_matrix(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().map(|&row| self.rows[row]).collect()
    }

    /// Where the columns in use are in the matrix, if some are left out.
    pub fn chosen_columns(&self) -> Option<Vec<Fill<T>>> {
        let (_, width) = self.matrix.shape();
        let fills = self.columns.iter().copied().map(Fill::Feature);
        (self.columns.len() < width).then(|| fills.collect())
    }

    /// The matrix, if nothing is left out of it or moved.
    pub fn whole(&self) -> Option<SparseRef<'_, T>> {
        self.is_whole.then(|| self.matrix.view())
    }

    /// Visits the stored entries of `rows`, each with its place among those and its column.
    pub fn for_each_stored(&self, rows: &[usize], mut visit: impl FnMut(usize, usize, T)) {
        let (height, width) = self.matrix.shape();
        let row_places = places(rows.iter().map(|&row| self.rows[row]), height);
        let column_places = places(self.columns.iter().copied(), width);
        for (row, column, value) in self.matrix.view().entries() {
            if let (Some(row), Some(column)) = (row_places[row], column_places[column]) {
                visit(row, column, value);
            }
        }
    }

    /// A [whole](Self::whole) table of the rows in use, with a column for each of `fills`.
    pub fn arranged(self, fills: &[Fill<T>]) -> coca::Result<Self> {
        if self.is_whole
            && fills
                .iter()
                .copied()
                .eq((0..self.columns.len()).map(Fill::Feature))
        {
            return Ok(self);
        }
        let (height, width) = self.matrix.shape();
        let source = |fill: &Fill<T>| {
            if let Fill::Feature(column) = *fill {
                self.columns[column]
            } else {
                usize::MAX
            }
        };
        let row_places = places(self.rows.iter().copied(), height);
        let column_places = places(fills.iter().map(source), width);
        let moved = |(row, column, value): (usize, usize, T)| {
            Some((row_places[row]?, column_places[column]?, value))
        };
        let stored = self.matrix.view().entries().filter_map(moved);

        // The rest is written out: gaps, and the second use of a column.
        let is_written = |&place: &usize| match fills[place] {
            Fill::Feature(column) => column_places[self.columns[column]] != Some(place),
            fill => fill == Fill::Gaps,
        };
        let all: Vec<usize> = (0..fills.len()).collect();
        let written: Vec<usize> = (0..fills.len()).filter(is_written).collect();
        let entry = |row: usize, place: usize| match fills[place] {
            Fill::Feature(column) => (row, place, self.entry(row, column)),
            _ => (row, place, T::nan()),
        };
        let of_row = |row: usize| {
            if self.is_blank(row) { &all } else { &written }
                .iter()
                .map(move |&at| entry(row, at))
        };
        let rest = (0..self.rows.len())
            .flat_map(of_row)
            .filter(|&(.., value)| value != T::zero());
        SparseMatrix::from_entries(self.rows.len(), fills.len(), stored.chain(rest)).map(Self::new)
    }
}

/// The place of each of `count` lines among the `chosen` ones, of which those beyond `count` are passed over.
fn places(chosen: impl Iterator<Item = usize>, count: usize) -> Vec<Option<usize>> {
    let mut places = vec![None; count];
    for (place, line) in chosen.enumerate().filter(|&(_, line)| line < count) {
        places[line] = Some(place);
    }
    places
}
