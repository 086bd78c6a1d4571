//! Matrices with a row for each feature of a view, cut into slabs of rows that the threads work on apart.

use std::ops::Range;

use coca_traits::internal::{Linalg, map, ranges};
use coca_traits::{MatRef, Matrix, Scalar};

/// The rows of a slab, which then fits the second-level cache. At a power of two, its columns would compete for the same
/// cache sets.
const HEIGHT: usize = 504;

/// A tall matrix.
#[derive(Clone)]
pub struct Slabs<T>(Vec<Matrix<T>>);

impl<T: Scalar> Slabs<T> {
    /// So many rows, and no columns yet.
    pub fn empty(rows: usize) -> Self {
        Self(
            ranges(0..rows, HEIGHT)
                .map(|rows| Matrix::zeros(rows.len(), 0))
                .collect(),
        )
    }

    pub fn copy_of(source: MatRef<'_, T>) -> Self {
        let mut copy = Self::empty(source.rows());
        copy.append(source);
        copy
    }

    pub fn rows(&self) -> usize {
        self.0.iter().map(Matrix::rows).sum()
    }

    pub fn columns(&self) -> usize {
        self.0[0].columns()
    }

    /// Adds the columns of `source`, which is column-major.
    pub fn append(&mut self, source: MatRef<'_, T>) {
        map(
            self.0.iter_mut().zip(ranges(0..source.rows(), HEIGHT)),
            |(slab, rows): (_, Range<usize>)| {
                (0..source.columns())
                    .for_each(|k| slab.push_column(&source.column(k)[rows.clone()]));
            },
        );
    }

    /// Adds the columns of `other`.
    pub fn extend(&mut self, other: &Self) {
        map(self.0.iter_mut().zip(&other.0), |(slab, other)| {
            (0..other.columns()).for_each(|k| slab.push_column(other.column(k)));
        });
    }

    /// Each column whole.
    pub fn to_columns(&self) -> Vec<Vec<T>> {
        map(0..self.columns(), |k| {
            self.0
                .iter()
                .map(|slab| slab.column(k))
                .collect::<Vec<_>>()
                .concat()
        })
    }

    /// `self · small`.
    pub fn times(&self, linalg: &Linalg<T>, small: &Matrix<T>) -> Self {
        Self(map(&self.0, |slab| {
            linalg.product(slab.view(), small.view())
        }))
    }

    /// `self ← self · small`, in the memory that it has.
    pub fn multiply(&mut self, linalg: &Linalg<T>, small: &Matrix<T>) {
        map(&mut self.0, |slab| {
            let product = linalg.product(slab.view(), small.view());
            slab.reshape(product.rows(), product.columns());
            slab.data_mut().copy_from_slice(product.data());
        });
    }

    /// `self −= other · small`.
    pub fn subtract(&mut self, linalg: &Linalg<T>, other: &Self, small: &Matrix<T>) {
        map(self.0.iter_mut().zip(&other.0), |(slab, other)| {
            linalg.add_product(slab.view_mut(), -T::one(), other.view(), small.view());
        });
    }

    /// Σ tall · small, over one or more `terms`.
    pub fn combination(linalg: &Linalg<T>, terms: &[(&Self, Matrix<T>)]) -> Self {
        let (first, small) = &terms[0];
        Self(map(first.0.iter().enumerate(), |(k, slab)| {
            let mut sum = Matrix::zeros(slab.rows(), small.columns());
            for (tall, small) in terms {
                linalg.add_product(sum.view_mut(), T::one(), tall.0[k].view(), small.view());
            }
            sum
        }))
    }

    /// `selfᵀ · other`, on the columns of `other` from `first` on.
    pub fn inner(&self, linalg: &Linalg<T>, other: &Self, first: usize) -> Matrix<T> {
        let columns = first..other.columns();
        let parts = map(self.0.iter().zip(&other.0), |(slab, other)| {
            linalg.product(slab.t(), other.view().column_range(columns.clone()))
        });
        let mut sum = Matrix::zeros(self.columns(), columns.len());
        parts
            .iter()
            .for_each(|part| T::axpy(sum.data_mut(), T::one(), part.data()));
        sum
    }
}
